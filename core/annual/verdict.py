"""Was it a shock? Loss, gain or ordinary, always against the automatic baseline."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Literal, TypeAlias

from core.annual.backtest import Forecast, Residual, measure
from core.annual.band import FEWEST_FORECASTS, Band, band
from core.annual.history import OrdinaryRange, earlier_forecasts, ordinary_range
from core.annual.intervals import Interval
from core.annual.shock_years import SMALLEST_SHOCK, OrdinaryYears, ordinary_years
from core.baselines.counterfactual import is_believable, too_steep
from core.baselines.years import FARTHEST, USUAL_TREND, Baseline, far_away
from core.errors import LifeshockError
from core.mortality.population import Mortality
from core.notes import Note
from core.span import Span
from core.span import spans as runs
from core.types import Rule

Verdict: TypeAlias = Literal["loss", "gain", "ordinary"]
Leaning: TypeAlias = Literal["loss", "gain"]
_MOST_FORECASTS = 20


@dataclass(frozen=True)
class Excess:
    """Years against one baseline, and where they lie in its band."""

    baseline: Baseline
    mul: float
    p_score: float
    e0_change: float
    band: Band
    jumps: tuple[int, ...] = ()
    """Those of the years that are marked in the history, with an MUL of at least 1 against both
    the year before and the baseline."""

    @property
    def verdict(self) -> Verdict:
        if self.by_jump:
            return "loss"
        return self._beyond(self.band.mul, self.band.p_score) or "ordinary"

    @property
    def by_jump(self) -> bool:
        """A loss for its sudden jump alone: it lies within the band."""
        is_sudden = bool(self.jumps) and self.mul >= SMALLEST_SHOCK
        return is_sudden and not self._beyond(self.band.mul, self.band.p_score)

    @property
    def leaning(self) -> Leaning | None:
        """Of an ordinary year beyond the band that holds 80 of 100 such years."""
        if self.verdict != "ordinary":
            return None
        return self._beyond(self.band.inner_mul, self.band.inner_p_score)

    def _beyond(self, mul: Interval, p_score: Interval) -> Leaning | None:
        """The P-score counts too: where working-age mortality swings, the MUL's band is wide."""
        if self.mul > 0 and (self.mul > mul.high or self.p_score > max(p_score.high, 0)):
            return "loss"
        if self.mul < 0 and (self.mul < mul.low or self.p_score < min(p_score.low, 0)):
            return "gain"
        return None


@dataclass(frozen=True)
class VerdictBasis:
    withheld: Note | None
    """Why there is no verdict, if there is none."""
    automatic: Excess | None = None
    """Against the automatic baseline. None where the verdict is withheld."""
    is_automatic: bool = False
    """The baseline in use is the automatic one."""
    shock_years_in_baseline: tuple[int, ...] = ()
    is_far: bool = False
    """The baseline in use is over ten years from one of the years, and so no expectation."""

    @property
    def verdict(self) -> Verdict | None:
        return self.automatic.verdict if self.automatic else None


@dataclass(frozen=True)
class Assessment:
    """A result in the company of the place's other years."""

    judgement: VerdictBasis
    band: Band | None = None
    ordinary: OrdinaryRange | None = None
    notes: tuple[Note, ...] = ()


_NOT_A_SHOCK = "A gap between two populations is not a shock, so it has no verdict."
GAP = Assessment(VerdictBasis(Note("no verdict", _NOT_A_SHOCK)))


class Backtest:
    """Forecasts measured together with the past forecasts that make their bands."""

    def __init__(
        self,
        mortality: Mortality,
        ordinary: OrdinaryYears,
        forecasts: Iterable[Forecast],
        rule: Rule,
        unbanded: Iterable[Forecast] = (),
    ) -> None:
        self._mortality = mortality
        self._past = {p: past_forecasts(ordinary, p) for p in dict.fromkeys(forecasts)}
        self._jumps = {
            p: [p._replace(start=year, end=year) for year in p.years if year in ordinary.jumps]
            for p in self._past
        }
        wanted = chain(self._past, *self._past.values(), *self._jumps.values(), unbanded)
        self.residuals: dict[Forecast, Residual] = measure(mortality, wanted, rule)

    def believable(self, forecasts: Iterable[Forecast]) -> list[Forecast]:
        """Without the trends that would be refused as too steep."""
        return [
            p
            for p in forecasts
            if not p.method.foresees_progress
            or is_believable(self._mortality, p.baseline_years, self.residuals[p].e0_expected)
        ]

    def why_withheld(self, automatic: Forecast) -> Note | None:
        if self.believable([automatic]):
            return None
        text = f"There is no verdict. {too_steep(automatic.baseline, automatic.years)}."
        return Note("no verdict", text, years=automatic.years)

    def excess(self, forecast: Forecast) -> Excess:
        own = self.residuals[forecast]
        found = band(forecast, self.believable(self._past[forecast]), self.residuals)
        jumps = (p.start for p in self._jumps[forecast] if self.residuals[p].mul >= SMALLEST_SHOCK)
        return Excess(forecast.baseline, own.mul, own.p_score, own.e0_change, found, tuple(jumps))


