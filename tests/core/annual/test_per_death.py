import numpy as np
import pytest

from core.annual.per_death import why_meaningless
from core.mortality.years_lost import Loss

AGES, LEFT = np.array([0, 30, 65, 85]), np.array([70, 40, 15, 5])


def why(excess, e0=80, may_be_zero=False, extra_years=0):
    excess = np.array(excess, dtype=float)
    loss = Loss(np.full(4, 1e4), excess, excess * LEFT + extra_years)
    return why_meaningless(loss, AGES, e0, may_be_zero=may_be_zero)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("excess", "keys", "kind"),
    [
        ([10, 50, 200, 300], {}, None),
        ([0, 0, 0, 0], {}, "no excess"),
        ([10, 50, 200, 300], {"may_be_zero": True}, "excess unclear"),
        ([-50, 0, 0, 300], {}, "signs differ"),
        ([0, 299, 0, -100], {}, "ages cancel"),
        ([0, 301, 0, -100], {}, None),
        ([100, 0, 0, 0], {"e0": 69}, "beyond a lifetime"),
    ],
)
def test_the_reason_is_the_same_for_a_loss_and_a_gain(sign, excess, keys, kind):
    found = why(sign * np.array(excess), **keys)
    assert (found and found.kind) == kind


def test_the_young_are_blamed_for_opposite_signs_only_where_they_go_the_other_way():
    assert "more deaths in all than at the baseline's rates, but fewer below age 65" in why(
        [-50, -5, 20, 300]
    )
    assert "fewer deaths in all than at the baseline's rates, but more below age 30" in why(
        [50, -5, -20, -300]
    )
    assert why([0, 0, 1, 2], extra_years=-10).startswith("Excess deaths and years lost differ")
