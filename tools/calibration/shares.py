"""The verdicts of years without a shock."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from core.population import Mortality
from core.shock_years import shock_years
from core.verdict import Verdict
from core.verdict_history import verdict_history

REPORTED = range(1995, 2020)


def cut(mortality: Mortality, first: int, last: int) -> Mortality:
    kept = (mortality.years >= first) & (mortality.years <= last)
    return replace(
        mortality,
        years=mortality.years[kept],
        deaths=mortality.deaths[kept],
        exposure=mortality.exposure[kept],
    )


def _verdicts(mortality: Mortality, years: Iterable[int]) -> list[Verdict]:
    history = verdict_history(mortality)
    found = dict(zip(history.years.tolist(), history.verdicts, strict=True))
    return [found[year] for year in years if year in found]


def _ordinary(mortality: Mortality) -> list[int]:
    return [year for year in REPORTED if year not in shock_years(mortality)]


def with_whole_history(histories: Iterable[Mortality]) -> Counter[Verdict]:
    return Counter(v for history in histories for v in _verdicts(history, _ordinary(history)))


def with_few_years(histories: Iterable[Mortality], length: int) -> Counter[Verdict]:
    """Each year is judged from a table of `length` years that ends with it."""
    return Counter(
        verdict
        for history in histories
        for year in _ordinary(history)
        for verdict in _verdicts(cut(history, year - length + 1, year), [year])
    )
