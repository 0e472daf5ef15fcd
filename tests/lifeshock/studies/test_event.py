"""A well-known event in dated deaths."""

from dataclasses import replace

import numpy as np

from core import Place
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study
from lifeshock.studies.event import event_trace
from lifeshock.text.event import in_dated_deaths
from tests.lifeshock.studies.test_dated import PERU, catalog, weekly
from tests.made import series

FRANCE = Place("France", "FRA", "FRA")
JANUARY, AUGUST = 263, 293  # the weeks to 19 January and 17 August 2003


def france(waves, count=314):
    deaths = np.full(count, 10_000.0)
    deaths[waves] *= 2
    return replace(series(deaths, "1997-12-29", "all", "week"), place=FRANCE)


def said(dataset, **keys):
    trace = event_trace(Study(catalog(dataset), Selection.parse({"shock": "2003"} | keys)))
    return trace and in_dated_deaths(trace)


def test_the_peak_on_the_event_s_dates_is_given_with_its_run():
    sentence = said(france([JANUARY, AUGUST - 1, AUGUST]))
    assert sentence.startswith("Weekly deaths show a peak at that time: an MUL of")
    assert sentence.endswith("about 20,000 excess deaths from 4 to 17 August 2003.")


def test_a_peak_in_another_season_is_not_the_event_s():
    assert said(france([JANUARY])) == "Weekly deaths show no peak at that time."


def test_nothing_is_said_of_dates_a_sex_or_a_year_that_the_series_does_not_show():
    assert said(france([JANUARY], count=AUGUST - 1)) is None
    assert said(france([AUGUST]), sex="male") is None
    assert said(france([AUGUST - 52]), shock="2002") is None


def test_no_peak_is_tied_to_an_event_that_fills_its_year():
    assert "a peak, whatever its cause" in said(weekly(PERU, [275]), shock="2020")
    assert said(weekly(PERU, count=288), shock="2020").endswith("from 1 January to 5 July 2020.")
