"""One country's rows of the WHO Mortality Database, as a table of causes and a population."""

from collections.abc import Iterable
from functools import cache

import numpy as np
import pandas as pd

from core.causes.table import CauseTable
from core.errors import LifeshockError
from core.mortality.ages import age_labels, common_grid, regroup
from core.mortality.population import Population
from core.notes import Note
from core.provenance import Place, Source
from core.span import spans
from core.types import Array, Ints, Sex, ratio
from data.causes.icd import Codes, rows_of
from data.causes.labels import Label
from data.causes.listing import cause_table
from data.formats.who_rows import AGES, FIGURES
from data.sources import noted

_SEXES: tuple[Sex, ...] = ("male", "female")  # 1 and 2; 9 is unknown
_OPEN_AGES = {0: 95, 1: 85, 2: 85, 3: 75, 4: 75, 5: 70, 6: 65, 7: 75, 8: 65}
_TEN_YEAR_FORMATS = (7, 8)
_CONDENSED, _DETAILED = "101", ("103", "104", "10M")
_TOTALS = ("AAA", "1000")
_RECENT_YEARS, _FINE_ENOUGH = 5, 85
_OWN_ROW = 0.0025  # a category with this share of a country's deaths is shown apart


def who_cause_table(place: Place, source: Source, rows: pd.DataFrame) -> CauseTable:
    rows, notes = _one_list_a_year(place, rows)
    rows, ages, left_out = _on_one_grid(place, rows)
    years = np.unique(rows["Year"].to_numpy(np.int64))
    codes, code_of_row = np.unique(rows["Cause"].to_numpy(str), return_inverse=True)
    counts, spread = _counts(rows, years, code_of_row, len(codes), ages)
    labels = [*_short_list(), *_large_categories(codes, counts)]
    member = np.array([[code in own for code in codes.tolist()] for own in map(_members, labels)])
    deaths = member.astype(float) @ counts
    condensed = np.isin(years, rows.loc[rows["List"] == _CONDENSED, "Year"])
    if condensed.any():
        text = (
            f"In {spans(years[condensed])} the causes come in the WHO's condensed list, which "
            "counts alcoholic liver disease as digestive and every accidental poisoning as drugs."
        )
        notes.append(Note("condensed list", text, years=years[condensed]))
    # A sex without any deaths in a year was not reported.
    deaths[counts.sum(axis=(-2, -1)) == 0] = np.nan
    has_total = deaths[:, :, 0].sum(axis=-1) > 0
    deaths[:, :, 0][~has_total] = np.nan
    source = noted(source, *notes, *left_out, *spread)
    return cause_table(place, source, ages, years, labels, dict(zip(_SEXES, deaths, strict=True)))


def who_population(place: Place, source: Source, rows: pd.DataFrame) -> Population | None:
    """None if it has no ages."""
    if _by_age(rows).empty:
        return None
    rows, ages, _ = _on_one_grid(place, rows)
    years = np.arange(int(rows["Year"].min()), int(rows["Year"].max()) + 1)
    counts = _counts(rows, years, np.zeros(len(rows), np.int64), 1, ages)[0][:, :, 0]
    counts[counts.sum(axis=-1) == 0] = np.nan
    return Population(place, source, ages, years, {}, dict(zip(_SEXES, counts, strict=True)), {})


def _one_list_a_year(place: Place, rows: pd.DataFrame) -> tuple[pd.DataFrame, list[Note]]:
    known = rows[rows["List"].isin([_CONDENSED, *_DETAILED])]
    if known.empty:
        lists = ", ".join(sorted(set(rows["List"])))
        raise LifeshockError(
            f"The causes of {place.name} are in the WHO's list {lists}, and only its ICD-10 lists "
            "101, 103, 104 and 10M are read: load the Morticd10 files."
        )
    rank = known["List"].astype(str).map({name: at for at, name in enumerate(_DETAILED)}).fillna(-1)
    kept = known[rank == rank.groupby(known["Year"]).transform("max")]
    lost = set(rows["Year"]) - set(kept["Year"])
    note = f"Left out, for a special list of causes: {spans(lost)}."
    return kept, [Note("special list", note)] if lost else []


def _grid(formats: Iterable[int]) -> Ints:
    """The age groups that all of these formats have; 09 has none."""
    grids = []
    for number in set(formats):
        ages = AGES[_OPEN_AGES.get(number, 0) >= AGES]
        grids.append(ages[(ages < 5) | (ages % 10 == 5)] if number in _TEN_YEAR_FORMATS else ages)
    return common_grid(*grids)


