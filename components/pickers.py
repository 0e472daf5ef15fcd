"""The controls that correct how an upload is read. Their keys are those of `data.uploads`."""

from collections.abc import Mapping
from typing import Any

from dash import html

from components import widgets
from components.widgets import Node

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
    "qx": "Probability of dying",
    "date": "Date",
    "day": "Day of the month",
    "start": "First day of period",
    "end": "Last day of period",
    "week": "Week",
    "month": "Month",
    "quarter": "Quarter",
    "covid": "COVID-19 deaths",
    "expected": "Expected deaths",
    "cause": "Cause of death",
    "measure": "What the figure is",
    "sum": "Parts to add up",
}
_QUESTIONS = {
    "population_date": (
        "Population counted on",
        {"start": "1 January", "mid": "Mid-year", "end": "31 December"},
    ),
    "decimal": ("Decimal mark", {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}),
    "date_order": ("01/02/2020 is", {"dmy": "1 February", "mdy": "2 January"}),
    "weeks": (
        "Weeks are",
        {"iso": "ISO: from Monday", "us": "US: from Sunday", "january": "From 1 January"},
    ),
    "measure": (
        "The figures are",
        {
            "deaths": "Deaths",
            "population": "Population",
            "exposure": "Person-years",
            "rates": "Death rates",
        },
    ),
    "cause": ("The deaths are from", {"all": "All causes", "covid": "COVID-19"}),
    "counts": (
        "Dated counts are",
        {"new": "New", "cumulative": "Cumulative", "rows": "One row for each death"},
    ),
}
_ABOUT_DATES = ("date_order", "weeks", "cause", "counts")
_OPEN = {"": "As the file says"}

Answers = Mapping[str, str]


def role_label(role: str) -> str:
    known = _ROLES | {"extra": "Further breakdown", "value": "Figures"}
    return known.get(role, role[:1].upper() + role[1:])


def of_columns(table: Mapping[str, Any], answers: Answers, number: int) -> Node:
    """A role for each column, and for a further breakdown the rows to keep."""
    pickers = []
    for slot, column in enumerate(table["columns"]):
        subject, label, role = (
            table["prefix"] + column["heading"],
            column["label"],
            column["role"],
        )
        options = _ROLES if role in _ROLES else {role: role_label(role)} | _ROLES
        picker = widgets.dropdown(
            f"draft:column:{subject}", label, options, role, slot=f"{number}.{slot}"
        )
        examples = " | ".join(column["examples"])
        pickers.append(html.Div([picker, html.Small(examples)], className="picker"))
    for heading, values in table["breakdowns"].items():
        key = f"where:{table['prefix']}{heading}"
        pickers.append(_choice(key, f"Keep rows where {heading[:30]} is", values, answers))
    return widgets.controls(*pickers)


def _choice(key: str, label: str, values: list[str], answers: Answers, blank: str = "") -> Node:
    chosen = answers.get(key, "")
    options = {"": blank or _OPEN[""]} | {v: v[:60] for v in [*values, chosen] if v}
    return widgets.dropdown(f"draft:{key}", label, options, chosen)


def of_question(question: Mapping[str, Any], answers: Answers) -> Node:
    """The choices that a refusal names."""
    if not question["choices"]:
        return None
    options = {"": "Choose"} | {choice: choice[:60] for choice in question["choices"]}
    key = question["key"]
    picker = widgets.dropdown(f"draft:{key}", "Your answer", options, "", slot="asked")
    return widgets.controls(picker)


def _given_before(draft: Mapping[str, Any]) -> dict[str, str]:
    """Answers that have no picker elsewhere, so that they can be taken back."""
    shown = {f"where:{t['prefix']}{name}" for t in draft["previews"] for name in t["breakdowns"]}
    shown |= {
        f"column:{t['prefix']}{c['heading']}" for t in draft["previews"] for c in t["columns"]
    }
    words = {"where": "Keep rows where {} is", "value": "{} means", "column": "{} holds"}
    parts = {key: key.partition(":") for key in draft["answers"] if key not in shown}
    return {
        key: words[option].format(subject[-30:])
        for key, (option, _, subject) in parts.items()
        if option in words
    }


def of_files(draft: Mapping[str, Any]) -> Node:
    answers = draft["answers"]
    hidden = set(_ABOUT_DATES) if draft["kinds"] == ["annual"] else set()
    if draft["doubts"]:
        hidden.discard("cause")  # it answers the doubt that a title names only some deaths
    typed = {
        "place": ("Place", "as the file says"),
        "region_of": ("Region of", "a country"),
        "year": ("Year", "if none is given"),
        "value": ("A label means", "Naiset=female"),
    }
    return widgets.controls(
        *(
            _choice(f"sheet:{file}", f"Sheet of {file[:24]}", sheets, answers, "All that fit")
            for file, sheets in draft["workbooks"].items()
        ),
        *(_choice(key, label, [], answers) for key, label in _given_before(draft).items()),
        *(widgets.typed(f"draft:{k}", a, answers.get(k, ""), b) for k, (a, b) in typed.items()),
        *(
            widgets.dropdown(f"draft:{key}", label, _OPEN | options, answers.get(key, ""))
            for key, (label, options) in _QUESTIONS.items()
            if key in answers or key not in hidden
        ),
    )
