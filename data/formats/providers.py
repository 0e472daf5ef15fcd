"""Named formats. Each is recognised by its headings and recast for the general reader."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from core.provenance import Source
from data import sources
from data.options import ReadOptions
from data.places import iso3_of
from data.tables import general
from data.tables.dates import is_period, sunday_week
from data.tables.general import Reading
from data.tables.numbers import numbers_of
from data.tables.table import Table, each, whole

_STMF_AGES = ("0-14", "15-64", "65-74", "75-84", "85+")
_LAST_UN_ESTIMATE = 2023
_EUROSTAT_AGGREGATES = re.compile(r"EU\d*(_.*)?|EA\d+|EEA.*|EFTA|DE_TOT")


@dataclass(frozen=True)
class Format:
    name: str
    source: Source
    fits: Callable[[Table], bool]
    recast: Callable[[Table], Table]
    options: ReadOptions = ReadOptions()  # noqa: RUF009 (frozen)

    def read(self, table: Table, options: ReadOptions) -> Reading:
        own = replace(
            self.options,
            population_date=options.population_date,
            place=options.place or self.options.place,
            decimal=options.decimal or self.options.decimal,
            date_order=options.date_order,
            measure=options.measure,
        )
        recast = self.recast(table)
        if not len(recast.cells):
            raise table.file.unknown("it has no rows for a country or a region")
        return general.read(recast, own, self.source, self.name)


def _jhu(table: Table) -> Table:
    if re.search(r"confirmed|recovered", table.file.name, re.I):
        raise table.file.unknown("it holds cases, not deaths; use the file of deaths")
    days = [i for i, heading in enumerate(table.headings) if is_period(heading)]
    codes = each(table.column("country/region"), iso3_of)
    table, countries = table.where(codes != ""), codes[codes != ""]  # less the ships and the Games
    provinces = table.column("province/state")
    counts = numbers_of(table, days, ReadOptions(), people=days)
    rows, positions = [], []
    for name in dict.fromkeys(countries):
        own = np.flatnonzero(countries == name)
        if (provinces[own] != "").all():
            rows.append((name, "", counts[own].sum(axis=0)))
            positions.append(own[0])
        for at in own:
            territory = bool(provinces[at] and iso3_of(provinces[at]))
            rows.append(
                (provinces[at], "", counts[at]) if territory else (name, provinces[at], counts[at])
            )
            positions.append(at)
    cells = np.array([[a, b, *(f"{v:.0f}" for v in values)] for a, b, values in rows], dtype=object)
    headings = ["country", "region", *(table.headings[i] for i in days)]
    return replace(
        table, headings=headings, cells=cells, numbers=table.numbers[positions], title="Deaths"
    )


def _nyt(table: Table) -> Table:
    names = {"date": "date", "region": "state", "deaths": "deaths"}
    return table.with_columns({role: table.column(name) for role, name in names.items()})


def _who(table: Table) -> Table:
    codes = each(table.column("country_code"), iso3_of)
    codes = np.where(codes != "", codes, each(table.column("country"), iso3_of))
    columns = {"end": table.column("date_reported"), "deaths": table.column("cumulative_deaths")}
    return table.with_columns(columns | {"country": codes}).where(codes != "")  # less the ships


def _stmf_output(table: Table) -> Table:
    """A country's own file names deaths and rates alike; the deaths come first."""
    found = (table.index(f"d{age.replace('+', 'p')}", age) for age in _STMF_AGES)
    columns = [column for column in found if column is not None]
    if len(columns) < len(_STMF_AGES):
        raise table.file.error("it lacks the five columns of deaths: download it again")
    if (table.column("forecast") == "1").any():
        table.note("STMF's latest weeks are provisional, and some age groups are split by a model.")
    long = table.where(np.repeat(np.arange(len(table.cells)), len(_STMF_AGES)))
    return long.with_columns(
        {name: long.column(name) for name in ("year", "week", "sex")}
        | {
            "country": long.column("countrycode"),
            "age": np.tile(np.array(_STMF_AGES, dtype=object), len(table.cells)),
            "deaths": table.cells[:, columns].ravel(),
        }
    )


def _stmf_input(table: Table) -> Table:
    def label(pair: str) -> str:
        age, _, width = pair.partition("|")
        if age.isdecimal() and width.isdecimal() and len(pair) < 9:
            return f"{age}-{int(age) + int(width) - 1}"
        return f"{age}+" if width == "+" else age

    return table.with_columns(
        {name: table.column(name) for name in ("year", "sex", "deaths")}
        | {
            "country": table.column("popcode"),
            "week": each(table.column("week"), lambda week: "99" if week == "UNK" else week),
            "age": each(
                each(table.column("age"), whole) + "|" + table.column("ageinterval"), label
            ),
        }
    )


def _world_mortality(table: Table) -> Table:
    codes = each(table.column("iso3c"), iso3_of)
    places = np.where(codes != "", codes, table.column("country_name"))
    years, times, units = (
        each(table.column(name), whole) for name in ("year", "time", "time_unit")
    )
    usual = years == "0"  # the mean of 2015–19, for countries that give no single years
    means = dict(
        zip(
            zip(places[usual], times[usual], strict=True),
            table.column("deaths")[usual],
            strict=True,
        )
    )
    in_usa = each(places, iso3_of) == "USA"

    def period(year: str, time: str, unit: str, sundays: bool) -> str:
        if (
            sundays
            and unit.lower() == "weekly"
            and re.fullmatch(r"[12]\d{3} \d\d?", f"{year} {time}")
        ):
            return sunday_week(int(year), int(time)).isoformat()
        return f"{year}-{unit[:1].upper()}{time}"

    columns = {
        "country": places,
        "start": [period(*row) for row in zip(years, times, units, in_usa, strict=True)],
        "deaths": table.column("deaths"),
        "expected": [means.get(key, "") for key in zip(places, times, strict=True)],
    }
    return table.with_columns(columns).where(~usual)


