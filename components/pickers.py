"""The controls that correct how an upload is read. Keys are those of `data.uploads.answers`."""

from collections.abc import Mapping, Sequence
from typing import Any

from dash import html

from components import widgets
from components.widgets import Node
from data.options import pair
from data.tables.layout.corrections import IGNORED, UNEXPLAINED
from lifeshock.text.reading_advice import CONTROLS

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
_CHOICES = {
    "population_date": {"start": "1 January", "mid": "Mid-year", "end": "31 December"},
    "decimal": {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"},
    "date_order": {"dmy": "1 February", "mdy": "2 January"},
    "weeks": {"iso": "ISO: from Monday", "us": "US: from Sunday", "january": "From 1 January"},
    "measure": {
        "deaths": "Deaths",
        "population": "Population",
        "exposure": "Person-years",
        "rates": "Death rates",
    },
    "cause": {"all": "All causes", "covid": "COVID-19"},
    "counts": {"new": "New", "cumulative": "Cumulative", "rows": "One row for each death"},
}
_TYPED = {
    "place": "as the file says",
    "region_of": "a country",
    "year": "if none is given",
    "value": "Naiset=female",
}
"""With what each shows while it is empty."""
_ABOUT_DATES = ("date_order", "weeks", "cause", "counts")
_PAIRS = {"where": "Keep rows where {} is", "value": "{} means", "column": "{} holds"}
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


def _choice(key: str, label: str, values: list[str], answers: Answers) -> Node:
    chosen = answers.get(key, "")
    options = _OPEN | {v: v[:60] for v in [*values, chosen] if v}
    return widgets.dropdown(f"draft:{key}", label, options, chosen)


def _typed(key: str, answers: Answers, hint: str = "") -> Node:
    option, _, subject = key.partition(":")
    label, hint = CONTROLS[option], hint or _TYPED[option]
    if option == "value" and subject:
        label, hint = f"“{subject[:30]}” means", "an age, year or date"
    return widgets.typed(f"draft:{key}", label, answers.get(key, ""), hint)


def _typed_beside_question(draft: Mapping[str, Any]) -> list[str]:
    """The keys of the fields that have left their usual place for the question they answer."""
    asked = draft["question"] or {}
    return [key for key, choices in asked.items() if not choices and key.split(":")[0] in _TYPED]


def of_question(draft: Mapping[str, Any]) -> Node:
    """The controls that answer a refusal."""
    return widgets.controls(
        *(_typed(key, draft["answers"]) for key in _typed_beside_question(draft)),
        *(_asked(key, choices) for key, choices in draft["question"].items() if choices),
    )


def _asked(key: str, choices: Sequence[str]) -> Node:
    option = key.partition(":")[0]
    options = {"": "Choose"} | {choice: _in_words(option, choice) for choice in choices}
    return widgets.dropdown(f"draft:{key}", CONTROLS[option], options, "", slot="asked")


def _in_words(option: str, choice: str) -> str:
    """
    >>> _in_words("column", "Tote=deaths"), _in_words("where", "basis=final")
    ('Tote: Deaths', 'basis is final')
    """
    if option not in _PAIRS:
        return _CHOICES.get(option, {}).get(choice, choice[:60])
    subject, text = pair(option, choice)
    if option == "where":
        return f"{subject[:30]} is {text[:60]}"
    if option == "column":
        return f"{subject[:40]}: {role_label(text)}"
    if (subject, text) == (UNEXPLAINED, IGNORED):
        return "Leave out what is not understood"
    return f"Leave out “{subject[:40]}”" if text == IGNORED else f"“{subject[:40]}” means {text}"


def of_place(draft: Mapping[str, Any]) -> Node:
    """They hold for all files."""
    keys = [key for key in ("place", "region_of") if key not in _typed_beside_question(draft)]
    return [_typed(key, draft["answers"]) for key in keys]


def of_file(name: str, draft: Mapping[str, Any], *, is_alone: bool) -> list[Node]:
    answers, sheets = draft["answers"], draft["workbooks"].get(name)
    chosen = answers.get(f"sheet:{name}", "").splitlines()
    hints = {f"year:{name}": ""}
    if not is_alone or f"place:{name}" in answers:
        hints[f"place:{name}"] = answers.get("place", "")
    hints = {key: hint for key, hint in hints.items() if key not in _typed_beside_question(draft)}
    options = {sheet: sheet for sheet in sheets or ()}
    return [
        widgets.many(f"draft:sheet:{name}", CONTROLS["sheet"], options, chosen, "All that fit")
        if sheets
        else None,
        *(_typed(key, answers, hint=hint) for key, hint in hints.items()),
    ]


def given_before(draft: Mapping[str, Any]) -> list[Node]:
    """Answers that have no control elsewhere, so that they can be taken back."""
    tables, files = draft["previews"], [n for own in draft["members"].values() for n in own]
    shown = {*_TYPED, *_CHOICES, *_typed_beside_question(draft)} - {"year"}
    shown |= {f"{option}:{name}" for option in ("year", "place") for name in files}
    shown |= {f"sheet:{name}" for name in draft["workbooks"]}
    shown |= {f"where:{t['prefix']}{name}" for t in tables for name in t["breakdowns"]}
    shown |= {f"column:{t['prefix']}{c['heading']}" for t in tables for c in t["columns"]}
    pickers = []
    for key in (key for key in draft["answers"] if key not in shown):
        option, _, subject = key.partition(":")
        label = _PAIRS.get(option, f"{CONTROLS[option]} of {{}}").format(subject[-30:] or "all")
        pickers.append(_choice(key, label, [], draft["answers"]))
    return pickers


def of_figures(draft: Mapping[str, Any]) -> Node:
    answers = draft["answers"]
    hidden = set(_ABOUT_DATES) if draft["kinds"] == ["annual"] else set()
    if draft["doubts"]:
        hidden.discard("cause")  # it answers the doubt that a title names only some deaths
    pickers = [] if "value" in _typed_beside_question(draft) else [_typed("value", answers)]
    for key, options in _CHOICES.items():
        if (chosen := answers.get(key, "")) or key not in hidden:
            listed = _OPEN | options | ({} if chosen in ("", *options) else {chosen: chosen})
            pickers.append(widgets.dropdown(f"draft:{key}", CONTROLS[key], listed, chosen))
    return widgets.controls(*pickers)
