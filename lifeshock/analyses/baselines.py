"""A shock under each usual baseline."""

from dataclasses import replace
from itertools import repeat

from core.annual.shock import Shock
from core.span import spans
from lifeshock.analyses.analysis import POPULATION_KEYS, YEAR_KEYS, Analysis
from lifeshock.analyses.compare import SHOWN
from lifeshock.analyses.shock import shock_record
from lifeshock.charts import shock as charts
from lifeshock.charts.doubt import unless_doubted
from lifeshock.charts.plot import Chart
from lifeshock.results.records import left_out
from lifeshock.results.result import Result
from lifeshock.results.summary import summary_of
from lifeshock.studies.annual import Study
from lifeshock.studies.many_places import under_usual_baselines
from lifeshock.text.baseline import name
from lifeshock.text.shock import baseline_matters
from lifeshock.text.titles import as_sentence
from lifeshock.text.words import number

_SAME_IN_EACH_ROW = ("name", "verdict", "leaning", "modelled", "event")


def answer(study: Study) -> Result:
    usual = under_usual_baselines(study)
    results = list(usual.found.values())
    summaries = [summary_of(result) for result in results]
    doubts = [doubt for summary in summaries for doubt in summary.doubts]
    fair = fair_results(study)
    title = baseline_matters(fair) if fair else "The data allow no usual baseline"
    others = [
        f"Against {name(summary.against)}, which {_flaw(result)}, the MUL is "
        f"{number(result.mul)} years."
        for result, summary in zip(results, summaries, strict=True)
        if result not in fair
    ]

    def chart() -> Chart:
        plain = charts.baselines(results, study.baseline)
        noted = replace(plain, title=title, note=" ".join([*others, plain.note]))
        return unless_doubted(noted, doubts)

    return Result(
        lambda: (
            {"rows": [*map(shock_record, results, summaries, repeat(study.standard))]}
            | left_out(usual.left_out)
        ),
        as_sentence(title, study.place, study.selection.sex, doubts),
        chart,
        [] if doubts else others,
        columns=[key for key in SHOWN if key not in _SAME_IN_EACH_ROW],
        notes=[*doubts, *study.notes_on(study.choice), *study.standard_notes],
    )


def fair_results(study: Study) -> list[Shock]:
    """Under the usual baselines, without a chosen one that cannot count among them."""
    return [result for result in under_usual_baselines(study).found.values() if not _flaw(result)]


def _flaw(result: Shock) -> str:
    """Why a baseline that the user named does not count among the usual ones, if it does not."""
    if shocks := result.judgement.shock_years_in_baseline:
        several = f"holds the shock year{'s' * (len(shocks) > 1)} {spans(shocks)}"
        return several if result.baseline.several else "is itself a shock year"
    if result.baseline.last >= result.year:
        return "does not end before the shock"
    return "lies far from the shock" if result.judgement.is_far else ""


BASELINES = Analysis(
    "baselines",
    "The MUL under each usual baseline.",
    answer,
    keys=(*POPULATION_KEYS, *YEAR_KEYS, "rule", "standard"),
    attributes={
        "rows": "One for each baseline, with the keys of shock. Only the one in use can hold a "
        "shock year.",
        "left_out": "The baselines that the data do not allow, each with its name and reason.",
    },
    example="""
        >>> rows = lifeshock.baselines(country="USA", shock=2020).rows
        >>> [row["baseline"] for row in rows]
        ['2019', '2017-2019', '2015-2019', '2015-2019', '2010-2019']
    """,
)
