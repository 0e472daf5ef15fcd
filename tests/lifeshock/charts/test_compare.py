import math
from dataclasses import replace

import numpy as np
import pycountry
import pytest

from core.notes import Note
from core.provenance import Place
from data.library.catalog import Catalog
from data.library.entries import entry_of
from lifeshock.analyses.compare import result_of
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


def country(name, code, factor, doubts=(), years=YEARS):
    """Its deaths in 2020 and 2021 are `factor` times those of 2019."""
    made = synthetic.population(code, years=years)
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


def catalog_of(*countries):
    return Catalog([entry_of(made.place.code, "data", [made]) for made in countries])


CATALOG = catalog_of(*COUNTRIES)


def study(catalog=CATALOG, **keys):
    return Study(catalog, Selection.parse(keys).automatic_by_default())


WORLD = compare_places(study())
ROWS = WORLD.rows


def classes(chart):
    """Country → the legend's name for its colour."""
    shapes, *keys = chart.figure["data"]
    names = {key["marker"]["color"]: key["name"] for key in keys}
    assert names[chart.figure["layout"]["geo"]["landcolor"]] == "No annual data"
    colors = [shapes["colorscale"][stop][1] for stop in shapes["z"]]
    return dict(zip(shapes["locations"], map(names.get, colors), strict=True))


def test_every_country_is_in_one_region():
    listed = [code for region in REGIONS.values() for code in region.countries.split()]
    assert sorted(listed) == sorted({c.alpha_3 for c in pycountry.countries} - {"ATA"} | {"XKX"})


def test_the_map_tells_the_verdicts_apart_and_from_no_data():
    chart, mul = world_map(WORLD), {row.label: row.shock.mul for row in ROWS}
    assert 1 < mul["Spain"] < 2 < mul["Peru"] < 5
    assert chart.title == "2 of 4 countries with a verdict had a loss beyond ordinary years"
    assert classes(chart) == {
        "ESP": "Loss 1–2",
        "PER": "Loss 2–5",
        "NOR": "Ordinary",
        "JPN": "Gain",
        "CHL": "In doubt",
    }
    europe = compare_places(study(), REGIONS["europe"])
    assert classes(world_map(europe)) == {"ESP": "Loss 1–2", "NOR": "Ordinary"}
    assert world_map(compare_places(study(), REGIONS["africa"])) is None


def test_a_shock_year_as_baseline_does_not_shrink_the_losses_on_the_map():
    automatic, chosen = (compare_places(study(shock="2021", baseline=b)) for b in ("auto", "2020"))
    assert classes(world_map(chosen)) == classes(world_map(automatic))


def test_the_ranking_names_the_largest_loss_that_has_a_verdict():
    assert ROWS[-1].label == "Chile" and ROWS[-1].shock.mul > ROWS[0].shock.mul
    assert compare.ranking(ROWS, "").title.startswith("The largest loss was in Peru")
    assert any(note.startswith("Chile: The deaths look doubled") for note in notes(ROWS))


def test_each_curve_holds_one_mul_and_each_loss_is_the_product_of_its_factors():
    chart = compare.factors(ROWS, "")
    curves = [trace for trace in chart.figure["data"] if trace["mode"] == "lines"]
    assert len(curves) >= 3
    for curve in curves:
        products = np.multiply(curve["x"], curve["y"])
        assert products == pytest.approx(products[0], rel=1e-3)
    shown = chart.table.records()
    assert [row["place"] for row in shown] == ["Peru", "Spain"]
    for row in shown:
        assert row["excess_share"] * row["yll_per_excess_death"] == pytest.approx(row["mul"])


def test_a_cell_of_the_heat_map_holds_the_mul_that_its_link_opens():
    past = histories(study())
    assert list(past.left_out) == ["Chile"]
    cells = heat_map(past.found, study()).figure["data"][0]
    spain, norway = map(list(past.found).index, ("Spain", "Norway"))
    assert cells["text"][spain][-1] == round(study(country="ESP", shock="2021").shock.mul, 2)
    assert cells["z"][norway][-2] == 0


def answer(region=None, **keys):
    chosen = study(**keys)
    return result_of(compare_places(chosen, REGIONS.get(region)), chosen)


def test_everything_said_of_a_region_is_about_its_places():
    world, europe = answer(), answer("europe", sex="male")
    assert world.sentence.startswith("In 2020, 2 of 4 places with a verdict had a loss")
    assert "the largest of these was in Peru" in world.sentence
    assert world.warnings == [
        "The figures for Chile are in doubt, so they count in no finding. The deaths look doubled."
    ]
    spain = europe.rows[0]
    assert europe.sentence == (
        "In 2020, 1 of 2 places in Europe had a loss for men beyond ordinary years; it was in "
        f"Spain: {spain['mul']:.1f} years for each person who died."
    )
    assert europe.warnings == []
    assert [row["place"] for row in europe.chart().table.records()] == ["Spain", "Norway"]
    assert answer("asia").sentence == "In 2020, no loss can be told from ordinary years in Japan."
    assert answer("africa").sentence == "No loaded place in Africa can be compared in 2020."


def test_a_chosen_baseline_is_named_and_a_shock_year_gives_no_largest_loss():
    assert "; against 2019, the largest of these" in answer(baseline="2019").sentence
    struck = answer(shock="2021", baseline="2020")
    assert struck.sentence.endswith("the automatic baseline; the figures are against 2020.")
    assert struck.chart().title.startswith("The MUL was highest")


def test_a_tie_names_both_and_an_unusual_baseline_is_told():
    twin = replace(COUNTRIES[0], place=Place("Italy", "ITA", "ITA"))
    short = country("Norway", "NOR", 0.99, years=YEARS[-5:])
    found = answer(catalog=catalog_of(COUNTRIES[0], twin, short))
    assert "the largest of these was in Italy and Spain" in found.sentence
    assert "The automatic baseline is the trend of 2010–2019, except in Norway." in found.details


def test_a_place_whose_calculation_fails_is_left_out_and_shown_as_such(monkeypatch):
    usual = Study.shock_against

    def overflowing(self, *given, **more):
        return math.exp(1000) if self.place.name == "Peru" else usual(self, *given, **more)

    monkeypatch.setattr(Study, "shock_against", overflowing)
    found = compare_places(study())
    assert found.left_out == {"Peru": "The calculation fails on these figures (math range error)."}
    assert "Peru is left out." in result_of(found, study()).details
    chart = world_map(found)
    assert classes(chart)["PER"] == "Left out"
    assert "The calculation fails" in chart.figure["data"][0]["text"][-1]


def test_the_map_has_one_scale_whatever_the_year():
    def scale(year):
        keys = world_map(compare_places(study(shock=year))).figure["data"][1:]
        return {key["name"]: key["marker"]["color"] for key in keys if "Loss" in key["name"]}

    assert scale("2010") == scale("2020")
    assert len(set(scale("2010").values())) == 7
