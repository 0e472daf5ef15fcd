"""Join the files and sheets that each hold some ages only."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from core.mortality.population import PEOPLE
from core.span import spans
from data.datasets.age_grid import chain_of, spans_of
from data.datasets.pairing import family_of
from data.files.inputs import InputFile
from data.grids.grid import Grid
from data.report import SheetReport
from data.tables.coded import first_of_each, zipped
from data.tables.labels.ages import age_group
from data.tables.labels.vocabulary import any_of, senses_of, terms_of
from data.tables.tidy import (
    ALL_AGES,
    ALL_CAUSES,
    AgeGroup,
    Period,
    SexLabel,
    TidyRows,
    concatenated,
)

_N = r"(?<!\d)(\d\d?|1[01]\d)(?!\d)"
_ONWARD = rf"\+|{any_of('plus')}|(?:{any_of('and')}[ _-]?)?{any_of('over')}"
_AGES_IN_A_NAME = {
    re.compile(rf"(?i){_N}[ _-]?(?:{_ONWARD})"): "{}+",
    re.compile(rf"(?i)(?:<|{any_of('under')})[ _-]?{_N}"): "<{}",
    re.compile(rf"(?i){_N}[ _]?(?:[-–_]|{any_of('age_range')})[ _]?{_N}"): "{}-{}",
}
_OF_AGES = {"age", "age_unit", "below", "above", "onward"}
_YOUNG, _OLD, _AGREE = 40, 80, 0.002


@dataclass(frozen=True, eq=False)
class AgePart:
    rows: TidyRows
    file: InputFile
    sheet: SheetReport


def ages_in_names(names: Collection[str]) -> dict[str, str]:
    """Of files or sheets whose names differ in an age group, and not in a date or a number.

    >>> ages_in_names(["a_0-64.csv", "a_65plus.csv", "weeks 1-26.csv", "weeks 27-52.csv"])
    {'a_0-64.csv': '0-64', 'a_65plus.csv': '65+'}
    """
    families: dict[str, dict[str, str]] = defaultdict(dict)
    for name in names:
        for pattern, form in _AGES_IN_A_NAME.items():
            if (found := pattern.search(name)) and age_group(label := form.format(*found.groups())):
                families[family_of(name.replace(found[0], " "))][name] = label
                break
    return {
        name: label
        for family, labels in families.items()
        if len(set(labels.values())) > 1
        and ("age" in senses_of(family) or any(re.search(r"^0+-|[<+]", x) for x in labels.values()))
        for name, label in labels.items()
    }


def of_age(grid: Grid, label: str | None) -> Grid:
    """As if its title said so. A table's own ages outrank that."""
    return replace(grid, title=f"{grid.title}\nAge: {label}".strip()) if label else grid


def lacks_ages(rows: TidyRows) -> bool:
    return any(_has_hole(ages) for ages in _ages(rows).values())


def _has_hole(ages: Iterable[AgeGroup]) -> bool:
    return chain_of(spans_of(dict(enumerate(ages)), [])) is None


def _ages(rows: TidyRows) -> dict[str, set[AgeGroup]]:
    """Those that have a figure, by measure. Only its deaths make a series."""
    is_known, found = np.isfinite(rows.value), {}
    is_annual = any(period.kind == "year" for period in rows.period.present())
    for measure in rows.measure.where(is_known).present():
        if measure == "deaths" or (is_annual and measure not in ("ex", "expected")):
            is_own = rows.measure.mask(measure.__eq__)
            ages = set(rows.age.where(is_own & is_known).present())
            top = max(ages, key=lambda age: age.start)
            listed = rows.age.where(is_own).present()
            if top.kind == "plain" and any(age.start > top.start for age in listed):
                ages = ages - {top} | {AgeGroup("closed", top.start, top.start + 1)}  # not open
            found[measure] = ages
    return found


def groups_of(parts: Sequence[AgePart]) -> Iterator[list[AgePart]]:
    """Parts that add no ages to each other stay apart."""
    alike: dict[object, list[AgePart]] = defaultdict(list)
    for part in parts:
        rows = part.rows
        is_named = None not in rows.place.present()
        kinds = frozenset(period.kind for period in rows.period.present()) - {"unknown"}
        alike[kinds, "" if is_named else _family(rows.file.name)].append(part)
    for group in _with_leftovers_joined(list(alike.values())):
        yield from [group] if _add_ages(group) else ([part] for part in group)


def _family(name: str) -> str:
    terms = terms_of(family_of(name))
    return " ".join(t.text for t in terms if not t.text.isdecimal() and not t.senses & _OF_AGES)


