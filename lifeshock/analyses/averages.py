"""Why the three mean ages at death differ, and why they move."""

from core.averages import gap
from core.rate_ratios import RateRatios
from lifeshock import records
from lifeshock.analysis import POPULATION_KEYS, YEAR_KEYS, Analysis, first_year_record
from lifeshock.charts import averages as charts
from lifeshock.result import Result
from lifeshock.sentences import averages as sentences
from lifeshock.study import Study


def answer(study: Study) -> Result:
    result = study.averages
    changes = result.changes
    gaps = [gap(result.after[name], result.after["mad_st"]) for name in changes]
    columns = {
        "measure": list(changes),
        "baseline": [result.before[name].mean for name in changes],
        "shock": [result.after[name].mean for name in changes],
        "change": [change.total for change in changes.values()],
        "from_rates": [change.rates for change in changes.values()],
        "from_structure": [change.structure for change in changes.values()],
        "mad_st_gap": [g.years for g in gaps],
        "mad_st_gap_covariance": [g.covariance for g in gaps],
        "mad_st_gap_mean_ratio": [g.mean_ratio for g in gaps],
    }
    ratios = RateRatios(result.baseline_table, result.shock_table)
    levels, notes = {}, list(study.trends.notes)
    for suffix, level in (("", ratios.level()), ("_50", ratios.level(50))):
        levels[f"del_ratio{suffix}"] = level.del_after / level.del_before
        levels[f"inverse_e0_ratio{suffix}"] = level.inverse_after / level.inverse_before
        notes += [level.withheld] if level.withheld else []
    return Result(
        first_year_record(study, notes) | records.plain(levels) | records.rows(columns),
        sentences.finding(result),
        lambda: charts.changes(result, study.mortality),
        details=[sentences.reason(result)],
    )


AVERAGES = Analysis(
    "averages",
    "Why the three mean ages at death differ and move, and the geometric mean of the rates.",
    answer,
    keys=(*POPULATION_KEYS, *YEAR_KEYS),
    attributes={
        "rows": "One for each of mad, mad_st and e0, with its baseline and shock values, its "
        "change, the parts from_rates and from_structure, and its gap to MADst.",
        "del_ratio, del_ratio_50": "The change in the geometric mean of the death rates, at all "
        "ages and from 50.",
    },
    example="""
        >>> result = lifeshock.averages(country="USA", baseline=2019, shock=2020)
        >>> [row["measure"] for row in result.rows]
        ['mad', 'mad_st', 'e0']
    """,
)
