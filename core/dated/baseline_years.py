"""The years of a series that its expected deaths rest on."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from core.annual.events import shock_name
from core.annual.shock_years import UNIVERSAL_SHOCK_YEARS
from core.baselines.years import (
    FARTHEST,
    SHORTEST_TREND,
    Baseline,
    far_away,
    latest_years,
    too_early,
)
from core.dated.context import AnnualBasis
from core.dated.registration import Registration
from core.dated.sums import new_years, sums_between
from core.errors import LifeshockError
from core.notes import Note
from core.span import Span, spans

OBSERVED_SHARE = 0.9
FEWEST_FOR_A_LINE = 3
HOLDS_SHOCK, PASSED_OVER = "baseline holds shock", "shock years passed over"


@dataclass(frozen=True)
class SeriesBaseline:
    years: tuple[int, ...]
    """They are at least 90 % observed, and need not follow one another."""
    trend: bool = False
    """Their level is carried on, by the annual model or by a straight line through them."""
    refusal: LifeshockError | None = None
    """Why there are no years."""
    notes: tuple[Note, ...] = ()

    @property
    def period(self) -> str:
        return Baseline.over(self.years).period if self.years else ""

    @property
    def label(self) -> str:
        kind = " trend" if self.trend else " pooled" if len(self.years) > 1 else ""
        return f"{self.period}{kind}"


def automatic_years(checked: Registration, annual: AnnualBasis) -> SeriesBaseline:
    """The last ten ordinary years that are observed: their trend, or their mean if under five."""
    before = annual.year
    earlier = [year for year in _observed(checked) if year < before]
    shocks = {*annual.shock_years, *checked.months.shocks}
    years = latest_years({*earlier} - shocks, before)
    none = f"The {checked.series.name} hold no"
    if not earlier:
        return _refused(
            f"{none} whole year before {before} to compare it with"
            f"{_little_of(checked, [before - 1])}",
            "load earlier years, or give the expected deaths",
        )
    if not years:
        return _refused(
            f"{none} ordinary year before {before}, only {spans(earlier)}",
            f"load earlier years, give the expected deaths, or name {earlier[-1]} as the baseline "
            "to see the change since then",
        )
    passed = [year for year in earlier if year > years[0] and year in shocks]
    text = f"The automatic baseline passes over {spans(passed)}, for a shock."
    notes = (Note(PASSED_OVER, text, years=passed),) if passed else ()
    if before - years[-1] > FARTHEST:
        return SeriesBaseline(tuple(years), notes=(too_early(years[-1], [before]),))
    return SeriesBaseline(tuple(years), len(years) >= SHORTEST_TREND, notes=notes)


def _refused(reason: str, remedy: str) -> SeriesBaseline:
    return SeriesBaseline((), refusal=LifeshockError(reason, remedy=remedy))


def named_years(checked: Registration, named: Baseline, annual: AnnualBasis) -> SeriesBaseline:
    """The user's years stand even if they hold a shock, but not if they are hardly observed."""
    observed, shock = _observed(checked), annual.year
    years = [year for year in observed if year in named.years]
    if not years:
        others = [year for year in observed if year != shock]
        remedy = f"choose it from {spans(others)}" if others else f"load whole years before {shock}"
        return _refused(
            f"The {checked.series.name} do not cover the baseline {named.label}"
            f"{_little_of(checked, named.years)}",
            f"{remedy}, or give the expected deaths",
        )
    notes = [
        *_own_shocks(checked, years),
        *shocks_among({*years} - {*checked.months.shocks}, annual),
    ]
    if not named.method.foresees_progress and named.is_far_from(Span.of(shock)):
        notes.append(far_away(named, Span.of(shock)))
    if missing := [year for year in named.years if year not in years]:
        text = f"Of the baseline years, the series covers {spans(years)} only"
        notes.append(
            Note("baseline in part", f"{text}{_little_of(checked, missing)}.", years=missing)
        )
    trend = named.method.foresees_progress and len(years) >= FEWEST_FOR_A_LINE
    return SeriesBaseline(tuple(years), trend, notes=tuple(notes))


def _own_shocks(checked: Registration, years: Collection[int]) -> Iterator[Note]:
    for year, extra in checked.months.shocks.items():
        if year in years:
            text = (
                f"The baseline year {year} holds a shock of its own (about {_rough(extra)} extra "
                "deaths), so losses look smaller and ordinary times look like gains."
            )
            yield Note(HOLDS_SHOCK, text, "warning", years=[year], extra_deaths=extra)


def shocks_among(years: Collection[int], annual: AnnualBasis) -> Iterator[Note]:
    """Warnings for the shocks that are known without the series."""
    for year in sorted(annual.shock_years.intersection(years) - UNIVERSAL_SHOCK_YEARS):
        name = shock_name(annual.series.place, year) or "seen in the annual data"
        text = (
            f"The baseline year {year} holds a shock ({name}), so losses may look smaller than "
            "they were."
        )
        yield Note(HOLDS_SHOCK, text, "warning", years=[year])
    if struck := sorted(UNIVERSAL_SHOCK_YEARS.intersection(years)):
        text = (
            f"The baseline holds {spans(struck)}, when most places had a shock, so losses may look "
            "smaller than they were."
        )
        yield Note(HOLDS_SHOCK, text, "warning", years=struck)


def _observed(checked: Registration) -> list[int]:
    return [
        year for year, share in checked.months.observed_share.items() if share >= OBSERVED_SHARE
    ]


def _little_of(checked: Registration, years: Collection[int]) -> str:
    series, every = checked.series, checked.months.years
    _, given = sums_between(series.edges, series.of(series.sexes[0]).sum(axis=-1), new_years(every))
    counts = zip(every.tolist(), given, checked.months.days.sum(axis=-1), strict=True)
    parts = [f"{firm or days:.0f} days of {y}" for y, days, firm in counts if days and y in years]
    if not parts:
        return ""
    return f" (only {' and '.join(parts)} are observed, and a baseline year needs 90 % of its days)"


def _rough(count: float) -> str:
    return f"{float(f'{count:.2g}'):,.0f}"
