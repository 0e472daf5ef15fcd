"""What a curve within the year shows, in words."""

from datetime import date

from core.dated.series import ADJECTIVES
from core.mortality.population import PEOPLE
from lifeshock.results.summary import Summary, Windows
from lifeshock.text import baseline, words
from lifeshock.text.words import between, day, number, percent, rough, the, years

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


def amount(found: Summary, size: str) -> str:
    return f"an estimated {size}" if "estimated" in found.basis else size


def finding(found: Summary) -> str:
    """A peak only where it is one."""
    place, persons, windows = the(found.place), words.PERSONS[found.sex], windows_of(found)
    if windows.peak is None:
        return f"{_without_peak(found, _where(found))}."
    if found.verdict == "ordinary":
        return _no_peak(found)
    when, mul = window_to(found, windows.peak[0]), amount(found, years(windows.peak[1]))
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
    who = " in the deaths of both sexes" if "estimated" in found.basis else words.among(found.sex)
    return f"{who} in {the(found.place)}"


def _no_peak(found: Summary) -> str:
    windows, where = windows_of(found), f"{_where(found)} {seen(found)}"
    if found.cause != "all":
        unflagged = "unflagged " * (abs(found.totals.excess_deaths) >= 0.5)
        deaths = (
            f"{counted_deaths(found)}{words.among(found.sex)} in {the(found.place)} {seen(found)}"
        )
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
    mul, when = amount(found, years(highest[1])), window_to(found, highest[0])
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
        deaths = f"{counted_deaths(found)}{words.among(found.sex)}"
        if totals.excess_deaths < 0.5:
            why = ", as the count was corrected downwards" * (totals.excess_deaths <= -0.5)
            return f"{dates} the {deaths} add up to {number(totals.excess_deaths, 0)}{why}."
        return f"{dates}, {amount(found, rough(totals.excess_deaths))} {deaths} {cost}"
    counted = (
        f"{dates} there were {amount(found, rough(totals.deaths))} deaths{words.among(found.sex)}"
    )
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
    deaths = f"{rough(totals.excess_deaths)} {counted_deaths(reported)}{words.among(reported.sex)}"
    return (
        f"The {'estimated ' * ('estimated' in reported.basis)}{deaths}, at "
        f"{number(totals.yll / totals.excess_deaths, 1)} years each, would give "
        f"{years(totals.mul)}."
    )
