"""Results as the JSON of the API and the command line. Keys are added, never changed."""

from collections.abc import Callable
from typing import Any

import numpy as np

from core.ages import age_labels
from core.averages import gap, three_averages
from core.cohorts import lagged_cohort_life_expectancy
from core.conversion import dynamics_factor
from core.history import shock_history
from core.life_table import LifeTable
from core.provenance import Place, Source
from core.rate_ratios import RateRatios
from core.rolling import CalendarPeriod, Rolling
from core.shock import Shock, across_baselines
from core.standards import standardized_loss
from core.types import Sex
from core.uncertainty import Interval
from lifeshock import sentences
from lifeshock.result_table import ResultTable, plain_value
from lifeshock.results import Results

Record = dict[str, Any]


def _plain(record: Record) -> Record:
    return {key: plain_value(value) for key, value in record.items()}


def _about(place: Place, sex: Sex, source: Source, notes: tuple[str, ...]) -> Record:
    return {"country": place.code, "name": place.name, "sex": sex} | _credit(source, notes)


def _credit(source: Source, notes: tuple[str, ...]) -> Record:
    return {
        "source": source.name,
        "licence": source.licence,
        "citation": source.citation,
        "modelled": source.modelled,
        "notes": list(notes),
    }


def _bounds(name: str, interval: Interval | None) -> Record:
    return dict(zip((f"{name}_low", f"{name}_high"), interval or (None, None), strict=True))


def shock_record(result: Shock) -> Record:
    loss, intervals, other = result.loss, result.intervals, result.reference
    return _plain(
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
            **_bounds("mul", intervals.mul),
            **_bounds("p_score", intervals.p_score),
            **_bounds("yll_per_excess_death", intervals.yll_per_excess_death),
            **_bounds("e0_change", intervals.e0_change),
            "interval_method": intervals.method,
            "direction": result.direction,
            "split_withheld": result.split_withheld,
            **_credit(result.source, result.notes),
        }
    )


def shock(results: Results) -> Record:
    result = results.shock
    ordinary = result.ordinary
    standard = standardized_loss(
        result.baseline_table, result.shock_table, results.standard, result.rule
    )
    return shock_record(result) | _plain(
        {
            **_bounds("ordinary_mul", ordinary.mul if ordinary else None),
            **_bounds("ordinary_p_score", ordinary.p_score if ordinary else None),
            **_bounds("ordinary_e0_change", ordinary.e0_change if ordinary else None),
            "standard": results.standard.name,
            "mul_standardized": standard.mul,
            "ascdr": standard.deaths,
            "yll_rate_standardized": standard.yll,
            "headline": sentences.headline(result),
        }
    )


def _rows(results: Results, columns: Record, notes: tuple[str, ...], **more: Any) -> Record:
    mortality = results.mortality
    about = _about(mortality.place, mortality.sex, mortality.source, notes)
    return about | _plain(more) | {"rows": ResultTable.of_columns(columns).records()}


def _chosen_years(results: Results) -> Record:
    baseline = results.baseline
    return {"baseline": baseline.text, "trend": baseline.trend, "shock": results.year}


def trends(results: Results) -> Record:
    result = results.trends
    names = ("mad", "mad_st", "e0", "cal", "cal_left_sum", "borrowed_share")
    when, e0 = lagged_cohort_life_expectancy(results.mortality)
    order = np.argsort(when)
    lcle = np.full(len(result.years), np.nan)
    if len(when):
        lcle = np.interp(result.years + 0.5, when[order], e0[order], left=np.nan, right=np.nan)
    columns = {"year": result.years} | {name: getattr(result, name) for name in names}
    return _rows(results, columns | {"lcle": lcle}, result.notes)


def life_table_columns(table: LifeTable) -> Record:
    names = ("mx", "ax", "qx", "lx", "dx", "Lx", "ex")
    return {"age": table.ages} | {name: getattr(table, name) for name in names}


def ages(results: Results) -> Record:
    result = results.shock
    loss = result.loss
    standard = standardized_loss(
        result.baseline_table, result.shock_table, results.standard, result.rule
    )
    columns = {
        "age": result.shock_table.ages,
        "label": age_labels(result.shock_table.ages),
        "deaths": loss.deaths_by_age,
        "exposure": result.exposure,
        "excess_deaths": loss.excess_by_age,
        "yll": loss.yll_by_age,
        "mul": loss.mul_by_age,
        "mul_stationary": result.stationary.mul_by_age,
        "mul_standardized": standard.mul_by_age,
    }
    return _rows(results, columns, result.notes, **_chosen_years(results))


def tables(results: Results) -> Record:
    result = three_averages(results.mortality, results.baseline, results.year)
    before, after = (life_table_columns(t) for t in (result.baseline_table, result.shock_table))
    size = len(before["age"])
    columns = {"table": ["baseline"] * size + ["shock"] * size}
    columns |= {name: [*before[name], *after[name]] for name in before}
    return _rows(results, columns, results.mortality.notes, **_chosen_years(results))


