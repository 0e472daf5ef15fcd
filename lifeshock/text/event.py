"""What dated deaths show of a well-known event."""

from core.dated.reach import IN_PART
from core.dated.series import ADJECTIVES
from core.notes import weighing
from lifeshock.results.event_trace import EventTrace
from lifeshock.text import dated
from lifeshock.text.words import between, capital, rough, years


def in_dated_deaths(trace: EventTrace) -> str:
    """It follows the sentence that names the event, and ties a peak to it by the dates alone."""
    warnings = [note for note in weighing(trace.found.notes, "warning") if note.kind != IN_PART]
    return " ".join([_shown(trace), *(f"That series has a warning. {w}" for w in warnings[:1])])


def _shown(trace: EventTrace) -> str:
    found, windows = trace.found, dated.windows_of(trace.found)
    deaths, dates = f"{capital(ADJECTIVES[windows.step])} deaths", between(*found.dates)
    if found.verdict != "loss" or windows.peak is None:
        return f"{deaths} show no peak {'at that time' if trace.is_brief else dates}."
    last, mul = windows.peak
    tie = " at that time" if trace.is_brief else ", whatever its cause"
    said = f"{deaths} show a peak{tie}: an MUL of {years(mul)} in {dated.window_to(found, last)}"
    if found.totals.excess_deaths < 1:
        return f"{said}."
    return f"{said}, and about {rough(found.totals.excess_deaths, 2)} excess deaths {dates}."
