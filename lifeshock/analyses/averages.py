"""Why the three mean ages at death differ, and why they move."""

from core.annual.shock import shock
from core.mean_ages.decomposition import ThreeAverages, gap
from core.mean_ages.rate_ratios import RateRatios
from core.notes import Note, weighing
from lifeshock.analyses.analysis import POPULATION_KEYS, YEAR_KEYS, Analysis, first_year_record
from lifeshock.charts import averages as charts
from lifeshock.charts.doubt import unless_doubted
from lifeshock.charts.plot import MEASURES
from lifeshock.results import records
from lifeshock.results.result import Result
from lifeshock.results.summary import Summary, summary_of
from lifeshock.results.tables import ResultTable
from lifeshock.studies.annual import Study
from lifeshock.text import averages as sentences
from lifeshock.text import headline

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
    columns = [
        "Measure",
        f"{result.baseline.label}, per 1,000",
        f"{result.year}, per 1,000",
        "Change, %",
    ]
    return ResultTable(columns, rows), withheld


def _summary(study: Study) -> Summary | None:
    """Of the one year that is described. Rates alone give none."""
    mortality = study.mortality
    if not study.has_counts([study.year]) or mortality.source.interpolated:
        return None
    return summary_of(shock(mortality, study.baseline, study.year, quick=True))


def answer(study: Study) -> Result:
    result, summary, mortality = study.averages, _summary(study), study.mortality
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
    figures, notes = {}, [*(summary.notes if summary else ()), *study.first_year_notes]
    notes += study.trends.notes
    if (model := study.baseline.method).foresees_progress:
        text = f"A {model.label} baseline applies its rates to the shock year's own populations."
        notes.append(Note("trend on own population", text))
    for suffix, level in (("", ratios.level()), ("_50", ratios.level(_OLDER_AGES))):
        figures[f"del_ratio{suffix}"] = level.del_after / level.del_before
        figures[f"inverse_e0_ratio{suffix}"] = level.inverse_after / level.inverse_before
        notes += [Note("no del", level.withheld)] if level.withheld else []
    against = summary.against if summary else study.against
    finding = sentences.finding(result, mortality, against, notes)
    return Result(
        first_year_record(study) | records.plain(figures) | records.rows(columns),
        headline.finding(summary) if summary and summary.doubts else finding,
        lambda: unless_doubted(charts.changes(result, mortality), notes),
        details=[] if weighing(notes, "doubt") else [sentences.reason(result)],
        summary=summary,
        notes=notes,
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
