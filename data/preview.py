"""What was understood of some files, as JSON for the page to show and the user to correct."""

from collections.abc import Sequence
from typing import Any

from core.ages import spans
from core.errors import LifeshockError
from data.files import InputFile
from data.formats.format import ANY_TABLE
from data.library.entries import DatasetInfo, LibraryEntry
from data.library.importing import entry_from
from data.loading import read_files
from data.options import ROLES, ReadOptions
from data.report import SheetReport

_MOST_TABLES, _MOST_COLUMNS, _MOST_CHECKS = 4, 24, 20


def previewed(
    files: Sequence[InputFile], options: ReadOptions
) -> tuple[dict[str, Any], LibraryEntry | None]:
    """The preview, and the entry if the files make one."""
    preview: dict[str, Any] = {
        "problem": "",
        "found": [],
        "checks": [],
        "formats": [],
        "tables": [],
    }
    loaded = read_files(files, options)
    sheets = [sheet for sheet in loaded.sheets if sheet.format == ANY_TABLE.name]
    preview["tables"] = [_columns(sheet) for sheet in sheets[:_MOST_TABLES]]
    if loaded.problem:
        return preview | {"problem": str(loaded.problem)}, None
    try:
        entry = entry_from(files, loaded, "upload")
    except LifeshockError as error:
        return preview | {"problem": str(error)}, None
    contents = entry.contents
    checks = [
        *loaded.passed_over,
        *(info.problem for info in contents if info.problem),
        *(f"{i.place.name} has no data for {gaps(i)}." for i in contents if gaps(i)),
        *(note for info in contents for note in info.source.notes),
    ]
    return preview | {
        "found": [summary(info) for info in contents],
        "checks": list(dict.fromkeys(checks))[:_MOST_CHECKS],
        "formats": list(dict.fromkeys(sheet.format for sheet in loaded.sheets if sheet.used)),
    }, entry


def gaps(info: DatasetInfo) -> str:
    years = info.years
    return spans(set(range(years[0], years[-1])) - set(years)) if years else ""


def summary(info: DatasetInfo) -> dict[str, str]:
    """One row of the list of what is loaded."""
    years = info.years
    lacking = spans(set(years) - set(info.counted_years)) if info.kind == "annual" else ""
    missing = [gaps(info), f"no counts for {lacking}" if lacking else ""]
    return {
        "place": info.place.name,
        "code": info.place.code,
        "data": info.description,
        "years": spans(range(years[0], years[-1] + 1)) if years else "",
        "ages": info.ages,
        "sexes": ", ".join(info.sexes),
        "gaps": "; ".join(filter(None, missing)) if years else info.problem,
        "source": info.source.name,
    }


def _columns(sheet: SheetReport) -> dict[str, Any]:
    columns = [
        {
            "name": column.name,
            "label": column.name[:40],
            "role": column.role if column.role.split()[0] in ROLES else "ignore",
            "examples": " | ".join(text[:16] for text in column.examples),
        }
        for column in sheet.columns[:_MOST_COLUMNS]
    ]
    rows = len(sheet.grid.rows) - 1 if sheet.grid else 0
    return {"file": sheet.name, "rows": rows, "columns": columns}
