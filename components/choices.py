"""What the loaded data allow a control to offer, and the shocks worth a first look."""

from collections.abc import Container, Iterable

from components.view import View
from data.library import world
from data.library.catalog import Catalog
from data.library.place_data import PlaceData
from lifeshock.studies.annual import Study, place_label
from lifeshock.text.words import capital

_EXAMPLES = {
    "COVID-19 in the USA": {"country": "USA", "shock": "2020"},
    "Hurricane Maria": {
        "country": "PRI",
        "baseline": "2015-2016",
        "shock": "2017",
        "tab": "within",
    },
    "A Danish influenza winter": {
        "country": "DNK",
        "baseline": "1994",
        "shock": "1995",
        "start": "1995-07-01",
        "end": "1996-06-30",
        "tab": "within",
    },
    "The 1918 influenza in Sweden": {"country": "SWE", "shock": "1918"},
    "French men in 1914–18": {"country": "FRA", "sex": "male", "shock": "1914-1918"},
    "Finnish men in 1941": {"country": "FIN", "sex": "male", "shock": "1941"},
    "The Dutch famine of 1945": {"country": "NLD", "shock": "1945"},
}
_VIEWS = {title: View.parse(keys) for title, keys in _EXAMPLES.items()}

Options = dict[str, str]
"""Value → label."""


def examples(catalog: Catalog, view: View) -> dict[str, str]:
    """Link → title, for the examples whose data are loaded."""
    links = {}
    for title, example in _VIEWS.items():
        place_data = catalog.get(example.country)
        items = (
            []
            if not place_data
            else place_data.series
            if example.tab == "within"
            else place_data.annual
        )
        if example.shock and any(example.shock.first in i.info.counted_years for i in items):
            links[example.link(present=view.present)] = title
    return links


def countries(study: Study, view: View) -> Options:
    """The places with data, and then every other country."""
    loaded = {place_data.handle: place_label(place_data) for place_data in study.catalog.places}
    others = _countries_beyond(study.catalog.places, world.countries())
    chosen = {study.place_data.handle: place_label(study.place_data)}
    if not others or any(entry.id == "wpp" for entry in study.catalog.entries):
        return loaded | others | chosen
    return loaded | {view.link(tab="data"): "Add all countries…"} | others | chosen


def places_with_life_tables(catalog: Catalog) -> Options:
    """For a gap, or to lend a table to a series. An approximate table will do for those."""
    real = [place_data for place_data in catalog.places if place_data.annual]
    others = _countries_beyond(real, world.with_tables())
    approximate = {iso3: f"{name} (approximate)" for iso3, name in others.items()}
    return places_with_annual_data(catalog) | approximate


def _countries_beyond(listed: Iterable[PlaceData], codes: Container[str]) -> Options:
    taken = {place_data.place.key for place_data in listed}
    countries = world.countries().items()
    return {iso3: place.name for iso3, place in countries if iso3 in codes and iso3 not in taken}


def places_with_annual_data(catalog: Catalog) -> Options:
    return {
        place_data.handle: place_label(place_data)
        for place_data in catalog.places
        if place_data.annual
    }


def places_with_series(catalog: Catalog) -> Options:
    return {
        place_data.handle: place_label(place_data)
        for place_data in catalog.places
        if place_data.series
    }


def series(study: Study) -> Options:
    """A second one from the same source goes by its description, or else by its entry."""
    options: Options = {}
    for item in study.place_data.series:
        second = item.info.description if item.joined_from else item.entry.id
        name = second if item.series_name in options else item.series_name
        options.setdefault(name, f"{capital(item.info.description)} ({item.info.source.name})")
    for part in (part for item in study.place_data.series for part in item.joined_from):
        options.setdefault(part.entry.id, f"Only {part.info.source.name} ({part.entry.id})")
    return dict(reversed(options.items()))


def sources(study: Study) -> Options:
    """Nothing where there is no choice."""
    usual = study.catalog.get(study.place.key) or study.place_data
    options = {usual.handle: "The first that suits"}
    for table in (*usual.causes, *usual.annual):
        if table.joined_from:
            options[f"{table.info.source.key}:{usual.handle}"] = (
                f"{table.info.source.name} (joined)"
            )
        for item in table.parts:
            options[f"{item.entry.id}:{usual.handle}"] = (
                f"{item.info.source.name} ({item.entry.id})"
            )
    if len(options) < 3:
        return {}
    return {study.place_data.handle: study.place_data.items[0].info.source.name} | options
