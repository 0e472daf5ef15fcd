"""What a finding rests on, in one form for annual and dated results."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from core.annual.band import Band
from core.annual.events import brief_events
from core.annual.intervals import Intervals
from core.annual.per_death import is_a_balance
from core.annual.shock import Reference, Shock
from core.annual.verdict import Excess, Leaning, Verdict
from core.baselines.years import Baseline
from core.dated.baseline_years import HOLDS_SHOCK
from core.dated.losses import is_new
from core.dated.provisional import PROVISIONAL
from core.dated.rolling import Rolling
from core.dated.series import Step
from core.dated.totals import Totals
from core.notes import Note, weighing
from core.provenance import Place, Source
from core.span import Span
from core.types import Sex
from lifeshock.text.notes import unfinished_notes

_CLOSE = 0.25  # share of the automatic MUL within which another baseline tells the same story
_WEEK = 7  # days by which the ends of two periods may differ, as weeks do not end with the year
_SLACK = 1 / 50  # of the shorter period, at most

Basis = Literal["modelled", "provisional", "approximate", "estimated", "borrowed"]


@dataclass(frozen=True)
class Against:
    label: str
    baseline: Baseline | None
    """That of the annual death rates, where they set the level of the expected deaths."""
    is_expectation: bool
    """It may be called what was "expected" without the shock."""
    is_automatic: bool = False
    shock_years: tuple[int, ...] = ()
    other: Reference | None = None
    """The other population, in a gap."""
    is_later: bool = False
    """It lies after the years that are set against it."""
    is_far: bool = False
    """It lies over ten years away, so the figures hold the progress of all that time."""
    is_dated: bool = False
    """It is a level of deaths by date, and not a set of death rates."""
    is_given: bool = False
    """The expected deaths came with the series or were typed, and `label` names them."""

    @property
    def is_plain(self) -> bool:
        """It is simply what was expected, and a figure can stand without its name."""
        return self.is_automatic and self.is_expectation


@dataclass(frozen=True)
class Windows:
    """How a dated result was cut up, and what stood out."""

    step: Step
    days: int
    peak: tuple[date, float] | None
    long_rise: tuple[date, date] | None


@dataclass(frozen=True)
class Summary:
    place: Place
    sex: Sex
    span: Span
    """The years that were asked for."""
    dates: tuple[date, date]
    """Those that are covered, or those that were asked for if none is."""
    against: Against
    sources: Sequence[Source]
    basis: frozenset[Basis]
    """Empty for registered counts."""
    totals: Totals
    verdict: Verdict | None
    notes: Sequence[Note]
    cause: str = "all"
    cause_name: str = ""
    is_new_cause: bool = False
    events: tuple[str, ...] = ()
    """The well-known ones of these years; for a dated result, the brief ones of its dates."""
    withheld: Note | None = None
    """Why there is no verdict."""
    windows: Windows | None = None
    """For a dated result; the rest is for an annual one."""
    automatic: Excess | None = None
    """The same years against the automatic baseline, which the verdict rests on."""
    spread: Band | Intervals | None = None
    """How far the totals move without a shock."""
    is_beyond_chance: bool = True
    is_a_balance: bool = False
    """Ages went opposite ways, so excess deaths and years lost do not match."""

    @property
    def leaning(self) -> Leaning | None:
        return self.automatic.leaning if self.automatic else None

    @property
    def doubts(self) -> list[Note]:
        return weighing(self.notes, "doubt")

    @property
    def is_clear(self) -> bool:
        """More than chance and the swings of ordinary years."""
        if self.against.is_expectation and self.verdict:
            return self.verdict != "ordinary"
        return self.is_beyond_chance

    def agrees_with(self, other: "Summary") -> bool:
        """They are about the same people and dates, so their figures may stand side by side."""
        same_people = (self.place.key, self.sex) == (other.place.key, other.sex)
        return same_people and self.covers_as(other)

    def covers_as(self, other: "Summary") -> bool:
        """The same days count in both, whatever their places."""
        apart = [abs((a - b).days) for a, b in zip(self.dates, other.dates, strict=True)]
        days = self.totals.days, other.totals.days
        return max(*apart, abs(days[0] - days[1])) <= min(_WEEK, _SLACK * min(days))


def summary_of(result: Shock | Rolling, *notes: Note) -> Summary:
    """`notes` come after the result's own."""
    return _of_years(result, notes) if isinstance(result, Shock) else _of_dates(result, notes)


