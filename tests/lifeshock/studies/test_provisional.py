"""A year that no annual source has yet comes from weekly deaths by age, and says so."""

import numpy as np
import pytest

from core.dated.series import Series
from core.errors import LifeshockError
from core.mortality.ages import ABRIDGED_AGES, regroup
from core.provenance import Source
from data.library.catalog import Catalog
from data.library.entries import entry_of
from lifeshock.analyses import ANALYSES
from lifeshock.keys.selection import AUTO, Selection
from tools import synthetic

ANNUAL = synthetic.population("XAA", years=np.arange(2000, 2020))


@pytest.fixture(scope="module")
def catalog():
    """Weeks from 2019 to mid-2021, with a quarter more deaths from 2020 on."""
    edges = np.datetime64("2018-12-31") + 7 * np.arange(130)
    usual = regroup(ANNUAL.mortality().deaths[-1], ANNUAL.ages, ABRIDGED_AGES) * 7 / 365
    deaths = np.where(edges[:-1, None] >= np.datetime64("2020-01-01"), 1.25, 1) * usual
    source = Source("weeks", "Weeks")
    weekly = Series(ANNUAL.place, source, "all", "week", edges, {"both": deaths}, ABRIDGED_AGES)
    return Catalog([entry_of("data", "data", [ANNUAL, weekly])])


def ask(catalog, name, **keys):
    return ANALYSES[name].run(catalog, Selection.parse({"baseline": AUTO, **keys}))


def test_a_provisional_year_is_marked(catalog):
    result = ask(catalog, "shock", shock="2020")
    assert (result.provisional, result.verdict) == (True, "loss")
    assert result.sentence.startswith("By provisional figures, people who died")
    assert result.deaths == pytest.approx(1.25 * ANNUAL.mortality().deaths[-1].sum(), rel=0.01)


def test_the_annual_years_stay_as_they_are(catalog):
    assert not ask(catalog, "shock", shock="2019").provisional
    assert ask(catalog, "trends").rows[-1]["year"] == 2019


def test_an_unfinished_year_is_refused(catalog):
    with pytest.raises(LifeshockError, match=r"lack \d+ days of 2021"):
        ask(catalog, "shock", shock="2021")
