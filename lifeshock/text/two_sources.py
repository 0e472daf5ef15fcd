"""Why a curve's total differs from the MUL of the annual data."""

from datetime import date

from core.annual.shock import Shock
from core.dated.rolling import Rolling
from lifeshock.text.dated import counted_dates, counted_deaths
from lifeshock.text.words import number, percent, rough

_SAME_DEATHS = 0.01


def difference(curve: Rolling, annual: Shock) -> str:
    """One sentence, with the reason that explains most. Empty where the two agree as printed."""
    ours, theirs = number(curve.total_mul), number(annual.mul)
    if ours == theirs or not curve.totals.days:
        return ""
    return (
        f"The annual data (the Shock tab) give {theirs} years for {annual.span.label} and this "
        f"series gives {ours}, because {_reason(curve, annual)}."
    )


def _reason(curve: Rolling, annual: Shock) -> str:
    totals, loss = curve.totals, annual.loss
    first, last = date(annual.span.first, 1, 1), date(annual.span.last, 12, 31)
    if curve.series.cause != "all":
        whole = f"all {rough(float(loss.excess_deaths))} excess deaths at their real ages"
        if loss.excess_deaths <= 0:
            whole = "deaths from all causes, which were no more than expected"
        return (
            f"the series counts {rough(totals.excess_deaths)} "
            f"{counted_deaths(curve)}{_dates(curve, first, last)} at {number(curve.payll, 1)} "
            f"years each, and the annual data count {whole}"
        )
    if (curve.start, curve.end) != (first, last):
        return f"the series is summed {counted_dates(curve)}"
    days = (last - first).days + 1
    if totals.days < days - 7:
        return f"the series has finished data for only {totals.days:,} of the {days:,} days"
    return _largest_reason(curve, annual)


def _dates(curve: Rolling, first: date, last: date) -> str:
    return "" if (curve.start, curve.end) == (first, last) else f" {counted_dates(curve)}"


def _largest_reason(curve: Rolling, annual: Shock) -> str:
    """MUL = share of excess deaths × years each: which of the two moves it more?"""
    totals, loss = curve.totals, annual.loss
    share, deaths = float(loss.excess_share), float(loss.deaths)
    from_deaths = (totals.excess_deaths / totals.deaths - share) * curve.payll
    if abs(curve.total_mul - annual.mul - from_deaths) > abs(from_deaths):
        if curve.shortcut is not None:
            return f"the series tells only {len(curve.series.ages)} age groups apart"
        return (
            f"the series gives every excess death {number(curve.payll, 1)} years "
            f"({curve.payll_method}), while the annual data weigh each by its age"
        )
    if curve.annual_baseline != annual.baseline:
        return (
            f"the series expects {rough(totals.expected_deaths, 4)} deaths, from {curve.against}, "
            f"and the annual data {rough(deaths - float(loss.excess_deaths), 4)}, from the death "
            f"rates of {annual.baseline.label}"
        )
    if abs(gap := totals.deaths / deaths - 1) > _SAME_DEATHS:
        side = "more" if gap > 0 else "fewer"
        return f"the series counts {percent(abs(gap))} {side} deaths than the annual data"
    return (
        f"the two registers differ a little: the series has {number(totals.excess_deaths, 0)} "
        f"excess deaths and the annual data {number(float(loss.excess_deaths), 0)}"
    )
