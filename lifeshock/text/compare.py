"""Sentences on many places."""

from collections.abc import Sequence

from core.annual.shock import Shock
from core.baselines.years import Baseline
from core.span import spans
from lifeshock.studies.annual import Study
from lifeshock.studies.many_places import Compared
from lifeshock.text.headline import baseline_name, is_expectation
from lifeshock.text.words import PERSONS, SEX_LABELS, the, years


def against(study: Study) -> str:
    chosen = study.selection.baseline
    if not isinstance(chosen, Baseline):
        return "against each place's automatic baseline"
    return f"against {baseline_name(chosen)}"


def context(study: Study) -> str:
    return f"{SEX_LABELS[study.selection.sex]}, {study.span.label} {against(study)}."


def finding(rows: Sequence[Compared], study: Study) -> str:
    when, shocks = study.span.label, [row.shock for row in rows]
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
    top = max(losses, key=lambda shock: shock.mul)
    if not all(map(is_expectation, losses)):
        return f"{text}, each judged against its automatic baseline."
    if len(judged) == 1:
        return f"{text}: {years(top.mul)} for each person who died."
    which = "the largest was" if len(losses) > 1 else "it was"
    return f"{text}; {which} {years(top.mul)} in {the(top.place)}."


def _among(shocks: Sequence[Shock]) -> str:
    return f"in any of {len(shocks)} places" if len(shocks) > 1 else f"in {the(shocks[0].place)}"


def cautions(rows: Sequence[Compared], study: Study) -> list[str]:
    """Where the figures and the verdicts do not rest on the same baseline, or lack a verdict."""
    shocks, found = [row.shock for row in rows], []
    if struck := [s for s in shocks if s.judgement.shock_years_in_baseline]:
        years_held = spans({year for s in struck for year in s.judgement.shock_years_in_baseline})
        where = "" if len(struck) == len(shocks) else f" in {len(struck)} of the places"
        found.append(
            f"The figures are {against(study)}, and that baseline holds a shock{where} "
            f"({years_held}), so they understate the loss. Choose the automatic baseline to see it."
        )
    if unjudged := sum(shock.verdict is None for shock in shocks):
        have = "place has" if unjudged == 1 else "places have"
        found.append(f"{unjudged} {have} no verdict, for want of history or of sound figures.")
    return found


def notes(rows: Sequence[Compared]) -> list[str]:
    """The rows' notes, each with the places that it is about unless it is about all."""
    about: dict[str, list[str]] = {}
    for row in rows:
        for note in filter(None, (row.shock.judgement.withheld, *row.shock.notes)):
            about.setdefault(note, []).append(row.label)
    return [
        note if len(names) == len(rows) else f"{'; '.join(names)}: {note}"
        for note, names in about.items()
    ]
