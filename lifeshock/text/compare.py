"""Sentences on many places."""

from collections import Counter
from collections.abc import Sequence

from core.baselines.years import Baseline
from core.notes import Note, weighing
from core.span import spans
from lifeshock.studies.annual import Study
from lifeshock.studies.continents import Region
from lifeshock.studies.many_places import Compared, Comparison
from lifeshock.text.baseline import baseline_name
from lifeshock.text.choice import MOVED
from lifeshock.text.notes import about
from lifeshock.text.words import PERSONS, SEX_LABELS, capital, listed, the, years

_MOST_NAMED = 4


def against(study: Study, whose: str = "each place's") -> str:
    chosen = study.selection.baseline
    if not isinstance(chosen, Baseline):
        return f"against {whose} automatic baseline"
    return f"against {baseline_name(chosen)}"


def context(study: Study, region: Region | None = None) -> str:
    where = f"{region.name}. " if region else ""
    return f"{where}{SEX_LABELS[study.selection.sex]}, {study.span.label} {against(study)}."


def within(region: Region | None) -> str:
    return f" in {region.name}" if region else ""


def few(names: Sequence[str]) -> str:
    """
    >>> few("ABCD"), few("ABCDEF")
    ('A, B, C and D', 'A, B, C and 3 more')
    """
    kept = _MOST_NAMED - 1
    return listed([*names[:kept], f"{len(names) - kept} more"] if names[_MOST_NAMED:] else names)


def named(rows: Sequence[Compared]) -> str:
    return few([the(r.summary.place) if r.label == r.summary.place.name else r.label for r in rows])


def largest(rows: Sequence[Compared]) -> list[Compared]:
    """All that a sentence would give the same figure as the first."""
    top = rows[0].summary.totals.mul
    return [r for r in rows if years(mul := r.summary.totals.mul) == years(top) and mul * top >= 0]


def finding(comparison: Comparison, study: Study) -> str:
    rows, when, where = comparison.rows, study.span.label, within(comparison.region)
    sex, chosen = study.selection.sex, isinstance(study.selection.baseline, Baseline)
    whose = "" if sex == "both" else f" for {PERSONS[sex]}"
    if not rows:
        basis = f" {against(study)}" * chosen
        return f"No loaded place{where} can be compared{whose} in {when}{basis}."
    judged = [row for row in rows if row.verdict]
    losses = [row for row in judged if row.verdict == "loss"]
    if not judged:
        return f"For {when}, no loaded place{where} has a verdict{whose}."
    places = f"{len(judged)} places{where}{' with a verdict' * (len(judged) < len(rows))}"
    if not losses:
        among = f"any of {places}" if judged[1:] else named(judged)
        text = f"In {when}, no loss{whose} can be told from ordinary years in {among}"
        if probable := _leaning_to_a_loss(rows):
            text += f", though {named(probable) if judged[1:] else 'it'} probably had one"
    else:
        who = f"{len(losses)} of {places}" if judged[1:] else named(losses)
        text = f"In {when}, {who} had a loss{whose} beyond ordinary years"
    if losses and all(row.summary.against.is_expectation for row in losses):
        basis = f"{against(study)}, " * chosen
        return f"{text}; {basis}{_size(losses, is_alone=not judged[1:])}."
    if all(row.summary.against.is_automatic for row in judged):
        return f"{text}."
    return f"{text}, judged against the automatic baseline; the figures are {against(study)}."


def _size(losses: Sequence[Compared], *, is_alone: bool) -> str:
    top = largest(losses)
    size = f"{years(top[0].summary.totals.mul)} for each person who died"
    if basis := sorted({basis for row in top for basis in row.summary.basis}):
        size += f", by {listed(basis)} figures"
    if losses[1:]:
        return f"the largest of these was in {named(top)}: {size}"
    return f"it was {size}" if is_alone else f"it was in {named(top)}: {size}"


def _leaning_to_a_loss(rows: Sequence[Compared]) -> list[Compared]:
    return [row for row in rows if row.leaning == "loss"]


def details(comparison: Comparison, study: Study) -> list[str]:
    """What follows the finding: the probable losses, the baselines, and who is missing."""
    rows, said = comparison.rows, []
    if (probable := _leaning_to_a_loss(rows)) and any(row.verdict == "loss" for row in rows):
        said.append(
            f"{capital(named(probable))} probably had a loss too, though ordinary years sometimes "
            "bring as much."
        )
    if rows and not isinstance(study.selection.baseline, Baseline):
        said.append(_automatic_baselines(rows))
    if missing := [*comparison.left_out]:
        said.append(f"{few(missing)} {'are' if missing[1:] else 'is'} left out.")
    return said


def _automatic_baselines(rows: Sequence[Compared]) -> str:
    (usual, count), *rarer = Counter(row.shock.baseline for row in rows).most_common()
    if 2 * count <= len(rows):
        return "The automatic baseline differs from place to place; the table has each one."
    others = [row for row in rows if row.shock.baseline != usual]
    but = f", except in {named(others)}" if rarer else ""
    return f"The automatic baseline is {baseline_name(usual)}{but}."


def cautions(rows: Sequence[Compared], study: Study) -> list[Note]:
    """What must be read beside the finding: on the baseline, on all rows, and on the unjudged."""
    found = [note for note in _shared(rows) if note.weight == "warning" and note.kind != MOVED]
    if struck := [row for row in rows if row.summary.against.shock_years]:
        where = "" if len(struck) == len(rows) else f" in {named(struck)}"
        held = spans({year for row in struck for year in row.summary.against.shock_years})
        text = (
            f"The figures are {against(study)}, and that baseline holds a shock{where} ({held}), "
            "so they understate any loss."
        )
        found.append(Note("baseline holds shock", text, "warning"))
    if doubtful := [row for row in rows if row.is_doubtful]:
        first = doubtful[0]
        why = (
            about(first.label, first.summary.doubts[0]) if doubtful[1:] else first.summary.doubts[0]
        )
        text = f"The figures for {named(doubtful)} are in doubt, so they count in no finding. {why}"
        found.append(Note("places in doubt", text, "warning"))
    if unjudged := [row for row in rows if not (row.verdict or row.is_doubtful)]:
        text = f"There is no verdict for {named(unjudged)}, for want of sound earlier years."
        found.append(Note("no verdict", text, "warning"))
    return found


def _shared(rows: Sequence[Compared]) -> list[Note]:
    first = rows[0].summary.notes if rows else ()
    return [note for note in first if all(note in row.summary.notes for row in rows)]


def notes(rows: Sequence[Compared]) -> list[Note]:
    """The rows' notes as small print, each with its place unless it is about all."""
    places: dict[Note, list[str]] = {}
    for row in rows:
        reasons = row.summary.doubts or filter(None, [row.summary.withheld])
        for note in weighing([*reasons, *row.summary.notes], "doubt", "warning", "remark"):
            places.setdefault(note, []).append(row.label)
    return [
        (note if len(names) == len(rows) else about(name, note)).changed(weight="remark")
        for note, names in places.items()
        for name in (names[:1] if len(names) == len(rows) else names)
    ]
