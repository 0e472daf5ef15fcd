from dataclasses import replace

import numpy as np
import pytest

from data.library.catalog import Catalog
from data.library.entries import entry_of
from lifeshock.calls import understood
from lifeshock.keys.selection import Selection
from lifeshock.reports import story
from lifeshock.studies.annual import Study
from tests.made import LAND

WORSE = np.where(LAND.years == 2021, 2, 1)[:, None]  # or both years would round to the same words
DEATHS = {sex: deaths * WORSE for sex, deaths in LAND.deaths.items()}
CATALOG = Catalog([entry_of("lands", "data", [replace(LAND, deaths=DEATHS)])])


def study(**keys):
    return Study(CATALOG, Selection.parse(keys).automatic_by_default())


@pytest.mark.parametrize(
    ("keys", "move", "verb", "kind"),
    [
        ({"shock": "2020"}, "fall", "loses", "loss"),
        ({"shock": "2020-2021"}, "fall", "loses", "loss"),
        ({"shock": "2019", "baseline": "2008"}, "rise", "gains", "gain"),
    ],
)
def test_the_lesson_on_a_passing_shock_quotes_the_first_year(keys, move, verb, kind):
    result = study(**keys | {"shock": keys["shock"][:4]}).shock
    size, days = f"{abs(result.e0_change):.1f} years", abs(result.yll_per_person) * 365.25
    step = story.step(study(**keys), 4)
    assert step.title == f"A {move} of {size} does not mean that everyone {verb} {size}"
    assert f"a {kind} of {days:.0f} days" in step.paragraphs[1]


@pytest.mark.parametrize("year", ["2018", "2020"])
def test_every_step_has_a_chart_of_its_own_for_an_ordinary_year_and_a_shock(year):
    steps = [story.step(study(shock=year), n + 1) for n in range(len(story.STEPS))]
    assert len({step.chart.figure_json for step in steps}) == len(steps)
    among, people, each = zip(*steps[-1].chart.table.rows, strict=True)
    assert ("the excess deaths" in among) == (year == "2020")
    assert each[-2] == pytest.approx(study(shock=year).shock.mul)
    assert people[-1] * each[-1] == pytest.approx(people[-2] * each[-2])


def test_a_lesson_on_an_ordinary_year_says_so_and_names_its_baseline():
    def told(**keys):
        study = Study(*understood(None, {"country": "USA", "sex": "male", **keys}))
        return " ".join(story.step(study, 4).paragraphs)

    ordinary = told(shock=2005, baseline=2004)
    assert "among men was" in ordinary and "at the death rates of 2004" in ordinary
    assert "2005 cannot be told from an ordinary year here." in ordinary
    assert "illustration" not in told(shock=2020)
