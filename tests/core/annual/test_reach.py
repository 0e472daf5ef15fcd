"""How far a baseline is carried, and what is said of one that lies far away."""

import numpy as np
import pytest

from core import Baseline, shock, three_averages
from core.annual.shock import expected_e0
from core.annual.shock_years import automatic_baseline
from core.annual.year_by_year import verdict_history
from core.baselines.years import TrendOutOfReach
from core.notes import weighing
from core.span import Span
from tests.core.histories import history

LONG = history(1950, size=10)
EIGHTIES = Baseline(1980, 1989, trend=True)
STEEP = history(1980, 2000, {1987: 1.5, 1988: 2, 1989: 3}, size=10)


def kinds(result, weight):
    return [note.kind for note in weighing(result.notes, weight)]


@pytest.mark.parametrize("analysis", [shock, three_averages])
def test_a_trend_is_carried_ten_years_either_way_and_no_further(analysis):
    for year in (1970, 1999):
        assert analysis(LONG, EIGHTIES, year).year == year
    for year, advice in ((1969, "from 1970 to 1999"), (2000, "up to 1999")):
        with pytest.raises(TrendOutOfReach, match=f"reach {year}: choose years {advice},") as found:
            analysis(LONG, EIGHTIES, year)
        assert (found.value.kind, found.value.reach) == ("trend out of reach", Span(1970, 1999))


def test_a_refusal_names_all_the_years_out_of_reach():
    with pytest.raises(TrendOutOfReach, match="that of 1980–1989 does not reach 2000–2024"):
        shock(LONG, EIGHTIES, 1990, last_year=2024)


def test_a_long_trend_does_not_reach_back_to_its_own_first_years():
    long = Baseline(1950, 2019, trend=True)
    with pytest.raises(TrendOutOfReach, match="from 2000 to 2029"):
        shock(LONG, long, 1960)
    assert np.isnan(expected_e0(LONG, long, [1999, 2000])).tolist() == [True, False]


def test_a_steep_trend_stops_before_it_expects_the_absurd():
    steep = Baseline(1985, 1989, trend=True)
    with pytest.raises(TrendOutOfReach, match="too steep to carry to 1999") as found:
        shock(STEEP, steep, 1999)
    last = found.value.reach.last
    lowest = STEEP.tables.e0[STEEP.row(1989)]
    assert lowest - 10 < shock(STEEP, steep, last, quick=True).e0_expected < lowest
    with pytest.raises(TrendOutOfReach):
        shock(STEEP, steep, last + 1)


def test_an_automatic_baseline_is_in_doubt_more_than_ten_years_on():
    table = history(missing=range(1991, 2000))
    near = shock(table, automatic_baseline(table, 2000), 2000, quick=True)
    assert (near.baseline.label, near.verdict) == ("1981–1990 trend", "ordinary")
    table = history(missing=range(1991, 2001))
    far = shock(table, automatic_baseline(table, 2001), 2001, quick=True)
    assert (far.baseline.label, far.verdict) == ("1990", None)
    assert kinds(far, "doubt") == ["baseline too early"]
    assert verdict_history(table).left_out[2001].kind == "baseline too early"


def test_a_long_span_has_verdicts_for_its_first_ten_years_only():
    result = shock(LONG, automatic_baseline(LONG, 1951), 1951, last_year=2024)
    assert (result.verdict, result.band) == (None, None)
    assert kinds(result, "doubt") == ["shock too long"]
    assert kinds(shock(LONG, Baseline(1950, 1954), 1955, last_year=1965), "doubt") == [
        "shock too long"
    ]
    assert [year.year for year in result.each_year if year.verdict] == list(range(1951, 1961))


@pytest.mark.parametrize(
    ("baseline", "year", "words"),
    [(Baseline(1955, 1959), 2010, "51 years before 2010"), (Baseline(2010, 2010), 1999, "after")],
)
def test_a_named_baseline_far_away_is_a_comparison_but_no_expectation(baseline, year, words):
    result = shock(LONG, baseline, year, quick=True)
    assert (result.verdict, result.judgement.is_far, result.band) == ("ordinary", True, None)
    assert any(note.kind == "baseline far away" and words in note for note in result.notes)
    assert not kinds(result, "doubt")


def test_a_gain_of_more_than_a_lifetime_is_in_doubt():
    table = history()
    table.deaths[table.row(2009), :5] = 0.05 * table.exposure[0, :5]
    table.deaths[table.row(2010), 5:] *= 0.1
    result = shock(table, Baseline(2009, 2009), 2010, quick=True)
    assert result.mul < -result.e0
    assert (result.verdict, kinds(result, "doubt")) == (None, ["beyond a lifetime"])
