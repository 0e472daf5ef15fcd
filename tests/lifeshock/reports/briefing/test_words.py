import re
from dataclasses import replace

import numpy as np
import pytest

from core.dated.series import Series
from core.errors import LifeshockError
from core.mortality.ages import ABRIDGED_AGES, regroup
from core.notes import Note
from lifeshock.reports.briefing.compose import briefing_of
from lifeshock.text import words
from tests.documents import pdf_pages, words_in
from tests.made import series, until
from tools import synthetic


def said(briefing):
    return " ".join(briefing.texts())


def topics(briefing):
    return [finding.topic for finding in briefing.context]


def test_a_loss_gives_the_figures_of_the_shock(study):
    asked = study(shock=2020)
    found, loss = briefing_of(asked), asked.shock.loss
    deaths, years, ages = found.messages
    assert (found.verdict.label, {m.tone for m in found.messages}) == ("A clear loss", {"loss"})
    assert deaths.meaning == "more deaths than expected"
    assert float(deaths.figure.replace(",", "")) == pytest.approx(loss.excess_deaths, rel=0.05)
    assert float(years.figure.replace(",", "")) == pytest.approx(loss.yll, rel=0.05)
    assert f"cost {words.years(loss.yll_per_excess_death)}" in years.text
    first, last = map(int, re.findall(r"\d+", ages.figure))
    share = loss.yll_by_age[first : last + 1].sum() / loss.yll
    assert share > 0.5
    assert f"Of the years lost, {words.percent(share, 0)} were at ages" in ages.text
    assert topics(found) == ["Among other years", "Recovery"]
    assert "back within the ordinary band in 2022" in found.context[1].text


def test_a_gain_speaks_of_no_loss(brief):
    found = brief(shock=2005)
    assert (found.verdict.label, {m.tone for m in found.messages}) == ("A clear gain", {"gain"})
    meanings = [message.meaning for message in found.messages]
    assert meanings[:2] == ["fewer deaths than expected", "years of life gained"]
    assert not re.search("lost|cost|excess", " ".join(m.text + m.title for m in found.messages))


def test_an_ordinary_year_claims_nothing(brief):
    found = brief(shock=2017)
    assert found.verdict.label == "No clear change"
    assert {message.tone for message in found.messages} == {"neutral"}
    assert all("ordinary ups and downs" in message.text for message in found.messages)
    assert "Each excess death" not in said(found)
    assert "no recovery to date" in said(found)


def test_a_span_names_each_of_its_years(study):
    asked = study(shock="2020-2021")
    found = briefing_of(asked)
    assert found.subject.endswith("2020–2021")
    for year in asked.shock.each_year:
        assert f"lost {words.years(year.mul)} in {year.year}" in found.context[0].text


def test_a_shock_year_is_never_called_the_expected(brief):
    found = brief(shock=2022, baseline=2021)
    assert "than at the death rates of 2021, itself a shock year" in found.headline
    assert {message.tone for message in found.messages} == {"neutral"}
    assert "expected" not in " ".join(text for m in found.messages for text in m.texts)
    assert "not what would have been expected without a shock" in found.cautions[0]
    assert found.context[1].text.startswith("This is measured against the automatic baseline.")


@pytest.mark.parametrize("other", [{"against_sex": "female"}, {"against": "USA"}])
def test_a_gap_has_no_verdict_and_no_recovery(brief, other):
    found = brief(shock=2019, sex="male", **other)
    assert (found.verdict.label, topics(found)) == ("A gap", ["The gap over time"])
    assert not re.search("than expected(?! at the death rates of)", said(found))


def test_a_withheld_split_gives_its_reason(study, land):
    row = land.years == 2020
    deaths = {sex: table.copy() for sex, table in land.deaths.items()}
    for table in deaths.values():
        table[row] = table[land.years == 2019] * ([4] * 30 + [0.8] * 71)
    asked = study(replace(land, deaths=deaths), shock=2020)
    found = briefing_of(asked)
    assert "differ in sign" in found.messages[1].text
    assert found.messages[0].meaning.startswith("fewer deaths")
    assert found.messages[0].tone == "neutral"
    assert "Each excess death" not in said(found)


