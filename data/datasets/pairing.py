"""Pair deaths, rates and populations from any files into one `Population` a place."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from core.errors import LifeshockError
from core.mortality.ages import age_labels, check_grid, common_grid, overlap, regroup
from core.mortality.closing import close_published_rates
from core.mortality.life_table import life_table
from core.mortality.open_group import OldestDeaths
from core.mortality.population import Population, counts_of
from core.notes import Note
from core.provenance import Place, Source
from core.types import Array, Ints, Mask, Sex
from data.datasets.split_years import for_the_same_months
from data.datasets.suppressed import play_in
from data.options import CountedAt, Measure, ReadOptions, question
from data.places.names import named_after
from data.sources import OWN, combined, noted
from data.tables.labels.vocabulary import terms_of
from data.tables.tidy import AgeTable

_AGREE = 1e-3

_PLAUSIBLE_DEATH_RATES = (0.0003, 0.2)
_READ_AS_MID_YEAR = Note(
    "population date",
    "The file does not say when its population was counted; it is read as mid-year.",
)


def on_years(values: Array, years: Ints, wanted: Ints) -> Array:
    """The rows of `wanted`, NaN where `years` lacks one."""
    if np.array_equal(years, wanted):
        return values
    rows = np.searchsorted(years, wanted).clip(max=len(years) - 1)
    return np.where((years[rows] == wanted)[:, None], values[rows], np.nan)


def as_exposure(part: AgeTable, default: CountedAt | None) -> AgeTable:
    if part.measure != "population":
        return part
    counted = part.counted_at or default
    if counted in (None, "mid"):
        source = part.source if counted else noted(part.source, _READ_AS_MID_YEAR)
        return replace(part, measure="exposure", source=source)
    step = 1 if counted == "start" else -1
    other = part.on_old_territory or part.values
    values = {
        sex: (counts + on_years(other[sex], part.years, part.years + step)) / 2
        for sex, counts in part.values.items()
    }
    day = "1 January" if counted == "start" else "31 December"
    note = f"Exposure is the mean of the populations of {day} on either side of the year."
    source = noted(part.source, Note(f"exposure from {counted}", note))
    return replace(part, measure="exposure", values=values, source=source)


def merged(parts: list[AgeTable]) -> AgeTable:
    """Files may add sexes or years to each other, but must agree where they overlap."""
    if len(parts) == 1:
        return parts[0]
    parts = sorted(parts, key=lambda part: -len(part.ages))
    years = np.unique(np.concatenate([part.years for part in parts]))
    taken: dict[Sex, list[tuple[AgeTable, Array]]] = {}
    for part in parts:
        for sex, values in part.values.items():
            rows = on_years(values, part.years, years).copy()
            rows[~_usable(part, rows)] = np.nan
            for earlier, its_rows in taken.get(sex, []):
                _check_agreement(earlier, its_rows, part, rows, years)
                rows[_usable(earlier, its_rows)] = np.nan
            if _usable(part, rows).any():
                taken.setdefault(sex, []).append((part, rows))
    _add_incomplete_years(taken, parts, years)
    used = [part for found in taken.values() for part, _ in found]
    if not used:
        return parts[0]
    ages = common_grid(*(part.ages for part in used))
    if used[0].measure == "rates" and any(len(part.ages) != len(ages) for part in used):
        names = " and ".join(dict.fromkeys(part.file for part in used))
        raise LifeshockError(f"{names} give rates for different age groups: load one kind.")
    tables = {
        sex: np.fmax.reduce([regroup(rows, part.ages, ages) for part, rows in found])
        for sex, found in taken.items()
    }
    source = combined([part.source for part in used])
    file = ", ".join(dict.fromkeys(part.file for part in used))
    return replace(used[0], file=file, source=source, ages=ages, years=years, values=tables)


def _add_incomplete_years(
    taken: dict[Sex, list[tuple[AgeTable, Array]]], parts: list[AgeTable], years: Ints
) -> None:
    """Where no file has all ages, those of one are kept, so that a refusal can name the others."""
    used = [part.ages for found in taken.values() for part, _ in found]
    ages = common_grid(*used or [parts[0].ages])
    for part in parts:
        if part.measure == "rates" or not np.isin(ages, part.ages).all():
            continue
        for sex, values in part.values.items():
            rows = on_years(values, part.years, years).copy()
            for _, earlier in taken.get(sex, []):
                rows[np.isfinite(earlier).any(axis=-1)] = np.nan
            if np.isfinite(rows).any():
                taken.setdefault(sex, []).append((part, rows))


def _usable(part: AgeTable, rows: Array) -> Mask:
    known = np.isfinite(rows)
    return np.asarray(known[:, 0] if part.measure == "rates" else known.all(axis=-1))


def _check_agreement(
    first: AgeTable, earlier: Array, second: AgeTable, rows: Array, years: Ints
) -> None:
    if first.measure == "rates":
        # Raw rates and a life table's smoothed ones differ by design at the oldest ages.
        if first.source.key == second.source.key == "hmd" or len(first.ages) != len(second.ages):
            return
        a, b, rounding = earlier, rows, np.array(1e-5)
    else:
        ages = common_grid(first.ages, second.ages)
        a, b = regroup(earlier, first.ages, ages), regroup(rows, second.ages, ages)
        sides = ((first, earlier), (second, rows))
        rounding = 1 + np.add(*(regroup(play_in(t, v, years), t.ages, ages) for t, v in sides))
    differs = (np.abs(a - b) > rounding + _AGREE * a).any(axis=-1)
    if differs.any():
        if first.workbook and first.workbook is second.workbook:
            problem = f"two sheets give different {first.measure} for {years[differs][0]}"
            sheets = [first.sheet, second.sheet]
            raise question(first.workbook, f"{problem}: choose one", "sheet", sheets)
        raise LifeshockError(
            f"{first.file} and {second.file} give different {first.measure} for "
            f"{years[differs][0]}: load one of them, or load them apart under different places."
        )


def assemble(parts: list[AgeTable], options: ReadOptions) -> list[Population]:
    return [population_of(place, group, options) for place, group in by_place(parts)]


def family_of(file: str) -> str:
    """Equal for the sheets of a workbook, and for files that differ by a year or a sex.

    >>> family_of("Deaths_2019_men.csv") == family_of("deaths 2020 women.csv")
    True
    """
    terms = terms_of(re.sub(r" \[.*\]$", "", file))
    telling = (t.text for t in terms if not t.senses & {"male", "female"})
    return " ".join(word for word in telling if not re.fullmatch(r"(19|20)\d\d", word))


def _is_whole(parts: list[AgeTable]) -> bool:
    """Has both sides of a rate, with no age that lacks a population in every year."""
    counted = (p for p in parts if p.measure in ("exposure", "population"))
    people = any(np.isfinite(v).all(axis=-1).any() for p in counted for v in p.values.values())
    return people and any(part.measure in ("deaths", "rates") for part in parts)


def by_place(parts: list[AgeTable]) -> list[tuple[Place, list[AgeTable]]]:
    """Files of one folder and source pair first; what is left pairs by place."""
    together = defaultdict(list)
    for part in parts:
        place = part.place.key if part.place else family_of(part.file)
        together[part.folder, part.source.key, place].append(part)
    groups, left = [], defaultdict[str | None, list[AgeTable]](list)
    for group in _with_numbered_files_joined(list(together.values())):
        if _is_whole(group):
            groups.append(group)
        else:
            left[group[0].place.key if group[0].place else None] += group
    if None in left and len(left) == 2 and not _is_whole(left[None]):
        unnamed = left.pop(None)
        next(iter(left.values())).extend(unnamed)
    groups = [*_with_later_years_joined(groups), *left.values()]
    return [(group[0].place or _named_after_file(group), group) for group in groups]


def _with_later_years_joined(groups: list[list[AgeTable]]) -> list[list[AgeTable]]:
    """The folders of one place's years make one table, unless a figure comes twice."""
    alike: dict[object, list[list[AgeTable]]] = defaultdict(list)
    for at, group in enumerate(groups):
        alike[(group[0].place.key, group[0].source.key) if group[0].place else at].append(group)
    joined = []
    for members in alike.values():
        joined += [[p for group in members for p in group]] if _add_up(members) else members
    return joined


