"""The building blocks of every tab."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from dash import dcc, html

from components import downloads
from components.view import View
from core.errors import LifeshockError
from core.notes import Note
from core.provenance import Source
from lifeshock.charts.plot import Chart
from lifeshock.results.result import Result
from lifeshock.results.tables import ResultTable
from lifeshock.text.advice import refusal
from lifeshock.text.notes import worded
from lifeshock.text.words import citation, listed

Node = Any
"""A Dash component, text, None, or a list of them."""

_TALLEST_CHART = 560
_MOST_NAMED = 3


def attributes(**named: str) -> dict[str, Any]:
    """`data_csv=` → `data-csv`, which Python cannot spell as a keyword."""
    return {name.replace("_", "-"): value for name, value in named.items()}


def link(words: Node, href: str, kind: str = "", **named: str) -> Node:
    return html.A(words, href=href, className=kind, **attributes(**named))


def chips(
    view: View, key: str, label: str, options: Mapping[str, str], chosen: str, *more: Node
) -> Node:
    """A row of links, each of which sets one key."""
    links = [
        link(
            name,
            view.link(**{key: value}),
            "chip",
            aria_current=str(value == chosen).lower(),
            data_control=f"{key}-{value}",
        )
        for value, name in options.items()
    ]
    return html.Nav([*links, *more], className="examples", **attributes(aria_label=label))


def card(chart: Chart, *below: Node, wide: bool = False) -> Node:
    """A chart with its finding, source and numbers. `assets/js/plots.js` draws it."""
    height = chart.figure["layout"]["height"]
    summary = f"{chart.title}. {chart.subtitle}"
    return html.Figure(
        [
            html.Figcaption([html.H2(chart.title), html.P(chart.subtitle)]),
            html.Div(
                className="plot scrolls" if height > _TALLEST_CHART else "plot",
                role="img",
                tabIndex=0 if height > _TALLEST_CHART else None,
                style={"--height": f"{min(height, _TALLEST_CHART)}px"},
                **attributes(aria_label=summary, data_figure=chart.figure_json),
            ),
            *below,
            html.P(chart.note, className="note chart-note") if chart.note else None,
            html.P(f"Source: {chart.source}", className="source"),
            html.Div(className="exports"),
        ],
        className="card wide" if wide else "card",
        **attributes(data_chart=chart.id, data_csv=chart.csv),
    )


def table(
    name: str, title: str, subtitle: str, rows: ResultTable, source: str = "", *, wide: bool = True
) -> Node:
    """A sortable table. The browser builds it from the CSV: a component a cell would be slow."""
    credit = [f"Source: {source}"] if source else []
    return html.Figure(
        [
            html.Figcaption([html.H2(title), html.P(subtitle)]),
            html.Div(className="rows"),
            *(html.P(line, className="source") for line in credit),
            html.Div(className="exports"),
        ],
        className="card wide" if wide else "card",
        **attributes(data_table=name, data_csv=rows.csv([title, subtitle, *credit], digits=9)),
    )


def grid(*cards: Node, columns: int = 2) -> Node:
    return html.Div(list(cards), className=f"grid columns-{columns}")


def paragraph(words: str, kind: str = "") -> Node:
    """A message marks a command with backticks, as it also goes to the terminal."""
    parts = [html.Code(part) if at % 2 else part for at, part in enumerate(words.split("`"))]
    is_marked = len(parts) > 1 and len(parts) % 2
    return html.P(parts if is_marked else words, className=kind)


def lead(headline: str, *more: Node) -> Node:
    below = [paragraph(part) if isinstance(part, str) else part for part in more]
    return html.Div([html.H1(headline), *below], className="lead")


def finding(result: Result, *more: Node) -> Node:
    """The headline, with whatever must be read beside it."""
    return lead(result.sentence, warnings(result.typed_notes), *more)


def warnings(found: Iterable[Note]) -> Node:
    return [paragraph(line, "warning") for line in worded(found, "page", "doubt", "warning")]


def reason(error: LifeshockError) -> str:
    return refusal(error, on_page=True)


def empty(title: str, why: str, *actions: Node) -> Node:
    return html.Div(
        [html.H2(title), paragraph(why), html.Div(list(actions), className="actions")],
        className="card empty",
    )


def attempt(build: Callable[[], Node], title: str, *actions: Node) -> Node:
    """What `build` makes, or why the data do not allow it."""
    try:
        return build()
    except LifeshockError as error:
        offer = downloads.offer_for(error)
        return empty(title, reason(error), *([offer] if offer else actions))


def add_data(view: View, words: str = "Add data", *, quiet: bool = False) -> Node:
    return link(words, view.link(tab="data"), "button quiet" if quiet else "button")


def fold(view: View, name: str, title: str, build: Callable[[], Node]) -> Node:
    """A section that is computed only while the URL has it open."""
    is_open = name in view.open
    others = tuple(other for other in view.open if other != name)
    toggle = link(
        title,
        view.link(open=others if is_open else (*others, name)),
        aria_expanded=str(is_open).lower(),
        data_control=f"fold-{name}",
        role="button",
    )
    body = attempt(build, "This cannot be shown") if is_open else None
    return html.Section([html.H2(toggle), html.Div(body)], className="fold")


def notes(sources: Iterable[Source], found: Iterable[Note], *method: str) -> Node:
    credits = dict.fromkeys(map(citation, sources))
    parts = {
        "Notes": worded(found, "page", "remark"),
        "Method": list(method),
        "Sources": list(credits),
    }
    return html.Div(
        [
            html.Div([html.H2(title), html.Ul([html.Li(line) for line in lines])])
            for title, lines in parts.items()
            if lines
        ],
        className="notes",
    )


def left_out(reasons: Mapping[str, str], name: str = "places") -> Node:
    if not reasons:
        return None
    rows = ResultTable(["Name", "Reason"], list(reasons.items()))
    return table(
        f"left-out-{name}",
        f"{listed(reasons)} {'is' if len(reasons) == 1 else 'are'} left out"
        if len(reasons) <= _MOST_NAMED
        else f"{len(reasons)} are left out",
        "The data do not allow this selection there, for the reasons below.",
        rows,
    )


def field(key: str, label: str, control: Node, kind: str = "") -> Node:
    return html.Div(
        [html.Span(label, className="label"), control],
        className=f"field {kind}".strip(),
        role="group",
        **attributes(aria_label=label, data_control=key),
    )


def controls(*fields: Node) -> Node:
    return html.Div(list(fields), className="controls")


def _control_id(key: str, shown: str, slot: str) -> dict[str, str]:
    """`shown` lets the browser tell a user's change from the value that the server sent."""
    return {"type": "control", "key": key, "shown": shown, "slot": slot}


