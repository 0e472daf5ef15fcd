"""Suppressed counts of annual deaths: each follows from a total, or is estimated in its range."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from core.annual.suppression import SUPPRESSED, leeway_figures
from core.causes.deleted import reference_ex
from core.mortality.censored import Censored, Sum
from core.notes import Note
from core.types import SEXES, Array, Ints, Mask, Sex, ratio
from data.causes.listing import families, holds_every_death
from data.datasets.age_grid import chain_of, spans_of
from data.datasets.cause_labels import labels_in
from data.datasets.suppressed_rows import with_oldest_people, with_omitted_rows
from data.sources import WONDER
from data.tables.coded import Coded
from data.tables.rows.suppression import LOWEST_THRESHOLD, USUAL_LIMIT
from data.tables.tidy import ALL_AGES, ALL_CAUSES, UNKNOWN_AGE, AgeTable, TidyRows

_SEX, _YEAR, _CAUSE, _AGE = range(4)
_LARGEST = 5_000_000
_FAR_ABOVE = 5
_SHOW_A_THRESHOLD = 20  # small counts, none of which is below it


def with_suppressed_counts(rows: TidyRows) -> TidyRows:
    """The annual rows of one place. A count that is estimated keeps its range in `bounds`."""
    if rows.source.key == WONDER.key:
        rows = with_oldest_people(with_omitted_rows(rows))
    if rows.bounds is None or np.isnan(rows.bounds).all():
        return rows
    rows.refuse_negatives()
    is_death = rows.measure.mask("deaths".__eq__)
    table = _Deaths(rows.where(is_death))
    sums = [*table.sums_of_sexes(), *table.sums_of_causes(), *table.sums_of_ages()]
    ranges = table.given.narrowed(sums)
    ranges = replace(ranges, most=np.where(table.is_not_small(ranges), np.inf, ranges.most))
    counts = table.likely(ranges).expected(sums)

    value, bounds = rows.value.copy(), np.full((len(rows), 2), np.nan)
    value[is_death] = counts[table.cells]
    is_estimate = ~ranges.is_known & np.isfinite(counts)
    limits = np.stack([ranges.least, ranges.most], axis=-1)
    bounds[is_death] = np.where(is_estimate[..., None], limits, np.nan)[table.cells]
    return replace(rows, value=value, bounds=bounds).noted(*table.notes(ranges, counts))


def play_in(table: AgeTable, counts: Array, years: Ints) -> Array:
    """Years × ages: how far each of a table's counts may be off, as it may be an estimate."""
    hidden = [year for note in table.source.notes if note.kind == SUPPRESSED for year in note.years]
    is_small = np.isin(years, hidden)[:, None] & (counts < USUAL_LIMIT + 1)
    return np.where(is_small, float(USUAL_LIMIT), 0)