def why_withheld(mortality: Mortality, automatic: Baseline, span: Span, *also: int) -> Note | None:
    """`also` are other years that the figures rest on."""
    years = [*automatic.years, *span.years, *also]
    for doubt in mortality.source.doubts:
        if doubt.touches(years):
            text = f"There is no verdict, because the data are in doubt. {doubt.text}"
            return Note("no verdict", text, years=span.years)
    if automatic.is_far_from(span):
        return _no_verdict(ordinary_years(mortality).too_early(automatic, span))
    return None


def _no_verdict(doubt: Note) -> Note:
    return doubt.changed(text=f"There is no verdict. {doubt.text}", weight="remark")


def _beyond_a_lifetime(found: Residual, span: Span) -> Note | None:
    """A gain is shared among the deaths that remain, so it has no bound where few do."""
    if -found.mul <= found.e0_expected:
        return None
    text = (
        "The baseline's death rates are so much higher that the years gained per death exceed a "
        "whole lifetime at those rates, so the MUL cannot be read as years that anyone lived."
    )
    return Note("beyond a lifetime", text, "doubt", years=span.years)


def assess(
    mortality: Mortality, baseline: Baseline, spans: Sequence[Span], rule: Rule
) -> list[Assessment]:
    """One for each of `spans`. They are parts of one shock, and share the first one's baseline."""
    ordinary, automatic, judged = ordinary_years(mortality), None, {}
    withheld: dict[Span, Note | None]
    try:
        automatic = ordinary.baseline_for(spans[0].first)
    except LifeshockError as error:
        lacking = Note.from_error("no verdict", error, "There is no verdict.")
        withheld = dict.fromkeys(spans, lacking)
    else:
        withheld = {s: why_withheld(mortality, automatic, s, *baseline.years) for s in spans}
        judged = {span: Forecast.of(automatic, span) for span in spans if not withheld[span]}
    in_use = {span: Forecast.of(baseline, span) for span in spans}
    banded = {forecast for forecast in in_use.values() if _has_band(ordinary, forecast)}
    earlier = {span: earlier_forecasts(mortality, forecast) for span, forecast in in_use.items()}
    wanted = [*(p for p in in_use.values() if p in banded), *judged.values()]
    backtest = Backtest(
        mortality, ordinary, wanted, rule, chain(in_use.values(), *earlier.values())
    )
    excesses = {forecast: backtest.excess(forecast) for forecast in dict.fromkeys(wanted)}
    struck = tuple(year for year in baseline.years if year in ordinary.shocks)

    def assessment(span: Span) -> Assessment:
        doubt = _beyond_a_lifetime(backtest.residuals[in_use[span]], span)
        why = withheld[span] or backtest.why_withheld(judged[span])
        why = why or (doubt and _no_verdict(doubt))
        excess = None if why else excesses[judged[span]]
        notes = list(_notes(mortality, excess, spans[0].first)) if excess else []
        is_automatic, is_far = baseline == automatic, baseline.is_far_from(span)
        if is_far:
            notes.append(
                ordinary.too_early(baseline, span) if is_automatic else far_away(baseline, span)
            )
        return Assessment(
            VerdictBasis(why, excess, is_automatic, struck, is_far),
            excesses[in_use[span]].band if in_use[span] in banded else None,
            ordinary_range(backtest.believable(earlier[span]), backtest.residuals),
            (*notes, *([doubt] if doubt else [])),
        )

    return [assessment(span) for span in spans]


def _has_band(ordinary: OrdinaryYears, forecast: Forecast) -> bool:
    """The generic band knows nothing of decades of change, so it cannot stand in for them."""
    if forecast.start <= forecast.last:
        return False
    is_near = forecast.end - forecast.last <= FARTHEST and forecast.behind <= 2 * FARTHEST
    return is_near or len(past_forecasts(ordinary, forecast)) >= FEWEST_FORECASTS


def _notes(mortality: Mortality, excess: Excess, shock_year: int) -> Iterator[Note]:
    """The reason for a baseline that is shorter or earlier than usual, and for a borrowed band."""
    baseline = excess.baseline
    usual = range(min(baseline.first, baseline.last - USUAL_TREND + 1), shock_year)
    for doubt in mortality.source.doubts:
        if skipped := sorted(set(doubt.years).intersection(usual)):
            text = f"The automatic baseline keeps clear of {runs(skipped)}. {doubt.text}"
            yield Note("doubtful years passed over", text, years=skipped)
    if excess.band.generic:
        yield generic_note(mortality)


def generic_note(mortality: Mortality, years: Sequence[int] = ()) -> Note:
    name, when = mortality.place.name, f" of {runs(years)}" if years else ""
    text = (
        f"{name} has too few earlier ordinary years for a band of its own, which "
        f"takes {FEWEST_FORECASTS} past comparisons. The band{when} is that of populations of "
        "the same size and level of mortality."
    )
    return Note("generic band", text, years=years, subject=name)


def past_forecasts(ordinary: OrdinaryYears, forecast: Forecast) -> list[Forecast]:
    """The latest places of the same design, slid back, that lie wholly in ordinary years."""
    needed, ends = forecast.end - forecast.first + 1, []
    for end in reversed(ordinary.run):
        if end < forecast.start and ordinary.run[end] >= needed:
            ends.append(end)
            if len(ends) == _MOST_FORECASTS:
                break
    return [forecast.slid(forecast.end - end) for end in reversed(ends)]
