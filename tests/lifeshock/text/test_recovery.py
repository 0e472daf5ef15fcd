"""The years after a shock: the figures, and the sentences on them."""

from dataclasses import replace

import pytest

from core import Baseline, shock
from core.annual.recovery import recovery
from core.annual.shock_years import automatic_baseline
from core.dated.provisional import PROVISIONAL
from core.mortality.ages import ABRIDGED_AGES, regroup
from core.notes import Note
from core.span import Span
from lifeshock.charts.doubt import IN_DOUBT
from lifeshock.results.summary import summary_of
from lifeshock.text.recovery import comeback, toll
from tests.core.histories import doubting, history
from tests.data.library.test_joins import OFFICE, loaded, run, table

TREND = Baseline(2010, 2019, trend=True)


def followed(past, year=2020, baseline=None):
    baseline = baseline or automatic_baseline(past, year)
    whole = summary_of(shock(past, baseline, year, quick=True))
    return recovery(past, baseline, Span.of(year)), whole


def steady(rises, **more):
    return history(rises=rises, swing=0, size=100, **more)


def test_the_two_recoveries_can_differ():
    past = steady({2020: 1.25, 2021: 1.12, 2022: 1.07, 2023: 1.04, 2024: 0.99})
    found = recovery(past, TREND, Span.of(2020))
    assert (found.old_e0_year, found.back_at_old_e0, found.back_in_band) == (2019, 2023, 2024)
    whole = shock(past, TREND, 2020, last_year=2024)
    assert [row.mul for row in found.rows] == pytest.approx([y.mul for y in whole.each_year])
    assert found.rows[-1].cumulative_excess_deaths == pytest.approx(whole.loss.excess_deaths)


@pytest.mark.parametrize("baseline", [TREND, Baseline(2019, 2019), Baseline(2012, 2016)])
def test_the_verdicts_are_those_of_the_same_years_as_one_shock(baseline):
    past = history(rises={2020: 1.2, 2021: 1.025, 2022: 1.035, 2023: 0.9})
    rows = recovery(past, baseline, Span.of(2020)).rows
    years = shock(past, baseline, 2020, last_year=2024).each_year
    assert [(r.verdict, r.leaning) for r in rows] == [(y.verdict, y.leaning) for y in years]
    assert {row.verdict for row in rows} == {"loss", "ordinary", "gain"}


def test_a_relapse_and_a_hole_are_noted():
    found, whole = followed(history(rises={2020: 1.2, 2022: 1.2}, missing=[2023]))
    assert (found.back_in_band, found.above_band_again) == (2021, [2022])
    assert comeback(found, whole).endswith("mortality was above the band again in 2022.")
    assert "The table stops at 2022, because 2023 has no counts." in found.notes


def test_a_return_after_missing_years_may_have_come_earlier():
    said = comeback(*followed(history(rises={2020: 1.2}, missing=[2021, 2022])))
    assert "years) by 2023, but mortality had not returned to the ordinary band by 2020" in said


def test_with_no_loss_there_is_nothing_to_come_back_from():
    found = recovery(history(swing=0, size=10), TREND, Span.of(2020))
    assert (found.left_band, found.fell_below_old_e0) == (False, False)
    assert (found.back_in_band, found.back_at_old_e0) == (None, None)


def test_an_incomplete_year_is_no_recovery():
    past = doubting(history(last=2022, rises={2020: 1.2, 2021: 1.2, 2022: 0.6}), 2022)
    found = recovery(past, TREND, Span.of(2020))
    assert (found.rows[-1].year, found.back_at_old_e0, found.back_in_band) == (2021, None, None)
    assert "The table stops at 2021, because 2022 is in doubt. It looks incomplete." in found.notes


@pytest.mark.parametrize(("struck", "last"), [(1, 2000), (8, 2003), (20, 2004)])
def test_a_loss_is_followed_while_it_lasts_and_the_trend_reaches(struck, last):
    found, _ = followed(history(rises=dict.fromkeys(range(1995, 1995 + struck), 2), seed=1), 1995)
    assert found.rows[-1].year == last
    assert f"For {last} the trend is carried {last - 1994} years" in found.notes[-1]
    assert any("2005 is more than 10 years after" in n for n in found.notes) == (struck == 20)


