"""Why life expectancy can fall while the mean age at death rises."""

from contextlib import suppress
from dataclasses import replace

from dash import html

from components import widgets
from components.tabs.shock import trajectory_chart, year_slider
from components.widgets import Node, card, fold, grid
from core.averages import ThreeAverages, gap, three_averages
from core.cohorts import lagged_cohort_life_expectancy
from core.errors import LifeshockError
from core.rate_ratios import RateRatios
from core.types import Sex
from lifeshock import records, sentences, words
from lifeshock.charts import averages, trajectory
from lifeshock.charts.plot import MEASURES
from lifeshock.result_table import ResultTable
from lifeshock.results import Results

_SEXES: tuple[Sex, ...] = ("female", "male")


def layout(results: Results) -> Node:
    selection = results.selection
    try:
        mortality = results.mortality
        result = three_averages(mortality, results.baseline, results.year)
    except LifeshockError as error:
        headline = f"The three averages cannot be shown for {words.the(results.place)}."
        return widgets.lead(headline, str(error), widgets.add_data(selection))
    notes = list(results.trends.notes)
    if results.baseline.trend:
        notes.append("A trend baseline applies its rates to the shock year's own populations.")
    if selection.against or selection.against_sex:
        notes.append("This tab compares the place with its own past, not with another population.")
    distributions = [
        card(averages.distribution(result, name, mortality)) for name in result.changes
    ]
    return [
        widgets.lead(sentences.averages_finding(result), sentences.averages_reason(result)),
        grid(*distributions, columns=3),
        grid(
            card(averages.changes(result, mortality)),
            card(trajectory_chart(results), year_slider(results)),
        ),
        fold(
            selection,
            "structures",
            "The three age structures, and the gaps between the averages",
            lambda: grid(
                card(averages.structures(result, mortality)),
                card(averages.structure_changes(result, mortality)),
                _gaps(results, result),
            ),
        ),
        fold(
            selection,
            "rates",
            "Rate ratios, del, and the same shock at another level",
            lambda: grid(
                card(averages.rate_ratios(result, mortality)),
                card(averages.other_levels(result, mortality)),
                _levels(results, result),
            ),
        ),
        fold(selection, "cohorts", "CAL and LCLE; women beside men", lambda: _cohorts(results)),
        fold(selection, "tables", "The full life tables", lambda: _life_tables(results, result)),
        widgets.notes(
            [mortality.source],
            notes,
            "MAD is the mean age of the year's dead. MADst is what it would be with constant "
            "births and no migration. Life expectancy (e0) is what it would be if, besides, this "
            "year's death rates had always applied.",
            "After Sauerberg and Luy (2024), Demographic Research 50(30).",
        ),
    ]


def _gaps(results: Results, result: ThreeAverages) -> Node:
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
        results.mortality.source.name,
    )


def _levels(results: Results, result: ThreeAverages) -> Node:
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
        results.mortality.source.name,
    )


def _cohorts(results: Results) -> Node:
    trends, baseline, year = results.trends, results.baseline, results.year
    years = trajectory.year_range(trends, baseline, year, results.selection.years)
    lcle = lagged_cohort_life_expectancy(results.mortality)
    cards = [
        card(
            trajectory.with_cohorts(trends, lcle, years),
            year_slider(results, slot="cohorts"),
            wide=True,
        )
    ]
    for sex in _SEXES:
        with suppress(LifeshockError):
            chart = trajectory.trajectory(
                results.of_sex(sex).trends, baseline, year, years, chart_id=sex
            )
            cards.append(card(replace(chart, title=f"{words.SEX_LABELS[sex]}. {chart.title}")))
    return grid(*cards)


def _life_tables(results: Results, result: ThreeAverages) -> Node:
    mortality = results.mortality
    tables = {
        "baseline": (result.baseline.label, result.baseline_table),
        "shock": (str(result.year), result.shock_table),
    }
    cards = [
        widgets.table(
            f"life-table-{name}",
            f"Life table, {when}",
            f"{words.population(mortality.place, mortality.sex)}. The last group is open.",
            ResultTable.of_columns(records.life_table_columns(table)),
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
