"""Was it a shock? Loss, gain or ordinary, always against the automatic baseline."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Literal, TypeAlias

from core.annual.backtest import Miss, Position, measure
from core.annual.band import FEWEST_POSITIONS, Band, band
from core.annual.history import OrdinaryRange, earlier_positions, ordinary_range
from core.annual.shock_years import OrdinaryYears, ordinary_years
from core.baselines.years import USUAL_TREND, Baseline
from core.errors import LifeshockError
from core.mortality.population import Mortality
from core.notes import Note
from core.span import Span
from core.span import spans as runs
from core.types import Rule

Verdict: TypeAlias = Literal["loss", "gain", "ordinary"]
_FARTHEST_AHEAD = 15  # a world war and its aftermath
_MOST_POSITIONS = 20


@dataclass(frozen=True)
class Outcome:
    """Years against one baseline, and where they lie in its band."""

    baseline: Baseline
    mul: float
    p_score: float
    e0_change: float
    band: Band

    @property
    def verdict(self) -> Verdict:
        """The P-score counts too: where working-age mortality swings, the MUL's band is wide."""
        band = self.band
        if self.mul > 0 and (self.mul > band.mul.high or self.p_score > max(band.p_score.high, 0)):
            return "loss"
        if self.mul < 0 and (self.mul < band.mul.low or self.p_score < min(band.p_score.low, 0)):
            return "gain"
        return "ordinary"


@dataclass(frozen=True)
class Judgement:
    withheld: Note | None
    """Why there is no verdict, if there is none."""
    automatic: Outcome | None = None
    """Against the automatic baseline. None where the verdict is withheld."""
    is_automatic: bool = False
    """The baseline in use is the automatic one."""
    shock_years_in_baseline: tuple[int, ...] = ()

    @property
    def verdict(self) -> Verdict | None:
        return self.automatic.verdict if self.automatic else None


@dataclass(frozen=True)
class Assessment:
    """A result in the company of the place's other years."""

    judgement: Judgement
    band: Band | None = None
    ordinary: OrdinaryRange | None = None
    notes: tuple[Note, ...] = ()


_NOT_A_SHOCK = "A gap between two populations is not a shock, so it has no verdict."
GAP = Assessment(Judgement(Note("no verdict", _NOT_A_SHOCK)))


class Trial:
    """Positions measured together with the past positions that make their bands."""

    def __init__(
        self,
        mortality: Mortality,
        ordinary: OrdinaryYears,
        positions: Iterable[Position],
        rule: Rule,
        unbanded: Iterable[Position] = (),
    ) -> None:
        self._past = {p: past_positions(ordinary, p) for p in dict.fromkeys(positions)}
        wanted = chain(self._past, *self._past.values(), unbanded)
        self.misses: dict[Position, Miss] = measure(mortality, wanted, rule)

    def outcome(self, position: Position) -> Outcome:
        miss, baseline = self.misses[position], Baseline(*position[:2], model=position.model)
        found = band(position, self._past[position], self.misses)
        return Outcome(baseline, miss.mul, miss.p_score, miss.e0_change, found)


def why_withheld(mortality: Mortality, position: Position, *also: int) -> Note | None:
    """`position` has the automatic baseline; `also` are other years that the figures rest on."""
    years = [*position.baseline_years, *position.years, *also]
    for doubt in mortality.source.doubts:
        if doubt.touches(years):
            text = f"There is no verdict, because the data are in doubt. {doubt.text}"
            return Note("no verdict", text, years=position.years)
    if position.start - position.last > _FARTHEST_AHEAD:
        text = (
            f"There is no verdict, because the last ordinary year with data, {position.last}, is "
            f"too long before {position.start}."
        )
        return Note("baseline too early", text, years=position.years)
    return None


def assess(
    mortality: Mortality, baseline: Baseline, spans: Sequence[Span], rule: Rule
) -> list[Assessment]:
    """One for each of `spans`. They are parts of one shock, and share the first one's baseline."""
    ordinary, automatic, lacking = ordinary_years(mortality), None, None
    try:
        automatic = ordinary.baseline_for(spans[0].first)
    except LifeshockError as error:
        lacking = Note.from_error("no verdict", error, "There is no verdict.")
    in_use = [Position.of(baseline, span) for span in spans]
    banded = [position for position in in_use if position.last < position.start]
    judged = [Position.of(automatic, span) for span in spans] if automatic else []
    earlier = [earlier_positions(mortality, position) for position in in_use]
    trial = Trial(mortality, ordinary, [*banded, *judged], rule, chain(*earlier))
    outcomes = {position: trial.outcome(position) for position in {*banded, *judged}}
    struck = tuple(year for year in baseline.years if year in ordinary.shocks)

    def assessment(i: int) -> Assessment:
        withheld = lacking or why_withheld(mortality, judged[i], *baseline.years)
        outcome = None if withheld else outcomes[judged[i]]
        return Assessment(
            Judgement(withheld, outcome, baseline == automatic, struck),
            outcomes[in_use[i]].band if in_use[i] in banded else None,
            ordinary_range(earlier[i], trial.misses),
            tuple(_notes(mortality, outcome, spans[0].first)) if outcome else (),
        )

    return [assessment(i) for i in range(len(spans))]


def _notes(mortality: Mortality, outcome: Outcome, shock_year: int) -> Iterator[Note]:
    """The reason for a baseline that is shorter or earlier than usual, and for a borrowed band."""
    usual = range(outcome.baseline.last - USUAL_TREND + 1, shock_year)
    for doubt in mortality.source.doubts:
        if skipped := sorted(set(doubt.years).intersection(usual)):
            text = f"The automatic baseline keeps clear of {runs(skipped)}. {doubt.text}"
            yield Note("doubtful years passed over", text, years=skipped)
    if outcome.band.generic:
        yield generic_note(mortality)


def generic_note(mortality: Mortality, years: Sequence[int] = ()) -> Note:
    name, when = mortality.place.name, f" of {runs(years)}" if years else ""
    text = (
        f"{name} has too few earlier ordinary years for a band of its own, which "
        f"takes {FEWEST_POSITIONS} past comparisons. The band{when} is that of populations of "
        "the same size and level of mortality."
    )
    return Note("generic band", text, years=years, subject=name)


def past_positions(ordinary: OrdinaryYears, position: Position) -> list[Position]:
    """The latest places of the same design, slid back, that lie wholly in ordinary years."""
    needed, ends = position.end - position.first + 1, []
    for end in reversed(ordinary.run):
        if end < position.start and ordinary.run[end] >= needed:
            ends.append(end)
            if len(ends) == _MOST_POSITIONS:
                break
    return [position.slid(position.end - end) for end in reversed(ends)]
