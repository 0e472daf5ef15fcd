"""For teaching: a story, a sandbox, a converter and a glossary."""

from collections.abc import Callable

from dash import html

from components import widgets
from components.tabs.shock_folds import STANDARD_OPTIONS
from components.view import View
from components.widgets import Node, card, grid
from core.conversion import Converter
from core.errors import LifeshockError
from core.simulation import simulate
from lifeshock import story, words
from lifeshock.charts import learn
from lifeshock.glossary import GLOSSARY
from lifeshock.result_table import ResultTable
from lifeshock.sentences import conversion
from lifeshock.study import Study

_SCENARIOS = {
    "covid": "COVID-like",
    "1918": "1918-like",
    "war": "War",
    "proportional": "Proportional",
}


def layout(study: Study, view: View) -> Node:
    links = [
        widgets.link(
            name.capitalize(),
            view.link(lesson=name),
            "chip",
            aria_current=str(name == view.lesson).lower(),
            data_control=f"lesson-{name}",
        )
        for name in _LESSONS
    ]
    try:
        lesson = _LESSONS[view.lesson](study, view)
    except LifeshockError as error:
        example = View("USA", tab="learn", lesson=view.lesson).link()
        way_out = widgets.link("Use the United States in 2020", example, "button")
        lesson = widgets.lead("This lesson needs other data.", str(error), way_out)
    present = widgets.link(
        "Leave presentation mode" if view.present else "Presentation mode",
        view.link(present=not view.present),
        "chip apart",
        data_control="present",
    )
    return [
        html.Nav(
            [*links, present], className="examples", **widgets.attributes(aria_label="Lessons")
        ),
        lesson,
    ]


def _story(study: Study, view: View) -> Node:
    number = view.step
    text, chart = story.step(study, number)
    forward = (
        view.link(step=number + 1)
        if number < len(story.TITLES)
        else view.link(lesson="sandbox", step=1)
    )
    buttons = [
        widgets.link("Back", view.link(step=number - 1), "button quiet", data_control="back")
        if number > 1
        else None,
        widgets.link(
            "Next" if number < len(story.TITLES) else "Try it in the sandbox",
            forward,
            "button",
            data_control="next",
        ),
    ]
    return grid(
        html.Div(
            [
                html.P(f"Step {number} of {len(story.TITLES)}", className="label"),
                widgets.lead(story.TITLES[number - 1], text),
                html.Div(buttons, className="actions"),
            ],
            className="story",
        ),
        card(chart),
    )


def _sandbox(study: Study, view: View) -> Node:
    simulated = simulate(view.age_structure, view.scenario, view.size / 100)
    return [
        widgets.lead(
            "Strike a simulated population, and watch the measures respond.",
            html.P(
                "Simulated: an invented population with constant mortality and one bad year.",
                className="caution",
            ),
        ),
        widgets.controls(
            widgets.choices(
                "age_structure",
                "Population",
                {"young": "Young", "old": "Old"},
                view.age_structure,
            ),
            widgets.choices("scenario", "Shock", _SCENARIOS, view.scenario),
            widgets.slider("size", "Extra deaths, %", (0, 100), view.size),
        ),
        grid(card(learn.sandbox_averages(simulated)), card(learn.sandbox_mul(simulated))),
    ]


def _converter(study: Study, view: View) -> Node:
    by_rate = view.yll is None and view.e0_loss is None
    inputs = widgets.controls(
        widgets.typed(
            "epsilon",
            "Rise in death rates, ε",
            view.text("epsilon") if by_rate else "",
            "0.1 is 10 %",
        ),
        widgets.typed("yll", "or years of life lost", view.text("yll"), "in all"),
        widgets.typed("e0_loss", "or life expectancy lost", view.text("e0_loss"), "years"),
        widgets.dropdown("standard", "Standard population", STANDARD_OPTIONS, view.standard),
        widgets.typed("to_age", "PYLL to age", view.text("to_age"), "75"),
    )
    converter = study.converter
    try:
        return _conversion(study, view, converter, inputs)
    except LifeshockError as error:
        return [widgets.lead("That cannot be converted.", str(error)), inputs]


def _conversion(study: Study, view: View, converter: Converter, inputs: Node) -> Node:
    epsilon, standard = study.epsilon, study.standard
    source = study.mortality.source.name
    gaps = learn.gaps_of(converter, epsilon, standard)
    who = conversion.whose_rates(study)
    rows: dict[str, list[float]] = {
        "Years lost in all (N0)": [round(gap.total) for gap in gaps.values()],
        "Per 1,000 people (N1)": [1000 * gap.per_person for gap in gaps.values()],
        "Per excess death (N2)": [gap.per_excess_death for gap in gaps.values()],
        "Death rate per 1,000": [1000 * gap.death_rate for gap in gaps.values()],
        "Converted to life expectancy lost": [gap.e0_loss for gap in gaps.values()],
    }
    others = study.converters
    sources = study.each_place(lambda place: place.mortality.source).found
    return [
        widgets.lead(
            conversion.equivalence(study.place, converter, epsilon),
            conversion.reason(converter, epsilon, view.to_age),
        ),
        inputs,
        grid(
            card(learn.approximations(converter, epsilon, who, source)),
            card(
                learn.two_scales(
                    others.found,
                    epsilon,
                    standard,
                    words.credit(*(sources[name] for name in others.found)),
                )
            ),
            widgets.table(
                "taxonomy",
                "One change in death rates, nine ways to count its years of life lost",
                f"{who}, population of {study.year}. Direct uses the {standard.name} standard.",
                ResultTable(
                    ["Measure", *(f"{name} (S{i})" for i, name in enumerate(gaps))],
                    [(name, *row) for name, row in rows.items()],
                ),
                source,
            ),
            widgets.left_out(others.left_out),
        ),
    ]


def _glossary(study: Study, view: View) -> Node:
    terms = [html.Div([html.Dt(term), html.Dd(meaning)]) for term, meaning in GLOSSARY.items()]
    return [widgets.lead("Glossary"), html.Dl(terms, className="glossary")]


_LESSONS: dict[str, Callable[[Study, View], Node]] = {
    "story": _story,
    "sandbox": _sandbox,
    "converter": _converter,
    "glossary": _glossary,
}
