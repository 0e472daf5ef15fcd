"""Where numbers are from: the place they describe and the source that produced them."""

from collections.abc import Iterable
from dataclasses import dataclass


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
class Doubt:
    """A sign that figures are wrong. It stands beside the headline and withholds the verdict."""

    text: str
    years: tuple[int, ...] = ()
    """The years that it touches; none means all."""
    lasting: bool = False
    """A break in the series: it also touches any comparison of years on either side of it."""

    def touches(self, years: Iterable[int]) -> bool:
        used = set(years)
        if not self.years or not used.isdisjoint(self.years):
            return True
        return self.lasting and bool(used) and min(used) < self.years[0] < max(used)


@dataclass(frozen=True)
class Source:
    key: str
    """Short name, as in `hmd:USA`."""
    name: str
    licence: str = ""
    citation: str = ""
    modelled: bool = False
    """The counts are estimated or reconstructed, not registered."""
    notes: tuple[str, ...] = ()
    interpolated: bool = False
    """Single years are read off a curve through longer periods, so none can show a shock."""
    doubts: tuple[Doubt, ...] = ()
    checked: bool = False
    """Whether `doubts` holds the findings of the checks of plausibility yet."""
