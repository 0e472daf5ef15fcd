"""Why life expectancy can fall while the mean age at death rises."""

from dataclasses import replace

from dash import html

from components import widgets
from components.tabs.shock_folds import year_slider
from components.view import View
from components.widgets import Node, card, fold, grid
from core.averages import ThreeAverages, gap
from core.cohorts import lagged_cohort_life_expectancy
from core.errors import LifeshockError
from core.rate_ratios import RateRatios
from core.types import Sex
from lifeshock import words
from lifeshock.analyses.tables import life_table_columns
from lifeshock.charts import averages, trajectory
from lifeshock.charts.plot import MEASURES
from lifeshock.gathering import gather
from lifeshock.result_table import ResultTable
from lifeshock.sentences import averages as sentences
from lifeshock.study import Study

_SEXES: tuple[Sex, ...] = ("female", "male")


def layout(study: Study, view: View) -> Node:
    try:
        mortality = study.mortality
        result = study.averages
    except LifeshockError as error:
        headline = f"The three averages cannot be shown for {words.the(study.place)}."
        return widgets.lead(headline, str(error), widgets.add_data(view))
    notes = [*study.trends.notes, *study.span_notes]
    if study.baseline.trend:
        notes.append("A trend baseline applies its rates to the shock year's own populations.")
    distributions = [
        card(averages.distribution(result, name, mortality)) for name in result.changes
    ]
    return [
        widgets.lead(sentences.finding(result), sentences.reason(result)),
        grid(*distributions, columns=3),
        grid(
            card(averages.changes(result, mortality)),
            card(trajectory.around_shock(study, view.shown_years), year_slider(study, view)),
        ),
        fold(
            view,
            "structures",
            "The three age structures, and the gaps between the averages",
            lambda: grid(
                card(averages.structures(result, mortality)),
                card(averages.structure_changes(result, mortality)),
                _gaps(study, view, result),
            ),
        ),
        fold(
            view,
            "rates",
            "Rate ratios, del, and the same shock at another level",
            lambda: grid(
                card(averages.rate_ratios(result, mortality)),
                card(averages.other_levels(result, mortality)),
                _levels(study, view, result),
            ),
        ),
        fold(view, "cohorts", "CAL and LCLE; women beside men", lambda: _cohorts(study, view)),
        fold(view, "tables", "The full life tables", lambda: _life_tables(study, view, result)),
        widgets.notes(
            [mortality.source],
            notes,
            "MAD is the mean age of the year's dead. MADst is what it would be with constant "
            "births and no migration. Life expectancy (e0) is what it would be if, besides, this "
            "year's death rates had always applied.",
            "After Sauerberg and Luy (2024), Demographic Research 50(30).",
        ),
    ]


def _gaps(study: Study, view: View, result: ThreeAverages) -> Node:
    rows = []
    for when, found in ((result.baseline.label, result.before), (str(result.year), result.after)):
        for name in found:
            if name != "mad_st":
                between = gap(found[name], found["mad_st"])
                label = f"MADst − {MEASURES[name].label}"
                rows.append((label, when, between.covariance, between.mean_ratio, between.years))
    return widgets.table(
        "gaps",
        "The gaps between the averages, as covariances",
        "A gap is the covariance of age with the ratio of the two death distributions, divided "
        "by the mean of that ratio.",
        ResultTable(["Gap", "When", "Covariance", "Mean ratio", "Years"], rows),
        study.mortality.source.name,
    )


def _levels(study: Study, view: View, result: ThreeAverages) -> Node:
    ratios = RateRatios(result.baseline_table, result.shock_table)
    rows, withheld = [], []
    for level in dict.fromkeys((ratios.level(), ratios.level(50))):
        age = level.from_age
        inverse = f"1/({age} + e{age})" if age else "1/e0"
        pairs = {
            f"del, ages {age}+": (level.del_before, level.del_after),
            inverse: (level.inverse_before, level.inverse_after),
        }
        rows += [(name, 1000 * a, 1000 * b, 100 * (b / a - 1)) for name, (a, b) in pairs.items()]
        withheld += [f"Del from age {age} is withheld. {level.withheld}"] if level.withheld else []
    return widgets.table(
        "levels",
        "Del and the life table's death rate",
        " ".join(
            [
                "Del is the geometric mean of the death rates: every age group counts alike.",
                *withheld,
            ]
        ),
        ResultTable(["Measure", "Baseline, per 1,000", "Shock year, per 1,000", "Change, %"], rows),
        study.mortality.source.name,
    )


def _cohorts(study: Study, view: View) -> Node:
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
        cards.append(card(replace(chart, title=f"{label}. {chart.title}")))
    return grid(*cards, widgets.left_out(by_sex.left_out, "sexes"))


def _life_tables(study: Study, view: View, result: ThreeAverages) -> Node:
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
        "mx: death rate. ax: years lived in the group by those who die in it. qx: chance of dying. "
        "lx: survivors. dx: deaths. Lx: years lived. ex: years left."
    )
    return [html.P(key, className="note"), grid(*cards)]
