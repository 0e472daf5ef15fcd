"""What is said of curves: only like figures stand together, and each says what it rests on."""

from dataclasses import replace

import numpy as np
import pytest

from components.tabs.dated import layout, panel
from core import Place
from core.notes import Note
from lifeshock.charts import dated
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study
from lifeshock.studies.dated import curve
from tests.lifeshock.studies.test_dated import PERU, catalog, reported, run, shown, weekly
from tests.made import LAND, series

CHILE = Place("Chile", "CHL", "CHL")


def monthly(place, cause="all", daily=400.0, april=1.5):
    edges = np.arange("2015-01", "2021-02", dtype="datetime64[M]").astype("datetime64[D]")
    deaths = daily * np.diff(edges).astype(float)[:, None]
    deaths[63] *= april
    made = replace(series([1], cause=cause), edges=edges, deaths={"both": deaths})
    return replace(made, place=place, step="month")


def noted(dataset, weight):
    note = Note("odd", "One week looks odd.", weight, years=[2020])
    field = "doubts" if weight == "doubt" else "notes"
    return replace(dataset, source=replace(dataset.source, **{field: (note,)}))


@pytest.mark.parametrize(
    ("count", "params"),
    [(288, {}), (314, {"start": "2020-03-01"}), (314, {"end": "2020-06-30", "series": "covid"})],
)
def test_the_annual_mul_stands_beside_no_part_of_its_year(count, params):
    held = catalog(LAND, weekly(LAND.place, [275], count), reported(LAND.place))
    result = run("rolling", held, **{"series": "all"} | params)
    assert (result.annual_mul, result.difference) == (None, None)


def test_a_difference_in_expected_deaths_is_named_with_both_figures():
    held = catalog(LAND, weekly(LAND.place, [275]))
    annual = run("shock", held)
    flat = weekly(LAND.place)
    flat.deaths["both"][:] = annual.deaths / 366 * 7
    result = run("rolling", catalog(LAND, flat), expected_deaths=round(annual.deaths))
    assert f"has {annual.deaths:,.0f} deaths and that of the annual" in result.difference


@pytest.mark.parametrize(
    ("other", "labels", "reason"),
    [
        (weekly(PERU, [275]), ["Chile, monthly", "Peru, seven-day"], "length of their windows"),
        (
            monthly(PERU, "covid"),
            ["Chile, all causes", "Peru, reported COVID-19"],
            "deaths that they count",
        ),
        (noted(monthly(PERU, april=3), "doubt"), ["Chile", "Peru"], "none can be stated for Peru"),
    ],
)
def test_unlike_peaks_are_labelled_and_not_ranked(other, labels, reason):
    chart = run("rolling", catalog(monthly(CHILE), other), country="CHL", places="PER").chart()
    assert [trace["name"] for trace in chart.figure["data"]] == labels
    assert chart.title.startswith("In Chile, the loss peaked at") and reason in chart.note


def test_like_peaks_are_ranked_unless_their_dates_differ():
    def title(count):
        held = catalog(weekly(CHILE), weekly(PERU, [275], count))
        return run("rolling", held, country="CHL", places="PER").chart().title

    assert title(314).startswith("The peak was highest in Peru")
    assert title(288) == "In Chile, there was no peak in 2020"


def test_a_quarter_of_one_cause_is_not_ranked_against_all_causes():
    held = catalog(monthly(CHILE, april=1.2), monthly(PERU, "covid"))
    title = run("quarters", held, country="CHL", places="PER").chart().title
    assert "Peru" not in title and title.startswith("In Chile")


def test_a_ranking_warns_beside_its_top_and_leaves_out_what_is_in_doubt():
    def ranked(weight):
        held = catalog(weekly(CHILE, [275]), noted(weekly(PERU, [275, 276]), weight))
        return run("ranking", held, quarter="2020-Q2")

    warned, doubted = ranked("warning"), ranked("doubt")
    assert "in Peru" in warned.sentence and warned.sentence.endswith("that figure has a warning.")
    assert warned.warnings == ["Peru: One week looks odd."]
    assert doubted.sentence.endswith("with no other place ranked.")
    assert doubted.left_out[0]["reason"] == "Its figures are in doubt. One week looks odd."
    assert "1 is left out" in doubted.chart().subtitle


def test_a_ranking_says_when_its_top_has_no_peak_and_names_a_chosen_baseline():
    high = weekly(PERU)
    high.deaths["both"][261:] *= 1.05
    said = run("ranking", catalog(weekly(CHILE), high), quarter="2020-Q1", baseline=2019).sentence
    assert "in Peru" in said and said.endswith("against 2019, but its own curve has no peak then.")


def test_under_a_doubt_no_chart_states_a_finding():
    page = shown(layout, catalog(noted(weekly(PERU, [275]), "doubt")))
    for finding in ("At the peak", "The MUL was", "Half of", "The highest", "on 12 Apr"):
        assert finding not in page


def test_a_sex_that_is_estimated_and_a_chosen_baseline_are_named_where_the_figure_stands():
    held = catalog(LAND, weekly(LAND.place, [275]))
    result = run("rolling", held, sex="male", baseline=2018)
    assert result.sex_estimated and "on average an estimated" in result.sentence
    assert result.sentence.endswith("less than expected at the level of 2018.")
    card = shown(panel, held, sex="male")
    assert "estimated from the deaths of both sexes" in card and "register" not in card


def test_a_month_stands_at_its_middle_in_every_chart_and_keeps_its_date():
    held = catalog(monthly(CHILE))
    result = curve(Study(held, Selection())).rolling
    charts = dated.curves([result]), dated.deaths(result), dated.cumulative(result)
    assert {t["x"][3] for chart in charts for t in chart.figure["data"]} == {"2020-04-16"}
    assert charts[0].figure["layout"]["annotations"][0]["x"] == "2020-04-16"
    assert charts[0].figure["layout"]["xaxis"]["range"] == ["2020-01-01", "2020-12-31"]
    assert run("rolling", held).rows[3]["date"] == "2020-04-30"


def test_a_standing_cause_s_share_can_fall_while_its_deaths_rise():
    held = catalog(monthly(CHILE, april=2), monthly(CHILE, "Heart", daily=100, april=1.2))
    result = run("rolling", held, series="Heart")
    assert result.sentence.startswith("At their costliest")
    assert result.details[0].startswith("These deaths were more frequent in April 2020")


def test_no_peak_is_not_said_of_a_year_that_is_hardly_seen():
    result = run("rolling", catalog(weekly(PERU, count=267)), shock=2020)
    assert result.peak_verdict is None and "no peak" not in result.chart().title
    assert result.sentence == (
        "No week in Peru stands out from 1 January to 9 February 2020, but the other dates are "
        "not covered."
    )


def test_half_of_the_years_are_lost_when_the_balance_stays_above_half():
    weeks = weekly(PERU, [265, 290])
    weeks.deaths["both"][266:270] *= 0.78
    result = curve(Study(catalog(weeks), Selection())).rolling
    assert dated.cumulative(result).title.endswith("lost by 26 July")


def test_a_difference_names_typed_expected_deaths_that_change_all_deaths():
    loaded = catalog(LAND, reported(LAND.place))
    typed = run("rolling", loaded, shock=2020, expected_deaths=900)
    assert "The first averages over" in typed.difference
