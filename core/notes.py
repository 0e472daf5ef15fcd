"""Whatever qualifies a result."""

from collections.abc import Iterable, Mapping
from datetime import date
from types import MappingProxyType
from typing import Any, Literal, Self, TypeAlias

from core.errors import LifeshockError

Weight: TypeAlias = Literal["doubt", "warning", "remark", "housekeeping"]
"""Where a note shows. A doubt withholds the verdict, a warning stands beside the headline, a remark
in the small print, and housekeeping only where data are managed."""

UNSORTED = "unsorted"
"""The kind of a note that came as plain text. Such notes never merge."""


class Note(str):
    """A frozen statement of fact. Code reads its fields, and never its text.

    It is a `str` because the results of `core` have always given their notes as text. The
    statement names no flag, control or command: `lifeshock.text.notes` adds those, by `kind` and
    for the reader at hand.

    >>> note = Note("short year", "2019 looks incomplete.", "doubt", years=[2019], share=0.5)
    >>> note.touches([2019, 2020]), note.touches([2020]), note.figures["share"]
    (True, False, 0.5)
    """

    kind: str
    weight: Weight
    years: tuple[int, ...]
    """The years that it touches; none means all."""
    lasting: bool
    """A break in the series: it also touches any comparison of years on either side of it."""
    dates: tuple[date, date] | None
    cell: str
    """Where in a file to look."""
    figures: Mapping[str, str | float]
    """`subject` names what it is about, where notes of its kind differ in more than their years.
    `remedy` is advice that came with an error or an old entry, and has one wording only."""

    def __new__(
        cls,
        kind: str,
        text: str,
        weight: Weight = "remark",
        *,
        years: Iterable[int] = (),
        lasting: bool = False,
        dates: tuple[date, date] | None = None,
        cell: str = "",
        **figures: Any,
    ) -> Self:
        note = super().__new__(cls, text)
        vars(note).update(kind=kind, weight=weight, years=tuple(map(int, years)), lasting=lasting)
        vars(note).update(dates=dates, cell=cell, figures=MappingProxyType(figures))
        return note

    @classmethod
    def of(cls, text: str, weight: Weight = "remark") -> "Note":
        return text if isinstance(text, Note) else cls(UNSORTED, text, weight)

    @classmethod
    def from_error(cls, kind: str, error: LifeshockError, opening: str = "") -> "Note":
        """A remark that quotes the reason, and keeps the remedy out of its text."""
        remedy = error.remedy and f"{error.remedy[0].upper()}{error.remedy[1:]}."
        return cls(error.kind or kind, f"{opening} {error.reason}".lstrip(), remedy=remedy)

    @property
    def text(self) -> str:
        return str.__str__(self)

    def changed(self, **fields: Any) -> "Note":
        """With other fields or figures."""
        return Note(**self.__getnewargs_ex__()[1] | fields)

    def touches(self, years: Iterable[int]) -> bool:
        used = set(years)
        if not self.years or not used.isdisjoint(self.years):
            return True
        return self.lasting and bool(used) and min(used) < self.years[0] < max(used)

    def __eq__(self, other: object) -> bool:
        """Equal to its plain text, but to another note only if their fields agree too."""
        alike = not isinstance(other, Note) or vars(self) == vars(other)
        return alike and str.__eq__(self, other) is True

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return str.__hash__(self)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A note is frozen: use `changed`.")

    def __getnewargs_ex__(self) -> tuple[tuple[()], dict[str, Any]]:
        fields = {name: value for name, value in vars(self).items() if name != "figures"}
        return (), {"text": self.text, **fields, **self.figures}

    def __getstate__(self) -> None:
        """A copy or a pickle needs nothing beyond the arguments."""


def weighing(notes: Iterable[Note], *weights: Weight) -> list[Note]:
    """Those of these weights, each once."""
    return [note for note in dict.fromkeys(notes) if note.weight in weights]
