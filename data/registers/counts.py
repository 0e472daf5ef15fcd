"""From one row for each death to full tables of counts, with 0 where nobody died."""

from bisect import bisect
from calendar import isleap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.dated.sums import runs
from core.notes import Note
from core.types import Array, Ints, Mask
from data.options import question
from data.tables.coded import Coded, U
from data.tables.labels.times import period_between
from data.tables.tidy import ALL_AGES, ALL_CAUSES, COVID, UNKNOWN_AGE, AgeGroup, Period, TidyRows

_SERIES_AGES = (0, 1, *range(5, 100, 5))
"""By day, single ages would come close to a list of the dead."""
_TABLE_AGES = tuple(range(101))
_LARGEST = 12_000_000
_DAY = timedelta(1)
_THIN, _LONG = 0.2, 28  # share of the usual deaths, and days
_STRAY = 0.01  # share of all deaths that may be left out without a warning
_NO_CHANCE, _UNLIKELY = 30, 7  # deaths that were to be expected
_MANY, _OLD = 300, 60


class Counts(NamedTuple):
    rows: TidyRows
    whole_years: TidyRows | None = None
    """By single age, for the calendar years that dated rows cover."""


def counts_of(deaths: TidyRows, groups: Coded[str]) -> Counts:
    """`groups` are the causes within all causes; '' where there is none."""
    deaths = deaths.noted(*_on_ages(deaths))
    periods = _without_gaps(sorted(deaths.period.present()))
    is_covered, notes = _covered(deaths, periods)
    periods = [period for period, is_in in zip(periods, is_covered, strict=True) if is_in]
    kept = deaths.period.mask(set(periods).__contains__)
    deaths, groups = deaths.where(kept).noted(*notes), groups.where(kept)
    if periods[0].kind == "year":
        if deaths.age.present() == [ALL_AGES]:
            problem = "its deaths are by year, and no column is known to hold ages: say which does"
            raise question(deaths.file, problem, "column", ["HEADING=age"])
        return Counts(_table(deaths, groups, periods, _TABLE_AGES))
    series = _table(deaths, groups.map(lambda c: c if c == COVID else ""), periods, _SERIES_AGES)
    years = _whole_years(deaths, periods)
    if not years or deaths.age.present() == [ALL_AGES] or deaths.cause[0] != ALL_CAUSES:
        return Counts(series)
    by_year = replace(deaths, period=deaths.period.map(lambda p: Period.of_year(p.middle.year)))
    kept = by_year.period.mask(years.__contains__)
    return Counts(series, _table(by_year.where(kept), groups.where(kept), years, _TABLE_AGES))


def _days(periods: Sequence[Period]) -> Ints:
    return np.array([(period.last - period.first).days + 1 for period in periods])


def _on_ages(deaths: TidyRows) -> Iterator[Note]:
    file, starts = deaths.file, [age.start for age in deaths.age.present() if age.has_start]
    if UNKNOWN_AGE in deaths.age.present():
        text = f"{file.name}: Those of unknown age are spread over the ages, in proportion."
        yield file.note("unknown age", text)
    if starts and len(deaths) > _MANY and deaths.cause[0] == ALL_CAUSES:
        if max(starts) < _OLD:
            text = f"Nobody in {file.name} died after age {_OLD}, so it holds some deaths only."
            yield file.note("some ages only", text, "doubt")
        elif min(starts) >= _OLD:
            text = f"Nobody in {file.name} died before age {_OLD}, so it may hold some deaths only."
            yield file.note("some ages only", text, "warning")


def _without_gaps(periods: list[Period]) -> list[Period]:
    """With those between them in which nobody died."""
    found = periods[:1]
    is_weekly = len(periods) > _UNLIKELY and len({p.first.weekday() for p in periods}) == 1
    months = {"month": 1, "quarter": 3, "year": 12}.get(periods[0].kind)
    step = _DAY * (7 if is_weekly or periods[0].kind == "week" else 1)
    if periods[0].kind == "date" and len(periods) > 2 and {p.first.day for p in periods} == {1}:
        return periods  # the first of the month stands for all of it
    for period in periods[1:]:
        while (following := _after(found[-1], months, step)).last < period.first:
            found.append(following)
        found.append(period)
    return found


def _after(period: Period, months: int | None, step: timedelta) -> Period:
    if months is None:
        return Period(period.first + step, period.last + step, period.kind)
    first = period.last + _DAY
    end = (np.datetime64(first, "M") + months).astype("datetime64[D]").item()
    return period_between(first, end - _DAY) or period


