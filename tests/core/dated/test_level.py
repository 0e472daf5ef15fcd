"""What sets the level of the expected deaths, and what is said of it."""

from dataclasses import replace

import numpy as np
import pytest

from core import Baseline, LifeshockError, Place, SeriesContext
from tests.core.dated.test_expected import WITH_TABLE, rolled, weekly
from tests.made import LAND, until


def kinds(result):
    return [note.kind for note in result.warnings]


@pytest.mark.parametrize(("growth", "look"), [(0.08, "losses"), (-0.08, "gains")])
def test_a_short_baseline_that_drifts_takes_its_last_level_and_warns(growth, look):
    found = weekly(2017, 2020, growth=growth)
    automatic, pooled = rolled(found, None, 2020), rolled(found, Baseline(2017, 2019), 2020)
    assert (automatic.against, pooled.against) == ("2017–2019 scaled to 2019", "2017–2019 pooled")
    assert automatic.total_mul == pytest.approx(pooled.total_mul / 2, rel=0.02)
    for result in (automatic, pooled):
        assert kinds(result) == ["baseline drifts"] and result.peak_verdict == "ordinary"
        assert f"ordinary times look like {look}" in result.warnings[0]


def test_years_that_differ_by_noise_alone_are_pooled():
    rng = np.random.default_rng(2)
    for level in (20, 700):
        result = rolled(weekly(2017, 2020, level, growth=0.005, rng=rng), None, 2020)
        assert (result.against, kinds(result)) == ("2017–2019 pooled", [])


def test_a_shock_in_the_baseline_is_no_drift():
    result = rolled(weekly(2010, 2013, waves=[2012]), Baseline(2010, 2012), 2013)
    assert kinds(result) == ["baseline holds shock"]


def test_the_label_names_what_sets_the_level():
    found = weekly(2019, 2020)
    by_rates = rolled(found, None, 2020, WITH_TABLE)
    assert (by_rates.against, by_rates.baseline_years) == ("2010–2019 trend", (2019,))
    assert by_rates.baseline == Baseline(2010, 2019, trend=True) and by_rates.is_automatic
    carried = rolled(found, None, 2020, SeriesContext(until(LAND, 2016)))
    assert carried.against == "2019 carried on by the 2008–2016 trend"
    typed = rolled(found, None, 2020, expected_deaths=36_000)
    assert typed.against == "36,000 expected deaths a year"
    assert typed.is_given and not typed.is_automatic


def test_a_well_known_event_is_no_automatic_baseline_and_a_named_one_is_warned_of():
    found = replace(weekly(2015, 2018), place=Place("Puerto Rico", "PRI", "PRI"))
    assert rolled(found, None, 2018).baseline_years == (2015, 2016)
    named = rolled(found, Baseline(2015, 2017), 2018)
    assert (
        named.baseline_holds_shock and "2017 holds a shock (Hurricane Maria)" in named.warnings[0]
    )


def test_a_baseline_more_than_ten_years_back_gives_no_verdict_and_no_trend():
    found = weekly(2000, 2016, waves=[2016])
    found.deaths["both"][(found.last_days > np.datetime64("2006-01-01")).argmax() : -54] = np.nan
    automatic = rolled(found, None, 2016)
    assert (automatic.peak_verdict, kinds(automatic)) == (None, ["baseline too early"])
    assert automatic.against == "2000–2005 pooled"
    assert kinds(rolled(found, Baseline(2000, 2005), 2016)) == ["baseline far away"]
    with pytest.raises(LifeshockError, match="A trend is carried at most ten years"):
        rolled(found, Baseline(2000, 2005, trend=True), 2016)


def test_the_trend_of_old_annual_data_is_not_carried_past_ten_years():
    result = rolled(weekly(2019, 2024), None, 2024, SeriesContext(until(LAND, 2012)), payll="auto")
    assert result.annual_baseline == Baseline(2012, 2012)
