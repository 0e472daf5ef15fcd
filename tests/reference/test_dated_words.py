"""What is said of real curves."""

import pytest

from lifeshock.studies.event import event_trace
from lifeshock.studies.two_sources import beside_annual
from lifeshock.text.event import in_dated_deaths
from tools import reference

pytestmark = pytest.mark.reference


def test_france_s_heat_wave_shows_in_its_weeks():
    """Inserm counted about 14,800 excess deaths from 1 to 20 August 2003."""
    trace = event_trace(reference.results("hmd/FRA*", "events/FRA*", shock=2003))
    assert trace.found.totals.excess_deaths == pytest.approx(14_800, rel=0.1)
    assert in_dated_deaths(trace).endswith("excess deaths from 4 to 17 August 2003.")


def test_belgium_s_annual_mul_stands_beside_its_whole_years_only():
    def annual_mul(year):
        files = "hmd/BEL.*", "short-term/world_mortality.csv"
        return beside_annual(reference.results(*files, country="BEL", shock=year))[0]

    assert annual_mul(2020) == pytest.approx(1.04, abs=0.01)
    assert annual_mul(2022) is None
