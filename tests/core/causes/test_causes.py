from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.annual.shock import shock
from core.baselines.years import Baseline
from core.causes.deleted import cause_burden
from core.causes.split import split_by_cause
from core.causes.table import OTHER, Cause, CauseTable, by_cause
from core.checks.causes import cause_warnings
from core.errors import LifeshockError
from core.mortality.ages import ABRIDGED_AGES, regroup
from tests.made import LAND, PLACE, SOURCE, YEAR_2019, mortality
from tools import synthetic

YEARS = np.arange(2010, 2023)
BASELINES = [YEAR_2019, Baseline(2015, 2019), Baseline(2010, 2019, trend=True)]
SIMPLE = mortality([[0, 50], [0, 100]], [[1000, 1000], [1000, 1000]], ages=[0, 60])


def table_of(counts, total=None, *, of=SIMPLE, ages=None, years=None, names="ABCDEFGHIJ"):
    counts = np.array(counts, dtype=float)
    causes = tuple(Cause(name, ill_defined=name == "R") for name in names[: counts.shape[1]])
    totals = {} if total is None else {of.sex: np.array(total, dtype=float)}
    ages, years = of.ages if ages is None else ages, of.years if years is None else years
    return CauseTable(PLACE, SOURCE, ages, np.array(years), causes, {of.sex: counts}, totals)


def at_random(of, seed, causes=6, ages=None):
    """Some causes are rare, one is new in 2020, and one is left unlisted."""
    rng, ages = np.random.default_rng(seed), of.ages if ages is None else ages
    deaths = regroup(of.deaths, of.ages, ages)
    shares = rng.dirichlet(np.full(causes + 1, 0.4), size=deaths.shape)
    counts = rng.multinomial(deaths.astype(int), shares).transpose(0, 2, 1)[:, :-1]
    counts[of.years < 2020, 0] = 0
    return by_cause(of, table_of(counts, deaths, of=of, ages=ages))


@settings(max_examples=40)
@given(
    seed=st.integers(0, 10_000),
    births=st.sampled_from([300, 5e4]),
    baseline=st.sampled_from(BASELINES),
    rule=st.sampled_from(["exact", "conservative"]),
    grouped=st.sampled_from(["neither", "causes", "both"]),
    causes=st.integers(1, 9),
)
def test_the_parts_sum_to_the_mul_and_to_the_change_in_e0(
    seed, births, baseline, rule, grouped, causes
):
    of = synthetic.population("XAA", seed, YEARS, births).mortality("male")
    of = of.regrouped(ABRIDGED_AGES) if grouped == "both" else of
    divided = at_random(of, seed, causes, ABRIDGED_AGES if grouped == "causes" else None)
    whole = shock(of, baseline, 2020, rule, quick=True)
    split = split_by_cause(whole, divided)
    assert split.mul.sum() == pytest.approx(whole.mul, abs=1e-9)
    assert split.e0_change.sum() == pytest.approx(whole.e0_change, abs=1e-9)
    assert split.loss.excess_deaths.sum() == pytest.approx(whole.loss.excess_deaths, abs=1e-6)
    assert split.mul_by_age.sum(axis=0) == pytest.approx(whole.loss.mul_by_age, abs=1e-9)


def test_a_gap_between_two_lists_of_causes_sums_too():
    men, women = LAND.mortality("male"), LAND.mortality("female").regrouped(ABRIDGED_AGES)
    gap = shock(men, Baseline(2020, 2020), 2020, against=women, quick=True)
    split = split_by_cause(gap, at_random(men, 1, 3), at_random(women, 2, 5))
    assert [cause.name for cause in split.causes] == [*"ABC", OTHER.name, *"DE"]
    assert split.mul.sum() == pytest.approx(gap.mul, abs=1e-9)
    assert split.e0_change.sum() == pytest.approx(gap.e0_change, abs=1e-9)


