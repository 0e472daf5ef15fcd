"""Sentences on the years after a shock."""

from core.annual.recovery import Recovery
from core.span import spans
from lifeshock.results.summary import Summary
from lifeshock.text.words import number, rough, the

_BROUGHT_FORWARD = 0.1  # a smaller fall of the cumulative excess is not worth a sentence


def comeback(recovery: Recovery, found: Summary) -> str:
    """When life expectancy regained its old level, and when the years were ordinary again."""
    setbacks = _setbacks(recovery) if is_datable(recovery, found) else ""
    return f"{_first_return(recovery, found)} {setbacks}".strip()


def _setbacks(recovery: Recovery) -> str:
    below, above = spans(recovery.below_old_e0_again), spans(recovery.above_band_again)
    said = [f"life expectancy was below that level again in {below}"] * bool(below)
    said += [f"mortality was above the band again in {above}"] * bool(above)
    return f"However, {', and '.join(said)}." if said else ""


def _first_return(recovery: Recovery, found: Summary) -> str:
    place, span = the(found.place), found.span
    if not is_datable(recovery, found):
        return f"In {place}, {span.label} was no clear loss, so there is no recovery to date."
    last, level, band = recovery.rows[-1].year, recovery.back_at_old_e0, recovery.back_in_band
    if last <= span.last and not (level or band):
        return f"The data used for {place} end in {last}, so no recovery can be seen."
    old = f"its level of {recovery.old_e0_year} ({number(recovery.old_e0, 1)} years)"
    if not recovery.fell_below_old_e0:
        first = f"Life expectancy in {place} did not fall below {old} in {span.label}"
    elif level:
        first = f"Life expectancy in {place} was back at {old} in {level}"
    else:
        first = f"Life expectancy in {place} was still below {old} in {last}"
    if not recovery.left_band:
        return f"{first}."
    link = "and" if bool(band) == bool(level or not recovery.fell_below_old_e0) else "but"
    if band:
        return f"{first}, {link} mortality was back within the ordinary band in {band}."
    return f"{first}, {link} mortality had not returned to the ordinary band by {last}."


def is_datable(recovery: Recovery, found: Summary) -> bool:
    """A dip within an ordinary year is no shock to recover from."""
    return recovery.left_band or found.verdict not in ("ordinary", "gain")


def cumulative_excess(recovery: Recovery) -> str:
    rows = recovery.rows
    first, last = rows[0], rows[-1]
    peak = max(rows, key=lambda row: row.cumulative_excess_deaths)
    total, most = last.cumulative_excess_deaths, peak.cumulative_excess_deaths
    when = f"In {last.year}" if last is first else f"From {first.year} to {last.year}"
    way = "more" if total >= 0 else "fewer"
    text = f"{when}, there were about {rough(total, 2)} {way} deaths than expected"
    if first.verdict == "loss" and most > 0 and most - total > _BROUGHT_FORWARD * most:
        return (
            f"{text}, after an excess of {rough(most, 2)} up to {peak.year}. The fall may be "
            "deaths that the shock only brought forward, or a baseline that no longer fits."
        )
    return f"{text}."
