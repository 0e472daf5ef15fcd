"""Sentences on many places."""

from collections.abc import Sequence
from statistics import median

from lifeshock.comparison import Compared
from lifeshock.study import Study
from lifeshock.words import SEX_LABELS, number, the, years


def context(study: Study) -> str:
    return f"{SEX_LABELS[study.selection.sex]}, {study.span.label} against {study.baseline.label}."


def finding(rows: Sequence[Compared], study: Study) -> str:
    when = study.span.label
    if not rows:
        return f"No loaded place has the data for {when}."
    top, middle = rows[0].shock, median(row.shock.mul for row in rows)
    if all(row.shock.direction != "loss" for row in rows):
        return f"In {when}, none of the {len(rows)} places shows a clear loss of lifespan."
    return (
        f"In {when}, the MUL was highest in {the(top.place)}, at {years(top.mul)}; "
        f"the median of {len(rows)} places was {number(middle)}."
    )
