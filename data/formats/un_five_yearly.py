"""The UN's five-year tables."""

import re
from dataclasses import replace

import numpy as np

from core.types import Array
from data.age_table import AgeTable
from data.options import ReadOptions
from data.places import iso3_of, iso3_of_number
from data.sources import WPP_PERIODS
from data.tables import general
from data.tables.general import Reading
from data.tables.table import Table

_WORLD = 900
_LAST_PERIOD_YEAR = 2020


def is_five_yearly(table: Table) -> bool:
    return table.has("country_code", "name", "age")


def read_five_yearly(table: Table, options: ReadOptions) -> Reading:
    """`mxF`, `mxM`, `popF` and `popM`: only the file's name tells the measure and the sex."""
    named = re.search(r"(?i)(mx|pop)_?([FM])(?![a-z])", table.file.name)
    if named is None:
        raise table.file.unknown("its name must say what it holds: mxF, mxM, popF or popM")
    rates = named[1].lower() == "mx"
    numbers = [
        int(code) if code.isdecimal() and len(code) < 6 else 0
        for code in table.column("country_code")
    ]
    names = table.column("name")
    places = np.array(
        [
            iso3_of_number(n) or (iso3_of(name) if n < _WORLD else "")
            for n, name in zip(numbers, names, strict=True)
        ],
        dtype=object,
    )
    spans = {h: m for h in table.headings if (m := re.fullmatch(r"(\d{4})(?:-\d{4})?", h))}
    measure = f"{'rates' if rates else 'exposure thousands'} {named[2]}"
    columns = {"country": places, "age": table.column("age")}
    columns |= {f"{measure} {span[1]}": table.column(heading) for heading, span in spans.items()}
    recast = table.with_columns(columns).where(places != "")
    if not len(recast.cells):
        raise table.file.unknown("it has no rows for a country")
    own = ReadOptions(decimal=options.decimal)
    reading = general.read(recast, own, WPP_PERIODS, "UN five-year tables")
    reading.parts = [_yearly(table, part, 2.5 if rates else 0) for part in reading.parts]
    return reading


def _yearly(table: Table, part: AgeTable, to_middle: float) -> AgeTable:
    """Interpolate in the logarithm, so 2020 has the geometric mean of 2015–20 and 2020–25."""
    at = part.years + to_middle
    years = np.arange(np.ceil(at[0]), min(at[-1], _LAST_PERIOD_YEAR) + 1).astype(np.int64)
    if len(years) < 2:
        raise table.file.unknown(f"it has fewer than two periods up to {_LAST_PERIOD_YEAR}")
    position = np.interp(years, at, np.arange(len(at)))
    before = np.minimum(position.astype(int), len(at) - 2)
    along = (position - before)[:, None]

    def between(values: Array) -> Array:
        return np.asarray(values[before] ** (1 - along) * values[before + 1] ** along)

    values = {sex: between(v) for sex, v in part.values.items()}
    return replace(part, years=years, values=values, source=WPP_PERIODS)
