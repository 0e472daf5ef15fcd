"""Which causes of a list lie within which."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from core.types import Array
from data.causes.icd import NO_CODES, Codes
from data.causes.labels import Label

_ROUNDING = 0.01  # published parts may exceed their whole by this share
_CATEGORY = 10  # codes


@dataclass(eq=False)
class Branch:
    """A cause and the narrower ones within it."""

    label: Label
    given: Array
    """Its deaths as the file has them, in any shape; NaN where it has none."""
    within: list["Branch"] = field(default_factory=list)
    taken: Codes = NO_CODES
    """The codes of the narrower causes."""

    def narrower_deaths(self) -> Array:
        return sum((branch.deaths() for branch in self.within), np.zeros(self.given.shape))

    def deaths(self) -> Array:
        return np.asarray(np.fmax(self.given, self.narrower_deaths()))

    def own_deaths(self) -> Array:
        """Those that no narrower cause has."""
        return np.asarray(np.fmax(self.given - self.narrower_deaths(), 0))

    def is_exceeded(self) -> bool:
        over = np.nansum((self.narrower_deaths() - self.given).clip(min=0))
        return bool(over > _ROUNDING * np.nansum(self.given))

    def descendants(self) -> Iterator["Branch"]:
        for branch in self.within:
            yield branch
            yield from branch.descendants()


def nested(root: Branch, causes: Sequence[Branch]) -> list[Branch]:
    """Put each cause within the narrowest one that holds it. Returns those that fit nowhere.

    A cause that shares only some of its codes with another cannot be taken out of it.
    """
    if _add_up_to(root, causes) or _are_as_certified(causes):
        root.within = list(causes)
        return []
    widest_first = sorted(causes, key=lambda b: (b.label.kind != "whole", -_width(b.label)))
    return [branch for branch in widest_first if not _placed(branch, root)]


def _add_up_to(root: Branch, causes: Sequence[Branch]) -> bool:
    """Causes that sum to the total do not overlap, whatever their names suggest."""
    known = np.isfinite(root.given)
    listed = sum((np.nan_to_num(branch.given) for branch in causes), np.zeros(known.shape))
    return bool(known.any()) and np.allclose(listed[known], root.given[known], rtol=1e-4, atol=0.5)


def _are_as_certified(causes: Sequence[Branch]) -> bool:
    """In a register, I21 beside I21.9 is a death without a subdivision, and not their total."""
    if any(not branch.label.coded or _width(branch.label) > _CATEGORY for branch in causes):
        return False
    categories = defaultdict(list)
    for branch in sorted(causes, key=lambda branch: -_width(branch.label)):
        label = branch.label
        last = (label.icd9 or label.codes).bits.bit_length() - 1
        categories[bool(label.icd9), last // _CATEGORY].append(branch)
    return any(
        Branch(wider.label, np.nan_to_num(wider.given), parts).is_exceeded()
        for wider, *parts in categories.values()
        if _width(wider.label) == _CATEGORY
    )


def _width(label: Label) -> int:
    return len(label.icd9 or label.codes)


def _comparable(one: Label, other: Label) -> tuple[Codes, Codes]:
    """Their codes in one revision. Causes from the lists of two revisions have none in common."""
    return (
        (one.icd9, other.icd9)
        if one.coded and other.coded and (one.icd9 or other.icd9)
        else (one.codes, other.codes)
    )


def _placed(branch: Branch, parent: Branch) -> bool:
    label = branch.label
    if label.codes & parent.taken:
        for other in parent.within:
            own, wider = _comparable(label, other.label)
            if other.label.kind != "whole" or not own & wider:
                continue
            certain = label.coded and other.label.coded and own != wider
            if own <= wider and (certain or _has_room(other, branch)):
                return _placed(branch, other)
            if certain and label.kind == "whole":
                return False
    parent.within.append(branch)
    if label.kind == "whole":
        parent.taken |= label.codes
    return True


def _has_room(wider: Branch, branch: Branch) -> bool:
    """Names alone can mislead: beside "Stroke", "Circulatory" may mean the other diseases."""
    over = np.nansum((branch.given - wider.given).clip(min=0))
    return bool(over <= _ROUNDING * np.nansum(branch.given))
