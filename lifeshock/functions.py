"""One function for each analysis. `make generated` writes this file: do not edit it."""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Literal, TypedDict, Unpack

from lifeshock.calls import Data, call, documented
from lifeshock.results.result import Result


class Reading(TypedDict, total=False):
    """What a file leaves open."""

    place: str | int | Sequence[str] | Mapping[str, str]
    """The place that a file is about. FILE: before it picks one file."""
    region_of: str
    """The country that a file's regions belong to."""
    column: str | int | Sequence[str] | Mapping[str, str]
    """What a column holds, as in Tote=deaths. FILE: before it picks one file."""
    sheet: str | int | Sequence[str] | Mapping[str, str]
    """The sheet of a workbook to read. FILE: before it picks one file."""
    where: str | int | Sequence[str] | Mapping[str, str]
    """Keep only the rows with this value. FILE: before it picks one file."""
    value: str | int | Sequence[str] | Mapping[str, str]
    """What a label stands for, as in Naiset=female. FILE: before it picks one file."""
    year: str | int | Sequence[str] | Mapping[str, str]
    """The year of a file that gives none. FILE: before it picks one file."""
    weeks: str | int | Sequence[str] | Mapping[str, str]
    """How a file numbers its weeks. FILE: before it picks one file."""
    population_date: Literal["start", "mid", "end"]
    """When in the year a file's population was counted; mid by default."""
    measure: Literal["deaths", "exposure", "population", "rates"]
    """What a file's figures are."""
    decimal: Literal["point", "comma"]
    """A file's decimal mark."""
    date_order: Literal["dmy", "mdy"]
    """How a file writes 01/02/2020."""
    cause: str
    """What the deaths of a series are from, if it does not say."""
    counts: Literal["new", "cumulative", "rows"]
    """Whether deaths are counted as new, as a running total, or one to a row."""


@documented
def shock(
    *,
    country: str | None = None,
    sex: Literal["both", "female", "male"] = "both",
    open_group: Literal["extended", "given"] = "extended",
    baseline: int | str | None = None,
    shock: int | str | None = None,
    trend: bool = False,
    rule: Literal["exact", "conservative"] = "exact",
    against: str | None = None,
    against_sex: Literal["both", "female", "male"] | None = None,
    standard: Literal["who", "europe", "us", "mean"] = "who",
    data: Data = None,
    **reading: Unpack[Reading],
) -> Result:
    """The Mean Unfulfilled Lifespan (MUL) of a shock, its two factors and its verdict."""
    return call("shock", **locals())


@documented
def recovery(
    *,
    country: str | None = None,
    sex: Literal["both", "female", "male"] = "both",
    open_group: Literal["extended", "given"] = "extended",
    baseline: int | str | None = None,
    shock: int | str | None = None,
    trend: bool = False,
    rule: Literal["exact", "conservative"] = "exact",
    data: Data = None,
    **reading: Unpack[Reading],
) -> Result:
    """When a place came back to its old life expectancy, and to ordinary years."""
    return call("recovery", **locals())


@documented
def trends(
    *,
    country: str | None = None,
    sex: Literal["both", "female", "male"] = "both",
    open_group: Literal["extended", "given"] = "extended",
    data: Data = None,
    **reading: Unpack[Reading],
) -> Result:
    """The mean age at death, its standardized form and life expectancy, for every year."""
    return call("trends", **locals())


@documented
def rolling(
    *,
    country: str | None = None,
    sex: Literal["both", "female", "male"] = "both",
    open_group: Literal["extended", "given"] = "extended",
    baseline: int | str | None = None,
    shock: int | str | None = None,
    trend: bool = False,
    series: str | None = None,
    window: int = 7,
    payll: float | str = "auto",
    pattern: str | Path | None = None,
    expected_deaths: float | None = None,
    life_table: str | None = None,
    start: str | date | None = None,
    end: str | date | None = None,
    competing_risks: bool = False,
    places: str | Sequence[str] | None = None,
    data: Data = None,
    **reading: Unpack[Reading],
) -> Result:
    """The MUL in rolling windows, from daily, weekly or monthly deaths."""
    return call("rolling", **locals())


@documented
def quarters(
    *,
    country: str | None = None,
    sex: Literal["both", "female", "male"] = "both",
    open_group: Literal["extended", "given"] = "extended",
    baseline: int | str | None = None,
    shock: int | str | None = None,
    trend: bool = False,
    series: str | None = None,
    window: int = 7,
    payll: float | str = "auto",
    pattern: str | Path | None = None,
    expected_deaths: float | None = None,
    life_table: str | None = None,
    start: str | date | None = None,
    end: str | date | None = None,
    competing_risks: bool = False,
    places: str | Sequence[str] | None = None,
    data: Data = None,
    **reading: Unpack[Reading],
) -> Result:
    """The MUL of each quarter."""
    return call("quarters", **locals())


@documented
def months(
    *,
    country: str | None = None,
    sex: Literal["both", "female", "male"] = "both",
    open_group: Literal["extended", "given"] = "extended",
    baseline: int | str | None = None,
    shock: int | str | None = None,
    trend: bool = False,
    series: str | None = None,
    window: int = 7,
    payll: float | str = "auto",
    pattern: str | Path | None = None,
    expected_deaths: float | None = None,
    life_table: str | None = None,
    start: str | date | None = None,
    end: str | date | None = None,
    competing_risks: bool = False,
    places: str | Sequence[str] | None = None,
    data: Data = None,
    **reading: Unpack[Reading],
) -> Result:
    """The MUL of each month."""
    return call("months", **locals())


