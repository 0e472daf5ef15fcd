"""Sentences on the years after a shock."""

from core.annual.recovery import STOPS, Recovery, RecoveryYear
from core.dated.provisional import PROVISIONAL
from core.span import spans
from lifeshock.results.summary import Against, Summary
from lifeshock.text.baseline import yardstick
from lifeshock.text.headline import finding
from lifeshock.text.words import PERSONS, among, capital, number, rough, the

_FEWEST_DEATHS = 1.5  # fewer would be written "1 more deaths"
_BROUGHT_FORWARD = 0.1  # a smaller fall of the cumulative excess is not worth a sentence


def comeback(recovery: Recovery, found: Summary) -> str:
    """When life expectancy regained its old level, and when the years were ordinary again."""
    if found.doubts:
        return finding(found)
    if is_datable(recovery, found):
        said = [_first_return(recovery, found), _setbacks(recovery)]
    else:
        said = [_no_loss(recovery, found)]
    said.append(_later_losses(recovery))
    if provisional := _provisional_years(recovery):
        said.append(f"The figures of {spans(provisional)} are provisional.")
    return " ".join(filter(None, said))


def is_datable(recovery: Recovery, found: Summary) -> bool:
    """A dip within an ordinary year is no shock to recover from, unless it leans to a loss."""
    return recovery.left_band or _leans(found) or found.verdict not in ("ordinary", "gain")


def _leans(found: Summary) -> bool:
    return found.automatic is not None and found.automatic.leaning == "loss"


def _where(found: Summary) -> str:
    whose = "" if found.sex == "both" else f"for {PERSONS[found.sex]} "
    return f"{whose}in {the(found.place)}"


def _judged(found: Summary) -> str:
    """Verdicts are against the automatic baseline, whichever is in use."""
    return "" if found.against.is_automatic else " against the automatic baseline"


def _band(found: Summary) -> str:
    whose = "" if found.against.is_automatic else "automatic baseline's "
    return f"the {whose}ordinary band"


def _no_loss(recovery: Recovery, found: Summary) -> str:
    what = "a gain" if found.verdict == "gain" else "no clear loss"
    return (
        f"{capital(_where(found))}, {recovery.span.label} was {what}{_judged(found)}, so there is "
        "no recovery to date."
    )


def _later_losses(recovery: Recovery) -> str:
    """After a loss, `_setbacks` has the years, and only another shock is left to name."""
    losses = tuple(row.year for row in recovery.rows if row.verdict == "loss")
    shock = spans(recovery.later_shock)
    if recovery.left_band or not losses:
        return f"Another shock struck in {shock}." if shock else ""
    if losses == recovery.later_shock:
        return f"A shock struck later, in {shock}."
    return (
        f"There was a loss later, in {spans(losses)}{f', with a shock in {shock}' * bool(shock)}."
    )


def _first_return(recovery: Recovery, found: Summary) -> str:
    last, level, band = recovery.rows[-1].year, recovery.back_at_old_e0, recovery.back_in_band
    if last <= found.span.last and not (level or band):
        is_cut = any(note.kind == STOPS for note in recovery.notes)
        why = (
            f"the years after {last} cannot be followed"
            if is_cut
            else f"the data used end in {last}"
        )
        return f"{capital(_where(found))}, {why}, so no recovery can be seen."
    first = f"Life expectancy {_where(found)} {_return_to_level(recovery, found)}"
    if recovery.left_band:
        link = "and" if bool(band) == bool(level or not recovery.fell_below_old_e0) else "but"
        return f"{first}, {link} {_return_to_band(recovery, found)}."
    if _leans(found):
        when = recovery.span.label
        return f"{first}. There was probably a loss in {when}, though within {_band(found)}."
    return f"{first}."


def old_level(recovery: Recovery, found: Summary) -> str:
    year = recovery.old_e0_year
    return f"its level of {'the shock year ' * (year in found.against.shock_years)}{year}"


