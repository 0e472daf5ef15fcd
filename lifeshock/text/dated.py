"""What a curve within the year shows, in words."""

import math
from datetime import date

import numpy as np

from core.dated.losses import is_new
from core.dated.registration import Unfinished
from core.dated.rolling import Rolling
from core.mortality.population import PEOPLE
from lifeshock.text import words
from lifeshock.text.words import day, number, percent, rough, the, years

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


def window_name(result: Rolling) -> str:
    step = result.series.step
    if step in ("month", "quarter"):
        return f"{step}ly"
    return "seven-day" if result.window == 7 else f"{result.window}-day"


def window_noun(result: Rolling) -> str:
    step = result.series.step
    if step in ("month", "quarter"):
        return step
    return "week" if result.window == 7 else f"{result.window}-day window"


def window_to(result: Rolling, last: date) -> str:
    if result.series.step == "month":
        return f"{last:%B %Y}"
    if result.series.step == "quarter" or result.window == 7:
        return f"the {window_noun(result)} to {day(last)}"
    return (
        f"the day of {day(last)}"
        if result.window == 1
        else f"the {result.window} days to {day(last)}"
    )


def between(first: date, last: date) -> str:
    """
    >>> between(date(2020, 1, 1), date(2021, 12, 31)), between(date(2020, 3, 1), date(2020, 5, 9))
    ('in 2020–2021', 'from 1 March to 9 May 2020')
    """
    if (first.month, first.day, last.month, last.day) == (1, 1, 12, 31):
        return f"in {first.year}" + (f"–{last.year}" if last.year > first.year else "")
    if first == last:
        return f"on {day(first)}"
    if (first.year, first.month) == (last.year, last.month):
        return f"from {first.day} to {day(last)}"
    return f"from {day(first, year=first.year != last.year)} to {day(last)}"


def counted_dates(result: Rolling) -> str:
    return between(result.totals.first or result.start, result.totals.last or result.end)


def counted_deaths(result: Rolling) -> str:
    """Names the deaths of a series of one cause."""
    name = result.series.cause_name
    return f"reported {name} deaths" if is_new(result.series) else f"deaths from “{name}”"


def finding(result: Rolling) -> str:
    """The headline: a peak only where it is one."""
    place, persons = the(result.series.place), words.PERSONS[result.sex]
    noun, dates = window_noun(result), counted_dates(result)
    if result.peak is None:
        return f"Every {noun} in {place} {dates} is flagged as doubtful, so there is no finding."
    last, mul = result.peak
    if result.peak_verdict == "ordinary":
        among = "" if result.sex == "both" else f" among {PEOPLE[result.sex]}"
        if result.band is None:
            return f"There were no {counted_deaths(result)}{among} in {place} {dates}."
        if result.long_rise:
            return f"There was no peak{among} in {place} {dates}, but deaths were high for weeks."
        return f"There was no peak{among} in {place} {dates}: no {noun} clearly stands out."
    if result.series.cause != "all":
        return (
            f"At the peak, in {window_to(result, last)}, {counted_deaths(result)} cost the "
            f"{persons} who died in {place} {years(mul)} of life on average."
        )
    return (
        f"At the peak, in {window_to(result, last)}, {persons} who died in {place} lived on "
        f"average {years(mul)} less than {_expected(result)}."
    )


def peak(result: Rolling) -> str:
    """The finding as a chart's title."""
    if result.peak is None:
        return f"Every {window_noun(result)} is flagged as doubtful"
    if result.peak_verdict == "ordinary":
        return f"There was no peak {counted_dates(result)}"
    last, mul = result.peak
    return f"The loss peaked at {years(mul)} in {window_to(result, last)}"


def _expected(result: Rolling) -> str:
    return f"at the level of {result.against}" if result.baseline_holds_shock else "expected"


def toll(result: Rolling) -> str:
    """The totals between the dates. It calls nothing a gain: a shortfall is only counted."""
    totals = result.totals
    if not totals.days:
        return "No day between these dates has finished data, so there are no totals."
    dates = words.capital(counted_dates(result))
    if totals.first and totals.last and totals.days <= (totals.last - totals.first).days:
        dates += f", on the {totals.days:,} days that count,"
    if result.series.cause != "all":
        return (
            f"{dates} the {rough(totals.excess_deaths)} {counted_deaths(result)} "
            f"cost {rough(totals.yll)} years of life, or {years(totals.mul)} averaged over "
            "everyone who died."
        )
    counted, size = f"{dates} there were {rough(totals.deaths)} deaths", abs(totals.p_score)
    if size < 0.0005:
        return f"{counted}, as many as {_expected(result)}."
    side = "more" if totals.excess_deaths > 0 else "fewer"
    counted += f", {rough(totals.excess_deaths)} ({percent(size)}) {side} than {_expected(result)}."
    if result.peak_verdict != "loss" or min(totals.yll, totals.excess_deaths) <= 0:
        return counted
    return (
        f"{counted} That cost {rough(totals.yll)} years of life, or {years(totals.mul)} averaged "
        "over everyone who died."
    )


