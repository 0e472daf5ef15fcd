"""A table of any shape, as one block of figures for each place and measure."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from core.errors import LifeshockError
from core.provenance import Place
from core.types import Array, Ints, Mask
from data.options import ReadOptions
from data.places import plain
from data.tables.dates import Period, date_order, month_number, period_of, spreadsheet_day
from data.tables.headings import MEASURES, Heading, heading_of
from data.tables.labels import TOTALS, AgeGroup, SexLabel, age_group, sex_label
from data.tables.layout import Layout, column_name
from data.tables.numbers import DASHES, numbers_of
from data.tables.table import Table, Texts, each, whole
from data.tables.whereabouts import places_in

_SEXES: tuple[SexLabel, ...] = ("both", "female", "male", "unknown")
_LARGEST_BLOCK = 20_000_000
_DASH_IS_NOBODY_FROM = 95


@dataclass(frozen=True, eq=False)
class Block:
    place: Place | None
    measure: str
    headings: str
    """The text of the columns that it comes from."""
    cumulative: bool | None
    periods: list[Period]
    """In order."""
    rows: Ints
    """For each period, the position of a row that has it."""
    groups: list[AgeGroup]
    values: dict[SexLabel, Array]
    """Periods × groups."""


def blocks_of(table: Table, layout: Layout, options: ReadOptions) -> Iterator[Block]:
    table = _with_keys_filled(table, layout)
    keys = {role: each(table.cells[:, column], whole) for role, column in layout.keys.items()}
    for role in {"date", "start", "end"} & set(keys):
        if all(re.fullmatch(r"[2-6][0-9]{4}", text) for text in set(keys[role])):
            keys[role] = each(keys[role], spreadsheet_day)
            table.note(f"The dates of {table.file.name} are read as a spreadsheet's day numbers.")
    columns, headings = list(layout.figures), list(layout.figures.values())
    places, place = places_in(table, keys.get("place"), keys.get("region"), options)
    groups, group = _ages(table, keys.get("age"))
    periods, period = _periods(table, keys, headings, options)
    sex = _sexes(table, keys.get("sex"), headings)
    people = [
        i
        for i, h in layout.figures.items()
        if h.role in ("population", "exposure") and h.scale == 1
    ]
    values = numbers_of(table, columns, options, people) * [heading.scale for heading in headings]
    old = np.array([g.start >= _DASH_IS_NOBODY_FROM or g.kind == "unknown" for g in groups])

    for measure, (cells, scale) in _measures(table, keys.get("measure"), headings).items():
        row, column = np.nonzero(cells)
        figures = (values * scale)[row, column]
        if periods[0].kind == "year" and measure in ("deaths", "population", "exposure"):
            dash = np.isin(table.cells[row, np.array(columns)[column]], DASHES)
            dash &= old[group[row]] | (measure == "deaths")
            figures[dash] = 0
            if dash.any():
                table.note(f"A dash in {table.file.name} is read as 0.")
        may_fall = periods[0].kind != "year" and "covid" in (measure, options.cause)
        if (figures < 0).any() and not may_fall:
            first = int(row[(figures < 0).argmax()])
            raise table.error("a value is negative: correct it or leave it empty", first)
        used = np.unique(column).tolist()
        text = " ".join(table.headings[columns[i]] for i in used[:20])
        order = np.argsort(place[row], kind="stable")
        for own in np.split(order, np.flatnonzero(np.diff(place[row][order])) + 1):
            at = row[own], column[own]
            when, first_seen, when_index = np.unique(period[at], True, True)
            ages, age_index = np.unique(group[at[0]], return_inverse=True)
            shape = (len(_SEXES), len(when), len(ages))
            if np.prod(shape) > _LARGEST_BLOCK:
                raise table.file.error("it has too many dates and ages: split it")
            flat = np.ravel_multi_index((sex[at], when_index, age_index), shape)
            _check_unique(table, layout, flat, at[0], np.array(columns)[at[1]])
            cube = np.full(shape, np.nan)
            cube.flat[flat] = figures[own]
            yield Block(
                places[place[at[0][0]]],
                measure,
                text,
                headings[used[0]].cumulative,
                [periods[i] for i in when],
                at[0][first_seen],
                [groups[i] for i in ages],
                {_SEXES[i]: cube[i] for i in np.unique(sex[at])},
            )


def measures_by_place(blocks: Iterable[Block]) -> dict[Place | None, dict[str, Block]]:
    found: dict[Place | None, dict[str, Block]] = defaultdict(dict)
    for block in blocks:
        found[block.place][block.measure] = block
    return found


def _with_keys_filled(table: Table, layout: Layout) -> Table:
    """Drop subtotal rows, and repeat a label that is written only once above its rows."""
    columns = sorted(layout.keys.values())
    blank = table.cells[:, columns] == ""
    dropped = np.zeros(len(blank), dtype=bool)
    for position in np.flatnonzero(blank.any(axis=-1)):
        dropped[position] = blank[position, -1] and any(
            len(cell) > 2 and plain(cell) in TOTALS for cell in table.cells[position]
        )
    for role in ("year", "date", "start", "end", "week", "month", "quarter"):
        if role in layout.keys:
            texts = table.cells[:, layout.keys[role]]
            dropped |= np.isin(texts, [text for text in set(texts) if plain(text) in TOTALS])
    if dropped.all():
        raise table.file.unknown("it holds totals only")
    table, blank = table.where(~dropped), blank[~dropped]
    for index, column in enumerate(columns[:-1]):
        if column == layout.keys.get("region") and "place" in layout.keys:
            continue  # there a blank means the whole country
        filled = np.maximum.accumulate(np.where(blank[:, index], 0, np.arange(len(blank))))
        # A label covers all the rows beneath it, or none: one stray blank is a mistake.
        if blank[:, index].mean() >= 0.5 and not blank[0, index]:
            table.cells[:, column] = table.cells[filled, column]
            table.note(f"In {table.file.name}, a label also stands for the blank cells below it.")
    return table


def _ages(table: Table, texts: Texts | None) -> tuple[list[AgeGroup], Ints]:
    if texts is None:
        return [AgeGroup("total")], np.zeros(len(table.cells), dtype=np.int64)
    groups, codes = table.coded(texts, age_group, "an age: write it as 0, 1-4 or 85+")
    if any(group.was_date for group in groups):
        table.note(
            f"In {table.file.name}, ages that a spreadsheet made into dates are read as ages."
        )
    groups = [group._replace(was_date=False) for group in groups]
    distinct = list(dict.fromkeys(groups))
    return distinct, np.array([distinct.index(group) for group in groups])[codes]


def _sexes(table: Table, texts: Texts | None, headings: list[Heading]) -> Ints:
    by_row = np.zeros(len(table.cells), dtype=np.int64)
    if texts is not None:
        labels, codes = table.coded(texts, sex_label, "a sex: write female, male or both")
        written = [plain(text) for text in pd.unique(texts)]
        if set(written) == {"0", "1"}:
            raise table.file.error("sexes coded 0 and 1 could be either: write female and male")
        if "1" in written:
            table.note(f"In {table.file.name}, sex 1 is read as male and 2 as female.")
        if "h" in written:  # hombres and mujeres
            labels = ["female" if w == "m" else s for w, s in zip(written, labels, strict=True)]
        by_row = np.array([_SEXES.index(label) for label in labels])[codes]
    by_column = np.array([_SEXES.index(heading.sex or "both") for heading in headings])
    return np.where(by_column > 0, by_column, by_row[:, None])


def _periods(
    table: Table, keys: dict[str, Texts], headings: list[Heading], options: ReadOptions
) -> tuple[list[Period], Ints]:
    """The distinct periods in order, and each cell's."""
    wide = all(heading.period for heading in headings)
    texts = np.array([h.period for h in headings], dtype=object) if wide else _period_texts(keys)
    try:
        others = set(keys.get("end", ()))
        order = date_order([*pd.unique(texts), *sorted(others)], options.date_order)
    except LifeshockError as error:
        raise table.file.error(str(error)) from None
    labelled = replace(table, numbers=np.full(len(texts), table.numbers[0] - 1)) if wide else table
    what = "a year or a date of the calendar: write it as 2020, 2020-03-31 or 2020-W14"
    found, codes = labelled.coded(texts, lambda text: period_of(text, order), what)
    if len({period.kind == "year" for period in found}) > 1:
        odd = next(
            i for i, p in enumerate(found) if (p.kind == "year") != (found[0].kind == "year")
        )
        raise labelled.error("years and dates are mixed: use one", int((codes == odd).argmax()))
    periods = sorted(set(found))
    index = {period: number for number, period in enumerate(periods)}
    codes = np.array([index[period] for period in found])[codes]
    shape = len(table.cells), len(headings)
    return periods, np.broadcast_to(codes if wide else codes[:, None], shape)


