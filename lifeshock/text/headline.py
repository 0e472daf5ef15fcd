"""The sentences that most people read: the finding, its verdict and its toll, from a summary."""

import math

from core.annual.intervals import Interval
from core.annual.verdict import Excess
from core.span import spans
from lifeshock.results.event_trace import EventTrace
from lifeshock.results.summary import Against, Summary
from lifeshock.text import dated
from lifeshock.text.baseline import baseline_name, baseline_words, comparison, yardstick
from lifeshock.text.event import in_dated_deaths
from lifeshock.text.event_names import events_in_words
from lifeshock.text.notes import Reader, in_words, worded
from lifeshock.text.words import PERSONS, capital, number, people_in, population, rough, the, years

_FAR = 2  # times the band's edge
_STANDARD_ERRORS = 4  # in the width of a 95 % band
_BASELINE_TOO_FAR = ("baseline too early", "shock too long", "beyond a lifetime")
"""Doubts on sound figures."""
_TOO_COARSE = (
    "A whole year is too coarse a measure of such an event, which days or weeks would show better.",
    "Several years together are too coarse a measure of such an event.",
)


def headline(found: Summary, trace: EventTrace | None = None) -> str:
    doubts = worded(found.notes, "command", "doubt")
    return " ".join([finding(found), *doubts, *following(found, "command", trace)])


def following(
    found: Summary, reader: Reader = "command", trace: EventTrace | None = None
) -> list[str]:
    """What is said after the finding and its doubts."""
    said = [verdict_sentence(found, reader), toll(found) if has_toll(found) else ""]
    # What shows an event stands next to its name.
    said.insert(0 if _leads_with_ordinary(found) else len(said), event_sentence(found, trace))
    return [line for line in said if line]


def event_sentence(found: Summary, trace: EventTrace | None = None) -> str:
    """Names a well-known event, unless the finding has, and says what shows it if a year cannot."""
    if not found.events:
        return ""
    if found.windows:
        return f"Those dates saw {events_in_words(found.events)}."
    when = "Those years" if found.span.several else "That year"
    named = "" if _leads_with_ordinary(found) else f"{when} saw {events_in_words(found.events)}."
    if trace:
        return f"{named} {in_dated_deaths(trace)}".lstrip()
    if found.verdict in ("ordinary", "gain"):
        return f"{named} {_TOO_COARSE[found.span.several]}".lstrip()
    return named


def subject(found: Summary) -> str:
    return f"{population(found.place, found.sex)}, {found.span.label}"


def finding(found: Summary) -> str:
    """The first sentence. It must be true when it is quoted alone."""
    if found.doubts:
        return _in_doubt(found)
    if found.windows:
        return dated.finding(found)
    who = f"{PERSONS[found.sex]} who died in {the(found.place)} in {found.span.label}"
    mul = found.totals.mul
    against = found.against
    if _leads_with_ordinary(found):
        # Within the band the sign is the baseline's doing, so only one of them is "expected".
        basis = yardstick(against) if against.is_automatic else comparison(against)
        text = f"{_ordinary(found)}: those who died {_lived(mul, basis)}"
    elif found.is_clear or not (against.is_expectation or against.other):
        text = f"{who} {_lived(mul, yardstick(against))}"
    else:
        what = "gap" if against.other else "change"
        text = f"no clear {what}: {who} lived about as long as {yardstick(against)}"
    if "approximate" in found.basis:
        text = f"by approximate life tables, {text}"
    if "provisional" in found.basis:
        text = f"by provisional figures, {text}"
    return f"{capital(text)}."


def _in_doubt(found: Summary) -> str:
    about = f"{people_in(found.place, found.sex)} in {found.span.label}"
    if all(doubt.kind in _BASELINE_TOO_FAR for doubt in found.doubts):
        return f"No result can be stated for {about}, because the baseline lies too far off."
    return (
        f"The figures for {about}, or those of the baseline, are in doubt, so no result can be "
        "stated."
    )


def _lived(mul: float, basis: str) -> str:
    if round(mul, 2) == 0:
        return f"lived on average as long as {basis}"
    return f"lived on average {years(mul)} {'less' if mul > 0 else 'longer'} than {basis}"


def _leads_with_ordinary(found: Summary) -> bool:
    return found.verdict == "ordinary" and found.against.is_expectation and not found.doubts


def _ordinary(found: Summary) -> str:
    """Quoted without its event, it would seem to deny it."""
    whose = "in" if found.sex == "both" else f"for {PERSONS[found.sex]} in"
    event = f", which saw {events_in_words(found.events)}," if found.events else ""
    return f"{whose} {the(found.place)}, {found.span.label}{event} {_like_ordinary(found, 'was')}"


def _like_ordinary(found: Summary, verb: str) -> str:
    if found.leaning:
        return f"{verb} probably a {found.leaning}, though ordinary years sometimes bring as much"
    return f"cannot be told from {_usual(found)}"


def _usual(found: Summary) -> str:
    return "ordinary years" if found.span.several else "an ordinary year"


