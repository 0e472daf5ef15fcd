"""An upload among the loaded data: what saving it would mean, and where it leads once saved."""

from components.saving import Continued, Prospects
from components.view import View
from core.provenance import Place
from core.span import Span, spans
from data.library.catalog import Catalog, places_in
from data.library.entries import LibraryEntry
from data.library.place_data import DatasetRef
from data.library.succession import continued_by, lost_by_replacing
from data.places.names import named_after
from lifeshock.keys.selection import AUTO
from lifeshock.studies.annual import Study
from lifeshock.studies.choice import choose
from lifeshock.studies.nearest import latest_to_answer
from lifeshock.studies.need import Need
from lifeshock.studies.years import DataKind, years_in


def prospects_of(new: LibraryEntry, corrects: str, catalog: Catalog, editable: bool) -> Prospects:
    """`corrects` is the upload that `new` takes the place of in any case."""

    def is_open_to_change(entry: LibraryEntry) -> bool:
        is_other_upload = entry.origin == "upload" and entry.id != corrects
        return is_other_upload or (editable and entry.origin == "library")

    with_tables = {info.place.key for info in new.contents if info.kind == "annual"}

    def has_life_table(place: Place) -> bool:
        known = catalog.get(place.key)
        has_own = place.key in with_tables or (known and known.annual)
        return bool(place.iso3 or place.parent or has_own)

    adrift = [info for info in new.contents if info.is_series and not has_life_table(info.place)]
    unnamed = [info for info in adrift if info.place == named_after(info.source.name)]
    return Prospects(
        continued=[
            Continued(
                old.id, old.origin, holdings(old), lost_by_replacing(old, new), _join(old, new)
            )
            for old in continued_by(new, filter(is_open_to_change, catalog.entries))
        ],
        without_country=list(dict.fromkeys(info.place.name for info in adrift)),
        without_place=list(dict.fromkeys(info.source.name for info in unnamed)),
    )


def _join(*entries: LibraryEntry) -> bool:
    """Daily deaths and weekly ones stay two series."""
    held = [
        {(i.place.key, i.kind, i.is_series and i.description) for i in e.contents} for e in entries
    ]
    return bool(set.intersection(*held))


def holdings(entry: LibraryEntry) -> str:
    years = spans({year for info in entry.contents for year in info.years})
    return ", ".join(filter(None, [places_in(entry), years]))


def link_to(entry: LibraryEntry, catalog: Catalog) -> str | None:
    """To the entry's latest result, with all that it is joined to.

    The link names no more than it must for that, so that it also follows later releases.
    """
    usable = [info for info in entry.contents if info.kind != "structure" and info.years]
    if not usable or (place_data := catalog.get(usable[0].place.key)) is None:
        return None
    info = next((i for i in usable if i.kind == "annual" and i.place == usable[0].place), usable[0])
    own, handle = DatasetRef(entry, info), place_data.handle

    def own_in(item: DatasetRef) -> bool:
        parts = ((part.entry.origin, part.entry.id, part.info.kind) for part in item.parts)
        return (entry.origin, entry.id, info.kind) in parts

    is_annual, years = info.kind == "annual", years_in(own)
    kind: DataKind = "dated" if info.is_series else "annual" if is_annual else "causes"
    view = View(handle, info.sexes[0], AUTO, series=own.series_name if info.is_series else "")
    year = latest_to_answer(Study(catalog, view, "page"), kind, years) or years[-1]
    view = view.changed(shock=Span.of(year), baseline=None)
    if info.is_series:
        names = [own.series_name, info.description]
        needs = (Need("dated", view.sex, [year], step="best", name=name) for name in names)
        name = next(
            (need.name for need in needs if own_in(choose(place_data, need).item)), entry.id
        )
        return view.link(series=name, tab="within")
    need = Need(kind, view.sex, [year], AUTO)
    handles = (handle, f"{info.source.key}:{handle}")
    found = (text for text in handles if own_in(choose(catalog.find(text), need).item))
    country = next(found, f"{entry.id}:{handle}")
    return view.link(country=country, tab="shock" if is_annual else "causes")
