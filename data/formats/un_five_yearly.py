"""The UN's five-year tables: `mxF`, `mxM`, `popF` and `popM`."""

import re
from dataclasses import replace

import numpy as np

from data.formats.format import Format
from data.places.names import country, iso3_of, iso3_of_number
from data.sources import WPP_PERIODS
from data.tables.coded import Coded, first_of_each, group_numbers, zipped
from data.tables.labels.meanings import Meaning
from data.tables.labels.times import Time, time_of
from data.tables.table import Table
from data.tables.tidy import Period, TidyRows

_WORLD = 900
_LAST_YEAR = 2020
_TO_MIDDLE = 2.5


def _prepare(table: Table) -> Table:
    """Only the file's name tells the measure and the sex."""
    named = re.search(r"(?i)(mx|pop)_?([FM])(?![a-z])", table.file.name)
    if named is None:
        raise table.file.unknown("its name must say what it holds: mxF, mxM, popF or popM")
    said = Meaning("rates") if named[1].lower() == "mx" else Meaning("exposure", scale=1000)
    said = said._replace(sex="female" if named[2].upper() == "F" else "male")
    times = {name: time_of(name, "year") for name in table.names}
    meanings = {name: said._replace(time=Time(t.year)) for name, t in times.items() if t and t.year}
    codes = zipped(table.texts("country_code"), table.texts("name")).map(lambda pair: _iso3(*pair))
    table = table.with_column("name", codes.map(country)).where(codes.mask(bool))
    return table.keeping("name", "age", *meanings).headed(meanings)


def _iso3(code: str, name: str) -> str:
    number = int(code) if code.isdecimal() and len(code) < 6 else 0
    return iso3_of_number(number) or (iso3_of(name) if number < _WORLD else "")


def _yearly(rows: TidyRows) -> TidyRows:
    """Interpolate in the logarithm, so 2020 has the geometric mean of 2015–20 and 2020–25."""
    starts = rows.period.map(lambda period: period.first.year)
    at, column = np.unique(np.array(starts.values)[starts.codes], return_inverse=True)
    at = at + (_TO_MIDDLE if rows.measure[0] == "rates" else 0)
    years = np.arange(np.ceil(at[0]), min(at[-1], _LAST_YEAR) + 1).astype(np.int64)
    if len(years) < 2:
        raise rows.file.unknown(f"it has fewer than two periods up to {_LAST_YEAR}")
    if (is_negative := rows.value < 0).any():
        raise rows.error("a value is negative: correct it", int(is_negative.argmax()))
    groups = group_numbers((rows.place, rows.age), len(rows))
    values = np.full((groups.max() + 1, len(at)), np.nan)
    values[groups, column] = rows.value
    position = np.interp(years, at, np.arange(len(at)))
    before = np.minimum(position.astype(int), len(at) - 2)
    along = position - before
    between = values[:, before] ** (1 - along) * values[:, before + 1] ** along
    periods = Coded(
        list(map(Period.of_year, years.tolist())), np.tile(np.arange(len(years)), len(values))
    )
    yearly = rows.where(np.repeat(first_of_each(groups), len(years)))
    return replace(yearly, period=periods, value=between.ravel())


FORMAT = Format(
    "UN five-year tables",
    WPP_PERIODS,
    lambda table: table.has("country_code", "name", "age"),
    prepare=_prepare,
    finish=_yearly,
)
