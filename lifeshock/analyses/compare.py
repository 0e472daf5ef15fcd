"""One shock in every loaded place."""

from lifeshock.analyses.shock import shock_record
from lifeshock.analysis import YEAR_KEYS, Analysis
from lifeshock.charts import compare as charts
from lifeshock.comparison import compare_places
from lifeshock.records import left_out
from lifeshock.result import Result
from lifeshock.sentences.compare import context, finding
from lifeshock.study import Study

SHOWN = (
    "name",
    "baseline",
    "trend",
    "mul",
    "mul_low",
    "mul_high",
    "p_score",
    "e0_change",
    "modelled",
)


def answer(study: Study) -> Result:
    comparison = compare_places(study)
    rows = comparison.rows
    return Result(
        {"rows": [shock_record(row.shock) for row in rows]} | left_out(comparison.left_out),
        finding(rows, study),
        lambda: charts.ranking(rows, context(study)),
        columns=SHOWN,
    )


COMPARE = Analysis(
    "compare",
    "The MUL of all loaded places, the largest first.",
    answer,
    keys=("sex", "open_group", *YEAR_KEYS, "rule"),
    attributes={
        "rows": "One for each place, with the keys of shock.",
        "left_out": "The places that cannot answer, each with its name and reason.",
    },
    example="""
        >>> result = lifeshock.compare(baseline=1994, shock=1995)
        >>> sorted(row["name"] for row in result.rows)
        ['Denmark', 'United States']
    """,
)
