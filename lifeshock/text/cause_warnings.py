"""Warnings on a shock's split: steps between causes, and the ranges of suppressed counts."""

from collections.abc import Iterable, Iterator

import numpy as np

from core.annual.suppression import matters
from core.causes.seams import Seam
from core.causes.split import CauseSplit
from core.causes.table import OTHER
from core.notes import Note
from lifeshock.text.cause_names import in_words
from lifeshock.text.words import listed, number, percent

_MOST_NAMED = 3


def split_warnings(split: CauseSplit) -> Iterator[Note]:
    """Those that could change the main causes come first."""
    for seam in split.crossed:
        what = "the part of any cause" if seam.is_revision else "their parts"
        text = f"{_step(split, seam)} The comparison spans that change, which may explain {what}."
        yield Note("coding changed", text, "warning", years=[seam.year])
    yield from _ranges(split)
    for seam in split.bridged:
        whose = "The causes'" if seam.is_revision else "Their"
        text = f"{_step(split, seam)} {whose} expected deaths rest on the years since."
        yield Note("coding changed in baseline", text, "warning", years=[seam.year])


def _step(split: CauseSplit, seam: Seam) -> str:
    if seam.is_revision:
        return f"The coding of causes changed between ICD-9 and ICD-10 in {seam.year}."
    losers, gainers = (_named(split, side) for side in (seam.losers, seam.gainers))
    return (
        f"In {seam.year}, about {percent(seam.share, 1)} of all deaths stepped from {losers} to "
        f"{gainers}, which looks like a change in coding."
    )


def _named(split: CauseSplit, positions: Iterable[int]) -> str:
    return listed([in_words(split.causes[at]) for at in positions][:_MOST_NAMED])


def _ranges(split: CauseSplit) -> Iterator[Note]:
    if split.leeway is None:
        return
    order = np.argsort(-np.abs(split.mul), kind="stable").tolist()
    moved = [at for at in order if matters(split.leeway.mul[at], split.mul.sum())]
    if not moved:
        return
    at, *others = sorted(moved, key=lambda at: split.causes[at] == OTHER)
    least, most = (split.loss.excess_deaths[at] + split.leeway.excess_deaths[at]).tolist()
    low, high = (split.mul[at] + split.leeway.mul[at]).tolist()
    text = (
        "Some counts by cause are suppressed and had to be estimated. Their ranges allow "
        f"{number(least, 0)} to {number(most, 0)} excess deaths from {in_words(split.causes[at])}, "
        f"or {number(low)} to {number(high)} years of life lost, averaged over all who died."
    )
    if others:
        text += f" {len(others)} more {'causes are' if others[1:] else 'cause is'} uncertain too."
    yield Note("suppression moves the causes", text, "warning", least=least, most=most)
