"""What a curve within the year shows, in words."""

import math
from datetime import date

import numpy as np

from core.dated.rolling import Rolling
from core.dated.series import ADJECTIVES
from core.mortality.population import PEOPLE
from lifeshock.results.summary import Summary, Windows
from lifeshock.results.windows import first_days
from lifeshock.text import baseline, words
from lifeshock.text.notes import Reader
from lifeshock.text.words import between, day, number, percent, rough, the, years

_MANY_OUTSIDE = 0.2  # of the windows, on one side; chance puts about 0.025 there
_MOST_NAMED = 4
IN_DOUBT = "The figures are in doubt, so no peak can be stated"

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
        return ADJECTIVES[step]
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


def deaths_from(cause: str, *, is_new: bool) -> str:
    return f"reported {cause} deaths" if is_new else f"deaths from “{cause}”"


def counted_deaths(found: Summary) -> str:
    """Names the deaths of a series of one cause."""
    return deaths_from(found.cause_name, is_new=found.is_new_cause)


def yardstick(found: Summary) -> str:
    return baseline.yardstick(found.against)


def is_standing(found: Summary) -> bool:
    """A cause that kills in every year has a highest window, but is no shock with a peak."""
    return found.cause != "all" and not found.is_new_cause


def has_gaps(found: Summary) -> bool:
    return found.totals.days <= (found.dates[1] - found.dates[0]).days


def seen(found: Summary) -> str:
    """The dates that the figures really cover."""
    dates = between(*found.dates)
    if not (found.totals.days and has_gaps(found)):
        return dates
    return f"on the {found.totals.days:,} days that count {dates}"


def among(found: Summary) -> str:
    return "" if found.sex == "both" else f" among {PEOPLE[found.sex]}"


def _amount(found: Summary, amount: str) -> str:
    return f"an estimated {amount}" if "estimated" in found.basis else amount


def finding(found: Summary) -> str:
    """A peak only where it is one."""
    place, persons, windows = the(found.place), words.PERSONS[found.sex], windows_of(found)
    if windows.peak is None:
        return f"{_without_peak(found, _where(found))}."
    if found.verdict == "ordinary":
        return _no_peak(found)
    when, mul = window_to(found, windows.peak[0]), _amount(found, years(windows.peak[1]))
    opening = (
        f"At their costliest, in {when}," if is_standing(found) else f"At the peak, in {when},"
    )
    if found.cause != "all":
        return (
            f"{opening} {counted_deaths(found)} cost the {persons} who died in {place} {mul} of "
            "life on average."
        )
    return (
        f"{opening} {persons} who died in {place} lived on average {mul} less than "
        f"{yardstick(found)}."
    )


def _without_peak(found: Summary, where: str = "") -> str:
    noun, dates = window_noun(found), between(*found.dates)
    if found.withheld is None:
        return f"Every {noun}{where} {dates} is flagged as doubtful, so there is no finding"
    if found.withheld.kind == "too few dates":
        return f"No {noun}{where} stands out {seen(found)}, but the other dates are not covered"
    return f"No peak can be named{where} {dates}"


def _where(found: Summary) -> str:
    """Where one sex is estimated from the total, only the total can show a peak."""
    who = " in the deaths of both sexes" if "estimated" in found.basis else among(found)
    return f"{who} in {the(found.place)}"


def _no_peak(found: Summary) -> str:
    windows, where = windows_of(found), f"{_where(found)} {seen(found)}"
    if found.cause != "all":
        unflagged = "unflagged " * (abs(found.totals.excess_deaths) >= 0.5)
        deaths = f"{counted_deaths(found)}{among(found)} in {the(found.place)} {seen(found)}"
        return f"No {unflagged}{window_noun(found)} had any {deaths}."
    if not found.against.is_automatic:
        where += f", judged against {baseline.name(found.against)}"
    if windows.long_rise:
        unit = "weeks" if windows.step in ("day", "week") else "months"
        return f"There was no peak{where}, but deaths were high for {unit}."
    return f"There was no peak{where}: no {window_noun(found)} clearly stands out."