def _by_age(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[(rows["Sex"] != 9) & rows["Frmat"].isin(list(_OPEN_AGES))]


def _on_one_grid(place: Place, rows: pd.DataFrame) -> tuple[pd.DataFrame, Ints, list[Note]]:
    """An early year with few age groups is left out, rather than coarsen all the others."""
    grids = {int(str(year)): _grid(own) for year, own in _by_age(rows).groupby("Year")["Frmat"]}
    if not grids:
        raise LifeshockError(
            f"The WHO has the figures of {place.name} for all ages together only, and years of "
            "life lost need ages: load another source for it."
        )
    needed = common_grid(*list(grids.values())[-_RECENT_YEARS:], AGES[AGES <= _FINE_ENOUGH])
    kept = {year: ages for year, ages in grids.items() if np.isin(needed, ages).all()}
    ages, lost = common_grid(*kept.values()), set(rows["Year"]) - set(kept)
    note = f"Left out, for lack of the age groups to {age_labels(needed)[-1]}: {spans(lost)}."
    return (
        rows[rows["Year"].isin(list(kept))],
        ages,
        [Note("coarse ages left out", note)] if lost else [],
    )


def _counts(
    rows: pd.DataFrame, years: Ints, code_of_row: Ints, codes: int, ages: Ints
) -> tuple[Array, list[Note]]:
    """Sexes × years × codes × ages, with unknown ages and sexes spread in proportion."""
    figures = rows[FIGURES].to_numpy(float)
    by_age = regroup(figures[:, 1:], AGES, ages)
    coarser = [n for n in rows["Frmat"].unique() if not np.isin(ages, _grid([n])).all()]
    by_age[rows["Frmat"].isin(coarser).to_numpy()] = 0
    cells = np.column_stack([by_age, (figures[:, 0] - by_age.sum(axis=-1)).clip(min=0)])
    counts = np.zeros((3, len(years), codes, len(ages) + 1))
    sex = rows["Sex"].to_numpy().clip(max=3) - 1
    np.add.at(counts, (sex, np.searchsorted(years, rows["Year"]), code_of_row), cells)

    known, unknown_age = counts[..., :-1], counts[..., -1:]
    of_cause, of_all = _shares(known, -1), _shares(known.sum(axis=(0, 2), keepdims=True), -1)
    known = known + unknown_age * np.where(of_cause.any(axis=-1, keepdims=True), of_cause, of_all)
    of_sex = ratio(known[:2], known[:2].sum(axis=0), 0.5)
    unknown = [word for word, v in (("age", unknown_age), ("sex", known[2])) if v.any()]
    notes = [
        Note(f"{word} spread", f"Deaths of unknown {word} are spread in proportion.")
        for word in unknown
    ]
    return known[:2] + known[2] * of_sex, notes


def _shares(counts: Array, axis: int) -> Array:
    return ratio(counts, counts.sum(axis=axis, keepdims=True), 0)


@cache
def _short_list() -> dict[Label, str]:
    """Named causes that every list can give, with their numbers in the condensed one."""
    named = {
        Label(row["name"], "whole", Codes.parse(row["codes"]), coded=True): row["number"]
        for row in rows_of("who")
    }
    return {Label("All causes", "total"): "", **named}


def _large_categories(codes: Iterable[str], counts: Array) -> list[Label]:
    deaths = dict(zip(codes, counts.sum(axis=(0, 1, 3)), strict=True))
    least = _OWN_ROW * sum(deaths.get(total, 0) for total in _TOTALS)
    labels = []
    for code in (str(code) for code, count in deaths.items() if count > least > 0):
        own = _codes(code)
        wider = [label for label in _short_list() if own and own <= label.codes]
        narrowest = min(wider, key=lambda label: len(label.codes), default=None)
        if narrowest and narrowest.codes != own and not narrowest.is_covid:
            labels.append(Label(f"{code} ({narrowest.name})", "whole", own, coded=True))
    return labels


@cache
def _codes(code: str) -> Codes:
    return Codes.parse(code) if len(code) == 3 else Codes()


@cache
def _members(label: Label) -> frozenset[str]:
    """The WHO's codes whose deaths make up this cause."""
    if label.kind == "total":
        return frozenset(_TOTALS)
    return frozenset([*label.codes.categories(), *filter(None, [_short_list().get(label)])])
