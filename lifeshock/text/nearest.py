"""The words for a selection that is offered in place of another."""

from collections.abc import Sequence

from core.baselines.years import Baseline
from core.errors import LifeshockError
from core.mortality.population import PEOPLE
from lifeshock.keys.selection import Selection
from lifeshock.studies.nearest import Changes, Offer
from lifeshock.text import words

_ANALYSES = {"annual": "shock", "dated": "rolling", "causes": "causes"}
_DEFAULTS = {
    "window": "a window of 7 days",
    "payll": "the PAYLL that suits the series",
    "pattern": "the PAYLL that suits the series",
    "series": "the best series that is loaded",
    "life_table": "its usual life table",
    "quarter": "its worst quarter",
    "competing_risks": "no competing risks",
    "against": "its own past as the baseline",
    "against_sex": "its own past as the baseline",
}


def change(asked: Selection, changes: Changes) -> str:
    """What follows "show".

    >>> from core.span import Span
    >>> change(Selection(), {"shock": Span.of(2012), "baseline": Baseline(2011, 2011)})
    '2012 against 2011'
    """
    offered = asked.changed(**changes)
    when = offered.shock.label if offered.shock else "it"
    if changes.keys() & {"start", "end"}:
        ends = {"from": offered.start, "to": offered.end}
        days = [f"{word} {words.day(day)}" for word, day in ends.items() if day]
        when = " ".join(["the days", *days]) if days else f"all of {when}"
    parts = [when]
    if "sex" in changes:
        parts.append(f"for {PEOPLE[offered.sex]}")
    if changes.keys() & {"baseline", "trend"}:
        own = offered.baseline
        name = own.label if isinstance(own, Baseline) else "the automatic baseline"
        parts.append(f"against {name}")
    if settings := dict.fromkeys(_DEFAULTS[key] for key in changes if key in _DEFAULTS):
        parts.append(f"with {words.listed(settings)}")
    return " ".join(parts)


def had_to_give(error: LifeshockError, asked: Selection, changes: Changes) -> str:
    return f"{error.reason} So the page shows {change(asked, changes)}."


def naming(
    error: LifeshockError, asked: Selection, kind: str, offers: Sequence[Offer]
) -> LifeshockError:
    """The refusal with the offers, by the names of keys, which every front door shares."""
    for offer in offers:
        what = f"{change(asked, offer.changes)}{_keys(asked, offer.changes)}"
        said = (
            f"The nearest that can be answered is {what}."
            if offer.kind == kind
            else f"The analysis {_ANALYSES[offer.kind]} has a result for {what}."
        )
        error.args, error.reason = (f"{error} {said}",), f"{error.reason} {said}"
    return error


def _keys(asked: Selection, changes: Changes) -> str:
    offered = asked.changed(**changes)
    given = (
        f"{key}={offered.text(key)}" if getattr(offered, key) else f"without {key}"
        for key in changes
    )
    return f" ({', '.join(given)})" if changes else ""