def _add_up(members: list[list[AgeTable]]) -> bool:
    cells = [cell for group in members for cell in _cells(group)] if len(members) > 1 else []
    return bool(cells) and len(set(cells)) == len(cells)


def _with_numbered_files_joined(groups: list[list[AgeTable]]) -> list[list[AgeTable]]:
    """ "export (1)" and "export (2)" name no place. They share one if no figure comes twice."""
    series = defaultdict(list)
    for at, (first, *_) in enumerate(groups):
        name = re.sub(r"\d", "", family_of(first.file)).strip()
        series[at if first.place else (first.folder, first.source.key, name)].append(groups[at])
    joined = []
    for members in series.values():
        if _add_up(members):
            parts = [part for group in members for part in group]
            note = "Files that differ only by a number in their names are read as one place."
            members = [
                [
                    replace(part, source=noted(part.source, Note("numbered files", note)))
                    for part in parts
                ]
            ]
        joined += members
    return joined


def _cells(parts: list[AgeTable]) -> set[tuple[Measure, Sex, int]]:
    return {
        (part.measure, sex, year)
        for part in parts
        for sex, values in part.values.items()
        for year in part.years[np.isfinite(values).any(axis=-1)].tolist()
    }


def _named_after_file(parts: list[AgeTable]) -> Place:
    first = min(parts, key=lambda part: part.measure not in ("deaths", "rates"))
    return named_after(first.file)