def verdict_sentence(found: Summary, reader: Reader = "command") -> str:
    """How the shock stands among ordinary years, always against the automatic baseline."""
    automatic = found.automatic
    if found.doubts:
        return f"Taken as they are, the figures give an MUL of {number(found.totals.mul)} years."
    if automatic is None:
        return " ".join(
            filter(
                None, [found.withheld and in_words(found.withheld, reader), _mixed_tables(found)]
            )
        )
    if found.against.is_automatic:
        return _standing(found, automatic)
    lived = _lived(automatic.mul, "expected").replace(" on average", "")
    against = f"Against the automatic baseline, {baseline_name(automatic.baseline)}, they {lived}."
    if found.verdict == "ordinary" and not found.against.is_expectation:
        against += f" That {_like_ordinary(found, 'is')}."
    return f"{against} {_standing(found, automatic)}"


def _standing(found: Summary, automatic: Excess) -> str:
    band, mul, verdict = automatic.band, automatic.mul, automatic.verdict
    if automatic.leaning:
        return _leaning(automatic)
    if verdict == "ordinary":
        return f"Ordinary years {_range(band.mul)}, so a smaller loss would go unseen."
    if automatic.by_jump:
        return (
            f"That is a loss, because mortality jumped suddenly in {spans(automatic.jumps)}, "
            f"although ordinary years this far from their baseline {_range(band.mul)}."
        )
    edge = band.mul.high if verdict == "loss" else band.mul.low
    if mul <= edge if verdict == "loss" else mul >= edge:
        return (
            f"That is a {verdict}: there were clearly {'more' if mul > 0 else 'fewer'} deaths than "
            f"in {_usual(found)}, although the years alone lie within the ordinary band."
        )
    far = "far " if abs(mul) >= _FAR * max(map(abs, band.mul)) else ""
    return f"That is a {verdict} {far}beyond ordinary years, which {_range(band.mul)}."


def _leaning(automatic: Excess) -> str:
    band, usual = automatic.band, f"Ordinary years {_range(automatic.band.mul)}"
    if not band.inner_mul.holds(automatic.mul):
        return f"{usual}, but four in five {_range(band.inner_mul, '')}."
    what = "an excess" if automatic.mul > 0 else "a shortfall"
    return f"{usual}, but fewer than one in ten has so large {what} of deaths."


def _mixed_tables(found: Summary) -> str:
    own, other = found.sources[0], found.against.other
    if other is None or other.source.interpolated == own.interpolated:
        return ""
    smooth, real = (found.place, other.place) if own.interpolated else (other.place, found.place)
    return (
        f"The approximate table of {the(smooth)} holds no year's shock, so any shock in "
        f"{the(real)} counts as part of the gap."
    )


def _range(band: Interval, of: str = " of what is expected") -> str:
    low, high = band
    if years(low) == years(high) and low < 0 < high:
        return f"stay within {years(high)}{of}"
    return f"run from {lost_or_gained(low)} to {lost_or_gained(high)}"


def lost_or_gained(mul: float) -> str:
    return f"{years(mul)} {'lost' if mul >= 0 else 'gained'}"


def has_toll(found: Summary) -> bool:
    """Against a baseline decades away, progress would read as lives saved by the shock."""
    return not (found.doubts or found.against.is_far)


def toll(found: Summary) -> str:
    """Excess deaths and years of life lost, with the digits that the band can bear."""
    excess, yll = rounded_toll(found)
    if found.against.other:
        opening = "Against those rates, there"
    elif not found.against.is_automatic:
        opening = f"Against {baseline_words(found)}, there"
    elif found.verdict == "ordinary":
        opening = "Within that uncertainty, there"
    else:
        opening = "There"
    if excess == yll == 0:
        return f"{opening} were no excess deaths."
    link = "but" if excess * yll < 0 else "and"
    lives = f"about {rough(yll)} years of life were {'lost' if yll >= 0 else 'gained'}"
    why = " The two do not match, since some ages had more deaths and others fewer."
    return f"{opening} {_deaths(excess, found.against)}, {link} {lives}.{why * found.is_a_balance}"


def _deaths(excess: float, against: Against) -> str:
    if excess == 0:
        return "were no excess deaths"
    verb, deaths = ("was", "death") if abs(excess) == 1 else ("were", "deaths")
    kind = "fewer" if excess < 0 else "excess" if against.is_expectation else "more"
    than = " than expected" if excess < 0 and against.is_automatic else ""
    return f"{verb} about {rough(excess)} {kind} {deaths}{than}"


def rounded_toll(found: Summary) -> tuple[float, float]:
    """Excess deaths and years of life lost."""
    totals, spread = found.totals, found.spread
    p_score, mul = (v.high - v.low for v in (spread.p_score, spread.mul)) if spread else (0, 0)
    return (
        borne(totals.excess_deaths, p_score * totals.expected_deaths),
        borne(totals.yll, mul * totals.deaths),
    )


def borne(count: float, band_width: float) -> float:
    """To two digits, and to three where the error allows. One would turn 242,454 into 200,000.

    >>> borne(491_763, 140_000), borne(242_454, 2.4e6), borne(-312, 9000), borne(51_234, 8)
    (490000.0, 240000.0, -310.0, 51200.0)
    """
    size, error = abs(count), max(band_width / _STANDARD_ERRORS, 1)
    if size < 0.5:
        return 0.0
    first, uncertain = (math.floor(math.log10(value)) for value in (size, error))
    digits = 3 if first - uncertain >= 2 else 2
    return round(float(count), min(digits - 1 - first, 0))
