import os

import pytest

from tests.data.tables.layouts import FIGURES, SEXES, YEARS, Layout
from tests.made import LABELS, read_all


@pytest.mark.parametrize("seed", range(int(os.environ.get("FUZZ_ROUNDS", "120"))))
def test_any_layout_gives_the_same_figures(seed):
    layout = Layout(seed)
    (found,) = read_all(layout.files())
    assert found.years.tolist() == list(YEARS), layout
    for measure, tables in (("deaths", found.deaths), ("population", found.exposure)):
        for sex in SEXES:
            written = [[FIGURES[measure, year, sex, age] for age in LABELS] for year in YEARS]
            assert tables[sex].tolist() == written, layout
