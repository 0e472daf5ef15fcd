"""Eurostat's TSV and SDMX-CSV: deaths and populations by age, weekly deaths, and causes."""

import re
from dataclasses import replace
from functools import cache

from core.notes import Note
from core.provenance import Place
from data.causes.icd import rows_of
from data.formats.format import Format
from data.options import ReadOptions
from data.places.names import country, iso3_of, place_of
from data.sources import EUROSTAT
from data.tables.table import Table
from data.tables.tidy import TidyRows

_TOTAL, _SECOND_TOTAL = "TOTAL", "A-R_V-Y"
_RESIDENTS, _OCCURRED = "TOT_RESID", "TOT_IN"
_NOT_BY_RESIDENCE = "The deaths are all those reported in the country, of residents or not."
_AGGREGATES = re.compile(r"EU\d*(_.*)?|EA\d+|EEA.*|EFTA")
_REGION = re.compile(r"[A-Z]{2}[A-Z\d]{1,3}")
_UNITED_FROM = 1991
_DE = Place("DE", "DE")
_TITLES = {
    "pjan": "Population on 1 January",
    "magec|mwk|mweek|mmonth|hlth_cd": "Deaths",
}
_NOT_DIMENSIONS = re.compile(
    r"structure.*|dataflow|last update|freq|obs_flag|conf_status|time_period|obs_value", re.I
)


def with_causes(table: Table) -> Table:
    """Name each cause with its ICD-10 codes, and keep the residents' deaths if it has them."""
    if not table.texts("unit").mask(lambda unit: unit in ("", "NR", "Number")).any():
        raise table.file.error("it has rates by cause: download the numbers, `hlth_cd_aro`")
    if _TOTAL in table.texts("icd10").present():
        table = table.where(table.texts("icd10").mask(_SECOND_TOTAL.__ne__))
    table = table.with_column("icd10", table.texts("icd10").map(_label))
    kinds = table.texts("resid")
    kind = next((kind for kind in (_RESIDENTS, _OCCURRED) if kind in kinds.present()), None)
    if kind is None:
        return table
    table = table.where(kinds.mask(kind.__eq__))
    return table if kind == _RESIDENTS else table.noted(Note("non-residents", _NOT_BY_RESIDENCE))


@cache
def _labels() -> dict[str, str]:
    return {row["code"]: f"{row['name']} ({row['codes']})" for row in rows_of("eurostat")}


def _label(code: str) -> str:
    """A code that is not listed keeps its text, which is often ICD-10 itself."""
    return _labels().get(code, code)


def _is_tsv(table: Table) -> bool:
    return re.match(r"(\w+,)*geo\\time", table.names[0], re.I) is not None


def _prepare(table: Table) -> Table:
    dataset = table.texts("structure_id", "dataflow")[0] or table.file.name
    table = _with_codes_apart(table) if _is_tsv(table) else _with_codes_only(table)
    is_weekly = re.match(r"\d{4}-?W", table.texts("time_period")[0] or table.names[0], re.I)
    titles = (title for code, title in _TITLES.items() if re.search(code, dataset, re.I))
    title = next(titles, "Deaths" if is_weekly or table.has("icd10") else dataset)
    table = table.where(~table.texts("geo").mask(_AGGREGATES.fullmatch))
    table = with_causes(table) if table.has("icd10") else table
    return replace(_with_places(table), title=title, caption="")


def _with_codes_apart(table: Table) -> Table:
    names = table.names[0].lower().partition("\\time")[0].split(",")
    codes = table.body.column(0).map(lambda cell: tuple(str(cell).split(",")))
    if (is_odd := codes.mask(lambda parts: len(parts) != len(names))).any():
        problem = f"the first cell must hold {len(names)} codes: correct it"
        raise table.error(problem, int(is_odd.argmax()))
    table = table.columns_at(list(range(1, table.body.width)))
    for at, name in enumerate(names):
        table = table.with_column(name, codes.map(lambda parts, at=at: parts[at]))  # type: ignore[misc]
    return table


def _with_codes_only(table: Table) -> Table:
    """A download with labels has them in columns of their own, or after each code."""
    codes = [
        n
        for n in table.names
        if re.fullmatch(r"[a-z][a-z\d_]*", n) and not _NOT_DIMENSIONS.fullmatch(n)
    ]
    codes = list(dict.fromkeys([*codes, *filter(table.has, ("geo", "sex", "age"))]))
    table = table.keeping(*codes, "time_period", "obs_value")
    for name in codes:
        table = table.with_column(name, table.texts(name).map(lambda text: text.partition(":")[0]))
    return table


def _with_places(table: Table) -> Table:
    """DE and DE_TOT stay apart until their years are known."""
    geo = table.texts("geo").map(lambda code: _DE if _is_de(code) else _region_or_code(code))
    return table.with_column("geo", geo)


def _region_or_code(code: str) -> Place | str:
    """The code of a region (NUTS) starts with its country's."""
    parent = iso3_of(code[:2]) if _REGION.fullmatch(code) else ""
    return Place(code, code, parent=parent) if parent else code


def _is_de(code: str) -> bool:
    return code == "DE" or "until 1990" in code


def _with_one_germany(rows: TidyRows) -> TidyRows:
    """Up to 1990 DE is the West only, so the union would look like a shock. DE_TOT is the whole."""
    is_de = rows.place.mask(lambda place: place == _DE)
    if not is_de.any():
        return rows
    germany = country("DEU")
    is_whole = rows.place.mask(lambda place: place and place.iso3 == "DEU") & (rows.value > 0)
    covered = set(rows.period.where(is_whole).present())
    is_west = is_de & rows.period.mask(lambda period: period.first.year < _UNITED_FROM)
    if is_west.all():
        return replace(rows, place=rows.place.map(lambda _: place_of("West Germany")))
    is_covered = rows.period.mask(covered.__contains__)
    is_other = rows.place.mask(lambda place: place and place.iso3 == "DEU")
    if (is_west & ~is_covered & (rows.value > 0)).any():
        text = "Eurostat's DE is West Germany up to 1990; those years are left out."
        rows = rows.noted(Note("west germany", text))
    rows = rows.where(~is_west & ~(is_de & is_covered) & ~(is_other & ~is_covered))
    places = rows.place.map(lambda p: germany if p and (p == _DE or p.iso3 == "DEU") else p)
    return replace(rows, place=places)


FORMAT = Format(
    "Eurostat",
    EUROSTAT,
    lambda table: _is_tsv(table) or table.has("geo", "time_period", "obs_value"),
    ReadOptions(columns={"geo": "place"}, cause="all", counts="new", weeks=("iso",)),
    _prepare,
    _with_one_germany,
)