def option_list(options: Mapping[Any, str]) -> Any:
    return [{"value": str(value), "label": label} for value, label in options.items()]


def _with_its_value(options: Mapping[Any, str], value: str) -> Any:
    """A link may hold a value that is not on offer, and the results are then for that one."""
    is_listed = not value or value in map(str, options)
    return option_list(options if is_listed else {**options, value: value})


def dropdown(
    key: str, label: str, options: Mapping[Any, str], value: str, *, slot: str = ""
) -> Node:
    control = dcc.Dropdown(
        id=_control_id(key, value, slot),
        options=_with_its_value(options, value),
        value=value,
        clearable=False,
        searchable=len(options) > 8,
        maxHeight=320,
    )
    return field(f"{slot}{key}", label, control)


def many(
    key: str,
    label: str,
    options: Mapping[str, str],
    chosen: Sequence[str],
    hint: str = "Add a place",
) -> Node:
    kept = [value for value in chosen if value in options]
    control = dcc.Dropdown(
        id=_control_id(key, ";".join(kept), ""),
        options=option_list(options),
        value=kept,
        multi=True,
        closeOnSelect=True,
        placeholder=hint,
        maxHeight=320,
    )
    return field(key, label, control, "broad")


def choices(key: str, label: str, options: Mapping[Any, str], value: str) -> Node:
    control = dcc.RadioItems(
        id=_control_id(key, value, ""),
        options=_with_its_value(options, value),
        value=value,
        className="segments",
    )
    return field(key, label, control, "fitted")


def typed(key: str, label: str, value: str, placeholder: str) -> Node:
    control = dcc.Input(
        id=_control_id(key, value, "typed"), value=value, placeholder=placeholder, debounce=True
    )
    return html.Label(
        [html.Span(label, className="label"), control],
        className="field narrow",
        **attributes(data_control=f"typed-{key}"),
    )


def slider(
    key: str, label: str, bounds: tuple[int, int], value: int | tuple[int, int], *, slot: str = ""
) -> Node:
    common: dict[str, Any] = {"min": bounds[0], "max": bounds[1], "step": 1, "marks": None}
    control: Node
    if isinstance(value, tuple):
        shown = _control_id(key, f"{value[0]}-{value[1]}", slot)
        control = dcc.RangeSlider(id=shown, value=list(value), allowCross=False, **common)
    else:
        control = dcc.Slider(id=_control_id(key, str(value), slot), value=value, **common)
    return field(f"{slot}{key}", label, control, "slider")
