"""Sentences on which entry answers for a place, and which others hold it."""

from collections.abc import Iterable

from core.span import spans
from data.library.entries import LibraryEntry
from data.library.place_data import DatasetRef, PlaceData

_MOST_NAMED = 3


def choice_of_entry(place_data: PlaceData, answering: DatasetRef) -> str:
    """Names the entries that the answering one hides. The sample is always meant to give way."""
    others: dict[str, str] = {}
    for item in place_data.items:
        hidden = item.info.kind == answering.info.kind and item.entry is not answering.entry
        if hidden and item.entry.origin != "sample":
            others.setdefault(item.entry.id, f"{item.entry.id} ({_years(item)})")
    if not others:
        return ""
    first, info = next(iter(others)), answering.info
    choice = (
        f"the series {first}" if info.is_series else f"the country {first}:{place_data.place.code}"
    )
    also = "entry {} also holds" if len(others) == 1 else "entries {} also hold"
    return (
        f"For {place_data.place.name}, the {info.description} come from {_name(answering.entry)} "
        f"({_years(answering)}). The {also.format(' and '.join(others.values()))} this place: "
        f"to use {first}, choose {choice}."
    )


def unused_data(place_data: PlaceData, answering: DatasetRef | None, given: LibraryEntry) -> str:
    """Why files that were given with `--data` play no part in an answer."""
    name, own = place_data.place.name, [item for item in place_data.items if item.entry is given]
    if not own:
        return (
            f"The data given hold {places_in(given)}, not {name}: "
            f"if they are about {name}, say so with --place."
        )
    kinds = {item.info.kind for item in own}
    if answering is None or answering.info.is_series or "annual" in kinds:
        return ""
    if "causes" in kinds:
        return (
            f"The data given hold causes of death for {name}, but not all deaths with their "
            f"population, so those come from {_name(answering.entry)}."
        )
    return (
        f"The data given hold no annual deaths by age for {name}, "
        f"so these come from {_name(answering.entry)}."
    )


def after_storing(entry: LibraryEntry, places: Iterable[PlaceData]) -> list[str]:
    """What a new entry hides, or is hidden by."""
    notes = []
    for place_data in places:
        for kind in dict.fromkeys(i.info.kind for i in place_data.items if i.entry.id == entry.id):
            answering = next(item for item in place_data.items if item.info.kind == kind)
            notes.append(choice_of_entry(place_data, answering))
    notes = list(filter(None, notes))
    if len(notes) <= _MOST_NAMED + 1:
        return notes
    more = f"In {len(notes) - _MOST_NAMED} more cases another entry holds the same place."
    return [*notes[:_MOST_NAMED], f"{more} Each result says which entry answers."]


def places_in(entry: LibraryEntry) -> str:
    names = list(dict.fromkeys(info.place.name for info in entry.contents))
    return " and ".join(names) if len(names) <= _MOST_NAMED else f"{len(names)} places"


def _name(entry: LibraryEntry) -> str:
    names = {"data": "the data given", "sample": "the sample", "upload": f"the upload {entry.id}"}
    return names.get(entry.origin, f"the entry {entry.id}")


def _years(item: DatasetRef) -> str:
    return spans(item.info.years) or "no complete year"
