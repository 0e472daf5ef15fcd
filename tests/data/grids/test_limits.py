"""Small files that ask for much memory are read or refused, and the process lives on."""

import gzip
import io
import json
import re
import struct
from dataclasses import replace

import polars as pl
import pytest
import xlsxwriter

from core.errors import LifeshockError
from data.files.archives import unpacked
from data.files.inputs import LOCAL_LIMITS, MEGABYTE, InputFile
from tests.data.grids.samples import SAVED, grids, members, parquet, zipped

SMALL = replace(LOCAL_LIMITS, unpacked_bytes=4 * MEGABYTE, held_bytes=2 * MEGABYTE, held_rows=10)


def workbook(*addresses, sheets=1):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        for _ in range(sheets):
            book.add_worksheet()
    rows = "".join(f'<row><c r="{address}"><v>1</v></c></row>' for address in addresses)
    filled = f"<sheetData>{rows}</sheetData>".encode()
    parts = members(stream.getvalue())
    return zipped({name: xml.replace(b"<sheetData/>", filled) for name, xml in parts.items()})


def ods(rows, columns):
    parts = members(SAVED["book.ods"])
    repeated = (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell office:value="1" '
        f'office:value-type="float" table:number-columns-repeated="{columns}"/></table:table-row>'
    )
    rows = rb"<table:table-row.*?(?=</table:table>)"
    xml = re.sub(rows, repeated.encode(), parts["content.xml"], count=1)
    return zipped(parts | {"content.xml": xml})


def r_sequence(length):
    """R stores 1:n as three numbers."""

    def words(*numbers):
        return struct.pack(f">{len(numbers)}i", *numbers)

    def symbol(name):
        return words(2, 1, 0x40009, len(name)) + name

    head = b"X\n" + words(3, 0x40300, 0x30500, 5) + b"UTF-8" + words(238)
    about = symbol(b"compact_intseq") + symbol(b"base") + words(2, 13, 1, 13, 254)
    return head + about + words(14, 3) + struct.pack(">3d", length, 1, 1) + words(254)


_THOUSAND = [str(n) for n in range(1000)]
_LABELS = ",".join(f'"{label}"' for label in _THOUSAND)
BOMBS = {
    "xlsx": (lambda: workbook("A1", "XFD1048576"), "the cell XFD1048576 lies so far out"),
    "xlsx, all sheets": (lambda: workbook("A1", "H1048576", sheets=9), "H1048576 lies so far"),
    "ods": (lambda: ods(1_048_576, 16_384), "too much memory|unfolds"),
    "ods, within memory": (lambda: ods(30_000, 100), "unfolds into"),
    "rds": (lambda: r_sequence(2e9), "too much memory"),
    "parquet": (lambda: parquet({"n": pl.zeros(9_000_000, pl.Int8, eager=True)}), "unfolds into"),
    "px": (
        lambda: 'STUB="a","b","c";' + "".join(f'VALUES("{d}")={_LABELS};' for d in "abc") + "DATA=",
        "more than 5,000,000 rows",
    ),
    "json-stat": (
        lambda: json.dumps(
            {
                "id": ["a", "a"],
                "dimension": {"a": {"category": {"index": _THOUSAND[:999] * 2}}},
                "value": {},
            }
        ),
        "unfolds into",
    ),
    "html": (lambda: "<table>" + "<tr><td colspan=9999><td>1" * 500, "unfolds into"),
    "xml": (lambda: '<!DOCTYPE x [<!ENTITY a "b">]><Workbook>&a;</Workbook>', "XML entities"),
    "layers": (lambda: zipped({"a": zipped({"b": _gzip(_gzip(_gzip(b"1")))})}), "many layers"),
}


def _gzip(content):
    return gzip.compress(content, 1)


@pytest.mark.parametrize("name", BOMBS)
def test_a_small_file_that_unfolds_without_end_is_refused(name):
    make, reason = BOMBS[name]
    with pytest.raises(LifeshockError, match=reason):
        grids(make())


def test_blank_sheets_of_any_size_cost_nothing_and_copies_of_linked_ones_are_hidden():
    parts, end = members(SAVED["book.ods"]), b"</office:spreadsheet>"
    blank = (
        '<table:table-row table:number-rows-repeated="1048570">'
        '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
    )
    one = '<table:table-row><table:table-cell office:value-type="float" office:value="1"/>'
    linked = "".join(
        f"""<table:table table:name="'file:///a.ods'#{name}">{rows}</table:table>"""
        for name, rows in (("Blank", blank), ("Copy", f"{one}</table:table-row>{blank}"))
    )
    xml = parts["content.xml"].replace(end, linked.encode() + end)
    found = grids(zipped(parts | {"content.xml": xml}))
    assert [(grid.sheet[-4:], grid.hidden) for grid in found[1:]] == [
        ("Döda", False),
        ("Copy", True),
    ]


def test_a_stray_cell_below_a_narrow_table_is_read():
    assert list(grids(workbook("A1", "B1048576"))[0].rows) == [(1, [1]), (1_048_576, ["", 1])]


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: _gzip(b"0" * 3 * MEGABYTE), "more than 2 MB"),
        (lambda: zipped(dict.fromkeys("abcde", _gzip(b"0" * MEGABYTE))), "more than 4 MB"),
        (lambda: workbook("A1", "A2", "A3", sheets=4), "more than 10 rows"),
        (lambda: "a,b\n" * 11, "more than 10 rows"),
    ],
)
def test_limits_hold_over_the_whole_archive_or_workbook(make, reason):
    with pytest.raises(LifeshockError, match=reason):
        grids(make(), SMALL)


def test_a_file_that_is_read_in_pieces_may_not_just_repeat_itself():
    (file,) = unpacked([InputFile.of("a.gz", _gzip(b"0" * 3 * MEGABYTE), SMALL)])
    with pytest.raises(LifeshockError, match="more than 2 MB"):
        file.checksum()
