"""Curves at the front doors: which series answers, what is said, and places side by side."""

from dataclasses import replace

import numpy as np
import pytest

from components.tabs.dated import layout, panel
from components.view import View
from core import LifeshockError, Place
from data.library.catalog import Catalog
from data.library.entries import entry_of
from lifeshock.analyses import ANALYSES
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study
from tests.made import LAND, series, until

PERU = Place("Peru", "PER", "PER")


def weekly(place, waves=(), count=314):
    """From 2015 to 2020, with LAND's level of 2019. A wave doubles the deaths of one week."""
    deaths = np.full(count, LAND.mortality().deaths[11].sum() / 365 * 7)
    deaths[list(waves)] *= 2
    return replace(series(deaths, "2014-12-29", "all", "week"), place=place)


def reported(place):
    return replace(series([20] * 366), place=place)


def catalog(*datasets):
    return Catalog([entry_of("made", "data", datasets)])


def run(name, held, **params):
    return ANALYSES[name].run(held, Selection.parse({k: str(v) for k, v in params.items()}))


def shown(build, held, **params):
    view = View.parse(params).automatic_by_default()
    return str(build(Study(held, view.only(Selection.table()), "page"), view))


def test_the_page_puts_all_causes_first_and_the_api_keeps_the_finest_series():
    held = catalog(LAND, weekly(LAND.place, [275]), reported(LAND.place))
    assert run("rolling", held).series == "daily reported COVID-19 deaths"
    page = shown(layout, held)
    assert "At the peak, in the week to 12 April 2020, people who died in Land XAA" in page
    assert "The 7,320 reported COVID-19 deaths" in page
    assert "Reported COVID-19" in page


@pytest.mark.parametrize(
    ("params", "reason"),
    [
        ({"series": "covid"}, "the series has 7,320 reported COVID-19 deaths at"),
        ({"sex": "male"}, "the estimate from this series gives"),
        ({}, "mainly because the series has "),
    ],
)
def test_one_sentence_says_why_the_annual_data_differ(params, reason):
    held = catalog(LAND, weekly(LAND.place, [275]), reported(LAND.place))
    result = run("rolling", held, **{"series": "all"} | params)
    assert result.annual_mul == pytest.approx(run("shock", held, sex=result.sex).mul)
    assert f"give {result.annual_mul:.2f} years for 2020" in result.difference
    assert reason in result.difference


def test_a_year_with_no_peak_says_so_and_claims_no_loss():
    result = run("rolling", catalog(weekly(PERU)), baseline="auto")
    assert result.peak_verdict == "ordinary"
    assert result.sentence == "There was no peak in Peru in 2020: no week clearly stands out."
    assert result.chart().figure["layout"]["annotations"] == []


def test_any_country_has_a_payll_and_expected_deaths_marked_approximate():
    result = run("rolling", catalog(reported(PERU)))
    assert result.approximate and 10 < result.payll < 20
    assert 120_000 < result.total_expected_deaths < 220_000
    assert "approximate" in result.chart().subtitle


def test_several_places_share_the_rows_and_the_chart():
    held = catalog(LAND, weekly(LAND.place), weekly(PERU, [275]))
    result = run("quarters", held, country="XAA", places="PER;Nowhere")
    assert [row["place"] for row in result.rows] == ["Land XAA"] * 4 + ["Peru"] * 4
    assert [place["peak_verdict"] for place in result.places] == ["ordinary", "loss"]
    assert any("Nowhere is left out" in note for note in result.notes)
    assert result.chart().title.startswith("The highest quarter was Q2 2020 in Peru")


def test_a_quarter_that_has_just_begun_is_never_the_highest_nor_ranked():
    held = catalog(weekly(PERU, [275, 287], count=288), weekly(Place("Chile", "CHL", "CHL")))
    quarters = run("quarters", held, country="PER")
    assert quarters.rows[2]["mul"] > quarters.rows[1]["mul"] and quarters.rows[2]["unfinished"]
    assert "highest finished quarter was Q2 2020" in quarters.chart().title
    assert [row["name"] for row in run("ranking", held).rows] == ["Peru", "Chile"]
    third = run("ranking", held, quarter="2020-Q3")
    assert third.left_out == [
        {"name": "Peru", "reason": "Finished data cover only 5\u00a0% of 2020-Q3."}
    ]
    with pytest.raises(LifeshockError, match="'spring' is no quarter: write it as 2020-Q2"):
        run("ranking", held, quarter="spring")


def test_a_ranking_has_the_quarters_of_each_place_s_own_curve():
    held = catalog(until(LAND, 2018), reported(LAND.place), reported(PERU))
    for row in run("ranking", held, quarter="2020-Q2", baseline="auto").rows:
        own = run("quarters", held, country=row["country"], baseline="auto")
        assert row["mul"] == pytest.approx(own.rows[1]["mul"])


def test_the_shock_tab_shows_no_other_place_s_curve():
    empty = shown(panel, catalog(weekly(PERU)), country="Chile")
    assert "No curve within the year for Chile" in empty and "Add daily and weekly deaths" in empty
    assert "Peru" not in empty


def test_a_long_mild_rise_is_told_although_it_is_no_peak():
    flat = weekly(PERU)
    flat.deaths["both"][275:283] *= 1.08
    result = run("rolling", catalog(flat), baseline="auto")
    assert result.sentence == "There was no peak in Peru in 2020, but deaths were high for weeks."
    assert "above the ordinary band from 6 April to 31 May 2020" in result.details[0]


def test_with_no_shock_named_the_year_is_one_that_the_series_has():
    assert run("rolling", catalog(until(LAND, 2018), reported(LAND.place))).shock == 2020


def test_typed_expected_deaths_serve_a_series_by_age_that_has_no_baseline():
    by_age = series([[10, 90]] * 366, cause="all", ages=np.array([0, 65]))
    result = run("rolling", catalog(by_age), payll=10, expected_deaths=36_600)
    assert result.total_mul == pytest.approx(0, abs=1e-9)
