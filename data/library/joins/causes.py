"""Tables of causes of one place, joined by year and sex."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from core.causes.table import FIRST_COVID_YEAR, CauseTable, Suppressed
from core.mortality.ages import common_grid, regroup
from core.mortality.population import PEOPLE
from core.notes import Note
from core.types import Array, Ints, Sex
from data.causes.labels import causes_matching
from data.library.joins import parts as shared
from data.library.joins.parts import Part

_LISTS_APART = 0.01  # share of the deaths that are from causes which the other list lacks


def joined(parts: Sequence[Part[CauseTable]]) -> CauseTable:
    """A year goes to the first part that has it. A cause that a part lacks has no deaths there."""
    years = np.unique(np.concatenate([part.data.years for part in parts]))
    sexes = [sex for sex in PEOPLE if any(sex in part.data.sexes for part in parts)]
    grades = {sex: np.array([_has(p.data, sex, years) for p in parts]) for sex in sexes}
    giver = shared.givers(grades)
    rows = shared.rows_given(giver, len(parts))
    used = {at: part for at, part in enumerate(parts) if len(rows[at])}
    given = {part: years[rows[at]].tolist() for at, part in used.items()}
    notes = list(shared.revised_years(parts, grades, giver, years, _changes))
    first = next(iter(used.values())).data
    if len(used) == 1:
        return replace(first, source=shared.source_of(given, {}, *notes))
    ages, coarser = shared.shared_ages([part.data.ages for part in used.values()])
    for row, before, after in shared.seams(giver):
        notes += _other_lists(int(years[row]), parts[before], parts[after])
    causes = {cause.name: cause for part in used.values() for cause in part.data.causes}

    def on_all(table: CauseTable, values: Array) -> Array:
        found = np.full((len(years), *values.shape[1:-1], len(ages)), np.nan)
        found[years.searchsorted(table.years)] = regroup(values, table.ages, ages)
        return found

    def by_cause(table: CauseTable, sex: Sex) -> Array:
        same = np.equal.outer(list(causes), [cause.name for cause in table.causes])
        return on_all(table, same.astype(float) @ table.of(sex))

    deaths, total = {}, {}
    for sex, own in giver.items():
        tables = {at: part.data for at, part in used.items() if sex in part.data.sexes}
        if tables:
            deaths[sex] = shared.picked({at: by_cause(t, sex) for at, t in tables.items()}, own)
            total[sex] = shared.picked(
                {a: on_all(t, t.total_of(sex)) for a, t in tables.items()}, own
            )
    return CauseTable(
        first.place,
        shared.source_of(given, shared.years_in_words(given), *notes, *coarser),
        ages,
        years,
        tuple(causes.values()),
        deaths,
        total if any(part.data.total for part in used.values()) else {},
        Suppressed.of_tables({part.data: own for part, own in given.items()}, ages),
    )


def _has(table: CauseTable, sex: Sex, years: Ints) -> Array:
    return np.isin(years, table.years_of(sex) if sex in table.sexes else []).astype(float)


def _changes(old: CauseTable, new: CauseTable, sex: Sex, year: int) -> str:
    """Of the cause that changes most."""
    ages = common_grid(old.ages, new.ages)
    was, now = (
        {
            cause.name: regroup(deaths, table.ages, ages)
            for cause, deaths in zip(
                table.causes, table.of(sex)[table.years.searchsorted(year)], strict=True
            )
        }
        for table in (old, new)
    )
    none = np.zeros(len(ages))
    moved = {name: abs(now.get(name, none) - was.get(name, none)).sum() for name in was | now}
    most = max(moved, key=moved.__getitem__)
    if moved[most] <= shared.ROUNDING:
        return ""
    before, after = was.get(most, none).sum(), now.get(most, none).sum()
    return f"for “{most}”, {shared.change('deaths', sex, before, after)}"


def _other_lists(year: int, before: Part[CauseTable], after: Part[CauseTable]) -> Iterator[Note]:
    """COVID-19 is expected to be new."""
    for own, other in ((before, after), (after, before)):
        table, known = own.data, {cause.name for cause in other.data.causes}
        deaths = np.nansum(table.of(table.sexes[0]), axis=(0, 2))
        alone = np.array([cause.name not in known for cause in table.causes])
        if own is after and year <= FIRST_COVID_YEAR:
            alone[causes_matching(table.causes, "covid")[0]] = False
        if (share := deaths[alone].sum() / deaths.sum()) > _LISTS_APART:
            largest = table.causes[int((deaths * alone).argmax())].name
            text = (
                f"{own.name} has {share:.0%} of its deaths under causes that {other.name} does "
                f"not list, such as “{largest}”. That passes for a change in {year}."
            )
            yield Note("other causes listed", text, "doubt", years=[year], lasting=True)
