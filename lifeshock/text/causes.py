"""Sentences on causes of death."""

from collections.abc import Iterable

import numpy as np

from core.causes.deleted import own_growth
from core.causes.table import Cause
from core.notes import weighing
from lifeshock.studies.annual import Study, once
from lifeshock.studies.causes import CauseStudy, cause_study
from lifeshock.studies.gathering import gather
from lifeshock.text.baseline import baseline_words, comparison
from lifeshock.text.cause_names import in_words
from lifeshock.text.headline import finding
from lifeshock.text.words import (
    PERSONS,
    capital,
    listed,
    moved,
    number,
    percent,
    rough,
    rough_percent,
    the,
    years,
)

LIMITS = (
    "Causes are taken as independent: those whom one cause spares are given the usual risk of "
    "all the others.",
    "The causes' own MULs do not add up, and neither do their gains in life expectancy. Only the "
    "parts of a shock do.",
    "Each death has one underlying cause. Coding changes over time and between places, and deaths "
    "from a new disease may be recorded under older ones.",
)
NO_LEADER = "The data cannot say which cause mattered most"
LOWER = "lower death rates for"
"""Before a cause whose part is a gain: the cause itself gave nobody any years."""
_IN_DOUBT = "The deaths by cause are in doubt, so no main cause is named."
_OWN_SIGNS = ("its age-standardized death rate", "the years lost to it", "its crude death rate")
_MOST_NAMED = 3
_WORTH_NAMING = 0.08  # of all that moved the same way
_SHOWS = 0.005  # years; less would be written 0.00


@once
def main_causes(study: Study) -> str | None:
    """For a headline or a briefing. None where the shock cannot be split by cause."""
    if not (study.place_data.causes and study.place_data.annual):
        return None
    found = gather({"causes": study.changed(grouping="groups")}, cause_study).found.get("causes")
    if found is None or found.split is None:
        return None
    return " ".join([parts(found), *found.coding_warnings[:1]])


def is_clear(found: CauseStudy) -> bool:
    """Whether the MUL is large enough for "its main causes" to mean something."""
    whole = found.summary
    return whole.is_clear and whole.is_beyond_chance and abs(whole.totals.mul) >= _SHOWS


def leading(found: CauseStudy, sign: float) -> list[tuple[Cause, float]]:
    """The few causes that moved the MUL most in that direction, with the size of their parts."""
    if found.split is None or found.doubts:
        return []
    sizes = (sign * found.split.mul * found.split.is_real).clip(min=0)
    least = max(_WORTH_NAMING * sizes.sum(), _SHOWS)
    order = np.argsort(-sizes, kind="stable")[:_MOST_NAMED]
    kept = [at for at in order if sizes[at] >= least] or [at for at in order if sizes[at] >= _SHOWS]
    return [(found.split.causes[at], float(sizes[at])) for at in kept]


def _is_outweighed(found: CauseStudy, size: float) -> bool:
    """A larger part is passed over, since coding or suppressed counts may account for it."""
    split = found.split
    return split is not None and bool((np.sign(split.mul.sum()) * split.mul > size).any())


def _with_sizes(named: Iterable[tuple[Cause, float]]) -> str:
    return listed(f"{in_words(cause)} ({number(size)})" for cause, size in named)


def parts(found: CauseStudy) -> str:
    """The causes that moved the MUL most, in words that stand alone."""
    if found.doubts:
        return _IN_DOUBT
    whole = found.summary
    text = _parts(found, whole.totals.mul)
    if not (whole.against.is_automatic or whole.against.other):
        text = f"against {baseline_words(whole)}, {text}"
    if shares := own_baseline(found):
        text += f" The baseline's deaths are divided among the causes {shares}."
    return capital(text)


def own_baseline(found: CauseStudy) -> str:
    """Where the causes' shares come from, if only some of the baseline's years have causes."""
    if found.split is None or found.split.shares_from == found.study.baseline:
        return ""
    own = found.split.shares_from
    if own.method.foresees_progress:
        return f"by their trends of {own.period}"
    return f"as in {own.period}"


