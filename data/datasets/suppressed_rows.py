"""What CDC WONDER leaves out: the rows of suppressed counts, and the oldest people."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product
from typing import TypeAlias

import numpy as np

from core.causes.table import FIRST_COVID_YEAR
from data.datasets.cause_labels import labels_in
from data.tables.coded import Coded, zipped
from data.tables.rows.suppression import USUAL_LIMIT
from data.tables.tidy import (
    ALL_AGES,
    ALL_CAUSES,
    AgeGroup,
    Period,
    SexLabel,
    TidyRows,
    concatenated,
)

_Cell: TypeAlias = tuple[Period, SexLabel, str, AgeGroup]

_OLDEST = AgeGroup("open", 85)
_MOST_OLDEST = 0.1  # share of all people
_GRIDS = ([0, 1, *range(5, 95, 10)], [0, 1, *range(5, 105, 5)], list(range(101)))


def with_omitted_rows(rows: TidyRows) -> TidyRows:
    """Such deaths are a range. The population that went with them is read off the ages around."""
    aged = rows.where(rows.age.mask(lambda age: age.has_start))
    deaths = aged.where(aged.measure.mask("deaths".__eq__))
    if not len(deaths) or not ((deaths.value == 0) | (deaths.value > USUAL_LIMIT)).all():
        return rows
    groups, labels = _all_groups(deaths.age.present()), labels_in(deaths)
    listed = set(zipped(deaths.period, deaths.sex, deaths.cause, deaths.age).present())
    omitted = [
        cell
        for period, sex in zipped(deaths.period, deaths.sex).present()
        for cause, group in product(labels, groups)
        if (cell := (period, sex, cause, group)) not in listed
        and not (labels[cause].is_covid and period.first.year < FIRST_COVID_YEAR)
    ]
    if not omitted:
        return rows
    bounds = np.tile([0.0, USUAL_LIMIT], (len(omitted), 1))
    added = [replace(_like(deaths, omitted, [np.nan] * len(omitted)), bounds=bounds)]
    text = f"{rows.file.name} has no rows for suppressed counts, so absent rows are read as such."
    people = aged.where(aged.measure.mask("population".__eq__))
    if lacking := _interpolated(people, groups) if len(people) else {}:
        added.append(_like(people, list(lacking), list(lacking.values())))
        text += " Their population is interpolated between the ages around them."
    return concatenated([rows, *added]).noted(rows.file.note("omitted rows", text))


def with_oldest_people(rows: TidyRows) -> TidyRows:
    """By single or five-year ages the population stops at 84, but its total holds the rest."""
    is_people = rows.measure.mask("population".__eq__)
    is_old = is_people & rows.age.mask(lambda age: age.start >= _OLDEST.start)
    if not is_old.any() or np.isfinite(rows.value[is_old]).any():
        return rows
    people, found = rows.where(is_people & ~is_old), {}
    for period, sex, own in _by_year_and_sex(people):
        total = own.value[own.age.mask(ALL_AGES.__eq__)].sum()
        young = own.where(own.age.mask(lambda age: age.has_start))
        is_whole = sum(_end(age) - age.start for age in young.age.present()) == _OLDEST.start
        if is_whole and 0 < (rest := total - young.value.sum()) < _MOST_OLDEST * total:
            found[period, sex, ALL_CAUSES, _OLDEST] = float(rest)
    if not found:
        return rows
    text = (
        f"In {rows.file.name}, the population at 85+ is what the younger ages leave of the total."
    )
    added = _like(people, list(found), list(found.values()))
    return concatenated([rows.where(~is_old), added]).noted(rows.file.note("oldest people", text))


def _by_year_and_sex(rows: TidyRows) -> Iterator[tuple[Period, SexLabel, TidyRows]]:
    for period, of_year in rows.split("period"):
        for sex, own in of_year.split("sex"):
            yield period, sex, own


def _all_groups(shown: list[AgeGroup]) -> list[AgeGroup]:
    """With those between them that no year shows, on the coarsest of WONDER's grids that fits."""
    groups = sorted(shown, key=lambda group: group.start)
    edges = {edge for group in groups for edge in (group.start, _end(group))} - {_end(groups[-1])}
    grid = next((grid for grid in _GRIDS if edges <= set(grid)), [])
    starts = {group.start for group in groups}
    return groups + [
        AgeGroup("closed", start, end)
        for start, end in pairwise(grid)
        if start not in starts and groups[0].start < start < groups[-1].start
    ]


def _end(group: AgeGroup) -> int:
    return group.end if group.kind == "closed" else group.start + 1


def _interpolated(people: TidyRows, groups: list[AgeGroup]) -> dict[_Cell, float]:
    found = {}
    for period, sex, own in _by_year_and_sex(people):
        counts = {own.age[at]: count for at, count in enumerate(own.value.tolist())}
        known = sorted(
            ((g.start + _end(g)) / 2, count / (_end(g) - g.start))
            for g, count in counts.items()
            if count >= 0 and g.kind != "open"
        )
        for group in (group for group in groups if group not in counts and known):
            if (middle := (group.start + _end(group)) / 2) < known[-1][0]:
                density = np.interp(middle, *zip(*known, strict=True))
                found[period, sex, ALL_CAUSES, group] = float(density * (_end(group) - group.start))
    return found


def _like(rows: TidyRows, cells: list[_Cell], values: list[float]) -> TidyRows:
    """New rows, with the other labels of the first of `rows`."""
    period, sex, cause, age = (Coded.of(column) for column in zip(*cells, strict=True))
    model = rows.where(np.zeros(len(cells), dtype=np.int64))
    return replace(model, period=period, sex=sex, cause=cause, age=age, value=np.array(values))
