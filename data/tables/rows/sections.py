"""What the lines above a part of a table say about its rows."""

from collections.abc import Hashable

from data.tables.labels.asides import reason_to_set_aside
from data.tables.labels.meanings import NOTHING, Meaning, meaning_of
from data.tables.labels.places import are_places
from data.tables.labels.vocabulary import senses_of
from data.tables.layout.context import line_meaning
from data.tables.layout.corrections import IGNORED


def section_meaning(lines: Hashable, has_places: bool) -> Meaning:
    meaning = NOTHING
    for line in reversed(lines) if isinstance(lines, tuple) else ():
        text, understood = str(line), meaning_of(line)
        own = understood or line_meaning(text)
        if line == IGNORED or reason_to_set_aside(line):
            own = Meaning(unused=text)
        elif own == NOTHING and not understood and (has_places or are_places([text])):
            own = Meaning(place=text) if not senses_of(text) & {"place", "region"} else own
        meaning = meaning.joined(own)
    return meaning