def _parts(found: CauseStudy, mul: float) -> str:
    sign = 1 if mul > 0 else -1
    main, opposed = leading(found, sign), leading(found, -sign)
    is_open = found.split is not None and not found.split.is_real.all()
    if is_open and not main and (is_clear(found) or not opposed):
        return f"{NO_LEADER.lower()}."
    if not (main or opposed):
        return "no cause of death made a difference of as much as 0.01 years."
    if not (is_clear(found) and main):
        sides = {"lost to": leading(found, 1), f"gained from {LOWER}": leading(found, -1)}
        told = [f"{verb} {_with_sizes(named)}" for verb, named in sides.items() if named]
        return f"the causes add up to no clear change, with years {', and '.join(told)}."
    what = "gap" if found.study.selection.is_gap else "loss" if mul > 0 else "gain"
    which = f"{'certain ' * _is_outweighed(found, main[0][1])}part{'s' * (len(main) > 1)}"
    text = f"the largest {which} of the {what} of {number(abs(mul))} years came from "
    text += f"{LOWER} {_with_sizes(main)}" if mul < 0 else _with_sizes(main)
    opposed = [(cause, size) for cause, size in opposed if size >= _WORTH_NAMING * abs(mul)]
    return f"{text}, while {_with_sizes(opposed)} went the other way." if opposed else f"{text}."


def headline(found: CauseStudy) -> str:
    study = found.study
    where = f"in {the(study.place)} in {study.span.label}"
    whom = PERSONS[study.selection.sex]
    if found.split and weighing(study.quick_shock.notes, "doubt"):
        return finding(found.summary)
    if found.doubts:
        return f"The figures by cause for {whom} {where} are in doubt, so no result can be stated."
    if found.split is None:
        first = found.divided.causes[found.largest(1)[0]]
        return f"{capital(in_words(first))} cost {whom} {where} the most years of life."
    mul, against = found.summary.totals.mul, found.summary.against
    main = leading(found, 1 if mul > 0 else -1)
    named = "" if against.is_automatic else f", against {baseline_words(found.summary)}"
    if is_clear(found) and not main and not found.split.is_real.all():
        return f"For {whom} {where}{named}, {NO_LEADER.lower()}."
    if not (is_clear(found) and main):
        return f"For {whom} {where}{named}, the changes by cause add up to no clear loss or gain."
    (cause, size), lives = main[0], "lives" if whom == "people" else f"{whom}'s lives"
    if against.other:
        total = f"gap of {years(mul)} between {whom} {where} and {baseline_words(found.summary)}"
    elif against.is_automatic:
        total = f"{years(mul)} by which {lives} {'fell short' if mul > 0 else 'ran longer'} {where}"
    else:
        way = "shorter" if mul > 0 else "longer"
        total = f"{years(mul)} by which {lives} {where} were {way} than {comparison(against)}"
    name = capital(f"{LOWER} {in_words(cause)}" if mul < 0 else in_words(cause))
    if size >= abs(mul):
        return f"{name} alone made up all of the {total}."
    return f"{name} made up {percent(size / abs(mul), 0)} of the {total}."


def own_cost(found: CauseStudy) -> str:
    """Of the cause that cost most years."""
    at, burden = found.largest(1)[0], found.burden
    name, deaths = in_words(found.divided.causes[at]), rough(burden.deaths[0, at])
    if np.isnan(burden.mul[0, at]):
        return f"{capital(name)} took every death at the oldest ages, so it cannot be deleted."
    return (
        f"Of all causes, {name} cost most: {deaths} deaths that lost "
        f"{years(burden.payll[0, at])} each, or {number(burden.mul[0, at])} years averaged over "
        "all who died (its own MUL). Without it, life expectancy would have been "
        f"{years(burden.e0_gain[0, at])} higher."
    )


def course(found: CauseStudy, at: int, measure: str, change: float, digits: int) -> str:
    """How a measure of one cause moved over all the years, and any sign that goes the other way.

    Each measure depends on the other causes too, so it may fall while the cause takes more lives.
    """
    first, last = found.divided.years[[0, -1]]
    name = in_words(found.divided.causes[at])
    text = f"From {first} to {last}, the {measure} of {name} {moved(change, digits)}"
    signs = own_growth(found.divided, at, found.study.selection.rule)
    if change > 0 and max(signs) > 0:
        return text  # years lost can fall through other causes too, and would read as a relief
    for what, growth in zip(_OWN_SIGNS, signs, strict=True):
        if round(growth, 3) * round(change, digits) < 0:
            way = "rose" if growth > 0 else "fell"
            return f"{text}, although {what} {way} by {rough_percent(growth)}"
    return text
