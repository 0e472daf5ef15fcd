"""Every number of a passage against the figures, and every word of direction against its sign."""

import re
from collections.abc import Iterator
from itertools import chain

from tools.sweep.claims import Claim, Direction, claims, directions
from tools.sweep.derived import derived
from tools.sweep.evidence import Evidence
from tools.sweep.figures import Figure, figures
from tools.sweep.outcome import Outcome
from tools.sweep.passages import Passage

_ONLY_A_SIZE = re.compile(r"within|at most|same years|\bgap\b")
_POINTS_BACK = re.compile(r"^(That|They)|\bit\b")
_FLOATING = 1e-6  # a chart's table has seven digits


def _agrees(direction: Direction, figure: Figure) -> bool:
    factor = (figure.harm or 0) if direction.scale == "harm" else 1
    return figure.value * factor * direction.sign > 0


def _has_size(claim: Claim, figure: Figure) -> bool:
    miss = abs(abs(claim.value) - abs(figure.value))
    return figure.unit in claim.units and miss <= claim.leeway + _FLOATING * abs(figure.value)


def _has_sign(claim: Claim, figure: Figure, around: str) -> bool:
    if claim.is_signed:
        return claim.value * figure.value > 0
    if figure.harm is None or not claim.value:
        return True
    if claim.direction:
        return _agrees(claim.direction, figure)
    return (
        figure.value > 0
        or bool(_ONLY_A_SIZE.search(around))
        or any(_agrees(direction, figure) for direction in directions(around))
    )


def _candidates(passage: Passage, sentence: str, evidence: Evidence) -> Iterator[Figure]:
    """A sentence that points back is read with those before it."""
    before = passage.text.partition(sentence)[0] if _POINTS_BACK.search(sentence) else ""
    said = f"{before}{sentence}".lower()
    around = f"{said} {passage.beside.lower()}"
    for record in evidence.about(sentence).records_for(passage):
        yield from chain(figures(record, said), derived(record, around))


def check_numbers(passage: Passage, evidence: Evidence, outcome: Outcome) -> None:
    for sentence in passage.sentences:
        if not (found := list(claims(sentence))) or evidence.is_a_note(sentence):
            continue
        for claim in found:
            alike = None
            for figure in _candidates(passage, sentence, evidence):
                if _has_size(claim, figure):
                    alike = figure
                    if _has_sign(claim, figure, f"{passage.text} {passage.beside}"):
                        outcome.count("numbers")
                        outcome.count("directions", bool(claim.direction and figure.harm))
                        break
            else:
                if evidence.is_a_note(sentence):  # of a result that was fetched meanwhile
                    break
                if alike:
                    outcome.fault("direction", f"{alike.name} is {alike.value:.4g}", sentence)
                else:
                    outcome.fault("number", f"no figure is {claim.text}", sentence)
