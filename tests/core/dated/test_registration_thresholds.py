"""Each threshold that takes deaths out of totals, with a case on either side of it."""

import numpy as np
import pytest

from core import Series
from core.dated.registration import mask_of, registration
from tests.made import PLACE, SOURCE, series

DAYS = np.arange("2011-01-01", "2017-01-02", dtype="datetime64[D]")
MONTHS = np.unique(DAYS.astype("datetime64[M]")).astype("datetime64[D]")
EDGES = {"day": DAYS, "week": DAYS[::7], "month": MONTHS, "quarter": MONTHS[::3]}


def level(step, shares, at, weekly):
    """Six level years, but for `shares` of the usual, by their distance from the period `at`."""
    edges = EDGES[step]
    deaths = np.diff(edges).astype(float) * weekly / 7
    for distance, share in shares.items():
        deaths[at + distance] *= share
    return Series(PLACE, SOURCE, "all", step, edges, {"both": deaths[:, None]})


def amid(step, *shares, around=(), weekly=70_000):
    return level(step, dict(around) | dict(enumerate(shares)), len(EDGES[step]) // 2, weekly)


def ending(step, *shares, weekly=70_000):
    return level(step, dict(enumerate(shares)), -len(shares), weekly)


def raised(share, *distances):
    return dict.fromkeys(distances or [-4, -3, -2, -1, 2, 3, 4], share)


def high_weekday(day):
    """A weekday that is high in the weeks around too, and so is no rebound."""
    return raised(2.2, *(day + 7 * weeks for weeks in (-2, 0, 2, 3, 4)))


def small_dip(deaths):
    """49 deaths a day are usual, but 90 on this weekday."""
    around = raised(90 / 49, -28, -21, -14, -7)
    return amid("day", deaths / 49, 89 / 49, around=around, weekly=7 * 49)


# Name → a function of one figure, a value that is flagged and as what, one that is not so flagged.
CASES = {
    "chance anywhere": (lambda x: amid("week", x, weekly=100), 0.54, [("undercount", 1)], 0.56),
    "chance at the end": (lambda x: ending("week", x, weekly=100), 0.69, [("late", 1)], 0.71),
    "chance in each period of a dip": (
        lambda x: amid("week", x, 0.6, 1.6, weekly=100),
        0.69,
        [("delay", 3)],
        0.71,
    ),
    "chance against the usual": (small_dip, 41, [("delay", 2)], 43),
    "late": (lambda x: ending("week", x), 0.89, [("late", 1)], 0.91),
    "the year that sets the level": (
        lambda days: ending("day", *[0.8] * (182 + days)),
        182,
        [("late", 182)],
        183,
    ),
    "the first day of that year": (
        lambda gap: ending("day", *[0.8] * 183, *[1] * gap, *[0.8] * 182),
        183,
        [("late", 182)],
        182,
    ),
    "lowest level": (lambda x: ending("week", *[0.65] * 80, x), 0.625, [("late", 1)], 0.635),
    "highest level": (lambda x: ending("week", *[1.2] * 80, x), 0.94, [("late", 1)], 0.95),
    "the last week": (lambda days: ending("day", 0.1, *[1] * days), 6, [("late", 7)], 7),
    "dip of a day": (lambda x: amid("day", x, 1.4), 0.59, [("delay", 2)], 0.61),
    "dip of a week": (lambda x: amid("week", x, 1.15), 0.84, [("delay", 2)], 0.86),
    "dip of a month": (lambda x: amid("month", x, 1.2), 0.79, [("delay", 2)], 0.81),
    "dip of a quarter": (lambda x: amid("quarter", x, 1.2), 0.79, [("delay", 2)], 0.81),
    "trough": (lambda x: amid("week", x, 1.25, around=raised(1.1)), 0.89, [("delay", 2)], 0.91),
    "first neighbour": (
        lambda far: amid("week", 0.89, 1.2, around=raised(1.1, far, -3, -2, -1)),
        -4,
        [("delay", 2)],
        -5,
    ),
    "last neighbour": (
        lambda far: amid("week", 0.89, 1.3, around=raised(1.1, -3, -1, 3, far)),
        4,
        [("delay", 2)],
        5,
    ),
    "next neighbour": (
        lambda near: amid("week", 0.89, 1.2, around=raised(1.1, -4, -2, 3, near)),
        2,
        [("delay", 3)],
        1,
    ),
    "rebound in days": (lambda n: amid("day", 0.5, *[1] * n, 1.5), 6, [("delay", 8)], 7),
    "rebound in weeks": (lambda n: amid("week", 0.7, *[1] * n, 1.3), 1, [("delay", 3)], 2),
    "rebound in months": (lambda n: amid("month", 0.7, *[1] * n, 1.3), 0, [("delay", 2)], 1),
    "rebound in quarters": (lambda n: amid("quarter", 0.7, *[1] * n, 1.3), 0, [("delay", 2)], 1),
    "least rebound": (lambda x: amid("week", 0.7, 1 + 0.3 * x), 0.41, [("delay", 2)], 0.39),
    "most rebound": (lambda x: amid("week", 0.7, 1 + 0.3 * x), 1.49, [("delay", 2)], 1.51),
    "wave": (lambda x: amid("week", 0.8, x, around=raised(1.2)), 1.49, [("delay", 2)], 1.51),
    "wave in the same week": (
        lambda day: amid("day", 0.5, 1.5, around=high_weekday(day)),
        7,
        [("delay", 2)],
        6,
    ),
    "undercount": (lambda x: amid("week", x), 0.61, [("undercount", 1)], 0.63),
    "undercount in days": (lambda days: amid("day", *[0.61] * days), 7, [("undercount", 7)], 6),
    "shortest silence": (lambda days: series([30] * 100 + [0] * days), 7, [("zeros", 7)], 6),
    "longest silence": (lambda days: series([30] * 100 + [0] * days), 56, [("zeros", 56)], 57),
    "steady weeks": (lambda n: series([0] + [30] * n + [0], step="week"), 8, [("zeros", 1)], 7),
    "steady deaths": (lambda n: series([n] * 9 + [0], step="week"), 20, [("zeros", 1)], 19),
}


def flagged(found):
    """Each stretch's kind, and its length in periods."""
    return [(s.kind, mask_of(found, [s]).sum()) for s in registration(found, "both").stretches]


@pytest.mark.parametrize(("made", "inside", "stretches", "outside"), CASES.values(), ids=CASES)
def test_a_threshold_divides_what_is_flagged_from_what_is_not(made, inside, stretches, outside):
    assert flagged(made(inside)) == stretches
    assert flagged(made(outside)) == []


@pytest.mark.parametrize(("usual", "kind"), [(10.1, "zeros"), (9.9, "late")])
def test_zeros_need_ten_missing_deaths(usual, kind):
    assert flagged(ending("week", 0, weekly=usual)) == [(kind, 1)]


@pytest.mark.parametrize("days", [182, 183])
def test_late_registrations_reach_back_half_a_year(days):
    assert flagged(ending("day", *[0.8] * days)) == [("late", 182)]


@pytest.mark.parametrize(("days", "kind"), [(14, "delay"), (15, "undercount")])
def test_a_delay_lasts_two_weeks_at_most(days, kind):
    assert flagged(amid("day", *[0.5] * days, 7)) == [(kind, 15)]


@pytest.mark.parametrize(("gap", "days"), [(3, 7), (4, 3)])
def test_an_undercount_takes_in_a_short_day_of_the_same_week(gap, days):
    assert flagged(amid("day", 0.61, *[1] * gap, 0, 0, 0)) == [("undercount", days)]
    assert flagged(amid("day", 0, 0, 0, *[1] * gap, 0.61)) == [("undercount", days)]


@pytest.mark.parametrize(("first", "weeks"), [(0.81, 2), (0.79, 3)])
def test_a_delay_ends_when_most_of_its_rebound_is_in(first, weeks):
    found = amid("week", 0.7, 1 + 0.3 * first, 1 + 0.3 * (1 - first))
    assert flagged(found) == [("delay", weeks)]