def _is_eurostat_tsv(table: Table) -> bool:
    return re.match(r"(\w+,)*geo\\time", table.headings[0], re.I) is not None


def _eurostat(table: Table) -> Table:
    title = table.file.name
    if _is_eurostat_tsv(table):
        names = table.headings[0].lower().partition("\\time")[0].split(",")
        split = [key.split(",") for key in table.cells[:, 0]]
        if odd := [i for i, parts in enumerate(split) if len(parts) != len(names)]:
            raise table.error(f"the first cell must hold {len(names)} codes: correct it", odd[0])
        columns = dict(zip(names, np.array(split, dtype=object).T, strict=True))
        flagless = each(table.cells[:, 1:], lambda cell: re.sub(r"(?<=[\d:]) *[a-z]+$", "", cell))
        figures = dict(zip(table.headings[1:], flagless.T, strict=True))
    else:
        columns = {name: table.column(name) for name in ("geo", "sex", "age") if table.has(name)}
        columns = {name: each(v, lambda t: t.partition(":")[0]) for name, v in columns.items()}
        figures = {"time": table.column("time_period"), "value": table.column("obs_value")}
        title = table.column("structure_id", "dataflow")[0] or title
    if re.search(r"pjan", title, re.I):
        title = "Population on 1 January"
    elif re.search(r"magec|mwk|mweek", title, re.I) or re.match(
        r"\d{4}-?W", list(figures)[-1], re.I
    ):
        title = "Deaths"
    kept = {name: columns[name] for name in ("geo", "sex", "age") if name in columns}
    countries = each(kept["geo"], lambda geo: "" if _EUROSTAT_AGGREGATES.fullmatch(geo) else geo)
    return replace(table.with_columns(kept | figures), title=title).where(countries != "")


def _un_extract(table: Table) -> Table:
    variants = each(table.column("variant"), str.lower)
    table = table.where(np.isin(variants, ["medium", "estimates"]))
    years = each(table.column("time"), lambda t: t if re.fullmatch("[0-9]{4}", t) else "0").astype(
        int
    )
    if (years > date.today().year).any():
        table.note(
            f"Projections after {_LAST_UN_ESTIMATE} are left out. In revisions before that of "
            "2024, the last years are projections too (from 2022 in that of 2022)."
        )
        table = table.where(years <= _LAST_UN_ESTIMATE)
    places = table.column("location")
    unit = ""
    if table.has("agegrpstart"):  # the official layout, saved again
        places, unit = (
            np.where(table.column("locid") == "900", "WLD", table.column("iso3_code")),
            "thousands",
        )
    columns = {
        "place": places,
        "year": table.column("time"),
        "age": table.column("agegrpstart", "age"),
    }
    for short, measure in (("death", "deaths"), ("pop", "exposure")):
        for sex in ("female", "male", "total"):
            if table.has(short + sex):
                columns[f"{measure} {sex} {unit}"] = table.column(short + sex)
    return table.with_columns(columns).where(places != "")


_RUNNING = ReadOptions(cause="covid", counts="cumulative")
_ALL = ReadOptions(cause="all", counts="new")
FORMATS = (
    Format(
        "JHU CSSE", sources.JHU, lambda t: t.has("province/state", "country/region"), _jhu, _RUNNING
    ),
    Format(
        "New York Times",
        sources.NYT,
        lambda t: t.has("date", "state", "fips", "deaths") and not t.has("county"),
        _nyt,
        replace(_RUNNING, region_of="USA"),
    ),
    Format(
        "WHO", sources.WHO, lambda t: t.has("date_reported", "cumulative_deaths"), _who, _RUNNING
    ),
    Format(
        "STMF output",
        sources.STMF,
        lambda t: t.has("countrycode", "week", "sex", "split"),
        _stmf_output,
        _ALL,
    ),
    Format(
        "STMF input",
        sources.STMF,
        lambda t: t.has("popcode", "week", "ageinterval"),
        _stmf_input,
        _ALL,
    ),
    Format(
        "World Mortality Dataset",
        sources.WMD,
        lambda t: t.has("country_name", "time_unit", "deaths"),
        _world_mortality,
        _ALL,
    ),
    Format(
        "Eurostat",
        sources.EUROSTAT,
        lambda t: _is_eurostat_tsv(t) or t.has("geo", "time_period", "obs_value"),
        _eurostat,
        _ALL,
    ),
    Format(
        "UN extract",
        sources.WPP,
        lambda t: (
            t.has("locid", "location", "variant", "time")
            and (t.has("age") or t.has("agegrpstart", "iso3_code"))
        ),
        _un_extract,
    ),
    Format(
        "CDC WONDER",
        sources.WONDER,
        lambda t: t.has("notes") and "wonder.cdc.gov" in t.footer,
        lambda t: replace(t, title="mid-year"),
        ReadOptions(place="USA", region_of="USA", cause="all"),
    ),
    Format(
        "US Census Bureau",
        sources.CENSUS,
        lambda t: t.has("sumlev", "name", "sex", "age"),
        lambda t: t.with_columns(
            {
                h: t.column(h.casefold())
                for h in t.headings
                if re.match(r"(?i)name|sex|age|popest", h)
            }
        ),
        ReadOptions(region_of="USA"),
    ),
)


def format_of(table: Table) -> Format | None:
    return next((known for known in FORMATS if known.fits(table)), None)
