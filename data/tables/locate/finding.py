"""Find the tables of a sheet among its titles and notes, whether stacked or side by side."""

from array import array
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile
from typing import cast

import numpy as np

from core.dated.sums import runs
from core.types import Ints, Mask
from data.grids.grid import Grid, column_letters
from data.tables.cells import BLANK, NUMBER, SIGN, Cells, kind_of
from data.tables.coded import Coded
from data.tables.labels.asides import reason_in, reason_to_set_aside
from data.tables.labels.meanings import meaning_of, read_phrase
from data.tables.labels.times import Time, time_of
from data.tables.labels.vocabulary import says_only, senses_of
from data.tables.locate.helper_rows import without_helper_rows
from data.tables.locate.row_kinds import (
    heading_rows,
    is_as_fine,
    is_note,
    is_prose,
    label_kind,
    main_heading,
    rows_of_figures,
    side_by_side,
)
from data.tables.table import HeadingRow, Table

Lines = tuple[Hashable, ...]

_MOST_TABLES = 2000
_ROWS_SAMPLED = 50
_LONGEST_TEXT = 20_000


def nested(captions: Sequence[Lines]) -> list[Lines]:
    """For each caption, the lines that are in force beneath it.

    >>> nested([("Men", "Urban"), ("Rural",), ("Women", "Urban"), ("By region",)])
    [('Men', 'Urban'), ('Men', 'Rural'), ('Women', 'Urban'), ('By region',)]
    """
    counts = Counter(line for caption in captions for line in caption)
    stack: list[tuple[set[str], Hashable]] = []
    found = []
    for caption in captions:
        new = [({*stack[0][0]} if stack and _is_total(x) else _kinds(x), x) for x in caption]
        said = {kind for kinds, _ in new for kind in kinds}
        kept = next((at for at, (kinds, _) in enumerate(stack) if kinds & said), len(stack))
        if any(counts[line] == 1 and _opens_another_table(line) for line in caption):
            kept = 0
        if new and _is_of_rates(str(caption[-1])):  # with rows of their own, they hold no block
            new[-1][0].update(("measure", "time"))
        stack = [*stack[:kept], *new]
        found.append(tuple(line for _, line in stack))
    return found


def _is_of_rates(line: str) -> bool:
    said = read_phrase(line)[0]
    return said.measure == "rates" or (said.scale or 1) < 1


def _is_total(line: Hashable) -> bool:
    return says_only(str(line), "total")


def _opens_another_table(line: Hashable) -> bool:
    return "" in _kinds(line) and bool(senses_of(str(line)) & {"region", "place"})


def _kinds(line: Hashable) -> set[str]:
    """A line ends an earlier one that has a kind in common with it. '' is any other kind."""
    meaning, senses = meaning_of(line), senses_of(str(line))
    if meaning is None:
        reason = reason_in(str(line))
        kinds = {"sex"} if senses & {"female", "male"} else {""}
        kinds |= {"measure"} if reason else set()
        return kinds | {"time"} if reason == "other_years" else kinds
    kinds = {kind for kind in ("sex", "age", "time") if getattr(meaning, kind)}
    if meaning.measure == "expected":
        return {"", "measure", "time"}
    return (kinds or {""}) | ({"measure"} if meaning.measure else set())


@dataclass
class _Outline:
    """Where a table lies, as positions of rows."""

    above: list[int]
    headings: list[int]
    rows: "array[int]" = field(default_factory=lambda: array("q"))
    section_lines: list[int] = field(default_factory=list)
    below: list[int] = field(default_factory=list)


def _packed(rows: Ints) -> "array[int]":
    """A list would take five times the memory."""
    return array("q", rows.astype(np.int64, copy=False).tobytes())


def tables_in(grid: Grid) -> list[Table]:
    cells = Cells.of(grid)
    if grid.headed and len(cells) > 1:
        tables = [_table(grid, cells, _Outline([], [0], _packed(np.arange(1, len(cells)))))]
    else:
        tables = list(_tables(grid, without_helper_rows(cells))) or _bare_series(grid, cells)
    if not tables:
        raise grid.file.unknown("it has no row of headings with figures beneath")
    if len(tables) > _MOST_TABLES:
        raise grid.file.error(f"it has over {_MOST_TABLES:,} tables: put them under one heading")
    title = "\n".join(filter(None, [grid.title, _shared_title(tables)]))
    footer = "\n".join(filter(None, dict.fromkeys(table.footer for table in tables)))
    return [replace(table, title=title, footer=footer[:_LONGEST_TEXT]) for table in tables]