def averages(results: Results) -> Record:
    mortality = results.mortality
    result = three_averages(mortality, results.baseline, results.year)
    changes = result.changes
    gaps = [gap(result.after[name], result.after["mad_st"]) for name in changes]
    columns = {
        "measure": list(changes),
        "baseline": [result.before[name].mean for name in changes],
        "shock": [result.after[name].mean for name in changes],
        "change": [change.total for change in changes.values()],
        "from_rates": [change.rates for change in changes.values()],
        "from_structure": [change.structure for change in changes.values()],
        "mad_st_gap": [g.years for g in gaps],
        "mad_st_gap_covariance": [g.covariance for g in gaps],
        "mad_st_gap_mean_ratio": [g.mean_ratio for g in gaps],
    }
    ratios = RateRatios(result.baseline_table, result.shock_table)
    levels, notes = {}, list(results.trends.notes)
    for suffix, level in (("", ratios.level()), ("_50", ratios.level(50))):
        levels[f"del_ratio{suffix}"] = level.del_after / level.del_before
        levels[f"inverse_e0_ratio{suffix}"] = level.inverse_after / level.inverse_before
        notes += [level.withheld] if level.withheld else []
    return _rows(results, columns, tuple(notes), **_chosen_years(results), **levels)


def history(results: Results) -> Record:
    mortality = results.mortality
    result = three_averages(mortality, results.baseline, results.year)
    ratios = RateRatios(result.baseline_table, result.shock_table)
    past = shock_history(mortality, results.selection.rule)
    columns = {
        "year": past.years,
        "mul": past.mul,
        "marked": past.marked,
        "e0_loss_from_same_shock": ratios.e0_lost_at_each_level(mortality)[1:],
    }
    return _rows(results, columns, mortality.notes, **_chosen_years(results))


def baselines(results: Results) -> Record:
    results.mortality.require_single_years()
    results.mortality.row(results.year, counts=True)
    found = across_baselines(
        results.mortality, results.baseline, results.year, results.selection.rule
    )
    return {"rows": [shock_record(result) for result in found]}


def convert(results: Results) -> Record:
    converter, epsilon = results.converter, results.epsilon
    exact = float(converter.exact_e0_loss(epsilon))
    gaps = {
        "crude": converter.crude(epsilon),
        "direct": converter.standardized(epsilon, results.standard),
        "life table": converter.stationary(epsilon),
    }
    columns = {
        "standardization": list(gaps),
        "yll": [g.total for g in gaps.values()],
        "yll_per_person": [g.per_person for g in gaps.values()],
        "yll_per_excess_death": [g.per_excess_death for g in gaps.values()],
        "death_rate": [g.death_rate for g in gaps.values()],
        "e0_loss_from_yll": [g.e0_loss for g in gaps.values()],
        "yll_per_person_from_e0": [g.per_person_from(exact) for g in gaps.values()],
    }
    return _rows(
        results,
        columns,
        results.mortality.notes,
        **_chosen_years(results),
        epsilon=epsilon,
        e0=converter.table.e0,
        e_dagger=converter.e_dagger,
        entropy=converter.entropy,
        e0_loss=exact,
        e0_loss_keyfitz=converter.keyfitz_e0_loss(epsilon),
        dynamics_factor=dynamics_factor(epsilon),
        standard=results.standard.name,
        to_age=results.selection.to_age,
        pyll=converter.potential_years_lost(epsilon, results.selection.to_age),
    )


def _within_year(result: Rolling, year: int, rows: list[Record]) -> Record:
    peak_date, peak_mul = result.peak or (None, None)
    series = result.series
    return _about(series.place, result.sex, series.source, result.notes) | _plain(
        {
            "baseline": result.baseline.text,
            "trend": result.baseline.trend,
            "shock": year,
            "series": series.description,
            "life_table_source": result.life_table_source or None,
            "window": result.window if series.step in ("day", "week") else None,
            "payll": result.payll,
            "payll_method": result.payll_method,
            "by_age": result.shortcut is not None,
            "expected_method": result.expected_method,
            "peak_date": peak_date,
            "peak_mul": peak_mul,
            "total_mul": result.total_mul,
            "artefacts": [_plain(vars(artefact)) for artefact in result.artefacts],
            "rows": rows,
        }
    )


def rolling_table(result: Rolling) -> ResultTable:
    shortcut = result.mul if result.shortcut is None else result.shortcut
    return ResultTable.of_columns(
        {
            "date": result.dates,
            "mul": result.mul,
            "mul_shortcut": shortcut,
            "deaths": result.observed,
            "expected_deaths": result.expected,
            "flagged": result.flagged,
            "incomplete": result.incomplete,
        }
    )


def rolling(results: Results) -> Record:
    return _within_year(results.rolling, results.year, rolling_table(results.rolling).records())


def _periods(results: Results, name: str, periods: tuple[CalendarPeriod, ...]) -> Record:
    rows = [
        {name: p.label, "mul": p.mul, "coverage": p.coverage, "flagged": p.flagged} for p in periods
    ]
    return _within_year(results.rolling, results.year, [_plain(row) for row in rows])


def quarters(results: Results) -> Record:
    return _periods(results, "quarter", results.rolling.quarters)


def months(results: Results) -> Record:
    return _periods(results, "month", results.rolling.months)


def compare(results: Results) -> Record:
    comparison = results.comparison()
    return {
        "rows": [shock_record(row.shock) for row in comparison.rows],
        "left_out": [{"name": name, "reason": why} for name, why in comparison.left_out.items()],
    }


ANSWERS: dict[str, Callable[[Results], Record]] = {
    answer.__name__: answer
    for answer in (
        *(shock, trends, ages, averages, tables, history, baselines, convert),
        *(rolling, quarters, months, compare),
    )
}


def as_table(record: Record) -> ResultTable:
    """The rows of an answer, each with its source; an answer without rows is one row."""
    if "rows" not in record:
        return ResultTable.of_records([record])
    source = {"source": record["source"]} if "source" in record else {}
    return ResultTable.of_records([row | source for row in record["rows"]])
