from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from core import Baseline, LifeshockError, shock
from core.annual.recovery import recovery
from core.annual.shock_years import automatic_baseline, ordinary_years
from core.annual.year_by_year import baseline_fit, verdict_history
from core.baselines.counterfactual import Counterfactual
from core.notes import Note
from core.span import Span
from tests.core.histories import PEOPLE, RATES, doubting, history
from tests.made import LAND, YEAR_2019, mortality

TREND = Baseline(2010, 2019, trend=True)
PANDEMIC = history(rises={2020: 1.15, 2021: 1.2, 2022: 1.1})


def judged(table, year, last_year=None):
    return shock(table, automatic_baseline(table, year), year, quick=True, last_year=last_year)


@pytest.mark.parametrize("first", [1970, 2011, 2019])
@pytest.mark.parametrize(("rise", "verdict"), [(1.15, "loss"), (1, "ordinary"), (0.85, "gain")])
def test_the_verdict(first, rise, verdict):
    result = judged(history(first, rises={2020: rise}, seed=1), 2020)
    assert (result.verdict, result.band.generic) == (verdict, first > 1970)
    assert ("same size and level of mortality" in " ".join(result.notes)) == result.band.generic


@pytest.mark.parametrize(("size", "swing"), [(10, 0.02), (1, 0), (0.01, 0.01)])
def test_with_no_shock_years_are_ordinary(size, swing):
    tables = [history(last=2019, seed=seed, size=size, swing=swing) for seed in range(15)]
    found = Counter(v for table in tables for v in verdict_history(table).verdicts[-30:])
    assert 0.92 <= found["ordinary"] / found.total() <= 0.99
    assert found["loss"] / found.total() <= 0.04


def test_a_trend_s_band_is_made_of_its_past_misses():
    band = shock(history(swing=0.03), TREND, 2022, quick=True).band
    assert band.years == tuple(range(2000, 2020))
    past = [shock(history(swing=0.03), TREND.shifted(y - 2022), y, quick=True) for y in band.years]
    assert band.misses == pytest.approx([result.mul for result in past])

    def reach(values):
        return 2.086 * np.sqrt(np.mean(np.square(values))) * np.array([-1, 1])

    assert band.mul == pytest.approx(reach(band.misses), rel=1e-4)
    assert band.e0_change == pytest.approx(reach([r.e0_change for r in past]), rel=1e-4)
    logs = np.log1p([r.loss.p_score for r in past])
    assert band.p_score == pytest.approx(np.expm1(reach(logs)), rel=1e-4)


def test_a_pooled_baseline_s_band_is_centred_on_progress():
    band = shock(history(swing=0.03), Baseline(2015, 2019), 2020, quick=True).band
    reach = 2.093 * np.std(band.misses, ddof=1) * np.sqrt(1 + 1 / 20)
    assert band.mul == pytest.approx(np.mean(band.misses) + np.array([-reach, reach]), abs=1e-4)
    assert np.mean(band.misses) < -0.3


def test_no_past_position_touches_a_shock():
    years = shock(history(rises={2005: 1.3}), Baseline(2017, 2019), 2020, quick=True).band.years
    assert years == (*range(1996, 2005), *range(2009, 2020))


@pytest.mark.parametrize("baseline", [YEAR_2019, Baseline(2015, 2019), TREND])
def test_the_band_is_never_narrower_than_chance(baseline):
    smooth = mortality(np.tile(RATES * PEOPLE, (51, 1)), np.tile(PEOPLE, (51, 1)), first=1970)
    result = shock(smooth, baseline, 2020, quick=True)
    for name in ("mul", "p_score", "e0_change"):
        assert (
            1 < np.ptp(getattr(result.band, name)) / np.ptp(getattr(result.intervals, name)) < 1.25
        )


def test_the_verdict_is_against_the_automatic_baseline_whichever_is_in_use():
    result = shock(PANDEMIC, Baseline(2021, 2021), 2022, quick=True)
    judgement = result.judgement
    assert result.mul < 0
    assert (result.verdict, judgement.is_automatic) == ("loss", False)
    assert judgement.shock_years_in_baseline == (2021,)
    assert judgement.automatic.baseline == TREND
    assert judgement.automatic.mul == pytest.approx(judged(PANDEMIC, 2022).mul)


