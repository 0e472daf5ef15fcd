"""The parts that the JSON of several analyses shares. Keys are added, never changed."""

from collections.abc import Mapping, Sequence
from typing import Any

from core.annual.intervals import Interval
from core.baselines.years import Baseline
from core.notes import Note
from core.provenance import Place, Source
from core.span import Span
from core.types import Sex
from lifeshock.results.summary import Summary
from lifeshock.results.tables import ResultTable, plain_value
from lifeshock.text.notes import worded

Record = dict[str, Any]


def plain(record: Record) -> Record:
    return {key: plain_value(value) for key, value in record.items()}


def rows(columns: Mapping[str, Any]) -> Record:
    return {"rows": ResultTable.of_columns(columns).records()}


def credit(source: Source) -> Record:
    """`notes` only keeps its place among the columns here."""
    return {
        "source": source.name,
        "licence": source.licence,
        "citation": source.citation,
        "modelled": source.modelled,
        "notes": [],
    }


def about(place: Place, sex: Sex, source: Source) -> Record:
    return {"country": place.code, "name": place.name, "sex": sex} | credit(source)


def shock_value(span: Span) -> int | str:
    """One year is a number, and several are a text."""
    return span.text if span.several else span.first


def notes(found: Sequence[Note]) -> Record:
    """Each list holds the one before it."""
    doubts, warnings, remarks = (
        worded(found, "command", w) for w in ("doubt", "warning", "remark")
    )
    serious = [*doubts, *warnings]
    return {"doubts": doubts, "warnings": serious, "notes": [*serious, *remarks]}


def basis(summary: Summary) -> Record:
    """`source` is only the first of the sources that the figures rest on."""
    return notes(summary.notes) | {"sources": [source.name for source in summary.sources]}


def years(baseline: Baseline, shock: Span) -> Record:
    return {"baseline": baseline.text, "trend": baseline.trend, "shock": shock_value(shock)}


def bounds(name: str, interval: Interval | None) -> Record:
    return dict(zip((f"{name}_low", f"{name}_high"), interval or (None, None), strict=True))


def left_out(reasons: Mapping[str, str]) -> Record:
    return {"left_out": [{"name": name, "reason": why} for name, why in reasons.items()]}


def flat_rows(record: Record) -> list[Record]:
    """An answer without `rows` is one row, with the `years` of a span beneath it."""
    found = record.get("rows", [record, *record.get("years", [])])
    return [
        {key: value for key, value in row.items() if key != "years" or "rows" in record}
        for row in found
    ]


def as_table(record: Record) -> ResultTable:
    """The rows of an answer, each with its source."""
    source = {"source": record["source"]} if "source" in record else {}
    return ResultTable.of_records([row | source for row in flat_rows(record)])
