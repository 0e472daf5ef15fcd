"""The command that shows what is read in some files."""

import sys
from pathlib import Path
from typing import Any

import click

from cli import output
from cli.options import FORMAT, Given, command, format_of, settings_from
from data.files.inputs import files_at
from lifeshock.analyses.inspection import figures, inspection
from lifeshock.keys.reading import READING
from lifeshock.results.result import Result
from lifeshock.results.tables import ResultTable
from lifeshock.text.words import number

_MOST_TABLES, _MOST_COLUMNS, _MOST_ROWS = 6, 30, 30
_REMARKS = {"doubts": "Warning", "notes": "Note", "left_out": "Left out"}


def _inspect(given: Given) -> None:
    from data.loading import read_files  # the readers are slow to import

    form, paths = format_of(given), [Path(path).expanduser() for path in given["paths"]]
    report = read_files(files_at(paths), settings_from(given).read_options)
    if report.problem and form != "table":
        raise report.problem
    result = inspection(report, with_rows=form == "json")
    if form == "json":
        output.show(result.record, form)
    elif form == "csv":
        sys.stdout.write(figures(report).csv())
        for line in _remarks(result):
            print(line, file=sys.stderr)
    elif result.tables:
        _print_for_people(result, is_whole=not report.problem)
    if report.problem:
        sys.stdout.flush()  # so that the refusal comes last in a pipe too
        raise report.problem


def _print_for_people(result: Result, is_whole: bool) -> None:
    if is_whole:
        print(result.sentence, end="\n\n")
    for table in result.tables[:_MOST_TABLES]:
        count = f": {table['figures']:,} figures" if table["figures"] else ""
        print(f"{table['name']} ({table['format']}){count}")
        _print_some([_column(column) for column in table["columns"]], _MOST_COLUMNS)
    if more := len(result.tables[_MOST_TABLES:]):
        print(f"… and {more:,} more tables; --format json has all.", end="\n\n")
    _print_some([_contents(row) for row in result.contents], _MOST_ROWS)
    for line in _remarks(result):
        output.say(line, indent="  ")


def _column(column: dict[str, Any]) -> dict[str, str]:
    return {
        "at": column["at"],
        "heading": column["heading"][:40],
        "taken for": column["role"],
        "holds": " | ".join(text[:20] for text in column["examples"][:3]),
    }


def _contents(row: dict[str, Any]) -> dict[str, str]:
    total = (
        "" if row["its_total"] is None else f"{number(row['its_total'], 0)} in {row['last_period']}"
    )
    cause = "" if row["cause"] == "all" else f" ({row['cause'][:30]})"
    kept = {key: row[key] for key in ("place", "measure", "periods", "sexes", "ages")}
    return kept | {"measure": row["measure"] + cause, "last total": total}


def _print_some(rows: list[dict[str, str]], most: int) -> None:
    output.print_table(ResultTable.of_records(rows[:most]))
    if len(rows) > most:
        print(f"… and {len(rows) - most:,} more; --format json has all.", end="\n\n")


def _remarks(result: Result) -> list[str]:
    return [f"{word}: {line}" for key, word in _REMARKS.items() for line in result.record[key]]


COMMAND = command(
    "inspect",
    "What is read in some files, without storing it; - is standard input.",
    _inspect,
    FORMAT | READING,
    arguments=[click.Argument(["paths"], nargs=-1, required=True, metavar="PATH...")],
)