def _with_leftovers_joined(groups: list[list[AgePart]]) -> list[list[AgePart]]:
    """Files with unlike names are joined if no age comes twice and together they have all."""
    single = [part for group in groups if len(group) == 1 for part in group]
    kinds = {period.kind for part in single for period in part.rows.period.present()}
    places = {frozenset(part.rows.place.present()) for part in single}
    if len(kinds) != 1 or len(places) != 1:
        return groups
    by_measure: dict[str, list[AgeGroup]] = defaultdict(list)
    for part in single:
        for measure, ages in _ages(part.rows).items():
            by_measure[measure] += [age for age in ages if age.has_start]
    if any(len(set(ages)) < len(ages) or _has_hole(ages) for ages in by_measure.values()):
        return groups
    return [*(group for group in groups if len(group) > 1), single]


def _add_ages(group: list[AgePart]) -> bool:
    by_measure = defaultdict(list)
    for part in group:
        for measure, ages in _ages(part.rows).items():
            by_measure[measure].append({age for age in ages if age.has_start})
    unions = [(set().union(*sets), max(map(len, sets))) for sets in by_measure.values()]
    has_totals = any(ALL_AGES in part.rows.age.present() for part in group)  # which may serve
    return any(len(ages) > most and not (has_totals and _has_hole(ages)) for ages, most in unions)


def joined(group: list[AgePart]) -> TidyRows:
    first, more = group[0], len(group) - 1
    if not more:
        return _with_total_doubted(first.rows)
    others = group[1].rows.file.name if more == 1 else f"{more} more"
    file = replace(first.rows.file, name=f"{first.rows.file.name} and {others}")
    # A part's total may be its own or the whole's, and so checks nothing.
    members = [part.rows.where(part.rows.age.mask(ALL_AGES.__ne__)) for part in group]
    rows = _each_once(replace(concatenated(members), file=file), members)
    text = f"The ages of {file.name} are joined."
    return _in_whole_years(rows, members).noted(file.note("ages joined", text, "housekeeping"))


def _with_total_doubted(rows: TidyRows) -> TidyRows:
    """A total of the young or the old alone would be taken for all deaths."""
    own = rows.where(rows.measure.mask("deaths".__eq__) & rows.cause.mask(ALL_CAUSES.__eq__))
    starts = [age.start for age in own.age.present() if age.has_start]
    is_total = own.age.mask(ALL_AGES.__eq__)
    total, summed = (np.nansum(own.value[kept]) for kept in (is_total, ~is_total))
    if not starts or abs(total - summed) >= _AGREE * summed:
        return rows
    is_open = any(age.kind in ("open", "over", "rest") for age in own.age.present())
    if min(starts) < _YOUNG and (is_open or max(starts) >= _OLD):
        return rows
    ages = f"from {min(starts)}" if min(starts) >= _YOUNG else "of the young"
    text = f"The totals of {rows.file.name} are those of the ages {ages} only."
    return rows.noted(rows.file.note("total of some ages", text, "doubt"))


def _each_once(rows: TidyRows, members: list[TidyRows]) -> TidyRows:
    """Each of the files may repeat the population."""
    owner = np.repeat(np.arange(len(members)), [len(member) for member in members])
    known = np.flatnonzero(np.isfinite(rows.value))
    groups = rows.groups()[known]
    firsts = known[first_of_each(groups)[np.unique(groups, return_inverse=True)[1]]]
    is_again = owner[known] != owner[firsts]
    if (differs := is_again & (rows.value[known] != rows.value[firsts])).any():
        at = int(differs.argmax())
        one, other = (members[owner[i]].file for i in (firsts[at], known[at]))
        problem = f"{one.name} gives another figure for the same place, time, age and sex"
        raise other.error(f"{problem}: load one of them", int(rows.row[known[at]]))
    return rows.where(np.setdiff1d(np.arange(len(rows)), known[is_again]))


def _year(period: Period) -> int:
    return period.middle.year


def _in_whole_years(rows: TidyRows, members: list[TidyRows]) -> TidyRows:
    """Rows that a file lacks may be read as 0, but not those of a file that is missing."""
    ages: dict[tuple[SexLabel, int], set[AgeGroup]] = defaultdict(set)
    for own in members:
        own = own.where(own.measure.mask("deaths".__eq__))
        for sex, year in product(own.sex.present(), set(map(_year, own.period.present()))):
            ages[sex, year].update(own.age.present())
    short = {key for key, own in ages.items() if _has_hole(own) and key[0] != "unknown"}
    if not short or len(short) == len(ages):
        return rows  # the refusal will name the age that is missing
    is_short = zipped(rows.sex, rows.period.map(_year)).mask(short.__contains__)
    is_short &= rows.measure.mask("deaths".__eq__)
    whose = " and ".join(people for sex, people in PEOPLE.items() if sex in dict(short))
    text = (
        f"Among {rows.file.name}, some ages of {whose} have no file for "
        f"{spans({year for _, year in short})}, so the deaths at the other ages are left out too."
    )
    return rows.where(~is_short).noted(rows.file.note("ages missing", text, "warning"))
