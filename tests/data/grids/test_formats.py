"""Each way of saving a table gives its cells, and any other file is named for what it is."""

import bz2
import gzip
import io
import lzma
import os
import random
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import rdata

from core.errors import LifeshockError
from data.files.inputs import UnknownFormatError
from data.loading import load
from tests.data.grids import samples
from tests.data.grids.samples import CUBE, PX, SAVED, cells, grids, members, parquet, zipped

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "40"))


@pytest.mark.parametrize("name", ["book.xlsx", "book.xls", "book.ods", "book.xml"])
def test_a_workbook_keeps_addresses_and_what_is_hidden(name):
    old, sheet = grids(SAVED[name])
    assert (sheet.sheet, sheet.hidden, old.sheet, old.hidden) == ("Döda", False, "Old", True)
    assert list(sheet.rows) == [
        (2, ["", "Day", "Deaths"]),
        (3, ["", "", "Män", "Kvinnor"]),
        (4, ["", date(2020, 3, 1), 7, 7]),
        (6, ["", "Total", "", 1.25]),
    ]


def test_a_merged_heading_of_an_xlsb_holds_for_all_its_columns():
    (population,) = load(Path(samples.__file__).with_name("saved") / "merged.xlsb")
    assert population.years.tolist() == [2019, 2020]
    assert population.deaths["female"][:, 0].tolist() == [5, 10]
    assert population.exposure["male"][:, 0].tolist() == [50_000, 50_100]


def test_a_web_page_is_laid_out_as_one_sheet():
    (grid,) = grids(samples.HTML)
    assert list(grid.rows) == [
        (1, ["Deaths & births"]),
        (2, ["Age", "2020 (1)"]),
        (3, ["", "Men", "Women"]),
        (4, ["85 and over", "1 200", "9"]),
        (6, ["Note"]),
    ]


@pytest.mark.parametrize("content", [PX.encode("cp1252"), samples.JSON_STAT_1, samples.JSON_STAT_2])
def test_a_cube_becomes_a_long_table(content):
    assert cells(content) == CUBE
    assert grids(content)[0].title.startswith("Deaths by sex")


def test_pc_axis_with_keys_leaves_out_rows_of_zeros():
    keyed = PX[: PX.rindex("DATA=")] + 'KEYS("kön")=CODES;\nDATA=\n"1",3 4;'
    assert [row[2] for row in cells(keyed)[1:]] == [0, 0, 3, 4]


@pytest.mark.parametrize("name", ["table.dta", "table.rds"])
def test_stata_and_r_give_labels_for_their_codes(name):
    assert cells(SAVED[name])[:2] == [
        ["year", "sex", "age", "deaths", "population"],
        [2019, "female", "0", 123, 41100],
    ]


def test_each_data_frame_of_an_rdata_file_is_a_sheet(tmp_path):
    frame = pd.DataFrame({"age": [0, 1], "n": [2.5, np.nan]})
    rdata.write_rda(tmp_path / "x.rda", {"deaths": frame, "k": np.ones(2), "people": frame})
    found = grids((tmp_path / "x.rda").read_bytes())
    assert [grid.sheet for grid in found] == ["deaths", "people"]
    assert list(found[0].rows) == [(1, ["age", "n"]), (2, [0, 2.5]), (3, [1])]


def test_parquet(monkeypatch):
    rate = np.array([0.1], dtype="float32")
    content = parquet({"day": [date(2020, 3, 1)], "rate": rate, "__index_level_0__": [7]})
    assert cells(content) == [["day", "rate"], [date(2020, 3, 1), 0.1]]
    monkeypatch.setattr("data.grids.frame.find_spec", lambda name: None)
    with pytest.raises(LifeshockError, match=r"lifeshock\[parquet\]"):
        grids(content)


@pytest.mark.parametrize(
    ("line", "row"),
    [
        ("Bonaire; Saba,2020,5", ["Bonaire; Saba", "2020", "5"]),
        ("2020,5,Bonaire; Saba", ["2020", "5", "Bonaire; Saba"]),
        ("Korea, South;2020;1,5", ["Korea, South", "2020", "1,5"]),
        ("1,5;2,5;3,5", ["1,5", "2,5", "3,5"]),
        ("5 to 9 years;1 200;1 300", ["5 to 9 years", "1 200", "1 300"]),
        ("A,NR,SE\t30 p\t:", ["A,NR,SE", "30 p", ":"]),
        ("2020   0   1.5", ["2020", "0", "1.5"]),
    ],
)
def test_the_separator_is_not_one_that_stands_in_names_or_numbers(line, row):
    assert cells(f"{line}\n" * 9) == [row] * 9