class _Deaths:
    """Sexes × years × causes × age groups, totals included."""

    def __init__(self, rows: TidyRows) -> None:
        labels: list[Coded[Any]] = [rows.sex, rows.period, rows.cause, rows.age]
        labels = [own.compact() for own in labels]
        self.rows, self.cells = rows, tuple(own.codes for own in labels)
        self.sexes, periods, self.causes, self.groups = (list(own.values) for own in labels)
        self.years = np.array([period.first.year for period in periods])
        shape = tuple(len(own.values) for own in labels)
        if np.prod(shape) > _LARGEST:
            raise rows.file.error("it has too many causes, years and ages: split it")
        least, most, is_absent = np.zeros(shape), np.full(shape, np.inf), np.ones(shape, bool)
        low, high = rows.limits().T
        least[self.cells], most[self.cells] = np.nan_to_num(low), np.nan_to_num(high, nan=np.inf)
        is_absent[self.cells] = False
        # Most tables by cause have no rows for nil.
        is_single = np.array([cause != ALL_CAUSES for cause in self.causes])[:, None]
        is_listed = (~is_absent).any(axis=_CAUSE, keepdims=True)
        most[is_absent & is_single & is_listed & (~is_absent).any(_AGE, keepdims=True)] = 0
        self.given = Censored(least, most, is_absent)
        self.spans = spans_of(dict(enumerate(self.groups)), [])
        self.finest = [column for _, column in chain_of(self.spans) or ()]
        self.unknown = [at for at, group in enumerate(self.groups) if group == UNKNOWN_AGE]
        self.labels = list(labels_in(rows).values())
        known = np.where(self.given.is_known, least, np.nan)
        self.families = families(self.labels, known)

    def likely(self, ranges: Censored) -> Censored:
        """For the estimates: a suppressed count is none of those that the table does show."""
        given, is_hidden = self.given, ~ranges.is_known & np.isfinite(ranges.most)
        beside = given.is_known & is_hidden.any(axis=(_SEX, _YEAR, _AGE), keepdims=True)
        small = given.least[beside & (given.least > 0) & (given.least <= USUAL_LIMIT)]
        least, most = ranges.least, ranges.most
        if (given.most == 0).any():
            least = np.where(is_hidden, least.clip(1, most), least)
        if len(small) >= _SHOW_A_THRESHOLD and small.min() >= LOWEST_THRESHOLD:
            most = np.where(is_hidden & (given.least == 0), most.clip(max=small.min() - 1), most)
        return replace(ranges, least=least, most=np.fmax(least, most))

    def is_not_small(self, ranges: Censored) -> Mask:
        """A count that is large in every other year was withheld for another reason."""
        given = self.given
        if self.rows.source.key == WONDER.key:
            return np.zeros(given.least.shape, dtype=bool)
        usual = np.where(given.is_known, given.least, np.inf).min(axis=_YEAR, keepdims=True)
        is_large = np.isfinite(usual) & (usual > _FAR_ABOVE * given.most)
        return np.asarray(is_large & ~ranges.is_known)

    def sums_of_sexes(self) -> Iterator[Sum]:
        if set(SEXES) <= set(self.sexes):
            parts = [at for at, sex in enumerate(self.sexes) if sex != "both"]
            yield Sum(_SEX, self.sexes.index("both"), parts, is_complete=True)

    def sums_of_causes(self) -> Iterator[Sum]:
        for total, parts in self.families.items():
            if total is not None:
                has_rest = any(self.labels[at].kind == "rest" for at in parts)
                yield Sum(_CAUSE, total, parts, is_complete=has_rest)

    def sums_of_ages(self) -> Iterator[Sum]:
        if len(self.finest) < 2:
            return
        for total, (start, end) in self.spans.items():
            parts = [at for at in self.finest if start <= self.spans[at][0] < end]
            edges = parts and (self.spans[parts[0]][0], self.spans[parts[-1]][1])
            if total not in self.finest and edges == (start, end):
                yield Sum(_AGE, total, parts, is_complete=True)
        if ALL_AGES in self.groups:
            parts = [*self.finest, *self.unknown]
            yield Sum(_AGE, self.groups.index(ALL_AGES), parts, is_complete=True)

    def notes(self, ranges: Censored, counts: Array) -> Iterator[Note]:
        file, place = self.rows.file, self.rows.place[0]
        hidden = ~self.given.is_known & np.isfinite(self.given.most)
        estimated = hidden & ~ranges.is_known & np.isfinite(counts)
        ways = {
            "found by subtraction from a total": hidden & ranges.is_known,
            "estimated within the range that suppression allows": estimated,
            "left blank, as other years show that they are not small": hidden & np.isnan(counts),
        }
        told = {way: int(cells.sum()) for way, cells in ways.items() if cells.any()}
        how = "; ".join(f"{count:,} {way}" for way, count in told.items())
        yield Note(
            SUPPRESSED,
            f"{file.name} has suppressed counts of deaths{f' for {place.name}' if place else ''}: "
            f"{how}.",
            years=np.sort(self.years[hidden.any(axis=(_SEX, _CAUSE, _AGE))]),
            subject=place.name if place else file.name,
            **leeway_figures(self._leeway(ranges, counts)),  # type: ignore[arg-type]
        )

    def _leeway(self, ranges: Censored, counts: Array) -> dict[tuple[Sex, int], Array]:
        """Of the deaths from all causes, in lifetimes."""
        causes = [at for at, label in enumerate(self.labels) if label.kind == "total"][:1]
        if not causes and holds_every_death(self.labels):
            causes = self.families[None]
        if not (causes and self.finest):
            return {}
        columns = [*self.finest, *self.unknown]
        deaths, less, more = (
            np.nan_to_num(v[:, :, causes]).sum(axis=_CAUSE)
            for v in (counts, counts - ranges.least, ranges.most - counts)
        )
        starts = np.array([self.spans[at][0] for at in self.finest])
        lost = reference_ex(starts + np.diff(starts, append=starts[-1] + 10) / 2) / reference_ex(0)
        by_age = deaths[..., self.finest].sum(axis=(0, 1))
        lost = np.append(lost, [ratio(by_age @ lost, by_age.sum(), 0)] * len(self.unknown))
        is_held = np.zeros(deaths.shape[:2], dtype=bool)
        if ALL_AGES in self.groups:
            total = self.groups.index(ALL_AGES)
            is_held = np.abs(deaths[..., total] - deaths[..., columns].sum(axis=-1)) < 1
            is_held &= ranges.is_known[:, :, causes, total].all(axis=-1)
        less, more = less[..., columns], more[..., columns]
        held = [_moved(less, more, -lost), _moved(less, more, lost)]
        sizes = np.where(is_held[..., None], np.stack(held, -1), np.stack([less, more], -2) @ lost)
        by_sex = dict(zip(self.sexes, sizes, strict=True))
        return {
            (sex, year): own
            for sex in SEXES
            if sex in by_sex
            for year, own in zip(self.years.tolist(), by_sex[sex], strict=True)
        }


def _moved(less: Array, more: Array, weights: Array) -> Array:
    """The most that Σ weight·count can rise if the counts keep their sum: fill the heaviest first.

    >>> float(_moved(np.array([2.0, 3.0]), np.array([1.0, 5.0]), np.array([10.0, 4.0])))
    6.0
    """
    order = np.argsort(-weights)
    room, spare = (less + more)[..., order], less.sum(axis=-1, keepdims=True)
    filled = (spare - room.cumsum(axis=-1) + room).clip(0, room)
    return np.asarray(filled @ weights[order] - less @ weights)
