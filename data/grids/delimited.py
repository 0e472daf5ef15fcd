"""Text whose cells are set apart by commas, semicolons, tabs or bars, or lined up with spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice

import numpy as np
import pandas as pd

from data.files.inputs import InputFile
from data.grids.grid import Grid, Row, Rows, cell_of, joined, rows_of, rows_of_texts
from data.progress import stage

_LONGEST_TEXT, _WIDEST_LINE = 5_000_000, 400
_LINE = re.compile(r".*\n|.+")
_GAP = re.compile(r" {2,}")

_SEPARATORS = ("\t", ";", ",", "|", " ")
"""From the rarest in prose and numbers to the most common."""
_SAMPLE_LINES = 200
_NEARLY = 0.6
_BLOCK, _BLOCK_PER_COLUMN = 1_000_000, 10_000  # letters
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
    reader = _Reader(file, text, separator)
    records = enumerate(aligned, 1) if aligned else reader.records(len(text))
    filled = (record for record in records if any(map(cell_of, record[1])))
    top = rows_of(file, islice(filled, _SAMPLE_LINES))
    kept = [row for row in top if not all(_RULE.fullmatch(str(cell)) for cell in row[1])]
    if _has_row_names(kept):
        kept[0][1].insert(0, "")
    if aligned or len(text) < _BLOCK / 10:
        return [Grid(file, "delimited text", rows_of(file, chain(kept, filled)))]
    return [Grid(file, "delimited text", joined([rows_of(file, kept), *reader.blocks()]))]


def _has_row_names(rows: list[Row]) -> bool:
    """R numbers the rows, and gives that column no place among the headings."""
    headings, *body = [cells for _, cells in rows] or [[]]
    return len(body) > 2 and all(
        cells[0] == str(number) and len(cells) == len(headings) + 1
        for number, cells in enumerate(body, 1)
    )


def split_again(grid: Grid) -> Grid:
    """A spreadsheet that expects another separator puts each whole line in column A."""
    if len(grid.rows) < 3 or grid.rows.lengths.max() > 1:
        return grid
    text = "\n".join(str(cells[0]) for _, cells in grid.rows)
    separator = _separator(text[:500_000])
    if separator == " " or _evenness(_sample_rows(text[:500_000], separator)) < _NEARLY:
        return grid
    rows = rows_of(grid.file, _Reader(grid.file, text, separator).records(len(text)))
    return replace(grid, rows=replace(rows, numbers=grid.rows.numbers[rows.numbers - 1]))


class _Reader:
    """Goes through a text record by record, or much faster in blocks of one record to a line."""

    def __init__(self, file: InputFile, text: str, separator: str) -> None:
        self._file, self._text, self._separator = file, text, separator
        self._position, self._number, self._width = 0, 1, 0
        self._widest = 1

    def records(self, end: int) -> Iterator[tuple[int, list[str]]]:
        """Those that begin before this position."""
        open_quote = "a quotation mark is never closed: remove it"
        start, first = self._position, self._number
        reader = _reader(self._lines(), self._separator)
        try:
            for cells in reader:
                number, last_line = self._number, first + reader.line_num - 1  # type: ignore[attr-defined]
                if last_line > number and _swallows_rows(cells, self._separator, self._width):
                    raise self._file.error(open_quote, number)
                start, self._number, self._width = self._position, last_line + 1, len(cells)
                self._widest = max(self._widest, len(cells))
                yield number, cells
                if start >= end:
                    return
        except csv.Error:
            is_quoted = '"' in next(_lines(self._text, start), "")
            problem = open_quote if is_quoted else "this line is too long for a table: remove it"
            raise self._file.error(problem, self._number) from None

    def _lines(self) -> Iterator[str]:
        for line in _lines(self._text, self._position):
            self._position += len(line)
            yield line

    def blocks(self) -> Iterator[Rows]:
        """All that is still to come."""
        text, cells = self._text, 0
        with stage(f"Reading {self._file.name}", len(text)) as advance:
            while self._position < len(text):
                size = max(_BLOCK, _BLOCK_PER_COLUMN * self._widest)
                end = text.find("\n", self._position + size) + 1 or len(text)
                rows = self._at_once(end) or rows_of(self._file, self.records(end))
                self._file.check_extent(0, cells := cells + len(rows.codes))
                advance(self._position)
                yield rows

    def _at_once(self, end: int) -> Rows | None:
        """None where the lines need a closer look."""
        block = self._text[self._position : end]
        lines = block.count("\n") + (not block.endswith("\n"))
        if self._separator == " " or "\0" in block or lines * self._widest > 2 * len(block):
            return None
        try:
            frame = pd.read_csv(
                # The first line sets the width: shorter ones are filled up, a longer one fails.
                io.BytesIO(f"x{self._separator * (self._widest - 1)}\n{block}".encode()),
                sep=self._separator,
                engine="c",
                header=None,
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                low_memory=False,
            )
        except pd.errors.ParserError:
            return None
        if len(frame) - 1 != lines:
            return None
        rows = rows_of_texts([np.asarray(frame[name])[1:] for name in frame], self._number)
        if not rows or max(map(len, rows.values)) > csv.field_size_limit():  # type: ignore[arg-type]
            return None
        self._position, self._number = end, self._number + lines
        last_line = block[block.rfind("\n", 0, -1) + 1 :]
        self._width = len(next(_reader([last_line], self._separator)))
        return rows


def _swallows_rows(cells: list[str], separator: str, width: int) -> bool:
    """Whether a cell of several lines holds a row of figures like the one before it."""
    inner = (line.split(separator) for cell in cells for line in cell.split("\n")[1:])
    return width > 1 and any(
        len(row) == width and 2 * sum(map(_is_number, row)) >= width for row in inner
    )


def _reader(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _lines(text: str, start: int = 0) -> Iterator[str]:
    """Unlike `StringIO`, this makes no copy at four bytes a letter."""
    return (line[0] for line in _LINE.finditer(text, start))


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
        return [
            row for row in islice(_reader(_lines(sample), separator), _SAMPLE_LINES) if any(row)
        ]
    except csv.Error:  # a quotation mark that is never closed says nothing about the separator
        return [line.split(separator) for line in islice(_lines(sample), _SAMPLE_LINES)]


def _evenness(rows: list[list[str]]) -> float:
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return max(widths.values(), default=0) / max(len(rows), 1)


def _best(scores: dict[str, float]) -> list[str]:
    return [key for key, score in scores.items() if score >= _NEARLY * max(scores.values())]
