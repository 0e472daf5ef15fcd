"""The reader of any table, annual or dated."""

from dataclasses import dataclass, field, replace

from core.provenance import Source
from core.series import Series
from data.age_table import AgeTable
from data.options import ReadOptions
from data.sources import OWN
from data.tables.annual import is_annual, parts_of
from data.tables.dated import series_of
from data.tables.layout import TIME_KEYS, Layout, column_name, layout_of
from data.tables.observations import blocks_of
from data.tables.table import Table


@dataclass
class Reading:
    """What was understood from one file."""

    file: str
    format: str
    parts: list[AgeTable] = field(default_factory=list)
    series: list[Series] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)


def read(table: Table, options: ReadOptions, source: Source = OWN, name: str = "") -> Reading:
    """`name` is that of a provider's format."""
    layout = _needed(table, layout_of(table, options))
    blocks = list(blocks_of(table, layout, options))
    if not blocks:
        raise table.file.unknown("none of its rows holds deaths or population")
    if not any(map(is_annual, blocks)):
        source = replace(source, name=table.file.name) if source is OWN else source
        series = series_of(table, layout, blocks, source, options)
        return Reading(table.file.name, name or "Dated deaths", series=series)
    if "age" not in layout.keys:
        raise _lacks(table, "ages", "age")
    annual = [block for block in blocks if is_annual(block)]
    return Reading(table.file.name, name or "AnnualBasis table", parts_of(table, annual, source))


def _lacks(table: Table, what: str, role: str) -> Exception:
    names = ", ".join(column_name(table, i)[:20] for i in range(min(len(table.headings), 8)))
    return table.file.unknown(
        f"no column is known to hold {what} (it has {names}); "
        f"say which one does (--column HEADING={role})"
    )


def _needed(table: Table, layout: Layout) -> Layout:
    """Without the columns that others make needless, whose cells then cannot cause a refusal."""
    figures = layout.figures
    roles = {heading.role for heading in figures.values()}
    if not roles:
        raise _lacks(table, "deaths or population", "deaths")
    if not set(TIME_KEYS) & set(layout.keys) and not all(h.period for h in figures.values()):
        raise _lacks(table, "years or dates", "year")
    if "age" not in layout.keys and all(h.period.isdigit() for h in figures.values()):
        raise _lacks(table, "ages", "age")
    if "value" in roles and "measure" not in layout.keys:
        raise table.file.unknown(
            "neither its headings, its title nor its name say what the figures are; "
            "say so (--measure deaths, population, exposure or rates)"
        )
    needless = {"ax", "lx", "dx"}
    needless |= {"qx", "ex"} if "rates" in roles or "qx" not in roles else set()
    needless |= {"rates", "qx", "ex"} if roles & {"deaths", "covid"} else set()
    running = {heading.role for heading in figures.values() if heading.cumulative}
    kept = {
        column: heading
        for column, heading in figures.items()
        if heading.role not in needless and (heading.cumulative or heading.role not in running)
    }
    if not kept:
        raise _lacks(table, "deaths, population or rates", "deaths")
    return Layout(layout.keys, kept)