@pytest.mark.parametrize(
    ("table", "baseline", "words"),
    [
        (doubting(PANDEMIC, 2021), TREND, "in doubt. It looks incomplete."),
        (doubting(PANDEMIC), TREND, "in doubt"),
        (doubting(PANDEMIC, 1999), Baseline(1999, 1999), "in doubt"),
        (history(2020), Baseline(2020, 2020), "only the shock year 2020."),
        (
            history(missing=range(1991, 2021)),
            Baseline(1990, 1990),
            "more than ten years before 2021",
        ),
    ],
)
def test_a_withheld_verdict_has_its_reason(table, baseline, words):
    result = shock(table, baseline, 2021, quick=True)
    assert result.verdict is None
    assert words in result.judgement.withheld


def test_a_doubtful_year_is_kept_out_of_the_baseline_and_named():
    result = judged(doubting(PANDEMIC, 2012), 2021)
    assert (result.verdict, result.baseline.text) == ("loss", "2009-2011,2013-2019")
    assert "The automatic baseline keeps clear of 2012. It looks incomplete." in result.notes


def test_a_baseline_after_the_shock_says_what_would_work():
    result = shock(PANDEMIC, Baseline(2024, 2024), 2020, quick=True)
    assert (result.band, result.verdict) == (None, "loss")
    (note,) = result.notes
    assert (note.kind, note.weight, note.figures["before"]) == (
        "baseline after shock",
        "warning",
        2020,
    )
    with pytest.raises(LifeshockError, match="ends in 2024: choose years before 2020"):
        recovery(PANDEMIC, Baseline(2024, 2024), Span.of(2020))


@pytest.mark.parametrize("seed", range(8))
def test_the_years_of_a_span_sum_to_it(seed):
    rng = np.random.default_rng(seed)
    rises = dict(zip(range(2020, 2025), rng.uniform(0.9, 1.4, 5), strict=True))
    table, last = history(rises=rises, seed=seed, size=10 ** rng.uniform(-2, 1)), 2021 + seed % 4
    baseline = (YEAR_2019, Baseline(2015, 2019), TREND)[seed % 3]
    rule = ("exact", "conservative")[seed % 2]
    whole = shock(table, baseline, 2020, rule, last_year=last)
    alone = [shock(table, baseline, year, rule, quick=True) for year in whole.span.years]
    assert [(y.year, y.verdict) for y in whole.each_year] == [(y.year, y.verdict) for y in alone]
    for name in ("deaths_by_age", "excess_by_age", "yll_by_age"):
        assert getattr(whole.loss, name) == pytest.approx(sum(getattr(y.loss, name) for y in alone))
    assert whole.mul == pytest.approx(whole.loss.excess_share * whole.loss.yll_per_excess_death)
    assert whole.e0 == pytest.approx(np.mean([y.e0 for y in alone]))
    assert whole.mul_stationary == pytest.approx(whole.e0_expected - whole.e0)


@pytest.mark.parametrize("baseline", [YEAR_2019, TREND])
def test_the_years_of_a_span_share_the_baseline_s_noise(baseline):
    tables = [history(2010, 2023, seed=seed, swing=0, size=0.2) for seed in range(200)]
    runs = [shock(table, baseline, 2020, last_year=2023) for table in tables]
    assert np.ptp(runs[0].intervals.mul) / 3.92 == pytest.approx(
        np.std([r.mul for r in runs]), 0.15
    )


def test_a_span_with_missing_years_names_them():
    with pytest.raises(LifeshockError, match=r"for 2021, 2025, so 2020–2025 .* 2020, 2022–2024"):
        shock(history(missing=[2021]), YEAR_2019, 2020, last_year=2025)


def test_a_gap_over_several_years_pairs_them_and_has_no_verdict():
    women, men = LAND.mortality("female"), LAND.mortality("male")
    result = shock(men, Baseline(2018, 2020), 2018, against=women, last_year=2020)
    assert result.mul_stationary == pytest.approx((women.tables.e0 - men.tables.e0)[10:13].mean())
    assert [year.baseline.text for year in result.each_year] == ["2018", "2019", "2020"]
    assert (result.verdict, result.band) == (None, None)


