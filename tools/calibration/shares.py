"""The verdicts of years without a shock."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from core.annual.shock_years import shock_years
from core.annual.verdict import Verdict
from core.annual.year_by_year import verdict_history
from core.mortality.population import Mortality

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


def smallest(histories: Iterable[Mortality], count: int = 4) -> list[Mortality]:
    """By the deaths of the last reported year."""
    return sorted(histories, key=lambda m: m.deaths[m.row(REPORTED[-1])].sum())[:count]


def shrunk(histories: Iterable[Mortality], deaths: int) -> list[Mortality]:
    """Seeded Poisson copies with about so many deaths a year, from 1970 on."""
    rng, copies = np.random.default_rng(deaths), []
    for history in histories:
        own = cut(history, 1970, REPORTED[-1])
        share = deaths / own.deaths[-1].sum()
        drawn = rng.poisson(own.deaths * share).astype(float)
        copies.append(replace(own, deaths=drawn, exposure=own.exposure * share))
    return copies
