"""Sentences on many places."""

from collections.abc import Sequence

from core.baselines.years import Baseline
from core.notes import Note, weighing
from core.span import spans
from lifeshock.results.summary import Summary
from lifeshock.studies.annual import Study
from lifeshock.studies.many_places import Compared
from lifeshock.text.headline import baseline_name
from lifeshock.text.notes import about
from lifeshock.text.words import PERSONS, SEX_LABELS, the, years


def against(study: Study) -> str:
    chosen = study.selection.baseline
    if not isinstance(chosen, Baseline):
        return "against each place's automatic baseline"
    return f"against {baseline_name(chosen)}"


def context(study: Study) -> str:
    return f"{SEX_LABELS[study.selection.sex]}, {study.span.label} {against(study)}."


def finding(rows: Sequence[Compared], study: Study) -> str:
    when, shocks = study.span.label, [row.summary for row in rows]
    if not rows:
        return f"No loaded place has the data for {when}."
    whose = "" if study.selection.sex == "both" else f" for {PERSONS[study.selection.sex]}"
    judged = [shock for shock in shocks if shock.verdict]
    losses = [shock for shock in judged if shock.verdict == "loss"]
    if not judged:
        return f"For {when}, no loaded place has the history or the sound figures for a verdict."
    if not losses:
        return f"In {when}, no loss{whose} can be told from ordinary years {_among(judged)}."
    if len(judged) == 1:
        text = f"In {when}, {the(losses[0].place)} had a loss{whose} beyond ordinary years"
    else:
        text = (
            f"In {when}, {len(losses)} of {len(judged)} places had a loss{whose} beyond "
            "ordinary years"
        )
    top = max(losses, key=lambda shock: shock.totals.mul)
    if not all(loss.against.is_expectation for loss in losses):
        return f"{text}, each judged against its automatic baseline."
    if len(judged) == 1:
        return f"{text}: {years(top.totals.mul)} for each person who died."
    which = "the largest was" if len(losses) > 1 else "it was"
    return f"{text}; {which} {years(top.totals.mul)} in {the(top.place)}."


def _among(shocks: Sequence[Summary]) -> str:
    return f"in any of {len(shocks)} places" if len(shocks) > 1 else f"in {the(shocks[0].place)}"


def cautions(rows: Sequence[Compared], study: Study) -> list[Note]:
    """Where the figures and the verdicts do not rest on the same baseline, or lack a verdict."""
    found = []
    if struck := [years for row in rows if (years := row.summary.against.shock_years)]:
        where = "" if len(struck) == len(rows) else f" in {len(struck)} of the places"
        text = (
            f"The figures are {against(study)}, and that baseline holds a shock{where} "
            f"({spans({year for years in struck for year in years})}), so they understate the loss."
        )
        found.append(Note("baseline holds shock", text, "warning"))
    if unjudged := sum(row.summary.verdict is None for row in rows):
        have = "place has" if unjudged == 1 else "places have"
        text = f"{unjudged} {have} no verdict, for want of history or of sound figures."
        found.append(Note("no verdict", text, "warning"))
    return found


def notes(rows: Sequence[Compared]) -> list[Note]:
    """The rows' notes as small print, each with its place unless it is about all."""
    places: dict[Note, list[str]] = {}
    for row in rows:
        withheld = filter(None, [row.summary.withheld])
        for note in weighing([*withheld, *row.summary.notes], "warning", "remark"):
            places.setdefault(note, []).append(row.label)
    return [
        (note if len(names) == len(rows) else about(name, note)).changed(weight="remark")
        for note, names in places.items()
        for name in (names[:1] if len(names) == len(rows) else names)
    ]