def test_a_span_s_ordinary_range_is_of_spans():
    ordinary = shock(history(2010), YEAR_2019, 2020, last_year=2021).ordinary
    earlier = [
        shock(history(2010), Baseline(y - 1, y - 1), y, last_year=y + 1) for y in ordinary.years
    ]
    assert ordinary.years == tuple(range(2011, 2020))
    assert ordinary.mul == pytest.approx((min(r.mul for r in earlier), max(r.mul for r in earlier)))


def test_the_history_agrees_with_each_year_s_own_result():
    table = history(1985, rises={2001: 1.3, 2020: 1.2}, missing=[2010], size=0.1)
    past = verdict_history(table, "conservative")
    assert list(past.left_out) == [1985, 2010]
    assert "no year before 1985" in past.left_out[1985]
    for i, year in enumerate(past.years.tolist()):
        own = shock(table, automatic_baseline(table, year), year, "conservative", quick=True)
        assert (past.verdicts[i], past.baselines[i]) == (own.verdict, own.baseline)
        found = past.mul[i], past.band_low[i], past.band_high[i]
        assert found == pytest.approx((own.mul, *own.band.mul))


def test_the_fit_shows_the_years_used_and_those_left_out():
    fit = baseline_fit(PANDEMIC, TREND, Span.of(2022))
    assert fit.years[fit.fitted].tolist() == list(TREND.years)
    assert fit.years[fit.left_out].tolist() == [2020, 2021]
    assert fit.e0_expected[-1] == PANDEMIC.table_of(Counterfactual(PANDEMIC, TREND).rates(2022)).e0
    assert np.abs(fit.e0 - fit.e0_expected)[fit.fitted].max() < 0.3


def test_a_shock_carries_only_the_notes_that_touch_its_years():
    table = history()
    notes = [Note("mended", f"{year} is mended.", years=[year]) for year in (1990, 2019, 2020)]
    table = replace(table, source=replace(table.source, notes=tuple(notes)))
    assert list(shock(table, Baseline(2019, 2019), 2020).notes) == notes[1:]


def test_about_one_ordinary_year_in_five_lies_beyond_the_inner_band():
    pasts = [verdict_history(history(last=2019, seed=s, size=10, swing=0.02)) for s in range(8)]
    found = [excess for past in pasts for excess in past.excesses[-30:]]
    leaning = [excess for excess in found if excess.leaning]
    assert 0.14 < np.mean([bool(e.leaning) or e.verdict != "ordinary" for e in found]) < 0.26
    assert {(e.verdict, e.leaning, e.mul > 0) for e in leaning} == {
        ("ordinary", "loss", True),
        ("ordinary", "gain", False),
    }


def test_a_sudden_jump_is_a_loss_however_wide_the_band():
    # Mortality that turns every ten years moves little in a year, and takes a trend far astray.
    waves = {year: np.exp(0.2 * np.sin((year - 2017) / 3.5)) for year in range(1950, 2020)}
    after = {2020: 1.24, 2021: 1.3, 2022: 1.37, 2023: 1.7}
    table = history(1950, 2023, waves | after, swing=0, size=10)
    alone, past = judged(table, 2023), verdict_history(table)
    excess = alone.judgement.automatic
    assert (alone.verdict, alone.leaning, excess.by_jump) == ("loss", None, True)
    assert alone.band.mul.holds(alone.mul)
    assert past.verdicts[-2:] == ("ordinary", "loss")
    both = judged(table, 2022, 2023)
    assert [year.verdict for year in both.each_year] == ["ordinary", "loss"]
    assert (both.judgement.automatic.jumps, both.verdict) == ((2023,), "loss")
    assert recovery(table, TREND, Span.of(2022)).rows[-1].verdict == "loss"
    assert 2023 not in ordinary_years(doubting(table, 2022)).jumps


def test_an_event_is_named_whatever_the_verdict_but_not_for_a_gap():
    calm = history(swing=0)
    assert (judged(calm, 2020).verdict, judged(calm, 2020).event) == ("ordinary", "COVID-19")
    assert (judged(calm, 2019).event, judged(calm, 2019, 2022).events) == (None, ("COVID-19",))
    assert shock(calm, Baseline(2020, 2020), 2020, against=PANDEMIC, quick=True).event is None
