"""The WHO Mortality Database: its files of deaths, populations and countries, read together."""

import csv
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import cast

import numpy as np
import pandas as pd

from core.causes.population import population_of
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
from data.files.inputs import InputFile
from data.files.text import head_text
from data.formats.format import chunks_of
from data.options import ReadOptions
from data.places.names import country, iso3_of, place_of, region
from data.report import FiguresUsed, ReadReport, SheetReport
from data.sources import WHO_MORTALITY, noted
from data.tables.tidy import ALL_CAUSES, Period, SexLabel

# Names of the WHO's that no list of countries has.
_COUNTRIES = {
    "Libyan Arab Jamahiriya": "LBY",
    "Saint Vincent and Grenadines": "VCT",
    "Virgin Islands (USA)": "VIR",
    "China: Province of Taiwan only": "TWN",
    "Hong Kong SAR": "HKG",
}
_UNNAMED = Note("numbered countries", "The file gives its countries by the WHO's numbers.")

_SEXES: tuple[Sex, ...] = ("male", "female")  # 1 and 2; 9 is unknown
_OPEN_AGES = {0: 95, 1: 85, 2: 85, 3: 75, 4: 75, 5: 70, 6: 65, 7: 75, 8: 65}
_TEN_YEAR_FORMATS = (7, 8)
_CONDENSED, _DETAILED = "101", ("103", "104", "10M")
_TOTALS = ("AAA", "1000")
_RECENT_YEARS, _FINE_ENOUGH = 5, 85
_OWN_ROW = 0.0025  # a category with this share of a country's deaths is shown apart

AGES: Ints = np.array([0, 1, *range(5, 100, 5)])
KEYS = ["Year", "Sex", "Frmat"]
FIGURES = ["all", *map(str, AGES)]
_COLUMNS = 25  # all ages, the ages 0 to 4, and five-year groups to 95+
_CHUNK = 100_000
_VAPING = "U070"  # shares the category U07 with COVID-19


@dataclass
class WhoData:
    tables: list[CauseTable] = field(default_factory=list)
    populations: dict[str, Population] = field(default_factory=dict)
    """By the key of their place."""
    left_out: dict[Place, str] = field(default_factory=dict)


@dataclass
class RawRows:
    """National rows by country. Causes are cut to their three-character categories."""

    pieces: dict[int, list[pd.DataFrame]] = field(default_factory=lambda: defaultdict(list))
    regional: set[int] = field(default_factory=set)
    """The countries that have rows for parts of them."""

    def add(
        self, file: InputFile, measure: str, countries: Collection[int] | None, order: int
    ) -> None:
        for chunk in _chunks(file, measure):
            rows = chunk if countries is None else chunk[chunk["Country"].isin(list(countries))]
            national = rows["Admin1"].isna() & rows["SubDiv"].isna()
            self.regional.update(rows.loc[~national, "Country"].unique().tolist())
            for number, own in _summed(file, rows[national], measure).groupby("Country"):
                self.pieces[int(str(number))].append(own.assign(file=np.int16(order)))

    def take(self, country: int) -> pd.DataFrame:
        """A country's rows, which are then let go. A year in two files counts once."""
        rows = pd.concat(self.pieces.pop(country), ignore_index=True)
        return rows[rows["file"] == rows.groupby("Year")["file"].transform("max")]


def who_files(files: Iterable[InputFile]) -> list[InputFile]:
    heads = ((file, head_text(file)) for file in files)
    return [f for f, head in heads if measure_of(head) or names_countries(head)]


def who_place(name: str) -> Place:
    """
    >>> who_place("Hong Kong SAR").iso3, who_place("United Kingdom, Scotland").parent
    ('HKG', 'GBR')
    """
    whole, _, part = name.partition(", ")
    if name in _COUNTRIES or iso3_of(name):
        return country(_COUNTRIES.get(name) or iso3_of(name))
    if part and iso3_of(whole) and "Former" not in part:
        known = place_of(part)
        return known if known.parent else region(part, iso3_of(whole))
    return region(name, "")


def read_who(
    files: Iterable[InputFile],
    *,
    only: Collection[int] | None = None,
    place: str = "",
) -> WhoData:
    """`only` holds the WHO's numbers of the countries to read; `place` names a lone country."""
    names: dict[int, str] = {}
    raw = {"Deaths": RawRows(), "Pop": RawRows()}
    for order, file in enumerate(files):
        if measure := measure_of(head_text(file)):
            raw[measure].add(file, measure, only, order)
        else:
            names |= country_names(file)
    deaths, people = raw["Deaths"], raw["Pop"]
    numbers = sorted({*deaths.pieces, *deaths.regional} or people.pieces)
    if place and len(numbers) == 1:
        names.setdefault(numbers[0], place)
    found = WhoData()
    for number in numbers:
        _add_country(found, number, names, deaths, people)
    return found


def _add_country(
    found: WhoData,
    number: int,
    names: Mapping[int, str],
    deaths: RawRows,
    people: RawRows,
) -> None:
    place, source = Place(f"WHO country {number}", str(number)), noted(WHO_MORTALITY, _UNNAMED)
    if number in names:
        place, source = who_place(names[number]), WHO_MORTALITY
    try:
        if number in deaths.pieces:
            found.tables.append(who_cause_table(place, source, deaths.take(number)))
        elif number in deaths.regional:
            raise LifeshockError(f"The WHO has deaths for parts of {place.name} only.")
    except LifeshockError as error:
        found.left_out[place] = str(error)
        return
    if number in people.pieces and (own := who_population(place, source, people.take(number))):
        found.populations[place.key] = own