def reported_too(reported: Rolling) -> str:
    """For a curve of one cause that is drawn beside that of all causes."""
    totals = reported.totals
    if not totals.excess_deaths > 0:
        return ""
    return (
        f"The {rough(totals.excess_deaths)} {counted_deaths(reported)}, at "
        f"{number(reported.payll, 1)} years each, would give {years(totals.mul)}."
    )


def outside_band(result: Rolling) -> tuple[int, int, int]:
    """How many unflagged windows lie above the band, below it, and in all."""
    if result.band is None:
        return 0, 0, int(result.firm.sum())
    above, below = result.mul > result.band.mul_high, result.mul < result.band.mul_low
    firm = result.firm
    return int((above & firm).sum()), int((below & firm).sum()), int(firm.sum())


def qualification(result: Rolling) -> str:
    """What the finding alone would hide, if anything."""
    if result.band is None or result.peak is None:
        return ""
    noun, (above, below, count) = window_noun(result), outside_band(result)
    if result.peak_verdict == "loss":
        highest = int(result.mul[result.firm].argmax())
        if (mul := float(result.mul[result.firm][highest])) <= result.peak[1]:
            return ""
        when = window_to(result, result.dates[result.firm][highest].item())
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


def cautions(result: Rolling) -> list[str]:
    """What belongs beside the finding: doubts, and each stretch that is kept out of it."""
    return [*result.warnings, *unfinished(result)]


def unfinished(result: Rolling) -> list[str]:
    stretches = sorted(result.unfinished, key=lambda s: s.deaths - s.usual)
    said = [_stretch(s) for s in sorted(stretches[:_MOST_NAMED], key=lambda s: s.first)]
    if more := len(stretches[_MOST_NAMED:]):
        said.append(f"{more} more such {'stretch is' if more == 1 else 'stretches are'} left out.")
    return said


def _stretch(stretch: Unfinished) -> str:
    dates, out = between(stretch.first, stretch.last), "left out of peaks and totals"
    if stretch.kind == "zeros":
        return f"The series ends in zeros {dates}. Those days look unreported and are {out}."
    if stretch.kind == "delay":
        return (
            f"A dip and its rebound {dates} look like a delay in registration, as over a holiday. "
            f"They are flagged and {out}."
        )
    share = f"Deaths {dates} are only {percent(stretch.deaths / stretch.usual, 0)} of the usual"
    if stretch.kind == "late":
        return (
            f"{share} and probably lack late registrations. They are flagged and {out}; the days "
            "before them may lack some too."
        )
    return (
        f"{share}, a likely gap in registration. They are flagged and {out}; if the missing deaths "
        "were registered later, the later figures are too high."
    )


def artefacts(result: Rolling) -> list[str]:
    if not result.artefacts:
        return []
    largest = sorted(result.artefacts, key=lambda a: -abs(a.deaths))
    named = [f"a {a.kind} of {number(abs(a.deaths), 0)} on {day(a.date)}" for a in largest]
    named[_MOST_NAMED:] = [f"{len(named) - _MOST_NAMED} more"] * (len(named) > _MOST_NAMED)
    return [f"The reports of {the(result.series.place)} hold {words.listed(named)}."]


def labelled_figures(result: Rolling) -> dict[str, str]:
    """For a terminal or a notebook."""
    totals, figures = result.totals, {"Series": result.series.description}
    figures["Expected deaths"] = result.expected_method
    figures["Years lost per death"] = "by age" if result.shortcut is not None else _payll(result)
    if result.peak_verdict == "ordinary":
        figures["Peak"] = "none"
    elif result.peak:
        figures["Peak MUL"] = (
            f"{number(result.peak[1])} years, in {window_to(result, result.peak[0])}"
        )
    if math.isfinite(totals.mul):
        figures[f"MUL {counted_dates(result)}"] = f"{number(totals.mul)} years"
        part = f"against {number(totals.expected_deaths, 0)} expected"
        if result.series.cause != "all":
            part = f"of which {number(totals.excess_deaths, 0)} are from this cause"
        figures["Deaths"] = f"{number(totals.deaths, 0)}, {part}"
        figures["Years of life lost"] = number(totals.yll, 0)
    return figures
