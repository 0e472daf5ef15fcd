"""The titles of the charts that go with one curve. Under a doubt, none states a finding."""

import numpy as np

from core.dated.rolling import Rolling
from core.dated.totals import CalendarPeriod
from lifeshock.results.summary import Summary
from lifeshock.results.windows import is_by_calendar, peak_index
from lifeshock.text import baseline, curve_details, dated, words

_FEWEST = 4  # windows, for a share of them to be worth a title
_AS_THEY_ARE = "in doubt, and are shown as they are"
_EXPECTED = "the expected"
_UNFINISHED = "None of these deaths are finished counts"


def duration(found: Summary, result: Rolling) -> str:
    """For a curve whose peak the headline has told already."""
    above, _, count = curve_details.outside_band(result)
    if found.doubts or count < _FEWEST or dated.is_standing(found):
        return dated.peak(found)
    if result.band is None:
        above = int((result.firm & (result.mul >= 1)).sum())
    level = "above the ordinary band" if result.band else "one year or more"
    step = result.series.step
    unit = "windows" if step == "week" and result.window > 7 else f"{step}s"
    return f"The MUL was {level} in {f'{above:,}' if above else 'none'} of {count:,} {unit}"


def _level(found: Summary) -> str:
    against = found.against
    if against.is_given or against.is_plain:
        return _EXPECTED
    return f"the level of {baseline.name(against)}"


def deaths(found: Summary, result: Rolling) -> str:
    totals, at = found.totals, peak_index(result)
    if found.doubts:
        return f"These deaths are {_AS_THEY_ARE}"
    if not totals.days:
        return _UNFINISHED
    dates = words.capital(dated.seen(found))
    if found.cause != "all":
        if totals.excess_deaths < 0:
            return f"{dates}, the count of {dated.counted_deaths(found)} was corrected downwards"
        share = words.percent(totals.excess_deaths / totals.deaths)
        return f"{dates}, {dated.counted_deaths(found)} were {share} of all deaths"
    if at is not None and result.expected[at] > 0:
        if (times := result.observed[at] / result.expected[at]) >= 1.995:
            return f"At the peak, deaths were {words.number(times, 1)} times {_level(found)}"
        if times >= 1.005:
            return f"At the peak, deaths were {words.percent(times - 1, 0)} above {_level(found)}"
    if abs(totals.p_score) < 0.0005:
        level = _level(found)
        return f"{dates}, deaths were at {level}{' level' * (level == _EXPECTED)}"
    size = f"{words.percent(abs(totals.p_score))} {words.side(totals.p_score)}"
    return f"{dates}, deaths were {size} {_level(found)}"


def cumulative(found: Summary, result: Rolling) -> str:
    total = found.totals.yll
    if found.doubts:
        return f"These years of life are {_AS_THEY_ARE}"
    if not found.totals.days:
        return _UNFINISHED
    if total < 0.5:
        return f"On balance, no years of life were lost {dated.seen(found)}"
    if found.verdict == "ordinary":
        return f"With no peak, the balance drifted to {words.rough(total)} years lost"
    # The balance may touch half and fall back, so it counts from when it stays there.
    lost = result.cumulative_yll
    reached = np.isfinite(lost) & (np.fmin.accumulate(lost[::-1])[::-1] >= total / 2)
    if not reached[:-1].any():
        return f"The balance came to {words.rough(total)} years lost {dated.seen(found)}"
    half, several = result.dates[int(reached.argmax())].item(), found.span.several
    when = words.day(half, year=several)
    if is_by_calendar(result):
        when = f"the end of {half:%B}{f' {half.year}' * several}"
    return f"Half of the {words.rough(total)} years had been lost by {when}"


def highest_period(periods: list[tuple[Summary, tuple[CalendarPeriod, ...]]], unit: str) -> str:
    """An unfinished period is never the highest, and nor is any where there was no peak.

    Places are ranked only if they count the same cause; else the title speaks of the first.
    """
    first, several = periods[0][0], len(periods) > 1
    is_ranked = not any(found.doubts or found.cause != first.cause for found, _ in periods)
    if first.doubts:
        return f"These {unit}s are {_AS_THEY_ARE}"
    every = [(p, found) for found, own in periods[: None if is_ranked else 1] for p in own]
    whole = [pair for pair in every if pair[0].is_finding]
    opening = "the" if is_ranked else f"in {words.the(first.place)}, the"
    if not whole:
        return words.capital(f"{opening}se dates hold no finished {unit}")
    period, found = max(whole, key=lambda pair: pair[0].mul)
    name, high = words.period_name(period.label, "%B"), words.number(period.mul)
    name += f" in {words.the(found.place)}" * (several and is_ranked)
    noun = f"finished {unit}" if len(whole) < len(every) else unit
    if len(whole) == 1:
        return words.capital(f"{opening} only {noun}, {name}, had an MUL of {high} years")
    if all(one.verdict == "ordinary" for _, one in whole) or round(period.mul, 2) <= 0:
        low = words.number(min(p.mul for p, _ in whole))
        moved = f"was {high}" if low == high else f"ranged from {low} to {high}"
        return words.capital(f"{opening} MUL of the {noun}s {moved} years")
    flagged = ", with flagged days" * period.flagged
    return words.capital(
        f"{opening} highest {noun} was {name}, at {words.years(period.mul)}{flagged}"
    )
