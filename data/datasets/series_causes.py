"""The causes of a dated table, each under the name that its series will have."""

from dataclasses import replace

from data.causes.labels import Label, series_cause
from data.causes.listing import holds_every_death
from data.datasets.cause_tables import labels_in
from data.tidy import ALL_CAUSES, COVID, Coded, TidyRows

_KEYS = {ALL_CAUSES: "all", COVID: "covid"}


def by_series_cause(deaths: TidyRows) -> dict[str, TidyRows]:
    """All causes come first. A list of all deaths that has no total is summed to give one."""
    labels = labels_in(deaths)
    found: dict[str, TidyRows] = {}
    if ALL_CAUSES not in labels and holds_every_death(list(labels.values())):
        widest = _widest(labels)
        if _are_apart([labels[cause] for cause in widest]):
            note = f"{deaths.file.name} has no total, so its causes are summed to give all deaths."
            found["all"] = _sum(deaths, widest, "all").noted(note)
    names = {cause: _KEYS.get(cause) or series_cause(cause) for cause in labels}
    for name in sorted(dict.fromkeys(names.values()), key=lambda name: name != "all"):
        alike = {cause: labels[cause] for cause in labels if names[cause] == name}
        # Confirmed and suspected COVID-19 have a code each.
        parts = _widest(alike)
        found[name] = _sum(
            deaths, parts if _are_apart([labels[c] for c in parts]) else parts[:1], name
        )
    return found


def _widest(labels: dict[str, Label]) -> list[str]:
    """Without mentions, and without the causes that lie within another."""
    wholes = [label.codes for label in labels.values() if label.kind == "whole"]
    kept = [
        cause
        for cause, label in labels.items()
        if label.kind != "mention"
        and not any(
            label.codes and label.codes <= wider and (label.codes != wider or label.kind == "part")
            for wider in wholes
        )
    ]
    return kept or list(labels)


def _are_apart(labels: list[Label]) -> bool:
    wholes = [label.codes for label in labels if label.kind == "whole"]
    return not any(one & other for at, one in enumerate(wholes) for other in wholes[:at])


def _sum(deaths: TidyRows, causes: list[str], name: str) -> TidyRows:
    rows = deaths.where(deaths.cause.mask(set(causes).__contains__))
    rows = replace(rows, cause=Coded.constant(name, len(rows)))
    return rows.summed() if len(causes) > 1 else rows
