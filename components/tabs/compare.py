"""All loaded countries in the chosen years."""

from components import choices, widgets
from components.view import View
from components.widgets import Node, card, fold, grid
from core.errors import LifeshockError
from lifeshock import words
from lifeshock.charts import compare, history, trajectory
from lifeshock.charts.plot import Chart
from lifeshock.comparison import compare_places, histories, trends_beside, years_and_sexes
from lifeshock.sentences import caveats
from lifeshock.sentences.compare import against as baseline_in_words
from lifeshock.sentences.compare import finding
from lifeshock.study import Study


def layout(study: Study, view: View) -> Node:
    comparison = compare_places(study)
    rows, against = comparison.rows, baseline_in_words(study)
    context = f"{words.SEX_LABELS[view.sex]}, {study.year} {against}."
    world = _optional(compare.world_map(rows, context))
    if len(rows) > 1:
        lead = widgets.lead(
            finding(rows, study), f"{caveats.MUL_MEANING} Click a country to open it."
        )
    else:
        rows, context = years_and_sexes(study).rows, f"{study.place.name}, {against}."
        lead = widgets.lead(
            f"In {words.the(study.place)}, the MUL was highest for {rows[0].label.lower()}."
            if rows
            else f"No loaded place has data for {study.year} {against}.",
            "Fewer than two countries have these years, so this compares years and sexes.",
            widgets.add_data(view, "Add all countries"),
        )
        world = None
    charts = []
    if rows:
        sources = words.credit(*(row.shock.source for row in rows))
        charts = [
            card(compare.ranking(rows, context)),
            world,
            _optional(compare.factors(rows, context)),
            card(compare.against_e0(rows, context)),
            widgets.table(
                "comparison",
                "All the numbers",
                f"In years, unless said; click a heading to sort. {context}",
                compare.table(rows),
                sources,
                wide=world is not None,
            ),
        ]
    return [
        lead,
        grid(*charts, widgets.left_out(comparison.left_out)),
        fold(
            view,
            "heat",
            "Every country, every year: a heat map of shocks",
            lambda: _heat_map(study, view),
        ),
        fold(view, "paths", "Trajectories of a few countries", lambda: _trajectories(study, view)),
        widgets.notes(
            [row.shock.source for row in rows],
            [note for row in rows for note in row.shock.notes],
            "The MUL depends on a country's age structure; the fall in life expectancy does not.",
            "Intervals here are first-order ones, and may differ in the last digit from the drawn "
            "ones on the Shock tab.",
            caveats.PRIOR_ILLNESS,
        ),
    ]


def _optional(chart: Chart | None) -> Node:
    return card(chart) if chart else None


def _heat_map(study: Study, view: View) -> Node:
    past = histories(study)
    if not past.found:
        raise LifeshockError("No loaded place has two years of counts for this sex.")
    return grid(
        card(history.heat_map([*past.found.values()], study), wide=True),
        widgets.left_out(past.left_out, "histories"),
    )


def _trajectories(study: Study, view: View) -> Node:
    chosen = trends_beside(study, view.places)
    found = chosen.found
    options = {
        k: v for k, v in choices.places_with_annual_data(study.catalog).items() if k != view.country
    }
    picker = widgets.controls(widgets.many("places", "Beside it", options, list(found)))
    if not found:
        return picker
    years = trajectory.year_range(
        next(iter(found.values())), study.baseline, study.year, view.shown_years
    )
    return [
        picker,
        grid(
            card(trajectory.countries(found, study.year, years), wide=True),
            widgets.left_out(chosen.left_out, "paths"),
        ),
    ]
