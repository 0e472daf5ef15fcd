"""A reading in plain values, which `inspect` prints and the Data tab shows."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from core.notes import Weight, weighing
from core.provenance import Place
from core.span import spans
from core.types import SEXES, Array
from data.datasets.checks import notes_of
from data.formats.format import ANY_TABLE
from data.grids.grid import column_letters
from data.options import FIGURE_ROLES
from data.report import ColumnRole, FiguresUsed, ReadReport, SheetReport
from data.tables.tidy import Period

Json = dict[str, Any]

NOTED = ("doubts", "notes", "left_out")
_DRAWN_FIRST = ("deaths", "rates", "population", "exposure")
_BELOW_DOUBT: tuple[Weight, ...] = ("warning", "remark", "housekeeping")
_SHORTEST_RUN = 3
_MOST_POINTS = 3000


def described(report: ReadReport) -> Json:
    """Under the keys in `NOTED` are notes, the heaviest first, for the caller to put into words."""
    used = [(report.place_of(sheet, own), own) for sheet in report.sheets for own in sheet.used]
    notes = notes_of(report.datasets)
    kept = {note for dataset in report.datasets for note in dataset.source.notes}
    read = (rows.source for sheet in report.sheets for rows in sheet.rows)
    notes += [note for source in read for note in source.notes if note not in kept]
    return {
        "tables": [_table(sheet) for sheet in report.sheets if sheet.columns or sheet.used],
        "contents": [row for pair in used if (row := _contents(*pair))],
        "doubts": weighing(notes, "doubt"),
        "notes": [n for weight in _BELOW_DOUBT for n in weighing(notes, weight)],
        "left_out": list(report.passed_over),
    }


def _table(sheet: SheetReport) -> Json:
    kind = sheet.grid.kind if sheet.grid else ""
    return {
        "name": sheet.name,
        "format": ", ".join(
            dict.fromkeys(
                filter(None, [kind, "" if sheet.format == ANY_TABLE.name else sheet.format])
            )
        ),
        "figures": sum(int(np.isfinite(v).sum()) for u in sheet.used for v in u.values.values()),
        "columns": [_columns(run) for run in runs_of(sheet.columns)],
    }


def runs_of(columns: Sequence[ColumnRole]) -> Iterator[list[ColumnRole]]:
    """Each column alone, but many side by side with the same role together."""
    for _, group in groupby(columns, lambda column: (column.role, column.column is None)):
        run = list(group)
        is_run = len(run) >= _SHORTEST_RUN and run[0].role.split()[0] in FIGURE_ROLES
        yield from [run] if is_run else ([column] for column in run)


def _columns(run: list[ColumnRole]) -> Json:
    first, last = run[0], run[-1]
    at, heading = position(first), first.name
    if first is not last:
        at = f"columns {column_letters(first.column or 0)}–{column_letters(last.column or 0)}"
        heading = f"{first.name[:18]} … {last.name[:18]}"
    return {"at": at, "heading": heading, "role": first.role, "examples": list(first.examples)}


def position(column: ColumnRole) -> str:
    if column.column is not None:
        return f"column {column_letters(column.column)}"
    return "" if column.row is None else f"row {column.row}"


def _filled(used: FiguresUsed) -> list[int]:
    """The periods that have a figure, in the order of time."""
    known = np.any([np.isfinite(table).any(axis=-1) for table in used.values.values()], axis=0)
    return sorted(np.flatnonzero(known).tolist(), key=used.periods.__getitem__)


def _sexes_together(used: FiguresUsed) -> Array:
    """Periods × ages."""
    parts = [table for sex, table in used.values.items() if sex != "both"]
    if not parts:
        return used.values["both"]
    summed = np.where(np.isnan(parts).all(axis=0), np.nan, np.nansum(parts, axis=0))
    both = used.values.get("both", summed)
    return np.where(np.isnan(both), summed, both)


def _label(period: Period, end: int = 1) -> str:
    return str(period.first.year if period.kind == "year" else period[end])


def _contents(place: Place, used: FiguresUsed) -> Json | None:
    """With one total that can be checked against the producer's own."""
    if not (filled := _filled(used)):
        return None
    periods, ages = [used.periods[i] for i in filled], [a for a in used.ages if a is not None]
    is_annual, is_count = periods[0].kind == "year", used.measure not in ("rates", "qx", "ex")
    first, last = _label(periods[0], 0), _label(periods[-1])
    return {
        "place": place.name,
        "measure": used.measure,
        "cause": used.cause or "all",
        "periods": spans(p.first.year for p in periods) if is_annual else f"{first} to {last}",
        "sexes": ", ".join(sex for sex in (*SEXES, "unknown") if sex in used.values),
        "ages": f"{len(ages)} groups, the last from {max(ages)}" if len(ages) > 1 else "all",
        "last_period": last,
        "its_total": float(np.nansum(_sexes_together(used)[filled[-1]])) if is_count else None,
    }


def profile(report: ReadReport) -> Json | None:
    """What a small chart needs: the first place by age in its last year, or else over time."""
    found = [
        (sheet, used)
        for sheet in report.sheets
        for used in sheet.used
        if used.measure in _DRAWN_FIRST and _filled(used)
    ]
    if not found:
        return None
    sheet, used = min(found, key=lambda f: (_DRAWN_FIRST.index(f[1].measure), bool(f[1].cause)))
    filled = _filled(used)
    about = {
        "place": report.place_of(sheet, used).name,
        "measure": used.measure,
        "cause": used.cause,
    }
    about |= {"source": sheet.name}
    if used.periods[0].kind == "year" and len(used.ages) > 1:
        return about | _by_age(used, filled[-1])
    filled = filled[-_MOST_POINTS:]
    totals = np.nansum(_sexes_together(used)[filled], axis=-1).tolist()
    ends = [used.periods[i].last.isoformat() for i in filled]
    return about | {"year": None, "total": sum(totals), "x": ends, "lines": {"both": totals}}


def _by_age(used: FiguresUsed, period: int) -> Json:
    known = [(age, i) for i, age in enumerate(used.ages) if age is not None]
    rows = {sex: used.values[sex][period] for sex in SEXES if sex in used.values}
    filled = sorted((age, i) for age, i in known if any(np.isfinite(r[i]) for r in rows.values()))
    ages, columns = [age for age, _ in filled], [i for _, i in filled]
    drawn = [sex for sex in rows if sex != "both" or len(rows) == 1]
    return {
        "year": used.periods[period].first.year,
        "total": float(np.nansum(_sexes_together(used)[period])),
        "x": ages,
        "lines": {
            s: [v if np.isfinite(v) else None for v in rows[s][columns].tolist()] for s in drawn
        },
    }
