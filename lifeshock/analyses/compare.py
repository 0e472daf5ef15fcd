"""One shock in every loaded place."""

from lifeshock.analyses.analysis import YEAR_KEYS, Analysis
from lifeshock.analyses.shock import shock_record
from lifeshock.charts import compare as charts
from lifeshock.results.records import left_out
from lifeshock.results.result import Result
from lifeshock.studies.annual import Study
from lifeshock.studies.many_places import Comparison, compare_places
from lifeshock.text.choice import MOVED, unanswered
from lifeshock.text.compare import cautions, context, details, finding

SHOWN = (
    "name",
    "baseline",
    "trend",
    "mul",
    "verdict",
    "leaning",
    "band_mul_low",
    "band_mul_high",
    "p_score",
    "e0_change",
    "modelled",
    "event",
)


def answer(study: Study) -> Result:
    return result_of(compare_places(study), study)


def result_of(comparison: Comparison, study: Study) -> Result:
    """The page may have narrowed the comparison to a region."""
    rows = comparison.rows
    moved = [n.changed(weight="remark") for r in rows for n in r.summary.notes if n.kind == MOVED]
    handles = (row.handle for row in rows)
    unused = [] if comparison.region else unanswered(study.catalog, handles, comparison.left_out)
    return Result(
        lambda: (
            {"rows": [shock_record(row.shock, row.summary, study.standard) for row in rows]}
            | left_out(comparison.left_out)
        ),
        finding(comparison, study),
        lambda: charts.ranking(rows, context(study, comparison.region)),
        details(comparison, study),
        columns=SHOWN,
        notes=[*unused, *cautions(rows, study), *moved, *study.standard_notes],
    )


COMPARE = Analysis(
    "compare",
    "The MUL and the verdict of all loaded places, the largest first.",
    answer,
    keys=("sex", "open_group", *YEAR_KEYS, "rule", "standard"),
    attributes={
        "rows": "One for each place, with the keys of shock. Those in doubt come last.",
        "left_out": "The places that cannot answer, each with its name and reason.",
    },
    example="""
        >>> result = lifeshock.compare(baseline=1994, shock=1995)
        >>> sorted(row["name"] for row in result.rows)
        ['Denmark', 'United States']
    """,
)
