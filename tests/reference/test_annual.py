import numpy as np
import pytest

from core import Baseline, LifeshockError, shock, shock_history, three_averages, trends
from core.annual.history import year_on_year
from core.mean_ages.rate_ratios import RateRatios
from core.mortality.ages import ABRIDGED_AGES
from core.types import SEXES
from tests.made import YEAR_2019
from tools import backtest, reference
from tools.published import others, sauerberg_luy

pytestmark = pytest.mark.reference


@pytest.mark.parametrize(
    ("checks", "count"),
    [
        (sauerberg_luy.levels, 213),
        (sauerberg_luy.gaps, 24),
        (sauerberg_luy.changes, 24),
        (sauerberg_luy.cohorts, 39),
        (sauerberg_luy.ratios, 32),
        (others.life_expectancies, 1346),
        (others.conversions, 1),
        (others.within_the_year, 12),
    ],
)
def test_published_figures(checks, count):
    found = list(checks())
    assert len(found) == count
    assert [check for check in found if not check.met] == []


def test_table_4_is_met_in_sign():
    assert all(check.published * check.computed > 0 for check in sauerberg_luy.changes())


def test_expected_trends(lifeshock):
    for row in reference.expected("trends.csv"):
        data = [f"--data={path}" for path in reference.DATA.glob(f"hmd/{row['country']}.*")]
        answer = lifeshock.json("trends", "--country", row["country"], "--sex", row["sex"], *data)
        found = next(r for r in answer["rows"] if r["year"] == int(row["year"]))
        for key in ("mad", "mad_st", "e0", "cal", "cal_left_sum"):
            assert found[key] == pytest.approx(float(row[key]), abs=0.001)


def test_expected_shocks(lifeshock):
    for row in reference.expected("shocks.csv"):
        flags = [f"--data={path}" for path in reference.DATA.glob(f"hmd/{row['country']}.*")]
        flags += [f"--{key}={row.pop(key)}" for key in ("country", "sex", "baseline", "shock")]
        found = lifeshock.json("shock", *flags)
        found["mul_conservative"] = lifeshock.json("shock", *flags, "--rule=conservative")["mul"]
        for key, text in row.items():
            tolerance = 1 if key in ("deaths", "excess_deaths", "yll") else 0.001
            assert found[key] == (pytest.approx(float(text), abs=tolerance) if text else None), key


def test_every_country_sex_and_year_is_finite_or_says_why():
    missing = set()
    for held in reference.catalog("hmd").places:
        for sex in SEXES:
            own = held.annual[0].population().mortality(sex)
            result, known = trends(own), own.has_counts
            assert np.isfinite([result.mad, result.mad_st, result.e0, result.cal])[:, known].all()
            assert np.isfinite(year_on_year(own).mul[known[1:] & known[:-1]]).all()
            missing |= {(held.place.name, year) for year in own.years[~known].tolist()}
    assert missing == {("Belgium", year) for year in range(1914, 1919)}
    with pytest.raises(LifeshockError, match="no data for 1915: choose from 1841–1913, 1919–"):
        shock(reference.mortality("BEL"), Baseline(1913, 1913), 1915)


@pytest.mark.parametrize(
    ("code", "year"), [("USA", 2020), ("ITA", 2020), ("LTU", 2020), ("SWE", 1918), ("SWE", 2020)]
)
def test_five_year_groups_give_nearly_the_same(code, year):
    single = reference.mortality(code)
    fine, coarse = (
        shock(m, Baseline(year - 1, year - 1), year, quick=True)
        for m in (single, single.regrouped(ABRIDGED_AGES))
    )
    assert coarse.shock_table.e0 == pytest.approx(fine.shock_table.e0, abs=0.05)
    assert coarse.mul == pytest.approx(fine.mul, rel=0.03)


def test_the_trend_meets_its_backtest():
    errors = np.concatenate(list(backtest.errors("ten-year trend").values()))
    assert np.abs(errors).mean() <= 0.25
    assert abs(errors.mean()) < 0.1


def test_sweden_s_history():
    past = shock_history(reference.mortality("SWE"))
    assert {1773, 1918, 2020} <= set(past.years[past.marked].tolist())
    assert past.marked.sum() < 10


def test_the_same_shock_at_another_level():
    men = reference.mortality("SWE", "male")
    found = three_averages(men, YEAR_2019, 2020)
    lost = RateRatios(found.baseline_table, found.shock_table).e0_lost_at_each_level(men)
    assert lost[men.row(2019)] == pytest.approx(0.75, abs=0.02)
    assert 0.8 <= lost[men.row(1989)] <= 0.9


def test_iceland_s_empty_ages_keep_their_part_of_the_change():
    iceland = reference.mortality("ISL", "female")
    found, series = three_averages(iceland, YEAR_2019, 2020), trends(iceland)
    for name, change in found.changes.items():
        before, after = getattr(series, name)[[iceland.row(2019), iceland.row(2020)]]
        assert change.rates + change.structure == pytest.approx(after - before, abs=0.02)
    assert RateRatios(found.baseline_table, found.shock_table).level().withheld


def test_brand_s_canadian_women():
    converter = others.canadian_women()
    assert converter.crude(1).total == pytest.approx(1_480_636, abs=1)
    assert converter.e_dagger == pytest.approx(9.99, abs=0.005)
    lost = converter.exact_e0_loss(np.array([0.01, 0.1, 0.25]))
    assert lost == pytest.approx([0.0994, 0.956, 2.250], abs=0.0005)


def test_a_short_history_is_marked_as_an_estimate():
    short, long = (trends(reference.mortality(code, "male")) for code in ("HUN", "SWE"))
    assert short.is_estimate[short.years == 2019]
    assert not long.is_estimate[long.years == 2019]


@pytest.mark.parametrize("sex", ["female", "male"])
def test_the_sample_s_reconstructed_counts_are_close_to_the_hmd_s(sex, lifeshock):
    sample = lifeshock.json("shock", "--country=USA", f"--sex={sex}")
    real = shock(reference.mortality("USA", sex), YEAR_2019, 2020, quick=True)
    assert sample["mul"] == pytest.approx(real.mul, rel=0.013)
    assert sample["deaths"] == pytest.approx(real.loss.deaths, rel=0.03)
