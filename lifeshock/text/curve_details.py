"""What a curve's summary leaves out: its other windows, its method and its figures."""

import math
from datetime import date

import numpy as np

from core.dated.rolling import Rolling
from lifeshock.results.summary import Summary
from lifeshock.results.windows import first_days
from lifeshock.text import words
from lifeshock.text.dated import amount, is_standing, seen, window_noun, window_to, yardstick
from lifeshock.text.notes import Reader
from lifeshock.text.words import between, day, number, percent, the, years

_MANY_OUTSIDE = 0.2  # of the windows, on one side; chance puts about 0.025 there
_MOST_NAMED = 4


def outside_band(result: Rolling) -> tuple[int, int, int]:
    """How many unflagged windows lie above the band, below it, and in all."""
    if result.band is None:
        return 0, 0, int(result.firm.sum())
    above, below = result.mul > result.band.mul_high, result.mul < result.band.mul_low
    firm = result.firm
    return int((above & firm).sum()), int((below & firm).sum()), int(firm.sum())


def qualification(found: Summary, result: Rolling, reader: Reader = "command") -> str:
    """What the finding alone would hide, if anything."""
    if result.peak is None or found.doubts or found.withheld:
        return ""
    if is_standing(found):
        return _most_deaths(found, result, result.peak[0])
    if found.verdict == "loss":
        said = _higher_elsewhere(found, result, result.peak[1]), _at_the_edge(found, result)
        return " ".join(filter(None, said))
    noun, (above, below, count) = window_noun(found), outside_band(result)
    if result.long_rise:
        can_widen = reader != "briefing" and result.series.step in ("day", "week")
        longer = " A window of 28 days may show a peak." * (can_widen and result.window < 28)
        return f"Deaths stayed above the ordinary band {between(*result.long_rise)}.{longer}"
    side, outside = ("above", above) if above >= below else ("below", below)
    # Windows that overlap leave the band together.
    overlap = {"day": result.window, "week": result.window // 7}.get(result.series.step, 1)
    if outside < max(3 * overlap, _MANY_OUTSIDE * count):
        return ""
    return (
        f"Yet {percent(outside / count, 0)} of the {noun}s lie {side} the ordinary band, far more "
        "than chance would put there: either deaths changed for a long time, or the baseline fits "
        "badly."
    )


def _higher_elsewhere(found: Summary, result: Rolling, peak_mul: float) -> str:
    highest = int(np.where(result.firm, result.mul, -np.inf).argmax())
    if (mul := float(result.mul[highest])) <= peak_mul:
        return ""
    return (
        f"The MUL was higher in {window_to(found, result.dates[highest].item())} ({years(mul)}), "
        "but not far enough above that season's ordinary band to be called a peak."
    )


def _at_the_edge(found: Summary, result: Rolling) -> str:
    if not result.peak or result.peak[0] != result.dates[result.firm][-1].item():
        return ""
    noun = window_noun(found)
    return f"The peak is the last {noun} that is seen here, so a higher one may have followed."


def _most_deaths(found: Summary, result: Rolling, costliest: date) -> str:
    """A cause's MUL is a share of all deaths, so it can fall while its own deaths rise."""
    days = (result.dates - first_days(result)).astype(float) + 1
    own = np.where(result.firm, (result.observed - result.expected) / days, -np.inf)
    most, at = int(own.argmax()), int(result.dates.searchsorted(np.datetime64(costliest)))
    share = own / result.observed * days
    if not (own[most] > own[at] and share[most] < share[at]):
        return ""
    return (
        f"These deaths were more frequent in {window_to(found, result.dates[most].item())}, but "
        "were then a smaller share of all deaths."
    )


def _payll(result: Rolling) -> str:
    each = [year.payll for year in result.by_year]
    if len({number(size, 1) for size in each}) < 2:
        return f"{number(result.payll, 1)} years, {result.payll_method}"
    if len(each) > _MOST_NAMED:
        return f"each year's own, from {words.span(min(each), max(each), 1)} years"
    by_method: dict[str, list[str]] = {}
    for one in result.by_year:
        by_method.setdefault(one.payll_method, []).append(
            f"{number(one.payll, 1)} years in {one.year}"
        )
    return "; ".join(f"{words.listed(sizes)}, {how}" for how, sizes in by_method.items())


def method(result: Rolling) -> list[str]:
    payll = _payll(result)
    how = f"Years lost per death (PAYLL): {payll}."
    if result.shortcut is not None:
        how = f"Each age group loses its own years. One PAYLL for all ages would be {payll}, "
        gap = float(np.nanmean(abs(result.shortcut - result.mul)))
        how += f"and put the curve {years(gap)} off on average."
    band = [f"Ordinary band: {result.band.method}."] if result.band else []
    return [how, f"Expected deaths: {result.expected_method}.", *band]


def artefacts(result: Rolling) -> list[str]:
    if not result.artefacts:
        return []
    largest = sorted(result.artefacts, key=lambda a: -abs(a.deaths))
    named = [f"a {a.kind} of {number(abs(a.deaths), 0)} on {day(a.date)}" for a in largest]
    named[_MOST_NAMED:] = [f"{len(named) - _MOST_NAMED} more"] * (len(named) > _MOST_NAMED)
    deaths = f"{result.series.description} of {the(result.series.place)}"
    return [f"The {deaths} hold {words.listed(named)}."]


def labelled_figures(found: Summary, result: Rolling) -> dict[str, str]:
    """For a terminal or a notebook."""
    totals, figures = result.totals, {"Series": result.series.description}
    figures["Expected deaths"] = result.expected_method
    figures["Years lost per death"] = "by age" if result.shortcut is not None else _payll(result)
    if result.peak_verdict == "ordinary":
        figures["Peak"] = f"none {seen(found)}"
    elif result.peak and not (found.doubts or found.withheld):
        figures["Highest MUL" if is_standing(found) else "Peak MUL"] = (
            f"{number(result.peak[1])} years, in {window_to(found, result.peak[0])}"
        )
    if math.isfinite(totals.mul):
        figures[f"MUL {seen(found)}"] = f"{number(totals.mul)} years"
        part = f"against {number(totals.expected_deaths, 0)} {yardstick(found)}"
        if result.series.cause != "all":
            part = f"of which {number(totals.excess_deaths, 0)} are from this cause"
        figures["Deaths"] = f"{amount(found, number(totals.deaths, 0))}, {part}"
        figures["Years of life lost"] = number(totals.yll, 0)
    return figures
