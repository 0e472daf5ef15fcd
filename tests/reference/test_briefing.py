"""Briefings on real files, as their reader would quote them."""

from lifeshock.reports.briefing.compose import briefing_of
from tools.reference import results


def brief(*files, **keys):
    return briefing_of(results(*files, **{"baseline": "auto"} | keys))


def test_a_leaning_year_names_its_event_and_what_the_weeks_show():
    found = brief("hmd/FRATNP.*", "events/FRATNPstmf*", country="FRA", shock=2003)
    assert found.verdict.label == "Probably a loss"
    assert "heat wave" in found.headline
    assert "in the week to 17 August 2003" in found.verdict.text
    assert [message.figure for message in found.messages[:2]] == ["17,000", "110,000"]
    assert found.messages[0].meaning == "more deaths than expected (not beyond ordinary years)"
    assert {message.tone for message in found.messages} == {"neutral"}


def test_a_sudden_jump_is_a_loss():
    found = brief("hmd/NOR.*", shock=1940, sex="male")
    assert (found.verdict.label, found.verdict.tone) == ("A sudden loss", "loss")
    assert "Second World War" in found.verdict.text


def test_a_baseline_with_a_gap_says_what_it_passes_over():
    limit = brief("hmd/BEL.*", shock=1944).limits[0]
    assert "the trend of 1928 and 1930–1938" in limit
    assert "passes over the years between" in limit


def test_only_the_automatic_baseline_is_what_was_expected():
    found = brief("hmd/ISL.*", shock=2020, baseline="2015-2019")
    assert "less than expected" in found.verdict.text
    assert "expected" not in " ".join([found.headline, *(m.meaning for m in found.messages)])


def test_a_baseline_decades_away_gives_no_large_figure():
    found = brief("hmd/SWE.*", shock=2020, baseline=1950)
    assert [message.figure for message in found.messages] == [""]
    assert "gained" not in found.limits[0]
    assert found.notes[0].startswith("The excess deaths, the years of life lost and the ages are")
