"""Tell from a file's content how it was saved, and read it into grids."""

import re
from dataclasses import replace

from data.files.inputs import InputFile
from data.files.text import decode
from data.grids import delimited, frame, json_stat, markup, pc_axis, workbook
from data.grids.grid import Grid

_BINARY_FORMATS = (
    (rb"PK\x03\x04", workbook.read_zipped),
    (rb"\xd0\xcf\x11\xe0", workbook.read_xls),
    (rb"PAR1\x15", frame.read_parquet),
    (rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\x00", frame.read_stata),
    (rb"(RD[XAB][23]\n)?(X\n\0\0\0[\2\3]|A\r?\n[23]\r?\n\d{6}\r?\n)", frame.read_r),
)
_TEXT_FORMATS = (
    (r"(?s)<.{0,2000}?<(\w+:)?Workbook\b", markup.read_excel_xml),
    (
        r"(?is)(?=<).{0,2000}?<(html|head|body|meta|table|div|style)\b",
        markup.read_html,
    ),
    (r'\{\s*"', json_stat.read),
    (r'[A-Z][A-Z-]+ *= *("[^\n]*?"|\d+) *;\s*[A-Z][A-Z-]+[^\n=]*=', pc_axis.read),
)
_OTHER_FILES = {
    rb"%PDF": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8": "a picture",
    rb"\$FL[23]": "a file of SPSS",
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*": "a file of SAS",
    rb"ARROW1": "a Feather file",
    rb"SQLite format": "a database",
    rb"7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd|(?s:.{257})ustar": "an archive other than zip",
    rb"version https://git-lfs": "a pointer of Git LFS that stands in for the real file",
}


def grids_of(file: InputFile) -> list[Grid]:
    """One grid for each sheet that holds anything. Among several, each is named after its sheet."""
    grids = [delimited.split_again(grid) for grid in _read(file) if grid.rows]
    if len(grids) == 1:
        return grids
    return [replace(g, file=replace(file, name=f"{file.name} [{g.sheet}]")) for g in grids]


def _read(file: InputFile) -> list[Grid]:
    if file.frame is not None:
        return [frame.read(file, file.frame)]
    if file.is_litter:
        raise file.unknown("it is hidden, or belongs to the operating system or an editor")
    content = file.read()
    for start, read_bytes in _BINARY_FORMATS:
        if re.match(start, content):
            return read_bytes(file, content)
    for start, what in _OTHER_FILES.items():
        if re.match(start, content):
            raise file.unknown(f"it is {what}, which Lifeshock cannot read; give it a CSV or xlsx")
    text = decode(content)
    del content
    head = text[:4000].lstrip()
    for opening, read_text in _TEXT_FORMATS:
        if re.match(opening, head):
            return read_text(file, text)
    if re.match(r"<[!?]|<\w+[ >:]\D|\[\s*[\"{]", head) or "\0" in head[:2000]:
        raise file.unknown("it is not a table; save it as CSV or xlsx")
    return delimited.read(file, text)
