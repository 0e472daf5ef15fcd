"""Every word of direction on the three averages agrees with the figure that it describes."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lifeshock
from core import Baseline, three_averages
from lifeshock.charts import averages as charts
from lifeshock.results.summary import Against
from lifeshock.text import averages
from tests.core.histories import PEOPLE, RATES
from tests.made import LAND, mortality

SIGNS = {"rose": 1, "higher": 1, "older": 1, "fell": -1, "lower": -1, "younger": -1}
WORD = re.compile(r"rose|fell|higher|lower|older|younger|did not change|the same|as old")


def directions(text):
    return [SIGNS.get(word, 0) for word in WORD.findall(text)]


def signs(*figures):
    return [np.sign(round(figure, 2)) for figure in figures]


def mean_age(table):
    """Of the living, from the years that they have left: Σ T / T(0), by the trapezoid rule."""
    left = table.lx * table.ex
    return (np.trapezoid(left, table.ages) + left[-1] * table.ex[-1]) / left[0]


def assert_true(past, baseline, year):
    found = three_averages(past, baseline, year)
    moved = {name: found.after[name].mean - found.before[name].mean for name in found.changes}
    said = averages.finding(found, past, Against(baseline.label, baseline, False), [])
    assert directions(said) == signs(moved["e0"], moved["mad"]), said
    assert (" while " in said) == (np.prod(directions(said)) < 0)
    for name, change in moved.items():
        assert directions(charts.distribution(found, name, past).title) == signs(change)

    ageing = mean_age(found.shock_table) - mean_age(found.baseline_table)
    assert found.ageing == pytest.approx(ageing, abs=0.005)
    assert directions(charts.structure_changes(found, past).title) == signs(found.ageing)

    e0, title = found.changes["e0"], charts.changes(found, past).title
    if "mostly" in title:
        named = e0.rates if title.endswith("rates") else e0.structure
        assert named / moved["e0"] >= 0.6
    if "equally" in title:
        assert 0.4 < e0.rates / e0.total < 0.6
    if "all of its difference comes from the rates" in averages.reason(found):
        assert found.changes["mad"].structure == pytest.approx(0, abs=1e-9)
    old = found.shock_table.Lx[past.ages >= 65].sum() / found.shock_table.e0
    assert f"are {100 * old:.0f}\N{NO-BREAK SPACE}%" in charts.structures(found, past).title
    return found


@settings(max_examples=25, deadline=None)
@given(
    st.lists(st.floats(0.3, 3), min_size=4, max_size=4),
    st.sampled_from([Baseline(2019, 2019), Baseline(2015, 2018), Baseline(2015, 2019, True)]),
)
def test_the_words_follow_the_figures(factors, baseline):
    rates = np.tile(RATES, (6, 1))
    rates[-1] *= np.interp(LAND.ages, [0, 30, 65, 100], factors)
    assert_true(mortality(rates * PEOPLE, np.tile(PEOPLE, (6, 1)), first=2015), baseline, 2020)


def test_a_population_can_grow_older_while_its_structure_lowers_life_expectancy():
    rates = np.tile(RATES, (2, 1))
    rates[1, 30:70] *= 0.5
    rates[1, 70:] *= 1.2
    found = assert_true(mortality(rates * PEOPLE, [PEOPLE] * 2), Baseline(2019, 2019), 2020)
    assert found.changes["e0"].structure < 0 < found.ageing


@pytest.mark.parametrize(
    ("baseline", "year", "pattern"),
    [
        ("2019", 2020, r"^For men in the United States, from 2019 to 2020, life expectancy fell"),
        ("2020", 2021, r"from 2020, itself a shock year, to 2021, life expectancy fell"),
        ("auto", 2020, r"life expectancy was [\d.]+ years lower than expected, "),
        ("2015-2019", 2020, r"years lower than in 2015–2019 pooled, "),
        ("2021", 2019, r"years higher than in 2021, itself a shock year, "),
    ],
)
def test_the_baseline_is_named_unless_it_is_the_automatic_one(baseline, year, pattern):
    keys = {"sex": "male", "baseline": baseline, "shock": year}
    found, whole = lifeshock.averages(**keys), lifeshock.shock(**keys)
    assert re.search(pattern, found.sentence)
    assert set(whole.warnings) <= set(found.warnings)
    assert found.summary.agrees_with(whole.summary)


def test_a_trend_through_the_pandemic_is_no_expectation():
    found = lifeshock.averages(baseline="2012-2021", trend=True, shock=2022)
    assert "which holds the shock years 2020–2021" in found.sentence
    assert "expected" not in " ".join(found.sentences)


def test_the_first_year_of_a_span_is_described_however_long_it_is():
    found = lifeshock.averages(shock="2005-2020")
    assert (found.shock, found.summary.span.text) == (2005, "2005")
