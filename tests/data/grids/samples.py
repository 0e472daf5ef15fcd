"""Small files in every format. The xls and ods in `saved/` are its xlsx, saved by LibreOffice."""

import io
import json
import zipfile
from pathlib import Path

import polars as pl

from data.files.archives import unpacked
from data.files.inputs import LOCAL_LIMITS, InputFile
from data.grids.reading import grids_of

SAVED = {path.name: path.read_bytes() for path in Path(__file__).with_name("saved").iterdir()}
SAVED["book.xml"] = """<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Worksheet ss:Name="Old"><Table><Row><Cell><Data ss:Type="Number">1</Data></Cell></Row></Table>
 <WorksheetOptions xmlns="urn:schemas-microsoft-com:office:excel">
 <Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
<Worksheet ss:Name="Döda"><Table>
<Row ss:Index="2"><Cell ss:Index="2" ss:MergeDown="1"><Data ss:Type="String">Day</Data></Cell>
 <Cell ss:MergeAcross="1"><Data ss:Type="String">Deaths</Data></Cell></Row>
<Row><Cell ss:Index="3"><Data ss:Type="String">Män</Data></Cell>
 <Cell><Data ss:Type="String">Kvinnor</Data></Cell></Row>
<Row><Cell/><Cell><Data ss:Type="DateTime">2020-03-01T00:00:00.000</Data></Cell>
 <Cell><Data ss:Type="Number">7</Data></Cell><Cell><Data ss:Type="Number">7</Data></Cell></Row>
<Row/><Row><Cell ss:Index="2"><Data ss:Type="String">Total</Data></Cell>
 <Cell ss:Index="4"><Data ss:Type="Number">1.25</Data></Cell></Row>
</Table></Worksheet></Workbook>""".encode()
CUBE = [
    ["sex", "year", "value"],
    ["women; all", "2019", 5],
    ["women; all", "2020"],
    ["men", "2019", 0],
    ["men", "2020", 7.5],
]
PX = """CHARSET="ANSI";
LANGUAGE="sv";
TITLE="Döda";
TITLE[en]="Deaths by "
"sex";
STUB="kön"; STUB[en]="sex";
HEADING="år"; HEADING[en]="year";
VALUES("kön")="kvinnor","män";
VALUES[en]("sex")="women; all",
"men";
VALUES("år")="2019","2020"; VALUES[en]("year")="2019","2020";
CODES("kön")="2","1";
NOTE[en]="<b>Place</b>: Sweden#DATA=none";
DATA=
5 ".."
"-" 7.5;
"""
_DIMENSIONS = {
    "s": {
        "label": "sex",
        "category": {"index": {"M": 1, "F": 0}, "label": {"M": "men", "F": "women; all"}},
    },
    "year": {"category": {"index": ["2019", "2020"]}},
}
JSON_STAT_2 = json.dumps(
    {
        "class": "dataset",
        "label": "Deaths by sex",
        "id": ["s", "year"],
        "dimension": _DIMENSIONS,
        "value": {"3": 7.5, "0": 5, "2": 0},
    }
)
JSON_STAT_1 = json.dumps(
    {
        "dataset": {
            "label": "Deaths by sex",
            "dimension": {**_DIMENSIONS, "id": ["s", "year"], "size": [2, 2]},
            "value": [5, None, 0, 7.5],
        }
    }
)
HTML = """<html><head><style>td {color: red}</style></head><body><h1>Deaths &amp; births</h1>
<table><tr><th rowspan=2>Age<th colspan="2">2020<sup>1</sup><tr><th>Men<th>Women
<tr><td>85<br>and over</td><td>1&nbsp;200</td><td><b>9</b></td></tr></table><p>Note</p></html>"""


def parquet(columns):
    stream = io.BytesIO()
    pl.DataFrame(columns).write_parquet(stream)
    return stream.getvalue()


def zipped(files):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def members(content):
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {name: archive.read(name) for name in archive.namelist()}


def grids(content, limits=LOCAL_LIMITS):
    content = content.encode() if isinstance(content, str) else content
    files = unpacked([InputFile.of("file", content, limits)])
    return [grid for file in files for grid in grids_of(file)]


def cells(content):
    (grid,) = grids(content)
    return [row for _, row in grid.rows]
