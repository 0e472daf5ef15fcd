"""A shock under each usual baseline."""

from lifeshock.analyses.analysis import POPULATION_KEYS, YEAR_KEYS, Analysis
from lifeshock.analyses.compare import SHOWN
from lifeshock.analyses.shock import shock_record
from lifeshock.charts import shock as charts
from lifeshock.results.records import left_out
from lifeshock.results.result import Result
from lifeshock.results.summary import summary_of
from lifeshock.studies.annual import Study
from lifeshock.studies.many_places import under_usual_baselines
from lifeshock.text.shock import baseline_matters


def answer(study: Study) -> Result:
    usual = under_usual_baselines(study)
    results = list(usual.found.values())
    doubts = [doubt for result in results for doubt in summary_of(result).doubts]
    return Result(
        lambda: (
            {"rows": [shock_record(one, summary_of(one), study.standard) for one in results]}
            | left_out(usual.left_out)
        ),
        f"{baseline_matters(results)}.",
        lambda: charts.baselines(results, study.baseline),
        columns=[name for name in SHOWN if name not in ("name", "verdict", "modelled")],
        notes=[*doubts, *study.notes_on(study.choice), *study.standard_notes],
    )


BASELINES = Analysis(
    "baselines",
    "The MUL under each usual baseline.",
    answer,
    keys=(*POPULATION_KEYS, *YEAR_KEYS, "rule", "standard"),
    attributes={
        "rows": "One for each baseline, with the keys of shock.",
        "left_out": "The baselines that the data do not allow, each with its name and reason.",
    },
    example="""
        >>> rows = lifeshock.baselines(country="USA", shock=2020).rows
        >>> [row["baseline"] for row in rows]
        ['2019', '2017-2019', '2015-2019', '2015-2019', '2010-2019']
    """,
)
