"""The MUL within the year: in rolling windows, by quarter and by month, and places ranked."""

from collections.abc import Callable

from core.dated.rolling import Rolling, YearBasis
from core.dated.totals import CalendarPeriod
from core.errors import LifeshockError
from core.notes import Note, weighing
from lifeshock.analyses.analysis import POPULATION_KEYS, YEAR_KEYS, Analysis
from lifeshock.charts import dated, quarters
from lifeshock.keys.selection import AUTO
from lifeshock.results import records
from lifeshock.results.records import Record
from lifeshock.results.result import Result
from lifeshock.results.summary import summary_of
from lifeshock.results.tables import ResultTable
from lifeshock.studies.annual import Study
from lifeshock.studies.dated import Curve, curves, with_a_series_year
from lifeshock.studies.ranking import ranking
from lifeshock.studies.two_sources import beside_annual
from lifeshock.text import curve_details, headline, several_curves
from lifeshock.text import dated as sentences
from lifeshock.text import ranking as ranked
from lifeshock.text.choice import unanswered
from lifeshock.text.notes import about
from lifeshock.text.words import number

_KEYS = (
    *POPULATION_KEYS,
    *YEAR_KEYS,
    *("series", "window", "payll", "pattern", "expected_deaths", "life_table", "start", "end"),
    *("competing_risks", "places"),
)
_MOST_MONTHS_SHOWN = 12


def _figures(found: Curve) -> Record:
    result = found.rolling
    peak_date, peak_mul = result.peak or (None, None)
    series, totals = result.series, result.totals
    return records.plain(
        {
            "series": series.description,
            "life_table_source": result.life_table_source or None,
            "window": result.window if series.step in ("day", "week") else None,
            "payll": result.payll,
            "payll_method": result.payll_method,
            "by_year": [_of_year(year) for year in result.by_year],
            "by_age": result.shortcut is not None,
            "expected_method": result.expected_method,
            "baseline_years": list(result.baseline_years),
            "band_method": result.band.method if result.band else None,
            "approximate": result.approximate,
            "sex_estimated": result.is_sex_estimated,
            "peak_date": peak_date,
            "peak_mul": peak_mul,
            "peak_verdict": result.peak_verdict,
            "start": result.start,
            "end": result.end,
            "total_start": totals.first,
            "total_end": totals.last,
            "total_days": totals.days,
            "total_deaths": totals.deaths,
            "total_expected_deaths": totals.expected_deaths,
            "total_excess_deaths": totals.excess_deaths,
            "total_p_score": totals.p_score,
            "total_yll": totals.yll,
            "total_mul": totals.mul,
            "artefacts": [records.plain(vars(artefact)) for artefact in result.artefacts],
            "unfinished": [records.plain(vars(stretch)) for stretch in result.unfinished],
            "warnings": [],
            "headline": headline.finding(found.summary),
        }
        | records.basis(found.summary)
    )


def _of_year(year: YearBasis) -> Record:
    return records.plain(vars(year) | {"baseline_years": list(year.baseline_years)})


def _answer(study: Study, unit: str, rows_of: Callable[[Rolling], list[Record]]) -> Result:
    """`unit` is that of the table for people, and of the chart unless it is `window`."""
    every = curves(study)
    own, *others = every.found.values()
    shown, summary = [one.rolling for one in every.found.values()], own.summary
    annual_mul, difference = beside_annual(study)

    def record() -> Record:
        found = _about(own) | records.years(own.rolling.baseline, study.span) | _figures(own)
        if len({year.against for year in own.rolling.by_year}) > 1 and own.rolling.is_automatic:
            found["baseline"] = AUTO
        found |= {"annual_mul": annual_mul, "difference": difference or None}
        if not study.selection.places:
            return found | {"rows": rows_of(own.rolling)}
        rows = [
            {"place": r.series.place.name} | row | {"series": r.series.description}
            for r in shown
            for row in rows_of(r)
        ]
        places = [_about(c) | _figures(c) for c in (own, *others)]
        return found | {"rows": rows, "places": places}

    details = [curve_details.qualification(summary, own.rolling), sentences.toll(summary)]
    details += [headline.event_sentence(summary), *sentences.rests_on(summary), difference]
    details += [headline.finding(other.summary) for other in others]
    beside = [
        about(other.summary.place.name, note).changed(weight="warning")
        for other in others
        for note in weighing(other.summary.notes, "doubt", "warning")
    ]
    artefacts = (Note("artefacts", text) for text in curve_details.artefacts(own.rolling))
    return Result(
        record,
        headline.finding(summary),
        lambda: dated.curves(shown) if unit == "window" else quarters.periods(shown, unit),
        details=[line for line in details if line],
        key_figures=curve_details.labelled_figures(summary, own.rolling),
        short_table=_short_table(shown, unit),
        summary=summary,
        notes=[*beside, *artefacts, *every.notes],
    )


def _about(found: Curve) -> Record:
    return records.about(found.summary.place, found.summary.sex, found.rolling.series.source)