def _of_years(result: Shock, notes: Sequence[Note]) -> Summary:
    span, baseline, other, judged = result.span, result.baseline, result.reference, result.judgement
    sources = [result.source, *([other.source] if other else [])]
    # Provisional and approximate figures are modelled too, but that says less.
    basis: dict[Basis, bool] = {
        "provisional": any(n.kind == PROVISIONAL and n.touches(span.years) for n in result.notes),
        "approximate": any(source.interpolated for source in sources),
    }
    basis["modelled"] = not any(basis.values()) and any(source.modelled for source in sources)
    first, last = date(span.first, 1, 1), date(span.last, 12, 31)
    deaths, excess, yll = map(
        float, (result.loss.deaths, result.loss.excess_deaths, result.loss.yll)
    )
    return Summary(
        result.place,
        result.sex,
        span,
        (first, last),
        Against(
            baseline.label,
            baseline,
            _is_expectation(result),
            judged.is_automatic,
            judged.shock_years_in_baseline,
            other,
            is_later=not other and baseline.first > span.last,
            is_far=judged.is_far,
        ),
        sources,
        frozenset(name for name, holds in basis.items() if holds),
        Totals(deaths, deaths - excess, yll, (last - first).days + 1, first, last),
        result.verdict,
        [*result.notes, *notes],
        automatic=judged.automatic,
        withheld=judged.withheld,
        spread=result.band or result.intervals,
        is_beyond_chance=result.direction != "unclear",
        is_a_balance=is_a_balance(result.loss, result.shock_table.ages, result.e0_expected),
        events=result.events,
    )


def _is_expectation(result: Shock) -> bool:
    judged, automatic = result.judgement, result.judgement.automatic
    if result.reference or judged.shock_years_in_baseline or result.baseline.last >= result.year:
        return False
    if automatic is None or judged.is_automatic or judged.is_far:
        return not judged.is_far
    if (automatic.verdict != "ordinary" or automatic.leaning) and result.mul * automatic.mul <= 0:
        return False
    half_band = (automatic.band.mul.high - automatic.band.mul.low) / 2
    return abs(result.mul - automatic.mul) <= max(half_band, _CLOSE * abs(automatic.mul))


def _of_dates(result: Rolling, notes: Sequence[Note]) -> Summary:
    series, totals, years = result.series, result.totals, result.baseline_years
    dates = totals.first or result.start, totals.last or result.end
    struck = {year for note in result.notes if note.kind == HOLDS_SHOCK for year in note.years}
    is_earlier = result.is_automatic or max(years, default=0) < result.asked[0].year
    basis: dict[Basis, bool] = {
        "provisional": bool(result.incomplete.any()),
        "approximate": result.approximate,
        "modelled": series.source.modelled,
        "estimated": result.is_sex_estimated,
        "borrowed": any(note.kind == "borrowed life table" for note in result.notes),
    }
    return Summary(
        series.place,
        result.sex,
        Span(result.start.year, result.end.year),
        dates,
        Against(
            result.against,
            result.annual_baseline,
            is_earlier and not result.baseline_holds_shock,
            result.is_automatic,
            tuple(sorted(struck)),
            is_later=not is_earlier and min(years) > result.asked[1].year,
            is_dated=True,
            is_given=result.is_given,
        ),
        result.sources,
        frozenset(name for name, holds in basis.items() if holds),
        totals,
        result.peak_verdict,
        [*result.notes, *unfinished_notes(result), *notes],
        series.cause,
        series.cause_name,
        is_new(series),
        brief_events(series.place, *dates),
        result.withheld,
        Windows(
            series.step, result.window, None if result.withheld else result.peak, result.long_rise
        ),
    )
