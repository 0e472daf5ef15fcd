"""The years of a series that its expected deaths rest on."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from core.annual.shock_years import UNIVERSAL_SHOCK_YEARS
from core.baselines.years import SHORTEST_TREND, Baseline
from core.dated.registration import Registration
from core.dated.sums import new_years, sums_between
from core.errors import LifeshockError
from core.notes import Note
from core.span import spans

OBSERVED_SHARE = 0.9
_AUTOMATIC_YEARS = 5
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
    def label(self) -> str:
        kind = " trend" if self.trend else " pooled" if len(self.years) > 1 else ""
        return f"{spans(self.years)}{kind}"


def automatic_years(checked: Registration, before: int, struck: Collection[int]) -> SeriesBaseline:
    """The last five ordinary years that are observed: their trend, or their mean if fewer."""
    earlier = [year for year in _observed(checked) if year < before]
    shocks = {*UNIVERSAL_SHOCK_YEARS, *struck, *checked.months.shocks}
    years = [year for year in earlier if year not in shocks][-_AUTOMATIC_YEARS:]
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
    return SeriesBaseline(tuple(years), len(years) >= SHORTEST_TREND, notes=notes)


def _refused(reason: str, remedy: str) -> SeriesBaseline:
    return SeriesBaseline((), refusal=LifeshockError(reason, remedy=remedy))


def named_years(checked: Registration, named: Baseline, shock: int) -> SeriesBaseline:
    """The user's years stand even if they hold a shock, but not if they are hardly observed."""
    observed = _observed(checked)
    years = [year for year in observed if year in named.years]
    if not years:
        others = [year for year in observed if year != shock]
        remedy = f"choose it from {spans(others)}" if others else f"load whole years before {shock}"
        return _refused(
            f"The {checked.series.name} do not cover the baseline {named.label}"
            f"{_little_of(checked, named.years)}",
            f"{remedy}, or give the expected deaths",
        )
    notes = list(_own_shocks(checked, years)) or list(disturbed_years(years))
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


def disturbed_years(years: Collection[int]) -> Iterator[Note]:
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
