"""Text whose cells are set apart by commas, semicolons, tabs or bars, or lined up with spaces."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from data.files.inputs import InputFile
from data.grids.grid import Grid, Row, rows_of

_LONGEST_TEXT, _WIDEST_LINE = 5_000_000, 400
_GAP = re.compile(r" {2,}")

_SEPARATORS = ("\t", ";", ",", "|", " ")
"""From the rarest in prose and numbers to the most common."""
_SAMPLE_LINES = 200
_NEARLY = 0.6
_RULE = re.compile(r"(:?[-=_+]{3,}:?)?")
_NUMBER = re.compile(r"-?\d+([., '\u00a0\u202f]\d{3})*([.,]\d+)?( ?[a-z*]{0,2})")


def aligned_cells(text: str) -> list[list[str]] | None:
    """Cut by position, so that a label may hold spaces and a cell may be blank.

    None where the lines have no gaps in common.

    >>> aligned_cells("A title\\nAge      2019  2020\\nUnder 1     5     6\\n1 to 4            2")
    [['A title'], ['Age', '2019', '2020'], ['Under 1', '5', '6'], ['1 to 4', '', '2']]
    """
    if len(text) > _LONGEST_TEXT or '"' in text:
        return None
    lines = [line.rstrip() for line in text.split("\n")]
    counts = [len(_GAP.split(line.strip())) for line in lines]
    usual = Counter(count for count in counts if count > 1).most_common(1)
    full = [
        line for line, count in zip(lines, counts, strict=True) if usual and count == usual[0][0]
    ]
    if len(full) < 2 or (width := max(map(len, full))) > _WIDEST_LINE:
        return None
    if len({len(line.split()) for line, n in zip(lines, counts, strict=True) if n > 1}) == 1:
        return None  # every space parts two cells
    filled = np.zeros(width, dtype=bool)
    for line in full:
        filled[: len(line)] |= np.array(list(line)) != " "
    shape = "".join(np.where(filled, "x", " "))
    gaps = [gap.span() for gap in _GAP.finditer(shape) if gap.start()]
    return [_cut(line, gaps) for line in lines] if len(gaps) + 1 == usual[0][0] else None


def _cut(line: str, gaps: list[tuple[int, int]]) -> list[str]:
    """A line that runs through a gap is prose, or has a figure that is too wide for its column."""
    cuts = [line.ljust(end).rfind("  ", start - 1, end + 1) + 1 for start, end in gaps]
    if not all(cuts):
        return _GAP.split(line.strip())
    cells = [line[a:b].strip() for a, b in zip([0, *cuts], [*cuts, None], strict=True)]
    return cells[:1] if not any(cells[1:]) else cells


def read(file: InputFile, text: str) -> list[Grid]:
    if declared := re.match(r'"?sep=([^"\n])"?\n', text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _separator(text[:500_000])
    lines = text.count("\n")
    file.check_extent(lines, 0 if separator == " " else lines + text.count(separator))
    aligned = aligned_cells(text) if separator == " " else None
    rows = rows_of(file, enumerate(aligned, 1) if aligned else _records(file, text, separator))
    top = rows[:_SAMPLE_LINES]
    rows[:_SAMPLE_LINES] = [row for row in top if not all(_RULE.fullmatch(str(c)) for c in row[1])]
    if _has_row_names(rows[:_SAMPLE_LINES]):
        rows[0][1].insert(0, "")
    return [Grid(file, "delimited text", rows)]


def _has_row_names(rows: list[Row]) -> bool:
    """R numbers the rows, and gives that column no place among the headings."""
    headings, *body = [cells for _, cells in rows] or [[]]
    return len(body) > 2 and all(
        cells[0] == str(number) and len(cells) == len(headings) + 1
        for number, cells in enumerate(body, 1)
    )


def split_again(grid: Grid) -> Grid:
    """A spreadsheet that expects another separator puts each whole line in column A."""
    if len(grid.rows) < 3 or any(len(cells) > 1 for _, cells in grid.rows):
        return grid
    text = "\n".join(str(cells[0]) for _, cells in grid.rows)
    separator = _separator(text[:500_000])
    if separator == " " or _evenness(_sample_rows(text[:500_000], separator)) < _NEARLY:
        return grid
    records = ((grid.rows[n - 1][0], cells) for n, cells in _records(grid.file, text, separator))
    return replace(grid, rows=rows_of(grid.file, records))


def _records(file: InputFile, text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    number, width = 1, 0
    open_quote = "a quotation mark is never closed: remove it"
    try:
        reader = _reader(text, separator)
        for cells in reader:
            last_line = reader.line_num  # type: ignore[attr-defined]
            if last_line > number and _swallows_rows(cells, separator, width):
                raise file.error(open_quote, number)
            yield number, cells
            number, width = last_line + 1, len(cells)
    except csv.Error:
        is_quoted = '"' in next(islice(_lines(text), number - 1, None), "")
        problem = open_quote if is_quoted else "this line is too long for a table: remove it"
        raise file.error(problem, number) from None


def _swallows_rows(cells: list[str], separator: str, width: int) -> bool:
    """Whether a cell of several lines holds a row of figures like the one before it."""
    inner = (line.split(separator) for cell in cells for line in cell.split("\n")[1:])
    return width > 1 and any(
        len(row) == width and 2 * sum(map(_is_number, row)) >= width for row in inner
    )


def _reader(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(_lines(text), delimiter=separator, skipinitialspace=True)


def _lines(text: str) -> Iterator[str]:
    """Unlike `StringIO`, this makes no copy at four bytes a letter."""
    return (line[0] for line in re.finditer(r".*\n|.+", text))


def _is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell.strip()) is not None


def _separator(sample: str) -> str:
    """One that cuts most lines into the same number of cells, and sets numbers free."""
    rows = {separator: _sample_rows(sample, separator) for separator in _SEPARATORS}
    even = _best({separator: _evenness(own) for separator, own in rows.items()})
    even = [separator for separator in even if separator != " "] or even
    return _best({s: sum(any(map(_is_number, row[:50])) for row in rows[s]) for s in even})[0]


def _sample_rows(sample: str, separator: str) -> list[list[str]]:
    try:
        return [row for row in islice(_reader(sample, separator), _SAMPLE_LINES) if any(row)]
    except csv.Error:  # a quotation mark that is never closed says nothing about the separator
        return [line.split(separator) for line in islice(_lines(sample), _SAMPLE_LINES)]


def _evenness(rows: list[list[str]]) -> float:
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(widths.values(), default=0) / max(len(rows), 1)


def _best(scores: dict[str, float]) -> list[str]:
    return [key for key, score in scores.items() if score >= _NEARLY * max(scores.values())]
