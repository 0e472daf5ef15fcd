"""For teaching: a story, a sandbox, a converter and a glossary."""

from collections.abc import Callable

from dash import html

from components import widgets
from components.tabs.shock_folds import STANDARD_OPTIONS
from components.view import View
from components.ways_out import ways_out
from components.widgets import Node, card, grid
from core.errors import LifeshockError
from core.scenarios.conversion import Converter
from core.scenarios.simulation import simulate
from lifeshock.analyses.convert import CONVERT
from lifeshock.charts import learn
from lifeshock.reports import story
from lifeshock.studies.annual import Study
from lifeshock.text import conversion, words
from lifeshock.text.glossary import GLOSSARY

_SCENARIOS = {
    "covid": "COVID-like",
    "1918": "1918-like",
    "war": "War",
    "proportional": "Proportional",
}


def layout(study: Study, view: View) -> Node:
    try:
        lesson = _LESSONS[view.lesson](study, view)
    except LifeshockError as error:
        example = View("USA", tab="learn", lesson=view.lesson).link()
        way_out = widgets.link("Use the United States in 2020", example, "button quiet")
        lesson = widgets.lead(
            "This lesson needs other data.",
            widgets.reason(error),
            *ways_out(study, view, error),
            way_out,
        )
    present = widgets.link(
        "Leave presentation mode" if view.present else "Presentation mode",
        view.link(present=not view.present),
        "chip apart",
        data_control="present",
    )
    names = {name: name.capitalize() for name in _LESSONS}
    return [widgets.chips(view, "lesson", "Lessons", names, view.lesson, present), lesson]


def _story(study: Study, view: View) -> Node:
    step = story.step(study, view.step)
    words_side = [
        html.P(f"Step {view.step} of {len(story.STEPS)}", className="label"),
        html.H1(step.title),
        *map(html.P, step.paragraphs),
        widgets.warnings(study.first_year_notes),
        _page_turners(view),
    ]
    return html.Div([html.Div(words_side, className="story"), card(step.chart)], className="slide")


def _page_turners(view: View) -> Node:
    """`data-key` names the keys that follow a link: the arrows, and those of a slide remote."""
    back = view.link(step=view.step - 1) if view.step > 1 else ""
    onward, words_on = view.link(lesson="sandbox", step=1), "Try it in the sandbox"
    if view.step < len(story.STEPS):
        onward, words_on = view.link(step=view.step + 1), "Next"
    links = [
        widgets.link("Back", back, "button quiet", data_control="back", data_key="ArrowLeft PageUp")
        if back
        else None,
        widgets.link(
            words_on, onward, "button", data_control="next", data_key="ArrowRight PageDown"
        ),
        html.Span("or use the arrow keys", className="note desktop"),
    ]
    return html.Div(links, className="actions")


def _sandbox(study: Study, view: View) -> Node:
    simulated = simulate(view.age_structure, view.scenario, view.size / 100)
    return [
        widgets.lead(
            "Strike a simulated population, and watch the measures respond.",
            html.P(
                "The population is invented. Its death rates never change, except in one bad year.",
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
        html.Div(
            [card(learn.sandbox_averages(simulated)), card(learn.sandbox_mul(simulated))],
            className="slide even",
        ),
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
        return [widgets.lead("That cannot be converted.", widgets.reason(error)), inputs]


def _conversion(study: Study, view: View, converter: Converter, inputs: Node) -> Node:
    answer, epsilon, standard = CONVERT.answer(study), study.epsilon, study.standard
    source = study.mortality.source.name
    who = conversion.whose_rates(study)
    others = study.converters
    sources = study.each_place(lambda place: place.mortality.source).found
    return [
        widgets.finding(answer, *answer.details),
        inputs,
        grid(
            card(answer.chart()),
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
                learn.taxonomy(converter, epsilon, standard),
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
