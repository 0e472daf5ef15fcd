"""The figures behind the three averages, as tables for people."""

from core.averages import ThreeAverages, gap
from core.rate_ratios import RateRatios
from lifeshock.charts.plot import MEASURES
from lifeshock.result_table import ResultTable

_OLDER_AGES = 50


def gaps(result: ThreeAverages) -> ResultTable:
    rows = []
    for when, found in ((result.baseline.label, result.before), (str(result.year), result.after)):
        for name in (name for name in found if name != "mad_st"):
            between = gap(found[name], found["mad_st"])
            label = f"MADst − {MEASURES[name].label}"
            rows.append((label, when, between.covariance, between.mean_ratio, between.years))
    return ResultTable(["Gap", "When", "Covariance", "Mean ratio", "Years"], rows)


def levels(result: ThreeAverages) -> tuple[ResultTable, list[str]]:
    """Del beside the life table's death rate, and why a del is withheld."""
    ratios = RateRatios(result.baseline_table, result.shock_table)
    rows, withheld = [], []
    for level in dict.fromkeys((ratios.level(), ratios.level(_OLDER_AGES))):
        age = level.from_age
        inverse = f"1/({age} + e{age})" if age else "1/e0"
        pairs = {
            f"del, ages {age}+": (level.del_before, level.del_after),
            inverse: (level.inverse_before, level.inverse_after),
        }
        rows += [(name, 1000 * a, 1000 * b, 100 * (b / a - 1)) for name, (a, b) in pairs.items()]
        withheld += [f"Del from age {age} is withheld. {level.withheld}"] if level.withheld else []
    columns = ["Measure", "Baseline, per 1,000", "Shock year, per 1,000", "Change, %"]
    return ResultTable(columns, rows), withheld
