"""Tell from a file's content how it was saved, and read it into grids."""

import re
from dataclasses import replace

from data.files import InputFile
from data.grids import delimited, frame, workbook
from data.grids.grid import Grid
from data.grids.text import decode


def grids_of(file: InputFile) -> list[Grid]:
    """One grid for each sheet that holds anything. Among several, each is named after its sheet."""
    grids = [grid for grid in _read(file) if grid.rows]
    if len(grids) == 1:
        return grids
    return [replace(g, file=replace(file, name=f"{file.name} [{g.sheet}]")) for g in grids]


def _read(file: InputFile) -> list[Grid]:
    if file.frame is not None:
        return [frame.read(file, file.frame)]
    content = file.read()
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return workbook.read(file, content)
    text = decode(content)
    if re.match(r"\s*(<[!?a-zA-Z]|%PDF|[{\[]\s*[\"{])", text) or "\0" in text[:2000]:
        raise file.unknown("it is not a table; save it as CSV or xlsx")
    return delimited.read(file, text)
