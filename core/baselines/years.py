"""The years that stand for no shock, and the model that is fitted to them."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

from core.baselines.model import Model, Times
from core.baselines.pooled import Pooled
from core.baselines.trend import Trend
from core.errors import LifeshockError
from core.notes import Note
from core.span import Span, runs, spans

MODELS: dict[str, type[Model]] = {
    "pooled": Pooled,
    "trend": Trend,
}
SHORTEST_TREND, USUAL_TREND = Trend.shortest, 10
_LONGEST_GAP = 5  # years; the world wars are longer, and were not tried
_FAR_AHEAD = 5
FARTHEST = 10
"""Years from a baseline. Beyond them no trend is carried, and no baseline is an expectation."""
_RUN = re.compile(r"\s*([0-9]{4})\s*(?:[-–]\s*([0-9]{4})\s*)?")


class TrendOutOfReach(LifeshockError):
    reach: Span
    """The years that the trend can be carried to."""

    @classmethod
    def of(cls, reason: str, failing: Collection[int], reach: Span) -> "TrendOutOfReach":
        start = f"from {reach.first} to" if min(failing) < reach.first else "up to"
        remedy = f"choose years {start} {reach.last}, or another baseline"
        error = cls(reason, remedy=remedy, kind="trend out of reach")
        error.reach = reach
        return error


@dataclass(frozen=True, init=False)
class Baseline(Span):
    """`model` is a key of `MODELS`. `trend` switches the model of that name on or off."""

    model: str
    skipped: tuple[int, ...]
    """The years between `first` and `last` that are no part of it."""

    def __init__(
        self,
        first: int,
        last: int,
        trend: bool | None = None,
        *,
        model: str = "pooled",
        skipped: Iterable[int] = (),
    ) -> None:
        if trend is not None and trend != (model == "trend"):
            model = "trend" if trend else "pooled"
        if first > last:
            raise LifeshockError(
                f"The baseline {first}-{last} runs backwards: write {last}-{first}."
            )
        inside = tuple(sorted({int(year) for year in skipped if first <= year <= last}))
        if first in inside or last in inside:
            raise LifeshockError("A baseline cannot skip its first or last year: move that end.")
        vars(self).update(first=first, last=last, model=model, skipped=inside)
        if model not in MODELS:
            raise LifeshockError(f"There is no model {model!r}: choose from {', '.join(MODELS)}.")
        if len(self.years) < self.method.shortest:
            raise LifeshockError(
                f"A {self.method.label} needs at least {self.method.shortest} baseline years",
                remedy=f"give a range such as {last - USUAL_TREND + 1}-{last}",
            )

    @classmethod
    def over(cls, years: Iterable[int], model: str = "pooled") -> "Baseline":
        """Of exactly these years."""
        kept = set(map(int, years))
        first, last = min(kept), max(kept)
        return cls(first, last, model=model, skipped=set(range(first, last)) - kept)

    @classmethod
    def parse(cls, text: str, trend: bool = False) -> "Baseline":
        """Read `2019`, `2015-2019` or `2011-2019,2024`.

        >>> Baseline.parse("2015-2019").label, Baseline.parse("2011-2019,2024", trend=True).label
        ('2015–2019 pooled', '2011–2019 and 2024 trend')
        """
        years: set[int] = set()
        for part in text.split(","):
            if not (match := _RUN.fullmatch(part)):
                raise LifeshockError(
                    f"The baseline {text[:40]!r} is not a year or a range: write 2019 or 2015-2019."
                )
            years.update(cls(int(match[1]), int(match[2] or match[1])).years)
        return cls.over(years, "trend" if trend else "pooled")

    @property
    def years(self) -> Sequence[int]:  # type: ignore[override]
        whole = range(self.first, self.last + 1)
        return tuple(sorted({*whole} - {*self.skipped})) if self.skipped else whole

    @property
    def runs(self) -> list[Span]:
        return runs(self.years) if self.skipped else [Span(self.first, self.last)]

    @property
    def times(self) -> Times:
        return tuple(year - self.last for year in self.years)

    @property
    def method(self) -> type[Model]:
        return MODELS[self.model]

    @property
    def trend(self) -> bool:
        return self.model == "trend"

    @property
    def text(self) -> str:
        return ",".join(run.text for run in self.runs)

    @property
    def period(self) -> str:
        """The years as a sentence has them, without the model."""
        *earlier, latest = (run.label for run in self.runs)
        return f"{', '.join(earlier)} and {latest}" if earlier else latest

    @property
    def label(self) -> str:
        return f"{self.period} {self.method.label}" if self.several else self.period

    def is_far_from(self, span: Span) -> bool:
        return max(span.last - self.last, self.first - span.first) > FARTHEST

    @property
    def reach(self) -> Span:
        """Of a trend. It rests on its last years, however many come before them."""
        return Span(max(self.first, self.last - USUAL_TREND + 1) - FARTHEST, self.last + FARTHEST)

    def reaches(self, year: int) -> bool:
        """Rates that are not carried along a course can stand beside any year."""
        return not self.method.foresees_progress or year in self.reach.years

    def require_reach(self, years: Collection[int]) -> None:
        if not all(map(self.reaches, years)):
            raise out_of_reach(self.period, self.reach, years)

    def shifted(self, years: int) -> "Baseline":
        return self.over((year + years for year in self.years), self.model)


def latest_years(ordinary: Iterable[int], before: int, most: int = USUAL_TREND) -> list[int]:
    """The last ordinary years before one, in order. They reach across gaps of up to five years.

    >>> latest_years([2017, 2018, 2019, 2024], before=2025, most=3)
    [2018, 2019, 2024]
    >>> latest_years([1912, 1913, 1920], before=1921)
    [1920]
    """
    found: list[int] = []
    for year in sorted([year for year in ordinary if year < before], reverse=True)[:most]:
        if found and found[-1] - year - 1 > _LONGEST_GAP:
            break
        found.append(year)
    return found[::-1]


def model_for(wanted: str, years: int) -> str:
    """Too few years for the wanted model are pooled."""
    return wanted if years >= MODELS[wanted].shortest else "pooled"


def out_of_reach(
    period: str, reach: Span, years: Iterable[int], working: Span | None = None
) -> TrendOutOfReach:
    """`working` are the years to offer, where they are fewer than those in `reach`."""
    beyond = [year for year in years if year not in reach.years]
    back = " back from its last ten" if min(beyond) < reach.first else ""
    reason = (
        f"A trend is carried at most ten years{back}, so that of {period} does not reach "
        f"{spans(beyond)}"
    )
    return TrendOutOfReach.of(reason, beyond, working or reach)


def too_early(last: int, years: Collection[int], *, lacks_years: bool = True) -> Note:
    """The doubt on an automatic baseline that ends in `last`, too long before these years.

    `lacks_years` says that the data lack years in between, which might have served.
    """
    text = (
        f"The last ordinary year with data before the shock, {last}, is more than ten years "
        f"before {max(years)}, so it does not show what was to be expected."
    )
    kind = "baseline too early" if lacks_years else "shock too long"
    return Note(kind, text, "doubt", years=years)


def far_away(baseline: Baseline, span: Span) -> Note:
    """On a baseline that the user named. Decades added up would pass for one shock's toll."""
    if len(span.years) > FARTHEST:
        text = (
            f"One baseline serves for ten years at most, and {span.label} has {len(span.years)}. "
            "Over so many, a shock cannot be told from the long-term change in mortality."
        )
        return Note("shock too long", text, "doubt", years=span.years)
    is_earlier = span.last - baseline.last > FARTHEST
    distance = span.last - baseline.last if is_earlier else baseline.first - span.first
    where = f"before {span.last}" if is_earlier else f"after {span.first}"
    text = (
        f"The baseline lies {distance} years {where}, so the figures hold all the change in "
        "mortality over that time, and do not show what was to be expected."
    )
    return Note("baseline far away", text, "warning", years=span.years, distance=distance)


def carried_far(last: int, year: int) -> Iterator[Note]:
    """A warning if a trend that ends in `last` is used far beyond it."""
    if (ahead := year - last) > _FAR_AHEAD:
        text = f"The trend is carried {ahead} years ahead, further than it was tested."
        yield Note("trend carried far", text, "warning", years=[year], ahead=ahead)


def includes_shock(year: int) -> Note:
    text = "The baseline includes the shock year, which pulls the MUL towards zero."
    return Note("baseline includes shock", text, "warning", before=year)
