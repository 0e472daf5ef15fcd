"""The deaths from other causes, which a series of one cause does not count."""

import numpy as np

from core.dated_sums import middles
from core.expectation import baseline_season
from core.payll import NEW_CAUSES
from core.registration import registration
from core.seasonal import period_sums
from core.series import Series
from core.series_context import AnnualBasis
from core.series_payll import Payll
from core.types import Array, Sex

_DAYS_IN_A_YEAR = 365.25


def is_new(series: Series) -> bool:
    """The cause is a shock in itself, and comes on top of the expected deaths."""
    return series.cause in NEW_CAUSES or series.zero_before


def other_deaths(annual: AnnualBasis, part: Series, expected: Array) -> Array:
    """In the periods of `part`. A standing cause is among the expected deaths already."""
    own: Array = part.of(annual.sex).sum(axis=-1)
    if is_new(part):
        return expected
    if (everyone := _all_causes(annual, part)) is not None:
        annual.note("All deaths are those observed from all causes in the same periods.")
        return np.maximum(everyone, own) - own
    _, season = baseline_season(annual, annual.series, annual.year)
    if season is None:
        annual.note("This cause is taken to be among the expected deaths, not on top of them.")
        return np.maximum(expected, own) - own
    annual.note("Other causes have the expected deaths less this cause's in the baseline years.")
    level = np.full((1, 366), np.nanmean(season.profile.sum(axis=-1)))
    return np.asarray(expected - period_sums(level, annual.year, part.edges)).clip(min=0)


def _all_causes(annual: AnnualBasis, part: Series) -> Array | None:
    history = annual.context.history
    if history is None or annual.sex not in history.sexes:
        return None
    first = int(history.edges.searchsorted(part.edges[0]))
    if not np.array_equal(history.edges[first : first + len(part.edges)], part.edges):
        return None
    lacking = registration(history, annual.sex).lacking
    deaths = np.where(lacking, np.nan, history.of(annual.sex).sum(axis=-1))
    return deaths[first : first + len(part.days)]


def forestalled(annual: AnnualBasis, part: Series, killed: Array, payll: Payll, sex: Sex) -> Array:
    """Competing risks: each period's expected deaths of people whom the cause has already killed.

    They leave the population at risk at their own ages, where they would have died at the
    baseline's rates.
    """
    table, _ = annual.conditions(annual.year, sex)
    victims = payll.victims(annual, sex).clip(min=0)
    years = (middles(part.edges) - middles(part.edges)[0]) / _DAYS_IN_A_YEAR
    survival = np.exp(-years[:, None] * table.mx).clip(min=1e-250)
    entered = np.nan_to_num(killed)[:, None] * victims / victims.sum() / survival
    absent = (np.cumsum(entered, axis=0) - entered / 2) * survival
    return np.asarray(absent @ table.mx * part.days / _DAYS_IN_A_YEAR)