def peak(found: Summary) -> str:
    """The finding as a chart's title."""
    highest = windows_of(found).peak
    if found.doubts:
        return IN_DOUBT
    if highest is None:
        return _without_peak(found)
    if found.verdict == "ordinary":
        return f"There was no peak {seen(found)}"
    mul, when = _amount(found, years(highest[1])), window_to(found, highest[0])
    if is_standing(found):
        return f"The MUL of this cause was highest in {when}, at {mul}"
    return f"The loss peaked at {mul} in {when}"


def toll(found: Summary) -> str:
    """The totals between the dates. It calls nothing a gain: a shortfall is only counted."""
    totals = found.totals
    if not totals.days:
        return "No day between these dates has finished data, so there are no totals."
    dates = (
        f"If the figures are right, {seen(found)}" if found.doubts else words.capital(seen(found))
    )
    cost = (
        f"cost {rough(totals.yll)} years of life, or {years(totals.mul)} averaged over "
        f"{'everyone' if found.sex == 'both' else f'all {PEOPLE[found.sex]}'} who died."
    )
    if found.cause != "all":
        deaths = f"{counted_deaths(found)}{among(found)}"
        if totals.excess_deaths < 0.5:
            why = ", as the count was corrected downwards" * (totals.excess_deaths <= -0.5)
            return f"{dates} the {deaths} add up to {number(totals.excess_deaths, 0)}{why}."
        return f"{dates}, {_amount(found, rough(totals.excess_deaths))} {deaths} {cost}"
    counted = f"{dates} there were {_amount(found, rough(totals.deaths))} deaths{among(found)}"
    if (size := abs(totals.p_score)) < 0.0005 or abs(totals.excess_deaths) < 0.5:
        return f"{counted}, about as many as {yardstick(found)}."
    side = "more" if totals.excess_deaths > 0 else "fewer"
    counted += f", {rough(totals.excess_deaths)} ({percent(size)}) {side} than {yardstick(found)}."
    if found.verdict != "loss" or min(totals.yll, totals.excess_deaths) <= 0:
        return counted
    return f"{counted} That {cost}"


def rests_on(found: Summary) -> list[str]:
    """Whatever is not the place's own count of these people."""
    said = {
        "estimated": f"The figures for {PEOPLE[found.sex]} are estimated from the deaths of both "
        "sexes.",
        "modelled": "The counts are modelled or reconstructed.",
        "borrowed": "The life table is borrowed from another place.",
        "approximate": "The life table is approximate.",
    }
    return [text for basis, text in said.items() if basis in found.basis]


def reported_too(own: Summary, reported: Summary) -> str:
    """For a curve of one cause that is drawn beside that of all causes."""
    totals = reported.totals
    if own.doubts or reported.doubts or not own.agrees_with(reported):
        return ""
    if not min(totals.excess_deaths, totals.yll) >= 1:
        return ""
    deaths = f"{rough(totals.excess_deaths)} {counted_deaths(reported)}{among(reported)}"
    return (
        f"The {'estimated ' * ('estimated' in reported.basis)}{deaths}, at "
        f"{number(totals.yll / totals.excess_deaths, 1)} years each, would give "
        f"{years(totals.mul)}."
    )


def outside_band(result: Rolling) -> tuple[int, int, int]:
    """How many unflagged windows lie above the band, below it, and in all."""
    if result.band is None:
        return 0, 0, int(result.firm.sum())
    above, below = result.mul > result.band.mul_high, result.mul < result.band.mul_low
    firm = result.firm
    return int((above & firm).sum()), int((below & firm).sum()), int(firm.sum())


def qualification(found: Summary, result: Rolling, reader: Reader = "command") -> str:
    """What the finding alone would hide, if anything."""
    if result.peak is None or found.doubts:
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
    elif result.peak and not found.doubts:
        figures["Highest MUL" if is_standing(found) else "Peak MUL"] = (
            f"{number(result.peak[1])} years, in {window_to(found, result.peak[0])}"
        )
    if math.isfinite(totals.mul):
        figures[f"MUL {seen(found)}"] = f"{number(totals.mul)} years"
        part = f"against {number(totals.expected_deaths, 0)} {yardstick(found)}"
        if result.series.cause != "all":
            part = f"of which {number(totals.excess_deaths, 0)} are from this cause"
        figures["Deaths"] = f"{_amount(found, number(totals.deaths, 0))}, {part}"
        figures["Years of life lost"] = number(totals.yll, 0)
    return figures
