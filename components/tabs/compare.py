"""All loaded countries in the chosen years."""

from collections.abc import Sequence

from dash import html

from components import choices, downloads, widgets
from components.view import View
from components.widgets import Node, card, fold, grid
from core.baselines.years import Baseline
from core.errors import LifeshockError
from lifeshock.analyses.compare import COMPARE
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
    comparison = compare_places(study)
    if len(comparison.rows) > 1:
        rows, shown = comparison.rows, _places(study, view, comparison.rows)
    else:
        alone = study.changed(country=comparison.rows[0].handle) if comparison.rows else study
        own = years_and_sexes(alone) if comparison.rows else Comparison([], {})
        rows, shown = own.rows, _one_place(alone, own)
    return [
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


def _places(study: Study, view: View, everywhere: Sequence[Compared]) -> list[Node]:
    regions = {
        key: region
        for key, region in REGIONS.items()
        if any(region.holds(row.shock.place) for row in everywhere)
    }
    region, context = regions.get(view.region), sentences.context(study)
    rows = [row for row in everywhere if region is None or region.holds(row.shock.place)]
    context = f"{region.name}. {context}" if region else context
    zoom = {WORLD: "World"} | {key: region.name for key, region in regions.items()}
    world = world_map(everywhere, region)
    ranking, others = card(compare.ranking(rows, context)), _scatters(rows, context)
    return [
        _lead(study, view, everywhere),
        widgets.chips(view, "region", "Region", zoom, view.region if region else WORLD)
        if world
        else None,
        html.Div([card(world), ranking], className="grid map") if world else None,
        _filled(*([] if world else [ranking]), *others),
        _numbers(rows, context),
        _more_countries(study),
    ]


def _lead(study: Study, view: View, rows: Sequence[Compared]) -> Node:
    automatic = widgets.link("Use the automatic baseline", view.link(baseline=AUTO), "button")
    return widgets.finding(
        COMPARE.answer(study),
        "The MUL is how much sooner those who died did so, on average. Choose a country in any "
        "chart to open it.",
        automatic if any(row.summary.against.shock_years for row in rows) else None,
    )


def _one_place(study: Study, own: Comparison) -> list[Node]:
    rows, when = own.rows, study.span.label
    if not rows:
        reason = "The table below gives each place's reason. Choose other years, or add data."
        return [widgets.lead(COMPARE.answer(study).sentence, reason, _more_countries(study))]
    context = f"{study.place.name}, {sentences.against(study)}."
    return [
        widgets.lead(
            f"Only {words.the(study.place)} has data for {when}.",
            "Until more countries are loaded, this tab compares its years, its women and its men.",
            _more_countries(study),
        ),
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
    past = histories(study, REGIONS.get(view.region))
    if not past.found:
        raise LifeshockError(
            "No loaded place has a verdict for any year: add data with more years."
        )
    return grid(
        card(heat_map(past.found, study), wide=True), widgets.left_out(past.left_out, "histories")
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
