"""An answer as a table, CSV or JSON."""

import json
import sys
from collections.abc import Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from cli.options import Given, choice
from lifeshock import records

COMPARED = (
    "name",
    "baseline",
    "trend",
    "mul",
    "mul_low",
    "mul_high",
    "p_score",
    "e0_change",
    "modelled",
)
_PROSE = (
    "headline",
    "split_withheld",
    "source",
    "licence",
    "citation",
    "notes",
    "left_out",
    "artefacts",
    "problems",
)
_WIDE_ENOUGH = 400


def format_of(given: Given) -> str:
    return choice(given, "format", ("table", "csv", "json")) or "table"


def show(record: records.Record, form: str, columns: Sequence[str] = ()) -> None:
    """`columns` narrows the table for people; CSV and JSON always hold everything."""
    if form == "json":
        print(json.dumps(record, indent=2, allow_nan=False))
    elif form == "csv":
        sys.stdout.write(records.as_table(record).csv())
    else:
        _for_people(record, columns)


def _for_people(record: records.Record, columns: Sequence[str]) -> None:
    rows = record.get("rows", [])
    single = {k: v for k, v in record.items() if k not in (*_PROSE, "rows") and v is not None}
    if "headline" in record:
        print(f"{record['headline']}\n")
    if rows:
        names = list(columns or rows[0])
        table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
        for name in names:
            is_text = any(isinstance(row[name], str) for row in rows)
            table.add_column(name, justify="left" if is_text else "right", no_wrap=True)
        for row in rows:
            table.add_row(*(Text(_cell(row[name])) for name in names))
        Console(width=_WIDE_ENOUGH).print(table)
        print()
    for key, value in single.items():
        print(f"{key:<{max(map(len, single))}}  {_cell(value)}")
    sources = list(dict.fromkeys(row["source"] for row in rows if "licence" in row))
    for key, value in (record | ({"source": sources} if sources else {})).items():
        if key in _PROSE[1:] and value:
            for line in value if isinstance(value, list) else [value]:
                text = ", ".join(map(_cell, line.values())) if isinstance(line, dict) else line
                print(f"{key.replace('_', ' ').capitalize()}: {text}")


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        size = abs(value)
        return (
            f"{value:,.0f}"
            if size >= 1000
            else f"{value:.{6 if 0 < size < 0.01 else 4 if size < 1 else 3}f}"
        )
    return "" if value is None else str(value)
