"""The deaths as they were counted, with no baseline and no finding."""

import numpy as np

from lifeshock.charts import plot
from lifeshock.charts.bands import year_axis
from lifeshock.charts.plot import Chart
from lifeshock.results.tables import ResultTable
from lifeshock.studies.annual import Study
from lifeshock.text import words

_YEARS_BEFORE = 10


def deaths_by_year(study: Study) -> Chart:
    mortality, span = study.mortality, study.span
    near = range(min(span.first - _YEARS_BEFORE, study.baseline.first), span.last + 1)
    shown = mortality.has_counts & np.isin(mortality.years, near)
    years, deaths = mortality.years[shown], mortality.deaths[shown].sum(axis=-1).round()
    bars = plot.signed_bars(years, deaths, "Deaths") | {"marker": {"color": plot.ORDINARY}}
    return Chart(
        "counted-deaths",
        "Deaths in each year",
        f"Deaths from all causes{words.among(mortality.sex)} in {words.the(study.place)}.",
        plot.figure([bars], x=year_axis(int(years[0]), int(years[-1])), y={"zeroline": True}),
        ResultTable.of_columns({"year": years, "deaths": deaths}),
        mortality.source.name,
    )
