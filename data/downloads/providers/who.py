"""The WHO Mortality Database: deaths by cause, with the UN's population where it has none."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from core.causes.population import incomplete_years, population_of, years_with_people
from core.causes.table import CauseTable
from core.errors import LifeshockError
from core.mortality.population import Population
from core.notes import Note
from core.span import spans
from data.dataset_info import Dataset
from data.downloads.provider import Order, Piece, Provider
from data.downloads.providers.un import WPP
from data.files.archives import unpacked
from data.files.inputs import InputFile
from data.places.names import place_of
from data.sources import noted

if TYPE_CHECKING:
    from data.formats.who_mortality import WhoData

_CODES, _POPULATION = "mort_country_codes.zip", "mort_pop.zip"
_DEATHS = [f"morticd10_part{part}.zip" for part in range(1, 7)]


def _pieces(order: Order) -> Iterator[Piece]:
    """One piece: the files are divided by years, so every country needs them all."""
    yield Piece(WHO.title, partial(_datasets, order))


def _datasets(order: Order) -> list[Dataset]:
    found = _read(order)
    order.left_out += found.left_out.values()
    lacking = {
        table.place.key
        for table in found.tables
        if not set(table.years.tolist())
        <= years_with_people(found.populations.get(table.place.key))
    }
    return _joined(found, _un_populations(order, found, lacking) if lacking else {})


def _joined(found: "WhoData", from_un: dict[str, Population]) -> list[Dataset]:
    datasets: list[Dataset] = []
    for table in found.tables:
        own, un = found.populations.get(table.place.key), from_un.get(table.place.key)
        datasets += _with_population(table, own, un)
    return datasets


def _download(order: Order, *names: str) -> list[InputFile]:
    return [order.client.download(f"{WHO.base}/{name}", name) for name in names]


def _read(order: Order) -> "WhoData":
    from data.formats.who_mortality import read_who, who_files

    codes = _download(order, _CODES)
    only = _numbers(order, codes[0]) if order.countries else None
    files = [*codes, *_download(order, _POPULATION, *_DEATHS)]

    def one_at_a_time() -> Iterator[InputFile]:
        for file in files:
            order.client.progress.works(f"Reading {file.name} from {WHO.title}")
            if not (inside := who_files(unpacked([file]))):
                raise LifeshockError(f"{file.name} is not in that provider's format.")
            yield from inside

    try:
        found = read_who(one_at_a_time(), only=only)
    except LifeshockError as error:
        raise order.unusable(str(error)) from None
    answered = {place.key for place in (*found.left_out, *(table.place for table in found.tables))}
    order.left_out += [
        f"The WHO has no deaths by ICD-10 cause for {name}."
        for number, name in (only or {}).items()
        if _key(name) not in answered
    ]
    order.record(files)
    return found


def _key(name: str) -> str:
    from data.formats.who_mortality import who_place

    return who_place(name).key


def _numbers(order: Order, codes: InputFile) -> dict[int, str]:
    """The WHO's numbers and names of the countries asked for, before any large file is fetched."""
    from data.formats.who_rows import country_names

    names = {n: name for file in unpacked([codes]) for n, name in country_names(file).items()}
    if not names:
        raise order.unusable(f"{codes.name} names no countries.")
    numbers = {_key(name): number for number, name in names.items()}
    numbers |= {str(number): number for number in names}
    wanted = {}
    for text in order.countries:
        number = numbers.get(text) or numbers.get(place_of(text).key) or numbers.get(_key(text))
        if number is None:
            known = place_of(text)
            raise LifeshockError(
                f"The WHO has no country {known.name!r} in its database: load a table of your own."
                if known.iso3
                else f"The WHO has no country {text[:40]!r}: give its name or its ISO code."
            )
        wanted[number] = names[number]
    return wanted


def _un_populations(order: Order, found: "WhoData", keys: set[str]) -> dict[str, Population]:
    """From the library, or else from the UN. Without them the causes are still worth having."""
    stored = [info for entry in order.stored if entry.id == WPP.key for info in entry.contents]
    if not stored:
        order.store_meanwhile(_joined(found, {}))
    try:
        datasets: Sequence[Dataset] = [info.load() for info in stored if info.place.key in keys]
        if not stored:
            client = order.at(WPP.title).client
            client.progress.part = "for the populations that the WHO lacks"
            of_un = Order(WPP.key, client, (), order.credentials, notes=order.notes)
            datasets = [dataset for piece in WPP.pieces(of_un) for dataset in piece.get()]
    except LifeshockError as error:
        order.left_out.append(
            "The years for which the WHO has no population have causes only, as the UN's did not "
            f"come. {error}"
        )
        return {}
    return {d.place.key: d for d in datasets if isinstance(d, Population) and d.place.key in keys}


def _with_population(
    table: CauseTable, own: Population | None, un: Population | None
) -> list[Dataset]:
    """The UN's serves for all its years, so that a change of source does not look like a shock."""
    incomplete = incomplete_years(table, un) if un else []
    if incomplete:
        text = (
            f"In {spans(incomplete)} the WHO has far fewer deaths than the UN estimates, so the "
            "causes of those that were registered may not be typical."
        )
        note = Note("incomplete registration", text, "warning", years=incomplete)
        table = replace(table, source=noted(table.source, note))
    population = population_of(table, list(filter(None, [un, own])), without=incomplete)
    return [table, population] if population else [table]


WHO = Provider(
    "who",
    "WHO Mortality Database",
    "https://cdn.who.int/media/docs/default-source/world-health-data-platform/mortality-raw-data",
    _pieces,
    probe=_CODES,
    by_country=True,
)
