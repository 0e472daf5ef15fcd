"""The WHO Mortality Database: its files of deaths, populations and countries, read together."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import cast

from core.causes.population import population_of
from core.causes.table import CauseTable
from core.errors import LifeshockError
from core.mortality.population import Population
from core.notes import Note
from core.provenance import Place
from core.types import Array, Sex
from data.files.inputs import InputFile
from data.files.text import head_text
from data.formats.who_rows import RawRows, country_names, measure_of, names_countries
from data.formats.who_tables import who_cause_table, who_population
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


@dataclass
class WhoData:
    tables: list[CauseTable] = field(default_factory=list)
    populations: dict[str, Population] = field(default_factory=dict)
    """By the key of their place."""
    left_out: dict[Place, str] = field(default_factory=dict)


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
