"""What the figures of a briefing assume, and what they cannot say."""

from collections.abc import Sequence

from core.dated.rolling import Rolling
from lifeshock.results.summary import Summary
from lifeshock.text import curve_details, dated, glossary, headline
from lifeshock.text.baseline import baseline_words

_NO_FORECAST = (
    "The figures describe those who died. They are no forecast for the living: a fall of one year "
    "in life expectancy does not mean that everyone loses a year."
)


def of_years(found: Summary, usual: Sequence[float]) -> list[str]:
    """`usual` are the MULs under the usual baselines."""
    if found.against.other:
        measure = (
            "A gap says how the death rates of two populations differ, not why. It holds every "
            "difference between them, including how well their deaths and people are counted. "
            "It is no shock, so it has no course through the year and no recovery."
        )
        return [measure, _NO_FORECAST, glossary.PRIOR_ILLNESS]
    low, high = (_lost_or_gained(extreme(usual, default=0)) for extreme in (min, max))
    spread = f" With the usual choices of baseline, the average runs from {low} to {high}."
    direct = "All causes of death count together, whether or not the shock was their cause."
    return [_baseline(found) + spread * (low != high), _NO_FORECAST, glossary.PRIOR_ILLNESS, direct]


def _lost_or_gained(mul: float) -> str:
    return headline.lost_or_gained(mul) if round(mul, 2) else "no change"


def _baseline(found: Summary) -> str:
    name, baseline = baseline_words(found), found.against.baseline
    if not found.against.is_automatic:
        verdict = " The verdict rests on the automatic one, made from the last ordinary years."
        return f"The figures are set against a chosen baseline, {name}." + verdict * bool(
            found.automatic
        )
    text = f"The automatic baseline, here {name}, stands for life without a shock."
    if baseline and len(baseline.years) <= baseline.last - baseline.first:
        return f"{text} It passes over the years between, which do not count as ordinary."
    if baseline and not baseline.several:
        return f"{text} It is the last ordinary year, with no allowance for progress since."
    return f"{text} It is made from the last ordinary years."


def of_dates(found: Summary, result: Rolling) -> list[str]:
    each, expected, *_ = curve_details.method(result)
    assumed = [expected] * (not dated.is_standing(found)) + [each] * (result.shortcut is None)
    return [*assumed, _NO_FORECAST, glossary.PRIOR_ILLNESS]
