"""The MUL of a shock."""

from dataclasses import replace

from core.annual.shock import Shock
from core.mortality.standards import Standard, standardized_loss
from lifeshock.analyses.analysis import GAP_KEYS, POPULATION_KEYS, YEAR_KEYS, Analysis
from lifeshock.charts import shock as charts
from lifeshock.results import records
from lifeshock.results.event_trace import EventTrace
from lifeshock.results.records import Record, bounds
from lifeshock.results.result import Result
from lifeshock.results.summary import Summary, summary_of
from lifeshock.studies.annual import Study, once
from lifeshock.studies.event import event_trace
from lifeshock.text import headline
from lifeshock.text.causes import main_causes
from lifeshock.text.notes import in_words
from lifeshock.text.shock import labelled_figures

_SHOWN_FOR_EACH_YEAR = ("shock", "mul", "verdict", "leaning", "excess_deaths", "yll", "e0_change")


def shock_record(
    result: Shock, summary: Summary, standard: Standard, trace: EventTrace | None = None
) -> Record:
    record = records.plain(
        _measures(result)
        | _chance(result)
        | records.credit(result.source)
        | _earlier_years(result)
        | _standardized(result, standard)
        | {"headline": headline.headline(summary, trace)}
        | _verdict(result)
        | {"doubts": [], "provisional": "provisional" in summary.basis}
        | records.basis(summary)
        | {"leaning": result.leaning, "event": result.event}
    )
    years = [shock_record(year, summary_of(year), standard) for year in result.each_year]
    return record | {"years": years} if years else record


def _measures(result: Shock) -> Record:
    loss, other = result.loss, result.reference
    return {
        "country": result.place.code,
        "sex": result.sex,
        "baseline": result.baseline.text,
        "shock": records.shock_value(result.span),
        "deaths": loss.deaths,
        "excess_deaths": loss.excess_deaths,
        "p_score": loss.p_score,
        "excess_share": loss.excess_share,
        "yll": loss.yll,
        "yll_per_excess_death": loss.yll_per_excess_death,
        "mul": result.mul,
        "e0_baseline": result.e0_expected,
        "e0_shock": result.e0,
        "mul_stationary": result.mul_stationary,
        "name": result.place.name,
        "trend": result.baseline.trend,
        "rule": result.rule,
        "against": other and other.place.code,
        "against_sex": other and other.sex,
        "yll_per_person": result.yll_per_person,
        "e0_change": result.e0_change,
    }


def _chance(result: Shock) -> Record:
    intervals = result.intervals
    return {
        **bounds("mul", intervals.mul),
        **bounds("p_score", intervals.p_score),
        **bounds("yll_per_excess_death", intervals.yll_per_excess_death),
        **bounds("e0_change", intervals.e0_change),
        "interval_method": intervals.method,
        "direction": result.direction,
        "split_withheld": result.split_withheld,
    }


def _earlier_years(result: Shock) -> Record:
    ordinary = result.ordinary
    return {
        **bounds("ordinary_mul", ordinary.mul if ordinary else None),
        **bounds("ordinary_p_score", ordinary.p_score if ordinary else None),
        **bounds("ordinary_e0_change", ordinary.e0_change if ordinary else None),
    }


def _standardized(result: Shock, standard: Standard) -> Record:
    loss = standardized_loss(result.baseline_table, result.shock_table, standard, result.rule)
    return {
        "standard": standard.name,
        "mul_standardized": loss.mul,
        "ascdr": loss.deaths,
        "yll_rate_standardized": loss.yll,
    }


def _verdict(result: Shock) -> Record:
    band, judgement = result.band, result.judgement
    automatic = judgement.automatic
    return {
        "verdict": result.verdict,
        **bounds("band_mul", band.mul if band else None),
        **bounds("band_p_score", band.p_score if band else None),
        **bounds("band_e0_change", band.e0_change if band else None),
        "band_is_generic": band and band.generic,
        "verdict_withheld": judgement.withheld and in_words(judgement.withheld, "command"),
        "automatic_baseline": automatic and automatic.baseline.text,
        "automatic_trend": automatic and automatic.baseline.trend,
        "automatic_mul": automatic and automatic.mul,
        "shock_years_in_baseline": list(judgement.shock_years_in_baseline),
    }


