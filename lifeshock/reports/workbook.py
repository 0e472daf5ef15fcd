"""All the numbers of a selection in one xlsx file."""

import io
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from typing import Any

import xlsxwriter

from lifeshock.analyses import ANALYSES
from lifeshock.analyses.analysis import GAP_KEYS, Analysis
from lifeshock.results import records
from lifeshock.results.result import Result
from lifeshock.results.tables import ResultTable, plain_value
from lifeshock.studies.annual import Study
from lifeshock.studies.dated import curve
from lifeshock.studies.gathering import gather
from lifeshock.text import words

Row = Sequence[Any]
_TEXT_STAYS_TEXT = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}
_TABLES = ("rows", "years")
_LONGEST_TEXT = 32_767  # that a cell holds


def workbook_of(study: Study) -> bytes:
    """A sheet for each analysis that the data allow. The first sheet names the others."""
    results, stream = gather(ANALYSES, lambda one: _result(one, study)), io.BytesIO()
    with xlsxwriter.Workbook(stream, _TEXT_STAYS_TEXT) as book:
        about = book.add_worksheet("about")
        _write(about, [*_about(study, results.found, results.left_out)])
        about.set_column(0, 0, 32, book.add_format({"bold": True, "valign": "top"}))
        about.set_column(1, 1, 120, book.add_format({"align": "left", "text_wrap": True}))
        heading, left = book.add_format({"bold": True}), book.add_format({"align": "left"})
        for name, table in _tables(results.found):
            sheet = book.add_worksheet(name)
            _write(sheet, [table.columns, *table.rows])
            for number, column in enumerate(table.columns):
                sheet.set_column(number, number, max(len(column) + 2, 13))
            if table.columns == ["measure", "value"]:
                sheet.set_column(0, 1, 32, left)
            sheet.set_row(0, None, heading)
            sheet.freeze_panes(1, 0)
    return stream.getvalue()


def _result(analysis: Analysis, study: Study) -> Result:
    """A gap's baseline is years of the other population, which mean nothing without it."""
    asked = study if {*GAP_KEYS} <= {*analysis.keys} else study.against_own_past()
    return analysis.run(study.catalog, asked.selection.only(analysis.keys))


def _tables(results: dict[str, Result]) -> Iterator[tuple[str, ResultTable]]:
    for name, result in results.items():
        record = result.record
        if "rows" in record:
            yield name, records.as_table(record)
            continue
        figures = [(key, value) for key, value in record.items() if key not in _TABLES]
        yield name, ResultTable(["measure", "value"], figures)
        if years := record.get("years"):
            yield f"{name} by year", ResultTable.of_records(records.flat_rows({"rows": years}))


def _about(study: Study, results: dict[str, Result], left_out: dict[str, str]) -> Iterator[Row]:
    """What was found and what is missing come first, and the small print after."""
    yield "Lifeshock", f"{words.population(study.place, study.selection.sex)}, {study.span.label}"
    yield "Selection", study.selection.query
    yield "Version", version("lifeshock")
    yield from _departures(study, results)
    yield ()
    first_to_say: dict[str, str] = {}
    for name, result in results.items():
        first = first_to_say.setdefault(text := " ".join(result.sentences), name)
        yield name, text if first == name else f"As for {first}."
    for name, reason in left_out.items():
        yield name, f"Missing. {reason}"
    for name, result in results.items():
        yield ()
        for columns, meaning in ANALYSES[name].attributes.items():
            yield f"{name}: meaning of {columns}", meaning
        if "rows" in result.record:
            said = result.record.items()
            yield from ((f"{name}: {k}", v) for k, v in said if k not in _TABLES and v != [])


def _departures(study: Study, results: dict[str, Result]) -> Iterator[Row]:
    """Where a sheet answers another question than the page and the briefing do."""
    if study.selection.is_gap:
        gaps = [name for name in results if {*GAP_KEYS} <= {*ANALYSES[name].keys}]
        text = f"Only these sheets are about the gap: {', '.join(gaps) or 'none'}."
        yield "Gap", f"{text} The others set each place against its own automatic baseline."
    if "rolling" not in results:
        return
    on_the_page = Study(study.catalog, study.against_own_past().selection, "page")
    for shown in gather({"page": on_the_page}, curve).found.values():
        series, own = shown.rolling.series, results["rolling"].record
        if (series.description, series.source.name) != (own["series"], own["source"]):
            yield (
                "Series",
                f"The sheets rolling, quarters and months hold the {own['series']} "
                f"({own['source']}). The page and the briefing show the {series.description} "
                f"({series.source.name}). Choose a series to have the same in all.",
            )


def _write(sheet: Any, rows: Sequence[Row]) -> None:
    for number, row in enumerate(rows):
        for column, value in enumerate(map(plain_value, row)):
            if isinstance(value, str | list | tuple | dict):
                # `write` would still run a text of the form {=…}.
                sheet.write_string(number, column, _shortened(_as_text(value)))
            else:
                sheet.write(number, column, value)


def _as_text(value: Any) -> str:
    """
    >>> _as_text([{"name": "Peru", "years": [2020, 2021]}, "a note"])
    'Peru 2020 | 2021 | a note'
    """
    if isinstance(value, dict):
        return " ".join(map(_as_text, value.values()))
    return " | ".join(map(_as_text, value)) if isinstance(value, list | tuple) else str(value)


def _shortened(text: str) -> str:
    ending = " … The rest does not fit in a cell: the analysis's JSON has it."
    return text if len(text) <= _LONGEST_TEXT else text[: _LONGEST_TEXT - len(ending)] + ending
