"""Several figures for the same labels: a further dimension, such as marital status, or a rival."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from core.types import Ints, Mask
from data.grids.grid import column_letters
from data.options import question
from data.tables.cells import NUMBER, TEXT, kind_of
from data.tables.coded import Coded, first_of_each, group_numbers, zipped
from data.tables.labels.asides import reason_in
from data.tables.labels.roles import EXTRA, MIXED, PARTS
from data.tables.labels.vocabulary import senses_of, spellings, terms_of
from data.tables.layout.dimensions import SECTION, Layout, last_lines, nearest_lines
from data.tables.rows.figures import Figures
from data.tables.tidy import TidyRows

_AGREE, _EXACT = 0.002, 1e-6
_MOST_PARTS_TRIED = 12
_QUANTILES = (4, 5, 10)


class Extra(NamedTuple):
    name: str
    labels: Coded[Hashable]
    """One for each tidy row."""
    is_exclusive: bool = False
    """Nobody is counted under two of its labels, unless one of them is a total."""
    is_chosen: bool = False
    """The user asked for the sum."""


def settled(rows: TidyRows, extras: Sequence[Extra]) -> tuple[TidyRows, Mask, list[str]]:
    """One figure for each combination of labels, the rows it is from, and the extras it took."""
    used: list[str] = []
    is_used = np.ones(len(rows), dtype=bool)
    extras = sorted(extras, key=lambda extra: TEXT not in map(kind_of, extra.labels.present()[:9]))
    for at in range(len(extras)):
        extra, groups = extras[at], rows.groups()
        if groups.max() + 1 == len(rows):
            return rows, is_used, used
        if not _separates(rows, groups, extra):
            continue
        if (total := _total(rows, groups, extra)) is not None:
            kept, what = _with_totals_only(groups, extra, total), f"the total {str(total)!r} is"
        else:
            kept, what = ~_within_others(rows, extra), "the codes that lie within no other are"
        if not kept.all() or total is not None:
            is_used[is_used] = kept
            text = f"In {rows.file.name}, of {extra.name!r} only {what} used."
            rows = rows.where(kept).noted(rows.file.note("total for parts", text, "housekeeping"))
            extras = [other._replace(labels=other.labels.where(kept)) for other in extras]
            used.append(extra.name)
    groups = rows.groups()
    rivals = [extra for extra in extras if _separates(rows, groups, extra)]
    parts = [extra for extra in rivals if extra.is_exclusive and not _may_not_add_up(rows, extra)]
    finer = _refined(groups, [extra.labels for extra in parts])
    if rivals := [extra for extra in rivals if _separates(rows, finer, extra)]:
        raise _which(rows, min(rivals, key=lambda extra: len(extra.labels.present())))
    if parts and finer.max() + 1 == len(rows):
        names = " and ".join(repr(extra.name) for extra in parts)
        text = f"In {rows.file.name}, the parts of {names} are summed."
        rows = _summed(rows, groups).noted(rows.file.note("parts summed", text))
    return rows, is_used, [*used, *(extra.name for extra in parts)]


def _refined(groups: Ints, columns: list[Coded[Hashable]]) -> Ints:
    return group_numbers([Coded(range(groups.max() + 1), groups), *columns], len(groups))


def _separates(rows: TidyRows, groups: Ints, extra: Extra) -> bool:
    """Whether it tells repeated figures apart. Row numbers do not, and a few places stand alone."""
    is_repeated = np.bincount(groups)[groups] > 1
    if not is_repeated.any():
        return False
    if (
        2 * len(rows.place.where(is_repeated).present()) < len(rows.place.present())
        and not extra.is_exclusive
    ):
        return False
    labels = extra.labels.present()
    is_many = len(labels) > _MOST_PARTS_TRIED and len(labels) > len(np.unique(rows.row)) / 2
    if is_many and TEXT not in map(kind_of, labels[:9]):
        return False
    return bool(_refined(groups, [extra.labels]).max() > groups.max())


def _sums(rows: TidyRows, extra: Extra) -> dict[Hashable, float]:
    own = extra.labels.compact()
    counts = np.where(rows.measure.mask(lambda m: m in ("rates", "qx", "ex")), 0, rows.value)
    return dict(
        zip(own.values, np.bincount(own.codes, np.nan_to_num(counts)).tolist(), strict=True)
    )


def _total(rows: TidyRows, groups: Ints, extra: Extra) -> Hashable | None:
    """The label that says so and is the largest, or else one that is the sum of the others."""
    sums = _sums(rows, extra)
    largest = max(sums, key=lambda label: sums[label])
    named = [x for x in sums if "total" in senses_of(str(x)) or str(x) in spellings("total_code")]
    named = [label for label in named if reason_in(str(label)) not in ("rate", "other_years")]
    named = [label for label in named if sums[label] >= (1 - _AGREE) * sums[largest]]
    if named:
        return min(named, key=lambda label: len(terms_of(str(label))))
    if len(sums) < 3 or sums[largest] == 0:
        return None
    levels = max(round(sum(sums.values()) / sums[largest]) - 1, 1)
    sign = np.where(extra.labels.mask(lambda label: label == largest), levels, -1)
    misses = np.abs(np.bincount(groups, sign * np.nan_to_num(rows.value))).sum()
    if levels > 1:  # equal parts also come to a multiple of the largest
        stands_out = sorted(sums.values())[-2] < (1 - _AGREE) * sums[largest]
        return largest if stands_out and misses < _EXACT * sums[largest] else None
    return largest if misses < _AGREE * sums[largest] else None


def _within_others(rows: TidyRows, extra: Extra) -> Mask:
    """XX11 lies within XX1 if the codes that begin so add up to it."""
    sums = {str(label): size for label, size in _sums(rows, extra).items()}
    children = defaultdict(list)
    for code in sums:
        parents = (code[:length] for length in range(len(code) - 1, 0, -1))
        children[next((parent for parent in parents if parent in sums), None)].append(code)
    within = {
        code
        for parent, codes in children.items()
        if parent and abs(sum(map(sums.__getitem__, codes)) - sums[parent]) <= _AGREE * sums[parent]
        for code in codes
    }
    is_nested = any(len(codes) > 1 and codes[0] in within for codes in children.values())
    return extra.labels.mask(lambda label: is_nested and str(label) in within)


def _with_totals_only(groups: Ints, extra: Extra, total: Hashable) -> Mask:
    """Rows with no total beside them stay, unless they are known to be a mere part."""
    is_total = extra.labels.mask(lambda label: label == total)
    has_total = np.bincount(groups, is_total)[groups] > 0
    is_part = np.isin(extra.labels.codes, extra.labels.codes[has_total])
    return np.asarray(is_total | (~has_total & (extra.is_exclusive | ~is_part)))


def _may_not_add_up(rows: TidyRows, extra: Extra) -> bool:
    """The parts hold a subtotal, or some of them are missing."""
    if extra.is_chosen:
        return False
    sums = _sums(rows, extra)
    if not any(sums.values()) or any(senses_of(str(label)) & {"total"} for label in sums):
        return True
    if "quantile" in senses_of(extra.name):  # their sizes are alike by design
        return len(sums) not in _QUANTILES or "" in sums
    sizes = sorted(filter(None, sums.values()), reverse=True)[:_MOST_PARTS_TRIED]
    return any(
        abs(sum(parts) - size) < _EXACT * size
        for at, size in enumerate(sizes)
        for count in range(2, len(sizes) - at)
        for parts in combinations(sizes[at + 1 :], count)
    )


def _summed(rows: TidyRows, groups: Ints) -> TidyRows:
    """A population that is written again beside each part of the deaths counts once."""
    summed, firsts = rows.summed(), first_of_each(groups)
    value = summed.value.copy()
    for measure in set(rows.measure.present()) - {"deaths"}:
        own = rows.measure.mask(measure.__eq__)
        if np.array_equal(rows.value[own], rows.value[firsts][groups][own], equal_nan=True):
            value[own[firsts]] = rows.value[firsts][own[firsts]]
        elif measure in ("rates", "qx", "ex"):
            raise rows.file.error("its rates are for parts of the population: keep one (--where)")
    return replace(summed, value=value)


def _which(rows: TidyRows, extra: Extra) -> Exception:
    choices = [f"{extra.name}={label}" for label in extra.labels.present()]
    problem = (
        f"its figures differ under {extra.name!r}: keep one kind, add them up if they are the "
        "parts of a whole, or read them as regions"
    )
    otherwise = [("column", f"{extra.name}={role}") for role in (PARTS, "region")]
    return question(rows.file, problem, "where", choices, otherwise=otherwise)


def without_extra_dimensions(
    rows: TidyRows, layout: Layout, figures: Figures
) -> tuple[TidyRows, Mask, list[str]]:
    """With the rows that went into the result, and the names of the dimensions that are gone."""
    if not rows.has_repeats():
        return rows, np.ones(len(rows), dtype=bool), []
    is_used = _once_for_all_causes(rows, figures)
    rows, is_used[is_used], names = settled(
        rows.where(is_used), _extras(layout, figures.where(is_used))
    )
    _check_columns_differ(layout, rows)
    return rows, is_used, names


def _once_for_all_causes(rows: TidyRows, figures: Figures) -> Mask:
    """A population that is written again beside each cause counts once.

    Of expected deaths by cause, only those of all causes are kept.
    """
    kept = rows.measure.mask(lambda measure: measure in ("deaths", "rates"))
    causes = figures.said("cause").where(~kept).present()
    if len(causes) < 2:
        return np.ones(len(rows), dtype=bool)
    people = np.flatnonzero(~kept)
    is_single = figures.said("cause").mask(bool)
    people = people[np.lexsort((is_single[people], np.isnan(rows.value[people])))]
    # A dimension with as many labels as there are causes is their code.
    others = [
        figures.spread(d, d.labels).where(people)
        for d, _ in figures.meanings
        if d.role == PARTS or (d.role == EXTRA and len(d.labels.present()) < len(causes))
    ]
    groups = zipped(Coded(range(len(rows)), rows.where(people).groups()), *others).codes
    firsts = people[first_of_each(groups)]
    varies = np.bincount(groups, np.abs(rows.value[people] - rows.value[firsts][groups]) > 0) > 0
    is_of_one_cause = varies & is_single[firsts] & rows.measure.mask("expected".__eq__)[firsts]
    kept[firsts[~is_of_one_cause]] = True
    return kept


def _extras(layout: Layout, figures: Figures) -> list[Extra]:
    table, extras = layout.table, []
    for d in layout.dimensions:
        if d.role in (EXTRA, PARTS, SECTION, "unit") or (d.role == MIXED and not d.runs_across):
            labels = figures.spread(d, last_lines(table) if d.role == SECTION else d.labels)
            is_chosen = d.role == PARTS and d.column in layout.columns.chosen
            extras.append(Extra(d.name, labels, d.role == PARTS, is_chosen))
        if d.role == SECTION and len(last_lines(table).present()) == 1:
            extras.append(Extra(d.name, figures.spread(d, nearest_lines(table))))
    first = int(figures.column.min())
    for at in (at for at in layout.columns.figures if at < first):  # they may be codes
        column = table.body.column(at)
        if (table.body.value_kinds[column.codes] == NUMBER).all():
            extras.append(Extra(table.names[at], column.where(figures.row)))
    return extras


def _check_columns_differ(layout: Layout, rows: TidyRows) -> None:
    groups = rows.groups()
    firsts = first_of_each(groups)[groups]
    is_twin = (rows.row == rows.row[firsts]) & (rows.column != rows.column[firsts])
    is_twin &= np.isfinite(rows.value + rows.value[firsts])
    if not is_twin.any():
        return
    at = int(is_twin.argmax())
    numbers = layout.table.body.column_numbers.tolist()
    one, other = (layout.table.names[numbers.index(rows.column[i])] for i in (firsts[at], at))
    if one == other:
        one, other = (f"column {column_letters(int(rows.column[i]))}" for i in (firsts[at], at))
    problem = f"{one[:40]!r} and {other[:40]!r} seem to hold the same thing: leave one out"
    raise question(rows.file, problem, "column", [f"{one}=ignore", f"{other}=ignore"])
