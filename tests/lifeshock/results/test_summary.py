"""Annual and dated results say the same things about themselves, in the same form."""

from dataclasses import replace
from datetime import date

import pytest

from components.tabs.dated import layout
from core.notes import Note
from lifeshock.keys.selection import Selection
from lifeshock.reports.briefing.compose import briefing_of
from lifeshock.studies.annual import Study
from tests.lifeshock.studies.test_dated import PERU, catalog, reported, run, shown, weekly
from tests.made import LAND


def test_both_kinds_give_who_when_against_what_and_the_totals():
    loaded = catalog(LAND, weekly(LAND.place, [275]))
    annual, dated = (run(name, loaded, shock=2020, baseline=2019) for name in ("shock", "rolling"))
    for summary in (annual.summary, dated.summary):
        assert (summary.place, summary.sex, summary.against.label) == (LAND.place, "both", "2019")
        assert (summary.dates, summary.verdict) == ((date(2020, 1, 1), date(2020, 12, 31)), "loss")
    assert annual.summary.totals.mul == pytest.approx(annual.mul)
    assert annual.summary.totals.excess_deaths == pytest.approx(annual.excess_deaths)
    assert dated.summary.totals.mul == dated.total_mul
    assert annual.summary.agrees_with(dated.summary)
    assert not run("shock", loaded, shock=2020, sex="male").summary.agrees_with(dated.summary)


def test_the_dates_are_those_really_covered_and_only_like_dates_stand_side_by_side():
    short = catalog(LAND, weekly(LAND.place, [275], count=288), reported(LAND.place))
    assert run("rolling", short, series="all").summary.dates[1] == date(2020, 7, 5)
    assert "The 3,740 reported COVID-19 deaths, at" in shown(layout, short)  # 20 on 187 days
    whole = catalog(LAND, weekly(LAND.place, [275]), reported(LAND.place))
    assert "The 7,320 reported COVID-19 deaths, at" in shown(layout, whole)


def test_a_doubt_withholds_a_dated_verdict_everywhere():
    weeks = weekly(PERU, [275])
    doubt = Note("missing code", "One week has 9,999 deaths.", "doubt", years=[2020])
    loaded = catalog(replace(weeks, source=replace(weeks.source, doubts=(doubt,))))
    result = run("rolling", loaded, shock=2020)
    assert (result.peak_verdict, result.summary.verdict) == (None, None)
    assert result.sentence.endswith("are in doubt, so no result can be stated.")
    assert result.doubts[0].startswith(doubt) and result.doubts[0] in result.warnings
    assert "in doubt" in result.chart().title
    made = briefing_of(Study(loaded, Selection()))
    assert (made.verdict.label, made.marks[0]) == ("No verdict", "In doubt")
    assert run("rolling", loaded, shock=2019).peak_verdict == "ordinary"
