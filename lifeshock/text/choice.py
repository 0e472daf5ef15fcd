"""Notes on which data answer for a place, and which others were there."""

from typing import Any

from core.notes import Note
from core.span import spans
from data.library.catalog import Catalog, places_in
from data.library.entries import LibraryEntry
from data.library.place_data import DatasetRef, PlaceData
from lifeshock.text.words import listed, the

OTHER_DATA, MOVED = "other data", "passed over"


def other_entries(place_data: PlaceData, used: DatasetRef, *, refused: bool = False) -> list[Note]:
    """Names those that the one in use hides.

    The sample is meant to give way, so it is named only where its other years may end a refusal.
    """
    others: dict[str, DatasetRef] = {}
    for item in place_data.items:
        hidden = item.info.kind == used.info.kind and item.entry is not used.entry
        helps = hidden and refused and not {*item.info.years} <= {*used.info.years}
        if helps or (hidden and item.entry.origin != "sample"):
            others.setdefault(item.entry.id, item)
    if not others:
        return []
    name, first = place_data.place.name, next(iter(others))
    text = (
        f"For {the(place_data.place)}, the {used.info.description} come from {_named(used)}. "
        f"{listed(map(_named, others.values()))} also {'hold' if len(others) > 1 else 'holds'} "
        "this place."
    )
    control = "“Source”, in the options of the Shock tab"
    choice = {"key": "country", "value": f"{first}:{place_data.place.code}", "control": control}
    if used.info.is_series:
        choice = {"key": "series", "value": first, "control": "“Series”"}
    figures: dict[str, Any] = {"subject": name, "entry": used.entry.id, "other": first, **choice}
    return [Note(OTHER_DATA, text, **figures)]


def passed_over(usual: DatasetRef, lack: str, used: DatasetRef) -> Note:
    """A source that changes with the years or the sex chosen must not go unseen."""
    place = used.info.place
    other = "the bundled sample" if used.entry.origin == "sample" else used.info.source.name
    text = f"{_named(usual)} has no {lack}, so {other} is used for {the(place)}."
    return Note(MOVED, text, "warning", subject=place.name)


def unused_data(catalog: Catalog, place_data: PlaceData, used: DatasetRef | None) -> list[Note]:
    """Why files that were given for this one run play no part in its answer."""
    given = next((entry for entry in catalog.entries if entry.origin == "data"), None)
    if given is None:
        return []
    name = place_data.place.name
    kinds = {item.info.kind for item in place_data.items if item.entry is given}
    if not kinds:
        return [
            Note("other place", f"The data given hold {places_in(given)}, not {name}.", at=name)
        ]
    if used is None or used.info.is_series or "annual" in kinds:
        return []
    hold = f"no annual deaths by age for {name}"
    if "causes" in kinds:
        hold = f"causes of death for {name}, but not all deaths with their population"
    return [Note("other kind", f"The data given hold {hold}, so those come from {_named(used)}.")]


def after_storing(catalog: Catalog, entry: LibraryEntry) -> list[Note]:
    """What a new entry hides, or is hidden by."""
    notes = []
    for place_data in filter(None, map(catalog.get, entry.place_keys)):
        for kind in dict.fromkeys(i.info.kind for i in place_data.items if i.entry.id == entry.id):
            usual = next(item for item in place_data.items if item.info.kind == kind)
            notes += other_entries(place_data, usual)
    return notes


def _named(item: DatasetRef) -> str:
    return f"{item.info.source.name} ({spans(item.info.years) or 'no complete year'})"
