"""A shock by cause of death, and what each cause costs by itself."""

from core.notes import Note
from lifeshock.analyses.analysis import GAP_KEYS, POPULATION_KEYS, YEAR_KEYS, Analysis
from lifeshock.charts import causes as charts
from lifeshock.results import cause_rows, records
from lifeshock.results.records import Record
from lifeshock.results.result import Result
from lifeshock.studies.annual import Study
from lifeshock.studies.causes import CauseStudy, cause_study
from lifeshock.text import causes as sentences
from lifeshock.text import words

_ROWS = {"cause": cause_rows.by_cause, "age": cause_rows.by_age, "year": cause_rows.by_year}
_OWN = "cause_mul payll ayll e0_gain_if_deleted"
_RANGE = "excess_deaths_least excess_deaths_most"
_SHOWN = {
    "cause": f"cause deaths excess_deaths mul e0_change {_OWN}",
    "age": "cause label deaths excess_deaths mul e0_change",
    "year": f"cause year deaths mul {_OWN}",
}


def _record(found: CauseStudy) -> Record:
    if found.withheld and found.baseline_is_named:
        raise found.withheld
    study, chosen, split = found.study, found.study.selection, found.split
    shock = study.quick_shock if split else None
    return records.about(study.place, chosen.sex, found.table.source) | records.plain(
        {
            "baseline": shock and shock.baseline.text,
            "trend": shock and shock.baseline.trend,
            "cause_baseline": split and split.shares_from.text,
            "cause_trend": split and split.shares_from.trend,
            "shock": records.shock_value(study.span),
            "source": words.credit(*found.sources),
            "rule": chosen.rule,
            "grouping": chosen.grouping,
            "deaths": found.burden.all_deaths[0, 0],
            "excess_deaths": shock and shock.loss.excess_deaths,
            "mul": shock and shock.mul,
            "e0_change": shock and shock.e0_change,
            "split_withheld": found.withheld and str(found.withheld),
            "rows": _ROWS[chosen.by](found).records(),
        }
    )


def _key_figures(found: CauseStudy) -> dict[str, str]:
    figures = {"Deaths from all causes": words.number(float(found.burden.all_deaths[0, 0]), 0)}
    if not found.split:
        return figures
    shock = found.study.quick_shock
    figures["Baseline"] = shock.baseline.label
    if sentences.own_baseline(found):
        figures["Baseline of the causes"] = found.split.shares_from.label
    return figures | {
        "Mean Unfulfilled Lifespan (MUL)": f"{words.number(shock.mul)} years",
        "Change in life expectancy": f"{words.number(shock.e0_change, signed=True)} years",
    }


def answer(study: Study) -> Result:
    found = cause_study(study)
    split = sentences.parts(found) if found.split else f"The shock is not split. {found.withheld}"
    hidden = () if found.split else ("excess_deaths", "mul", "e0_change")
    shown = _SHOWN[study.selection.by]
    if found.split and found.split.leeway and study.selection.by == "cause":
        shown = shown.replace("excess_deaths", f"excess_deaths {_RANGE}")
    return Result(
        lambda: _record(found),
        sentences.headline(found),
        lambda: charts.main_chart(found),
        details=[] if found.doubts else [split, sentences.own_cost(found)],
        key_figures=_key_figures(found),
        columns=[name for name in shown.split() if name not in hidden],
        summary=found.summary if found.split else None,
        notes=[*found.notes, *map(Note.of, sentences.LIMITS)],
    )


CAUSES = Analysis(
    "causes",
    "A shock split by cause of death, and each cause's own MUL.",
    answer,
    keys=(*POPULATION_KEYS, *YEAR_KEYS, "rule", *GAP_KEYS, "grouping", "by"),
    attributes={
        "rows": "One for each cause, with cause, codes and deaths; its parts of the shock, "
        "excess_deaths, mul and e0_change; and its own cause_mul, payll, ayll and "
        "e0_gain_if_deleted. Where counts are suppressed, excess_deaths and mul also come with "
        "_least and _most.",
        "mul, e0_change": "The whole shock, which the parts sum to.",
        "cause_baseline, cause_trend": "The baseline's years that have causes, and whether each "
        "cause has a trend of its own.",
        "split_withheld": "Why the rows have no parts of the shock, if they have none.",
        "warnings": "What to know before trusting the causes.",
    },
    example="""
        >>> import pandas as pd
        >>> deaths = pd.DataFrame({
        ...     "year": [2019] * 4 + [2020] * 4,
        ...     "age": ["0-59", "60+"] * 4,
        ...     "cause": ["COVID-19", "COVID-19", "Other", "Other"] * 2,
        ...     "deaths": [0, 0, 100, 1000, 0, 200, 100, 1000],
        ...     "population": [75_000, 25_000] * 4,
        ... })
        >>> first = lifeshock.causes(data=deaths, baseline=2019, shock=2020).rows[0]
        >>> first["cause"], round(first["mul"], 1)
        ('COVID-19', 3.8)
    """,
)
