"""When the years lost per excess death mean something, for annual and dated results alike."""

from math import isnan

import numpy as np

from core.mortality.ages import broad_groups
from core.mortality.years_lost import Loss
from core.notes import Note
from core.types import Ints

_NOT_CANCELLED = 0.5


def net_share(loss: Loss, ages: Ints) -> float:
    """The net excess, over the sum of the sizes of the broad age groups' excesses."""
    by_group = loss.excess_by_age @ broad_groups(tuple(ages.tolist()))[1]
    return float(abs(by_group.sum()) / np.abs(by_group).sum())


def is_a_balance(loss: Loss, ages: Ints, e0: float) -> bool:
    """Ages that went opposite ways leave excess deaths and years lost out of all proportion."""
    each = float(loss.yll_per_excess_death)
    return each < 0 or (each > e0 / 2 and net_share(loss, ages) < _NOT_CANCELLED)


def why_meaningless(loss: Loss, ages: Ints, e0: float, *, may_be_zero: bool) -> Note | None:
    """`e0` is the baseline's, and `may_be_zero` says that chance could explain the excess."""
    each = float(loss.yll_per_excess_death)
    if isnan(each):
        text = "There were no excess deaths, so there are no years lost per excess death."
        return Note("no excess", text)
    if each < 0:
        kind, reason = "signs differ", _signs_differ(loss, ages)
    elif may_be_zero:
        kind, reason = "excess unclear", "The number of excess deaths cannot be told from zero"
    elif net_share(loss, ages) < _NOT_CANCELLED:
        kind, reason = "ages cancel", "More deaths at some ages and fewer at others largely cancel"
    elif each > e0:
        kind = "beyond a lifetime"
        reason = "The years divided by the excess deaths exceed the baseline's life expectancy"
    else:
        return None
    return Note(kind, f"{reason}, so years lost per excess death have no meaning.")


def _signs_differ(loss: Loss, ages: Ints) -> str:
    """The younger ages are blamed only where they do go the other way, in deaths and in years."""
    reason, sign = "Excess deaths and years lost differ in sign", np.sign(loss.excess_deaths)
    deaths, years = (-sign * v.cumsum()[:-1] for v in (loss.excess_by_age, loss.yll_by_age))
    below = int(deaths.argmax())
    if deaths[below] < 1 or years[below] <= 0:
        return reason
    in_all, young = ("more", "fewer") if sign > 0 else ("fewer", "more")
    return (
        f"There were {in_all} deaths in all than at the baseline's rates, but {young} below age "
        f"{ages[below + 1]}, where a death costs more years. {reason}"
    )
