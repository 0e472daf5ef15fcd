"""The second page of a briefing: other years, the weeks, the causes and the recovery."""

from collections.abc import Mapping
from datetime import date

import numpy as np

from core.annual.shock import Shock
from core.annual.verdict import Excess
from core.dated.rolling import Rolling
from core.dated.totals import CalendarPeriod
from core.errors import LifeshockError
from lifeshock.results.summary import Summary
from lifeshock.studies.causes import CauseStudy
from lifeshock.text import causes, curve_details, dated, words
from lifeshock.text.baseline import yardstick
from lifeshock.text.cause_names import in_words

AGAINST_AUTOMATIC = "This is measured against the automatic baseline. "
_MOST_YEARS_LISTED = 6
_CALM = np.timedelta64(28, "D")  # for how long deaths must stay in the band to be back in it


def each_year(result: Shock) -> str:
    """The years of a shock share the baseline of the first, unlike the bars of the chart."""
    years = [(year.year, year.judgement.automatic) for year in result.each_year]
    parts = [
        f"{'gained' if found.mul < 0 else 'lost'} {words.years(found.mul)} in {year}"
        + (f" ({_short_of_clear(found)})" if found.verdict == "ordinary" else "")
        for year, found in years
        if found
    ]
    if not parts or len(parts) < len(years) or len(parts) > _MOST_YEARS_LISTED:
        return ""
    return (
        f"Against the automatic baseline for {result.year}, {words.PERSONS[result.sex]} who died "
        f"{words.listed(parts)}, on average."
    )


def _short_of_clear(found: Excess) -> str:
    return f"probably a {found.leaning}" if found.leaning else "no clear change"


def apart(years: float) -> str:
    """
    >>> apart(-1.26), apart(0.001)
    ('1.3 years below', 'level with')
    """
    return "level with" if round(years, 2) == 0 else f"{words.years(years)} {words.side(years)}"


def gap_over_time(found: Summary, gaps: Mapping[int, float]) -> str:
    """`gaps` are those in life expectancy, by year."""
    first, last, other = min(gaps), max(gaps), found.against.other or found
    then, now = (apart(gaps[year]) for year in (first, last))
    who, whom = (f"{words.PERSONS[side.sex]} in {words.the(side.place)}" for side in (found, other))
    return (
        f"In {first}, the life expectancy of {who} was {then} that of {whom}. In {last}, it was "
        f"{now} it."
    )


def main_causes(found: CauseStudy) -> tuple[str, str]:
    """A chart's title, and a sentence for the first page, both without the figures."""
    is_loss = found.summary.totals.mul > 0
    leading = causes.leading(found, 1 if is_loss else -1)
    if causes.is_clear(found) and not leading and found.split and not found.split.is_real.all():
        return causes.NO_LEADER, f"{causes.NO_LEADER}."
    if not (causes.is_clear(found) and leading):
        return (
            "The causes add up to no clear change",
            "The changes by cause of death add up to no clear loss or gain.",
        )
    names = [in_words(cause) for cause, _ in leading]
    what = "gap" if found.summary.against.other else "loss" if is_loss else "gain"
    return (
        f"{words.capital(names[0])} made up the largest part of the {what}",
        f"By cause, the largest part came from {names[0]}"
        + (f", then from {', then from '.join(names[1:])}." if names[1:] else "."),
    )


def worst_period(found: Summary, worst: CalendarPeriod, unit: str) -> str:
    is_singled_out = found.verdict == "loss" or dated.is_standing(found)
    if not (is_singled_out and min(worst.mul, worst.excess_deaths) > 0):
        return f"No {unit} is singled out as a loss."
    year, _, quarter = worst.label.partition("-Q")
    name = words.period_name(worst.label, "%B")
    if quarter:
        name = f"the {('first', 'second', 'third', 'last')[int(quarter) - 1]} quarter of {year}"
    whom = words.among(found.sex)
    deaths = f"more deaths{whom} than {yardstick(found.against)}"
    if found.cause != "all":
        deaths = dated.counted_deaths(found) + whom
    return (
        f"In {name} alone there were about {words.rough(worst.excess_deaths, 2)} {deaths}. They "
        f"cost about {words.rough(worst.yll, 2)} years of life."
    )


def _back_in_band(result: Rolling) -> date | None:
    """The first window after the peak from which deaths stay in the band for four weeks."""
    if not (result.band and result.peak):
        return None
    dates = result.dates[result.firm]
    above = dates[(result.mul > result.band.mul_high)[result.firm]]
    later = dates[(dates > np.datetime64(result.peak[0])) & (dates <= dates[-1] - _CALM)]
    calm = (day for day in later if not ((above >= day) & (above < day + _CALM)).any())
    return next((day.item() for day in calm), None)


def comeback(found: Summary, result: Rolling) -> str:
    """For deaths from all causes."""
    if found.verdict != "loss":
        return "No peak stands out, so there is no recovery to date."
    deaths = f"deaths{words.among(found.sex)}"
    last = result.dates[result.firm][-1]
    if result.peak and last - np.datetime64(result.peak[0]) <= _CALM:
        return f"The curve ends on {words.day(last.item())}, too soon to show a recovery."
    if (back := _back_in_band(result)) is None:
        return (
            f"After the peak, {deaths} were not back within the ordinary band for four weeks in a "
            f"row by {words.day(last.item())}, the last date that counts."
        )
    text = f"After the peak, {deaths} were back within the ordinary band in "
    text += dated.window_to(found, back)
    again = result.dates[result.standing_out & (result.dates > np.datetime64(back))]
    if len(again):
        return f"{text}, but rose far above it again in {dated.window_to(found, again[0].item())}."
    return f"{text}, and did not rise above it for at least four weeks."


def require_comparable(own: Summary, annual: Summary) -> None:
    """A curve stands in a briefing only if it can show a peak among its people, in its years."""
    if own.withheld:
        raise LifeshockError(f"The deaths are counted {dated.seen(own)}. {own.withheld}")
    if own.place.key != annual.place.key:
        raise LifeshockError(
            f"The chosen series is about {words.the(own.place)}, not {words.the(annual.place)}."
        )
    if own.dates[1] < annual.dates[0] or own.dates[0] > annual.dates[1]:
        raise LifeshockError(
            f"The deaths {words.between(*own.dates)} lie outside {annual.span.label}."
        )


def through_the_year(found: Summary, result: Rolling, annual: Summary) -> str:
    """Beside an annual result. Whatever sets the curve apart from that is said first."""
    said = []
    if not found.agrees_with(annual):
        said.append(
            f"This curve counts deaths {dated.seen(found)}, while the first page is "
            f"about all of {annual.span.label}."
        )
    if found.cause != "all":
        said.append(f"The curve shows only {dated.counted_deaths(found)}, not excess deaths.")
    elif found.verdict == "loss" and found.against.is_expectation:
        said.append(comeback(found, result))
    else:
        said.append(dated.finding(found))
    return " ".join([*said, curve_details.qualification(found, result, "briefing")]).strip()
