"""Workbooks of Excel (xlsx, xlsm, xlsb, xls) and LibreOffice (ods)."""

from data.files.archives import open_zip
from data.files.inputs import InputFile
from data.grids.grid import Grid, rows_of
from data.grids.isolation import parsed, refusal


def read_zipped(file: InputFile, content: bytes) -> list[Grid]:
    members = open_zip(file, content).infolist()
    file.check_held(sum(member.file_size for member in members))
    names = {member.filename.replace("\\", "/").lower() for member in members}
    is_text = b"opendocument.text" in content[:200] or b"opendocument.pres" in content[:200]
    if is_text or not names & {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}:
        raise file.unknown("it is a document, not a workbook; save its table as CSV or xlsx")
    return _read(file, content)


def read_xls(file: InputFile, content: bytes) -> list[Grid]:
    """Many kinds of file have this container, which names its parts in UTF-16."""
    parts = ("Workbook", "WORKBOOK", "Book\0", "EncryptedPackage")
    found = [part for part in parts if part.encode("utf-16-le") in content]
    if "EncryptedPackage" in found:
        raise refusal(file, "locked")
    if not found and not file.name.lower().endswith(".xls"):
        raise file.unknown("it is not a table; save it as CSV or xlsx")
    return _read(file, content)


def _read(file: InputFile, content: bytes) -> list[Grid]:
    sheets = parsed(file, content, "workbook", "python_calamine")
    file.check_extent(sum(len(sheet["rows"]) for sheet in sheets), 0)
    return [
        Grid(file, "workbook", rows_of(file, sheet["rows"]), sheet["name"], sheet["hidden"])
        for sheet in sheets
    ]
