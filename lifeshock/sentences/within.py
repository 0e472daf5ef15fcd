"""Sentences on the MUL within the year."""

from core.rolling import Rolling
from lifeshock.words import day, number, the, years


def window_name(result: Rolling) -> str:
    step = result.series.step
    if step in ("month", "quarter"):
        return f"{step}ly"
    return "seven-day" if result.window == 7 else f"{result.window}-day"


def peak(result: Rolling) -> str:
    place, found = the(result.series.place), result.peak
    if found is None:
        return f"Every window in {place} holds a reporting artefact"
    when, mul = found
    if mul <= 0:
        return f"Deaths in {place} stayed at or below the expected throughout"
    step = result.series.step
    window = f"the {result.window} days to {day(when)}"
    if step in ("month", "quarter"):
        window = f"{when:%B %Y}" if step == "month" else f"the quarter to {when:%B %Y}"
    elif result.window == 7:
        window = f"the week to {day(when)}"
    return f"In {place}, the MUL peaked at {years(mul)} in {window}"


def rolling_method(result: Rolling) -> str:
    payll = f"{number(result.payll, 1)} years, {result.payll_method}"
    if result.shortcut is not None:
        how = f"Each age group loses its own years. The shortcut uses a PAYLL of {payll}."
    else:
        how = f"Years lost per death (PAYLL): {payll}."
    return f"{how} Expected deaths: {result.expected_method}."


def artefacts(result: Rolling) -> list[str]:
    notes = []
    if result.artefacts:
        first = "; ".join(
            f"a {a.kind} of {number(abs(a.deaths), 0)} on {day(a.date)}"
            for a in sorted(result.artefacts, key=lambda a: -abs(a.deaths))[:4]
        )
        more = f"; and {len(result.artefacts) - 4} more" if len(result.artefacts) > 4 else ""
        notes.append("Windows that hold a reporting artefact are dotted and cannot be the peak.")
        notes.append(f"In {the(result.series.place)}: {first}{more}.")
    if result.incomplete.any():
        notes.append("The last values (dotted) fall short and probably lack late registrations.")
    return notes
