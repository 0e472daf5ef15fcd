"""Causes of death in real files, against an independent implementation and published totals."""

import csv

import pytest

from core.annual.shock import shock
from core.baselines.years import Baseline
from core.causes.seams import seams_of
from core.causes.table import by_cause
from core.errors import LifeshockError
from data.causes.folding import folded
from data.library.catalog import Catalog
from data.library.entries import entry_of
from data.loading import load
from lifeshock.analyses import ANALYSES
from lifeshock.keys.selection import Selection
from tools.reference import DATA

pytestmark = pytest.mark.reference
CAUSES = DATA / "causes"


def catalog_of(pattern):
    return Catalog([entry_of("data", "data", load(*CAUSES.glob(pattern)))])


def causes(catalog, **keys):
    return ANALYSES["causes"].run(catalog, Selection.parse({k: str(v) for k, v in keys.items()}))


def deaths_of(result):
    return {row["cause"]: round(row["deaths"]) for row in result.rows}


def test_the_expected_values():
    catalog, results = catalog_of("usa_*"), {}
    expected = list(csv.DictReader((DATA.parent / "expected/causes.csv").read_text().splitlines()))
    assert len(expected) == 36
    for wanted in expected:
        keys = {name: wanted.pop(name) for name in ("sex", "baseline", "shock")}
        if keys["sex"] not in results:
            result = causes(catalog, grouping="own", **keys)
            assert "the population there seems too small" in " ".join(result.notes)
            results[keys["sex"]] = {row["codes"]: row for row in result.rows}
        row = results[keys["sex"]][wanted.pop("cause")]
        for name, value in wanted.items():
            assert row[name] == (pytest.approx(float(value), abs=0.001) if value else None), name


def test_the_nested_list_of_wonder_sums_to_all_deaths():
    result = causes(catalog_of("wonder_*"), baseline=2010, shock=2018)
    assert (result.name, round(result.deaths)) == ("United States (Hispanic or Latino)", 204_707)
    assert deaths_of(result)["Cancer"] == 42_962


def test_mexicos_external_causes_are_doubted():
    result = causes(catalog_of("mexico_*"), baseline=2019, shock=2020)
    assert deaths_of(result)["COVID-19"] == 215_494
    assert result.warnings[0].startswith("External causes are given for up to")


def test_the_nchs_gives_series_and_whole_years():
    (held,) = catalog_of("nchs_*").places
    table = held.causes[0].cause_table()
    assert table.total_of("both").sum(axis=-1).tolist() == [2_854_691, 3_389_985]
    covid = next(item.series() for item in held.series if item.is_series_called("covid"))
    assert covid.of("both")[12:24].sum() == 351_499
    assert len(held.series) == 15


def test_the_whos_files_in_all_their_formats():
    catalog = catalog_of("who_*")
    totals = {"SWE": 92_079, "FIN": 57_632, "SYC": 925, "QAT": 2741, "FSM": 459, "PNG": 4624}
    found = {h.handle: h.causes[0].cause_table().total_of("both")[0].sum() for h in catalog.places}
    assert found == pytest.approx(totals)
    assert deaths_of(causes(catalog, country="SWE", shock=2021))["COVID-19"] == 5321
    assert causes(catalog, country="FIN", baseline=2021, shock=2022).rows[0]["cause"] == "COVID-19"
    assert "fewer than" in " ".join(causes(catalog, country="PNG", shock=2022).warnings)


@pytest.mark.parametrize(
    ("pattern", "reason"),
    [("eurostat_*", "its ages start at 1"), ("who_country*", "load it with the Morticd10 files")],
)
def test_a_file_that_cannot_serve_is_refused_with_the_true_cause(pattern, reason):
    with pytest.raises(LifeshockError, match=reason):
        catalog_of(pattern)


def test_steps_are_rarely_found_in_real_tables():
    found = set()
    for pattern in ("usa_*", "mexico_*"):
        population, table = load(*CAUSES.glob(pattern))
        for sex in table.sexes:
            divided = by_cause(population.mortality(sex), folded(table, "groups")[0])
            found |= {(pattern, sex, seam.year) for seam in seams_of(divided)}
    assert found == {("mexico_*", "female", 2018)}


def test_the_suppressed_counts_of_a_small_state_are_estimated():
    (wyoming,) = load(DATA / "regions/usa/56_1999-2020.txt.gz")
    assert wyoming.deaths["both"][-2].sum() == pytest.approx(5121, abs=0.5)
    found = shock(wyoming.mortality(), Baseline(2019, 2019), 2020, quick=True)
    (ends,) = (note.figures for note in found.notes if note.kind == "suppression moves the MUL")
    assert 1.5 < ends["least"] < found.mul < ends["most"] < 2.5