def _covered(deaths: TidyRows, periods: list[Period]) -> tuple[Mask, list[Note]]:
    """A register of some years has stray deaths of others, and 0 for the rest would be wrong."""
    is_covered = np.ones(len(periods), dtype=bool)
    if deaths.cause[0] == COVID:
        return is_covered, []
    counts = np.bincount(_positions(deaths.period, periods), deaths.value, len(periods))
    days = np.diff([p.first.toordinal() for p in periods], append=periods[-1].last.toordinal() + 1)
    # Stretches long enough for chance to matter little; the usual is that of the median death.
    width = max(1, round(_LONG / np.median(days)))
    window = np.ones(min(width, len(periods)))
    rates = np.convolve(counts, window, "same") / np.convolve(days, window, "same")
    order = np.argsort(rates)
    usual = rates[order][np.searchsorted(counts[order].cumsum(), counts.sum() / 2)]
    for start, stop in runs(rates < _THIN * usual):
        while start > 0 and counts[start - 1] < _THIN * usual * days[start - 1]:
            start -= 1
        while stop < len(periods) and counts[stop] < _THIN * usual * days[stop]:
            stop += 1
        if usual * days[start:stop].sum() > _NO_CHANCE:
            is_covered[start:stop] = False
    for start, stop in runs(is_covered):
        if counts[start:stop].sum() < min(_UNLIKELY, _THIN * counts.sum()):
            is_covered[start:stop] = False
    return is_covered, [
        deaths.file.note(
            "time not covered",
            f"From {periods[start].first:%B %Y} to {periods[stop - 1].last:%B %Y}, "
            f"{deaths.file.name} has far fewer deaths than at other times, "
            f"{counts[start:stop].sum():,.0f} in all. It is taken not to cover that time.",
            "warning" if counts[~is_covered].sum() > _STRAY * counts.sum() else "remark",
        )
        for start, stop in runs(~is_covered)
    ]


def _whole_years(deaths: TidyRows, periods: list[Period]) -> list[Period]:
    """The days before the first death and after the last count, if chance explains them."""
    if periods[0].kind == "week":
        return []
    days, years = _days(periods), np.array([period.middle.year for period in periods])
    each_day = deaths.value.sum() / days.sum()
    lacking = {year: 365 + isleap(year) - days[years == year].sum() for year in set(years.tolist())}
    return [Period.of_year(y) for y, n in sorted(lacking.items()) if n * each_day < _UNLIKELY]


def _positions(labels: Coded[Period], listed: Sequence[Period]) -> Ints:
    found = labels.map({label: at for at, label in enumerate(listed)}.__getitem__)
    return np.array(found.values, dtype=np.int64)[found.codes]


def _age_groups(ages: list[AgeGroup], wanted: Sequence[int]) -> list[AgeGroup]:
    """No edge cuts a group that the register uses."""
    known = [age._replace(start=age.start + (age.kind == "over")) for age in ages if age.has_start]
    if not known:
        return [ALL_AGES]
    wide = [a for a in known if a.kind != "plain" and a.end != a.start + 1]
    if len(wide) > len(known) / 2:
        wanted = sorted({0, *(age.start for age in known)})
    edges = [x for x in wanted if not any(a.start < x < (a.end or np.inf) for a in wide)]
    return [*(AgeGroup("closed", *pair) for pair in pairwise(edges)), AgeGroup("open", edges[-1])]


def _table(
    deaths: TidyRows, groups: Coded[str], periods: list[Period], wanted: Sequence[int]
) -> TidyRows:
    ages = _age_groups(deaths.age.present(), wanted)
    places, sexes = deaths.place.compact(), sorted(deaths.sex.present())
    causes = [deaths.cause[0], *sorted(set(groups.present()) - {""})]
    shape = len(places.values), len(causes), len(periods), len(sexes), len(ages)
    if np.prod(shape) > _LARGEST:
        raise deaths.file.error(
            "it has too many places and dates to count: leave out the column of places, or split it"
        )
    starts = [age.start for age in ages]
    group_of = deaths.age.map(
        lambda age: (
            len(ages)
            if age == UNKNOWN_AGE
            else bisect(starts, age.start + (age.kind == "over")) - 1
        )
    )
    sex, cause = deaths.sex.map(sexes.index), groups.map(lambda c: causes.index(c) if c else 0)
    sex_at, age_at, cause_at = (np.array(own.values)[own.codes] for own in (sex, group_of, cause))
    counts = np.zeros((*shape[:-1], len(ages) + 1))
    when = _positions(deaths.period, periods)
    np.add.at(counts, (places.codes, cause_at, when, sex_at, age_at), deaths.value)
    counts[:, 0] = counts.sum(axis=1)
    counts = _with_unknown_ages_spread(counts)

    def spread(labels: Sequence[U], axis: int) -> Coded[U]:
        codes = np.arange(len(labels), dtype=np.int32).reshape([-1] + [1] * (4 - axis))
        return Coded(labels, np.broadcast_to(codes, shape).ravel())

    return replace(
        deaths.where(np.zeros(counts.size, dtype=np.int64)),
        place=spread(places.values, 0),
        cause=spread(causes, 1),
        period=spread(periods, 2),
        sex=spread(sexes, 3),
        age=spread(ages, 4),
        value=counts.ravel(),
    )


def _with_unknown_ages_spread(counts: Array) -> Array:
    """Like all the register's deaths, as a day may have none of known age."""
    by_age = counts[:, 0, ..., :-1].sum(axis=(0, 1, 2))
    return np.asarray(counts[..., :-1] + counts[..., -1:] * by_age / max(by_age.sum(), 1))
