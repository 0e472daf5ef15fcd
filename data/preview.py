"""What was understood of some files, as JSON for the page to show and the user to correct."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from itertools import dropwhile
from typing import Any

from core.errors import LifeshockError
from data.description import described, position, profile, runs_of
from data.excerpt import excerpt
from data.files import InputFile
from data.grids.grid import Grid
from data.library.entries import LibraryEntry
from data.library.importing import entry_from
from data.library.listing import gaps, summary
from data.loading import read_files
from data.options import ReadOptions
from data.report import ColumnRole, OpenQuestion, ReadReport, SheetReport

_MOST_TABLES, _MOST_COLUMNS, _MOST_CHOICES = 4, 24, 100


def previewed(
    files: Sequence[InputFile], options: ReadOptions
) -> tuple[dict[str, Any], LibraryEntry | None]:
    """The preview, and the entry if the files make one."""
    report = read_files(files, options)
    problem, entry = report.problem, None
    if problem is None:
        try:
            entry = entry_from(files, report, "upload")
        except LifeshockError as error:
            problem = error
    preview, contents = described(report), entry.contents if entry else ()
    checks = [info.problem for info in contents if info.problem]
    checks += [f"{i.place.name} has no data for {gaps(i)}." for i in contents if gaps(i)]
    remarks, workbooks = [str(problem or ""), *preview["doubts"]], _workbooks(report)
    return preview | {
        "problem": str(problem or ""),
        "question": _question(problem, workbooks) if isinstance(problem, OpenQuestion) else None,
        "found": [summary(info) for info in contents],
        "checks": list(dict.fromkeys(checks)),
        "kinds": sorted({"dated" if info.is_series else "annual" for info in contents}),
        "profile": profile(report),
        "workbooks": workbooks,
        "previews": _previews(report, remarks),
    }, entry


def _question(problem: OpenQuestion, workbooks: Collection[str]) -> dict[str, Any]:
    """Without the choices that only show the form of an answer."""
    owner = next((name for name in workbooks if str(problem).startswith(name)), "")
    key = f"sheet:{owner}" if problem.option == "sheet" and owner else problem.option
    choices = [choice for choice in problem.choices if not choice.startswith(("HEADING=", "YYYY"))]
    return {"key": key, "choices": choices[:_MOST_CHOICES]}


def _workbooks(report: ReadReport) -> dict[str, list[str]]:
    """The sheets of each file that has several."""
    sheets = defaultdict(list)
    for grid in (sheet.grid for sheet in report.sheets):
        if grid and grid.file.name.endswith(suffix := f" [{grid.sheet}]"):
            sheets[grid.file.name.removesuffix(suffix)].append(grid.sheet)
    return sheets


def _previews(report: ReadReport, remarks: list[str]) -> list[dict[str, Any]]:
    """Of the sheets that a refusal or a doubt names, then of those that are used."""
    named = [s for s in report.sheets if any(s.name in remark for remark in remarks)]
    shown = [*named, *(s for s in report.sheets if s.used and s not in named)] or report.sheets
    return [
        {
            "name": sheet.name,
            "prefix": f"{sheet.name}:" if len(report.sheets) > 1 else "",
            "columns": _columns(sheet),
            "breakdowns": _breakdowns(sheet, sheet.grid),
            "excerpt": excerpt(sheet, sheet.grid, remarks),
        }
        for sheet in shown[:_MOST_TABLES]
        if sheet.grid
    ]


def _columns(sheet: SheetReport) -> list[dict[str, Any]]:
    """A run of figures has no picker of its own: what the figures are is asked once for all."""
    single = [run[0] for run in runs_of(sheet.columns) if len(run) == 1]
    names = Counter(column.name for column in sheet.columns)
    return [
        {
            "heading": column.name if names[column.name] == 1 else position(column),
            "label": _label(column),
            "role": column.role,
            "examples": [text[:16] for text in column.examples[:3]],
        }
        for column in single[:_MOST_COLUMNS]
    ]


def _label(column: ColumnRole) -> str:
    at = position(column)
    if column.name == at or not at:
        return column.name[:1].upper() + column.name[1:]
    return f"{at.removeprefix('column ').replace('row', 'Row')}: {column.name[:24]}"


def _breakdowns(sheet: SheetReport, grid: Grid) -> dict[str, list[str]]:
    """The labels of each column whose rows may be narrowed."""
    found = {}
    for column in sheet.columns[:_MOST_COLUMNS]:
        if column.role == "extra" and (at := column.column) is not None and column.examples:
            cells = (str(cells[at]) for _, cells in grid.rows if len(cells) > at + 1)
            labels = list(dropwhile(column.examples[0].__ne__, dict.fromkeys(filter(None, cells))))
            found[column.name] = labels[:_MOST_CHOICES]
    return {heading: labels for heading, labels in found.items() if len(labels) > 1}
