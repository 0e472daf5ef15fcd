"""Delimited text or a workbook, as rows of trimmed text."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime
from itertools import islice

from python_calamine import CalamineWorkbook

from data.files import InputFile, zip_members
from data.grids.text import decode

EXACT = "e0"
"""Ends a workbook's fractional number, so that its point cannot pass for a thousands mark."""

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SEPARATORS = ("\t", ";", ",", "|", " ")
_SAMPLE_LINES = 200
_CELLS_PER_ROW = 30  # on average, so that the limit on rows also bounds a very wide table
_INVISIBLE = str.maketrans("\u00a0\u202f\u2009\n", "    ", "\ufeff\u200b\0")

Row = tuple[int, list[str]]
"""A row's number, as an editor shows it, and its cells up to the last filled one."""


@dataclass(frozen=True)
class Sheet:
    file: InputFile
    rows: list[Row]
    """Without the empty ones."""


def sheets_of(file: InputFile) -> list[Sheet]:
    content = file.read()
    if content.startswith(_WORKBOOK_STARTS):
        return _workbook(file, content)
    text = decode(content)
    if re.match(r"\s*(<[!?a-zA-Z]|%PDF|[{\[]\s*[\"{])", text) or "\0" in text[:2000]:
        raise file.unknown("it is not a table; save it as CSV or xlsx")
    file.check_rows(text.count("\n"))
    return [Sheet(file, _tidy(file, _records(file, text)))]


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


def _tidy(file: InputFile, records: Iterable[tuple[int, list[str]]]) -> list[Row]:
    rows, size = [], 0
    seen: dict[str, str] = {}  # one object for each distinct text keeps a long table small
    for number, cells in records:
        size += len(cells)
        file.check_rows(size // _CELLS_PER_ROW)
        row = [seen.get(c) or seen.setdefault(c, _trimmed(c)) for c in cells]
        while row and not row[-1]:
            row.pop()
        if row:
            rows.append((number, row))
    return rows


def _trimmed(cell: str) -> str:
    if cell.isascii() and cell.isprintable():
        return cell.strip()
    return unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip()


def _workbook(file: InputFile, content: bytes) -> list[Sheet]:
    tables = {}
    if content.startswith(b"PK"):
        _check_extent(file, content)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for name in workbook.sheet_names:
            tables[name] = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the Rust parser is no `Exception`
        raise file.error("the workbook is damaged or locked: save it again, or as CSV") from error
    filled = {name: cells for name, cells in tables.items() if cells}
    sheets = []
    for name, cells in filled.items():
        file.check_rows(len(cells))
        named = replace(file, name=f"{file.name} [{name}]") if len(filled) > 1 else file
        records = ((number, [_text(cell) for cell in row]) for number, row in enumerate(cells, 1))
        sheets.append(Sheet(named, _tidy(file, records)))
    return sheets


def _check_extent(file: InputFile, content: bytes) -> None:
    """The parser fills a sheet's whole rectangle, so one far cell could take all memory."""
    members = zip_members(file, content)
    if not any(member.name == "workbook.xml" for member in members):
        raise file.unknown("it is a kind of workbook that Lifeshock cannot read; save it as xlsx")
    for member in members:
        letters, rows = {b"A"}, 1
        for cell in re.finditer(rb"""\br\s*=\s*["']([A-Za-z]*)(\d{1,18})""", member.read()):
            letters.add(cell[1].upper())
            rows = max(rows, int(cell[2]))
        last = max(letters, key=lambda name: (len(name), name))[:9]
        columns = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(last)))
        if rows * columns > file.limits.rows * _CELLS_PER_ROW // 3:
            raise file.error("a sheet spans too many cells: delete what lies outside the table")


def _text(cell: object) -> str:
    if isinstance(cell, float):
        if cell.is_integer():
            return str(int(cell))
        return repr(cell) if "e" in repr(cell) else f"{cell!r}{EXACT}"
    if isinstance(cell, date):
        return (cell.date() if isinstance(cell, datetime) else cell).isoformat()
    return str(cell)
