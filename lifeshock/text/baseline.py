"""What a figure is set against, in words. Only an automatic trend goes without its name."""

from core.baselines.years import Baseline
from core.span import spans
from lifeshock.results.summary import Against, Summary
from lifeshock.text.words import PERSONS, the


def baseline_name(baseline: Baseline) -> str:
    """
    >>> baseline_name(Baseline(2010, 2019, trend=True)), baseline_name(Baseline(2015, 2019))
    ('the trend of 2010–2019', '2015–2019 pooled')
    """
    if not baseline.method.foresees_progress:
        return baseline.label
    return f"the {baseline.method.label} of {baseline.period}"


def baseline_words(found: Summary) -> str:
    return name(found.against)


def name(against: Against) -> str:
    """As it follows "against"."""
    if other := against.other:
        return f"{PERSONS[other.sex]} in {the(other.place)} ({against.label})"
    if against.baseline and against.baseline.label == against.label:
        return baseline_name(against.baseline)
    return label_in_words(against.label)


def label_in_words(label: str) -> str:
    """
    >>> label_in_words("2015–2019 trend"), label_in_words("2019")
    ('the trend of 2015–2019', '2019')
    """
    period = label.removesuffix(" trend")
    return label if period == label else f"the trend of {period}"


def yardstick(against: Against) -> str:
    """As it follows "than" or "as"."""
    if against.is_given:
        return f"expected, going by {against.label}"
    if against.is_plain and not _stands_still(against):
        return "expected"
    if against.is_expectation or against.other:
        return f"expected {_level(against)}"
    return comparison(against)


def comparison(against: Against, *, as_observed: bool = False) -> str:
    """As `yardstick`, but it calls nothing expected, and says what is amiss with the baseline.

    `as_observed` is for a figure of those years themselves, and not only of their death rates.
    """
    shocks = against.shock_years
    level = f"in {name(against)}" if as_observed else _level(against)
    if against.is_far and not shocks:
        return f"{level}, over a decade {'later' if against.is_later else 'earlier'}"
    if not shocks:
        return f"{level}{', which came later' * against.is_later}"
    if against.label == str(shocks[0]):
        return f"{level}, itself a shock year"
    return f"{level}, which holds the shock year{'s' * (len(shocks) > 1)} {spans(shocks)}"


def legend(against: Against) -> str:
    """For a line of a chart, or a column."""
    if against.is_given or against.is_plain:
        return "Expected"
    return f"Baseline, {against.label}"


def _stands_still(against: Against) -> bool:
    """Against one year's rates, the progress since then would pass for a surprise."""
    return not against.is_dated and bool(against.baseline and not against.baseline.several)


def _level(against: Against) -> str:
    return f"at the {'level' if against.is_dated else 'death rates'} of {name(against)}"