def test_doubts_and_modelled_counts_are_marked(brief, land):
    doubt = Note("short", "The deaths of 2020 look unfinished.", "doubt", years=[2020])
    source = replace(land.source, doubts=(doubt,), modelled=True)
    found = brief(replace(land, source=source), shock=2020)
    assert found.headline.endswith("are in doubt, so no result can be stated.")
    assert (found.verdict.label, found.marks) == (
        "No verdict",
        ["In doubt", "Modelled counts"],
    )
    (shown,) = (*found.messages, *found.context)
    assert shown.title == "The deaths as the data give them"
    assert not re.search(r"(?<!COVID-)\b\d", " ".join([found.verdict.text, *shown.texts]))
    assert "and the recovery are left out. The result is in doubt." in found.notes[0]
    assert len(pdf_pages(found.to_bytes(".pdf"))) == 1
    assert " ".join([found.verdict.text, *found.cautions]).count(doubt.text) == 1


def test_a_provisional_year_is_marked(brief, land):
    annual, edges = until(land, 2019), np.datetime64("2018-12-31") + 7 * np.arange(130)
    usual = regroup(annual.mortality().deaths[-1], annual.ages, ABRIDGED_AGES) * 7 / 365
    deaths = {"both": np.where(edges[:-1, None] >= np.datetime64("2020"), 1.25, 1) * usual}
    weekly = Series(land.place, land.source, "all", "week", edges, deaths, ABRIDGED_AGES)
    found = brief(annual, weekly, shock=2020)
    assert found.headline.startswith("By provisional figures")
    assert found.marks == ["Provisional"]
    assert "provisional" in found.cautions[0]
    assert "Through the year" in topics(found)
    unfinished = brief(annual, weekly, shock=2021)
    assert "This rests on the weekly deaths" in " ".join(unfinished.cautions)


def test_approximate_deaths_are_not_stated_as_counted(brief):
    found = brief(country="ECU", against="ESP", shock=2015)
    assert found.marks == ["Approximate"]
    assert found.messages[0].text.startswith("The approximate table")


def test_causes_are_named_or_their_absence_explained(brief, land):
    causes = synthetic.causes(land, 2008)
    found = brief(land, causes, shock=2020)
    assert "the largest part came from COVID-19" in found.messages[2].text
    assert "From what" in topics(found)
    earlier = brief(land, causes, shock=2000)
    assert "has no deaths by cause for 2000" in " ".join(earlier.notes)


def test_hurricane_maria_has_a_briefing(brief):
    found = brief(country="PRI", shock=2017, baseline="2015-2016")
    assert "in the week to 30 September 2017" in found.headline
    assert found.verdict.label == "A clear loss"
    assert "back within the ordinary band" in said(found)
    assert brief(country="PRI", shock=2016, baseline=2015).verdict.label == "No clear peak"


def test_a_series_against_a_shock_year_is_judged_by_the_automatic_baseline(brief):
    weeks = np.full(4 * 52 + 1, 1000.0)
    weeks[2 * 52 + 10 : 3 * 52 + 20] *= 1.4
    dated = series(weeks, first="2018-01-01", cause="all", step="week")
    found = brief(dated, country="TST", shock=2021, baseline=2020, payll=10)
    assert "holds a shock of its own" in found.cautions[0]
    assert found.verdict.label == "A clear loss"
    assert found.verdict.text.startswith("The verdict is against the automatic baseline, 2018–2019")
    assert found.messages[0].meaning.startswith("fewer deaths")
    assert found.messages[0].chart.subtitle.endswith("Against 2020.")


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"country": "PRI", "shock": 2030}, "choose dates in 2015–2018"),
        ({"country": "PER"}, "No data are loaded for Peru"),
        ({"shock": 1900}, "1900.*The nearest that can be answered is 1976"),
    ],
)
def test_a_refusal_names_the_real_cause(brief, keys, reason):
    with pytest.raises(LifeshockError, match=reason):
        brief(**keys)


@pytest.mark.parametrize("keys", [{"country": "USA"}, {"country": "PRI", "shock": 2017}])
def test_every_abbreviation_is_explained(brief, keys):
    found = brief(**keys)
    text = words_in(found.to_bytes(), ".html").split("To make this briefing again")[0]
    citations = " ".join(found.sources)
    for short in set(re.findall(r"\b(?:[A-Z]{2,}|e0)\b", text)) - {"COVID"}:
        assert f"({short})" in text or f"{short}: " in text or short in citations
    assert not re.search(r"\b(MUL|YLL|e0)\b", found.headline + found.verdict.text)


