"""The ways to put an upload to use: on its own, added to an entry, or in an entry's place."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from dash import html

from components.widgets import Node, attributes
from lifeshock.text.words import listed

_MOST_NAMED = 3
_WAYS = {
    "upload": ("uploads/keep", "Use these data", "This browser"),
    "library": ("library/keep", "Save in the library", "The library"),
}
"""For where an entry is kept: the route, the plain button, and its name."""


@dataclass(frozen=True)
class Continued:
    """An entry that has the same kind of data for one of the upload's places."""

    id: str
    origin: str
    holdings: str
    lost: str
    """What it alone holds."""
    would_join: bool


@dataclass(frozen=True)
class Prospects:
    """What an upload would be among the data that are loaded."""

    continued: Sequence[Continued] = ()
    without_country: Sequence[str] = ()
    """The places whose series would have no life table."""
    without_place: Sequence[str] = ()
    """The files among them that name no place, and so gave it their own name."""

    def kept_in(self, origin: str) -> list[Continued]:
        return [old for old in self.continued if old.origin == origin]


def button(words: str, action: str, kind: str = "button quiet", **named: str) -> Node:
    """`assets/js/data.js` posts it to the route `action`."""
    control = f"draft:{words} {action} {named.get('data_id', '')}"  # so that it keeps the focus
    marks = attributes(data_action=action, data_control=control, **named)
    return html.Button(words, className=kind, **marks)


def buttons(draft: Mapping[str, Any], prospects: Prospects, editable: bool) -> list[Node]:
    """Where an entry is continued, `offers` has the choice instead."""
    origins = [] if draft["problem"] else list(_WAYS) if editable else ["upload"]
    found = []
    for origin in (origin for origin in origins if not prospects.kept_in(origin)):
        route, words, _ = _WAYS[origin]
        is_first = origin == "upload" and not (prospects.continued or prospects.without_country)
        found.append(button(words, route, "button" if is_first else "button quiet"))
    return [*found, button("Discard", "uploads/discard")]


def offers(prospects: Prospects) -> Node:
    return [_offer(origin, olds) for origin in _WAYS if (olds := prospects.kept_in(origin))]


def _offer(origin: str, olds: Sequence[Continued]) -> Node:
    route, _, where = _WAYS[origin]
    held = _few([f"{old.id} ({old.holdings})" for old in olds])
    adding = button(f"Add to {olds[0].id if len(olds) == 1 else 'them'}", route, "button")
    outcome = (
        "They are joined, and where they overlap these files win."
        if any(old.would_join for old in olds)
        else "They stay separate series, as their periods or their ages differ."
    )
    ways = [_way(adding, f"Nothing is deleted. {outcome}")]
    for old in olds[:_MOST_NAMED]:
        replacing = button(f"Replace {old.id}", route, data_replace=old.id)
        loss = f"This would lose {old.lost}." if old.lost else "These files cover all that it has."
        ways.append(_way(replacing, loss, "loses" if old.lost else ""))
    return html.Div(
        [html.P(f"{where} already has {held}."), *ways],
        className="continued",
        role="group",
        **attributes(aria_label=where),
    )


def _way(control: Node, outcome: str, kind: str = "") -> Node:
    return html.Div([control, html.Span(outcome, className=kind)], className="way")


def lack_of_country(prospects: Prospects) -> Node:
    if not (names := prospects.without_country):
        return None
    if files := prospects.without_place:
        asked = (
            f"No place is named in {_few(files)}. Type it under “Place”, and if it is a region, "
            "type its country under “Region of”."
        )
    else:
        verb = "is" if len(names) == 1 else "are"
        asked = f"Which country {verb} {_few(names)} in? Type it under “Region of”."
    lack = "Without a country there is no life table, and so no curve of years lost."
    return html.P(f"{asked} {lack}", className="warning", role="alert")


def _few(names: Sequence[str]) -> str:
    more = len(names[_MOST_NAMED:])
    return listed([*names[:_MOST_NAMED], *[f"{more:,} more"] * bool(more)])


def commands(command: str, prospects: Prospects) -> list[Node]:
    found: list[Node] = [html.Pre(html.Code(command), className="command")]
    for old in prospects.kept_in("library")[:1]:
        found += [
            html.P(f"That adds to the library. To replace {old.id}:", className="note"),
            html.Pre(html.Code(f"{command} --replace {old.id}"), className="command"),
        ]
    return found
