from dataclasses import replace

import numpy as np
import pycountry
import pytest

from core.notes import Note
from core.provenance import Place
from data.library.catalog import Catalog
from data.library.entries import entry_of
from lifeshock.charts import compare
from lifeshock.charts.history import heat_map
from lifeshock.charts.world_map import world_map
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study
from lifeshock.studies.continents import REGIONS
from lifeshock.studies.many_places import compare_places, histories
from lifeshock.text.compare import notes
from tools import synthetic

YEARS = np.arange(1985, 2022)


def country(name, code, factor, doubts=()):
    """Its deaths in 2020 and 2021 are `factor` times those of 2019."""
    made = synthetic.population(code, years=YEARS)
    for table in made.deaths.values():
        table[-2:] = factor * table[-3]
    return replace(made, place=Place(name, code, code), source=replace(made.source, doubts=doubts))


COUNTRIES = [
    country("Spain", "ESP", 1.2),
    country("Norway", "NOR", 0.99),
    country("Peru", "PER", 1.6),
    country("Japan", "JPN", 0.8),
    country("Chile", "CHL", 3, (Note("cell", "The deaths look doubled.", "doubt"),)),
]
CATALOG = Catalog([entry_of(made.place.code, "data", [made]) for made in COUNTRIES])


def study(**keys):
    return Study(CATALOG, Selection.parse(keys).automatic_by_default())


ROWS = compare_places(study()).rows


def classes(chart):
    """Country → the legend's name for its colour."""
    shapes, *keys = chart.figure["data"]
    names = {key["marker"]["color"]: key["name"] for key in keys}
    assert names[chart.figure["layout"]["geo"]["landcolor"]] == "No data"
    colors = [shapes["colorscale"][stop][1] for stop in shapes["z"]]
    return dict(zip(shapes["locations"], map(names.get, colors), strict=True))


def test_every_country_is_in_one_region():
    listed = [code for region in REGIONS.values() for code in region.countries.split()]
    assert sorted(listed) == sorted({c.alpha_3 for c in pycountry.countries} - {"ATA"} | {"XKX"})


def test_the_map_tells_the_verdicts_apart_and_from_no_data():
    chart, mul = world_map(ROWS), {row.label: row.shock.mul for row in ROWS}
    assert 1 < mul["Spain"] < 2 < 4 < mul["Peru"]
    assert chart.title == "2 of 4 countries had a loss beyond ordinary years"
    assert classes(chart) == {
        "ESP": "Loss 1–2",
        "PER": "Loss over 4",
        "NOR": "Ordinary",
        "JPN": "Gain",
        "CHL": "No verdict",
    }
    assert classes(world_map(ROWS, REGIONS["europe"])) == {"ESP": "Loss 1–2", "NOR": "Ordinary"}
    assert world_map(ROWS, REGIONS["africa"]) is None


def test_a_shock_year_as_baseline_does_not_shrink_the_losses_on_the_map():
    automatic, chosen = (compare_places(study(shock="2021", baseline=b)) for b in ("auto", "2020"))
    assert classes(world_map(chosen.rows)) == classes(world_map(automatic.rows))


def test_the_ranking_names_the_largest_loss_that_has_a_verdict():
    assert ROWS[0].label == "Chile"
    assert compare.ranking(ROWS, "").title.startswith("The largest loss was in Peru")
    assert any(note.startswith("Chile: There is no verdict") for note in notes(ROWS))


def test_each_curve_holds_one_mul_and_each_loss_is_the_product_of_its_factors():
    chart = compare.factors(ROWS, "")
    curves = [trace for trace in chart.figure["data"] if trace["mode"] == "lines"]
    assert len(curves) >= 3
    for curve in curves:
        products = np.multiply(curve["x"], curve["y"])
        assert products == pytest.approx(products[0], rel=1e-3)
    shown = chart.table.records()
    assert [row["place"] for row in shown] == ["Chile", "Peru", "Spain"]
    for row in shown:
        assert row["excess_share"] * row["yll_per_excess_death"] == pytest.approx(row["mul"])


def test_a_cell_of_the_heat_map_holds_the_mul_that_its_link_opens():
    past = histories(study())
    assert list(past.left_out) == ["Chile"]
    cells = heat_map(past.found, study()).figure["data"][0]
    spain, norway = map(list(past.found).index, ("Spain", "Norway"))
    assert cells["text"][spain][-1] == round(study(country="ESP", shock="2021").shock.mul, 2)
    assert cells["z"][norway][-2] == 0