def _return_to_level(recovery: Recovery, found: Summary) -> str:
    level = recovery.back_at_old_e0
    old = f"{old_level(recovery, found)} ({number(recovery.old_e0, 1)} years)"
    if not recovery.fell_below_old_e0:
        return f"did not fall below {old} in {recovery.span.label}"
    if level:
        return f"was back at {old} {when_back(recovery)}"
    return f"was still below {old} in {recovery.rows[-1].year}"


def when_back(recovery: Recovery) -> str:
    return f"{'by' if recovery.unseen else 'in'} {recovery.back_at_old_e0}"


def _return_to_band(recovery: Recovery, found: Summary) -> str:
    """A sudden jump is a loss within the band, so there is no return to it."""
    judged = [row for row in recovery.rows if row.verdict]
    back = next((row for row in judged if row.year == recovery.back_in_band), None)
    is_sudden = any(row.by_jump for row in judged if back is None or row.year < back.year)
    band = _band(found)
    if back is None:
        if is_sudden:
            return f"{judged[-1].year} was still a loss{_judged(found)}"
        return f"mortality had not returned to {band} by {judged[-1].year}"
    if is_sudden:
        text = f"the next year without a clear loss{_judged(found)} was {back.year}"
    else:
        side = "below" if back.verdict == "gain" else "back within"
        text = f"mortality was {side} {band} in {back.year}"
    return f"{text}, though that year was probably still a loss" if back.leaning == "loss" else text


def _setbacks(recovery: Recovery) -> str:
    below, above = spans(recovery.below_old_e0_again), recovery.above_band_again
    is_sudden = any(row.by_jump for row in recovery.rows if row.year in above)
    worse = "there was a loss" if is_sudden else "mortality was above the band"
    said = [f"life expectancy was below that level again in {below}"] * bool(below)
    said += [f"{worse} again in {spans(above)}"] * bool(above)
    return f"However, {', and '.join(said)}." if said else ""


def _provisional_years(recovery: Recovery) -> list[int]:
    notes = [note for note in recovery.notes if note.kind == PROVISIONAL]
    return [row.year for row in recovery.rows if any(note.touches([row.year]) for note in notes)]


def excess_so_far(total: float, against: Against) -> str:
    """It follows "there were"."""
    basis = yardstick(against)
    if abs(total) < _FEWEST_DEATHS:
        return f"about as many deaths as {basis}"
    return f"about {rough(total, 2)} {'more' if total > 0 else 'fewer'} deaths than {basis}"


def toll(recovery: Recovery, found: Summary) -> str:
    """The excess deaths of the shock and the years after it."""
    rows = recovery.rows
    first, last = rows[0], rows[-1]
    when = f"In {last.year}" if last is first else f"From {first.year} to {last.year}"
    total = excess_so_far(last.cumulative_excess_deaths, found.against)
    said = [f"{when}{among(found.sex)}, there were {total}."]
    if all(row.verdict == "ordinary" and not row.leaning for row in rows):
        which = "That year cannot" if last is first else "None of those years can"
        said.append(f"{which} be told from an ordinary one{_judged(found)}.")
    if recovery.left_band and found.against.is_expectation:
        said.append(_fall(rows))
    return " ".join(filter(None, said))


def _fall(rows: tuple[RecoveryYear, ...]) -> str:
    peak = max(rows, key=lambda row: row.cumulative_excess_deaths)
    total, most = rows[-1].cumulative_excess_deaths, peak.cumulative_excess_deaths
    if most < _FEWEST_DEATHS or most - total <= _BROUGHT_FORWARD * most:
        return ""
    text = f"The excess had reached about {rough(most, 2)} by {peak.year}."
    if total < 0:
        return (
            f"{text} It fell by more deaths than the shock can have brought forward, so the "
            "baseline may no longer fit."
        )
    return (
        f"{text} Its fall may be deaths that the shock only brought forward, or a baseline that no "
        "longer fits."
    )
