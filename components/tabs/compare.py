"""All loaded countries in the chosen years."""

from collections.abc import Sequence
from statistics import median

from components import widgets
from components.widgets import Node, card, fold, grid
from core.errors import LifeshockError
from lifeshock import sentences, words
from lifeshock.charts import compare, history, trajectory
from lifeshock.charts.plot import Chart
from lifeshock.results import Compared, Results


def layout(results: Results) -> Node:
    selection, comparison = results.selection, results.comparison()
    rows, against = comparison.rows, f"against {results.baseline.label}"
    context = f"{words.SEX_LABELS[selection.sex]}, {results.year} {against}."
    world = _optional(compare.world_map(rows, context))
    if len(rows) > 1:
        lead = widgets.lead(
            _finding(rows, results.year), f"{sentences.MUL_MEANING} Click a country to open it."
        )
    else:
        rows, context = results.years_and_sexes().rows, f"{results.place.name}, {against}."
        lead = widgets.lead(
            f"In {words.the(results.place)}, the MUL was highest for {rows[0].label.lower()}."
            if rows
            else f"No loaded place has data for {results.year} {against}.",
            "Fewer than two countries have these years, so this compares years and sexes.",
            widgets.add_data(selection, "Add all countries"),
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
            selection,
            "heat",
            "Every country, every year: a heat map of shocks",
            lambda: _heat_map(results),
        ),
        fold(selection, "paths", "Trajectories of a few countries", lambda: _trajectories(results)),
        widgets.notes(
            [row.shock.source for row in rows],
            [note for row in rows for note in row.shock.notes],
            "The MUL depends on a country's age structure; the fall in life expectancy does not.",
            "Intervals here are first-order ones, and may differ in the last digit from the drawn "
            "ones on the Shock tab.",
            sentences.PRIOR_ILLNESS,
        ),
    ]


def _optional(chart: Chart | None) -> Node:
    return card(chart) if chart else None


def _finding(rows: Sequence[Compared], year: int) -> str:
    top, middle = rows[0].shock, median(row.shock.mul for row in rows)
    if all(row.shock.direction != "loss" for row in rows):
        return f"In {year}, none of the {len(rows)} places shows a clear loss of lifespan."
    return (
        f"In {year}, the MUL was highest in {words.the(top.place)}, at {words.years(top.mul)}; "
        f"the median of {len(rows)} places was {words.number(middle)}."
    )


def _heat_map(results: Results) -> Node:
    histories = results.histories()
    if not histories:
        raise LifeshockError("No loaded place has two years of counts for this sex.")
    return grid(card(history.heat_map(histories, results.selection), wide=True))


def _trajectories(results: Results) -> Node:
    selection, found = results.selection, results.chosen_trends()
    options = {k: v for k, v in results.place_options().items() if k != selection.country}
    picker = widgets.controls(widgets.many("places", "Beside it", options, list(found)))
    if not found:
        return picker
    years = trajectory.year_range(
        next(iter(found.values())), results.baseline, results.year, selection.years
    )
    return [picker, grid(card(trajectory.countries(found, results.year, years), wide=True))]
