"""The first tab: what a year, or several, did to lifespans."""

from dataclasses import replace

from dash import html

from components import widgets
from components.choices import examples
from components.tabs.dated import panel
from components.tabs.shock_folds import folds, options, year_slider
from components.view import View
from components.ways_out import ways_out
from components.widgets import Node, attempt, card
from core.annual.shock import Shock
from core.errors import LifeshockError
from lifeshock.analyses.shock import SHOCK
from lifeshock.charts import recovery, shock, trajectory
from lifeshock.keys.selection import AUTO
from lifeshock.results.result import Result
from lifeshock.results.summary import Summary
from lifeshock.studies.annual import Study
from lifeshock.text import glossary, words
from lifeshock.text import shock as key_figures
from lifeshock.text.baseline import baseline_name
from lifeshock.text.causes import main_causes
from lifeshock.text.notes import worded
from lifeshock.text.recovery import comeback


def layout(study: Study, view: View) -> Node:
    try:
        with study.explaining():
            answer = SHOCK.answer(study)
    except LifeshockError as error:
        return _without_mul(study, view, error)
    result, summary = study.shock, answer.summary or study.summary
    return [
        _examples(study, view),
        _lead(study, view, answer),
        None if summary.doubts else _equation(result),
        widgets.grid(
            card(recovery.each_year(result), wide=True) if result.each_year else None,
            card(trajectory.around_shock(study, view.shown_years), year_slider(study, view)),
            _factors(result),
            card(shock.by_age(result)),
            panel(study, view),
        ),
        *folds(study, view),
        options(study, view),
        widgets.notes(
            [*summary.sources, *study.later_sources],
            [*answer.typed_notes, *study.trends.notes],
            glossary.MUL_MEANING,
            glossary.VERDICT_MEANING,
            glossary.NOT_A_FORECAST,
            glossary.PRIOR_ILLNESS,
        ),
    ]


def _lead(study: Study, view: View, answer: Result) -> Node:
    summary, more = study.summary, list(answer.details)
    causes = more.pop() if not summary.doubts and main_causes(study) else ""
    is_loss = summary.verdict == "loss" and summary.against.is_expectation
    if is_loss and study.onward.has_counts([study.span.last + 1]):
        more.append(comeback(study.onward.recovery, summary))
    cautions = worded(answer.typed_notes, "briefing", "doubt", "warning")
    copied = " ".join([answer.sentence, *cautions, *more, causes]).strip()
    copy = html.Button(
        "Copy these sentences", className="inline", **widgets.attributes(data_copy=copied)
    )
    all_causes = widgets.link("All causes", view.link(tab="causes"))
    modelled = "These counts are modelled or reconstructed: see the notes below."
    return widgets.finding(
        answer,
        html.P([" ".join(more), " ", copy], className="verdict"),
        html.P([causes, " ", all_causes], className="verdict") if causes else None,
        _automatic_offer(summary, view),
        html.P(modelled, className="note") if summary.basis & {"modelled", "approximate"} else None,
    )


def _automatic_offer(summary: Summary, view: View) -> Node:
    if summary.automatic is None or summary.against.is_expectation:
        return None
    name = baseline_name(summary.automatic.baseline)
    return widgets.link(f"Compare with {name} instead", view.link(baseline=AUTO), "button")


def _without_mul(study: Study, view: View, error: LifeshockError) -> Node:
    place_data = study.place_data
    return [
        _examples(study, view),
        widgets.lead(
            f"There is no MUL for {words.the(study.place)} in {study.span.label}.",
            widgets.reason(error),
            *ways_out(study, view, error),
        ),
        widgets.grid(
            attempt(lambda: _known_years(study), "No trajectories") if place_data.annual else None,
            panel(study, view) if place_data.series else None,
        ),
        options(study, view),
    ]


def _known_years(study: Study) -> Node:
    return card(trajectory.all_years(study.changed(shock=None).trends))


def _examples(study: Study, view: View) -> Node:
    links = [
        widgets.link(title, href, "chip") for href, title in examples(study.catalog, view).items()
    ]
    return html.Nav(
        ["Examples", *links], className="examples", **widgets.attributes(aria_label="Examples")
    )


def _equation(result: Shock) -> Node:
    parts: list[Node] = []
    for figure in key_figures.key_figures(result):
        lines = [html.Strong(figure.value), html.Span(figure.meaning), html.Small(figure.detail)]
        parts += [html.B(figure.sign)] if figure.sign else []
        parts.append(html.Div(lines, className=f"figure {figure.kind}"))
    return html.Div(parts, className="equation")


def _factors(result: Shock) -> Node:
    if not result.split_withheld:
        return card(shock.area(result))
    reason = f"The MUL is not split into its two factors. {result.split_withheld}"
    chart = replace(shock.weightings_by_age(result), id="mul-by-age", note=reason)
    return card(chart)
