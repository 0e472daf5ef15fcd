"""One function for each analysis. `make generated` writes this file: do not edit it."""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Literal, TypedDict, Unpack

from lifeshock.calls import Data, call
from lifeshock.results.result import Result


class Reading(TypedDict, total=False):
    """What a file leaves open."""

    place: str
    """The place that a file is about."""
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
    counts: Literal["new", "cumulative"]
    """Whether a series counts new deaths or a running total."""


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
    """The Mean Unfulfilled Lifespan (MUL) of a shock, its two factors and its verdict.

    Parameters
    ----------
    country
        A source's code, an ISO code or a name; hmd:USA picks a source. The default is the place of
        your own data, or else the United States.
    sex
        The default is both sexes together.
    open_group
        A last age group that starts below 95 is spread over single ages, unless this is given.
    baseline
        The years that stand for no shock: auto, 2019, or 2015-2019 pooled. The default is auto on
        the page and in Python, and the year before the shock in flags and the API.
    shock
        The shock's year, or its years, as in 2020-2022. The default is 2020, or else the last year
        with data.
    trend
        Carry the trend of the baseline years on to the shock.
    rule
        The rule for years of life lost; exact by default.
    against
        Take the baseline from another place, by default in the same year.
    against_sex
        Take the baseline from another sex, by default in the same year.
    standard
        The standard population; who by default, and mean is that of the loaded life tables.
    data
        Files, folders or pandas tables of your own, which are used without being stored.
    **reading
        What a file leaves open, such as place or population_date: see `Reading`.

    Attributes
    ----------
    mul
        The years of life lost, averaged over all who died.
    verdict
        loss, gain or ordinary, always judged against the automatic baseline. Where there is none,
        verdict_withheld says why.
    band_mul_low, band_mul_high
        The band that holds 95 % of ordinary years, for the baseline in use. The P-score and the
        change in life expectancy have bands too.
    automatic_baseline, automatic_mul
        What the verdict rests on.
    headline
        The finding, the verdict and the toll, in words.
    deaths, excess_deaths
        All deaths, and those beyond the expected.
    p_score, excess_share
        Excess deaths over expected deaths, and over all deaths.
    yll, yll_per_person, yll_per_excess_death
        The years of life lost in all, for each person alive and by each excess death. Where the
        last has no meaning, split_withheld says why.
    e0_baseline, e0_shock, e0_change
        Life expectancy as expected and as observed. For several years these are means.
    mul_stationary, mul_standardized
        The MUL in the life table's population and in the standard one.
    ascdr, yll_rate_standardized
        Deaths and years of life lost for each standard person.
    mul_low, mul_high, direction
        The 95 % interval for chance alone, and whether it lies above zero (loss), below (gain) or
        around it (unclear). This is not the verdict.
    ordinary_mul_low, ordinary_mul_high
        The lowest and highest MUL of the 20 years before, shocks included. They are missing where
        fewer than five such years exist.
    doubts
        The signs that the figures of these years are wrong.
    warnings
        The doubts, and what else to know before quoting the headline.
    provisional
        True where a year comes from weekly or monthly deaths by age, because no annual source has
        it yet.
    main_causes
        Only where causes of death are loaded: a sentence that names the largest.
    years
        For several years only: one such record for each. In a CSV or a data frame they are the rows
        beneath the total.

    Examples
    --------
    >>> import lifeshock
    >>> result = lifeshock.shock(country="USA", sex="male", baseline="2015-2019", shock=2020)
    >>> round(result.mul, 1), round(result.e0_change, 1), result.verdict
    (2.3, -2.0, 'loss')
    """
    return call(
        "shock",
        data,
        country=country,
        sex=sex,
        open_group=open_group,
        baseline=baseline,
        shock=shock,
        trend=trend,
        rule=rule,
        against=against,
        against_sex=against_sex,
        standard=standard,
        **reading,
    )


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
    """When a place came back to its old life expectancy, and to ordinary years.

    Parameters
    ----------
    country
        A source's code, an ISO code or a name; hmd:USA picks a source. The default is the place of
        your own data, or else the United States.
    sex
        The default is both sexes together.
    open_group
        A last age group that starts below 95 is spread over single ages, unless this is given.
    baseline
        The years that stand for no shock: auto, 2019, or 2015-2019 pooled. The default is auto on
        the page and in Python, and the year before the shock in flags and the API.
    shock
        The shock's year, or its years, as in 2020-2022. The default is 2020, or else the last year
        with data.
    trend
        Carry the trend of the baseline years on to the shock.
    rule
        The rule for years of life lost; exact by default.
    data
        Files, folders or pandas tables of your own, which are used without being stored.
    **reading
        What a file leaves open, such as place or population_date: see `Reading`.

    Attributes
    ----------
    rows
        One for each year from the shock on, with year, mul, e0, e0_expected, verdict,
        cumulative_excess_deaths and the bands.
    back_at_old_e0, back_in_band
        The first year back at the life expectancy of the baseline's last year, and the first back
        within the ordinary band.
    below_old_e0_again, above_band_again
        The years after each return that undid it.

    Examples
    --------
    >>> import lifeshock
    >>> result = lifeshock.recovery(country="USA", shock=2020)
    >>> result.old_e0_year, [row["verdict"] for row in result.rows[:2]]
    (2019, ['loss', 'loss'])
    """
    return call(
        "recovery",
        data,
        country=country,
        sex=sex,
        open_group=open_group,
        baseline=baseline,
        shock=shock,
        trend=trend,
        rule=rule,
        **reading,
    )


