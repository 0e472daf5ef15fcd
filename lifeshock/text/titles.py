"""A chart's title as a sentence, which has no subtitle to say whom it is about."""

from collections.abc import Iterable

from core.notes import Note, weighing
from core.provenance import Place
from core.types import Sex
from lifeshock.text.words import people_in


def as_sentence(title: str, place: Place, sex: Sex, notes: Iterable[Note] = ()) -> str:
    """
    >>> as_sentence("The MUL was 2 years", Place("Peru", "PER", "PER"), "male")
    'For men in Peru, the MUL was 2 years.'
    """
    who = people_in(place, sex)
    if weighing(notes, "doubt"):
        return f"The figures for {who} are in doubt, so no result can be stated."
    return f"{'In' if sex == 'both' else 'For'} {who}, {title[0].lower()}{title[1:]}."
