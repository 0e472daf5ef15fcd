"""Workbooks of Excel and LibreOffice."""

import io

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from data.files import InputFile
from data.grids.grid import Grid, Merged, rows_of
from data.grids.sheet import _check_extent


def read(file: InputFile, content: bytes) -> list[Grid]:
    if content.startswith(b"PK") and b"opendocument" not in content[:200]:
        _check_extent(file, content)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    grids = []
    for about in workbook.sheets_metadata:
        sheet = workbook.get_sheet_by_name(about.name)
        rows = rows_of(file, enumerate(sheet.to_python(skip_empty_area=False), 1))
        merged = tuple(
            Merged(a + 1, b, c + 1, d) for (a, b), (c, d) in sheet.merged_cell_ranges or ()
        )
        hidden = about.visible != SheetVisibleEnum.Visible
        grids.append(Grid(file, "workbook", rows, about.name, hidden, merged))
    return grids
