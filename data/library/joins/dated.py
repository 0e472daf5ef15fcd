"""Series of one place, cause and step, joined by period and sex, with a check of each seam."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from core.dated.series import DAY, Series, Step, year_of
from core.dated.sums import sums_between
from core.mortality.ages import common_grid, regroup
from core.mortality.population import PEOPLE
from core.notes import Note
from core.span import day_in_words
from core.types import Array, Dates, Ints, Mask, Sex
from data.library.joins import parts as shared
from data.library.joins.parts import Part

_STILL_REGISTERED = 90  # days before a series ends, in which its deaths are not yet complete
_FEWEST_COMPARED, _MOST_COMPARED = 28, 365  # days
_APART = 0.02
_MONTHS: dict[Step, int] = {"month": 1, "quarter": 3}


def joined(parts: Sequence[Part[Series]]) -> Series:
    """A period goes to the first part that has a figure for it."""
    edges = _edges([part.data for part in parts])
    sexes = [sex for sex in PEOPLE if any(sex in part.data.sexes for part in parts)]
    tables = {sex: [_on(edges, _deaths(p.data, sex), p.data) for p in parts] for sex in sexes}
    grades = {s: np.array([np.isfinite(t.sum(axis=-1)) for t in tables[s]], float) for s in sexes}
    giver = shared.givers(grades)
    rows = shared.rows_given(giver, len(parts))
    used = {at: part for at, part in enumerate(parts) if len(rows[at])} or {0: parts[0]}
    years = year_of(edges[:-1] + np.diff(edges) // 2)
    given = {part: np.unique(years[rows[at]]).tolist() for at, part in used.items()}
    notes = list(_revisions(parts, grades, giver, edges, years))
    first = next(iter(used.values())).data
    if len(used) == 1:
        return replace(first, source=shared.source_of(given, {}, *notes))
    ages, coarser = shared.shared_ages([part.data.ages for part in used.values()])
    meetings = {(years[row], frozenset((a, b))): (row, a, b) for row, a, b in shared.seams(giver)}
    for row, a, b in meetings.values():
        notes += _checked(int(years[row]), parts[a], parts[b])
    shares = {p.name: _dates(edges, rows[at]) for at, p in used.items()}
    deaths = {
        sex: shared.picked(
            {at: regroup(tables[sex][at], p.data.ages, ages) for at, p in used.items()}, own
        )
        for sex, own in giver.items()
    }
    return replace(
        first,
        source=shared.source_of(given, shares, *notes, *coarser),
        edges=edges,
        ages=ages,
        deaths=deaths,
        expected=_expected(used, rows, edges),
        population=next((p.data.population for p in used.values() if p.data.population), None),
        zero_before=min((p.data for p in used.values()), key=lambda s: s.edges[0]).zero_before,
    )


def _deaths(series: Series, sex: Sex) -> Array:
    missing = np.full((len(series.days), len(series.ages)), np.nan)
    return series.of(sex) if sex in series.sexes else missing


def _has_figures(series: Series) -> Mask:
    return np.asarray(np.isfinite([t.sum(axis=-1) for t in series.deaths.values()]).any(axis=0))


def _edges(every: Sequence[Series]) -> Dates:
    """Of each series' periods that overlap none before them, and of the gaps that those leave."""
    first, last = min(s.edges[0] for s in every), max(s.edges[-1] for s in every)
    is_taken, found = np.zeros((last - first) // DAY, dtype=bool), []
    for series in every:
        days = (series.edges - first) // DAY
        is_free = _has_figures(series) & (np.diff(np.append(0, is_taken.cumsum())[days]) == 0)
        is_taken[days[0] : days[-1]] |= np.repeat(is_free, np.diff(days))
        found += [series.edges[:-1][is_free], series.edges[1:][is_free]]
    edges = np.unique(np.concatenate(found))
    if not len(edges):
        return every[0].edges
    gaps = [(a, b) for a, b in pairwise(edges) if not is_taken[(a - first) // DAY]]
    return np.unique(np.concatenate([edges, *(_steps(*gap, every[0].step) for gap in gaps)]))


def _steps(start: np.datetime64, end: np.datetime64, step: Step) -> Dates:
    if step in _MONTHS:
        months = np.arange(start, end, _MONTHS[step], dtype="datetime64[M]")
        return months[1:].astype("datetime64[D]")
    return np.arange(start, end, (7 if step == "week" else 1) * DAY)


def _on(edges: Dates, values: Array, series: Series) -> Array:
    """A row for each period between `edges`; NaN where the series has no such period."""
    at = series.edges.searchsorted(edges[:-1]).clip(max=len(values) - 1)
    is_same = (series.edges[at] == edges[:-1]) & (series.edges[at + 1] == edges[1:])
    return np.where(is_same[:, None], values[at], np.nan)


def _expected(used: Mapping[int, Part[Series]], rows: Sequence[Ints], edges: Dates) -> Array | None:
    found = np.full(len(edges) - 1, np.nan)
    for at, part in reversed([*used.items()]):
        if part.data.expected is not None:
            found[rows[at]] = _on(edges, part.data.expected[:, None], part.data)[rows[at], 0]
    return found if np.isfinite(found).any() else None


def _dates(edges: Dates, rows: Ints) -> str:
    first, last = edges[rows[0]].item(), (edges[rows[-1] + 1] - DAY).item()
    return f"{day_in_words(first)} to {day_in_words(last)}"


def _revisions(
    parts: Sequence[Part[Series]],
    grades: Mapping[Sex, Array],
    giver: Mapping[Sex, Ints],
    edges: Dates,
    years: Ints,
) -> Iterator[Note]:
    for (new, old), by_sex in shared.superseded(parts, grades, giver).items():
        ages = common_grid(new.data.ages, old.data.ages)
        for sex, rows in by_sex.items():
            was, now = (
                regroup(_on(edges, s.of(sex), s), s.ages, ages) for s in (old.data, new.data)
            )
            if len(changed := rows[(abs(was - now)[rows] > shared.ROUNDING).any(axis=-1)]):
                count = f"{len(changed):,} {new.data.step}{'s' * (len(changed) > 1)}"
                how = shared.change("deaths", sex, was[changed].sum(), now[changed].sum())
                text = (
                    f"{new.name} revises {count} in {old.name} ({_dates(edges, changed)}): {how}."
                )
                dates = edges[changed[0]].item(), (edges[changed[-1] + 1] - DAY).item()
                yield Note(shared.REVISED, text, years=np.unique(years[changed]), dates=dates)
                break


def _checked(year: int, before: Part[Series], after: Part[Series]) -> Iterator[Note]:
    """The two are set side by side on the last days that both have in full."""
    sex = next((sex for sex in before.data.sexes if sex in after.data.sexes), None)
    if sex is None:
        return
    pair = before.data, after.data
    end = min(s.edges[1:][_has_figures(s)][-1] for s in pair) - _STILL_REGISTERED * DAY
    days = np.arange(max(s.edges[0] for s in pair), end + DAY, DAY)
    (a, in_a), (b, in_b) = (sums_between(s.edges, s.of(sex).sum(axis=-1), days) for s in pair)
    common = np.flatnonzero(in_a * in_b)[-_MOST_COMPARED:]
    if len(common) < _FEWEST_COMPARED:
        if not after.revises(before):
            unit = "month of settled figures"
            yield shared.unchecked(before.name, after.name, unit, "nothing", year, is_weighty=True)
        return
    first, second = a[common].sum(), b[common].sum()
    if abs(first - second) > max(_APART * first, 2 * np.sqrt(abs(first))):
        how = f"from {_dates(days, common)} they have {first:,.0f} and {second:,.0f} deaths"
        yield shared.disagreement(how, year, before.name, after.name)
