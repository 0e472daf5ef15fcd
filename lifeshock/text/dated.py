"""What a curve within the year shows, in words."""

import math
from datetime import date

import numpy as np

from core.dated.rolling import Rolling
from core.mortality.population import PEOPLE
from lifeshock.results.summary import Summary, Windows
from lifeshock.text import words
from lifeshock.text.words import between, day, number, percent, rough, the, years

_MANY_OUTSIDE = 0.2  # of the windows, on one side; chance puts about 0.025 there
_MOST_NAMED = 4

METHOD = (
    "The MUL of a window is the share of its deaths that the shock caused, times the years that "
    "one such death costs (PAYLL). A window is labelled by its last day (Heuveline 2021)."
)
MEANING = (
    "The Mean Unfulfilled Lifespan (MUL) is how much longer the people who died in a period would "
    "have lived, on average, without the shock."
)


def windows_of(found: Summary) -> Windows:
    if found.windows is None:
        raise TypeError("not the summary of a dated result")
    return found.windows


def window_name(found: Summary) -> str:
    step, days = windows_of(found).step, windows_of(found).days
    if step in ("month", "quarter"):
        return f"{step}ly"
    return "seven-day" if days == 7 else f"{days}-day"


def window_noun(found: Summary) -> str:
    step, days = windows_of(found).step, windows_of(found).days
    if step in ("month", "quarter"):
        return step
    return "week" if days == 7 else f"{days}-day window"


def window_to(found: Summary, last: date) -> str:
    step, days = windows_of(found).step, windows_of(found).days
    if step == "month":
        return f"{last:%B %Y}"
    if step == "quarter" or days == 7:
        return f"the {window_noun(found)} to {day(last)}"
    return f"the day of {day(last)}" if days == 1 else f"the {days} days to {day(last)}"


def counted_deaths(found: Summary) -> str:
    """Names the deaths of a series of one cause."""
    name = found.cause_name
    return f"reported {name} deaths" if found.is_new_cause else f"deaths from “{name}”"


def yardstick(found: Summary) -> str:
    return "expected" if found.against.is_expectation else f"at the level of {found.against.label}"


def finding(found: Summary) -> str:
    """A peak only where it is one."""
    place, persons, windows = the(found.place), words.PERSONS[found.sex], windows_of(found)
    noun, dates = window_noun(found), between(*found.dates)
    if windows.peak is None:
        return f"Every {noun} in {place} {dates} is flagged as doubtful, so there is no finding."
    when, mul = window_to(found, windows.peak[0]), years(windows.peak[1])
    if found.verdict == "ordinary":
        among = "" if found.sex == "both" else f" among {PEOPLE[found.sex]}"
        if found.cause != "all":
            return f"There were no {counted_deaths(found)}{among} in {place} {dates}."
        if windows.long_rise:
            return f"There was no peak{among} in {place} {dates}, but deaths were high for weeks."
        return f"There was no peak{among} in {place} {dates}: no {noun} clearly stands out."
    if found.cause != "all":
        return (
            f"At the peak, in {when}, {counted_deaths(found)} cost the {persons} who died in "
            f"{place} {mul} of life on average."
        )
    return (
        f"At the peak, in {when}, {persons} who died in {place} lived on average {mul} less than "
        f"{yardstick(found)}."
    )


def peak(found: Summary) -> str:
    """The finding as a chart's title."""
    highest = windows_of(found).peak
    if highest is None:
        return f"Every {window_noun(found)} is flagged as doubtful"
    if found.doubts:
        return "The figures are in doubt, so no peak can be stated"
    if found.verdict == "ordinary":
        return f"There was no peak {between(*found.dates)}"
    return f"The loss peaked at {years(highest[1])} in {window_to(found, highest[0])}"


def has_gaps(found: Summary) -> bool:
    return found.totals.days <= (found.dates[1] - found.dates[0]).days


