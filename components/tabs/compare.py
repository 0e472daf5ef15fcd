"""All loaded countries in the chosen years."""

from collections.abc import Sequence

from dash import html

from components import choices, downloads, widgets
from components.view import View
from components.ways_out import ways_out_of_compare
from components.widgets import Node, card, fold, grid
from core.baselines.years import Baseline
from core.errors import LifeshockError
from lifeshock.analyses.compare import result_of
from lifeshock.charts import compare, trajectory
from lifeshock.charts.history import heat_map
from lifeshock.charts.world_map import world_map
from lifeshock.keys.selection import AUTO
from lifeshock.studies.annual import Study
from lifeshock.studies.continents import REGIONS, WORLD
from lifeshock.studies.many_places import (
    Compared,
    Comparison,
    compare_places,
    histories,
    trends_beside,
    years_and_sexes,
)
from lifeshock.text import compare as sentences
from lifeshock.text import glossary, words


def layout(study: Study, view: View) -> Node:
    comparison = compare_places(study, REGIONS.get(view.region))
    rows, lead = comparison.rows, _lead(study, view, comparison)
    if len(rows) == 1 and not comparison.region:
        alone = study.changed(country=rows[0].handle)
        own = years_and_sexes(alone)
        rows, shown = own.rows, _one_place(alone, own)
    else:
        shown = _places(study, view, comparison)
    return [
        lead,
        *shown,
        grid(widgets.left_out(comparison.left_out)) if comparison.left_out else None,
        fold(view, "heat", "Which years were shocks, and where?", lambda: _heat_map(study, view)),
        fold(
            view, "paths", "Life expectancy in a few countries", lambda: _trajectories(study, view)
        ),
        widgets.notes(
            [row.shock.source for row in rows],
            sentences.notes(rows),
            glossary.MUL_MEANING,
            glossary.VERDICT_MEANING,
            glossary.PRIOR_ILLNESS,
        ),
    ]


def _places(study: Study, view: View, comparison: Comparison) -> list[Node]:
    if not (rows := comparison.rows):
        return [_regions(study, view), ways_out_of_compare(study, view), _more_countries(study)]
    context, world = sentences.context(study, comparison.region), world_map(comparison)
    ranking, others = card(compare.ranking(rows, context)), _scatters(rows, context)
    return [
        _regions(study, view),
        html.Div([card(world), ranking], className="grid map") if world else None,
        _filled(*([] if world else [ranking]), *others),
        _numbers(rows, context),
        _more_countries(study),
    ]


def _regions(study: Study, view: View) -> Node:
    loaded = [place_data.place for place_data in study.catalog.places if place_data.annual]
    names = {
        key: region.name
        for key, region in REGIONS.items()
        if key == view.region or any(map(region.holds, loaded))
    }
    chips = widgets.chips(view, "region", "Region", {WORLD: "World"} | names, view.region)
    return chips if names else None


def _lead(study: Study, view: View, comparison: Comparison) -> Node:
    answer, rows = result_of(comparison, study), comparison.rows
    automatic = widgets.link("Use the automatic baseline", view.link(baseline=AUTO), "button")
    if rows:
        hint = (
            "The MUL is how much sooner those who died did so, on average. Choose a point in any "
            "chart to open it."
        )
    elif comparison.left_out:
        hint = "The table below gives each reason. Choose other years, or add data."
    else:
        hint = "Add annual deaths by age under Data."
    return widgets.finding(
        answer,
        " ".join([*answer.details, hint]),
        automatic if any(row.summary.against.shock_years for row in rows) else None,
    )


def _one_place(study: Study, own: Comparison) -> list[Node]:
    rows, context = own.rows, f"{study.place.name}, {sentences.against(study, 'the')}."
    alone = (
        f"Only {words.the(study.place)} can be compared in {study.span.label}, so the charts show "
        "its years, its women and its men."
    )
    return [
        html.P(alone, className="prose"),
        _more_countries(study),
        _filled(card(compare.ranking(rows, context)), *_scatters(rows, context)),
        _numbers(rows, context),
    ]


def _more_countries(study: Study) -> Node:
    return downloads.offer("open") if study.catalog.only_sample else None


def _scatters(rows: Sequence[Compared], context: str) -> list[Node]:
    charts = (compare.factors(rows, context), compare.against_e0(rows, context))
    return [card(chart) for chart in charts if chart]


def _filled(*cards: Node) -> Node:
    return html.Div(list(cards), className="grid filled")


def _numbers(rows: Sequence[Compared], context: str) -> Node:
    return widgets.table(
        "comparison",
        "All the numbers",
        f"In years, unless the heading says otherwise. Choose a heading to sort. {context}",
        compare.table(rows),
        words.credit(*(row.shock.source for row in rows)),
    )


def _heat_map(study: Study, view: View) -> Node:
    region = REGIONS.get(view.region)
    past = histories(study, region)
    if not past.found:
        why = next(iter(past.left_out.values()), "Add annual deaths by age under Data.")
        raise LifeshockError(
            f"No loaded place{sentences.within(region)} has a verdict in any year. {why}"
        )
    return grid(
        card(heat_map(past.found, study, region), wide=True),
        widgets.left_out(past.left_out, "histories"),
    )


def _trajectories(study: Study, view: View) -> Node:
    chosen = trends_beside(study, view.places)
    found, left_out = chosen.found, widgets.left_out(chosen.left_out, "paths")
    options = {
        k: v for k, v in choices.places_with_annual_data(study.catalog).items() if k != view.country
    }
    picker = widgets.controls(widgets.many("places", "Beside it", options, list(found)))
    if not found:
        return [picker, left_out]
    year = study.year
    first = next(iter(found.values()))
    years = trajectory.year_range(first, Baseline(year, year), year, view.shown_years)
    return [picker, grid(card(trajectory.countries(found, year, years), wide=True), left_out)]
