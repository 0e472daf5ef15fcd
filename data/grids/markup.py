"""What web sites often send under the name .xls: Excel's XML of 2003, or a page of HTML."""

import io
import re
from dataclasses import dataclass, field
from datetime import date
from html.parser import HTMLParser
from typing import NamedTuple
from xml.etree import ElementTree

from data.files.inputs import MEGABYTE, InputFile
from data.grids.grid import Grid, check_unfolded, rows_of

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_WIDEST = 16_384
_LONGEST_PAGE = 20 * MEGABYTE  # Python parses HTML slowly


class _Area(NamedTuple):
    """A cell, merged or not. Rows are row numbers, columns count from 0, and ends are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class _Sheet:
    name: str = ""
    hidden: bool = False
    rows: dict[int, list[object]] = field(default_factory=dict)


class _Book:
    """Sheets that are filled cell by cell, within the limits for the whole file."""

    def __init__(self, file: InputFile, size: int) -> None:
        self._file, self._size = file, size
        self._rows = self._cells = 0
        self.sheets = [_Sheet()]

    def put(self, value: object, area: _Area) -> None:
        if not 0 <= area.left <= area.right < _WIDEST or not 0 < area.top <= area.bottom:
            raise self._file.error("a cell lies outside any sheet: save it again, as xlsx or CSV")
        sheet = self.sheets[-1]
        if value != "":
            row = sheet.rows.setdefault(area.top, [])
            gap = area.left - len(row)
            self.count(rows=int(not row), cells=gap + 1)
            row += [*[""] * gap, value]

    def count(self, rows: int, cells: int) -> None:
        self._rows, self._cells = self._rows + rows, self._cells + max(cells, 0)
        check_unfolded(self._file, self._size, self._rows, self._cells)

    def grids(self, kind: str) -> list[Grid]:
        file = self._file
        return [
            Grid(file, kind, rows_of(file, s.rows.items()), s.name, s.hidden) for s in self.sheets
        ]


def read_excel_xml(file: InputFile, text: str) -> list[Grid]:
    if "<!ENTITY" in text:
        raise file.error("it defines XML entities, as no workbook does: save it as xlsx or CSV")
    book, number = _Book(file, len(text)), 0
    try:
        for _, element in ElementTree.iterparse(io.StringIO(text.lstrip())):
            if element.tag == f"{_SS}Row":
                number = _setting(element, "Index", number + 1)
                _put_row(book, element, number)
                number += _setting(element, "Span", 0)
                element.clear()
            elif element.tag == f"{_SS}Worksheet":
                sheet = book.sheets[-1]
                sheet.name = element.get(f"{_SS}Name", str(len(book.sheets)))
                sheet.hidden = "Hidden" in element.findtext("{*}WorksheetOptions/{*}Visible", "")
                book.sheets.append(_Sheet())
                number = 0
    except ElementTree.ParseError as error:
        raise file.error("its XML is damaged or cut short: save it again, as xlsx") from error
    return book.grids("workbook")


def _put_row(book: _Book, row: ElementTree.Element, number: int) -> None:
    right = -1
    for cell in row.iterfind(f"{_SS}Cell"):
        left = _setting(cell, "Index", right + 2) - 1
        if left <= right:
            raise ElementTree.ParseError("cells overlap")
        right = left + _setting(cell, "MergeAcross", 0)
        bottom = number + _setting(cell, "MergeDown", 0)
        book.put(_value(cell.find(f"{_SS}Data")), _Area(number, left, bottom, right))


def _setting(element: ElementTree.Element, name: str, default: int) -> int:
    text = element.get(f"{_SS}{name}") or element.get(name)
    if text and not re.fullmatch(r"[0-9]{1,9}", text):
        raise ElementTree.ParseError(f"{name} is no number")
    return int(text) if text else default


def _value(data: ElementTree.Element | None) -> object:
    if data is None:
        return ""
    text, kind = "".join(data.itertext()), data.get(f"{_SS}Type")
    try:
        if kind == "DateTime":
            return date.fromisoformat(text[:10])
        return float(text) if kind == "Number" else text
    except ValueError:  # programs write ".." or "1,5" and call it a number
        return text


def read_html(file: InputFile, text: str) -> list[Grid]:
    if not re.search(r"(?i)<t[dh]\b", text):
        raise file.unknown("it is a web page without a table; download the data file itself")
    if len(text) > _LONGEST_PAGE:
        raise file.error(f"it is a web page of over {_LONGEST_PAGE // MEGABYTE} MB: save it as CSV")
    book = _Book(file, len(text))
    page = _Page(book)
    try:
        page.feed(text[: text.rfind(">") + 1])
    except AssertionError as error:  # how Python's parser refuses a declaration
        raise file.error("its HTML is damaged: save it again, as xlsx or CSV") from error
    page.end_cell()
    return book.grids("HTML table")


class _Page(HTMLParser):
    """Lays a page out as Excel does: on one sheet, with a row for each paragraph outside tables."""

    def __init__(self, book: _Book) -> None:
        super().__init__()
        self._book = book
        self._row, self._column = 1, 0
        self._taken_until: dict[int, int] = {}  # by column, the last row of a cell from above
        self._cell: _Area | None = None
        self._text: list[str] = []
        self._unseen = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._unseen = tag in ("script", "style", "xml") or self._unseen
        if tag in ("td", "th"):
            self.end_cell()
            self._start_cell(dict(attrs))
        elif tag in ("tr", "table"):
            self._end_row()
        elif tag in ("br", "sup"):  # a raised footnote mark must not become one more digit
            self._text.append(" " if tag == "br" else " (")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("script", "style", "xml"):
            self._unseen = False
        elif tag == "sup":
            self._text.append(")")
        elif tag == "table":
            self._end_row()
            self._row, self._taken_until = self._row + 1, {}
        elif tag in ("td", "th") or (not self._cell and re.fullmatch(r"p|div|li|h\d|title", tag)):
            self.end_cell()

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self._text.append(data)

    def _start_cell(self, attributes: dict[str, str | None]) -> None:
        first = self._column
        while self._taken_until.get(self._column, 0) >= self._row:
            self._column += 1
        down, across = (_span(attributes.get(name)) for name in ("rowspan", "colspan"))
        self._cell = _Area(self._row, self._column, self._row + down - 1, self._column + across - 1)
        self._book.count(0, self._column - first + across - 1)
        self._taken_until |= dict.fromkeys(
            range(self._column, self._column + across), self._cell.bottom
        )
        self._column += across

    def end_cell(self) -> None:
        text = " ".join("".join(self._text).split())
        if self._cell:
            self._book.put(text, self._cell)
        elif text and self._column == 0:
            self._book.put(text, _Area(self._row, 0, self._row, 0))
            self._row += 1
        self._cell, self._text = None, []

    def _end_row(self) -> None:
        self.end_cell()
        if self._column:
            self._row, self._column = self._row + 1, 0


def _span(text: str | None) -> int:
    digits = re.match(r"\s*([0-9]{1,4})", text or "")
    return max(int(digits[1]), 1) if digits else 1
