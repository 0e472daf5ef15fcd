"""What the loaded data allow a control to offer."""

from components.view import View
from data.library.catalog import Catalog
from lifeshock.study import Study, place_label
from lifeshock.words import capital

Options = dict[str, str]
"""Value → label."""


def countries(study: Study, view: View) -> Options:
    options = {held.handle: place_label(held) for held in (*study.catalog.places, study.held)}
    if study.catalog.only_sample:
        options[view.link(tab="data")] = "Add all countries…"
    return options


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