@once
def trace_for(study: Study) -> EventTrace | None:
    """A year that is a loss needs no dated deaths to show an event that fills it."""
    summary = study.summary
    if summary.doubts or not summary.events:
        return None
    return event_trace(study, if_brief=summary.verdict == "loss")


def answer(study: Study) -> Result:
    result, summary, trace = study.shock, study.summary, trace_for(study)
    if trace:
        sources = {source.name: source for source in (*summary.sources, *trace.found.sources)}
        summary = replace(summary, sources=list(sources.values()))
    causes = None if summary.doubts else main_causes(study)
    named = {"main_causes": causes} if causes else {}
    return Result(
        lambda: shock_record(result, summary, study.standard, trace) | named,
        headline.finding(summary),
        lambda: charts.by_age(result) if result.split_withheld else charts.area(result),
        details=[*headline.following(summary, study.reader, trace), *named.values()],
        key_figures=labelled_figures(result),
        columns=_SHOWN_FOR_EACH_YEAR,
        summary=summary,
        notes=study.standard_notes,
    )


SHOCK = Analysis(
    "shock",
    "The Mean Unfulfilled Lifespan (MUL) of a shock, its two factors and its verdict.",
    answer,
    keys=(*POPULATION_KEYS, *YEAR_KEYS, "rule", *GAP_KEYS, "standard"),
    attributes={
        "mul": "The years of life lost, averaged over all who died.",
        "verdict": "loss, gain or ordinary, always judged against the automatic baseline. Where "
        "there is none, verdict_withheld says why.",
        "leaning": "loss or gain, where an ordinary year lies beyond the band that holds 80 % of "
        "such years.",
        "event": "The name of a well-known event of these years, whatever the verdict.",
        "band_mul_low, band_mul_high": "The band that holds 95 % of ordinary years, for the "
        "baseline in use. The P-score and the change in life expectancy have bands too.",
        "automatic_baseline, automatic_mul": "What the verdict rests on.",
        "headline": "The finding, the verdict and the toll, in words.",
        "deaths, excess_deaths": "All deaths, and those beyond the expected.",
        "p_score, excess_share": "Excess deaths over expected deaths, and over all deaths.",
        "yll, yll_per_person, yll_per_excess_death": "The years of life lost in all, for each "
        "person alive and by each excess death. Where the last has no meaning, split_withheld "
        "says why.",
        "e0_baseline, e0_shock, e0_change": "Life expectancy as expected and as observed. For "
        "several years these are means.",
        "mul_stationary, mul_standardized": "The MUL in the life table's population and in the "
        "standard one.",
        "ascdr, yll_rate_standardized": "Deaths and years of life lost for each standard person.",
        "mul_low, mul_high, direction": "The 95 % interval for chance alone, and whether it lies "
        "above zero (loss), below (gain) or around it (unclear). This is not the verdict.",
        "ordinary_mul_low, ordinary_mul_high": "The lowest and highest MUL of the 20 years "
        "before, shocks included. They are missing where fewer than five such years exist.",
        "doubts": "The signs that the figures of these years are wrong.",
        "warnings": "The doubts, and what else to know before quoting the headline.",
        "sources": "Every source that the figures rest on.",
        "provisional": "True where a year comes from weekly or monthly deaths by age, because no "
        "annual source has it yet.",
        "main_causes": "Only where causes of death are loaded: a sentence that names the largest.",
        "years": "For several years only: one such record for each. In a CSV or a data frame "
        "they are the rows beneath the total.",
    },
    example="""
        >>> result = lifeshock.shock(country="USA", sex="male", baseline="2015-2019", shock=2020)
        >>> round(result.mul, 1), round(result.e0_change, 1), result.verdict
        (2.3, -2.0, 'loss')
    """,
)
