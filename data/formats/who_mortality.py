"""The WHO Mortality Database: its files of deaths, populations and countries, read together."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field

from core.cause_table import CauseTable
from core.errors import LifeshockError
from core.population import Population
from core.provenance import Place
from data.files import InputFile
from data.formats import who_rows
from data.formats.who_tables import who_cause_table, who_population
from data.grids.text import head_text
from data.places import country, iso3_of, place_of, region
from data.sources import WHO_MORTALITY, noted

# Names of the WHO's that no list of countries has.
_COUNTRIES = {
    "Libyan Arab Jamahiriya": "LBY",
    "Saint Vincent and Grenadines": "VCT",
    "Virgin Islands (USA)": "VIR",
    "China: Province of Taiwan only": "TWN",
    "Hong Kong SAR": "HKG",
}
_UNNAMED = (
    "The file gives its countries by the WHO's numbers: load the WHO's file of country codes "
    "with it to name them."
)


@dataclass
class WhoData:
    tables: list[CauseTable] = field(default_factory=list)
    populations: dict[str, Population] = field(default_factory=dict)
    """By the key of their place."""
    left_out: dict[Place, str] = field(default_factory=dict)


def who_files(files: Iterable[InputFile]) -> list[InputFile]:
    heads = ((file, head_text(file)) for file in files)
    return [f for f, head in heads if who_rows.measure_of(head) or who_rows.names_countries(head)]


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
    raw = {"Deaths": who_rows.RawRows(), "Pop": who_rows.RawRows()}
    for order, file in enumerate(files):
        if measure := who_rows.measure_of(head_text(file)):
            raw[measure].add(file, measure, only, order)
        else:
            names |= who_rows.country_names(file)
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
    deaths: who_rows.RawRows,
    people: who_rows.RawRows,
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
