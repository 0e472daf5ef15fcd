"""The years after a shock: back at the old life expectancy, and back within the ordinary band."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import takewhile

from core.annual.backtest import Forecast, measure
from core.annual.band import Band
from core.annual.events import event_names
from core.annual.shock_years import shock_years
from core.annual.verdict import Assessment, Leaning, Verdict, assess, generic_note
from core.baselines.counterfactual import Counterfactual
from core.baselines.years import FARTHEST, Baseline, carried_far
from core.errors import LifeshockError
from core.mortality.population import Mortality
from core.notes import Note, weighing
from core.span import Span, spans
from core.types import Rule

# After the shock's end. A baseline carried further says more of itself than of the shock.
_YEARS_FOLLOWED, MOST_YEARS_FOLLOWED = 5, 10
STOPS = "table stops"
"""The kind of the note that says why later years are not followed."""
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
    leaning: Leaning | None
    by_jump: bool
    """A loss for its sudden jump alone, within the band."""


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
    later_shock: tuple[int, ...]
    """The losses among `rows` that belong to another shock."""
    unseen: tuple[int, ...]
    """Missing or doubtful years, in which life expectancy may have been back earlier."""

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
    fitted = Counterfactual(mortality, baseline)  # says which of the baseline's years is missing
    fitted.require_reach(span.years)
    assessed, obstacle = _followed(mortality, fitted, span, rule)
    rows = _rows(mortality, baseline, assessed, rule)
    left, back_in_band = _return({r.year: r.verdict == "loss" for r in rows if r.verdict}, span)
    end = span.last + MOST_YEARS_FOLLOWED
    if back_in_band or not left:
        end = max(span.last + _YEARS_FOLLOWED, back_in_band or 0)
    rows = tuple(row for row in rows if row.year <= end)
    e0, doubtful = mortality.tables.e0, _doubts_after(mortality, span)
    old_e0 = float(e0[mortality.row(baseline.last)])
    sound = [y for y in mortality.years[mortality.has_rates].tolist() if y not in doubtful]
    fell, back_at_old = _return({y: bool(e0[mortality.row(y)] < old_e0) for y in sound}, span)
    last, later_shock = rows[-1].year, _later_shock(mortality, span, rows)
    unseen = tuple(sorted({*range(last, back_at_old or last)} - {*sound}))
    notes = (
        *mortality.notes_on([*baseline.years, *(row.year for row in rows)]),
        *[_WIDENING] * bool(back_in_band),
        *_on_verdicts(mortality, baseline, rows, assessed),
        *_on_later_shock(later_shock),
        *([_on_stop(last, obstacle)] if obstacle and last < end else ()),
        *(_carried_to(baseline, last) if last > span.last else ()),
    )
    returns = fell, back_at_old, left, back_in_band
    return Recovery(
        baseline, span, rows, old_e0, baseline.last, *returns, notes, later_shock, unseen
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


def _followed(
    mortality: Mortality, fitted: Counterfactual, span: Span, rule: Rule
) -> tuple[dict[int, Assessment], str]:
    """The years from the shock on, and what is amiss with the next one, if there is one."""
    doubtful = _doubts_after(mortality, span)

    def obstacle(year: int) -> str:
        if doubt := doubtful.get(year):
            return f"is in doubt. {doubt.text}"
        if year not in mortality.counted_years:
            return "has no counts."
        if not fitted.baseline.reaches(year):
            return f"is more than {FARTHEST} years after the baseline, and no trend goes so far."
        return "" if fitted.reaches(year) else "is too far for so steep a trend."

    wanted = range(span.first, span.last + MOST_YEARS_FOLLOWED + 1)
    years = list(takewhile(lambda year: not obstacle(year), wanted))
    each = assess(mortality, fitted.baseline, [Span.of(year) for year in years], rule)
    assessed: dict[int, Assessment] = {}
    for year, found in zip(years, each, strict=True):
        if year > span.last and (doubts := weighing(found.notes, "doubt")):
            return assessed, f"is in doubt. {doubts[0].text}"
        assessed[year] = found
    return assessed, obstacle(years[-1] + 1) if years[-1] < max(mortality.counted_years) else ""


def _rows(
    mortality: Mortality, baseline: Baseline, assessed: Mapping[int, Assessment], rule: Rule
) -> tuple[RecoveryYear, ...]:
    residuals = measure(mortality, (Forecast.of(baseline, Span.of(y)) for y in assessed), rule)
    rows, total = [], 0.0
    for (year, found), residual in zip(assessed.items(), residuals.values(), strict=True):
        total += residual.excess_deaths
        e0, verdict = float(mortality.tables.e0[mortality.row(year)]), found.judgement.verdict
        figures, deaths = (residual.mul, e0, residual.e0_expected), (residual.excess_deaths, total)
        judged = found.judgement.automatic
        standing = (judged.leaning, judged.by_jump) if judged else (None, False)
        rows.append(RecoveryYear(year, *figures, found.band, verdict, *deaths, *standing))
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
    assessed: Mapping[int, Assessment],
) -> Iterator[Note]:
    bases = [assessed[row.year].judgement for row in rows]
    yield from [j.withheld.changed(kind="no verdict") for j in bases if j.withheld][:1]
    excesses = {r.year: j.automatic for r, j in zip(rows, bases, strict=True) if j.automatic}
    if excesses and not bases[0].is_automatic:
        automatic = next(iter(excesses.values())).baseline
        text = (
            f"The figures are against {baseline.label}; the verdicts, and the return to the band, "
            f"are against the automatic baseline ({automatic.label})."
        )
        yield Note("verdicts against automatic", text)
    generic = [year for year, excess in excesses.items() if excess.band.generic]
    if generic and generic[0] > rows[0].year:  # otherwise the shock has this note itself
        yield generic_note(mortality, generic)


def _later_shock(
    mortality: Mortality, span: Span, rows: tuple[RecoveryYear, ...]
) -> tuple[int, ...]:
    """Losses in shock years, after a calm year or in an event that the shock was no part of."""
    struck, place = shock_years(mortality), mortality.place
    later = [row.year for row in rows if row.year >= span.last]
    ends = [year for year in later if year not in struck]
    if not event_names(place, span):
        ends += [year - 1 for year in later if event_names(place, Span.of(year))]
    end = min(ends, default=later[-1])
    return tuple(r.year for r in rows if r.year > end and r.year in struck and r.verdict == "loss")


def _on_later_shock(years: tuple[int, ...]) -> Iterator[Note]:
    if years:
        text = f"The figures of {spans(years)} hold another shock, and so do the sums from then on."
        yield Note("another shock", text, years=years)


def _on_stop(last: int, obstacle: str) -> Note:
    text = f"The table stops at {last}, because {last + 1} {obstacle}"
    return Note(STOPS, text, years=[last + 1])


def _carried_to(baseline: Baseline, last: int) -> Iterator[Note]:
    """With its year, since the shock may have a warning of this kind for its own."""
    if baseline.method.foresees_progress:
        for note in carried_far(baseline.last, last):
            ahead = note.figures["ahead"]
            text = f"For {last} the trend is carried {ahead} years, further than it was tested."
            yield note.changed(text=text)
