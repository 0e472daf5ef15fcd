"""Notes in words, for the reader at hand."""

from collections.abc import Iterable
from typing import Literal, TypeAlias

from core.dated.registration import Unfinished
from core.dated.rolling import Rolling
from core.notes import UNSORTED, Note, Weight, weighing
from core.span import spans
from lifeshock.text.advice import ADVICE
from lifeshock.text.reading_advice import READING_ADVICE
from lifeshock.text.words import between, listed, percent

Reader: TypeAlias = Literal["command", "page", "briefing"]
"""`command` also stands for the API and Python, which give the command's JSON."""

_SAID_ONE_BY_ONE = 2
_MOST_NAMED = 8


def worded(notes: Iterable[Note], reader: Reader, *weights: Weight) -> list[str]:
    """The notes of these weights, the heaviest first. Many of one kind become one sentence.

    >>> notes = [Note("gap", f"{year} has a gap.", years=[year]) for year in (2017, 2018, 2020)]
    >>> worded(notes, "page", "remark")
    ['2017 has a gap. The like holds for 2018, 2020.']
    """
    by_kind: dict[tuple[Weight, str], list[Note]] = {}
    for note in sorted(weighing(notes, *weights), key=lambda note: weights.index(note.weight)):
        by_kind.setdefault((note.weight, note.kind), []).append(note)
    said = []
    for (_, kind), alike in by_kind.items():
        if len(alike) <= _SAID_ONE_BY_ONE or kind == UNSORTED:
            said += [in_words(note, reader) for note in alike]
        else:
            said.append(f"{in_words(alike[0], reader)} The like holds {_scope(*alike)}.")
    return list(dict.fromkeys(said))


def in_words(note: Note, reader: Reader) -> str:
    """The statement, then where to look and what to do. A briefing's reader can do neither."""
    if reader == "briefing":
        return note.text
    advice = note.figures.get("remedy", "")
    if wordings := ADVICE.get(note.kind) or READING_ADVICE.get(note.kind):
        advice = wordings[reader == "page"].format_map(note.figures)
    return " ".join(filter(None, [note.text, note.cell and f"See {note.cell}.", str(advice)]))


def about(name: str, note: Note) -> Note:
    """For a result of several places."""
    return note.changed(text=f"{name}: {note}", subject=name)


def _scope(first: Note, *others: Note) -> str:
    subjects = list(dict.fromkeys(note.figures.get("subject") for note in (first, *others)))[1:]
    if subjects and all(subjects):
        more = len(subjects[_MOST_NAMED:])
        return f"for {listed([*subjects[:_MOST_NAMED], *[f'{more:,} more'] * bool(more)])}"
    if len(others) <= _MOST_NAMED and all(note.dates for note in others):
        return listed(between(*dates) for dates in sorted(n.dates for n in others if n.dates))
    if all(note.years for note in others):
        return f"for {spans({year for note in others for year in note.years})}"
    return f"in {len(others):,} more cases"


def unfinished_notes(result: Rolling) -> list[Note]:
    """One for each stretch that is kept out of the findings, those that lack most deaths first."""
    return [
        Note(
            s.kind, _stretch(s), "warning", dates=(s.first, s.last), deaths=s.deaths, usual=s.usual
        )
        for s in sorted(result.unfinished, key=lambda stretch: stretch.deaths - stretch.usual)
    ]


def _stretch(stretch: Unfinished) -> str:
    dates, out = between(stretch.first, stretch.last), "left out of peaks and totals"
    if stretch.kind == "zeros":
        return f"The series ends in zeros {dates}. Those days look unreported and are {out}."
    if stretch.kind == "delay":
        return (
            f"A dip and its rebound {dates} look like a delay in registration, as over a holiday. "
            f"They are flagged and {out}."
        )
    share = f"Deaths {dates} are only {percent(stretch.deaths / stretch.usual, 0)} of the usual"
    if stretch.kind == "late":
        return (
            f"{share} and probably lack late registrations. They are flagged and {out}; the days "
            "before them may lack some too."
        )
    return (
        f"{share}, a likely gap in registration. They are flagged and {out}; if the missing deaths "
        "were registered later, the later figures are too high."
    )
