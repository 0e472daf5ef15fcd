"""The CDC's weekly deaths by state, which come a page at a time."""

import csv
import io
from collections.abc import Iterator
from functools import partial

from data.dataset_info import Dataset
from data.downloads.failures import EmptyError
from data.downloads.provider import Order, Piece, Provider
from data.files.inputs import InputFile

_TABLES = ("3yf8-kanr", "r8kw-7aab")
_ROWS_ASKED_FOR = 50_000
_MOST_PAGES = 500


def _pieces(order: Order) -> Iterator[Piece]:
    """One piece: the first table is the baseline of the second."""
    yield Piece(CDC.title, partial(_weeks, order))


def _weeks(order: Order) -> list[Dataset]:
    return order.read([_whole(order, table) for table in _TABLES])


def _whole(order: Order, table: str) -> InputFile:
    """Only an empty page ends a table: a short one may be the server's own limit."""
    rows: list[list[str]] = []
    headings, last = None, None
    for _ in range(_MOST_PAGES):
        own_headings, *page = _page(order, table, len(rows))
        if not page:
            text = io.StringIO()
            csv.writer(text).writerows([headings or own_headings, *rows])
            return InputFile.of(f"{table}.csv", text.getvalue().encode())
        if page == last or (headings or own_headings) != own_headings:
            break
        rows += page
        headings, last = own_headings, page
    raise order.unusable(f"The pages of the table {table} do not follow one another.")


def _page(order: Order, table: str, offset: int) -> list[list[str]]:
    # Without an order, pages may overlap and leave rows out.
    url = f"{CDC.base}/{table}.csv?$order=:id&$limit={_ROWS_ASKED_FOR}&$offset={offset}"
    try:
        text = order.client.download(url, f"{table}.{offset}.csv").read().decode("utf-8-sig")
        return [row for row in csv.reader(io.StringIO(text, newline="")) if row]
    except EmptyError:
        if not offset:
            raise
        return [[]]
    except (csv.Error, UnicodeDecodeError):
        raise order.unusable(f"The table {table} is not a CSV file.") from None


CDC = Provider(
    "cdc",
    "US Centers for Disease Control and Prevention",
    "https://data.cdc.gov/resource",
    _pieces,
    probe=f"{_TABLES[1]}.csv?$limit=1",
)