def test_a_stray_quotation_mark_swallows_no_rows():
    assert cells('a,b\n"two\nlines",1\n')[1] == ["two lines", "1"]
    with pytest.raises(LifeshockError, match="row 3: a quotation mark is never closed"):
        grids('year,age,deaths\n2020,0,5\n2020,"1,6\n2020,2,7\n2020,"3,8\n')


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_packed_files_may_be_packed_again(pack):
    assert cells(pack(zipped({"a.zip": zipped({"b.csv": pack(b"x,1")})}))) == [["x", "1"]]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"%PDF-1.7", "a PDF document"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "not a table"),
        (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "a document"),
        (b"<html><body>Log in</body></html>", "a web page without a table"),
        (b'{"error": 404}', "not JSON-stat"),
        (b"$FL2@(#) SPSS", "SPSS"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_named_for_what_they_are(content, reason):
    with pytest.raises(UnknownFormatError, match=reason):
        grids(content)


def _stata():
    stream = io.BytesIO()
    pd.DataFrame({"sex": pd.Categorical(["f", "m"]), "n": [1, 2]}).to_stata(stream, version=118)
    return stream.getvalue()


# With the share of the rounds that each gets: a process of its own takes time to start.
FUZZED = {
    "px": (PX.encode(), 5),
    "json-stat 1": (samples.JSON_STAT_1.encode(), 5),
    "json-stat 2": (samples.JSON_STAT_2.encode(), 5),
    "html": (samples.HTML.encode(), 5),
    "xml": (SAVED["book.xml"], 2),
    "old dta": (SAVED["table.dta"], 1),
    "dta": (_stata(), 1),
    "xls": (SAVED["book.xls"], 0.15),
    "xlsx": (SAVED["book.xlsx"], 0.15),
    "ods": (SAVED["book.ods"], 0.15),
    "parquet": (parquet({"sex": ["f", "m"], "n": [1, 2]}), 0.05),
    "rds": (gzip.decompress(SAVED["table.rds"]), 0.025),
}
JUNK = [b"", b'"', b";", b"<", b"-1", b"9" * 9, b"9" * 5000, b"[]", b"null", b"\xff\xff\xff\x7f"]


def damaged(content, rng):
    if content.startswith(b"PK"):
        parts = members(content)
        name = rng.choice([n for n in parts if "sheet" in n or "book" in n or "content" in n])
        return zipped(parts | {name: damaged(parts[name], rng)})
    for _ in range(rng.choice([1, 1, 3])):
        at, junk = rng.randrange(len(content)), rng.choice([*JUNK, *[rng.randbytes(1)] * 5])
        content = content[:at] + junk + content[at + rng.choice([0, 1, len(junk), len(junk)]) :]
    return content[: rng.randrange(len(content))] if rng.random() < 0.1 else content


@pytest.mark.parametrize("name", FUZZED)
def test_a_damaged_file_gives_cells_or_a_refusal(name):
    rng, (content, share) = random.Random(name), FUZZED[name]
    for _ in range(round(ROUNDS * share)):
        try:
            found = grids(damaged(content, rng))
        except LifeshockError as error:
            assert str(error).startswith("file")
            assert len(str(error)) < 250
        else:
            kinds = {type(cell) for grid in found for _, row in grid.rows for cell in row}
            assert kinds <= {str, int, float, date}


@pytest.mark.parametrize(
    "text",
    [
        "| age | n |\n|:---|---:|\n| 0 | 5 |\n| 1 to 4 | 6 |\n| 5+ | 7 |",
        "age       n\n------  ---\n0         5\n1 to 4    6\n5+        7",
        '"age" "n"\n"1" "0" 5\n"2" "1 to 4" 6\n"3" "5+" 7',
        '"age,n"\n"0,5"\n"1 to 4,6"\n"5+,7"',
    ],
    ids=["Markdown", "printed", "R's row names", "all in column A"],
)
def test_tables_that_were_printed_or_saved_awry(text):
    expected = [["age", "n"], ["0", "5"], ["1 to 4", "6"], ["5+", "7"]]
    assert [row[-2:] for row in cells(text)] == expected
    assert len(set(map(len, cells(text)))) == 1
