"""Where numbers are from: the place they describe and the source that produced them."""

from collections.abc import Iterable
from dataclasses import dataclass

from core.notes import Note


@dataclass(frozen=True)
class Place:
    name: str
    code: str
    """The source's own code, or the name where it has none."""
    iso3: str = ""
    """Set for a whole country only."""
    parent: str = ""
    """ISO3 code of the country whose life table this place may borrow."""

    @property
    def key(self) -> str:
        """Equal for the same place in different sources."""
        return self.iso3 or f"{self.parent}/{self.name.casefold()}"


@dataclass(frozen=True)
class Source:
    key: str
    """Short name, as in `hmd:USA`."""
    name: str
    licence: str = ""
    citation: str = ""
    modelled: bool = False
    """The counts are estimated or reconstructed, not registered."""
    notes: tuple[Note, ...] = ()
    interpolated: bool = False
    """Single years are read off a curve through longer periods, so none can show a shock."""
    doubts: tuple[Note, ...] = ()
    checked: bool = False
    """Whether `doubts` holds the findings of the checks of plausibility yet."""

    def __post_init__(self) -> None:
        """A program may give its notes as plain text."""
        vars(self)["notes"] = tuple(map(Note.of, self.notes))
        vars(self)["doubts"] = tuple(Note.of(doubt, "doubt") for doubt in self.doubts)

    def notes_on(self, years: Iterable[int]) -> list[Note]:
        """The doubts and the other notes that bear on a comparison of these years."""
        used = set(years)
        return [note for note in (*self.doubts, *self.notes) if note.touches(used)]
