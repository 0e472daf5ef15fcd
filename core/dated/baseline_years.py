"""Which years of a series stand for no shock."""

from collections.abc import Collection
from dataclasses import dataclass

from core.annual.shock_years import UNIVERSAL_SHOCK_YEARS
from core.baselines.years import SHORTEST_TREND, Baseline
from core.dated.registration import Registration
from core.dated.series import Series
from core.dated.sums import new_years, sums_between
from core.span import spans

_OBSERVED_SHARE = 0.9
_AUTOMATIC_YEARS = 5
FEWEST_FOR_A_LINE = 3


@dataclass(frozen=True)
class SeriesBaseline:
    years: tuple[int, ...]
    """They are at least 90 % observed, and need not follow one another."""
    trend: bool = False
    refusal: str = ""
    """Why there are no years."""
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        kind = " trend" if self.trend else " pooled" if len(self.years) > 1 else ""
        return f"{spans(self.years)}{kind}"


def automatic_years(checked: Registration, before: int, struck: Collection[int]) -> SeriesBaseline:
    """The last five ordinary years that are observed: their trend, or their mean if fewer."""
    earlier = [year for year in _observed(checked) if year < before]
    shocks = {*UNIVERSAL_SHOCK_YEARS, *struck, *checked.months.shocks}
    years = [year for year in earlier if year not in shocks][-_AUTOMATIC_YEARS:]
    what = _named(checked.series)
    if not earlier:
        return SeriesBaseline(
            (),
            refusal=f"The {what} hold no whole year before {before} to compare it with"
            f"{_little_of(checked, [before - 1])}: load earlier years, "
            "or give the expected deaths.",
        )
    if not years:
        return SeriesBaseline(
            (),
            refusal=f"The {what} hold no ordinary year before {before}, only {spans(earlier)}: "
            f"load earlier years, give the expected deaths, or name {earlier[-1]} as the baseline "
            "to see the change since then.",
        )
    passed = [year for year in earlier if year > years[0] and year in shocks]
    notes = [f"The automatic baseline passes over {spans(passed)}, for a shock."] if passed else []
    return SeriesBaseline(tuple(years), len(years) >= SHORTEST_TREND, notes=tuple(notes))


def named_years(checked: Registration, named: Baseline, shock: int) -> SeriesBaseline:
    """The user's years stand even if they hold a shock, but not if they are hardly observed."""
    observed = _observed(checked)
    years = [year for year in observed if year in named.years]
    if not years:
        others = [year for year in observed if year != shock]
        remedy = f"choose it from {spans(others)}" if others else f"load whole years before {shock}"
        return SeriesBaseline(
            (),
            refusal=f"The {_named(checked.series)} do not cover the baseline {named.label}"
            f"{_little_of(checked, named.years)}: {remedy}, or give the expected deaths.",
        )
    notes = []
    if len(years) < len(named.years):
        notes.append(
            f"Of the baseline years, the series covers {spans(years)} only"
            f"{_little_of(checked, [y for y in named.years if y not in years])}."
        )
    trend = named.trend and len(years) >= FEWEST_FOR_A_LINE
    shocks = checked.months.shocks
    warnings = [
        f"The baseline year {year} holds a shock of its own (about {_rough(shocks[year])} extra "
        "deaths), so losses look smaller and ordinary times look like gains: "
        "choose other years, or the automatic baseline."
        for year in years
        if year in shocks
    ]
    if not warnings:
        warnings += disturbed_years(years)
    return SeriesBaseline(tuple(years), trend, "", tuple(notes), tuple(warnings))


def disturbed_years(years: Collection[int]) -> list[str]:
    if not (struck := UNIVERSAL_SHOCK_YEARS.intersection(years)):
        return []
    return [
        f"The baseline holds {spans(struck)}, when most places had a shock, so losses may look "
        "smaller than they were: choose other years, or the automatic baseline."
    ]


def _observed(checked: Registration) -> list[int]:
    return [
        year for year, share in checked.months.observed_share.items() if share >= _OBSERVED_SHARE
    ]


def _little_of(checked: Registration, years: Collection[int]) -> str:
    series, every = checked.series, checked.months.years
    _, given = sums_between(series.edges, series.of(series.sexes[0]).sum(axis=-1), new_years(every))
    counts = zip(every.tolist(), given, checked.months.days.sum(axis=-1), strict=True)
    parts = [f"{firm or days:.0f} days of {y}" for y, days, firm in counts if days and y in years]
    if not parts:
        return ""
    return f" (only {' and '.join(parts)} are observed, and a baseline year needs 90 % of its days)"


def _named(series: Series) -> str:
    return f"{series.description} of {series.place.name}"


def _rough(count: float) -> str:
    return f"{float(f'{count:.2g}'):,.0f}"