def _period_texts(keys: dict[str, Texts]) -> Texts:
    for role in ("start", "end", "date"):
        if role in keys:
            if role == "date" and {"year", "month"} <= set(keys) and keys[role][0].isdigit():
                return np.asarray(
                    keys["year"] + "-" + _month_numbers(keys["month"]) + "-" + keys[role]
                )
            return keys[role]
    for role in ("week", "month", "quarter"):
        if role in keys:
            if "year" not in keys or period_of(keys[role][0]):
                return keys[role]
            return np.asarray(keys["year"] + f"-{role[0].upper()}" + _month_numbers(keys[role]))
    return keys["year"]


def _month_numbers(texts: Texts) -> Texts:
    """Also strips the letter of W05 or Q1."""
    return each(texts, lambda text: str(month_number(text) or text.upper().lstrip("WQM")))


def _measures(
    table: Table, names: Texts | None, headings: list[Heading]
) -> dict[str, tuple[Mask, Array]]:
    """For each measure, the cells that hold it and the factor of each row."""
    shape = len(table.cells), len(headings)
    found: dict[str, tuple[Mask, Array]] = defaultdict(
        lambda: (np.zeros(shape, dtype=bool), np.ones((shape[0], 1)))
    )
    for column, heading in enumerate(headings):
        if heading.role != "value" or names is None:
            found[heading.role][0][:, column] = True
            continue
        for name in pd.unique(names):
            if (said := heading_of(name)).role in MEASURES:
                found[said.role][0][names == name, column] = True
                found[said.role][1][names == name] = said.scale
            else:
                table.note(f"The rows of {name[:40]!r} in {table.file.name} are not used.")
    return found


def _check_unique(table: Table, layout: Layout, flat: Ints, rows: Ints, columns: Ints) -> None:
    counts = np.bincount(flat)
    if counts.max() < 2:
        return
    one, two = np.flatnonzero(flat == flat[(counts[flat] > 1).argmax()])[:2]
    if rows[one] == rows[two]:
        names = " and ".join(repr(column_name(table, columns[i])[:30]) for i in (one, two))
        raise table.file.error(f"{names} seem to hold the same thing: set one of them to ignore")
    differing = np.flatnonzero(table.cells[rows[one]] != table.cells[rows[two]]).tolist()
    unused = [i for i in differing if layout.role_of(i) == "ignore"]
    remedy = "remove one"
    if unused:
        name = column_name(table, unused[0])[:30]
        remedy = f"they differ under {name!r}, so say what that column is or keep one kind of row"
    problem = f"it repeats the place, time, age and sex of row {table.numbers[rows[one]]}"
    raise table.error(f"{problem}: {remedy}", int(rows[two]))
