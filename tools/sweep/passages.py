"""What a person sees of a page, a result or a briefing, cut into passages."""

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from lifeshock.charts.plot import Chart
from lifeshock.reports.briefing.content import Briefing
from lifeshock.results.result import Result

Row = dict[str, Any]
Kind = Literal["headline", "prose", "title", "subtitle", "small print"]
_SMALL_PRINT = {"notes", "note", "warning", "source", "empty"}
_CONTROLS = {"Button", "A", "Nav", "Label"}
_BLOCKS = {"H1", "H2", "P", "Li"}


@dataclass(frozen=True)
class Table:
    """The numbers that a chart offers for download."""

    name: str
    text: str

    @cached_property
    def rows(self) -> list[Row]:
        lines = (line for line in self.text.splitlines() if not line.startswith("#"))
        return [{k: _value(v) for k, v in row.items()} for row in csv.DictReader(lines)]


def _value(cell: str) -> Any:
    if re.fullmatch(r"-?\d+(\.\d+)?(e[-+]\d+)?", cell):
        return int(cell) if cell.isdigit() else float(cell)
    return {"": None, "True": True, "False": False}.get(cell, cell)


@dataclass(frozen=True)
class Passage:
    kind: Kind
    text: str
    table: Table | None = None
    beside: str = ""
    """What is read with it, and may say what it is measured against."""

    @property
    def sentences(self) -> list[str]:
        return re.split(r"(?<=[.?]) +(?=[A-Z“])", self.text)


def _plain(text: str) -> str:
    return " ".join(text.split())


def _text_of(node: Any) -> str:
    if isinstance(node, list):
        return _plain("".join(part if isinstance(part, str) else _text_of(part) for part in node))
    if isinstance(node, dict):
        return "" if node["type"] in _CONTROLS else _text_of(node["props"].get("children"))
    return _plain(str(node or ""))


def of_page(node: Any, table: Table | None = None, kind: Kind = "prose") -> Iterator[Passage]:
    if isinstance(node, list):
        for child in node:
            yield from of_page(child, table, kind)
    if not isinstance(node, dict) or node["type"] in _CONTROLS:
        return
    props, tag = node["props"], node["type"]
    classes, children = set((props.get("className") or "").split()), props.get("children")
    if classes & _SMALL_PRINT or "data-table" in props:
        kind = "small print"
    if "data-chart" in props:
        table = Table(props["data-chart"], props["data-csv"])
    if tag == "Dl":
        for term, value in (pair["props"]["children"] for pair in children):
            yield Passage(kind, f"{_text_of(value)} {_text_of(term)}")
    elif tag == "Figcaption" and kind == "prose":
        title, subtitle = map(_text_of, children)
        yield from _captions(title, subtitle, table)
    elif "figure" in classes:
        yield Passage(kind, " ".join(map(_text_of, children)))
    elif tag in _BLOCKS:
        yield Passage("headline" if tag == "H1" else kind, _text_of(children), table)
    else:
        yield from of_page(children, table, kind)


def _captions(title: str, subtitle: str, table: Table | None, beside: str = "") -> list[Passage]:
    beside = f"{beside} {title} {subtitle}"
    return [Passage("title", title, table, beside), Passage("subtitle", subtitle, table, beside)]


def _of_chart(chart: Chart, beside: str = "") -> list[Passage]:
    return _captions(_plain(chart.title), _plain(chart.subtitle), _table(chart), beside)


def _table(chart: Chart | None) -> Table | None:
    return Table(chart.id, chart.csv) if chart else None


def _small_print(lines: Sequence[str]) -> list[Passage]:
    return [Passage("small print", _plain(line)) for line in lines]


def of_result(result: Result) -> list[Passage]:
    """What the command prints and a notebook shows."""
    return [
        Passage("headline", _plain(result.sentence)),
        Passage("prose", _plain(" ".join(result.details))),
        *_small_print(result.record.get("notes", [])),
    ]


def of_briefing(briefing: Briefing) -> list[Passage]:
    found = [
        Passage("headline", _plain(briefing.headline)),
        Passage("prose", _plain(f"{briefing.verdict.label}. {briefing.verdict.text}")),
        *_small_print([*briefing.cautions, *briefing.limits, *briefing.notes]),
    ]
    for part in (*briefing.messages, *briefing.context):
        beside, table = _plain(" ".join(part.texts)), _table(part.chart)
        found += [
            Passage("prose", _plain(text), table, beside)
            for text in (f"{part.figure} {part.meaning}", part.text)
        ]
        found += _of_chart(part.chart, beside) if part.chart else []
    return found
