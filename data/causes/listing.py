"""From deaths under a file's own labels to a table of causes that do not overlap."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce
from operator import or_, sub

import numpy as np

from core.causes.table import IN_ICD9, NO_CAUSE, OTHER, Cause, CauseTable, Suppressed
from core.errors import LifeshockError
from core.notes import Note
from core.provenance import Place, Source
from core.span import spans
from core.types import Array, Ints, Mask, Sex, ratio
from data.causes.folding import ILL_DEFINED, lower_first, quoted
from data.causes.icd import NO_CODES, Codes
from data.causes.icd9 import in_icd10
from data.causes.labels import Label, label_of
from data.causes.nesting import Branch, nested
from data.sources import noted

_NATURE_OF_INJURY, _EXTERNAL = Codes.parse("S00-T98"), Codes.parse("V01-Y98")
_NEW_DISEASES = Codes.parse("U04-U99")
# A list of all deaths covers most of each of these.
_MAIN_CHAPTERS = [Codes.parse(text) for text in ("C00-C97", "I00-I99", "J00-J98", "K00-K92")]
_MOST_OF_A_CHAPTER = 0.8
_ADDS_UP = 0.001
_SAME_CODES = 0.8
_MANY_CODES = 60  # a list this long leaves out only the codes without deaths
_FEWEST_UNKNOWN_CAUSES = 3
_OLD, _MOST_EXTERNAL_WHEN_OLD, _FEWEST_OLD_DEATHS = 65, 0.15, 500
_COMMON_CAUSE = 0.01  # share of a year's deaths


def cause_table(
    place: Place,
    source: Source,
    ages: Ints,
    years: Ints,
    labels: Sequence[Label],
    deaths: Mapping[Sex, Array],
    leeway: tuple[Mapping[Sex, Array], Mapping[Sex, Array]] | None = None,
) -> CauseTable:
    """`deaths` are years × labels × ages, NaN where the file has no figure. `leeway` says, in
    the same form, how much lower and how much higher the counts that are estimates may be.

    A wider cause keeps what the narrower ones leave of it. Without a row for all causes, a list
    that seems to hold every death is summed to give one. The source's notes say what was done.
    """
    counts = np.stack(list(deaths.values()))
    root, branches = _unnested(labels, counts)
    causes, notes = _underlying_causes(branches)
    if not causes:
        raise LifeshockError(
            f"{source.name} has no underlying causes of death for {place.name}, only mentions or "
            "totals: export the deaths by underlying cause."
        )
    causes += _unnatural(root, causes)
    has_causes = np.any([np.isfinite(branch.given).any(axis=-1) for branch in causes], axis=0)
    overlapping = nested(root, causes)
    older = [(b.given > 0).any(axis=(0, -1)) for b in causes if b.label.icd9]
    in_icd9 = np.any([*older, np.zeros(len(years), dtype=bool)], axis=0)
    notes += _nesting_notes(root, overlapping) + _dropout_notes(root, has_causes, in_icd9, years)
    if in_icd9.any():
        text = (
            f"The causes of {spans(years[in_icd9])} are coded in ICD-9, and go by the nearest "
            "codes of ICD-10."
        )
        notes.append(Note(IN_ICD9, text, years=years[in_icd9]))

    total, is_summed = root.given, False
    if holds_every_death([branch.label for branch in causes]):
        total = np.where(np.isnan(total), _summed(root, counts, has_causes), total)
        if is_summed := not any(label.kind == "total" for label in labels):
            text = "The file has no total, so its causes are summed to give all deaths."
            notes.append(Note("causes summed", text))
    cause_of = _causes_of([branch for branch in causes if branch not in overlapping])
    own = _own_deaths(cause_of)
    by_cause = np.where(has_causes[..., None, None], np.stack(list(own.values()), axis=2), np.nan)
    table = CauseTable(
        place,
        noted(source, *notes),
        ages,
        years,
        tuple(own),
        dict(zip(deaths, by_cause, strict=True)),
        dict(zip(deaths, total, strict=True)) if np.isfinite(total).any() else {},
        leeway
        and _suppressed(years, ages, leeway, branches, cause_of, NO_CAUSE if is_summed else OTHER),
    )
    return replace(table, source=noted(table.source, *_mislabelled(table)))


def families(labels: Sequence[Label], counts: Array) -> dict[int | None, list[int]]:
    """The positions of the labels directly within each one; under None if there is no total.

    `counts` are sexes × years × labels × ages.
    """
    root, branches = _unnested(labels, counts)
    nested(root, _underlying_causes(branches)[0])
    total = next((at for at, label in enumerate(labels) if label.kind == "total"), None)
    positions = {branch: at for at, branch in enumerate(branches)}
    return {
        total if branch is root else positions[branch]: [positions[part] for part in branch.within]
        for branch in (*branches, root)
        if branch.within
    }


def unnamed_total(labels: Sequence[Label], deaths: Array) -> int | None:
    """Of a list that would be summed, the label that is its total in words that are not known.

    It is the sum of the others, or exceeds others among which are the two largest chapters.
    """
    at = int(deaths.argmax())
    if labels[at].kind != "unknown" or any(label.kind == "total" for label in labels):
        return None
    if not holds_every_death(list(labels)):
        return None
    others, counts = [*labels[:at], *labels[at + 1 :]], np.delete(deaths, at)
    widest = families(others, counts.reshape(1, 1, -1, 1)).get(None, []) if others else []
    listed, covered = counts[widest].sum(), reduce(or_, (o.codes for o in others), NO_CODES)
    is_sum = len(widest) > 1 and abs(deaths[at] - listed) <= _ADDS_UP * listed
    has_largest = all(len(covered & c) > _MOST_OF_A_CHAPTER * len(c) for c in _MAIN_CHAPTERS[:2])
    return at if is_sum or (has_largest and deaths[at] > listed) else None


def _unnested(labels: Sequence[Label], counts: Array) -> tuple[Branch, list[Branch]]:
    branches = [Branch(label, counts[:, :, at]) for at, label in enumerate(labels)]
    totals = [branch.given for branch in branches if branch.label.kind == "total"]
    root = Branch(Label("", "total"), np.fmax.reduce([*totals, counts[:, :, 0] * np.nan]))
    return root, branches


def _mislabelled(table: CauseTable) -> list[Note]:
    """External causes take a few in a hundred of the deaths of the old, in any country."""
    old, sex = table.ages >= _OLD, table.sexes[0]
    codes = [Codes.parse(cause.codes) for cause in table.causes]
    is_external = [2 * len(own & _EXTERNAL) > len(own) for own in codes]
    deaths = table.total_of(sex)[:, old].sum(axis=-1)
    share = ratio(table.of(sex)[:, is_external][..., old].sum(axis=(1, 2)), deaths)
    odd = (share > _MOST_EXTERNAL_WHEN_OLD) & (deaths > _FEWEST_OLD_DEATHS)
    if not odd.any():
        return []
    text = (
        f"External causes are given for up to {share[odd].max():.0%} of the deaths at ages "
        f"{table.ages[old][0]} and over, where a few per cent are usual."
    )
    return [Note("mislabelled", text, "doubt", years=table.years[odd])]


def _underlying_causes(branches: list[Branch]) -> tuple[list[Branch], list[Note]]:
    """Leave out what counts a death a second time, under another aspect."""
    has_external = any(branch.label.codes & _EXTERNAL for branch in branches)
    causes, again = [], []
    for branch in branches:
        codes = branch.label.codes
        if branch.label.kind == "mention" or (
            has_external and codes and codes <= _NATURE_OF_INJURY
        ):
            again.append(branch.label.name)
        elif branch.label.kind != "total":
            causes.append(branch)
    if not again:
        return causes, []
    text = f"Left out, as each death has one underlying cause: {quoted(again)}."
    return causes, [Note("not underlying", text, "housekeeping")]


def _unnatural(root: Branch, causes: list[Branch]) -> list[Branch]:
    """What natural causes leave of all deaths is the external ones."""
    natural = [branch for branch in causes if _is_natural(branch.label)]
    if not natural or any(branch.label.codes & _EXTERNAL for branch in causes):
        return []
    rest = (root.given - natural[0].given).clip(min=0)
    return [Branch(label_of("External causes"), rest)] if np.isfinite(rest).any() else []


def _is_natural(label: Label) -> bool:
    return label.kind == "whole" and all(chapter <= label.codes for chapter in _MAIN_CHAPTERS)


def _nesting_notes(root: Branch, overlapping: list[Branch]) -> list[Note]:
    notes = []
    if overlapping:
        names = quoted([branch.label.name for branch in overlapping])
        text = f"Not shown apart, for sharing some codes with another cause: {names}."
        notes.append(Note("overlapping causes", text))
    if exceeded := [b.label.name for b in root.descendants() if b.within and b.is_exceeded()]:
        text = f"The narrower causes exceed {quoted(exceeded)}, and are used as they are."
        notes.append(Note("narrower causes exceed", text))
    return notes


def _dropout_notes(root: Branch, has_causes: Mask, in_icd9: Mask, years: Ints) -> list[Note]:
    """A common cause that has no figure at all in some year is a change of list."""
    all_deaths, notes = root.deaths().sum(axis=(0, -1)), []
    for branch in root.within:
        deaths = branch.deaths().sum(axis=(0, -1))
        absent = has_causes.any(axis=0) & np.isnan(branch.given).all(axis=(0, -1)) & (deaths == 0)
        if branch.label.coded:
            absent &= in_icd9 == bool(branch.label.icd9)
        is_new_disease = branch.label.codes & _NEW_DISEASES
        if absent.any() and (deaths > _COMMON_CAUSE * all_deaths).any() and not is_new_disease:
            name, lacking = f"“{branch.label.name}”", years[absent]
            text = (
                f"{name} has no figures for {spans(lacking)} and counts as 0 there, so comparisons "
                "with those years may show a change of list."
            )
            notes.append(Note("change of list", text, "warning", years=lacking, subject=name))
    return notes


def holds_every_death(labels: list[Label]) -> bool:
    """Whether a list without a total may be summed. A list of chosen causes may not."""
    kinds = Counter(label.kind for label in labels)
    if kinds["rest"] or kinds["unknown"] >= max(_FEWEST_UNKNOWN_CAUSES, len(labels) / 2):
        return True
    covered = NO_CODES
    for label in labels:
        covered |= label.codes
    least = 0 if len(labels) >= _MANY_CODES else _MOST_OF_A_CHAPTER
    return bool(covered & _EXTERNAL) and all(
        len(covered & chapter) > least * len(chapter) for chapter in _MAIN_CHAPTERS
    )


def _summed(root: Branch, counts: Array, has_causes: Mask) -> Array:
    """An age without any figure has no deaths only in a file that leaves out its zeros."""
    known = np.isfinite(counts).any(axis=2) if (counts == 0).any() else has_causes[..., None]
    return np.where(known, root.narrower_deaths(), np.nan)


def _own_deaths(cause_of: dict[Branch, Cause]) -> dict[Cause, Array]:
    """Each cause without the narrower ones; a cause that they use up is dropped."""
    own: dict[Cause, Array] = {}
    for branch, cause in cause_of.items():
        deaths = branch.own_deaths()
        if not branch.within or deaths.max() > 1e-6:
            own[cause] = own.get(cause, 0) + deaths
    return own


def _suppressed(
    years: Ints,
    ages: Ints,
    leeway: tuple[Mapping[Sex, Array], Mapping[Sex, Array]],
    branches: list[Branch],
    cause_of: dict[Branch, Cause],
    widest: Cause,
) -> Suppressed | None:
    wider = {part: cause for branch, cause in cause_of.items() for part in branch.within}
    is_open = np.any([v > 0 for ends in leeway for v in ends.values()], axis=(0, 1, 3))
    kept = [at for at, branch in enumerate(branches) if is_open[at] and branch in cause_of]
    pairs = tuple((cause_of[branches[at]], wider.get(branches[at], widest)) for at in kept)
    less, more = ({sex: v[:, kept] for sex, v in ends.items()} for ends in leeway)
    return Suppressed(years, ages, pairs, less, more).grouped(lambda cause: cause)


def _causes_of(in_order: list[Branch]) -> dict[Branch, Cause]:
    """A cause of ICD-9 carries on as the one of ICD-10 that has its name or nearly its codes."""
    names = Counter((branch.label.name, bool(branch.label.icd9)) for branch in in_order)
    found = {
        b: _cause_of(b, is_namesake=names[b.label.name, bool(b.label.icd9)] > 1) for b in in_order
    }
    older = [branch for branch in in_order if branch.label.icd9]
    newer = [found[b] for b in in_order if older and b.label.coded and not b.label.icd9]
    for branch in older:
        found[branch] = next((c for c in newer if _are_alike(found[branch], c)), found[branch])
    first = {cause.name: cause for cause in reversed(found.values())}
    return {branch: first[cause.name] for branch, cause in found.items()}


def _are_alike(one: Cause, other: Cause) -> bool:
    own, others = Codes.parse(one.codes), Codes.parse(other.codes)
    return one.name == other.name or len(own & others) > _SAME_CODES * len(own | others)


def _cause_of(branch: Branch, *, is_namesake: bool) -> Cause:
    label = branch.label
    if label.kind == "rest" or (branch.within and _is_natural(label)):
        return OTHER
    codes = label.codes - branch.taken
    if label.icd9 and not codes:
        codes = in_icd10(reduce(sub, (part.label.icd9 for part in branch.within), label.icd9))
    codes = codes or label.codes
    name = f"{label.name} ({label.codes})" if is_namesake and codes else label.name
    return Cause(
        f"Rest of {lower_first(name)}" if branch.within else name,
        str(codes),
        ill_defined=bool(codes) and codes <= ILL_DEFINED,
    )
