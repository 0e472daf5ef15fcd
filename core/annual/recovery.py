"""The years after a shock: back at the old life expectancy, and back within the ordinary band."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import takewhile

from core.annual.backtest import Forecast, measure
from core.annual.band import Band
from core.annual.shock_years import shock_years
from core.annual.verdict import Assessment, Verdict, assess, generic_note
from core.baselines.counterfactual import Counterfactual
from core.baselines.years import Baseline, carried_far
from core.errors import LifeshockError
from core.mortality.population import Mortality
from core.notes import Note
from core.span import Span, spans
from core.types import Rule

# After the shock's end. A baseline carried further says more of itself than of the shock.
_YEARS_FOLLOWED, MOST_YEARS_FOLLOWED = 5, 10
_WIDENING = Note(
    "band widens",
    "The band widens with each year that the baseline is carried forward, so a return to it does "
    "not show that the loss has ended.",
)


@dataclass(frozen=True)
class RecoveryYear:
    year: int
    mul: float
    e0: float
    e0_expected: float
    band: Band | None
    """For the baseline in use."""
    verdict: Verdict | None
    """Against the shock's automatic baseline, carried to this year."""
    excess_deaths: float
    cumulative_excess_deaths: float


@dataclass(frozen=True)
class Recovery:
    baseline: Baseline
    span: Span
    rows: tuple[RecoveryYear, ...]
    """From the shock's first year to five after its last, or up to ten while it stays a loss."""
    old_e0: float
    old_e0_year: int
    fell_below_old_e0: bool
    """In a year of the shock. If not, there is nothing to come back to."""
    back_at_old_e0: int | None
    """Sought in all later years, beyond `rows` too."""
    left_band: bool
    """A year of the shock was a loss."""
    back_in_band: int | None
    notes: tuple[Note, ...]

    @property
    def below_old_e0_again(self) -> list[int]:
        back = self.back_at_old_e0
        return [row.year for row in self.rows if back and row.year > back and row.e0 < self.old_e0]

    @property
    def above_band_again(self) -> list[int]:
        back = self.back_in_band
        return [row.year for row in self.rows if back and row.year > back and row.verdict == "loss"]


def recovery(
    mortality: Mortality, baseline: Baseline, span: Span, rule: Rule = "exact"
) -> Recovery:
    mortality.require_single_years()
    mortality.require_counts(span)
    if baseline.last >= span.first:
        raise LifeshockError(
            f"Recovery is measured from the years before the shock, but the baseline ends in "
            f"{baseline.last}",
            remedy=f"choose years before {span.first}, or the automatic baseline",
        )
    Counterfactual(mortality, baseline)  # says which of the baseline's years is missing
    years = _years_to_follow(mortality, span)
    assessed = assess(mortality, baseline, [Span.of(year) for year in years], rule)
    rows = _rows(mortality, baseline, dict(zip(years, assessed, strict=True)), rule)
    left, back_in_band = _return({r.year: r.verdict == "loss" for r in rows if r.verdict}, span)
    if back_in_band or not left:
        end = max(span.last + _YEARS_FOLLOWED, back_in_band or 0)
        rows = tuple(row for row in rows if row.year <= end)
    e0, doubtful = mortality.tables.e0, _doubts_after(mortality, span)
    old_e0 = float(e0[mortality.row(baseline.last)])
    sound = [y for y in mortality.years[mortality.has_rates].tolist() if y not in doubtful]
    fell, back_at_old = _return({y: bool(e0[mortality.row(y)] < old_e0) for y in sound}, span)
    notes = (
        *mortality.notes_on([*baseline.years, *(row.year for row in rows)]),
        *[_WIDENING] * bool(back_in_band),
        *_on_verdicts(mortality, baseline, rows, assessed),
        *_on_years(mortality, span, [row.year for row in rows]),
        *(carried_far(baseline.last, rows[-1].year) if baseline.method.foresees_progress else ()),
    )
    return Recovery(
        baseline, span, rows, old_e0, baseline.last, fell, back_at_old, left, back_in_band, notes
    )


def _doubts_after(mortality: Mortality, span: Span) -> dict[int, Note]:
    """An incomplete year, or one beyond a break in the series, would pass for a recovery."""
    later = range(span.last + 1, int(mortality.years[-1]) + 1)
    return {
        year: doubt
        for doubt in mortality.source.doubts
        if not doubt.touches(span.years)
        for year in later
        if doubt.touches((span.last, year))
    }


def _years_to_follow(mortality: Mortality, span: Span) -> list[int]:
    sound = mortality.counted_years - {*_doubts_after(mortality, span)}
    wanted = range(span.first, span.last + MOST_YEARS_FOLLOWED + 1)
    return list(takewhile(sound.__contains__, wanted))


def _rows(
    mortality: Mortality, baseline: Baseline, assessed: Mapping[int, Assessment], rule: Rule
) -> tuple[RecoveryYear, ...]:
    residuals = measure(mortality, (Forecast.of(baseline, Span.of(y)) for y in assessed), rule)
    rows, total = [], 0.0
    for (year, found), residual in zip(assessed.items(), residuals.values(), strict=True):
        total += residual.excess_deaths
        e0, verdict = float(mortality.tables.e0[mortality.row(year)]), found.judgement.verdict
        figures = residual.mul, e0, residual.e0_expected
        rows.append(
            RecoveryYear(year, *figures, found.band, verdict, residual.excess_deaths, total)
        )
    return tuple(rows)


def _return(worse: Mapping[int, bool], span: Span) -> tuple[bool, int | None]:
    """Whether a year of the shock was worse, and the first year after those that was not."""
    struck = [year for year in span.years if worse.get(year)]
    if not struck:
        return False, None
    return True, next((year for year in worse if year > struck[-1] and not worse[year]), None)


def _on_verdicts(
    mortality: Mortality,
    baseline: Baseline,
    rows: tuple[RecoveryYear, ...],
    assessed: list[Assessment],
) -> Iterator[Note]:
    bases = [found.judgement for found in assessed[: len(rows)]]
    yield from [j.withheld for j in bases if j.withheld][:1]
    excesses = {r.year: j.automatic for r, j in zip(rows, bases, strict=True) if j.automatic}
    if excesses and not bases[0].is_automatic:
        automatic = next(iter(excesses.values())).baseline
        text = (
            f"The figures are against {baseline.label}; the verdicts, and the return to the band, "
            f"are against the automatic baseline ({automatic.label})."
        )
        yield Note("verdicts against automatic", text)
    if generic := [year for year, excess in excesses.items() if excess.band.generic]:
        yield generic_note(mortality, generic)


def _on_years(mortality: Mortality, span: Span, years: list[int]) -> Iterator[Note]:
    struck, last = shock_years(mortality), years[-1]
    calm = next((year for year in years if year >= span.last and year not in struck), last)
    if others := [year for year in years if year > calm and year in struck]:
        text = f"The figures of {spans(others)} hold another shock."
        yield Note("another shock", text, years=others)
    later = mortality.years[mortality.has_counts & (mortality.years > last)]
    stops = f"The table stops at {last}, because {last + 1}"
    if doubt := _doubts_after(mortality, span).get(last + 1):
        yield Note("table stops", f"{stops} is in doubt. {doubt.text}", years=[last + 1])
    elif later.size and later[0] > last + 1:
        yield Note("table stops", f"{stops} has no counts.", years=[last + 1])
