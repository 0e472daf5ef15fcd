"""The MUL of every year."""

from core.history import shock_history
from core.rate_ratios import RateRatios
from lifeshock import records
from lifeshock.analysis import POPULATION_KEYS, YEAR_KEYS, Analysis, first_year_record
from lifeshock.charts import history as charts
from lifeshock.result import Result
from lifeshock.study import Study


def answer(study: Study) -> Result:
    mortality = study.mortality
    ratios = RateRatios(study.averages.baseline_table, study.averages.shock_table)
    past = shock_history(mortality, study.selection.rule)
    columns = {
        "year": past.years,
        "mul": past.mul,
        "marked": past.marked,
        "e0_loss_from_same_shock": ratios.e0_lost_at_each_level(mortality)[1:],
    }
    chart = charts.history(study)
    record = first_year_record(study, mortality.notes) | records.rows(columns)
    return Result(record, f"{chart.title}.", lambda: chart)


HISTORY = Analysis(
    "history",
    "The MUL of every year, and which years were shocks.",
    answer,
    keys=(*POPULATION_KEYS, *YEAR_KEYS, "rule"),
    attributes={"rows": "One for each year, with year, mul, marked and e0_loss_from_same_shock."},
    example="""
        >>> rows = lifeshock.history(country="USA").rows
        >>> 2020 in [row["year"] for row in rows if row["marked"]]
        True
    """,
)
