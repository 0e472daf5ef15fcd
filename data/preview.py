"""What was understood of some files, as JSON for the page to show and the user to correct."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from core.ages import spans
from core.errors import LifeshockError
from data.files import InputFile, unpacked
from data.grids.sheet import EXACT
from data.library.entries import DatasetInfo, LibraryEntry
from data.library.importing import entry_from
from data.loading import general_tables, load_files
from data.options import ReadOptions
from data.tables.layout import CELLS, column_name, layout_of
from data.tables.table import Table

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
    with suppress(LifeshockError):  # reported below, by the reading itself
        for file in unpacked(files)[:_MOST_TABLES]:
            preview["tables"] += [_columns(table, options) for table in general_tables(file)]
    try:
        loaded = load_files(files, options)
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
        "formats": list(dict.fromkeys(reading.format for reading in loaded.readings)),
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


def _columns(table: Table, options: ReadOptions) -> dict[str, Any]:
    layout = layout_of(table, options)
    by_period = [column for column, heading in layout.figures.items() if heading.period]
    wide = by_period if len(by_period) > 2 else []
    columns = [
        {
            "name": column_name(table, column),
            "label": column_name(table, column)[:40],
            "role": layout.role_of(column),
            "examples": _examples(table, column),
        }
        for column in [i for i in range(len(table.headings)) if i not in wide][:_MOST_COLUMNS]
    ]
    if wide:
        label = f"{table.headings[wide[0]]} to {table.headings[wide[-1]]}"
        role = layout.figures[wide[0]].role
        columns.append(
            {"name": CELLS, "label": label, "role": role, "examples": _examples(table, wide[0])}
        )
    return {"file": table.file.name, "rows": len(table.cells), "columns": columns}


def _examples(table: Table, column: int) -> str:
    texts = list(dict.fromkeys(filter(None, table.cells[:500, column])))[:3]
    return " | ".join(text.removesuffix(EXACT)[:16] for text in texts)
