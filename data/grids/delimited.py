"""Text whose cells are set apart by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from data.files import InputFile
from data.grids.grid import Grid, rows_of

_SEPARATORS = ("\t", ";", ",", "|", " ")
_SAMPLE_LINES = 200


def read(file: InputFile, text: str) -> list[Grid]:
    file.check_rows(text.count("\n"))
    return [Grid(file, "delimited text", rows_of(file, _records(file, text)))]


def _records(file: InputFile, text: str) -> Iterator[tuple[int, list[str]]]:
    if declared := re.match(r'"?sep=(.)"?\n', text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _separator(text)
    reader, number = _reader(text, separator), 1
    try:
        for cells in reader:
            yield number, cells
            number = reader.line_num + 1  # type: ignore[attr-defined]
    except csv.Error:
        raise file.error("a quotation mark is never closed: remove it", number) from None


def _reader(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _separator(text: str) -> str:
    """The one that cuts most lines into the same number of cells; on a tie, the rarer in prose."""
    sample = text[:500_000]

    def evenness(separator: str) -> float:
        try:
            rows = [row for row in islice(_reader(sample, separator), _SAMPLE_LINES) if any(row)]
        except csv.Error:
            return 0
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(widths.values(), default=0) / max(len(rows), 1)

    scores = {separator: evenness(separator) for separator in _SEPARATORS}
    return next(s for s in _SEPARATORS if scores[s] >= 0.6 * max(scores.values()))
