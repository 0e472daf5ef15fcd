"""For teaching: a story, a sandbox, a converter and a glossary."""

from collections.abc import Callable

from dash import html

from components import widgets
from components.tabs.shock import STANDARD_OPTIONS
from components.widgets import Node, card, grid
from core.conversion import Converter
from core.errors import LifeshockError
from core.simulation import simulate
from lifeshock import story, words
from lifeshock.charts import learn
from lifeshock.glossary import GLOSSARY
from lifeshock.result_table import ResultTable
from lifeshock.results import Results
from lifeshock.selection import STORY_STEPS, Selection

_SCENARIOS = {
    "covid": "COVID-like",
    "1918": "1918-like",
    "war": "War",
    "proportional": "Proportional",
}


def layout(results: Results) -> Node:
    selection = results.selection
    links = [
        widgets.link(
            name.capitalize(),
            selection.link(lesson=name),
            "chip",
            aria_current=str(name == selection.lesson).lower(),
            data_control=f"lesson-{name}",
        )
        for name in _LESSONS
    ]
    try:
        lesson = _LESSONS[selection.lesson](results)
    except LifeshockError as error:
        example = Selection("USA", tab="learn", lesson=selection.lesson).link()
        way_out = widgets.link("Use the United States in 2020", example, "button")
        lesson = widgets.lead("This lesson needs other data.", str(error), way_out)
    present = widgets.link(
        "Leave presentation mode" if selection.present else "Presentation mode",
        selection.link(present=not selection.present),
        "chip apart",
        data_control="present",
    )
    return [
        html.Nav(
            [*links, present], className="examples", **widgets.attributes(aria_label="Lessons")
        ),
        lesson,
    ]


def _story(results: Results) -> Node:
    selection, number = results.selection, results.selection.step
    text, chart = story.step(results, number)
    forward = (
        selection.link(step=number + 1)
        if number < STORY_STEPS
        else selection.link(lesson="sandbox", step=1)
    )
    buttons = [
        widgets.link("Back", selection.link(step=number - 1), "button quiet", data_control="back")
        if number > 1
        else None,
        widgets.link(
            "Next" if number < STORY_STEPS else "Try it in the sandbox",
            forward,
            "button",
            data_control="next",
        ),
    ]
    return grid(
        html.Div(
            [
                html.P(f"Step {number} of {STORY_STEPS}", className="label"),
                widgets.lead(story.TITLES[number - 1], text),
                html.Div(buttons, className="actions"),
            ],
            className="story",
        ),
        card(chart),
    )


def _sandbox(results: Results) -> Node:
    selection = results.selection
    simulated = simulate(selection.age_structure, selection.scenario, selection.size / 100)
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
                selection.age_structure,
            ),
            widgets.choices("scenario", "Shock", _SCENARIOS, selection.scenario),
            widgets.slider("size", "Extra deaths, %", (0, 100), selection.size),
        ),
        grid(card(learn.sandbox_averages(simulated)), card(learn.sandbox_mul(simulated))),
    ]


def _converter(results: Results) -> Node:
    selection = results.selection
    by_rate = selection.yll is None and selection.e0_loss is None
    inputs = widgets.controls(
        widgets.typed(
            "epsilon",
            "Rise in death rates, ε",
            selection.text("epsilon") if by_rate else "",
            "0.1 is 10 %",
        ),
        widgets.typed("yll", "or years of life lost", selection.text("yll"), "in all"),
        widgets.typed("e0_loss", "or life expectancy lost", selection.text("e0_loss"), "years"),
        widgets.dropdown("standard", "Standard population", STANDARD_OPTIONS, selection.standard),
        widgets.typed("to_age", "PYLL to age", selection.text("to_age"), "75"),
    )
    converter = results.converter
    try:
        return _conversion(results, converter, inputs)
    except LifeshockError as error:
        return [widgets.lead("That cannot be converted.", str(error)), inputs]


def _conversion(results: Results, converter: Converter, inputs: Node) -> Node:
    epsilon, standard = results.epsilon, results.standard
    selection, source = results.selection, results.mortality.source.name
    gaps = learn.gaps_of(converter, epsilon, standard)
    who = (
        f"{words.population(results.place, selection.sex)}, death rates of {results.baseline.label}"
    )
    rows: dict[str, list[float]] = {
        "Years lost in all (N0)": [round(gap.total) for gap in gaps.values()],
        "Per 1,000 people (N1)": [1000 * gap.per_person for gap in gaps.values()],
        "Per excess death (N2)": [gap.per_excess_death for gap in gaps.values()],
        "Death rate per 1,000": [1000 * gap.death_rate for gap in gaps.values()],
        "Converted to life expectancy lost": [gap.e0_loss for gap in gaps.values()],
    }
    total = gaps["Crude"].total
    others = results.converters
    return [
        widgets.lead(
            f"In {words.the(results.place)}, {words.rough(total)} years of life "
            f"{'lost' if total >= 0 else 'gained'} in a year equal "
            f"{words.years(float(converter.exact_e0_loss(epsilon)))} of life expectancy.",
            f"Both follow when every death rate changes by {words.percent(epsilon)} (Brand and "
            f"others 2019). One death costs {words.years(converter.e_dagger)} in the life table "
            f"(e†); as a share of life expectancy, the entropy, that is "
            f"{words.number(converter.entropy, 3)}. Counting only the "
            f"years before age {selection.to_age} (PYLL) gives "
            f"{words.rough(converter.potential_years_lost(epsilon, selection.to_age))}.",
        ),
        inputs,
        grid(
            card(learn.approximations(converter, epsilon, who, source)),
            card(
                learn.two_scales(
                    {n: c for n, (c, _) in others.items()},
                    epsilon,
                    standard,
                    words.credit(*(s for _, s in others.values())),
                )
            ),
            widgets.table(
                "taxonomy",
                "One change in death rates, nine ways to count its years of life lost",
                f"{who}, population of {results.year}. Direct uses the {standard.name} standard.",
                ResultTable(
                    ["Measure", *(f"{name} (S{i})" for i, name in enumerate(gaps))],
                    [(name, *row) for name, row in rows.items()],
                ),
                source,
            ),
        ),
    ]


def _glossary(results: Results) -> Node:
    terms = [html.Div([html.Dt(term), html.Dd(meaning)]) for term, meaning in GLOSSARY.items()]
    return [widgets.lead("Glossary"), html.Dl(terms, className="glossary")]


_LESSONS: dict[str, Callable[[Results], Node]] = {
    "story": _story,
    "sandbox": _sandbox,
    "converter": _converter,
    "glossary": _glossary,
}