def _tables(grid: Grid, cells: Cells) -> Iterator[Table]:
    for outline in _outlines(cells):
        starts = side_by_side(cells, outline.headings)
        for left, right in zip(starts, [*starts[1:], cells.width], strict=True):
            own = cells.columns_at(slice(left, right))
            rows = np.asarray(outline.rows)
            if len(rows := rows[np.asarray(own.codes.any(axis=1))[rows]]):
                named = _corner_lines(own, outline.headings) if len(starts) > 1 else []
                above = [row for row in outline.above if not left or _is_shared(cells, row)]
                headings = outline.headings[len(named) :]
                lies = replace(outline, above=above + named, headings=headings, rows=_packed(rows))
                yield _table(grid, own, lies)


def _bare_series(grid: Grid, cells: Cells) -> list[Table]:
    """Dates with figures beside them need no headings."""
    if len(cells) < 2 or cells.width < 2 or not (cells.kinds()[:, 1:] == NUMBER).any(axis=1)[0]:
        return []
    if not cells.column(0).mask(lambda x: kind_of(x) != NUMBER and label_kind(x) == "time").all():
        return []
    others = [f"column {column_letters(number)}" for number in cells.column_numbers[1:].tolist()]
    headings = HeadingRow(0, ["date", *(others if len(others) > 1 else ["value"])])
    return [Table(grid.file, [headings], cells, Coded.constant((), len(cells)), sheet=grid.sheet)]


def _outlines(cells: Cells) -> list[_Outline]:
    kinds = cells.kinds()
    is_data = _without_repeated_headings(cells, rows_of_figures(cells))
    is_figure = (kinds == NUMBER) | (kinds == SIGN)
    outlines: list[_Outline] = []
    waiting, end = list[int](), 0
    for start, stop in runs(is_data):
        waiting += range(end, start)
        end = stop
        figure_columns = is_figure[start : min(stop, start + _ROWS_SAMPLED)].any(axis=0)
        current = outlines[-1] if outlines else None
        if current and _is_footnote(cells, is_figure, current, waiting, start, stop):
            waiting += range(start, stop)
            continue
        main = main_heading(cells, waiting, figure_columns, current.rows[-1] if current else None)
        if main is not None:
            headings = heading_rows(cells, waiting, main, figure_columns)
            above = [row for row in waiting if row < headings[0]]
            if current and _is_preamble(cells, is_figure, current):
                outlines.pop()
                above = [*current.above, *current.headings, *current.rows, *above]
            current = _Outline(above, headings)
            outlines.append(current)
            waiting = [row for row in waiting if row > headings[-1]]
        if current is None:
            waiting += range(start, stop)
            continue
        for row in waiting:
            if _lacks_only_figures(cells, row, [*current.rows[-1:], start]):
                current.rows.append(row)
            elif not is_note(cells.row(row)):
                current.section_lines.append(row)
        current.rows += _packed(np.arange(start, stop))
        waiting = []
    if outlines:
        last = outlines[-1]
        for row in [*waiting, *range(end, len(cells))]:
            goes_on = not last.below and _lacks_only_figures(cells, row, list(last.rows[-1:]))
            (last.rows if goes_on else last.below).append(row)
    return outlines


def _without_repeated_headings(cells: Cells, is_data: Mask) -> Mask:
    """A heading of years that comes again, with no gap before it, would pass for figures."""
    firsts = np.flatnonzero(is_data[1:] & ~is_data[:-1])[:3]
    for heading in cells.codes[firsts]:
        is_data &= ~(cells.codes == heading).all(axis=1)
    return is_data


def _is_preamble(cells: Cells, is_figure: Mask, table: _Outline) -> bool:
    """Among the lines above a table, "Series number; 436394" passes for a table of one figure."""
    is_one_figure = len(table.rows) == 1 and is_figure[table.rows].sum() == 1
    return bool(is_one_figure) and not label_kind(cells.row(table.rows[0])[0])


def _is_footnote(
    cells: Cells, is_figure: Mask, table: _Outline, before: list[int], start: int, stop: int
) -> bool:
    """Prose that a comma has cut, so that a piece of it passes for a figure."""
    usual = is_figure[table.rows[-1]].sum()
    if stop - start > _ROWS_SAMPLED or (is_figure[start:stop].sum(axis=1) >= usual).any():
        return False
    return any(is_prose(cells.row(row)) for row in [*before[-1:], *range(start, stop)])


def _lacks_only_figures(cells: Cells, row: int, neighbours: list[int]) -> bool:
    """A row of the table whose figures are blank has labels like those of its neighbours."""
    own = cells.row(row)
    if is_note(own):
        return False
    filled = [column for column, cell in enumerate(own) if cell != ""]
    for other in map(cells.row, neighbours):
        alike = {label_kind(own[c]) for c in filled if label_kind(own[c]) == label_kind(other[c])}
        if (
            alike == {"time"}
            and len(filled) == 1
            and _is_year_over(own[filled[0]], other[filled[0]])
        ):
            continue
        if alike & {"time", "age"} or (len(filled) > 1 and "sex" in alike):
            return True
    return False


