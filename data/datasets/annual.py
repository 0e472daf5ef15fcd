"""Annual tables: deaths, populations, exposures, rates or life tables, by age."""

from collections import Counter
from dataclasses import replace
from datetime import timedelta
from typing import cast

import numpy as np

from core.mortality.ages import widths
from core.mortality.closing import close_published_rates
from core.mortality.life_table import life_table
from core.span import spans
from core.types import Array, Ints, Mask, Sex, ratio
from data.datasets.age_grid import AgeGrid, on_one_grid
from data.datasets.by_period import PeriodsByAge, by_period_and_age, omits_zeros, with_zeros
from data.files.inputs import InputFile
from data.options import CountedAt, Measure, ReadOptions, question
from data.report import FiguresUsed
from data.sources import noted
from data.tables.coded import Coded, chosen
from data.tables.labels.split_years import SplitYear
from data.tables.tidy import ALL_AGES, AgeTable, Period, TidyRows, concatenated

RATES_BY_DATE = (
    "its figures by date are rates, and a series needs counts: use the numbers of deaths"
)

_DECEMBER = 12
_IN_A_YEAR = {"quarter": 4, "month": 12}
_PLAUSIBLE_E0 = (5, 110)
_SLOPES = (0.06, 0.13)
_YEARS_FOLLOWED = np.arange(0.25, 50, 0.5)

_DAYS: dict[tuple[int, int], CountedAt] = {
    (7, 1): "mid",
    (6, 30): "mid",
    (1, 1): "start",
    (12, 31): "end",
}
_DAY_NAMES = {"start": "1 January", "mid": "the middle of the year", "end": "31 December"}


def check_rates(file: InputFile, grid: AgeGrid) -> None:
    for sex, rates in grid.values.items():
        closed = close_published_rates(rates, grid.ages, sex, len(grid.ages) - 1)
        e0 = life_table(closed, grid.ages, sex).e0
        if np.isfinite(e0).any() and not _PLAUSIBLE_E0[0] < np.nanmedian(e0) < _PLAUSIBLE_E0[1]:
            problem = (
                f"its rates give a life expectancy of {np.nanmedian(e0):.1f} years: if they are "
                "per 1,000 or per 100,000, say so"
            )
            choices = [f"HEADING=rates per {n}" for n in (1000, 100_000)]
            raise question(file, problem, "column", choices)


def rates_from_qx(file: InputFile, qx: AgeGrid, ex: AgeGrid | None) -> AgeGrid:
    """m = q / (n − (n − a)·q), with the a that Lifeshock's own table gives that m."""
    if any((values > 1).any() for values in qx.values.values()):
        problem = "a probability of dying is above 1: if they are per 1,000, say so"
        raise question(file, problem, "column", ["HEADING=qx per 1000"])
    if len(qx.ages) < 3:
        raise file.error("it has too few age groups for a life table: split the data by age")
    note = f"{file.name}: rates are derived from the probabilities of dying."
    rates = {}
    for sex, values in qx.values.items():
        last_ex = None
        if ex and sex in ex.values and ex.values[sex].shape == values.shape:
            last_ex = ex.values[sex][:, -1]
        else:
            note = (
                f"{file.name}: rates are derived from the probabilities of dying. These give none "
                f"for the open group {qx.ages[-1]}+, which is extrapolated from the ages below."
            )
        rates[sex] = _rates(values, last_ex, qx.ages, sex)
    return replace(qx, values=rates, notes=[*qx.notes, file.note("rates from probabilities", note)])


def _rates(qx: Array, last_ex: Array | None, ages: Ints, sex: Sex) -> Array:
    n = widths(ages)
    ax = np.broadcast_to(n / 2, qx.shape)
    for _ in range(8):
        mx = ratio(qx, n - (n - ax) * qx)
        mx[:, -1] = ratio(1.0, _open_ex(mx, ages) if last_ex is None else last_ex)
        ax = life_table(mx, ages, sex).ax
    return mx


def _open_ex(mx: Array, ages: Ints) -> Array:
    """Life expectancy in the open group, on a Gompertz line through the last two closed groups."""
    middles = (ages + widths(ages) / 2)[-3:-1]
    rise = np.maximum(ratio(mx[:, -2], mx[:, -3]), 1)
    slope = (np.log(rise) / np.diff(middles)).clip(*_SLOPES)[:, None]
    at_start = mx[:, -2:-1] * np.exp(slope * (ages[-1] - middles[1]))
    return np.asarray(
        np.exp(-at_start / slope * np.expm1(slope * _YEARS_FOLLOWED)).sum(axis=-1) / 2
    )


