"""The answer of an analysis, which the command line, the API and Python all show."""

import copy
import html
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Self

from core.notes import Note
from lifeshock.chart_files import chart_file
from lifeshock.charts.plot import Chart, titled_figure
from lifeshock.results import records
from lifeshock.results.records import Record, flat_rows
from lifeshock.results.summary import Summary
from lifeshock.results.tables import ResultTable
from lifeshock.text.words import cell

if TYPE_CHECKING:
    import pandas as pd
    import plotly.graph_objects as go

_ROWS_IN_A_NOTEBOOK = 10


class Result:
    """The answer of an analysis. Each key of its JSON is an attribute.

    Attributes
    ----------
    sentence : str
        The finding, in words.
    notes : list of str
        What was assumed, borrowed or left out.

    Examples
    --------
    >>> import lifeshock
    >>> result = lifeshock.shock(country="USA", baseline=2019, shock=2020)
    >>> result.mul == result.to_dict()["mul"] == result.to_frame()["mul"].item()
    True
    """

    def __init__(
        self,
        record: Record | Callable[[], Record],
        sentence: str,
        chart: Callable[[], Chart],
        details: Sequence[str] = (),
        key_figures: Mapping[str, str] = MappingProxyType({}),
        columns: Sequence[str] = (),
        short_table: ResultTable | None = None,
        *,
        summary: Summary | None = None,
        notes: Iterable[Note] | None = None,
    ) -> None:
        self._record = record
        self.sentence = sentence
        self.chart = chart
        """Builds the main chart, which most callers never ask for."""
        self.details = details
        """The sentences that follow the first."""
        self.key_figures = key_figures
        """Label → figure with its unit, for people."""
        self.columns = columns
        """The keys of `rows` that people see, if not all."""
        self.short_table = short_table
        """What people see in place of `rows`, where those are too many."""
        self.summary = summary
        """Where the result is one finding about one place."""
        self.typed_notes = [*(summary.notes if summary else ()), *(notes or ())]
        self._is_noted = summary is not None or notes is not None

    @cached_property
    def record(self) -> Record:
        """Made when first asked for, since the page needs none of it."""
        record = self._record() if callable(self._record) else self._record
        return record | records.notes(self.typed_notes) if self._is_noted else record

    def __getattr__(self, name: str) -> Any:
        record = {} if name.startswith("_") or name == "record" else self.record
        if name not in record:
            raise AttributeError(f"This result has no {name!r}: it has {', '.join(record)}.")
        return record[name]

    def __dir__(self) -> Iterable[str]:
        return [*super().__dir__(), *self.record]

    @property
    def sentences(self) -> list[str]:
        """The finding, its doubts and warnings, and what follows."""
        return list(dict.fromkeys([self.sentence, *self.record.get("warnings", []), *self.details]))

    def noting(self, *notes: str) -> Self:
        noted = copy.copy(self)
        vars(noted).pop("record", None)
        own = self.typed_notes if self._is_noted else map(Note.of, self.record.get("notes", []))
        noted.typed_notes, noted._is_noted = [*own, *map(Note.of, notes)], True
        return noted

    def to_dict(self) -> Record:
        """The JSON of the command line and the API. A missing value is None."""
        return copy.deepcopy(self.record)

    def to_frame(self) -> "pd.DataFrame":
        """The rows as a pandas table. A shock is one row, with those of its years beneath."""
        import pandas as pd

        return pd.DataFrame(flat_rows(self.record))

    def figure(self) -> "go.Figure":
        """The main chart as a Plotly figure, with its title and source."""
        import plotly.graph_objects as go

        return go.Figure(titled_figure(self.chart()))

    def save_chart(self, path: str | Path) -> None:
        """Write the main chart to a file, whose ending picks the format: .svg, .png or .pdf."""
        target = Path(path).expanduser()
        target.write_bytes(chart_file(self.chart(), target.suffix))

    def table_for_people(self) -> ResultTable:
        if self.short_table:
            return self.short_table
        rows = self.record.get("rows") or self.record.get("years", [])
        names = list(self.columns or (rows[0] if rows else ()))
        return ResultTable(names, [[row[name] for name in names] for row in rows])

    def __repr__(self) -> str:
        figures = [f"{label}: {value}" for label, value in self.key_figures.items()]
        return "\n".join([*self.sentences, *figures])

    def _repr_html_(self) -> str:
        table, parts = self.table_for_people(), [_tag("p", self.sentence, "strong")]
        parts += [_tag("p", line) for line in self.sentences[1:]]
        if self.key_figures:
            parts.append(_html_table([], self.key_figures.items()))
        if table.rows:
            parts.append(_html_table(table.columns, table.rows[:_ROWS_IN_A_NOTEBOOK]))
        if len(table.rows) > _ROWS_IN_A_NOTEBOOK:
            parts.append(_tag("p", f"to_frame() has all {len(table.rows)} rows.", "small"))
        remarks = [note for note in self.record.get("notes", []) if note not in self.sentences]
        return "".join([*parts, *(_tag("p", note, "small") for note in remarks)])


def _tag(name: str, text: str, inner: str = "span") -> str:
    return f"<{name}><{inner}>{html.escape(text)}</{inner}></{name}>"


def _html_table(headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    lines = [[_tag("th", name) for name in headings]] if headings else []
    lines += [[_tag("td", cell(value)) for value in row] for row in rows]
    return f"<table>{''.join('<tr>' + ''.join(line) + '</tr>' for line in lines)}</table>"