def population_of(place: Place, parts: list[AgeTable], options: ReadOptions) -> Population:
    for part in parts:
        try:
            check_grid(part.ages)
        except LifeshockError as error:
            raise LifeshockError(f"{part.file}: {error}") from None
    measures = {part.measure for part in parts}
    unneeded: set[Measure] = {"population"} if "exposure" in measures else set()
    if "deaths" in measures and measures & {"exposure", "population"}:
        unneeded.add("rates")
    elif "rates" in measures:
        unneeded.add("deaths")
    by_measure = defaultdict(list)
    for part in parts:
        if part.measure not in unneeded:
            part = as_exposure(part, options.population_date)
            by_measure[part.measure].append(part)
    found = {measure: merged(group) for measure, group in by_measure.items()}
    if {"deaths", "exposure"} <= set(found):
        found["exposure"] = for_the_same_months(found["exposure"], found["deaths"])
    source = _source(list(found.values()))
    years = _years(found)
    tables = {
        measure: {sex: on_years(v, part.years, years) for sex, v in part.values.items()}
        for measure, part in found.items()
    }
    if "rates" in found:
        ages, rates = found["rates"].ages, tables["rates"]
        if "exposure" not in found:
            return Population(place, source, ages, years, {}, {}, rates)
        deaths, exposure = _from_rates(rates, ages, tables["exposure"], found["exposure"].ages)
        source = noted(
            source, Note("deaths from rates", "Deaths are computed as death rates × population.")
        )
        return Population(place, source, ages, years, deaths, exposure, rates)

    ages = common_grid(*(part.ages for part in found.values()))
    if any(len(part.ages) > len(ages) for part in found.values()) and ages[-1] < 100:
        text = (
            f"Deaths and population differ in their age groups; both are summed to {len(ages)} "
            f"common groups, the last {age_labels(ages)[-1]}."
        )
        source = noted(source, Note("common ages", text))
    deaths, exposure = (
        {sex: regroup(v, found[m].ages, ages) for sex, v in tables.get(m, {}).items()}
        for m in ("deaths", "exposure")
    )
    _check_units(found, deaths, exposure)
    return Population(
        place, source, ages, years, deaths, exposure, {}, _oldest(found, tables, ages)
    )


def _oldest(
    found: dict[Measure, AgeTable], tables: dict[Measure, dict[Sex, Array]], ages: Ints
) -> OldestDeaths | None:
    """The deaths of the common open group, if they are given in more detail."""
    if "deaths" not in found or found["deaths"].ages[-1] == ages[-1]:
        return None
    above = found["deaths"].ages >= ages[-1]
    by_sex = {sex: values[:, above] for sex, values in tables["deaths"].items()}
    return OldestDeaths(found["deaths"].ages[above], by_sex)


def _years(found: dict[Measure, AgeTable]) -> Ints:
    """The years of the deaths or rates: a longer run of populations adds nothing."""
    part = found.get("deaths") or found.get("rates") or found["exposure"]
    return np.arange(part.years[0], part.years[-1] + 1)


def _source(parts: list[AgeTable]) -> Source:
    parts = sorted(parts, key=lambda part: part.measure == "exposure")
    names = dict.fromkeys(p.file if p.source.key == OWN.key else p.source.name for p in parts)
    source = combined([part.source for part in parts])
    return replace(source, name="; ".join(names), modelled=any(p.source.modelled for p in parts))


def _from_rates(
    rates: dict[Sex, Array], ages: Ints, people: dict[Sex, Array], people_ages: Ints
) -> tuple[dict[Sex, Array], dict[Sex, Array]]:
    """Put the population on the rates' grid; a group that must be split follows the table's L."""
    deaths, exposure = {}, {}
    for sex, published in rates.items():
        counts = counts_of(people, sex, np.full((len(published), len(people_ages)), np.nan))
        closed = close_published_rates(published, ages, sex, len(ages) - 1)
        if np.isin(ages, people_ages).all():
            exposure[sex] = regroup(counts, people_ages, ages)
        else:
            lived = np.nan_to_num(life_table(closed, ages, sex).Lx)
            exposure[sex] = (counts[:, None] @ overlap(ages, people_ages, lived))[:, 0]
        deaths[sex] = closed * exposure[sex]
    return deaths, exposure


def _check_units(
    found: dict[Measure, AgeTable], deaths: dict[Sex, Array], exposure: dict[Sex, Array]
) -> None:
    """Thousands taken for persons, or swapped columns, show in the crude death rate."""
    if not (deaths and exposure):
        return
    missing = np.full(next(iter(deaths.values())).shape, np.nan)
    for sex in deaths:
        died, lived = (counts_of(t, sex, missing).sum(axis=-1) for t in (deaths, exposure))
        known = (died > 0) & (lived > 0)
        if known.any():
            rate = died[known].sum() / lived[known].sum()
            if not _PLAUSIBLE_DEATH_RATES[0] < rate < _PLAUSIBLE_DEATH_RATES[1]:
                names = " and ".join(dict.fromkeys(part.file for part in found.values()))
                raise LifeshockError(
                    f"{names}: these figures give {rate * 1000:,.2f} deaths per 1,000 people a "
                    "year, which cannot be: check that both count persons, not thousands, and "
                    "that the columns are not swapped."
                )
