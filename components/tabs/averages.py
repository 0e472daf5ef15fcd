"""Why life expectancy can fall while the mean age at death rises."""

from dataclasses import replace

from dash import html

from components import widgets
from components.tabs.shock_folds import year_slider
from components.view import View
from components.ways_out import ways_out
from components.widgets import Node, card, fold, grid
from core.errors import LifeshockError
from core.mean_ages.cohorts import lagged_cohort_life_expectancy
from core.mean_ages.decomposition import ThreeAverages
from core.notes import Note
from core.types import Sex
from lifeshock.analyses import averages as average_tables
from lifeshock.analyses.averages import AVERAGES
from lifeshock.analyses.tables import life_table_columns
from lifeshock.charts import averages, trajectory
from lifeshock.charts.doubt import unless_doubted
from lifeshock.charts.plot import Chart
from lifeshock.results.tables import ResultTable
from lifeshock.studies.annual import Study
from lifeshock.studies.gathering import gather
from lifeshock.text import words
from lifeshock.text.glossary import GLOSSARY

_SEXES: tuple[Sex, ...] = ("female", "male")


def layout(study: Study, view: View) -> Node:
    try:
        with study.explaining():
            answer = AVERAGES.answer(study)
    except LifeshockError as error:
        headline = f"The three averages cannot be shown for {words.the(study.place)}."
        return widgets.lead(headline, widgets.reason(error), *ways_out(study, view, error))
    mortality, result = study.mortality, study.averages

    def shown(chart: Chart) -> Node:
        return card(unless_doubted(chart, answer.typed_notes))

    distributions = [
        shown(averages.distribution(result, name, mortality)) for name in result.changes
    ]

    def around() -> Node:
        """It covers all the shock's years, which a baseline may not reach."""
        chart = trajectory.around_shock(study, view.shown_years)
        return card(unless_doubted(chart, answer.typed_notes), year_slider(study, view))

    return [
        widgets.finding(answer, *answer.details),
        grid(*distributions, columns=3),
        grid(
            card(answer.chart()),
            widgets.attempt(around, "The years around it cannot be shown"),
        ),
        fold(
            view,
            "structures",
            "Why do the three averages differ? Their age structures",
            lambda: grid(
                shown(averages.structures(result, mortality)),
                shown(averages.structure_changes(result, mortality)),
                _gaps(study, result),
            ),
        ),
        fold(
            view,
            "rates",
            "At which ages did death rates change, and what would that cost in another era?",
            lambda: grid(
                shown(averages.rate_ratios(result, mortality)),
                shown(averages.other_levels(result, mortality)),
                _levels(study, result),
            ),
        ),
        fold(
            view,
            "cohorts",
            "Two measures that follow real generations; women beside men",
            lambda: _cohorts(study, view, answer.typed_notes),
        ),
        fold(view, "tables", "The full life tables", lambda: _life_tables(study, result)),
        widgets.notes(
            [mortality.source],
            answer.typed_notes,
            *(GLOSSARY[term] for term in ("MAD", "MADst", "Life expectancy (e0)")),
            "After Sauerberg and Luy (2024), Demographic Research 50(30).",
        ),
    ]


def _gaps(study: Study, result: ThreeAverages) -> Node:
    return widgets.table(
        "gaps",
        "The gaps between the averages, as covariances",
        "A gap is the covariance of age with the ratio of the two death distributions, divided "
        "by the mean of that ratio.",
        average_tables.gaps(result),
        study.mortality.source.name,
    )


def _levels(study: Study, result: ThreeAverages) -> Node:
    rows, withheld = average_tables.levels(result)
    return widgets.table(
        "levels",
        "Del and the life table's death rate",
        " ".join(
            [
                "Del is the geometric mean of the death rates: every age group counts alike.",
                *withheld,
            ]
        ),
        rows,
        study.mortality.source.name,
    )


def _cohorts(study: Study, view: View, notes: list[Note]) -> Node:
    trends, baseline, year = study.trends, study.baseline, study.year
    years = trajectory.year_range(trends, baseline, year, view.shown_years)
    lcle = lagged_cohort_life_expectancy(study.mortality)
    cards = [
        card(
            trajectory.with_cohorts(trends, lcle, years),
            year_slider(study, view, slot="cohorts"),
            wide=True,
        )
    ]
    by_sex = gather({words.SEX_LABELS[s]: s for s in _SEXES}, lambda s: study.changed(sex=s).trends)
    for label, own in by_sex.found.items():
        chart = trajectory.trajectory(own, baseline, year, years, chart_id=own.sex)
        chart = unless_doubted(chart, notes)
        cards.append(card(replace(chart, title=f"{label}. {chart.title}")))
    return grid(*cards, widgets.left_out(by_sex.left_out, "sexes"))


def _life_tables(study: Study, result: ThreeAverages) -> Node:
    mortality = study.mortality
    tables = {
        "baseline": (result.baseline.label, result.baseline_table),
        "shock": (str(result.year), result.shock_table),
    }
    cards = [
        widgets.table(
            f"life-table-{name}",
            f"Life table, {when}",
            f"{words.population(mortality.place, mortality.sex)}. The last group is open.",
            ResultTable.of_columns(life_table_columns(table)),
            mortality.source.name,
            wide=False,
        )
        for name, (when, table) in tables.items()
    ]
    key = (
        "For each age x, mx is the death rate, ax the years lived at that age by those who die at "
        "it, and qx the chance of dying. Of one newborn, lx survive to it, dx die at it and Lx "
        "years are lived at it; ex is the number of years left."
    )
    return [html.P(key, className="note"), grid(*cards)]
