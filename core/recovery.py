"""The years after a shock: back at the old life expectancy, and back within the ordinary band."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate, takewhile

from core.ages import spans
from core.band import Band
from core.baseline import Baseline, Counterfactual
from core.errors import LifeshockError
from core.population import Mortality
from core.positions import Position, measure
from core.shock_years import shock_years
from core.span import Span
from core.types import Rule
from core.verdict import Assessment, Verdict, assess, generic_note

YEARS_FOLLOWED = 10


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
    """From the shock's first year to ten years after its last, as far as the data go."""
    old_e0: float
    old_e0_year: int
    fell_below_old_e0: bool
    """In a year of the shock. If not, there is nothing to come back to."""
    back_at_old_e0: int | None
    """Sought in all later years, beyond `rows` too."""
    left_band: bool
    """A year of the shock was a loss."""
    back_in_band: int | None
    notes: tuple[str, ...]


def recovery(
    mortality: Mortality, baseline: Baseline, span: Span, rule: Rule = "exact"
) -> Recovery:
    mortality.require_single_years()
    mortality.require_counts(span)
    if baseline.last >= span.first:
        raise LifeshockError(
            f"Recovery is measured from the years before the shock, but the baseline ends in "
            f"{baseline.last}: choose years before {span.first}, or the automatic baseline."
        )
    Counterfactual(mortality, baseline)  # says which of the baseline's years is missing
    counted = set(mortality.years[mortality.has_counts].tolist())
    years = list(takewhile(counted.__contains__, range(span.first, span.last + YEARS_FOLLOWED + 1)))
    assessed = assess(mortality, baseline, [Span.of(year) for year in years], rule)
    misses = measure(mortality, (Position.of(baseline, Span.of(y)) for y in years), rule).values()
    known = mortality.has_rates
    e0 = dict(
        zip(mortality.years[known].tolist(), mortality.tables.e0[known].tolist(), strict=True)
    )
    totals = accumulate(miss.excess_deaths for miss in misses)
    rows = tuple(
        RecoveryYear(
            y, m.mul, e0[y], m.e0_expected, a.band, a.judgement.verdict, m.excess_deaths, total
        )
        for y, m, a, total in zip(years, misses, assessed, totals, strict=True)
    )
    old_e0 = e0[baseline.last]
    fell, back_at_old = _return({year: value < old_e0 for year, value in e0.items()}, span)
    left, back_in_band = _return({r.year: r.verdict == "loss" for r in rows if r.verdict}, span)
    notes = [
        *mortality.notes,
        *_setbacks(rows, old_e0, back_at_old, back_in_band),
        *_limits(mortality, baseline, years, assessed),
    ]
    return Recovery(
        baseline,
        span,
        rows,
        old_e0,
        baseline.last,
        fell,
        back_at_old,
        left,
        back_in_band,
        tuple(notes),
    )


def _return(worse: Mapping[int, bool], span: Span) -> tuple[bool, int | None]:
    """Whether a year of the shock was worse, and the first year after those that was not."""
    struck = [year for year in span.years if worse.get(year)]
    if not struck:
        return False, None
    return True, next((year for year in worse if year > struck[-1] and not worse[year]), None)


def _setbacks(
    rows: tuple[RecoveryYear, ...], old_e0: float, back_at_old: int | None, back_in_band: int | None
) -> list[str]:
    notes = []
    if below := [r.year for r in rows if back_at_old and r.year > back_at_old and r.e0 < old_e0]:
        notes.append(f"Life expectancy was below its old level again in {spans(below)}.")
    later = [row for row in rows if back_in_band and row.year > back_in_band]
    if again := [row.year for row in later if row.verdict == "loss"]:
        notes.append(f"Mortality was above the ordinary band again in {spans(again)}.")
    if back_in_band:
        notes.append(
            "The band widens with each year that the baseline is carried forward, so a return "
            "to it does not show that the loss has ended."
        )
    return notes


def _limits(
    mortality: Mortality, baseline: Baseline, years: list[int], assessed: list[Assessment]
) -> list[str]:
    judgements = [found.judgement for found in assessed]
    notes = list(dict.fromkeys(j.withheld for j in judgements if j.withheld))
    outcomes = {y: j.automatic for y, j in zip(years, judgements, strict=True) if j.automatic}
    if outcomes and not judgements[0].is_automatic:
        automatic = next(iter(outcomes.values())).baseline
        notes.append(
            f"The figures are against {baseline.label}; the verdicts, and the return to the band, "
            f"are against the automatic baseline ({automatic.label})."
        )
    if generic := [year for year, outcome in outcomes.items() if outcome.band.generic]:
        notes.append(generic_note(mortality, generic))
    struck = shock_years(mortality)
    calm = next((year for year in years[1:] if year not in struck), years[-1])
    if others := [year for year in years if year > calm and year in struck]:
        notes.append(f"The figures of {spans(others)} hold another shock.")
    if (mortality.years[mortality.has_counts] > years[-1] + 1).any() and not mortality.has_counts[
        years[-1] + 1 - mortality.years[0]
    ]:
        notes.append(f"The table stops at {years[-1]}, because {years[-1] + 1} has no counts.")
    return notes
