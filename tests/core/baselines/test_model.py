"""A model is one class and one line in the table, and every result then takes it."""

from dataclasses import replace

import numpy as np
import pytest

from core import Baseline, LifeshockError, SeriesContext, rolling_mul, shock, three_averages
from core.annual.recovery import recovery
from core.baselines.counterfactual import Counterfactual, expected_rates
from core.baselines.model import Model
from core.baselines.trend import Trend
from core.baselines.years import MODELS
from core.causes.split import split_by_cause
from core.span import Span
from tests.core.causes.test_causes import at_random
from tests.core.histories import history
from tests.made import LAND, series

STEADY = history(swing=0, size=100)


class KnownFall(Model):
    """The pooled rates, falling by the 1.5 % a year of the invented histories."""

    label, shortest, foresees_progress, spread = "known fall", 2, True, Trend.spread

    def _fall(self, ahead):
        years = self.exposure.any(axis=-1).sum(axis=-1, keepdims=True)
        return np.exp(-0.015 * (ahead + (years - 1) / 2))

    def rates(self, ahead):
        return self.pooled * self._fall(ahead)

    def draws(self, ahead, count, rng):
        return self.pooled_draws(count, rng) * self._fall(ahead)

    def responses(self, ahead, gradients):
        return gradients * self._fall(ahead) * np.sqrt(self.pooled / self.exposure.sum(axis=0))

    @staticmethod
    def variance(times, ahead):
        return 1 / len(times)


@pytest.fixture
def toy(monkeypatch):
    monkeypatch.setitem(MODELS, "toy", KnownFall)
    return Baseline(2017, 2019, model="toy")


def test_a_new_model_gives_a_shock_its_intervals_and_its_band(toy):
    drawn, quick = (shock(STEADY, toy, 2021, quick=quick) for quick in (False, True))
    assert shock(STEADY, Baseline(2017, 2019), 2021).mul < -0.3
    assert drawn.mul == pytest.approx(0, abs=0.02)
    assert drawn.intervals.mul == pytest.approx(quick.intervals.mul, abs=0.002)
    assert (drawn.baseline.label, drawn.baseline.trend) == ("2017–2019 known fall", False)
    assert not drawn.band.generic
    assert -drawn.band.mul.low == drawn.band.mul.high < 0.05
    assert shock(history(2017, 2021), toy, 2021).band.generic


def test_a_new_model_reaches_recovery_averages_and_causes(toy):
    result = shock(STEADY, toy, 2021, quick=True)
    assert recovery(STEADY, toy, Span.of(2021)).rows[0].mul == pytest.approx(result.mul)
    assert three_averages(STEADY, toy, 2021).baseline_table.e0 == result.e0_expected
    assert split_by_cause(result, at_random(STEADY, 0)).mul.sum() == pytest.approx(result.mul)


def test_a_new_model_sets_the_level_of_dated_deaths(toy):
    weeks = series([2000] * 210, "2016-12-26", "all", "week")
    own, pooled = (
        rolling_mul(weeks, SeriesContext(LAND), baseline, 2020)
        for baseline in (toy, Baseline(2017, 2019))
    )
    assert own.baseline == toy
    assert own.totals.expected_deaths / pooled.totals.expected_deaths == pytest.approx(
        np.exp(-0.03)
    )


def test_many_baselines_at_once_are_each_as_alone(toy):
    baselines = [toy, Baseline(2019, 2019), Baseline(2005, 2009), Baseline(2010, 2019, trend=True)]
    baselines += [Baseline(2007, 2012, trend=True), replace(toy, first=2012)]
    baselines += [Baseline.parse("2008-2012,2016,2018", trend) for trend in (False, True)]
    at_once = expected_rates(STEADY, [(b.last, b.times, b.model, 2022) for b in baselines])
    alone = [Counterfactual(STEADY, baseline).rates(2022) for baseline in baselines]
    assert at_once == pytest.approx(np.array(alone), rel=1e-12)


def test_trend_is_a_switch_on_the_model(toy):
    pooled, trend = Baseline(2010, 2019), Baseline(2010, 2019, model="trend")
    assert Baseline(2010, 2019, True) == Baseline.parse("2010-2019", trend=True) == trend != pooled
    assert (replace(pooled, trend=True), replace(trend, trend=False)) == (trend, pooled)
    assert (replace(pooled, model="trend"), replace(trend, model="pooled")) == (trend, pooled)
    assert toy.shifted(-1).model == replace(toy, trend=False).model == "toy"


def test_a_model_must_be_known_and_have_enough_years(toy):
    with pytest.raises(LifeshockError, match="no model 'spline': choose from pooled, trend, toy"):
        Baseline(2010, 2019, model="spline")
    with pytest.raises(LifeshockError, match="A known fall needs at least 2 baseline years"):
        replace(toy, first=2019)
