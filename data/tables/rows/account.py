"""Account for every figure of a table: it is read, or it is set aside for a reason."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.notes import Note
from core.types import Mask
from data.files.inputs import InputFile
from data.options import FileOptions
from data.tables.cells import NUMBER
from data.tables.coded import Coded
from data.tables.labels.asides import REASONS, Reason, reason_in
from data.tables.labels.meanings import NOTHING, Meaning, read_phrase
from data.tables.labels.vocabulary import says_only, senses_of
from data.tables.layout.corrections import IGNORED, ignores_unexplained
from data.tables.layout.dimensions import SECTION, Dimension, Layout
from data.tables.rows.figures import Figures
from data.tables.rows.unexplained import Unexplained, check_cannot_matter


class Tally(NamedTuple):
    read: int
    set_aside: Counter[Reason]


class Account:
    """The figures that are still open, as rows × columns of figures."""

    def __init__(self, layout: Layout) -> None:
        body = layout.table.body
        self.layout, self.set_aside = layout, Counter[Reason]()
        self.is_open: Mask = (body.value_kinds == NUMBER)[body.codes[:, layout.columns.figures]]

    def explain(self, reason: Reason, figures: Figures, where: Mask) -> None:
        self.set_aside[reason] += self._close(figures.row[where], figures.across[where])

    def explain_lines(self, reason: Reason, dimension: Dimension, where: Mask) -> None:
        """Whole columns for a dimension that runs across, and else whole rows."""
        lines = (slice(None), where) if dimension.runs_across else (where, slice(None))
        self.set_aside[reason] += self._close(*lines)

    def closed(self, read: Figures, measure: Coded[str], options: FileOptions) -> Tally:
        """Raises a question if figures remain that could change the result."""
        count = self._close(read.row, read.across)
        found = list(self._by_label(read)) if len(read) and self.is_open.any() else []
        is_decided = ignores_unexplained(options)
        if found and not is_decided:
            check_cannot_matter(self.layout, read, measure, found)
        self.set_aside["chosen" if is_decided else "unlike"] += sum(len(u.figures) for u in found)
        return Tally(count, +self.set_aside)

    def _close(self, rows: np.ndarray | slice, columns: np.ndarray | slice) -> int:
        count = int(np.count_nonzero(self.is_open[rows, columns]))
        self.is_open[rows, columns] = False
        return count

    def _by_label(self, read: Figures) -> Iterator[Unexplained]:
        """A label that stands over no figure that was read is to blame for those beneath it."""
        blamed = [
            (dimension, _blamed(dimension, meanings, read))
            for dimension, meanings in read.meanings
            if dimension.name
        ]
        for dimension, labels in blamed:
            reasons = labels.map(lambda label: _reason(label) if label else None)
            for reason in filter(None, reasons.present()):
                self.explain_lines(reason, dimension, reasons.mask({reason}.__contains__))
        self._explain_columns(read)
        for dimension, labels in blamed:
            is_blamed = labels.mask(bool)
            where = is_blamed if dimension.runs_across else is_blamed[:, None]
            if len(figures := self._taken(read, where)):
                yield Unexplained(figures, dimension, labels)
        if len(figures := self._taken(read, np.ones(1, dtype=bool))):
            yield Unexplained(figures)

    def _taken(self, read: Figures, where: Mask) -> Figures:
        row, across = np.nonzero(self.is_open & where)
        self.is_open[row, across] = False
        return replace(read, row=row, across=across)

    def _explain_columns(self, read: Figures) -> None:
        """Beside a column that the user has named, the others are not wanted."""
        columns = self.layout.columns
        if columns.chosen & set(columns.meanings):
            is_unread = np.bincount(read.across, minlength=len(columns.figures)) == 0
            self.set_aside["chosen"] += self._close(slice(None), np.flatnonzero(is_unread))


def _reason(label: str) -> Reason | None:
    time, senses = read_phrase(label)[0].time, senses_of(label)
    if label == IGNORED:
        return "chosen"
    if says_only(label, "total") or senses & {"cumulative", "part_of_year"}:
        return "total"
    if time and time.last_year:
        return "other_years"
    return reason_in(label) or ("code" if "code" in senses else None)


def _blamed(dimension: Dimension, meanings: Coded[Meaning], read: Figures) -> Coded[str]:
    """For each row or column, its label if no figure under that was read; else ''."""
    labels, lines = dimension.labels, read.across if dimension.runs_across else read.row
    known = set(labels.where(lines).present())
    if dimension.role == SECTION:
        seen = {line for stack in known for line in _lines(stack)}
        return labels.map(lambda stack: next((str(x) for x in _lines(stack) if x not in seen), ""))
    is_silent = meanings.mask(lambda meaning: meaning.unused is not None or meaning == NOTHING)
    texts = labels.map(lambda label: "" if label in known else str(label))
    return Coded([*texts.values, ""], np.where(is_silent, texts.codes, len(texts.values)))


def _lines(stack: Hashable) -> tuple[Hashable, ...]:
    return stack if isinstance(stack, tuple) else ()


def account_note(file: InputFile, tallies: Sequence[Tally]) -> list[Note]:
    """Its figures are `read`, and the count for each reason."""
    read, aside = sum(t.read for t in tallies), sum((t.set_aside for t in tallies), Counter())
    counts = ", ".join(f"{count:,} {REASONS[reason]}" for reason, count in aside.most_common())
    text = f"Of the figures in {file.name}, {read:,} are read. Set aside are {counts}."
    note = file.note("figures set aside", text, "housekeeping")
    return [note.changed(read=read, **{str(why): n for why, n in aside.items()})] if aside else []
