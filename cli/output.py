"""An answer as text for people, CSV or JSON."""

import json
import shutil
import sys
import textwrap
from collections.abc import Iterable, Mapping
from typing import Any

from lifeshock.results import records
from lifeshock.results.records import Record
from lifeshock.results.result import Result
from lifeshock.results.tables import ResultTable
from lifeshock.text.words import cell, cells

_REMARKS = {
    "split_withheld": "Note",
    "doubts": "In doubt",
    "notes": "Note",
    "left_out": "Left out",
    "problems": "Problem",
    "source": "Source",
    "licence": "Licence",
    "citation": "Citation",
}
_BELOW = [key for key in _REMARKS if key != "doubts"]  # those stand beside the finding
_WIDEST_PROSE = 100


def show_result(result: Result, form: str) -> None:
    if form != "table":
        return show(result.record, form)
    for sentence in result.sentences:
        say(sentence)
    print()
    _print_figures(result.key_figures or _single_values(result.record))
    print_table(result.table_for_people())
    unsaid = [note for note in result.record.get("notes", []) if note not in result.sentences]
    sources = {"source": result.record["sources"]} if "sources" in result.record else {}
    _print_remarks(result.record | {"notes": unsaid} | sources)
    return None


def show(record: Record, form: str) -> None:
    if form == "json":
        print(json.dumps(record, indent=2, allow_nan=False))
    elif form == "csv":
        sys.stdout.write(records.as_table(record).csv())
        if "rows" in record:  # its table has no column for them
            unsaid = [n for n in record.get("notes", []) if n not in record.get("doubts", [])]
            told = ("doubts", "notes", "left_out", "problems")
            for line in _remarks(record | {"notes": unsaid}, told):
                print(line, file=sys.stderr)
    else:
        _print_figures(_single_values(record))
        print_table(ResultTable.of_records(record.get("rows", [])))
        _print_remarks(record)


def say(text: str, indent: str = "") -> None:
    """Wrapped in a terminal; one line in a pipe, where a program may search it."""
    if sys.stdout.isatty():
        width = min(shutil.get_terminal_size().columns, _WIDEST_PROSE)
        text = textwrap.fill(text, width, subsequent_indent=indent, break_long_words=False)
    print(text)


def _single_values(record: Record) -> dict[str, str]:
    return {
        key: cell(value)
        for key, value in record.items()
        if key not in _REMARKS and not isinstance(value, list | dict | None)
    }


def _print_figures(figures: Mapping[str, str]) -> None:
    width = max(map(len, figures), default=0)
    for label, value in figures.items():
        print(f"  {label:<{width}}  {value}")
    if figures:
        print()


def print_table(table: ResultTable) -> None:
    if not table.rows:
        return
    columns = []
    for name, values in zip(table.columns, zip(*table.rows, strict=True), strict=True):
        texts = [name, *cells(values)]
        width = max(map(len, texts))
        align = str.ljust if any(isinstance(value, str) for value in values) else str.rjust
        columns.append([align(text, width) for text in (name, "─" * width, *texts[1:])])
    for line in zip(*columns, strict=True):
        print("  ".join(line).rstrip())
    print()


def _print_remarks(record: Record) -> None:
    sources = [row["source"] for row in record.get("rows", []) if "licence" in row]
    for line in _remarks({"source": list(dict.fromkeys(sources))} | record, _BELOW):
        say(line, indent="  ")


def _remarks(record: Record, keys: Iterable[str]) -> list[str]:
    def text(item: Any) -> str:
        return ", ".join(map(cell, item.values())) if isinstance(item, dict) else str(item)

    held = {key: record[key] for key in keys if record.get(key)}
    return [
        f"{_REMARKS[key]}: {text(item)}"
        for key, value in held.items()
        for item in (value if isinstance(value, list) else [value])
    ]