@documented
def ranking(
    *,
    sex: Literal["both", "female", "male"] = "both",
    open_group: Literal["extended", "given"] = "extended",
    baseline: int | str | None = None,
    shock: int | str | None = None,
    trend: bool = False,
    series: str | None = None,
    payll: float | str = "auto",
    pattern: str | Path | None = None,
    competing_risks: bool = False,
    quarter: str | None = None,
    data: Data = None,
    **reading: Unpack[Reading],
) -> Result:
    """Every place that has dated deaths, ranked by the MUL of one quarter."""
    return call("ranking", **locals())


@documented
def compare(
    *,
    sex: Literal["both", "female", "male"] = "both",
    open_group: Literal["extended", "given"] = "extended",
    baseline: int | str | None = None,
    shock: int | str | None = None,
    trend: bool = False,
    rule: Literal["exact", "conservative"] = "exact",
    standard: Literal["who", "europe", "us", "mean"] = "who",
    data: Data = None,
    **reading: Unpack[Reading],
) -> Result:
    """The MUL and the verdict of all loaded places, the largest first."""
    return call("compare", **locals())


@documented
def causes(
    *,
    country: str | None = None,
    sex: Literal["both", "female", "male"] = "both",
    open_group: Literal["extended", "given"] = "extended",
    baseline: int | str | None = None,
    shock: int | str | None = None,
    trend: bool = False,
    rule: Literal["exact", "conservative"] = "exact",
    against: str | None = None,
    against_sex: Literal["both", "female", "male"] | None = None,
    grouping: Literal["groups", "chapters", "own"] = "groups",
    by: Literal["cause", "age", "year"] = "cause",
    data: Data = None,
    **reading: Unpack[Reading],
) -> Result:
    """A shock split by cause of death, and each cause's own MUL."""
    return call("causes", **locals())


@documented
def ages(
    *,
    country: str | None = None,
    sex: Literal["both", "female", "male"] = "both",
    open_group: Literal["extended", "given"] = "extended",
    baseline: int | str | None = None,
    shock: int | str | None = None,
    trend: bool = False,
    rule: Literal["exact", "conservative"] = "exact",
    against: str | None = None,
    against_sex: Literal["both", "female", "male"] | None = None,
    standard: Literal["who", "europe", "us", "mean"] = "who",
    data: Data = None,
    **reading: Unpack[Reading],
) -> Result:
    """Each age's part of the MUL, of the fall in life expectancy and of the standardized MUL."""
    return call("ages", **locals())


@documented
def averages(
    *,
    country: str | None = None,
    sex: Literal["both", "female", "male"] = "both",
    open_group: Literal["extended", "given"] = "extended",
    baseline: int | str | None = None,
    shock: int | str | None = None,
    trend: bool = False,
    data: Data = None,
    **reading: Unpack[Reading],
) -> Result:
    """Why the three mean ages at death differ and move, and the geometric mean of the rates."""
    return call("averages", **locals())


@documented
def tables(
    *,
    country: str | None = None,
    sex: Literal["both", "female", "male"] = "both",
    open_group: Literal["extended", "given"] = "extended",
    baseline: int | str | None = None,
    shock: int | str | None = None,
    trend: bool = False,
    data: Data = None,
    **reading: Unpack[Reading],
) -> Result:
    """The life tables of the baseline and the shock year."""
    return call("tables", **locals())


@documented
def history(
    *,
    country: str | None = None,
    sex: Literal["both", "female", "male"] = "both",
    open_group: Literal["extended", "given"] = "extended",
    baseline: int | str | None = None,
    shock: int | str | None = None,
    trend: bool = False,
    rule: Literal["exact", "conservative"] = "exact",
    data: Data = None,
    **reading: Unpack[Reading],
) -> Result:
    """The MUL of every year, and which years were shocks."""
    return call("history", **locals())


@documented
def baselines(
    *,
    country: str | None = None,
    sex: Literal["both", "female", "male"] = "both",
    open_group: Literal["extended", "given"] = "extended",
    baseline: int | str | None = None,
    shock: int | str | None = None,
    trend: bool = False,
    rule: Literal["exact", "conservative"] = "exact",
    standard: Literal["who", "europe", "us", "mean"] = "who",
    data: Data = None,
    **reading: Unpack[Reading],
) -> Result:
    """The MUL under each usual baseline."""
    return call("baselines", **locals())


@documented
def convert(
    *,
    country: str | None = None,
    sex: Literal["both", "female", "male"] = "both",
    open_group: Literal["extended", "given"] = "extended",
    baseline: int | str | None = None,
    shock: int | str | None = None,
    trend: bool = False,
    epsilon: float = 0.1,
    yll: float | None = None,
    e0_loss: float | None = None,
    to_age: int = 75,
    standard: Literal["who", "europe", "us", "mean"] = "who",
    data: Data = None,
    **reading: Unpack[Reading],
) -> Result:
    """Between years of life lost and life expectancy, when all death rates rise alike."""
    return call("convert", **locals())
