"""What the loaded data allow a control to offer."""

from collections.abc import Container, Iterable

from components.view import View
from data.library import world
from data.library.catalog import Catalog, PlaceData
from lifeshock.study import Study, place_label
from lifeshock.words import capital

Options = dict[str, str]
"""Value → label."""


def countries(study: Study, view: View) -> Options:
    """The places with data, and then every other country."""
    loaded = {held.handle: place_label(held) for held in study.catalog.places}
    others = _countries_beyond(study.catalog.places, world.countries())
    chosen = {study.held.handle: place_label(study.held)}
    if not others or any(entry.id == "wpp" for entry in study.catalog.entries):
        return loaded | others | chosen
    return loaded | {view.link(tab="data"): "Add all countries…"} | others | chosen


def places_with_life_tables(catalog: Catalog) -> Options:
    """For a gap, or to lend a table to a series. An approximate table will do for those."""
    real = [held for held in catalog.places if held.annual]
    others = _countries_beyond(real, world.with_tables())
    approximate = {iso3: f"{name} (approximate)" for iso3, name in others.items()}
    return places_with_annual_data(catalog) | approximate


def _countries_beyond(listed: Iterable[PlaceData], codes: Container[str]) -> Options:
    taken = {held.place.key for held in listed}
    countries = world.countries().items()
    return {iso3: place.name for iso3, place in countries if iso3 in codes and iso3 not in taken}


def places_with_annual_data(catalog: Catalog) -> Options:
    return {held.handle: place_label(held) for held in catalog.places if held.annual}


def places_with_series(catalog: Catalog) -> Options:
    return {held.handle: place_label(held) for held in catalog.places if held.series}


def series(study: Study) -> Options:
    return {
        item.series_name: f"{capital(item.info.description)} ({item.info.source.name})"
        for item in reversed(study.held.series)
    }


def sources(study: Study) -> Options:
    preferred = study.catalog.get(study.place.key) or study.held
    options: Options = {}
    for item in preferred.annual:
        prefix = f"{item.info.source.key}:" if options else ""
        options.setdefault(f"{prefix}{preferred.handle}", item.info.source.name)
    return options
