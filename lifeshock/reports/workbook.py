"""All the numbers of a selection in one xlsx file."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter

from core.errors import LifeshockError
from lifeshock import records, words
from lifeshock.analyses import ANALYSES
from lifeshock.result_table import plain_value
from lifeshock.study import Study


def workbook_of(study: Study) -> bytes:
    """A sheet for each answer of the API that the data allow; the first names the others."""
    selection, stream = study.selection, io.BytesIO()
    text_stays_text = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}
    about: list[Sequence[Any]] = [
        ("Lifeshock", f"{words.population(study.place, selection.sex)}, {study.year}"),
        ("Selection", selection.query),
    ]
    with xlsxwriter.Workbook(stream, text_stays_text) as book:
        bold, first = book.add_format({"bold": True}), book.add_worksheet("about")
        for name, analysis in ANALYSES.items():
            try:
                record = analysis.answer(analysis.study(study.catalog, selection)).record
            except LifeshockError as error:
                about.append((name, f"Missing. {error}"))
                continue
            sheet, table = book.add_worksheet(name), records.as_table(record)
            if "rows" in record:
                _write(sheet, [table.columns, *table.rows])
                about += [(f"{name}: {k}", v) for k, v in record.items() if k != "rows" and v != []]
            else:
                _write(sheet, [("measure", "value"), *record.items()])
            sheet.set_row(0, None, bold)
            sheet.set_column(0, len(table.columns), 24 if "rows" not in record else 16)
            sheet.freeze_panes(1, 0)
        _write(first, about)
        first.set_column(0, 0, 30, bold)
        first.set_column(1, 1, 110, book.add_format({"align": "left"}))
    return stream.getvalue()


def _write(sheet: Any, rows: Iterable[Sequence[Any]]) -> None:
    for number, row in enumerate(rows):
        for column, value in enumerate(map(plain_value, row)):
            if isinstance(value, list):
                parts = (
                    " ".join(map(str, v.values())) if isinstance(v, dict) else v for v in value
                )
                value = " | ".join(parts)
            # `write` would still run a text of the form {=…}.
            (sheet.write_string if isinstance(value, str) else sheet.write)(number, column, value)