@pytest.mark.parametrize(
    ("address", "origin", "target"),
    [
        ("https://stats.example.org/x/", "library", "https://stats.example.org/x/?country=XAA&"),
        ("https://stats.example.org/", "upload", "--data FILE --output briefing.pdf"),
        ("http://127.0.0.1:8050/", "library", "--baseline auto --shock 2020 --output briefing.pdf"),
        ("http://[::1]:8050/", "library", "lifeshock briefing"),
        ("http://10.0.0.8/", "library", "lifeshock briefing"),
        ("http://office-server/", "data", "--data FILE"),
    ],
)
def test_a_link_only_where_the_reader_can_open_it(study, address, origin, target):
    assert target in briefing_of(study(origin=origin), address).remake.target(".pdf")


def weekly(land, last, rise=1.3):
    """Deaths of both sexes together from 2015, which are higher in the spring of 2020."""
    edges = np.arange("2014-12-29", last, 7, dtype="datetime64[D]")
    usual = land.mortality().deaths[land.years == 2019].sum() * 7 / 365
    spring = (edges[:-1] >= np.datetime64("2020-04")) & (edges[:-1] < np.datetime64("2020-06"))
    deaths = {"both": usual * np.where(spring, rise, 1)[:, None]}
    return Series(land.place, land.source, "all", "week", edges, deaths)


def part(briefing, topic):
    return next(finding for finding in briefing.context if finding.topic == topic)


def test_every_figure_names_its_sex_and_a_chosen_baseline(brief, land):
    found = brief(land, weekly(land, "2022-01"), shock=2020, sex="male", baseline=2019)
    assert all(re.search("among men.* 2019", message.meaning) for message in found.messages)
    for finding in (*found.messages, part(found, "Through the year"), part(found, "Recovery")):
        assert "For men, against 2019" in finding.chart.subtitle
    assert "estimated from the deaths of both sexes" in found.context[0].chart.subtitle


def test_a_curve_says_which_days_it_lacks(brief, land):
    short = weekly(land, "2021-02-16")
    whole, cut = (
        part(brief(land, short, shock=s), "Through the year") for s in (2020, "2020-2021")
    )
    assert "first page" not in whole.text
    assert "1 January 2020 to 14 February 2021" in cut.text
    assert "the first page is about all of 2020–2021" in cut.text


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"shock": 2023}, "2023"),
        ({"shock": 2021}, "too few to say whether there was a peak"),
        ({"shock": 2020, "start": "2019-03-01", "end": "2019-09-30"}, "lie outside 2020"),
        ({"shock": 2017, "series": "Puerto Rico"}, "is about Puerto Rico"),
    ],
)
def test_a_curve_of_other_people_or_dates_is_left_out(brief, land, keys, reason):
    found = brief(land, weekly(land, "2021-02"), **keys)
    assert "Through the year" not in topics(found)
    assert any(
        note.startswith("The course through the year is left out.") and reason in note
        for note in found.notes
    )


def test_parts_without_data_are_named_however_full_the_page(brief, land):
    source = replace(land.source, notes=tuple(f"{'Note ' * 60}{n}." for n in range(9)))
    notes = " ".join(brief(replace(land, source=source), shock=2020).notes)
    assert "The split by cause is left out. No deaths by cause are loaded" in notes
    assert "The course through the year is left out. No daily, weekly or monthly" in notes


def test_both_large_figures_of_one_cause_name_it(brief):
    found = brief(series([5.0] * 366), country="TST", payll=10, expected_deaths=52_000)
    assert [(message.figure, message.meaning) for message in found.messages[:2]] == [
        ("1,830", "reported COVID-19 deaths in 2020"),
        ("18,300", "years of life lost to reported COVID-19 deaths in 2020"),
    ]
    assert found.notes[0].startswith("The recovery is left out. Deaths of one cause")


def test_a_count_that_was_corrected_downwards_is_no_large_figure(brief):
    reports = series([0.0] * 100 + [-18.0] + [0.0] * 265)
    found = brief(reports, country="TST", payll=10, expected_deaths=52_000)
    assert [message.figure for message in found.messages] == ["", "", ""]
    assert "add up to −18" in found.messages[0].text
