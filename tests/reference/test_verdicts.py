import numpy as np
import pytest

from core import Baseline, LifeshockError, shock
from core.annual.per_death import net_share
from core.annual.shock_years import automatic_baseline, shock_years
from core.annual.year_by_year import verdict_history
from core.baselines.trend import Trend
from core.types import SEXES
from tools import backtest, reference
from tools.calibration import detection, fit, shares
from tools.calibration.open_group import errors_when_cut
from tools.published import pandemic

pytestmark = pytest.mark.reference


def answer(row, **keys):
    study = reference.results("hmd", country=row["country"], shock=row["shock"], **keys)
    return study.shock


def test_expected_verdicts():
    for row in reference.expected("verdicts.csv"):
        result = answer(row, baseline="auto")
        found = result.baseline.text, str(int(result.baseline.trend)), result.verdict
        assert found == (row["automatic_baseline"], row["trend"], row["verdict"]), row
        assert result.mul == pytest.approx(float(row["mul_about"]), abs=0.01), row


def test_expected_episodes(lifeshock):
    for row in reference.expected("episodes.csv"):
        flags = [f"--data={path}" for path in reference.DATA.glob(f"hmd/{row['country']}.*")]
        flags += [f"--{key}={row.pop(key)}" for key in ("country", "sex", "baseline", "shock")]
        found = lifeshock.json("shock", *flags)
        for key, text in row.items():
            tolerance = 1 if key in ("deaths", "excess_deaths", "yll") else 0.001
            assert found[key] == pytest.approx(float(text), abs=tolerance), key


@pytest.mark.parametrize("sex", SEXES)
def test_calibration(sex):
    histories = reference.histories(sex)
    whole = shares.with_whole_history(histories)
    assert whole.total() > 590
    smallest = shares.with_whole_history(shares.smallest(histories))
    for found in (whole, smallest, shares.with_few_years(histories, 10)):
        assert 0.92 <= found["ordinary"] / found.total() <= 0.97
        assert found["loss"] / found.total() <= 0.03


def test_the_generic_band_s_constants_are_those_of_earlier_years():
    assert shares.REPORTED[0] > fit.FITTED_UNTIL
    spread, _ = fit.constants([h for sex in SEXES for h in reference.histories(sex)], "trend")
    assert spread == pytest.approx(np.array(Trend.spread), abs=0.006)


def test_a_table_cut_at_85():
    single, five = (errors_when_cut(reference.histories(), 85, five) for five in (False, True))
    assert len(single.mul) == 16
    assert abs(single.mul).max() <= 0.03
    assert abs(five.mul).mean() <= 0.035
    assert abs(five.mul).max() <= 0.10
    assert abs(five.mad_st).max() <= 0.35


@pytest.mark.parametrize(
    ("code", "year", "baseline"),
    [
        ("NLD", 1945, "1929-1938"),
        ("FRATNP", 1918, "1903-1910,1912-1913"),
        ("ESP", 1941, "1926-1935"),
    ],
)
def test_wars_are_kept_out_of_baselines(code, year, baseline):
    table = reference.mortality(code)
    result = shock(table, automatic_baseline(table, year), year, quick=True)
    assert (result.baseline.text, result.verdict) == (baseline, "loss")


def judged(code, year, last_year=None, sex="both"):
    table = reference.mortality(code, sex)
    return shock(table, automatic_baseline(table, year), year, quick=True, last_year=last_year)


@pytest.mark.parametrize(
    ("code", "year", "verdict", "leaning", "event"),
    [
        ("FRATNP", 2003, "ordinary", "loss", "Heat wave"),
        ("JPN", 2011, "ordinary", "loss", "Earthquake and tsunami"),
        ("ISL", 1918, "ordinary", "loss", "1918 influenza"),
        ("BEL", 1944, "loss", None, "Second World War"),
        ("NOR", 1940, "loss", None, "Second World War"),
    ],
)
def test_shocks_within_the_band_are_found(code, year, verdict, leaning, event):
    result = judged(code, year)
    assert (result.verdict, result.leaning, result.event) == (verdict, leaning, event)
    assert result.judgement.automatic.by_jump == (verdict == "loss")


def test_how_often_a_shock_is_found_is_as_the_manual_gives_it():
    whole = reference.histories()
    assert detection.as_they_were(whole) == {"loss": 12, "leaning": 42, "missed": 522}
    assert pandemic.significant_deficits() == {"loss": 45, "leaning": 10, "missed": 8}
    iceland = detection.of_size(whole, 0, 10_000)
    assert detection.with_a_rise(iceland, 0.1) == {"loss": 13, "leaning": 8, "missed": 3}


def test_a_trend_across_a_gap_foretells_best():
    across, last, before = map(backtest.masked_errors, backtest.ACROSS_A_GAP)
    found = [abs(across).mean(), across.mean(), abs(last).mean(), abs(before).mean()]
    assert found == pytest.approx([0.189, -0.063, 0.255, 0.626], abs=0.001)


@pytest.mark.parametrize(
    ("code", "year", "share"), [("JPN", 2012, 0.18), ("USA", 2016, 0.41), ("BEL", 2021, 0.66)]
)
def test_years_per_excess_death_are_withheld_where_the_ages_cancel(code, year, share):
    result = judged(code, year)
    assert net_share(result.loss, result.shock_table.ages) == pytest.approx(share, abs=0.005)
    assert bool(result.split_withheld) == (share < 0.5)


@pytest.mark.parametrize(
    ("code", "first", "last"), [("SWE", 1760, 2024), ("ISL", 1843, 2023), ("FRATNP", 1914, 1945)]
)
def test_a_span_of_decades_has_no_expectation(code, first, last):
    with pytest.raises(LifeshockError, match=r"at most ten years|too steep"):
        judged(code, first, last)
    year_before = Baseline(first - 1, first - 1)
    result = shock(reference.mortality(code), year_before, first, last_year=last)
    assert (result.verdict, result.band, result.judgement.is_far) == (None, None, True)
    assert [note.kind for note in result.notes if note.weight == "doubt"] == ["shock too long"]


def test_every_year_has_a_sound_verdict_or_a_reason():
    for table in reference.histories():
        past = verdict_history(table)
        assert sorted([*past.years.tolist(), *past.left_out]) == table.years.tolist()
        assert (past.band_low < past.band_high).all()
        verdicts = np.array(past.verdicts)
        assert (past.mul[verdicts == "loss"] > 0).all()
        assert (past.mul[verdicts == "gain"] < 0).all()
        assert all(shock_years(table).isdisjoint(baseline.years) for baseline in past.baselines)


def test_the_comparison_with_other_estimates_is_as_the_manual_gives_it():
    for estimates, count, mean in (
        (pandemic.e0_deficits, 80, 0.16),
        (pandemic.who_excess_deaths, 23, -1.00),
        (pandemic.karlinsky_kobak_excess_deaths, 23, -0.29),
    ):
        differences = [estimate.difference for estimate in estimates()]
        assert (len(differences), np.mean(differences)) == (count, pytest.approx(mean, abs=0.005))