def _is_year_over(line: Hashable, label: Hashable) -> bool:
    time = time_of(line)
    return bool(time and time == Time(time.year)) and not is_as_fine(line, label)


def _table(grid: Grid, cells: Cells, outline: _Outline) -> Table:
    rows = np.asarray(outline.rows)
    headings = [HeadingRow(int(cells.row_numbers[r]), cells.row(r)) for r in outline.headings]
    captions: dict[int, Lines] = {}  # by the position of the row beneath
    for row in outline.section_lines:
        if cells.codes[row].any():
            beneath = int(np.searchsorted(rows, row))
            captions[beneath] = (*captions.get(beneath, ()), *_section_lines(cells, row))
    stacks = Coded.of([(), *nested(list(captions.values()))])
    heights = np.diff([0, *captions, len(rows)])
    table = Table(
        grid.file,
        headings,
        cells.rows_at(rows),
        stacks.where(cast(Ints, np.arange(len(heights), dtype=np.int32)).repeat(heights)),
        caption=_text(cells, outline.above),
        footer=_text(cells, outline.below),
        sheet=grid.sheet,
    )
    used = np.asarray(cells.codes[outline.headings].any(axis=0))
    if not grid.sheet and not grid.headed:
        table = _checked_for_overflow(table, used)
    named = np.array([any(r.cells[c] != "" for r in table.headings) for c in range(cells.width)])
    return table.columns_at(np.flatnonzero(named | table.body.codes.any(axis=0)).tolist())


def _checked_for_overflow(table: Table, headed: Mask) -> Table:
    """In text, a value that holds the separator pushes the others into the wrong columns."""
    width = int(np.flatnonzero(headed).max(initial=-1)) + 1
    beyond = table.body.kinds()[:, width:]
    if not (beyond == NUMBER).any() or len(table.headings) > 1:
        return table
    numbered = [str(cell) for cell in table.body.column(0).present()[:3]] == ["1", "2", "3"]
    if numbered and beyond.shape[1] == 1 and (beyond != BLANK).mean() > 0.5:  # R's row names
        (row,) = table.headings
        return replace(table, headings=[row._replace(cells=["id", *row.cells[:-1]])])
    position = int((beyond == NUMBER).any(axis=1).argmax())
    count = int(np.flatnonzero(table.body.codes[position]).max()) + 1
    raise table.error(
        f"it has {count} values under {width} headings: put quotation marks around a value that "
        "holds the separator",
        position,
    )


def _section_lines(cells: Cells, row: int) -> Lines:
    """A label over an empty column names a block, and the one beside it the block's first part."""
    is_over_blanks = row + 1 < len(cells) and cells.codes[row, 0] and not cells.codes[row + 1, 0]
    if is_over_blanks and np.flatnonzero(cells.codes[row]).tolist() == [0, 1]:
        return tuple(cells.row(row)[:2])
    return (_line(cells, row),)


def _line(cells: Cells, row: int) -> Hashable:
    filled = [cell for cell in cells.row(row) if cell != ""]
    return filled[0] if len(filled) == 1 else ", ".join(map(str, dict.fromkeys(filled)))


def _text(cells: Cells, rows: list[int] | Ints) -> str:
    return "\n".join(filter(None, (str(_line(cells, row)) for row in rows[:500])))[:_LONGEST_TEXT]


def _is_shared(cells: Cells, row: int) -> bool:
    return int(np.count_nonzero(cells.codes[row])) > 1


def _corner_lines(own: Cells, headings: list[int]) -> list[int]:
    """Side by side, the captions of the tables look like a row of headings."""
    return list(takewhile(lambda row: not own.codes[row, 1:].any(), headings[:-1]))


def own_caption(table: Table, is_first: bool) -> Lines:
    """The last lines above a table, less the sheet's title and the notes of the table before."""
    lines = table.caption.splitlines()[is_first:][-2:]
    return tuple(x for x in lines if x[0] not in "*(†" and x[-1] != "." and not is_note([x]))


def _shared_title(tables: list[Table]) -> str:
    """The first table's caption, less what the other captions say otherwise."""

    def names_sex(text: str) -> bool:
        return bool(senses_of(text) & {"male", "female"})

    lines = tables[0].caption.splitlines()
    later = [line for table in tables[1:] for line in table.caption.splitlines()]
    if later and len(lines) > 1 and _is_about_its_table(lines[-1], [*lines[:-1], *later]):
        lines.pop()
    if any(map(names_sex, later)):
        lines = [line for line in lines if not names_sex(line)]
    return "\n".join(lines)


def _is_about_its_table(line: str, others: list[str]) -> bool:
    said = read_phrase(line)[0]
    has_other_time = said.time and any(read_phrase(other)[0].time for other in others)
    is_other_measure = said.measure == "expected" or _is_of_rates(line)
    return bool(has_other_time or is_other_measure or reason_to_set_aside(line))
