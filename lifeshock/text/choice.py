"""Notes on which data answer for a place, and which others were there."""

from collections.abc import Iterable, Mapping
from typing import Any

from core.notes import Note
from core.span import spans
from data.library.catalog import Catalog, places_in
from data.library.entries import LibraryEntry
from data.library.place_data import DatasetRef, PlaceData
from lifeshock.text.words import listed, the

OTHER_DATA, MOVED, UNANSWERED = "other data", "passed over", "data given left out"


def other_entries(place_data: PlaceData, used: DatasetRef, *, refused: bool = False) -> list[Note]:
    """Names those that the one in use hides.

    The sample is meant to give way, so it is named only where its other years may end a refusal.
    """
    others: dict[str, DatasetRef] = {}
    in_use = {id(part.entry) for part in used.parts}
    for item in place_data.datasets:
        is_in_use = in_use.issuperset(id(part.entry) for part in item.parts)
        hidden = item.info.kind == used.info.kind and not is_in_use
        helps = hidden and refused and not {*item.info.years} <= {*used.info.years}
        if helps or (hidden and item.entry.origin != "sample"):
            others.setdefault(item.info.source.key if item.joined_from else item.entry.id, item)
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
        value = others[first].series_name if others[first].joined_from else first
        choice = {"key": "series", "value": value, "control": "“Series”"}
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


def unanswered(catalog: Catalog, handles: Iterable[str], reasons: Mapping[str, str]) -> list[Note]:
    """For a result of many places, if the files given for this run are about none of them.

    `reasons` says by name why a place was left out.
    """
    given = next((entry for entry in catalog.entries if entry.origin == "data"), None)
    if given is None or {catalog.find(handle).place.key for handle in handles} & {
        *given.place_keys
    }:
        return []
    names = {info.place.name for info in given.contents}
    own = (
        why for name, why in reasons.items() if name in names or name.rpartition(" (")[0] in names
    )
    held = f"They hold {listed(dict.fromkeys(info.description for info in given.contents))}."
    text = f"The data given answer for no place here. {next(own, held)}"
    return [Note(UNANSWERED, text, "warning")]


def after_storing(catalog: Catalog, entry: LibraryEntry) -> list[Note]:
    """What a new entry is joined with, hides, or is hidden by."""
    notes = []
    for place_data in filter(None, map(catalog.get, entry.place_keys)):
        own = [i for i in place_data.datasets if any(p.entry.id == entry.id for p in i.parts)]
        notes += [_continued(item, entry) for item in own if item.joined_from]
        for kind in dict.fromkeys(item.info.kind for item in own):
            usual = next(item for item in place_data.datasets if item.info.kind == kind)
            notes += other_entries(place_data, usual)
    return notes


def _continued(item: DatasetRef, entry: LibraryEntry) -> Note:
    info, earlier = item.info, [part for part in item.parts if part.entry.id != entry.id]
    new = {year for part in item.parts if part not in earlier for year in part.info.years}
    ids = listed(part.entry.id for part in earlier) if len(earlier) < 4 else "earlier entries"
    text = (
        f"Together with {ids}, the {info.description} of {the(info.place)} cover "
        f"{spans(info.years)}."
    )
    if both := new.intersection(year for part in earlier for year in part.info.years):
        text += f" Where they overlap ({spans(both)}), the newest import is used."
    return Note("continued", text, subject=info.place.name)


def _named(item: DatasetRef) -> str:
    return f"{item.info.source.name} ({spans(item.info.years) or 'no complete year'})"
