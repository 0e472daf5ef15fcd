"""A step in how people or deaths are counted is doubted, and not taken for a shock."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from core.checks.rebasing import rebased
from core.dated.context import SeriesContext
from core.dated.rolling import rolling_mul
from core.mortality.ages import ABRIDGED_AGES, regroup
from data import load
from tests.made import LAND, series
from tools.reference import DATA

CASES = Path(__file__).with_name("partly")


def test_a_census_that_finds_fewer_old_people(lifeshock):
    keys = ("--data", CASES / "census_old_ages.csv", "--baseline=auto")
    found = lifeshock.json("recovery", *keys, "--shock=2021")
    assert found["doubts"][0].startswith("In 2021 the population aged 80+ is 5% lower than ageing")
    assert {row["verdict"] for row in found["rows"]} == {None}
    assert lifeshock.json("shock", *keys, "--shock=2019")["verdict"] == "ordinary"


def test_a_projection_that_goes_on_through_a_great_shock_is_no_new_count():
    shock = np.where(LAND.years[:, None] >= 2020, 2, 1)
    assert not rebased(replace(LAND, deaths={sex: v * shock for sex, v in LAND.deaths.items()}))


@pytest.mark.reference
@pytest.mark.parametrize("grid", [np.arange(101), ABRIDGED_AGES[:-2]])
def test_real_cohorts_are_no_new_count_but_a_step_among_them_is(grid):
    """France's cohorts of 1915–1920 are as uneven as any."""
    (france,) = load(*(DATA / "hmd").glob("FRA*"))
    deaths, people = (
        {sex: regroup(table, france.ages, grid) for sex, table in tables.items()}
        for tables in (france.deaths, france.exposure)
    )
    france = replace(france, ages=grid, deaths=deaths, exposure=people, rates={})
    assert not list(rebased(france))
    for age, factor in ((80, 0.95), (85, 1.1), (65, 1.03)):
        step = np.where((france.years[:, None] >= 2012) & (grid >= age), factor, 1)
        counted_anew = replace(france, exposure={sex: v * step for sex, v in people.items()})
        assert [doubt.years for doubt in rebased(counted_anew)] == [(2012,)]


@pytest.mark.parametrize(
    ("since", "share", "said"),
    [
        (2020, 1.0, "100% of the deaths that Invented has in 2020, against 90% in 2015–2019"),
        (2020, 0.91, ""),
        (2015, 1.0, ""),
    ],
)
def test_a_series_that_changes_its_coverage(since, share, said):
    years = np.arange(2015, 2021)
    totals = LAND.mortality().deaths[years - 2008].sum(axis=-1) * np.where(
        years >= since, share, 0.9
    )
    days = np.where(years % 4, 365, 366)
    daily = series(np.repeat(totals / days, days), "2015-01-01", cause="all")
    found = rolling_mul(daily, SeriesContext(LAND), None, 2020)
    doubts = [note for note in found.notes if note.weight == "doubt"]
    assert [said in doubt for doubt in doubts] == [True] * bool(said)
    assert (found.peak_verdict is None) == bool(said)


def test_expected_deaths_that_end_give_way_to_the_baseline_years(lifeshock, tmp_path):
    path, plain = CASES / "expected_2020_only.csv", tmp_path / "plain.csv"
    lines = path.read_text().splitlines()
    plain.write_text("\n".join(line.rpartition(",")[0] for line in lines))
    keys = ("rolling", "--place=Testvale", "--payll=10", "--baseline=auto", "--data")
    found, without = (lifeshock.json(*keys, file, "--shock=2021") for file in (path, plain))
    assert found["rows"] == without["rows"]
    # 3,712 were added. The baseline's two influenza winters are expected in part.
    assert found["total_excess_deaths"] == pytest.approx(3712, rel=0.1)
    assert any("own expected deaths end on 27 December 2020" in note for note in found["notes"])
    assert lifeshock.json(*keys, path, "--shock=2020")["expected_method"].startswith("as given")
