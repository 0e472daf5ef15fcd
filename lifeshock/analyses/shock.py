"""The MUL of a shock."""

from core.shock import Shock
from lifeshock import records
from lifeshock.analysis import GAP_KEYS, POPULATION_KEYS, YEAR_KEYS, Analysis
from lifeshock.charts import shock as charts
from lifeshock.key_figures import key_figures
from lifeshock.records import Record, bounds
from lifeshock.result import Result
from lifeshock.sentences import shock as sentences
from lifeshock.study import Study
from lifeshock.words import capital


def shock_record(result: Shock) -> Record:
    loss, intervals, other = result.loss, result.intervals, result.reference
    return records.plain(
        {
            "country": result.place.code,
            "sex": result.sex,
            "baseline": result.baseline.text,
            "shock": result.year,
            "deaths": loss.deaths,
            "excess_deaths": loss.excess_deaths,
            "p_score": loss.p_score,
            "excess_share": loss.excess_share,
            "yll": loss.yll,
            "yll_per_excess_death": loss.yll_per_excess_death,
            "mul": result.mul,
            "e0_baseline": result.baseline_table.e0,
            "e0_shock": result.shock_table.e0,
            "mul_stationary": result.stationary.mul,
            "name": result.place.name,
            "trend": result.baseline.trend,
            "rule": result.rule,
            "against": other and other.place.code,
            "against_sex": other and other.sex,
            "yll_per_person": result.yll_per_person,
            "e0_change": result.e0_change,
            **bounds("mul", intervals.mul),
            **bounds("p_score", intervals.p_score),
            **bounds("yll_per_excess_death", intervals.yll_per_excess_death),
            **bounds("e0_change", intervals.e0_change),
            "interval_method": intervals.method,
            "direction": result.direction,
            "split_withheld": result.split_withheld,
            **records.credit(result.source, result.notes),
        }
    )


def answer(study: Study) -> Result:
    result, standardized = study.shock, study.standardized
    ordinary, headline = result.ordinary, sentences.headline(result)
    record = shock_record(result) | records.plain(
        {
            **bounds("ordinary_mul", ordinary.mul if ordinary else None),
            **bounds("ordinary_p_score", ordinary.p_score if ordinary else None),
            **bounds("ordinary_e0_change", ordinary.e0_change if ordinary else None),
            "standard": study.standard.name,
            "mul_standardized": standardized.mul,
            "ascdr": standardized.deaths,
            "yll_rate_standardized": standardized.yll,
            "headline": headline,
        }
    )
    return Result(
        record,
        headline,
        lambda: charts.by_age(result) if result.split_withheld else charts.area(result),
        details=[sentences.certainty(result)],
        key_figures={capital(figure.meaning): figure.value for figure in key_figures(result)},
    ).noting(*study.standard_notes)


SHOCK = Analysis(
    "shock",
    "The Mean Unfulfilled Lifespan (MUL) of a shock, its two factors and its verdict.",
    answer,
    keys=(*POPULATION_KEYS, *YEAR_KEYS, "rule", *GAP_KEYS, "standard"),
    attributes={
        "mul": "The years of life lost, averaged over all who died.",
        "deaths, excess_deaths": "All deaths, and those beyond the expected.",
        "p_score, excess_share": "Excess deaths over expected deaths, and over all deaths.",
        "yll, yll_per_excess_death": "The years of life lost in all, and by each excess death.",
        "e0_baseline, e0_shock, e0_change": "Life expectancy as expected and as observed.",
        "mul_stationary, mul_standardized": "The MUL in the life table and in the standard.",
        "mul_low, mul_high": "The 95 % interval for chance alone.",
    },
    example="""
        >>> result = lifeshock.shock(country="USA", sex="male", baseline="2015-2019", shock=2020)
        >>> round(result.mul, 1), round(result.e0_change, 1)
        (2.3, -2.0)
    """,
)
