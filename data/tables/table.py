"""The table inside a sheet: its headings and body, apart from titles and footnotes."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any, TypeAlias, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.types import Ints, Mask
from data.files import InputFile
from data.grids.sheet import Row, Sheet
from data.tables.dates import is_period
from data.tables.headings import heading_of
from data.tables.labels import age_group, is_sex

Texts: TypeAlias = NDArray[Any]
T = TypeVar("T")

_TITLE_ROWS = 60
_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,' ]*([eE][-+]?\d+)?( [a-z]{1,3})?|[:.-]|NA")
_NOTE = re.compile(r"(?i)[#*©(\[]|-{3}|_{3}|(source|notes?|nota|quelle|k.lla|fuente|footnotes?)\b")


@dataclass(frozen=True, eq=False)
class Table:
    file: InputFile
    headings: list[str]
    cells: Texts
    numbers: Ints
    """Each row's number in the file."""
    title: str = ""
    footer: str = ""
    notes: dict[str, None] = field(default_factory=dict)
    """What was assumed or changed while reading."""

    def note(self, text: str) -> None:
        self.notes[text] = None

    def error(self, problem: str, position: int) -> Exception:
        return self.file.error(problem, int(self.numbers[position]))

    def index(self, *names: str) -> int | None:
        """The first column with one of these headings, whatever its case and punctuation."""
        known = [_letters(heading) for heading in self.headings]
        return next((known.index(n) for n in map(_letters, names) if n in known), None)

    def has(self, *names: str) -> bool:
        return all(self.index(name) is not None for name in names)

    def column(self, *names: str) -> Texts:
        index = self.index(*names)
        return np.full(len(self.cells), "", object) if index is None else self.cells[:, index]

    def where(self, kept: Mask | Ints) -> "Table":
        return replace(self, cells=self.cells[kept], numbers=self.numbers[kept])

    def with_columns(self, columns: Mapping[str, Any]) -> "Table":
        cells = np.empty((len(self.numbers), len(columns)), dtype=object)
        for index, values in enumerate(columns.values()):
            cells[:, index] = values
        return replace(self, headings=list(columns), cells=cells)

    def coded(
        self, texts: Texts, parse: Callable[[str], T | None], what: str
    ) -> tuple[list[T], Ints]:
        """Parse each distinct text once; refuse the first that is not `what`."""
        codes, distinct = pd.factorize(texts)
        values = []
        for code, text in enumerate(distinct):
            if (value := parse(text)) is None:
                said = repr(text[:30]) if text else "an empty cell"
                raise self.error(f"{said} is not {what}", int((codes == code).argmax()))
            values.append(value)
        return values, codes.astype(np.int64)


def _letters(heading: str) -> str:
    return "".join(filter(str.isalnum, heading.casefold()))


def each(texts: Texts, change: Callable[[str], str]) -> Texts:
    changed = {text: change(text) for text in set(texts.ravel())}
    return np.asarray(np.frompyfunc(changed.get, 1, 1)(texts))


def whole(text: str) -> str:
    """A year, a week or a code that was saved as a decimal number."""
    return re.sub(r"^(\d+)[.,]0{1,2}$", r"\1", text)


def table_of(sheet: Sheet) -> Table:
    rows = sheet.rows
    widths = Counter(len(cells) for _, cells in rows[: 10 * _TITLE_ROWS] if _is_data(cells))
    width = max(widths, key=lambda w: widths[w] * w, default=0)
    at = _heading_row(rows, width)
    if at is None:
        raise sheet.file.unknown("it has no row of headings with figures beneath")
    headings, top = _headings(rows, at)
    end = len(rows)
    while end > at + 1 and _is_note(rows[end - 1][1]):
        end -= 1
    body = [row for row in rows[at + 1 : end] if row[1] != rows[at][1] and row[1][0][:1] != "#"]
    if body and _is_note(body[0][1]) and not re.search(r"(?i)thousand|000|mil", str(body[0][1])):
        del body[0]  # units that change nothing
    if not body:
        raise sheet.file.unknown("it has no figures beneath its headings")
    sheet.file.check_rows(len(body) * len(headings) // 30)
    cells = np.full((len(body), len(headings)), "", dtype=object)
    for position, (number, row) in enumerate(body):
        if len(row) > len(headings):
            raise sheet.file.error(
                f"it has {len(row)} values under {len(headings)} headings: put quotation marks "
                "around a value that holds the separator",
                number,
            )
        cells[position, : len(row)] = row
    numbers = np.array([number for number, _ in body])
    return Table(sheet.file, headings, cells, numbers, _prose(rows[:top]), _prose(rows[end:]))


def _prose(rows: Sequence[Row]) -> str:
    return "\n".join(", ".join(filter(None, cells)) for _, cells in rows)[:20_000]


def _filled(cells: list[str]) -> int:
    return len(cells) - cells.count("")


def _is_data(cells: list[str]) -> bool:
    return _filled(cells) > 1 and any(_NUMBER.fullmatch(cell) for cell in cells)


def _is_note(cells: list[str]) -> bool:
    if _filled(cells) == 1 or _NOTE.match(next(filter(None, cells))):
        return True
    return not any(_NUMBER.fullmatch(cell) or is_period(cell) for cell in cells)


def _could_head(cells: list[str]) -> bool:
    """Words, and then perhaps years or dates: but no age, sex or count."""
    if any(_NUMBER.fullmatch(cell) and not is_period(cell) for cell in cells):
        return False
    first = next((i for i, cell in enumerate(cells) if is_period(cell)), len(cells))
    labels = (age_group(cell) or is_sex(cell) for cell in cells[:first])
    return first == len(cells) or not ((first == 0 and len(cells) < 3) or any(labels))


def _heading_row(rows: list[Row], width: int) -> int | None:
    found = [
        index
        for index, ((_, cells), (_, below)) in enumerate(pairwise(rows[:_TITLE_ROWS]))
        if _filled(cells) >= max(2, width / 2)
        and cells[0][:1] != "#"
        and _could_head(cells)
        and not (_filled(below) > 1 and _could_head(below) and _is_lower_level(cells, below))
    ]
    understood = (i for i in found if _understood(rows[i][1]) > 1)
    return next(understood, found[0] if found else None)


def _understood(cells: list[str]) -> int:
    return sum(bool(heading_of(cell).role) for cell in cells[:50])


def _is_lower_level(upper: list[str], lower: list[str]) -> bool:
    """A row of headings beneath another: words or periods throughout, not units or data."""
    if _understood(upper) > max(_understood(lower), 2) and len(set(upper)) == len(upper):
        return False
    periods = [cell for cell in lower if is_period(cell)]
    if not periods:
        return not any(_NUMBER.fullmatch(cell) for cell in lower)
    return len(periods) > 2 and not any(heading_of(c).role in ("year", "date") for c in upper[1:])


def _headings(rows: list[Row], at: int) -> tuple[list[str], int]:
    """The headings, joined with those above them if they need it, and their first row."""
    lower = rows[at][1]
    upper = rows[at - 1][1] if at else []
    needs_upper = len(set(lower)) < len(lower) or "" in lower
    if not (needs_upper and (_filled(upper) > 1 or upper[:1] == [""]) and _could_head(upper)):
        return lower, at
    joined, carried = [], ""
    for index, cell in enumerate(lower):
        own = upper[index] if index < len(upper) else ""
        carried = own or (carried if cell else "")
        joined.append(f"{carried} {cell}".strip())
        carried = carried if cell else ""
    return joined, at - 1
