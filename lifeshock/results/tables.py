"""Rows of numbers with their title and source, and their CSV."""

import csv
import io
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache, partial
from typing import Any

import numpy as np

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_AS_THEY_ARE = {int, bool, type(None)}


def plain_value(value: Any) -> Any:
    """As JSON can hold it: None for NaN, ISO text for a date."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, float):
        return value + 0.0 if math.isfinite(value) else None
    return value.isoformat() if isinstance(value, date) else value


@dataclass(frozen=True)
class ResultTable:
    columns: Sequence[str]
    rows: Sequence[Sequence[Any]]

    @classmethod
    def of_columns(cls, columns: Mapping[str, Any]) -> "ResultTable":
        lists = [v.tolist() if isinstance(v, np.ndarray) else list(v) for v in columns.values()]
        return cls(list(columns), list(zip(*lists, strict=True)))

    @classmethod
    def of_records(cls, records: Sequence[Mapping[str, Any]]) -> "ResultTable":
        return cls(list(records[0]) if records else [], [list(r.values()) for r in records])

    def records(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, map(plain_value, row), strict=True)) for row in self.rows]

    def csv(self, comments: Iterable[str] = (), digits: int | None = None) -> str:
        """Comments go on top, each behind a `#`. Text that a spreadsheet would run is quoted."""
        out = io.StringIO()
        for comment in comments:
            # No separators, so that a spreadsheet keeps the line in one harmless cell.
            out.write(f"# {' '.join(comment.translate(_NO_SEPARATORS).split())}\n")
        writer = csv.writer(out, lineterminator="\n")
        writer.writerow(_cell(name, None) for name in self.columns)
        text = cache(partial(_cell, digits=None))  # a long table repeats its labels
        writer.writerows(
            [
                v if type(v) in _AS_THEY_ARE else text(v) if type(v) is str else _cell(v, digits)
                for v in row
            ]
            for row in self.rows
        )
        return out.getvalue()


_NO_SEPARATORS = str.maketrans({",": " ·", ";": " ·", '"': "'"})


def _cell(value: Any, digits: int | None) -> Any:
    if type(value) is not float:
        value = plain_value(value)
    if isinstance(value, float):
        if not math.isfinite(value):
            return None
        return value if digits is None else float(f"{value:.{digits}g}") + 0.0
    if isinstance(value, list):
        value = " ".join(map(str, value))
    if isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS):
        return f"'{value}"
    return value
