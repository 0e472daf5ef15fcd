"""The table of analyses. Commands, routes, Python's functions and the manual follow from it."""

from lifeshock.analyses import (
    ages,
    averages,
    baselines,
    causes,
    compare,
    convert,
    history,
    recovery,
    rolling,
    shock,
    tables,
    trends,
)
from lifeshock.analyses.analysis import Analysis

ANALYSES: dict[str, Analysis] = {
    analysis.name: analysis
    for analysis in (
        shock.SHOCK,
        recovery.RECOVERY,
        trends.TRENDS,
        rolling.ROLLING,
        rolling.QUARTERS,
        rolling.MONTHS,
        rolling.RANKING,
        compare.COMPARE,
        causes.CAUSES,
        ages.AGES,
        averages.AVERAGES,
        tables.TABLES,
        history.HISTORY,
        baselines.BASELINES,
        convert.CONVERT,
    )
}


def keys_of(*names: str) -> tuple[str, ...]:
    """The keys that any of these analyses uses; with no name, that any at all does."""
    return tuple(dict.fromkeys(key for name in names or ANALYSES for key in ANALYSES[name].keys))
