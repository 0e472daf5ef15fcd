"""Which column of a table is which."""

from dataclasses import dataclass, replace

from data.options import ReadOptions
from data.tables.dates import is_period
from data.tables.headings import KEYS, MEASURES, Heading, heading_of, measures_named
from data.tables.labels import age_group, is_sex
from data.tables.table import Table

CELLS = "*"
"""In place of a heading: all columns that hold figures of no stated measure."""
TIME_KEYS = ("year", "date", "start", "end", "week", "month", "quarter")
_SAMPLE = 400


@dataclass(frozen=True)
class Layout:
    keys: dict[str, int]
    """Role → column."""
    figures: dict[int, Heading]

    def role_of(self, column: int) -> str:
        """As a user would write it."""
        if heading := self.figures.get(column):
            return f"{heading.role} {heading.sex or ''}".strip().removesuffix(" both")
        return next((role for role, index in self.keys.items() if index == column), "ignore")


def column_name(table: Table, column: int) -> str:
    return table.headings[column] or f"column {column + 1}"


def layout_of(table: Table, options: ReadOptions) -> Layout:
    chosen = {i: h for i in range(len(table.headings)) if (h := _chosen(table, i, options))}
    found = {i: heading_of(text) for i, text in enumerate(table.headings) if i not in chosen}
    found = {i: h for i, h in found.items() if h.period or table.cells[:, i].any()}
    keys: dict[str, int] = {}
    by_preference = sorted(found, key=lambda i: "code" in table.headings[i].casefold())
    for column in (*chosen, *by_preference):
        if (role := (chosen | found)[column].role) in (*KEYS, "measure"):
            keys.setdefault(role, column)
    figures = {i: h for i, h in (found | chosen).items() if h.holds_figures}
    for column, heading in found.items():
        role = "" if heading.role else _by_content(table, column, figures)
        if role and not (role == "place" and "region" in keys):
            keys.setdefault(role, column)
    if "measure" in keys and not _names_measures(table, keys["measure"]):
        del keys["measure"]
    return Layout(keys, _with_measures(table, figures, keys, options))


def _chosen(table: Table, column: int, options: ReadOptions) -> Heading | None:
    role = options.role_of(table.file.name, column_name(table, column))
    if role is None:
        return None
    heading, own = heading_of(role), heading_of(table.headings[column])
    if not heading.role:
        roles = ", ".join((*KEYS, *MEASURES, "ignore"))
        raise table.file.error(f"{role[:30]!r} is no role for a column: choose from {roles}")
    scale = own.scale if heading.scale == 1 and own.role == heading.role else heading.scale
    return replace(heading, period=heading.period or own.period, scale=scale)


def _distinct(table: Table, column: int) -> list[str]:
    return list(dict.fromkeys(filter(None, table.cells[:_SAMPLE, column])))


def _names_measures(table: Table, column: int) -> bool:
    return any(heading_of(text).role in MEASURES for text in set(table.cells[:, column]))


def _by_content(table: Table, column: int, figures: dict[int, Heading]) -> str:
    """Only labels that can mean nothing else; bare numbers never decide."""
    texts = _distinct(table, column)
    if not any(character.isalpha() or character in "+<-/" for t in texts for character in t):
        return ""
    if len(texts) > 1 and all(is_sex(text) and len(text) > 1 for text in texts):
        return "sex"
    if len(texts) > 3 and all(age_group(text) for text in texts):
        return "age"
    wide = any(heading.period for heading in figures.values())
    if not wide and len(texts) > 3 and all(is_period(text) for text in texts):
        return "date"
    return "place" if wide and column == 0 and not any(map(is_sex, texts)) else ""


def _with_measures(
    table: Table, figures: dict[int, Heading], keys: dict[str, int], options: ReadOptions
) -> dict[int, Heading]:
    if any(heading.period for heading in figures.values()) and not set(TIME_KEYS) & set(keys):
        figures = {i: heading for i, heading in figures.items() if heading.period}
    roles = {heading.role for heading in figures.values()}
    if not roles & {"qx", "lx"}:
        # Outside a life table, Dx and Ex are the usual signs for deaths and exposure.
        names = {"dx": "deaths", "ex": "exposure"} if "dx" in roles else {}
        figures = {i: replace(h, role=names.get(h.role, h.role)) for i, h in figures.items()}
        roles = {heading.role for heading in figures.values()}
    if "value" not in roles or "measure" in keys:
        return figures
    if roles & {"deaths", "covid", "rates", "qx"}:
        return {i: heading for i, heading in figures.items() if heading.role != "value"}
    said = heading_of(options.role_of(table.file.name, CELLS) or _measure(table, keys, options))
    if not said.holds_figures:
        return {i: heading for i, heading in figures.items() if heading.role != "value"}
    return {
        i: replace(h, role=said.role, scale=h.scale * said.scale) if h.role == "value" else h
        for i, h in figures.items()
    }


def _measure(table: Table, keys: dict[str, int], options: ReadOptions) -> str:
    """What the title or the file's name says, if it says one thing; else `value`."""
    for text in (table.title, table.file.name.rpartition("[")[2], table.file.name):
        named = measures_named(text) - {"covid"}
        if "deaths" in named and "age" not in keys:
            return "deaths"
        if "rates" in named:
            return "rates"
        if len(named) == 1:
            return f"{named.pop()}{' thousands' if 'thousands' in text.casefold() else ''}"
    return options.measure or "value"
