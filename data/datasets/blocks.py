"""The tables of one sheet: which of them are about something else, and which are rivals."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.errors import LifeshockError
from core.types import Mask
from data.files.inputs import UnknownFormatError
from data.grids.grid import column_letters
from data.options import FileOptions, OpenQuestion, question
from data.tables.cells import NUMBER
from data.tables.coded import Coded
from data.tables.labels.asides import Reason, reason_to_set_aside
from data.tables.labels.meanings import NOTHING, meaning_of, read_phrase
from data.tables.layout.corrections import (
    IGNORED,
    UNEXPLAINED,
    filters,
    matching,
    with_caption_relabelled,
)
from data.tables.locate.finding import nested, own_caption
from data.tables.rows.account import Tally
from data.tables.rows.sex_totals import check_both_sexes
from data.tables.rows.unexplained import PartlyUnderstood
from data.tables.table import Table, letters
from data.tables.tidy import TidyRows, concatenated

TABLE = "table"
"""As the heading of `--where`: the table that wins over its rivals."""

_MOSTLY = 0.8
_HIGHEST_RATE = 10
_BLOCKS_CHECKED = 20


class Block(NamedTuple):
    table: Table
    name: str
    """Its caption, or where it lies."""
    label: str
    """The last line above it, unless that is the sheet's title."""
    reason: Reason | None
    """What its caption says against reading it."""
    is_chosen: bool

    def tally(self, reason: Reason) -> Tally:
        """With all its figures set aside."""
        count = int(np.count_nonzero(self.table.body.kinds()[:, 1:] == NUMBER))
        return Tally(0, Counter({reason: count}))

    def where(self) -> str:
        return f"table at row {self.table.headings[0].number}"


def blocks_of(tables: list[Table], options: FileOptions) -> list[Block]:
    if len(tables) == 1:
        return [Block(tables[0], "", "", None, False)]
    tables = [with_caption_relabelled(table, options) for table in tables]
    captions = [own_caption(table, table is tables[0]) for table in tables]
    names = _names(tables)
    chosen: Mask = np.zeros(len(tables), dtype=bool)
    for heading, values in filters(options).items():
        if letters(heading) == TABLE and not any(table.has(TABLE) for table in tables):
            options.matched.add(heading)
            chosen |= matching(tables[0].file, heading, Coded.of(names), values)
    reasons = [
        None if is_chosen else _reason(lines)
        for lines, is_chosen in zip(nested(captions), chosen, strict=True)
    ]
    for at, table in enumerate(tables):
        reasons[at] = "chosen" if IGNORED in table.caption.splitlines() else reasons[at]
    if all(reasons):
        reasons = [None] * len(tables)
    if captions[0]:  # the first table's own line outranks the sheet's title above it
        tables[0] = replace(tables[0], caption=f"{captions[0][-1]}\n{tables[0].caption}")
    labels = [str(lines[-1]) if lines else "" for lines in captions]
    return list(map(Block, tables, names, labels, reasons, chosen.tolist()))


def _reason(lines: Sequence[Hashable]) -> Reason | None:
    """Expected deaths, and a bare "per 1,000", would pass for the measure of the title."""
    if any((meaning_of(line) or NOTHING).measure == "expected" for line in lines):
        return "other_years"
    said = [read_phrase(str(line))[0] for line in lines]
    if any((m.scale or 1) < 1 for m in said) and not any(m.measure for m in said):
        return "rate"
    return next(filter(None, map(reason_to_set_aside, lines)), None)


def _names(tables: list[Table]) -> list[str]:
    names = [(table.caption.splitlines() or [""])[-1][:60].strip() for table in tables]
    counts = Counter(names)
    return [
        name
        if name and counts[name] == 1
        else f"{column_letters(int(table.body.column_numbers[0]))}{table.headings[0].number}"
        for name, table in zip(names, tables, strict=True)
    ]


def outdone(blocks: Sequence[Block], parts: Sequence[TidyRows]) -> list[int]:
    """The positions of those whose rival the user chose. Raises if rivals remain."""
    if len(parts) < 2:
        return []
    rows = concatenated(parts)
    owner = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    is_chosen = np.array([block.is_chosen for block in blocks])
    groups, is_known = rows.groups(), np.isfinite(rows.value)
    has_chosen = np.bincount(groups, is_chosen[owner] & is_known)[groups] > 0
    losers = np.unique(owner[has_chosen & is_known & ~is_chosen[owner]])
    at = np.flatnonzero(is_known & ~np.isin(owner, losers))
    first = np.zeros(len(rows), dtype=np.int64)
    first[groups[at[::-1]]] = at[::-1]
    other = first[groups[at]]
    differs = (owner[at] != owner[other]) & (rows.value[at] != rows.value[other])
    if 2 * len(rows.place.where(at[differs]).present()) >= len(rows.place.present()):
        rivals = np.union1d(owner[at[differs]], owner[other[differs]]).tolist()
        problem = "several of its tables give different figures for the same thing: choose one"
        raise question(rows.file, problem, "where", [f"{TABLE}={blocks[i].name}" for i in rivals])
    is_kept = ~np.isin(owner, losers)
    rows, owner = rows.where(is_kept), owner[is_kept]
    checked = np.unique(owner)[:_BLOCKS_CHECKED].tolist() if len(rows.sex.present()) > 1 else []
    for position in checked:
        check_both_sexes(rows, owner == position, blocks[position].label)
    return [int(loser) for loser in losers]


def needless_rates(parts: Sequence[TidyRows]) -> list[int]:
    """The positions of rates whose unit is not given, in a sheet that also has the deaths."""
    if len(parts) < 2 or not any("deaths" in part.measure.present() for part in parts):
        return []
    return [
        at
        for at, part in enumerate(parts)
        if part.measure.present() == ["rates"] and (part.value > _HIGHEST_RATE).any()
    ]


def check_unread(block: Block, refusal: LifeshockError, read: Sequence[Block]) -> None:
    """A table with the headings or the rows of one that was read may be the one that counts."""
    if isinstance(refusal, PartlyUnderstood) and not any(other.is_chosen for other in read):
        raise refusal
    is_beyond_help = isinstance(refusal, UnknownFormatError) and not isinstance(
        refusal, OpenQuestion
    )
    if is_beyond_help or not any(_are_alike(block.table, other.table) for other in read):
        return
    if any(other.is_chosen for other in read):
        return
    problem = (
        f"the {block.where()} is like the one that was read, but is not understood, and it could "
        "change the result: correct it, or leave it out"
    )
    otherwise = []
    if isinstance(refusal, OpenQuestion):
        otherwise = [(refusal.option, choice) for choice in refusal.choices[:1]]
    choices = [f"{UNEXPLAINED}={IGNORED}"]
    raise question(
        block.table.file, problem, "value", choices, kind=PartlyUnderstood, otherwise=otherwise
    )


def _are_alike(one: Table, other: Table) -> bool:
    def share(these: Sequence[object], those: Sequence[object]) -> float:
        return len({*these} & {*those}) / len({*these} | {*those})

    labels = (table.body.column(0).present() for table in (one, other))
    return min(share(one.names, other.names), share(*labels)) > _MOSTLY
