"""The years that stand for no shock, and the model that is fitted to them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from core.baselines.model import Model
from core.baselines.pooled import Pooled
from core.baselines.trend import Trend
from core.errors import LifeshockError
from core.notes import Note
from core.span import Span

MODELS: dict[str, type[Model]] = {
    "pooled": Pooled,
    "trend": Trend,
}
SHORTEST_TREND, USUAL_TREND = Trend.shortest, 10
_FAR_AHEAD = 5


@dataclass(frozen=True, init=False)
class Baseline(Span):
    """`model` is a key of `MODELS`. `trend` switches the model of that name on or off."""

    model: str

    def __init__(
        self, first: int, last: int, trend: bool | None = None, *, model: str = "pooled"
    ) -> None:
        if trend is not None and trend != (model == "trend"):
            model = "trend" if trend else "pooled"
        vars(self).update(first=first, last=last, model=model)
        if first > last:
            raise LifeshockError(f"The baseline {self.text} runs backwards: write {last}-{first}.")
        if model not in MODELS:
            raise LifeshockError(f"There is no model {model!r}: choose from {', '.join(MODELS)}.")
        if len(self.years) < self.method.shortest:
            raise LifeshockError(
                f"A {self.method.label} needs at least {self.method.shortest} baseline years",
                remedy=f"give a range such as {last - USUAL_TREND + 1}-{last}",
            )

    @classmethod
    def parse(cls, text: str, trend: bool = False) -> "Baseline":
        """Read `2019` or `2015-2019`.

        >>> Baseline.parse("2015-2019").label
        '2015–2019 pooled'
        """
        match = re.fullmatch(r"\s*([0-9]{4})\s*(?:[-–]\s*([0-9]{4})\s*)?", text)
        if not match:
            raise LifeshockError(
                f"The baseline {text[:40]!r} is not a year or a range: write 2019 or 2015-2019."
            )
        return cls(int(match[1]), int(match[2] or match[1]), trend)

    @property
    def method(self) -> type[Model]:
        return MODELS[self.model]

    @property
    def trend(self) -> bool:
        return self.model == "trend"

    @property
    def label(self) -> str:
        return f"{super().label} {self.method.label}" if self.several else self.text

    def shifted(self, years: int) -> "Baseline":
        return replace(self, first=self.first + years, last=self.last + years)


def model_for(wanted: str, years: int) -> str:
    """Too few years for the wanted model are pooled."""
    return wanted if years >= MODELS[wanted].shortest else "pooled"


def carried_far(last: int, year: int) -> Iterator[Note]:
    """A warning if a trend that ends in `last` is used far beyond it."""
    if (ahead := year - last) > _FAR_AHEAD:
        text = f"The trend is carried {ahead} years ahead, further than it was tested."
        yield Note("trend carried far", text, "warning", years=[year], ahead=ahead)


def includes_shock(year: int) -> Note:
    text = "The baseline includes the shock year, which pulls the MUL towards zero."
    return Note("baseline includes shock", text, "warning", before=year)
