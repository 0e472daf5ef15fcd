"""What is loaded, and the ways to add to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from dash import html

from components import widgets
from components.tabs import data_downloads
from components.widgets import Node, attributes
from data.library import world
from lifeshock.result_table import ResultTable

TEMPLATE = "place,year,sex,age,deaths,population\n" + "".join(
    f"My place,{year},{sex},{age},,\n"
    for year in (2019, 2020)
    for sex in ("female", "male")
    # "to", because a spreadsheet would turn 1-4 into a date.
    for age in ("0", "1 to 4", *(f"{x} to {x + 4}" for x in range(5, 95, 5)), "95+")
)
_ROLES = {
    "ignore": "Not used",
    "place": "Country or place",
    "region": "Region",
    "year": "Year",
    "age": "Age",
    "sex": "Sex",
    **{
        f"{role} {sex}".strip(): f"{label}{who}"
        for role, label in (
            ("deaths", "Deaths"),
            ("population", "Population"),
            ("exposure", "Person-years"),
            ("rates", "Death rate"),
        )
        for sex, who in (("", ""), ("female", ", women"), ("male", ", men"))
    },
    "date": "Date",
    "start": "First day of period",
    "end": "Last day of period",
    "week": "Week",
    "month": "Month",
    "quarter": "Quarter",
    "covid": "COVID-19 deaths",
    "expected": "Expected deaths",
}
_QUESTIONS = {
    "population_date": (
        "Population counted on",
        {"start": "1 January", "mid": "Mid-year", "end": "31 December"},
    ),
    "decimal": ("Decimal mark", {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}),
    "date_order": ("01/02/2020 is", {"dmy": "1 February", "mdy": "2 January"}),
    "cause": ("Dated deaths are from", {"all": "All causes", "covid": "COVID-19"}),
    "counts": ("Dated counts are", {"new": "New", "cumulative": "Cumulative"}),
}


@dataclass(frozen=True)
class StoredEntry:
    id: str
    origin: str
    description: str


@dataclass(frozen=True)
class DataView:
    loaded: Sequence[Mapping[str, str]]
    entries: Sequence[StoredEntry]
    problems: Sequence[str]
    draft: Mapping[str, Any] | None
    editable: bool
    fetched: Mapping[str, str]
    """The date of each entry in the library."""
    largest_upload: int
    limits: str
    privacy: str


def layout(view: DataView) -> Node:
    places = len({row["place"] for row in view.loaded})
    return [
        widgets.lead(
            f"Data are loaded for {places} {'place' if places == 1 else 'places'}.",
            world.summary(),
            *(html.P(problem, className="warning") for problem in view.problems[:10]),
        ),
        widgets.grid(
            data_downloads.card(view.fetched),
            _upload(view),
            _draft(view.draft, view.editable) if view.draft else None,
            _entries(view),
            widgets.table(
                "loaded", "What is loaded", "Click a heading to sort.", _rows(view.loaded)
            ),
        ),
    ]


def _rows(rows: Sequence[Mapping[str, str]]) -> ResultTable:
    return ResultTable.of_records(
        [{key.capitalize(): text for key, text in row.items() if key != "code"} for row in rows]
    )


def _button(words: str, action: str, kind: str = "button", **named: str) -> Node:
    """`assets/data.js` posts it to the route `action`."""
    return html.Button(words, className=kind, **attributes(data_action=action, **named))


def _upload(view: DataView) -> Node:
    template = html.A("Download a template", href="template.csv", download="lifeshock-template.csv")
    return html.Section(
        [
            html.H2("Your own files"),
            html.P(
                [
                    "Deaths and population by age and year, in one file or two; or deaths by day, "
                    "week or month. CSV, TSV, xlsx, gz or zip. ",
                    template,
                    ".",
                ]
            ),
            html.Div(className="dropzone", **attributes(data_limit=str(view.largest_upload))),
            html.P(f"{view.limits} {view.privacy}", className="note"),
        ],
        className="card panel",
    )


def _draft(draft: Mapping[str, Any], editable: bool) -> Node:
    answers, problem = draft["answers"], draft["problem"]
    questions = [
        widgets.typed("draft:place", "Place", answers.get("place", ""), "as the file says"),
        widgets.typed("draft:region_of", "Region of", answers.get("region_of", ""), "a country"),
        *(
            widgets.dropdown(
                f"draft:{key}", label, {"": "As the file says"} | options, answers.get(key, "")
            )
            for key, (label, options) in _QUESTIONS.items()
        ),
    ]
    buttons = [] if problem else [_button("Use these data", "uploads/keep")]
    if editable and not problem:
        buttons.append(_button("Save in the library", "library/keep", "button quiet"))
    buttons.append(_button("Discard", "uploads/discard", "button quiet"))
    passed = "Every cell in use is a number or is marked as missing, and no row repeats."
    return html.Section(
        [
            html.H2(f"{'Not yet readable' if problem else 'Ready'}: {', '.join(draft['names'])}"),
            html.P(problem, className="caution", role="alert") if problem else None,
            None
            if problem
            else widgets.table(
                "found",
                "What was understood",
                f"Read as: {', '.join(draft['formats'])}.",
                _rows(draft["found"]),
            ),
            None
            if problem
            else html.Div(
                [html.H3("Checks"), html.Ul([html.Li(c) for c in [passed, *draft["checks"]]])],
                className="checks",
            ),
            *(_pickers(table) for table in draft["tables"]),
            html.H3("What the files may not say"),
            widgets.controls(*questions),
            html.Div(buttons, className="actions"),
        ],
        className="card panel wide draft",
    )


def _pickers(table: Mapping[str, Any]) -> Node:
    pickers = []
    for slot, column in enumerate(table["columns"]):
        role = column["role"]
        options = (
            _ROLES if role in _ROLES else {role: "Choose" if "value" in role else role} | _ROLES
        )
        key = f"draft:column:{table['file']}:{column['name']}"
        picker = widgets.dropdown(key, column["label"], options, role, slot=str(slot))
        pickers.append(html.Div([picker, html.Small(column["examples"])], className="picker"))
    heading = html.H3(f"Columns of {table['file']} ({table['rows']:,} rows)")
    return html.Div([heading, widgets.controls(*pickers)])


def _entries(view: DataView) -> Node:
    if not view.entries:
        return None
    items = []
    for entry in view.entries:
        route = "uploads" if entry.origin == "upload" else "library"
        remove = _button(
            "Remove",
            f"{route}/remove",
            "button quiet",
            data_id=entry.id,
            aria_label=f"Remove {entry.id}",
        )
        words = html.Span([html.Strong(entry.id), f" {entry.description}"])
        items.append(html.Li([words, remove if route == "uploads" or view.editable else None]))
    return html.Section(
        [html.H2("Added data"), html.Ul(items, className="entries")], className="card panel wide"
    )
