"""From files to datasets, in one pass: bytes, grids, tables, tidy rows, datasets."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from core.errors import LifeshockError
from data.dataset_info import Dataset
from data.datasets.age_parts import AgePart, ages_in_names, groups_of, joined, lacks_ages, of_age
from data.datasets.building import Builder, count_once
from data.datasets.checks import checked
from data.datasets.sheets import rows_of_sheet
from data.files.archives import unpacked
from data.files.inputs import InputFile, UnknownFormatError, files_at
from data.files.text import head_text
from data.formats import FILE_FORMATS
from data.formats.who_mortality import add_who, who_files
from data.grids.grid import Grid
from data.grids.reading import grids_of
from data.options import (
    LABEL_ROLES,
    OpenQuestion,
    ReadOptions,
    check_all_matched,
    options_for,
    question,
)
from data.progress import stage, within_memory
from data.registers.reading import counted_register
from data.registers.recognition import register_in
from data.report import ReadReport, SheetReport
from data.tables.rows.unexplained import PartlyUnderstood
from data.tables.table import letters
from data.tables.tidy import AgeTable


def load(*paths: str | Path, options: ReadOptions | None = None) -> list[Dataset]:
    """Read files or folders into populations and series."""
    return load_files(files_at(map(Path, paths)), options or ReadOptions()).datasets


def load_files(files: Iterable[InputFile], options: ReadOptions) -> ReadReport:
    report = read_files(files, options)
    if report.problem:
        raise report.problem
    return report


def read_files(files: Iterable[InputFile], options: ReadOptions) -> ReadReport:
    """A refusal is in the report, beside all that was understood before it."""
    report = ReadReport()
    try:
        with within_memory(), stage("Reading the files"):
            _Reader(options, unpacked(files), report).read()
    except LifeshockError as error:
        report.problem = error
    return report


class _Reader:
    def __init__(self, options: ReadOptions, files: list[InputFile], report: ReadReport) -> None:
        self.options, self.files, self.report = options, files, report
        self.names = {file.name for file in files}
        self.matched: set[str] = set()
        self.builder = Builder(options)
        self.unknown: list[LifeshockError] = []
        self.ages = ages_in_names(self.names)
        self.parts: list[AgePart] = []
        """Sheets with some ages only, which wait for the others."""
        self.unsettled: list[tuple[InputFile, list[SheetReport]]] = []

    def read(self) -> None:
        report, of_who = self.report, who_files(self.files)
        for file in (file for file in self.files if file not in of_who):
            with self._passing_over(file):
                self._read_file(file)
        self._add_parts()
        report.datasets = self.builder.datasets()
        for name, failure in self.builder.causes.left_out:
            report.pass_over("causes", name, f"The single causes are left out. {failure}")
        failures = self.builder.failures
        failures += add_who(of_who, self.options, report) if of_who else []
        if not report.datasets:
            errors = [*(error for _, error in failures), *self.unknown]
            raise errors[0] if errors else LifeshockError("There are no files there to read.")
        report.datasets = checked(report.datasets, [r for s in report.sheets for r in s.rows])
        check_all_matched(self.options, self.names, self.matched)
        for place, failure in failures:
            if place:
                report.pass_over("place", place.name, f"{place.name} is left out: {failure}")
            else:
                report.pass_over("figures", "", str(failure))
        self._check_named_files_are_used()

    @contextmanager
    def _passing_over(self, file: InputFile) -> Iterator[None]:
        try:
            yield
        except UnknownFormatError as error:
            if not file.found:
                raise
            self.unknown.append(error)
            self.report.pass_over("file", file.name, str(error))

    def _add_parts(self) -> None:
        for group in groups_of(self.parts):
            try:
                self.builder.add_rows(joined(group), group[0].file, group[0].sheet)
            except LifeshockError as error:
                for part in group:
                    part.sheet.problem = error
        for file, sheets in self.unsettled:
            with self._passing_over(file):
                self._settle(file, sheets)

    def _check_named_files_are_used(self) -> None:
        """A file that the user gave, and that yields nothing, is an error."""
        for file in self.files:
            sheets = [s for s in self.report.sheets if s.name.startswith(file.name)]
            if not file.found and not any(sheet.used for sheet in sheets):
                errors = (e for _, e in self.builder.failures if str(e).startswith(file.name))
                if error := next(errors, None):
                    raise error

    def _read_file(self, file: InputFile) -> None:
        head = head_text(file)
        options = options_for([file.name], self.names, self.options, self.matched)
        for known in FILE_FORMATS:
            if known.fits(file, head):
                sheet = SheetReport(file.name, format=known.name)
                self.report.sheets.append(sheet)
                for part in known.read(file, options):
                    if isinstance(part, AgeTable):
                        self.builder.add_table(part, sheet)
                    else:
                        self.builder.add_rows(part, file, sheet)
                return
        grids = self._wanted(file, grids_of(file), options.sheet)
        waiting, ages = len(self.parts), ages_in_names([grid.sheet for grid in grids])
        sheets = [
            self._read_sheet(file, of_age(grid, ages.get(grid.sheet) or self.ages.get(file.name)))
            for grid in grids
        ]
        if not sheets:
            raise file.unknown("it is empty")
        if len(self.parts) > waiting:
            self.unsettled.append((file, sheets))
        else:
            self._settle(file, sheets)

    def _settle(self, file: InputFile, sheets: list[SheetReport]) -> None:
        """Refuse the file, or pass over its sheets that could not be read."""
        wanted = options_for([file.name], self.names, self.options, self.matched).sheet
        failed = [sheet for sheet in sheets if sheet.problem]
        if len(failed) == len(sheets) or (failed and _is_chosen(sheets, wanted)):
            raise max(failed, key=_nearness).problem or LifeshockError()
        for sheet in failed:
            if _is_like_one_that_was_read(sheet, sheets) and sheet.problem:
                raise sheet.problem
            self.report.pass_over("sheet", sheet.name, str(sheet.problem))
        if len(sheets) > 1:
            count_once(sheets)

    def _read_sheet(self, file: InputFile, grid: Grid) -> SheetReport:
        sheet = SheetReport(grid.file.name, grid)
        self.report.sheets.append(sheet)
        options = options_for([grid.file.name, file.name], self.names, self.options, self.matched)
        try:
            if register := register_in(grid, options):
                rows, years = counted_register(register, grid, options, sheet)
                self.builder.add_rows(rows, file, sheet)
                self.builder.counted_years += [(years, file)] if years else []
                return sheet
            rows = rows_of_sheet(grid, options, sheet, self.report)
            if lacks_ages(rows):
                self.parts.append(AgePart(rows, file, sheet))
            else:
                self.builder.add_rows(rows, file, sheet)
        except LifeshockError as error:
            sheet.problem = error
        return sheet

    def _wanted(self, file: InputFile, grids: list[Grid], wanted: Collection[str]) -> list[Grid]:
        by_name = {letters(grid.sheet): grid for grid in grids if grid.sheet}
        exact = {grid.sheet.strip(): grid for grid in grids}
        found = {n: g for n in wanted if (g := exact.get(n) or by_name.get(letters(n)))}
        self.matched.update(found)
        if wanted and not found and len(grids) > 1 and len(self.files) == 1:
            problem = f"it has no sheet {next(iter(wanted))[:40]!r}: choose one that it has"
            raise question(file, problem, "sheet", [grid.sheet for grid in grids])
        if found:
            return list(found.values())
        visible = [grid for grid in grids if not grid.hidden] or grids
        for name in (grid.file.name for grid in grids if grid.hidden and len(visible) < len(grids)):
            self.report.pass_over("hidden sheet", name, f"{name}: the sheet is hidden.")
        return visible


def _is_chosen(sheets: list[SheetReport], wanted: Collection[str]) -> bool:
    return any(s.grid and letters(s.grid.sheet) in map(letters, wanted) for s in sheets)


def _nearness(sheet: SheetReport) -> tuple[bool, bool, int]:
    """Of the refusals of a workbook's sheets, that of the sheet nearest to being read is given."""
    is_table = not isinstance(sheet.problem, UnknownFormatError)
    size = len(sheet.grid.rows.codes) if sheet.grid else 0
    return bool(sheet.columns), is_table, size


def _labels(sheet: SheetReport) -> list[tuple[str, str]]:
    columns = (c for c in sheet.columns if c.column is not None)
    return [(c.name, c.role) for c in columns if c.role in LABEL_ROLES and c.role != "ignore"]


def _is_like_one_that_was_read(failed: SheetReport, sheets: list[SheetReport]) -> bool:
    """A fault in one year's sheet must not cost that year in silence."""
    if isinstance(failed.problem, PartlyUnderstood):
        return any(not sheet.problem and _labels(sheet) == _labels(failed) for sheet in sheets)
    headings = [role.name for role in failed.columns]
    is_fault = not isinstance(failed.problem, UnknownFormatError | OpenQuestion)
    return is_fault and any(
        not sheet.problem and [role.name for role in sheet.columns] == headings for sheet in sheets
    )
