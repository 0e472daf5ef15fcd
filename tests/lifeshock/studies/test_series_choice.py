"""Which series answers, and that other dates never change its cause unseen."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from core import LifeshockError, Source
from data.library.catalog import Catalog
from data.library.entries import entry_of
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study
from lifeshock.studies.dated import curve, reported_beside
from tests.made import LAND, series


def made(key, values, *arguments, **more):
    found = series(values, *arguments, **more)
    return replace(found, place=LAND.place, source=Source(key, key.title()))


DAYS = made("days", [260] * 731, "2019-01-01", "all")
WEEKS = made("weeks", [1820] * 111, "2018-12-31", "all", "week")  # to 14 February 2021
BY_AGE = made("ages", [[200, 1620]] * 111, "2018-12-31", "all", "week", ages=np.array([0, 65]))
BY_SEX = replace(WEEKS, deaths=dict.fromkeys(("female", "male"), WEEKS.deaths["both"] / 2))
REPORTED = made("reports", [20] * 1096)


def study(*stored, sample=(), reader="page", **keys):
    entries = [entry_of("own", "library", [LAND, *stored]), entry_of("sample", "sample", sample)]
    texts = {key: str(value) for key, value in ({"baseline": "auto"} | keys).items()}
    return Study(Catalog(entries), Selection.parse(texts), reader)


@pytest.mark.parametrize(
    ("stored", "keys", "source"),
    [
        (WEEKS, {}, "days"),
        (WEEKS, {"sex": "male"}, "days"),
        (WEEKS, {"reader": "command"}, "weeks"),
        (WEEKS, {"shock": "2020-2021"}, "weeks"),
        (BY_SEX, {}, "days"),
        (BY_SEX, {"sex": "male"}, "weeks"),
        (BY_AGE, {}, "ages"),
    ],
)
def test_days_beat_weeks_of_the_same_deaths(stored, keys, source):
    found = curve(study(stored, sample=[DAYS], **keys))
    assert found.rolling.series.source.key == source
    assert found.rolling.is_sex_estimated == ("sex" in keys and stored is not BY_SEX)


def test_days_that_end_early_give_way_and_a_note_says_so():
    found = curve(study(WEEKS, made("days", [260] * 500, "2019-01-01", "all")))
    assert found.rolling.series.step == "week"
    assert any("(Days) cover less of 2020" in note for note in found.summary.notes)


@pytest.mark.parametrize(
    ("keys", "remedy"),
    [
        ({"start": "2021-06-01"}, "choose dates from 31 December 2018 to 14 February 2021"),
        ({"start": "2022-06-01"}, "choose dates in 2019–2021"),
        ({"window": 10}, "use a window of 7"),
    ],
)
def test_bad_dates_never_turn_all_causes_into_one(keys, remedy):
    with pytest.raises(LifeshockError, match=remedy):
        curve(study(WEEKS, REPORTED, **keys))


@pytest.mark.parametrize(
    ("keys", "why"),
    [({"shock": 2022}, "have no figures for 2022"), ({"baseline": 2015}, "do not cover the base")],
)
def test_another_cause_answers_only_with_a_warning(keys, why):
    found = curve(study(WEEKS, REPORTED, **keys)).summary
    (note,) = (note for note in found.notes if note.kind == "other cause")
    assert (found.cause, note.weight) == ("covid", "warning") and why in note


def test_reported_deaths_stand_beside_a_curve_for_its_very_days_or_not_at_all():
    (beside,) = reported_beside(study(WEEKS, REPORTED, shock=2021)).found.values()
    assert beside.summary.dates == (date(2021, 1, 1), date(2021, 2, 14))
    assert beside.summary.totals.excess_deaths == pytest.approx(20 * 45)
    assert not reported_beside(study(WEEKS, made("reports", [20] * 200))).found
