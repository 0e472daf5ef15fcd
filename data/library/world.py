"""Every country's name, and for most an approximate life table and population for any year.

They are in the sample's file, in the table `country(iso3, name, note, tables)`, and not in its
manifest: nothing is read at the start, and a country's tables only when they are first used.
"""

import hashlib
from functools import cache, partial

from core.mortality.ages import ABRIDGED_AGES
from core.mortality.population import Population
from core.notes import Note
from core.provenance import Place, Source
from data.dataset_info import DatasetInfo
from data.library.entries import LibraryEntry
from data.library.store import opened
from data.places.names import plain
from data.places.un_tables import SAMPLE_PATH, SEXES, YEARS, deaths_and_people
from data.sources import WPP, noted

ENTRY = LibraryEntry("world", "sample", ())
_APPROXIMATE = (
    "The life table and the population are approximate: they are interpolated between the UN's "
    "figures for every tenth year, without the pandemic, and rest on a projection after 2010."
)
SOURCE = Source(
    "wpp10",
    "UN World Population Prospects 2024 (every tenth year, approximate)",
    WPP.licence,
    WPP.citation,
    modelled=True,
    notes=(Note("tenth years", _APPROXIMATE),),
    interpolated=True,
)


@cache
def countries() -> dict[str, Place]:
    """The countries and areas that the UN has figures for, by ISO3 code, in order of name."""
    with opened(SAMPLE_PATH) as database:
        rows = database.execute("SELECT iso3, name FROM country").fetchall()
    rows.sort(key=lambda row: plain(row[1]))
    return {iso3: Place(name, iso3, iso3) for iso3, name in rows}


@cache
def with_tables() -> frozenset[str]:
    with opened(SAMPLE_PATH) as database:
        rows = database.execute("SELECT iso3 FROM country WHERE tables NOT NULL")
        return frozenset(iso3 for (iso3,) in rows)


@cache
def approximate(iso3: str) -> DatasetInfo:
    """Of any of `countries`. It has no years where the sample holds the name alone."""
    with opened(SAMPLE_PATH) as database:
        query = "SELECT note, tables NOT NULL FROM country WHERE iso3 = ?"
        note, has_tables = database.execute(query, [iso3]).fetchone()
    source = noted(SOURCE, Note("crisis in a tenth year", note)) if note else SOURCE
    return DatasetInfo(
        kind="approximate",
        place=countries()[iso3],
        source=source,
        description="approximate life tables and populations",
        ages=f"{len(ABRIDGED_AGES)} groups to 100+",
        sexes=("both", *SEXES),
        years=tuple(YEARS.tolist()) if has_tables else (),
        counted_years=(),
        days=365,
        problem="",
        checksum=hashlib.sha256(f"{source.key} {iso3}".encode()).hexdigest(),
        load=partial(_population, iso3, source),
    )


def summary() -> str:
    count = len(with_tables())
    return (
        f"The sample also holds approximate life tables and populations of {count} countries, "
        "from the UN's figures for every tenth year. They serve a series of deaths or a gap "
        "between two populations, but show no year's shock."
    )


@cache
def _population(iso3: str, source: Source) -> Population:
    return Population(countries()[iso3], source, ABRIDGED_AGES, YEARS, *deaths_and_people(iso3), {})
