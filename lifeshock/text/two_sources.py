"""Why a curve's total differs from the MUL of the annual data."""

from core.dated.rolling import Rolling
from lifeshock.results.summary import Summary
from lifeshock.text.dated import counted_deaths
from lifeshock.text.words import between, number, percent, rough

_SAME_DEATHS = 0.01


def difference(own: Summary, annual: Summary, curve: Rolling) -> str:
    """One sentence, with the reason that explains most. Empty where the two agree as printed."""
    ours, theirs = number(own.totals.mul), number(annual.totals.mul)
    if ours == theirs or not own.totals.days:
        return ""
    return (
        f"The annual data ({annual.sources[0].name}) give {theirs} years for {annual.span.label} "
        f"and this series gives {ours}, because {_reason(own, annual, curve)}."
    )


def _reason(own: Summary, annual: Summary, curve: Rolling) -> str:
    ours, theirs, same_dates = own.totals, annual.totals, own.agrees_with(annual)
    if own.cause != "all":
        whole = f"all {rough(theirs.excess_deaths)} excess deaths at their real ages"
        if theirs.excess_deaths <= 0:
            whole = "deaths from all causes, which were no more than expected"
        dates = "" if same_dates else f" {between(*own.dates)}"
        return (
            f"the series counts {rough(ours.excess_deaths)} {counted_deaths(own)}{dates} at "
            f"{number(curve.payll, 1)} years each, and the annual data count {whole}"
        )
    if not same_dates:
        return f"the series is summed {between(*own.dates)}"
    if ours.days < theirs.days - 7:
        return f"the series has finished data for only {ours.days:,} of the {theirs.days:,} days"
    return _largest_reason(own, annual, curve)


def _largest_reason(own: Summary, annual: Summary, curve: Rolling) -> str:
    """MUL = share of excess deaths × years each: which of the two moves it more?"""
    ours, theirs = own.totals, annual.totals
    shares = ours.excess_deaths / ours.deaths - theirs.excess_deaths / theirs.deaths
    if abs(ours.mul - theirs.mul - shares * curve.payll) > abs(shares * curve.payll):
        if curve.shortcut is not None:
            return f"the series tells only {len(curve.series.ages)} age groups apart"
        return (
            f"the series gives every excess death {number(curve.payll, 1)} years "
            f"({curve.payll_method}), while the annual data weigh each by its age"
        )
    if own.against.baseline != annual.against.baseline:
        return (
            f"the series expects {rough(ours.expected_deaths, 4)} deaths, from "
            f"{own.against.label}, and the annual data {rough(theirs.expected_deaths, 4)}, from "
            f"the death rates of {annual.against.label}"
        )
    if abs(gap := ours.deaths / theirs.deaths - 1) > _SAME_DEATHS:
        side = "more" if gap > 0 else "fewer"
        return f"the series counts {percent(abs(gap))} {side} deaths than the annual data"
    return (
        f"the two registers differ a little: the series has {number(ours.excess_deaths, 0)} "
        f"excess deaths and the annual data {number(theirs.excess_deaths, 0)}"
    )