def _short_table(shown: list[Rolling], unit: str) -> ResultTable:
    """Hundreds of windows are for a CSV file; people get months, or quarters."""
    if unit == "window":
        few = len(shown) == 1 and 0 < len(shown[0].months) <= _MOST_MONTHS_SHOWN
        unit = "month" if few else "quarter"
    labels = several_curves.labels([summary_of(result) for result in shown], windows=False)
    rows = [
        [label, period.label, *_cells(period)]
        for result, label in zip(shown, labels, strict=True)
        for period in quarters.periods_of(result, unit)
        if period.coverage or period.flagged
    ]
    first = 0 if len(shown) > 1 else 1
    kinds = ("excess" if result.series.cause == "all" else "from the cause" for result in shown)
    counted = " or ".join(dict.fromkeys(kinds))
    columns = ["place", unit, "MUL", "deaths", counted, "remark"]
    return ResultTable(columns[first:], [row[first:] for row in rows])


def _cells(period: CalendarPeriod) -> list[str | int | None]:
    counts = (round(n) if period.coverage else None for n in (period.deaths, period.excess_deaths))
    remark = ", ".join(word for word in ("unfinished", "flagged") if getattr(period, word))
    return [f"{number(period.mul):>6}", *counts, remark]


def _by_period(study: Study, unit: str) -> Result:
    def rows_of(result: Rolling) -> list[Record]:
        if not quarters.periods_of(result, unit):
            raise LifeshockError(
                f"The {result.series.description} of {result.series.place.name} have no monthly "
                "detail: ask for quarters."
            )
        return [
            records.plain({unit: p.label} | {k: v for k, v in vars(p).items() if k != "label"})
            for p in quarters.periods_of(result, unit)
        ]

    return _answer(study, unit, rows_of)


def _ranking(study: Study) -> Result:
    found = ranking(study)
    # The warnings of the place that the headline names stand beside it.
    notes = [
        about(place.label, note).changed(weight="warning" if place is found.places[0] else "remark")
        for place in found.places
        for note in place.warnings
    ]
    notes += unanswered(study.catalog, (place.handle for place in found.places), found.left_out)
    record: Record = {"quarter": found.quarter, "sex": study.selection.sex, "notes": []}
    record |= {"rows": quarters.ranking_table(found).records()} | records.left_out(found.left_out)
    return Result(
        record,
        f"{ranked.title(found)}.",
        lambda: quarters.ranking(found),
        details=ranked.basis(found),
        columns=("name", "mul", "baseline", "flagged", "approximate"),
        notes=notes,
    )


ROLLING = Analysis(
    "rolling",
    "The MUL in rolling windows, from daily, weekly or monthly deaths.",
    lambda study: _answer(study, "window", lambda found: dated.rolling_table(found).records()),
    keys=_KEYS,
    attributes={
        "rows": "One for each window, with date (its last day), mul, band_low, band_high, deaths, "
        "expected_deaths and cumulative_yll.",
        "peak_verdict": "loss if a window clearly stands out, else ordinary.",
        "peak_date, peak_mul": "The peak; where the verdict is ordinary, only the highest window.",
        "total_deaths, total_excess_deaths, total_p_score, total_yll, total_mul": "From start to "
        "end, without the stretches in unfinished. For one cause, the excess deaths are its own.",
        "payll": "The years of life that one of the shock's deaths costs.",
        "by_year": "One for each calendar year, with its own payll and baseline (against).",
        "total_start, total_end": "The first and the last day that the totals cover.",
        "annual_mul": "That of the annual data, if they cover the same people and dates.",
        "warnings": "What to know before quoting the headline, the doubts first.",
        "sources": "Those of the series, of the life table and of all else that was used.",
    },
    example="""
        >>> maria = lifeshock.rolling(country="Puerto Rico", baseline="2015-2016", shock=2017)
        >>> maria.peak_verdict, maria.peak_date
        ('loss', '2017-09-30')
    """,
    prepare=with_a_series_year,
)
QUARTERS = Analysis(
    "quarters",
    "The MUL of each quarter.",
    lambda study: _by_period(study, "quarter"),
    keys=_KEYS,
    attributes={
        "rows": "One for each quarter, with quarter, mul, coverage, flagged and unfinished."
    },
    example="""
        >>> lifeshock.quarters(country="PRI", baseline="2015-2016", shock=2017).rows[0]["quarter"]
        '2017-Q1'
    """,
    prepare=with_a_series_year,
)
MONTHS = Analysis(
    "months",
    "The MUL of each month.",
    lambda study: _by_period(study, "month"),
    keys=_KEYS,
    attributes={"rows": "One for each month, with month, mul, coverage, flagged and unfinished."},
    example="""
        >>> rows = lifeshock.months(country="PRI", baseline="2015-2016", shock=2017).rows
        >>> max(rows, key=lambda row: row["mul"])["month"]
        '2017-10'
    """,
    prepare=with_a_series_year,
)
RANKING = Analysis(
    "ranking",
    "Every place that has dated deaths, ranked by the MUL of one quarter.",
    _ranking,
    keys=(
        "sex",
        "open_group",
        *YEAR_KEYS,
        "series",
        "payll",
        "pattern",
        "competing_risks",
        "quarter",
    ),
    attributes={
        "rows": "One for each place, the highest first, with name, quarter and mul.",
        "left_out": "The places that are unfinished, in doubt or without an MUL, with the reason.",
    },
    example="""
        >>> lifeshock.ranking(shock=2017, quarter="2017-Q4").rows[0]["name"]
        'Puerto Rico'
    """,
    prepare=with_a_series_year,
)