def trends(
    *,
    country: str | None = None,
    sex: Literal["both", "female", "male"] = "both",
    open_group: Literal["extended", "given"] = "extended",
    data: Data = None,
    **reading: Unpack[Reading],
) -> Result:
    """The mean age at death, its standardized form and life expectancy, for every year.

    Parameters
    ----------
    country
        A source's code, an ISO code or a name; hmd:USA picks a source. The default is the place of
        your own data, or else the United States.
    sex
        The default is both sexes together.
    open_group
        A last age group that starts below 95 is spread over single ages, unless this is given.
    data
        Files, folders or pandas tables of your own, which are used without being stored.
    **reading
        What a file leaves open, such as place or population_date: see `Reading`.

    Attributes
    ----------
    rows
        One for each year, with year, mad, mad_st, e0, cal, cal_left_sum, lcle, and borrowed_share,
        the part of MADst that rests on borrowed rates.

    Examples
    --------
    >>> import lifeshock
    >>> table = lifeshock.trends(country="Denmark", sex="female").to_frame()
    >>> table.set_index("year").loc[2010, ["mad", "e0"]].astype(float).round(1).tolist()
    [79.5, 81.3]
    """
    return call("trends", data, country=country, sex=sex, open_group=open_group, **reading)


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
    """The MUL in rolling windows, from daily, weekly or monthly deaths.

    Parameters
    ----------
    country
        A source's code, an ISO code or a name; hmd:USA picks a source. The default is the place of
        your own data, or else the United States.
    sex
        The default is both sexes together.
    open_group
        A last age group that starts below 95 is spread over single ages, unless this is given.
    baseline
        The years that stand for no shock: auto, 2019, or 2015-2019 pooled. The default is auto on
        the page and in Python, and the year before the shock in flags and the API.
    shock
        The shock's year, or its years, as in 2020-2022. The default is 2020, or else the last year
        with data.
    trend
        Carry the trend of the baseline years on to the shock.
    series
        Which dated deaths to use: a source (jhu), a cause (all, covid, heart), a file's name, or a
        place that borrows this one's life table.
    window
        The days in a window; 7 by default, and a multiple of 7 for weekly data.
    payll
        The years of life that one of the shock's deaths costs, or the way to find them. The default
        suits the series.
    pattern
        Death rates by age for the PAYLL, as in 0:1,45:30,65:400 or age:female/male. The command and
        Python also take a file with the columns age and rate.
    expected_deaths
        The deaths from all causes to expect in a year.
    life_table
        The place whose life table a series borrows; by default its country.
    start
        The first day; by default 1 January of the shock.
    end
        The last day; by default 31 December of the shock.
    competing_risks
        With reported deaths from one cause, take those killed out of the population at risk.
    places
        Other places to show beside it, as in ESP;ITA.
    data
        Files, folders or pandas tables of your own, which are used without being stored.
    **reading
        What a file leaves open, such as place or population_date: see `Reading`.

    Attributes
    ----------
    rows
        One for each window, with date (its last day), mul, band_low, band_high, deaths,
        expected_deaths and cumulative_yll.
    peak_verdict
        loss if a window clearly stands out, else ordinary.
    peak_date, peak_mul
        The peak; where the verdict is ordinary, only the highest window.
    total_deaths, total_excess_deaths, total_p_score, total_yll, total_mul
        From start to end, without the stretches in unfinished. For one cause, the excess deaths are
        its own.
    payll
        The years of life that one of the shock's deaths costs.
    warnings
        What makes the figures doubtful.

    Examples
    --------
    >>> import lifeshock
    >>> maria = lifeshock.rolling(country="Puerto Rico", baseline="2015-2016", shock=2017)
    >>> maria.peak_verdict, maria.peak_date
    ('loss', '2017-09-30')
    """
    return call(
        "rolling",
        data,
        country=country,
        sex=sex,
        open_group=open_group,
        baseline=baseline,
        shock=shock,
        trend=trend,
        series=series,
        window=window,
        payll=payll,
        pattern=pattern,
        expected_deaths=expected_deaths,
        life_table=life_table,
        start=start,
        end=end,
        competing_risks=competing_risks,
        places=places,
        **reading,
    )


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
    """The MUL of each quarter.

    Parameters
    ----------
    country
        A source's code, an ISO code or a name; hmd:USA picks a source. The default is the place of
        your own data, or else the United States.
    sex
        The default is both sexes together.
    open_group
        A last age group that starts below 95 is spread over single ages, unless this is given.
    baseline
        The years that stand for no shock: auto, 2019, or 2015-2019 pooled. The default is auto on
        the page and in Python, and the year before the shock in flags and the API.
    shock
        The shock's year, or its years, as in 2020-2022. The default is 2020, or else the last year
        with data.
    trend
        Carry the trend of the baseline years on to the shock.
    series
        Which dated deaths to use: a source (jhu), a cause (all, covid, heart), a file's name, or a
        place that borrows this one's life table.
    window
        The days in a window; 7 by default, and a multiple of 7 for weekly data.
    payll
        The years of life that one of the shock's deaths costs, or the way to find them. The default
        suits the series.
    pattern
        Death rates by age for the PAYLL, as in 0:1,45:30,65:400 or age:female/male. The command and
        Python also take a file with the columns age and rate.
    expected_deaths
        The deaths from all causes to expect in a year.
    life_table
        The place whose life table a series borrows; by default its country.
    start
        The first day; by default 1 January of the shock.
    end
        The last day; by default 31 December of the shock.
    competing_risks
        With reported deaths from one cause, take those killed out of the population at risk.
    places
        Other places to show beside it, as in ESP;ITA.
    data
        Files, folders or pandas tables of your own, which are used without being stored.
    **reading
        What a file leaves open, such as place or population_date: see `Reading`.

    Attributes
    ----------
    rows
        One for each quarter, with quarter, mul, coverage, flagged and unfinished.

    Examples
    --------
    >>> import lifeshock
    >>> lifeshock.quarters(country="PRI", baseline="2015-2016", shock=2017).rows[0]["quarter"]
    '2017-Q1'
    """
    return call(
        "quarters",
        data,
        country=country,
        sex=sex,
        open_group=open_group,
        baseline=baseline,
        shock=shock,
        trend=trend,
        series=series,
        window=window,
        payll=payll,
        pattern=pattern,
        expected_deaths=expected_deaths,
        life_table=life_table,
        start=start,
        end=end,
        competing_risks=competing_risks,
        places=places,
        **reading,
    )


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
    """The MUL of each month.

    Parameters
    ----------
    country
        A source's code, an ISO code or a name; hmd:USA picks a source. The default is the place of
        your own data, or else the United States.
    sex
        The default is both sexes together.
    open_group
        A last age group that starts below 95 is spread over single ages, unless this is given.
    baseline
        The years that stand for no shock: auto, 2019, or 2015-2019 pooled. The default is auto on
        the page and in Python, and the year before the shock in flags and the API.
    shock
        The shock's year, or its years, as in 2020-2022. The default is 2020, or else the last year
        with data.
    trend
        Carry the trend of the baseline years on to the shock.
    series
        Which dated deaths to use: a source (jhu), a cause (all, covid, heart), a file's name, or a
        place that borrows this one's life table.
    window
        The days in a window; 7 by default, and a multiple of 7 for weekly data.
    payll
        The years of life that one of the shock's deaths costs, or the way to find them. The default
        suits the series.
    pattern
        Death rates by age for the PAYLL, as in 0:1,45:30,65:400 or age:female/male. The command and
        Python also take a file with the columns age and rate.
    expected_deaths
        The deaths from all causes to expect in a year.
    life_table
        The place whose life table a series borrows; by default its country.
    start
        The first day; by default 1 January of the shock.
    end
        The last day; by default 31 December of the shock.
    competing_risks
        With reported deaths from one cause, take those killed out of the population at risk.
    places
        Other places to show beside it, as in ESP;ITA.
    data
        Files, folders or pandas tables of your own, which are used without being stored.
    **reading
        What a file leaves open, such as place or population_date: see `Reading`.

    Attributes
    ----------
    rows
        One for each month, with month, mul, coverage, flagged and unfinished.

    Examples
    --------
    >>> import lifeshock
    >>> rows = lifeshock.months(country="PRI", baseline="2015-2016", shock=2017).rows
    >>> max(rows, key=lambda row: row["mul"])["month"]
    '2017-10'
    """
    return call(
        "months",
        data,
        country=country,
        sex=sex,
        open_group=open_group,
        baseline=baseline,
        shock=shock,
        trend=trend,
        series=series,
        window=window,
        payll=payll,
        pattern=pattern,
        expected_deaths=expected_deaths,
        life_table=life_table,
        start=start,
        end=end,
        competing_risks=competing_risks,
        places=places,
        **reading,
    )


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
    """Every place that has dated deaths, ranked by the MUL of one quarter.

    Parameters
    ----------
    sex
        The default is both sexes together.
    open_group
        A last age group that starts below 95 is spread over single ages, unless this is given.
    baseline
        The years that stand for no shock: auto, 2019, or 2015-2019 pooled. The default is auto on
        the page and in Python, and the year before the shock in flags and the API.
    shock
        The shock's year, or its years, as in 2020-2022. The default is 2020, or else the last year
        with data.
    trend
        Carry the trend of the baseline years on to the shock.
    series
        Which dated deaths to use: a source (jhu), a cause (all, covid, heart), a file's name, or a
        place that borrows this one's life table.
    payll
        The years of life that one of the shock's deaths costs, or the way to find them. The default
        suits the series.
    pattern
        Death rates by age for the PAYLL, as in 0:1,45:30,65:400 or age:female/male. The command and
        Python also take a file with the columns age and rate.
    competing_risks
        With reported deaths from one cause, take those killed out of the population at risk.
    quarter
        The quarter to rank, as in 2020-Q2; by default the worst.
    data
        Files, folders or pandas tables of your own, which are used without being stored.
    **reading
        What a file leaves open, such as place or population_date: see `Reading`.

    Attributes
    ----------
    rows
        One for each place, the highest first, with name, quarter and mul.
    left_out
        The places whose quarter is unfinished or has no MUL, with the reason.

    Examples
    --------
    >>> import lifeshock
    >>> lifeshock.ranking(shock=2017, quarter="2017-Q4").rows[0]["name"]
    'Puerto Rico'
    """
    return call(
        "ranking",
        data,
        sex=sex,
        open_group=open_group,
        baseline=baseline,
        shock=shock,
        trend=trend,
        series=series,
        payll=payll,
        pattern=pattern,
        competing_risks=competing_risks,
        quarter=quarter,
        **reading,
    )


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
    """The MUL and the verdict of all loaded places, the largest first.

    Parameters
    ----------
    sex
        The default is both sexes together.
    open_group
        A last age group that starts below 95 is spread over single ages, unless this is given.
    baseline
        The years that stand for no shock: auto, 2019, or 2015-2019 pooled. The default is auto on
        the page and in Python, and the year before the shock in flags and the API.
    shock
        The shock's year, or its years, as in 2020-2022. The default is 2020, or else the last year
        with data.
    trend
        Carry the trend of the baseline years on to the shock.
    rule
        The rule for years of life lost; exact by default.
    standard
        The standard population; who by default, and mean is that of the loaded life tables.
    data
        Files, folders or pandas tables of your own, which are used without being stored.
    **reading
        What a file leaves open, such as place or population_date: see `Reading`.

    Attributes
    ----------
    rows
        One for each place, with the keys of shock.
    left_out
        The places that cannot answer, each with its name and reason.

    Examples
    --------
    >>> import lifeshock
    >>> result = lifeshock.compare(baseline=1994, shock=1995)
    >>> sorted(row["name"] for row in result.rows)
    ['Denmark', 'United States']
    """
    return call(
        "compare",
        data,
        sex=sex,
        open_group=open_group,
        baseline=baseline,
        shock=shock,
        trend=trend,
        rule=rule,
        standard=standard,
        **reading,
    )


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
    """A shock split by cause of death, and each cause's own MUL.

    Parameters
    ----------
    country
        A source's code, an ISO code or a name; hmd:USA picks a source. The default is the place of
        your own data, or else the United States.
    sex
        The default is both sexes together.
    open_group
        A last age group that starts below 95 is spread over single ages, unless this is given.
    baseline
        The years that stand for no shock: auto, 2019, or 2015-2019 pooled. The default is auto on
        the page and in Python, and the year before the shock in flags and the API.
    shock
        The shock's year, or its years, as in 2020-2022. The default is 2020, or else the last year
        with data.
    trend
        Carry the trend of the baseline years on to the shock.
    rule
        The rule for years of life lost; exact by default.
    against
        Take the baseline from another place, by default in the same year.
    against_sex
        Take the baseline from another sex, by default in the same year.
    grouping
        How causes of death are listed: in plain groups (the default), by ICD-10 chapter, or as in
        the source's own list.
    by
        One row for each cause (the default), or for each cause and age, or cause and year.
    data
        Files, folders or pandas tables of your own, which are used without being stored.
    **reading
        What a file leaves open, such as place or population_date: see `Reading`.

    Attributes
    ----------
    rows
        One for each cause, with cause, codes and deaths; its parts of the shock, excess_deaths, mul
        and e0_change; and its own cause_mul, payll, ayll and e0_gain_if_deleted.
    mul, e0_change
        The whole shock, which the parts sum to.
    split_withheld
        Why the rows have no parts of the shock, if they have none.
    warnings
        What to know before trusting the causes.

    Examples
    --------
    >>> import lifeshock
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
    """
    return call(
        "causes",
        data,
        country=country,
        sex=sex,
        open_group=open_group,
        baseline=baseline,
        shock=shock,
        trend=trend,
        rule=rule,
        against=against,
        against_sex=against_sex,
        grouping=grouping,
        by=by,
        **reading,
    )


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
    """Each age's part of the MUL, of the fall in life expectancy and of the standardized MUL.

    Parameters
    ----------
    country
        A source's code, an ISO code or a name; hmd:USA picks a source. The default is the place of
        your own data, or else the United States.
    sex
        The default is both sexes together.
    open_group
        A last age group that starts below 95 is spread over single ages, unless this is given.
    baseline
        The years that stand for no shock: auto, 2019, or 2015-2019 pooled. The default is auto on
        the page and in Python, and the year before the shock in flags and the API.
    shock
        The shock's year, or its years, as in 2020-2022. The default is 2020, or else the last year
        with data.
    trend
        Carry the trend of the baseline years on to the shock.
    rule
        The rule for years of life lost; exact by default.
    against
        Take the baseline from another place, by default in the same year.
    against_sex
        Take the baseline from another sex, by default in the same year.
    standard
        The standard population; who by default, and mean is that of the loaded life tables.
    data
        Files, folders or pandas tables of your own, which are used without being stored.
    **reading
        What a file leaves open, such as place or population_date: see `Reading`.

    Attributes
    ----------
    rows
        One for each age, with age, label, deaths, exposure, excess_deaths, yll, mul, mul_stationary
        and mul_standardized.

    Examples
    --------
    >>> import lifeshock
    >>> table = lifeshock.ages(country="USA", baseline=2019, shock=2020).to_frame()
    >>> round(float(table["mul"].sum()), 1)
    2.2
    """
    return call(
        "ages",
        data,
        country=country,
        sex=sex,
        open_group=open_group,
        baseline=baseline,
        shock=shock,
        trend=trend,
        rule=rule,
        against=against,
        against_sex=against_sex,
        standard=standard,
        **reading,
    )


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
    """Why the three mean ages at death differ and move, and the geometric mean of the rates.

    Parameters
    ----------
    country
        A source's code, an ISO code or a name; hmd:USA picks a source. The default is the place of
        your own data, or else the United States.
    sex
        The default is both sexes together.
    open_group
        A last age group that starts below 95 is spread over single ages, unless this is given.
    baseline
        The years that stand for no shock: auto, 2019, or 2015-2019 pooled. The default is auto on
        the page and in Python, and the year before the shock in flags and the API.
    shock
        The shock's year, or its years, as in 2020-2022. The default is 2020, or else the last year
        with data.
    trend
        Carry the trend of the baseline years on to the shock.
    data
        Files, folders or pandas tables of your own, which are used without being stored.
    **reading
        What a file leaves open, such as place or population_date: see `Reading`.

    Attributes
    ----------
    rows
        One for each of mad, mad_st and e0, with its baseline and shock values, its change, the
        parts from_rates and from_structure, and its gap to MADst.
    del_ratio, del_ratio_50
        The change in the geometric mean of the death rates, at all ages and from 50.

    Examples
    --------
    >>> import lifeshock
    >>> result = lifeshock.averages(country="USA", baseline=2019, shock=2020)
    >>> [row["measure"] for row in result.rows]
    ['mad', 'mad_st', 'e0']
    """
    return call(
        "averages",
        data,
        country=country,
        sex=sex,
        open_group=open_group,
        baseline=baseline,
        shock=shock,
        trend=trend,
        **reading,
    )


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
    """The life tables of the baseline and the shock year.

    Parameters
    ----------
    country
        A source's code, an ISO code or a name; hmd:USA picks a source. The default is the place of
        your own data, or else the United States.
    sex
        The default is both sexes together.
    open_group
        A last age group that starts below 95 is spread over single ages, unless this is given.
    baseline
        The years that stand for no shock: auto, 2019, or 2015-2019 pooled. The default is auto on
        the page and in Python, and the year before the shock in flags and the API.
    shock
        The shock's year, or its years, as in 2020-2022. The default is 2020, or else the last year
        with data.
    trend
        Carry the trend of the baseline years on to the shock.
    data
        Files, folders or pandas tables of your own, which are used without being stored.
    **reading
        What a file leaves open, such as place or population_date: see `Reading`.

    Attributes
    ----------
    rows
        One for each table and age, with mx, ax, qx, lx, dx, Lx and ex.

    Examples
    --------
    >>> import lifeshock
    >>> first = lifeshock.tables(country="USA", baseline=2019, shock=2020).rows[0]
    >>> first["table"], first["age"], round(first["ex"])
    ('baseline', 0, 79)
    """
    return call(
        "tables",
        data,
        country=country,
        sex=sex,
        open_group=open_group,
        baseline=baseline,
        shock=shock,
        trend=trend,
        **reading,
    )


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
    """The MUL of every year, and which years were shocks.

    Parameters
    ----------
    country
        A source's code, an ISO code or a name; hmd:USA picks a source. The default is the place of
        your own data, or else the United States.
    sex
        The default is both sexes together.
    open_group
        A last age group that starts below 95 is spread over single ages, unless this is given.
    baseline
        The years that stand for no shock: auto, 2019, or 2015-2019 pooled. The default is auto on
        the page and in Python, and the year before the shock in flags and the API.
    shock
        The shock's year, or its years, as in 2020-2022. The default is 2020, or else the last year
        with data.
    trend
        Carry the trend of the baseline years on to the shock.
    rule
        The rule for years of life lost; exact by default.
    data
        Files, folders or pandas tables of your own, which are used without being stored.
    **reading
        What a file leaves open, such as place or population_date: see `Reading`.

    Attributes
    ----------
    rows
        One for each year. Its verdict, automatic_mul and band are against its own automatic
        baseline, and event names a well-known shock. Its mul and marked are against the year
        before. e0_loss_from_same_shock is what the chosen shock would have cost then.

    Examples
    --------
    >>> import lifeshock
    >>> rows = lifeshock.history(country="USA").rows
    >>> [row["year"] for row in rows if row["event"] == "COVID-19"]
    [2020, 2021, 2022]
    """
    return call(
        "history",
        data,
        country=country,
        sex=sex,
        open_group=open_group,
        baseline=baseline,
        shock=shock,
        trend=trend,
        rule=rule,
        **reading,
    )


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
    """The MUL under each usual baseline.

    Parameters
    ----------
    country
        A source's code, an ISO code or a name; hmd:USA picks a source. The default is the place of
        your own data, or else the United States.
    sex
        The default is both sexes together.
    open_group
        A last age group that starts below 95 is spread over single ages, unless this is given.
    baseline
        The years that stand for no shock: auto, 2019, or 2015-2019 pooled. The default is auto on
        the page and in Python, and the year before the shock in flags and the API.
    shock
        The shock's year, or its years, as in 2020-2022. The default is 2020, or else the last year
        with data.
    trend
        Carry the trend of the baseline years on to the shock.
    rule
        The rule for years of life lost; exact by default.
    standard
        The standard population; who by default, and mean is that of the loaded life tables.
    data
        Files, folders or pandas tables of your own, which are used without being stored.
    **reading
        What a file leaves open, such as place or population_date: see `Reading`.

    Attributes
    ----------
    rows
        One for each baseline, with the keys of shock.
    left_out
        The baselines that the data do not allow, each with its name and reason.

    Examples
    --------
    >>> import lifeshock
    >>> rows = lifeshock.baselines(country="USA", shock=2020).rows
    >>> [row["baseline"] for row in rows]
    ['2019', '2017-2019', '2015-2019', '2015-2019', '2010-2019']
    """
    return call(
        "baselines",
        data,
        country=country,
        sex=sex,
        open_group=open_group,
        baseline=baseline,
        shock=shock,
        trend=trend,
        rule=rule,
        standard=standard,
        **reading,
    )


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
    """Between years of life lost and life expectancy, when all death rates rise alike.

    Parameters
    ----------
    country
        A source's code, an ISO code or a name; hmd:USA picks a source. The default is the place of
        your own data, or else the United States.
    sex
        The default is both sexes together.
    open_group
        A last age group that starts below 95 is spread over single ages, unless this is given.
    baseline
        The years that stand for no shock: auto, 2019, or 2015-2019 pooled. The default is auto on
        the page and in Python, and the year before the shock in flags and the API.
    shock
        The shock's year, or its years, as in 2020-2022. The default is 2020, or else the last year
        with data.
    trend
        Carry the trend of the baseline years on to the shock.
    epsilon
        The rise in all death rates to convert; 0.1 by default.
    yll
        Convert these years of life lost.
    e0_loss
        Convert this loss of life expectancy.
    to_age
        The age up to which potential years of life lost are counted; 75 by default.
    standard
        The standard population; who by default, and mean is that of the loaded life tables.
    data
        Files, folders or pandas tables of your own, which are used without being stored.
    **reading
        What a file leaves open, such as place or population_date: see `Reading`.

    Attributes
    ----------
    epsilon
        The rise in all death rates, as a fraction.
    e0_loss, e0_loss_keyfitz
        The life expectancy lost: exactly, and by Keyfitz's estimate.
    e_dagger, entropy
        The years that one death costs, and their share of life expectancy.
    pyll
        The potential years of life lost before to_age.
    rows
        The years of life lost in the real, the standard and the life table's population.

    Examples
    --------
    >>> import lifeshock
    >>> round(lifeshock.convert(country="USA", baseline=2019, e0_loss=1.5).epsilon, 2)
    0.13
    """
    return call(
        "convert",
        data,
        country=country,
        sex=sex,
        open_group=open_group,
        baseline=baseline,
        shock=shock,
        trend=trend,
        epsilon=epsilon,
        yll=yll,
        e0_loss=e0_loss,
        to_age=to_age,
        standard=standard,
        **reading,
    )