def with_dates_as_years(rows: TidyRows, options: ReadOptions) -> TidyRows:
    """A population by age on some day stands for its year, and so do deaths dated once a year."""
    rows = _with_split_years_numbered(rows)
    is_dated = rows.period.mask(lambda period: period.kind not in ("year", "unknown"))
    if not is_dated.any() or rows.age.present() == [ALL_AGES]:
        return rows
    periods = rows.period.where(is_dated).present()
    days = {(period.first.month, period.first.day) for period in periods}
    is_yearly = len(days) == 1 and periods[0].kind in ("date", "start", "end")
    if not is_yearly and "deaths" in rows.measure.where(is_dated).present():
        return rows
    if not is_yearly:
        _check_are_people(rows.where(is_dated))
    if not options.population_date and (means := _yearly_means(rows, is_dated)):
        return means
    day = _day_to_use(rows, periods, options.population_date)
    counted = _DAYS.get(day)
    if periods[0].kind == "quarter" and (len(days) > 1 or options.population_date):
        counted = options.population_date
    if len(days) > 1 or counted is None:
        example = next(p for p in periods if (p.first.month, p.first.day) == day).first
        text = f"Of each year, {rows.file.name} is read for {example.day} {example:%B}."
        rows = rows.noted(rows.file.note("one day a year", text))
    rows = replace(
        rows,
        counted_at=chosen(is_dated, Coded.constant(counted, len(rows)), rows.counted_at),
    ).where(~is_dated | rows.period.mask(lambda p: (p.first.month, p.first.day) == day))
    return replace(rows, period=rows.period.map(lambda period: Period.of_year(period.first.year)))


def _with_split_years_numbered(rows: TidyRows) -> TidyRows:
    """Years that are given by their first or last day go by the year in which they end."""
    periods = rows.period.present()
    last_months = {period: _last_month(period) for period in periods}
    is_once_a_year = len({(p.first.month, p.kind) for p in periods}) == 1
    if not (is_once_a_year and "deaths" in rows.measure.present()) or len(rows.age.present()) < 2:
        last_months = {p: month for p, month in last_months.items() if p.kind == "year"}
    elif len(periods) > len({period.first.year for period in periods}):
        return rows
    split = {p: month for p, month in last_months.items() if month != _DECEMBER}
    if not split:
        return rows
    years = {p: Period.of_year(p.last.year + (p.kind == "start")) for p in split}
    numbers = (year.first.year for year in years.values())
    note = SplitYear(next(iter(split.values())), "end").note(rows.file, numbers)
    return replace(rows, period=rows.period.map(lambda p: years.get(p, p))).noted(note)


def _last_month(period: Period) -> int:
    """Of the year that this period is, starts or ends; December for any other period."""
    if period.kind == "start" and period.first.day == 1:
        return (period.first - timedelta(1)).month
    ends_month = (period.last + timedelta(1)).day == 1
    is_end = period.kind == "year" or (period.kind == "end" and ends_month)
    return period.last.month if is_end else _DECEMBER


def _check_are_people(dated: TidyRows) -> None:
    """One month's rate or person-years cannot stand for its year, as a population can."""
    measures, periods = set(dated.measure.present()), dated.period.present()
    if measures & {"rates", "qx"}:
        raise dated.file.unknown(RATES_BY_DATE)
    if "exposure" in measures and periods[0].kind in ("week", "month", "quarter"):
        problem = (
            f"its exposures are by {periods[0].kind}: add up person-years to whole years, or say "
            "that they are numbers of people"
        )
        raise question(dated.file, problem, "column", ["HEADING=population"])


