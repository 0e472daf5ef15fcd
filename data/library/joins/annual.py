"""Annual tables of one place, joined by year and sex, with a check of each seam."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from core.checks.annual import findings
from core.checks.rebasing import rebased
from core.mortality.ages import TOP_AGE, common_grid, regroup
from core.mortality.open_group import OldestDeaths
from core.mortality.population import PEOPLE, Mortality, Population, counts_of
from core.mortality.years_lost import years_lost
from core.notes import Note
from core.span import spans
from core.types import Array, Ints, Sex
from data.dataset_info import SPLIT_YEARS
from data.library.joins import parts as shared
from data.library.joins.parts import Part
from data.sources import noted

_SOME, _RATES, _COUNTS = 1, 2, 3
_YEARS_COMPARED = 3
_MUL_APART, _SIZE_APART = 0.15, 0.03
_CHANCE = 10  # years: the MUL's standard error is about this over the root of the deaths


def joined(parts: Sequence[Part[Population]]) -> Population:
    """A year goes to the first part that has its counts, or failing that its rates."""
    first, last = (f(p.data.years[at] for p in parts) for f, at in ((min, 0), (max, -1)))
    years = np.arange(first, last + 1)
    sexes = [sex for sex in PEOPLE if any(sex in part.data.sexes for part in parts)]
    grades = {sex: np.array([_grades(p.data, sex, years) for p in parts]) for sex in sexes}
    giver = shared.givers(grades)
    rows = shared.rows_given(giver, len(parts))
    used = {at: part for at, part in enumerate(parts) if len(rows[at])} or {0: parts[0]}
    given = {part: years[rows[at]].tolist() for at, part in used.items()}
    notes = [
        *shared.revised_years(parts, grades, giver, years, _changes),
        *_passed_over(parts, grades, giver, years),
    ]
    if len(used) == 1:
        (only,) = used.values()
        return replace(only.data, source=shared.source_of(given, {}, *notes))
    ages, coarser = shared.shared_ages([part.data.ages for part in used.values()])
    if any(part.data.rates and len(part.data.ages) > len(ages) for part in used.values()):
        ages = ages[ages <= TOP_AGE]
    crossings = [(int(years[row]), parts[a], parts[b]) for row, a, b in shared.seams(giver)]
    notes += [*coarser, *(note for seam in crossings for note in _checked(*seam))]
    whole = Population(
        next(iter(used.values())).data.place,
        shared.source_of(given, shared.years_in_words(given), *notes),
        ages,
        years,
        _tables("deaths", used, giver, years, ages),
        _tables("exposure", used, giver, years, ages),
        _tables("rates", used, giver, years, ages),
        _oldest(used, giver, years),
    )
    steps = _steps(whole, {year for year, _, _ in crossings})
    return replace(whole, source=noted(whole.source, *steps))


def _on(years: Ints, table: Array, data: Population) -> Array:
    before = int(data.years[0] - years[0])
    room = (before, len(years) - len(table) - before)
    return np.pad(table.astype(float), (room, (0, 0)), constant_values=np.nan)


def _counts(data: Population, tables: Mapping[Sex, Array], sex: Sex) -> Array:
    return counts_of(tables, sex, np.full((len(data.years), len(data.ages)), np.nan))


def _grades(data: Population, sex: Sex, years: Ints) -> Array:
    deaths, people = (np.isfinite(_counts(data, t, sex)) for t in (data.deaths, data.exposure))
    is_whole = people.all(axis=-1) & (deaths.all(axis=-1) | (not (data.deaths or data.rates)))
    has_rates = np.isfinite(data.rates[sex][:, 0]) if sex in data.rates else np.zeros_like(is_whole)
    grades = np.select(
        [is_whole, has_rates, (deaths | people).any(axis=-1)], [_COUNTS, _RATES, _SOME]
    )
    return np.nan_to_num(_on(years, grades[:, None], data)[:, 0])


def _tables(
    measure: Literal["deaths", "exposure", "rates"],
    used: Mapping[int, Part[Population]],
    giver: Mapping[Sex, Ints],
    years: Ints,
    ages: Ints,
) -> dict[Sex, Array]:
    def of(data: Population, sex: Sex) -> Array | None:
        tables = getattr(data, measure)
        if measure != "rates":
            return regroup(_counts(data, tables, sex), data.ages, ages) if tables else None
        if sex not in tables or len(data.ages) == len(ages):
            return data.rates.get(sex)
        return data.mortality(sex, "given").regrouped(ages).published_rates

    found = {}
    for sex, own in giver.items():
        tables = {at: (of(part.data, sex), part.data) for at, part in used.items()}
        if held := {at: _on(years, t, data) for at, (t, data) in tables.items() if t is not None}:
            found[sex] = shared.picked(held, own)
    return found


def _oldest(
    used: Mapping[int, Part[Population]], giver: Mapping[Sex, Ints], years: Ints
) -> OldestDeaths | None:
    """Only if every part has them alike, or the open group would be spread in two ways."""
    known = {at: part.data.oldest for at, part in used.items() if part.data.oldest}
    grids = {tuple(oldest.ages) for oldest in known.values()}
    if len(known) < len(used) or len(grids) > 1:
        return None
    ages = np.array(grids.pop())

    def of(at: int, sex: Sex) -> Array:
        missing = np.full((len(used[at].data.years), len(ages)), np.nan)
        return _on(years, counts_of(known[at].deaths, sex, missing), used[at].data)

    tables = {s: shared.picked({at: of(at, s) for at in known}, own) for s, own in giver.items()}
    return OldestDeaths(ages, tables)


def _changes(old: Population, new: Population, sex: Sex, year: int) -> str:
    ages, said = common_grid(new.ages, old.ages), []
    for what, measure in (("deaths", "deaths"), ("population", "exposure")):
        was, now = (
            regroup(_counts(d, getattr(d, measure), sex)[year - d.years[0]], d.ages, ages)
            for d in (old, new)
        )
        if (np.abs(was - now) > shared.ROUNDING).any():
            said.append(shared.change(what, sex, was.sum(), now.sum()))
    return " and ".join(said)


def _passed_over(
    parts: Sequence[Part[Population]],
    grades: Mapping[Sex, Array],
    giver: Mapping[Sex, Ints],
    years: Ints,
) -> Iterator[Note]:
    """A year that a preferred part holds only in part."""
    for at, part in enumerate(parts):
        lost = np.any([(grades[s][at] == _SOME) & (own > at) for s, own in giver.items()], axis=0)
        if lost.any():
            text = (
                f"{part.name} lacks deaths or population for {spans(years[lost])}, so other data "
                "are used there."
            )
            yield Note("incomplete year passed over", text, "warning", years=years[lost])


def _checked(year: int, before: Part[Population], after: Part[Population]) -> Iterator[Note]:
    """The two are set side by side in the shared years nearest to the seam."""
    sex = next((sex for sex in before.data.sexes if sex in after.data.sexes), None)
    if sex is None or not (before.data.deaths or before.data.rates):
        return
    if _year_ends(before.data, year - 1) != _year_ends(after.data, year):
        text = (
            f"The years of {before.name} and {after.name} end in different months, so they do not "
            f"follow one another in {year}."
        )
        yield Note(shared.SEAM, text, "doubt", years=[year], lasting=True)
        return
    ages = common_grid(before.data.ages, after.data.ages)
    a, b = (
        p.data.mortality(sex, "given").regrouped(ages[ages <= TOP_AGE]) for p in (before, after)
    )
    common = sorted(a.counted_years & b.counted_years, key=lambda y: abs(y - year + 0.5))
    is_release = after.revises(before)
    if years := sorted(common[:_YEARS_COMPARED]):
        # A release's last year is often provisional, so only its population must hold.
        loose = min(max(a.counted_years), max(b.counted_years)) if is_release else None
        if how := _difference(a, b, years, loose):
            yield shared.disagreement(how, year, before.name, after.name)
    elif year - 1 not in a.counted_years:
        yield from _across_a_gap(year, a, b, before.name, after.name, is_release=is_release)
    elif not is_release:
        rest = "only their populations"
        yield shared.unchecked(before.name, after.name, "year", rest, year, is_weighty=False)


def _year_ends(data: Population, year: int) -> set[object]:
    """Nothing for calendar years."""
    notes = data.source.notes_on([year])
    return {note.figures.get("shift") for note in notes if note.kind == SPLIT_YEARS}


def _across_a_gap(
    year: int, a: Mortality, b: Mortality, before: str, after: str, *, is_release: bool
) -> Iterator[Note]:
    """With years between them, only a population of quite another size can be told."""
    last = max((own for own in a.counted_years if own < year), default=None)
    if last is None or year not in b.counted_years:
        return
    was, now = a.exposure[a.row(last)].sum(), b.exposure[b.row(year)].sum()
    if abs(np.log(now / was)) > _SIZE_APART * (year - last + 1):
        text = (
            f"{before} has {was:,.0f} people in {last}, and {after} has {now:,.0f} in {year}: they "
            "may not be of the same population."
        )
        yield Note(shared.SEAM, text, "doubt", years=[year], lasting=True)
    else:
        yield shared.unchecked(
            before, after, "year", "only their sizes", year, is_weighty=not is_release
        )


def _difference(a: Mortality, b: Mortality, years: Sequence[int], loose: int | None) -> str:
    rows_a, rows_b = ([m.row(year) for year in years] for m in (a, b))
    own = np.where(np.equal(years, loose or 0)[:, None], a.deaths[rows_a], b.deaths[rows_b])
    (died_a, lived_a), (died_b, lived_b) = (
        (deaths.sum(axis=0), people.sum(axis=0))
        for deaths, people in ((a.deaths[rows_a], a.exposure[rows_a]), (own, b.exposure[rows_b]))
    )
    pair = replace(
        a,
        years=np.arange(2),
        deaths=np.array([died_a, died_b]),
        exposure=np.array([lived_a, lived_b]),
        published_rates=None,
    )
    mul = float(years_lost(died_b, lived_b, pair.tables[0], pair.tables[1]).mul)
    limit = max(_MUL_APART, _CHANCE / np.sqrt(died_a.sum() / len(years)))
    if abs(mul) <= limit and abs(lived_b.sum() / lived_a.sum() - 1) <= _SIZE_APART:
        return ""
    deaths, people = (
        " and ".join(
            f"{t[rows].sum() / len(years):,.0f}"
            for t, rows in zip(ts, (rows_a, rows_b), strict=True)
        )
        for ts in ((a.deaths, b.deaths), (a.exposure, b.exposure))
    )
    e0 = " and ".join(f"{m.tables.ex[r, 0].mean():.1f}" for m, r in ((a, rows_a), (b, rows_b)))
    return (
        f"in {spans(years)} they have {deaths} deaths a year among {people} people, and life "
        f"expectancies of {e0}"
    )


def _steps(whole: Population, seam_years: set[int]) -> list[Note]:
    """What the checks of plausibility find at the seams, which no part could show alone."""
    known = whole.source.doubts
    open_years = seam_years.difference(*(doubt.years for doubt in known))
    if not (open_years and whole.deaths):
        return []
    found = [note for note in findings(whole) if not open_years.isdisjoint(note.years)]
    found = [note.changed(years=sorted(open_years.intersection(note.years))) for note in found]
    return found + [n for n in rebased(whole, [*known, *found]) if n.years[0] in open_years]
