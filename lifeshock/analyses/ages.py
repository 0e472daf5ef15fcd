"""A shock by age."""

from core.mortality.ages import age_labels
from lifeshock.analyses.analysis import Analysis
from lifeshock.analyses.shock import SHOCK
from lifeshock.charts.doubt import unless_doubted
from lifeshock.charts.shock import by_age
from lifeshock.results import records
from lifeshock.results.result import Result
from lifeshock.studies.annual import Study
from lifeshock.text.baseline import name
from lifeshock.text.titles import as_sentence


def answer(study: Study) -> Result:
    result, chart = study.shock, by_age(study.shock)
    columns = {
        "age": result.shock_table.ages,
        "label": age_labels(result.shock_table.ages),
        "deaths": result.loss.deaths_by_age,
        "exposure": result.exposure,
        "excess_deaths": result.loss.excess_by_age,
        "yll": result.loss.yll_by_age,
        "mul": result.loss.mul_by_age,
        "mul_stationary": result.stationary.mul_by_age,
        "mul_standardized": study.standardized.mul_by_age,
    }
    record = (
        records.about(result.place, result.sex, result.source)
        | records.years(result.baseline, study.span)
        | records.rows(columns)
    )
    summary = study.summary
    finding = f"{chart.title} in {study.span.label}, against {name(summary.against)}"
    return Result(
        record,
        as_sentence(finding, result.place, result.sex, summary.notes),
        lambda: unless_doubted(chart, summary.notes),
        summary=summary,
        notes=study.standard_notes,
    )


AGES = Analysis(
    "ages",
    "Each age's part of the MUL, of the fall in life expectancy and of the standardized MUL.",
    answer,
    keys=SHOCK.keys,
    attributes={
        "rows": "One for each age, with age, label, deaths, exposure, excess_deaths, yll, mul, "
        "mul_stationary and mul_standardized."
    },
    example="""
        >>> table = lifeshock.ages(country="USA", baseline=2019, shock=2020).to_frame()
        >>> round(float(table["mul"].sum()), 1)
        2.2
    """,
)