def toll(found: Summary) -> str:
    """The totals between the dates. It calls nothing a gain: a shortfall is only counted."""
    totals, dates = found.totals, between(*found.dates)
    if not totals.days:
        return "No day between these dates has finished data, so there are no totals."
    dates = f"If the figures are right, {dates}" if found.doubts else words.capital(dates)
    if has_gaps(found):
        dates += f", on the {totals.days:,} days that count,"
    cost = (
        f"cost {rough(totals.yll)} years of life, or {years(totals.mul)} averaged over everyone "
        "who died."
    )
    if found.cause != "all":
        return f"{dates} the {rough(totals.excess_deaths)} {counted_deaths(found)} {cost}"
    counted, size = f"{dates} there were {rough(totals.deaths)} deaths", abs(totals.p_score)
    if size < 0.0005:
        return f"{counted}, as many as {yardstick(found)}."
    side = "more" if totals.excess_deaths > 0 else "fewer"
    counted += f", {rough(totals.excess_deaths)} ({percent(size)}) {side} than {yardstick(found)}."
    if found.verdict != "loss" or min(totals.yll, totals.excess_deaths) <= 0:
        return counted
    return f"{counted} That {cost}"


def reported_too(own: Summary, reported: Summary, payll: float) -> str:
    """For a curve of one cause that is drawn beside that of all causes."""
    totals = reported.totals
    if not (totals.excess_deaths > 0 and own.agrees_with(reported)):
        return ""
    return (
        f"The {rough(totals.excess_deaths)} {counted_deaths(reported)}, at {number(payll, 1)} "
        f"years each, would give {years(totals.mul)}."
    )


def outside_band(result: Rolling) -> tuple[int, int, int]:
    """How many unflagged windows lie above the band, below it, and in all."""
    if result.band is None:
        return 0, 0, int(result.firm.sum())
    above, below = result.mul > result.band.mul_high, result.mul < result.band.mul_low
    firm = result.firm
    return int((above & firm).sum()), int((below & firm).sum()), int(firm.sum())


def qualification(found: Summary, result: Rolling) -> str:
    """What the finding alone would hide, if anything."""
    if result.band is None or result.peak is None or found.doubts:
        return ""
    noun, (above, below, count) = window_noun(found), outside_band(result)
    if result.peak_verdict == "loss":
        highest = int(result.mul[result.firm].argmax())
        if (mul := float(result.mul[result.firm][highest])) <= result.peak[1]:
            return ""
        when = window_to(found, result.dates[result.firm][highest].item())
        return f"The loss was higher in {when} ({years(mul)}), but that season varies more."
    if result.long_rise:
        longer = " A window of 28 days may show a peak." * (
            result.series.step in ("day", "week") and result.window < 28
        )
        return f"They stayed above the ordinary band {between(*result.long_rise)}.{longer}"
    side, outside = ("above", above) if above >= below else ("below", below)
    if outside < max(3, _MANY_OUTSIDE * count):
        return ""
    return (
        f"Yet {percent(outside / count, 0)} of the {noun}s lie {side} the ordinary band, far more "
        "than chance would put there: either deaths changed for a long time, or the baseline fits "
        "badly."
    )


def _payll(result: Rolling) -> str:
    table = ", by an approximate life table" if result.approximate else ""
    return f"{number(result.payll, 1)} years, {result.payll_method}{table}"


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
    return [f"The reports of {the(result.series.place)} hold {words.listed(named)}."]


def labelled_figures(found: Summary, result: Rolling) -> dict[str, str]:
    """For a terminal or a notebook."""
    totals, figures = result.totals, {"Series": result.series.description}
    figures["Expected deaths"] = result.expected_method
    figures["Years lost per death"] = "by age" if result.shortcut is not None else _payll(result)
    if result.peak_verdict == "ordinary":
        figures["Peak"] = "none"
    elif result.peak and not found.doubts:
        figures["Peak MUL"] = (
            f"{number(result.peak[1])} years, in {window_to(found, result.peak[0])}"
        )
    if math.isfinite(totals.mul):
        figures[f"MUL {between(*found.dates)}"] = f"{number(totals.mul)} years"
        part = f"against {number(totals.expected_deaths, 0)} expected"
        if result.series.cause != "all":
            part = f"of which {number(totals.excess_deaths, 0)} are from this cause"
        figures["Deaths"] = f"{number(totals.deaths, 0)}, {part}"
        figures["Years of life lost"] = number(totals.yll, 0)
    return figures