def add_who(
    files: Sequence[InputFile], options: ReadOptions, report: ReadReport
) -> list[tuple[Place | None, LifeshockError]]:
    """Adds the datasets to the report, and returns the places that failed."""
    found = read_who(files, place=options.place)
    sheet = SheetReport(", ".join(file.name for file in files), format=WHO_MORTALITY.name)
    report.sheets.append(sheet)
    if not (found.tables or found.left_out):
        report.datasets += found.populations.values()
    annual = (dataset for dataset in report.datasets if isinstance(dataset, Population))
    others = {own.place.key: own for own in annual if not (own.deaths or own.rates)}
    for table in found.tables:
        key = table.place.key
        people = [p for p in (others.get(key), found.populations.get(key)) if p]
        population = population_of(table, people)
        report.datasets += [table, population] if population else [table]
        sheet.used += _deaths_used(table)
    sheet.used += [_used(own, "population", own.exposure) for own in found.populations.values()]
    if not (found.tables or found.left_out or found.populations):
        problem = "it holds none of the WHO's deaths by age: load it with the Morticd10 files"
        return [(None, files[0].error(problem))]
    return [(place, LifeshockError(why)) for place, why in found.left_out.items()]


def _deaths_used(table: CauseTable) -> list[FiguresUsed]:
    used = [_used(table, "deaths", table.total)]
    for at, cause in enumerate(table.causes):
        by_sex = {sex: values[:, at] for sex, values in table.deaths.items()}
        used.append(_used(table, "deaths", by_sex, cause.name))
    return used


def _used(
    of: CauseTable | Population, measure: str, values: Mapping[Sex, Array], cause: str = ALL_CAUSES
) -> FiguresUsed:
    periods = [Period.of_year(year) for year in of.years.tolist()]
    by_sex = cast("Mapping[SexLabel, Array]", values)
    return FiguresUsed(of.place, measure, cause, periods, of.ages.tolist(), by_sex)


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


def measure_of(head: str) -> str:
    """`Deaths` or `Pop` for a raw file, as its columns are named; else empty."""
    names = set(head.partition("\n")[0].strip().replace('"', "").split(","))
    fits = (
        m for m in ("Deaths", "Pop") if {"Country", "Frmat", f"{m}1", f"{m}{_COLUMNS}"} <= names
    )
    return next(fits, "")


def names_countries(head: str) -> bool:
    heading, _, rest = head.lower().replace('"', "").partition("\n")
    return heading.strip() == "country,name" and rest[:4].isdigit() and rest[4:5] == ","


def country_names(file: InputFile) -> dict[int, str]:
    lines = file.read().decode("utf-8-sig", errors="replace").splitlines()
    rows = (row for row in csv.reader(lines) if len(row) == 2 and row[0].isdecimal())
    return {int(number): name.strip() for number, name in rows}


def _figure_columns(measure: str) -> list[str]:
    return [f"{measure}{number}" for number in range(1, _COLUMNS + 1)]


def _chunks(file: InputFile, measure: str) -> Iterator[pd.DataFrame]:
    texts = ["Admin1", "SubDiv", *(("List", "Cause") if measure == "Deaths" else ())]
    types = dict.fromkeys(["Country", *KEYS], "int16") | dict.fromkeys(texts, "str")
    # Single precision holds every count of deaths exactly, but not every population.
    types |= dict.fromkeys(_figure_columns(measure), "f4" if measure == "Deaths" else "f8")
    return chunks_of(file, "WHO", types, chunksize=_CHUNK, skipinitialspace=True)


def _summed(file: InputFile, rows: pd.DataFrame, measure: str) -> pd.DataFrame:
    """A merged age group stands in its first column, so blanks count as nothing."""
    values = rows[_figure_columns(measure)].to_numpy()
    wrong = np.isnan(values[:, 0]) | (values < 0).any(axis=1) | (values > 1e10).any(axis=1)
    wrong |= ~(rows["Year"].between(1900, 2199) & rows["Sex"].isin([1, 2, 9])).to_numpy()
    if wrong.any():
        raise file.error(
            "its year, sex or figures are missing or impossible: download the file again",
            int(rows.index[wrong.argmax()]) + 2,
        )
    by_age = np.add.reduceat(np.nan_to_num(values), [0, 1, 2, *range(6, _COLUMNS)], axis=1)
    keys = rows[["Country", *KEYS]]
    if measure == "Deaths":
        codes = rows["Cause"].astype("category").cat.categories
        keys = keys.assign(List=rows["List"], Cause=rows["Cause"].map({c: _cut(c) for c in codes}))
    figures = pd.DataFrame(by_age, columns=FIGURES, index=rows.index)
    summed = pd.concat([keys, figures], axis=1).groupby(list(keys), observed=True).sum()
    texts = [name for name in ("List", "Cause") if name in keys]
    return summed.reset_index().astype(dict.fromkeys(texts, "category"))


def _cut(code: str) -> str:
    """The numbers of the condensed list, and Portugal's CH00, stay whole."""
    return code[:3] if code[1:3].isdigit() and code[0].isalpha() and code != _VAPING else code
