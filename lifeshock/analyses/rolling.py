"""The MUL within the year: in rolling windows, by quarter and by month."""

from core.rolling import Rolling
from core.totals import CalendarPeriod
from lifeshock import records
from lifeshock.analysis import POPULATION_KEYS, YEAR_KEYS, Analysis
from lifeshock.charts import within as charts
from lifeshock.curves import curve
from lifeshock.records import Record
from lifeshock.result import Result
from lifeshock.sentences import within as sentences
from lifeshock.study import Study

_KEYS = (
    *POPULATION_KEYS,
    *YEAR_KEYS,
    *("series", "window", "payll", "pattern", "expected_deaths", "life_table", "start", "end"),
    "competing_risks",
)


def _record(study: Study, result: Rolling, rows: list[Record]) -> Record:
    peak_date, peak_mul = result.peak or (None, None)
    series = result.series
    return records.about(series.place, result.sex, series.source, result.notes) | records.plain(
        {
            **records.years(result.baseline, study.span),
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
            "artefacts": [records.plain(vars(artefact)) for artefact in result.artefacts],
            "rows": rows,
        }
    )


def rolling(study: Study) -> Result:
    result = curve(study)
    record = _record(study, result, charts.rolling_table(result).records())
    return Result(record, f"{sentences.peak(result)}.", lambda: charts.curves([result]))


def _by_period(study: Study, unit: str) -> Result:
    result = curve(study)
    periods: tuple[CalendarPeriod, ...] = getattr(result, f"{unit}s")
    rows = [
        records.plain({unit: p.label, "mul": p.mul, "coverage": p.coverage, "flagged": p.flagged})
        for p in periods
    ]
    return Result(
        _record(study, result, rows),
        f"{sentences.peak(result)}.",
        lambda: charts.periods([result], unit),
    )


ROLLING = Analysis(
    "rolling",
    "The MUL in rolling windows, from daily, weekly or monthly deaths.",
    rolling,
    keys=_KEYS,
    attributes={
        "rows": "One for each window, with date (its last day), mul, deaths and expected_deaths.",
        "peak_date, peak_mul": "The highest window.",
        "payll": "The years of life that one of the shock's deaths costs.",
    },
    example="""
        >>> lifeshock.rolling(country="Puerto Rico", baseline="2015-2016", shock=2017).peak_date
        '2017-09-30'
    """,
)
QUARTERS = Analysis(
    "quarters",
    "The MUL of each quarter.",
    lambda study: _by_period(study, "quarter"),
    keys=_KEYS,
    attributes={"rows": "One for each quarter, with quarter, mul, coverage and flagged."},
    example="""
        >>> lifeshock.quarters(country="PRI", baseline="2015-2016", shock=2017).rows[0]["quarter"]
        '2017-Q1'
    """,
)
MONTHS = Analysis(
    "months",
    "The MUL of each month.",
    lambda study: _by_period(study, "month"),
    keys=_KEYS,
    attributes={"rows": "One for each month, with month, mul, coverage and flagged."},
    example="""
        >>> rows = lifeshock.months(country="PRI", baseline="2015-2016", shock=2017).rows
        >>> max(rows, key=lambda row: row["mul"])["month"]
        '2017-10'
    """,
)