@pytest.mark.parametrize(
    ("rises", "said"),
    [
        ({2020: 1.2}, "in 2021, and mortality was back within the ordinary band in 2021."),
        ({2020: 1.2, 2021: 0.8}, "and mortality was below the ordinary band in 2021."),
        (dict.fromkeys(range(2020, 2025), 1.3), "in 2024, and mortality had not returned"),
        ({}, "2020 was no clear loss, so there is no recovery to date."),
        ({2020: 0.8}, "2020 was a gain, so there is no recovery to date."),
        ({2022: 1.2}, "no recovery to date. There was a loss later, in 2022."),
    ],
)
def test_a_recovery_is_dated_only_after_a_loss(rises, said):
    assert said in comeback(*followed(history(rises=rises, seed=1)))


def test_a_leaning_and_a_sudden_jump_never_left_the_band():
    found, whole = followed(history(rises={2020: 1.2}))
    first, second, *others = found.rows
    jumped = replace(found, rows=(replace(first, by_jump=True), second, *others))
    assert comeback(jumped, whole).endswith("the next year without a clear loss was 2021.")
    said = comeback(*followed(history(rises={2020: 1.04}, seed=3)))
    assert said.endswith("There was probably a loss in 2020, though within the ordinary band.")


def test_another_shock_is_named_only_where_it_was_a_loss():
    found, whole = followed(history(rises={2017: 1.2, 2021: 1.2}), 2017)
    assert found.later_shock == (2021,)
    assert comeback(found, whole).endswith("Another shock struck in 2021.")
    assert followed(history(rises={2017: 1.2}), 2017)[0].later_shock == ()


def test_provisional_years_are_named():
    past = history(rises={2020: 1.2})
    note = Note(PROVISIONAL, "2024 is provisional.", "warning", years=[2024])
    past = replace(past, source=replace(past.source, notes=(note,)))
    assert comeback(*followed(past)).endswith("The figures of 2024 are provisional.")


def test_the_sex_and_a_chosen_baseline_are_named():
    past = replace(history(rises={2020: 1.2, 2021: 1.1}), sex="male")
    found, whole = followed(past, 2021, Baseline(2020, 2020))
    said = comeback(found, whole)
    assert said.startswith("Life expectancy for men in Testland did not fall below its level of")
    assert "of the shock year 2020 (" in said
    assert "the automatic baseline's ordinary band" in said
    assert "among men" in toll(found, whole)
    assert toll(found, whole).endswith("than at the death rates of 2020, itself a shock year.")


def test_under_a_doubt_nothing_is_found():
    doubt = Note("short", "It looks incomplete.", "doubt", years=[2020])
    catalog = loaded(table(2000, 2023, source=replace(OFFICE, doubts=(doubt,))))
    for name in ("recovery", "averages"):
        found = run(name, catalog)
        assert found.sentence.endswith("so no result can be stated.")
        assert (found.sentences[1:], found.chart().title) == ([doubt.text], IN_DOUBT)


def test_a_distant_baseline_gives_no_toll():
    found = run("recovery", loaded(table(2000, 2023)), baseline=2001)
    assert ("its level of 2001" in found.sentence, found.details) == (True, [])


def test_later_years_in_wider_groups_say_how_far_they_move_the_mul():
    own = table(2022, 2023)
    deaths, exposure = (
        {sex: regroup(v, own.ages, ABRIDGED_AGES) for sex, v in counts.items()}
        for counts in (own.deaths, own.exposure)
    )
    own = replace(own, ages=ABRIDGED_AGES, deaths=deaths, exposure=exposure)
    catalog = loaded(own, table(2000, 2021, source=OFFICE))
    found, alone = run("recovery", catalog), run("shock", catalog).mul
    both = f"{found.rows[0]['mul']:.3f} years here, and {alone:.3f} by The database alone."
    assert any(warning.endswith(both) for warning in found.warnings)
