"""What the causes of some tidy rows mean."""

from dataclasses import replace

import numpy as np

from data.causes.icd import Codes
from data.causes.labels import Label, icd9_among, is_code, labels_of
from data.causes.listing import unnamed_total
from data.tables.coded import zipped
from data.tables.tidy import ALL_CAUSES, COVID, TidyRows


def labels_in(rows: TidyRows) -> dict[str, Label]:
    causes = rows.cause.present()
    names = [{ALL_CAUSES: "All causes", COVID: "COVID-19"}.get(cause, cause) for cause in causes]
    return dict(zip(causes, labels_of(names), strict=True))


def with_one_spelling(rows: TidyRows) -> TidyRows:
    """One label for each cause, and one cause for each label: I21.9 and i219 are summed."""
    rows = _with_revision_of_each_year(rows)
    labels, first = labels_in(rows), dict[tuple[Codes, Codes], str]()
    spellings = {
        text: first.setdefault((label.codes, label.icd9), text)
        for text, label in labels.items()
        if label.kind == "whole" and is_code(text)
    }
    if len(first) == len(spellings):
        return rows
    # A blank under one spelling must not hide the deaths under another.
    rows = rows.where(np.isfinite(rows.value) | ~rows.cause.mask(spellings.__contains__))
    return replace(rows, cause=rows.cause.map(lambda text: spellings.get(text, text))).summed()


def with_total_named(rows: TidyRows) -> TidyRows:
    """A total that was taken for a cause would count every death twice."""
    labels = labels_in(rows)
    deaths = np.bincount(rows.cause.compact().codes, np.nan_to_num(rows.value)).astype(float)
    if (at := unnamed_total(list(labels.values()), deaths)) is None:
        return rows
    name = list(labels)[at]
    text = (
        f"In {rows.file.name}, “{name}” seems to hold the other causes, and is read as all deaths."
    )
    named = replace(rows, cause=rows.cause.map(lambda own: ALL_CAUSES if own == name else own))
    return named.noted(rows.file.note("total of causes found", text, "warning"))


def _with_revision_of_each_year(rows: TidyRows) -> TidyRows:
    """Where the revision changes, E880 is a fall before and a metabolic disorder after."""
    known = icd9_among(rows.cause.present())
    if not known:
        return rows
    said = {
        (period, text): spelling
        for period, own in rows.split("period")
        for text, spelling in icd9_among(own.cause.where(own.value > 0).present()).items()
        if text not in known
    }
    return replace(rows, cause=zipped(rows.period, rows.cause).map(lambda x: said.get(x, x[1])))
