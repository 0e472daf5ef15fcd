"""Implausible figures are doubted, and what history really did is not."""

from dataclasses import replace

import pytest

from core.checks.annual import findings
from core.mortality.population import Population
from core.notes import weighing
from data.library.catalog import Catalog
from data.library.entries import entry_of
from data.library.folder import sample
from data.library.format_2 import deserialized, serialized
from tests import made
from tools import reference

YEARS = range(2014, 2021)
DEATHS, PEOPLE = 3, 4


def changed(column, change, years=(2020,), sex=None, ages=None, held=YEARS):
    rows = made.rows(held)
    for row in rows:
        if row[0] in years and sex in (None, row[1]) and (not ages or row[2] in ages):
            row[column] = round(change(row[column]))
    return made.read(made.text(rows))


def doubt_of(population):
    (doubt,) = population.source.doubts
    return doubt


@pytest.mark.parametrize("held", [YEARS, (2019, 2020), (2020,)])
def test_a_code_for_missing(held):
    doubt = doubt_of(changed(DEATHS, lambda n: 9999, sex="female", ages=["5-9"], held=held))
    assert doubt.years == (2020,)
    assert "9,999 deaths of women aged 5–9" in doubt.text
    assert "looks like a code for a missing figure" in doubt.text


@pytest.mark.parametrize(
    ("column", "change", "ages", "words"),
    [
        (DEATHS, lambda n: n * 10, ["60-64"], "fits none of the figures around it"),
        (DEATHS, lambda n: 0, ["70-74"], "there are 0 deaths of women aged 70–74, against"),
        (PEOPLE, lambda n: 9999, ["30-34"], "9,999 women aged 30–34"),
        (DEATHS, lambda n: 99999, ["5-9", "10-14", "15-19"], "code for a missing figure"),
        (DEATHS, lambda n: n * 0.75, None, "2017 looks incomplete"),
        (PEOPLE, lambda n: n * 1.1, None, "The population rises by 10% in 2017"),
    ],
)
def test_one_odd_year(column, change, ages, words):
    doubt = doubt_of(changed(column, change, [2017], ages=ages))
    assert words in doubt.text
    assert (doubt.years, doubt.touches([2016, 2018])) == ((2017,), False)


def test_a_fault_of_all_years_is_told_once():
    doubt = doubt_of(changed(DEATHS, lambda n: n / 300, YEARS, ages=["90-94", "95-99", "100+"]))
    assert "no population has so low a death rate" in doubt.text
    assert "The like is found in 2014–2019." in doubt.text
    assert doubt.years == tuple(YEARS)
    assert (
        "more deaths than people"
        in doubt_of(changed(PEOPLE, lambda n: n / 100, YEARS, ages=["80-84", "85-89"])).text
    )
    assert "far outside human" in doubt_of(changed(DEATHS, lambda n: n / 4, YEARS)).text


def test_a_new_census_touches_comparisons_across_it():
    doubt = doubt_of(changed(PEOPLE, lambda n: n * 0.9, range(2017, 2021)))
    assert "The population falls by 10% in 2017" in doubt.text
    assert (doubt.touches([2016, 2020]), doubt.touches([2018, 2020])) == (True, False)


def test_a_shock_and_the_fall_after_it_are_no_fault():
    assert changed(DEATHS, lambda n: n * 2, [2019]).source.doubts == ()
    assert changed(DEATHS, lambda n: n * 2, held=(2019, 2020)).source.doubts == ()
    war = changed(DEATHS, lambda n: n * 20, [2017], "male", ["15-19", "20-24", "25-29", "30-34"])
    assert war.source.doubts == ()


def test_a_part_above_its_whole():
    land = made.LAND
    (finding,) = findings(replace(land, deaths={**land.deaths, "both": land.deaths["male"]}))
    assert "but that for both sexes is" in finding.text


def test_series():
    rows = [[day, 700, 0] for day in made.days(20, step=7)]
    rows[5][2], rows[9][1] = 2100, 9999
    text = made.text(rows, ["week ending", "deaths", "covid_deaths"])
    whole = next(series for series in made.read_all({"t.csv": text}) if series.cause == "all")
    (code,), (part,) = whole.source.doubts, weighing(whole.source.notes, "warning")
    assert code.startswith("In the week to 4 March 2020 there are 9,999 deaths")
    assert "COVID-19 deaths (2,100) exceed the deaths from all causes (700)" in part


def test_stored_data_are_checked_and_no_doubt_is_told_twice():
    doubted = changed(PEOPLE, lambda n: n * 0.9)
    unchecked = replace(doubted, source=replace(doubted.source, doubts=(), checked=False))
    for stored in (doubted, unchecked):
        (held,) = Catalog([entry_of("x", "library", [deserialized(serialized(stored))])]).places
        assert held.annual[0].population().source.doubts == doubted.source.doubts


def test_the_sample_is_not_doubted():
    tables = [d for info in sample().contents if isinstance(d := info.load(), Population)]
    assert [findings(table) for table in tables] == [[]] * len(tables) != []


@pytest.mark.reference
def test_no_year_of_the_hmd_or_the_un_is_doubted():
    hmd = [held.annual[0].population() for held in reference.catalog("hmd").places]
    assert len(hmd) == 24
    assert [finding for population in hmd for finding in findings(population)] == []
    un = reference.catalog("wpp/[mp][xo]*").places
    assert not any(held.annual[0].population().source.doubts for held in un)


def test_import_warns(lifeshock, tmp_path):
    rows = made.rows()
    rows[-40][DEATHS] = 9999
    (tmp_path / "t.csv").write_text(made.text(rows))
    assert "Warning: In 2020 there are 9,999 deaths" in lifeshock("import", tmp_path / "t.csv")