def test_a_new_cause_takes_the_whole_of_a_shock_that_it_alone_made():
    divided = by_cause(SIMPLE, table_of([[[0, 0], [0, 50]], [[0, 50], [0, 50]]]))
    split = split_by_cause(shock(SIMPLE, YEAR_2019, 2020, quick=True), divided)
    # 50 deaths lose 20 years each, among 100 deaths; e60 falls from 20 to 10.
    assert split.mul == pytest.approx([10, 0])
    assert split.e0_change == pytest.approx([-10, 0])
    burden = cause_burden(divided.during([2020]))
    assert (burden.mul[0, 0], burden.payll[0, 0], burden.e0_gain[0, 0]) == pytest.approx(
        (10, 20, 10)
    )
    assert burden.ayll[0, 0] == pytest.approx(21.29)  # the reference table at 60 + 10


def test_a_cause_that_took_every_old_death_cannot_be_deleted():
    burden = cause_burden(by_cause(SIMPLE, table_of([[[0, 50]], [[0, 100]]])))
    assert np.isnan(burden.mul).all()
    assert np.isnan(burden.e0_gain).all()


def test_each_cause_follows_its_own_trend():
    years = np.arange(2010, 2021)
    rising, falling = 1e5 * 1.05 ** (years - 2015), 1e5 * 0.95 ** (years - 2015)
    counts = np.stack([np.stack([v / 100, v], axis=-1) for v in (rising, falling)], axis=1)
    of = mortality(counts.sum(axis=1), np.full((11, 2), 4e6), ages=[0, 60], first=2010)
    whole = shock(of, Baseline(2010, 2019, trend=True), 2020, quick=True)
    split = split_by_cause(whole, by_cause(of, table_of(counts, of=of)))
    assert np.abs(split.loss.excess_deaths / split.loss.deaths).max() < 0.03


def test_shares_of_another_source_are_applied_and_a_disagreement_is_named():
    divided = by_cause(SIMPLE, table_of([[[0, 10]], [[0, 20]]], [[0, 50], [0, 80]]))
    assert divided.deaths[1].tolist() == [[0, 25], [0, 75]]
    assert cause_warnings(divided, [2019, 2020]) == (
        "The table of causes has 80 deaths in 2020, 20.0% fewer than the 100 of Invented. "
        "Only its shares are used.",
    )


def test_causes_beyond_all_deaths_are_scaled_down_with_a_warning():
    divided = by_cause(SIMPLE, table_of([[[0, 25], [0, 25]], [[0, 90], [0, 30]]]))
    assert divided.deaths[1, :, 1].tolist() == [75, 25]
    (warning,) = cause_warnings(divided, [2019, 2020])
    assert warning.startswith("The causes exceed all deaths in 2020, by up to 20.0%")


def test_a_large_and_jumping_share_of_ill_defined_causes_is_named():
    table = table_of([[[0, 1], [0, 49]], [[0, 15], [0, 85]]], names="RA")
    large, jump = cause_warnings(by_cause(SIMPLE, table), [2019, 2020])
    assert large.startswith("In 2020, 15% of deaths had an ill-defined cause")
    assert jump.startswith("Ill-defined causes went from 2.0% of deaths in 2019 to 15.0% in 2020")


def test_a_baseline_with_causes_for_only_some_years_says_so():
    of = LAND.mortality()
    whole = at_random(of, 3)
    late = replace(whole, years=whole.years[-3:], deaths=whole.deaths[-3:])
    result = shock(of, Baseline(2010, 2019, trend=True), 2020, quick=True)
    split = split_by_cause(result, late)
    assert split.mul.sum() == pytest.approx(result.mul, abs=1e-9)
    assert "only 2019 has causes" in split.notes[0]
    with pytest.raises(LifeshockError, match="no deaths by cause for the baseline 2015: choose"):
        split_by_cause(shock(of, Baseline(2015, 2015), 2020, quick=True), late)