def _yearly_means(rows: TidyRows, is_dated: Mask) -> TidyRows | None:
    """Of the years that have all their quarters or months; None if a day is mid-year already."""
    periods = sorted(rows.period.where(is_dated).present())
    steps = np.diff([12 * period.first.year + period.first.month for period in periods])
    spacing = {1: "month", 3: "quarter"}.get(int(steps.min(initial=_DECEMBER)), "")
    days = {(p.first.month, p.first.day) for p in periods if p.first == p.last}
    has_mid_year = any(_DAYS.get(day) == "mid" for day in days)
    counts = Counter(period.first.year for period in periods)
    whole = {year for year, count in counts.items() if count == _IN_A_YEAR.get(spacing)}
    if has_mid_year or not whole:
        return None
    dated = rows.where(is_dated & rows.period.mask(lambda period: period.first.year in whole))
    years = dated.period.map(lambda period: Period.of_year(period.first.year))
    dated = replace(dated, period=years, counted_at=Coded.constant("mid", len(dated)))
    summed, parts = dated.summed(), np.bincount(dated.groups())
    means = np.where(parts == _IN_A_YEAR[spacing], summed.value / parts, np.nan)
    text = f"The population of each year is the mean of its {spacing}s in {rows.file.name}."
    if partial := set(counts) - whole:
        text += f" Some are lacking in {spans(partial)}, which is therefore left out."
    annual = [] if is_dated.all() else [rows.where(~is_dated)]
    found = concatenated([*annual, replace(summed, value=means)])
    return found.noted(rows.file.note("mean of the year", text))


def age_tables(rows: TidyRows) -> tuple[list[AgeTable], list[FiguresUsed]]:
    """From the annual rows of one place, for all causes."""
    by_measure = {measure: _one_count_a_year(own) for measure, own in rows.split("measure")}
    arrays = {measure: _arrays(own) for measure, own in by_measure.items()}
    tables, used = [], []
    for measure, own in by_measure.items():
        if measure in ("ex", "expected"):
            continue
        table = arrays[measure]
        grid = on_one_grid(table)
        used.append(
            FiguresUsed(own.place[0], measure, "", table.periods, grid.first_ages, grid.used)
        )
        if measure == "qx":
            grid = rates_from_qx(
                rows.file, grid, on_one_grid(arrays["ex"]) if "ex" in arrays else None
            )
        if measure in ("rates", "qx"):
            check_rates(rows.file, grid)
        tables.append(_age_table(own, table, grid))
    return tables, used


def _day_to_use(rows: TidyRows, periods: list[Period], given: CountedAt | None) -> tuple[int, int]:
    days = list(dict.fromkeys((period.first.month, period.first.day) for period in periods))
    if len(days) == 1:
        return days[0]
    if periods[0].kind == "quarter" and given is None:
        problem = "it counts the population each quarter: say which count to use"
        raise question(rows.file, problem, "population_date", ["start", "mid", "end"])
    known = _DAYS | ({(10, 1): "end"} if periods[0].kind == "quarter" else {})
    usable = [day for day in known if day in days]
    if not usable:
        raise rows.file.error(
            "its populations are of different days of the year: keep one (--where)"
        )
    return next((day for day in usable if known[day] == given), usable[0])


def _one_count_a_year(rows: TidyRows) -> TidyRows:
    """Of the populations at a year's start, middle and end, the middle one is the exposure."""
    rows.refuse_negatives()
    days = rows.counted_at.present()
    if len(days) == 1:
        return rows
    day = next(day for day in ("mid", "start", "end") if day in days)
    note = f"Of the populations in {rows.file.name}, that of {_DAY_NAMES[day]} is used."
    return rows.where(rows.counted_at.mask(lambda own: own == day)).noted(
        rows.file.note("one population", note)
    )


def _arrays(rows: TidyRows) -> PeriodsByAge:
    table = by_period_and_age(rows)
    if table.measure != "deaths" or not omits_zeros(list(table.values.values())):
        return table
    values, is_absent = {}, {}
    for sex, absent in table.is_absent.items():
        is_listed = ~absent.all(axis=-1, keepdims=True)
        values[sex] = np.where(is_listed, with_zeros(table.values[sex], absent), np.nan)
        is_absent[sex] = absent & np.isnan(values[sex])
    return replace(
        table,
        values=values,
        is_absent=is_absent,
        has_zeros_added=any(
            (is_absent[sex] != absent).any() for sex, absent in table.is_absent.items()
        ),
    )


def _age_table(rows: TidyRows, table: PeriodsByAge, grid: AgeGrid) -> AgeTable:
    text = f"{rows.file.name} has no rows for 0 deaths, so ages that it leaves out are read as 0."
    notes = grid.notes + ([rows.file.note("absent rows", text)] if table.has_zeros_added else [])
    return AgeTable(
        rows.file.name,
        rows.place[0],
        noted(rows.source, *notes),
        cast("Measure", "rates" if table.measure == "qx" else table.measure),
        grid.ages,
        np.array([period.first.year for period in table.periods]),
        grid.values,
        rows.counted_at[0],
        folder=rows.file.folder,
    )
