from dataclasses import replace

import pytest

from core import Baseline, LifeshockError, Place
from core.annual.events import shock_name
from core.annual.shock_years import UNIVERSAL_SHOCK_YEARS, automatic_baseline, shock_years
from core.notes import Note
from tests.core.histories import doubting, history


def found(table):
    return sorted(shock_years(table) - UNIVERSAL_SHOCK_YEARS)


@pytest.mark.parametrize(
    "rises",
    [
        pytest.param({}, id="none"),
        pytest.param({1995: 1.3}, id="alone"),
        pytest.param({1995: 1.4, 1996: 1.3, 1997: 1.3}, id="with an aftermath"),
        pytest.param({1973: 1.4}, id="early in the history"),
        pytest.param({1990: 4, 1996: 1.25}, id="in the shadow of a larger one"),
    ],
)
def test_shocks_are_found(rises):
    assert found(history(rises=rises)) == sorted(rises)


def test_an_aftermath_lasts_seven_years_at_most():
    assert found(history(rises=dict.fromkeys(range(1995, 2025), 2))) == list(range(1995, 2003))


def test_a_named_event_counts_only_where_the_data_show_it():
    latvia, creeping = Place("Latvia", "LVA", "LVA"), {1992: 1.09}
    slow = history(rises=creeping | {1993: 1.18, 1994: 1.27}, swing=0, size=10)
    assert found(slow) == []
    assert found(replace(slow, place=latvia)) == [1993, 1994]
    assert found(replace(history(), place=latvia)) == []


@pytest.mark.parametrize("seed", range(10))
def test_chance_in_a_village_is_no_shock(seed):
    assert found(history(seed=seed, size=0.003)) == []


def test_the_year_after_an_incomplete_one_is_no_shock():
    table = doubting(history(rises={2005: 0.6}), 2005)
    assert found(table) == []
    assert automatic_baseline(table, 2006) == Baseline(1995, 2004, trend=True)


@pytest.mark.parametrize(
    ("table", "year", "label"),
    [
        *(({}, year, "2010–2019 trend") for year in range(2020, 2025)),
        ({}, 2025, "2011–2019 and 2024 trend"),
        ({"last": 2028}, 2026, "2012–2019 and 2024–2025 trend"),
        ({"last": 2029}, 2028, "2014–2019 and 2024–2027 trend"),
        ({"missing": [2019]}, 2025, "2010–2018 and 2024 trend"),
        ({"missing": [2018, 2019]}, 2025, "2024"),
        ({"first": 2017}, 2025, "2024"),
        ({"first": 2014}, 2020, "2014–2019 trend"),
        ({"first": 2016}, 2020, "2019"),
        ({"missing": [2012]}, 2020, "2009–2011 and 2013–2019 trend"),
        ({"missing": [2019]}, 2020, "2009–2018 trend"),
        ({"rises": {2017: 1.3}}, 2018, "2007–2016 trend"),
        ({"rises": {2017: 1.3}}, 2020, "2009–2016 and 2018–2019 trend"),
    ],
)
def test_the_automatic_baseline(table, year, label):
    assert automatic_baseline(history(**table), year).label == label


def test_the_automatic_baseline_does_not_reach_across_a_break_in_the_series():
    seam = Note("seam", "The population is rebased.", "doubt", years=[2013], lasting=True)
    table = history()
    table = replace(table, source=replace(table.source, doubts=(seam,)))
    assert automatic_baseline(table, 2020).label == "2014–2019 trend"


@pytest.mark.parametrize(
    ("first", "year", "words"),
    [
        (2010, 2010, "no year before 2010 .*: load data for 2009 or earlier, or choose .* 2011 on"),
        (2020, 2020, "no year before 2020 to compare it with: load data for 2019 or earlier.$"),
        (2020, 2022, "only the shock years 2020–2021: load data for 2019 or earlier, or name 2021"),
        (2010, 2005, "no data for 2005: choose from 2010–2024"),
    ],
)
def test_without_an_earlier_ordinary_year_the_cause_and_the_remedy_are_named(first, year, words):
    with pytest.raises(LifeshockError, match=words):
        automatic_baseline(history(first), year)


def test_five_year_periods_have_no_baseline_and_no_shocks_of_their_own():
    table = history(rises={1995: 1.3})
    table = replace(table, source=replace(table.source, interpolated=True))
    assert found(table) == []
    with pytest.raises(LifeshockError, match="five-year periods"):
        automatic_baseline(table, 2020)


@pytest.mark.parametrize(
    ("code", "year", "name"),
    [
        ("SWE", 1918, "1918 influenza"),
        ("FRA", 1918, "First World War and influenza"),
        ("ITA", 1914, None),
        ("CHE", 1944, None),
        ("ESP", 1939, "Spanish Civil War"),
        ("", 1944, None),
        ("", 2021, "COVID-19"),
    ],
)
def test_a_name_is_true_of_its_place(code, year, name):
    assert shock_name(Place("Somewhere", code, code), year) == name
