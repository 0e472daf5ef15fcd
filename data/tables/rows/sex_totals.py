"""Check the figures that are read as both sexes against those of women and men."""

from dataclasses import replace

import numpy as np

from core.notes import Note
from core.types import Mask
from data.options import question
from data.tables.coded import Coded
from data.tables.labels.meanings import meaning_of
from data.tables.layout.corrections import IGNORED
from data.tables.rows.unexplained import PartlyUnderstood
from data.tables.tidy import TidyRows

_CONFIRMED, _DOUBTED = 0.01, 0.05
_LEAST_OVER_ONE_SEX = 1.3


def _against_sexes(rows: TidyRows, these: Mask) -> tuple[float, float, bool]:
    """These counts and those by sex that match them, each summed; and whether both sexes do."""
    is_count = np.isfinite(rows.value) & rows.measure.mask({"deaths", "population"}.__contains__)
    by_sex = is_count & rows.sex.mask(lambda sex: sex != "both")
    named = set(rows.sex.where(by_sex).present()) - {"unknown"}
    groups = replace(rows, sex=Coded.constant("both", len(rows))).groups()
    is_named = by_sex & rows.sex.mask(named.__contains__)
    is_matched = these & is_count & (np.bincount(groups, is_named)[groups] == max(len(named), 1))
    parts = np.bincount(groups, np.where(by_sex, rows.value, 0))[groups]
    return rows.value[is_matched].sum(), parts[is_matched].sum(), len(named) == 2


def check_both_sexes(rows: TidyRows, these: Mask, label: str) -> None:
    """A block under a label that is not understood holds both sexes only if they add up to it."""
    if not label or meaning_of(label) or set(rows.sex.where(these).present()) != {"both"}:
        return
    whole, parts, has_both = _against_sexes(rows, these)
    is_off = abs(whole - parts) > _CONFIRMED * parts
    if is_off if has_both else whole < _LEAST_OVER_ONE_SEX * parts:
        problem = (
            f"the figures under {label[:60]!r} are not those of both sexes together, to judge by "
            "the others: say what the label means, or leave them out"
        )
        missing = [sex for sex in ("female", "male") if sex not in rows.sex.present()]
        choices = [f"{label}={meaning}" for meaning in (*missing, IGNORED, "both")]
        raise question(rows.file, problem, "value", choices, kind=PartlyUnderstood)


def doubts_of_series(rows: TidyRows) -> list[Note]:
    """Annual tables have a check of their own, by age."""
    is_dated = rows.period.mask(lambda period: period.kind != "year")
    if not is_dated.any() or not {"female", "male", "both"} <= set(rows.sex.present()):
        return []
    whole, parts, _ = _against_sexes(rows, is_dated & rows.sex.mask("both".__eq__))
    if abs(whole - parts) <= _DOUBTED * whole:
        return []
    text = (
        f"In {rows.file.name}, the figures by sex come to {parts / max(whole, 1):.0%} of those for "
        "both sexes."
    )
    return [rows.file.note("sexes and total differ", text, "doubt")]
