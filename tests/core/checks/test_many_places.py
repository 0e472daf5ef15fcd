"""Places that are searched together get the doubts that each would get alone."""

import numpy as np

from core.checks.annual import findings, findings_of_all
from tools.synthetic import population

FAULTS = [
    ("deaths", np.s_[3, 60], 10),
    ("deaths", np.s_[0, 70], 0),
    ("deaths", np.s_[-1], 0.7),
    ("deaths", np.s_[:, 90:], 0.01),
    ("deaths", np.s_[:, :98], 0.1),
    ("deaths", np.s_[:, 1:30], 9000),
    ("deaths", np.s_[2], np.nan),
    ("exposure", np.s_[4:], 1.1),
    ("exposure", np.s_[-1, 30], 20),
    ("exposure", np.s_[:], 1),
]


def test_each_fault_is_found_in_its_own_place_only():
    places = []
    for seed, (measure, cells, factor) in enumerate(FAULTS * 2):
        years = np.arange(2010 + seed // len(FAULTS), 2018)
        places.append(population("XAA", seed, years, births=5e4 * (1 + seed % 3)))
        for table in getattr(places[-1], measure).values():
            table[cells] *= factor
    found = findings_of_all(places)
    assert found == [findings(place) for place in places]
    assert [bool(doubts) for doubts in found] == [0 <= factor != 1 for *_, factor in FAULTS] * 2
