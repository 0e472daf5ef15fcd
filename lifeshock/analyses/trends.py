"""The mean ages at death of every year."""

import numpy as np

from core.mean_ages.cohorts import lagged_cohort_life_expectancy
from core.mean_ages.over_time import trends
from lifeshock.analyses.analysis import POPULATION_KEYS, Analysis
from lifeshock.charts import trajectory
from lifeshock.charts.doubt import IN_DOUBT
from lifeshock.results import records
from lifeshock.results.result import Result
from lifeshock.studies.annual import Study
from lifeshock.studies.choice import Need, choose
from lifeshock.text.titles import as_sentence

_MEASURES = ("mad", "mad_st", "e0", "cal", "cal_left_sum", "borrowed_share")


def answer(study: Study) -> Result:
    choice = choose(study.place_data, Need("annual", study.selection.sex))
    mortality = choice.mortality(study.selection.open_group)
    result = trends(mortality)
    when, e0 = lagged_cohort_life_expectancy(mortality)
    order = np.argsort(when)
    lcle = np.full(len(result.years), np.nan)
    if len(when):
        lcle = np.interp(result.years + 0.5, when[order], e0[order], left=np.nan, right=np.nan)
    columns = {"year": result.years} | {name: getattr(result, name) for name in _MEASURES}
    record = records.about(result.place, result.sex, result.source)
    record |= records.rows(columns | {"lcle": lcle})
    notes = [*result.source.doubts, *result.notes, *study.notes_on(choice)]
    chart = trajectory.all_years(result)
    doubts = result.source.doubts if chart.title == IN_DOUBT else ()
    finding = chart.title + ", by modelled figures" * result.source.modelled
    sentence = as_sentence(finding, result.place, result.sex, doubts)
    return Result(record, sentence, lambda: chart, notes=notes)


TRENDS = Analysis(
    "trends",
    "The mean age at death, its standardized form and life expectancy, for every year.",
    answer,
    keys=POPULATION_KEYS,
    attributes={
        "rows": "One for each year, with year, mad, mad_st, e0, cal, cal_left_sum, lcle, and "
        "borrowed_share, the part of MADst that rests on borrowed rates."
    },
    example="""
        >>> table = lifeshock.trends(country="Denmark", sex="female").to_frame()
        >>> table.set_index("year").loc[2010, ["mad", "e0"]].astype(float).round(1).tolist()
        [79.5, 81.3]
    """,
)
