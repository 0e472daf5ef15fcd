"""A table or a series that names a country must be about as large as that country."""

import numpy as np
import pytest

from data.datasets import sizes
from data.loading import load
from data.places.un_tables import YEARS, deaths_and_people
from tests import made
from tools.reference import DATA


def table(place="Sweden", iso3="SWE", deaths=1, people=1, sexes=("female", "male"), label="both"):
    rows = []
    for year in (2018, 2019):
        died, lived = (sum(t[s][year - YEARS[0]] for s in sexes) for t in deaths_and_people(iso3))
        cells = zip(made.LABELS, np.ceil(deaths * died), np.ceil(people * lived), strict=True)
        rows += [[year, label, *own] for own in cells]
    return made.read(made.text(rows), place=place)


def weekly(place, count, weeks=52, **options):
    rows = [[day, count + at % 3] for at, day in enumerate(made.days(weeks, step=7))]
    return made.read(made.text(rows, ["week ending", "deaths"]), place=place, **options)


def doubts(dataset):
    return [doubt for doubt in dataset.source.doubts if doubt.kind == "size of country"]


@pytest.mark.parametrize("times", [0.001, 0.1, 0.5, 2, 4])
def test_a_table_of_another_size_is_doubted_with_both_figures(times):
    (doubt,) = doubts(table(deaths=times, people=times))
    assert doubt.figures["found"] == pytest.approx(times * 10.1e6, rel=0.03)
    assert f"{doubt.figures['found']:,.0f} people in 2018–2019" in doubt
    assert "Sweden had about 10,000,000" in doubt


def test_one_sex_is_doubted_unless_it_is_named():
    assert doubts(table(sexes=["male"]))
    assert not doubts(table(sexes=["male"], label="male"))


def test_a_tenth_of_england_is_not_england():
    assert doubts(table("England", "GBR", 0.084, 0.084))
    assert not doubts(table("England", "GBR", 0.84, 0.84))


def test_a_shock_or_an_unknown_place_is_not_doubted():
    assert not doubts(table(deaths=3))
    assert not doubts(table("Testland", deaths=0.1, people=0.1))


@pytest.mark.parametrize(
    ("place", "count", "weeks", "is_doubted"),
    [
        ("Sweden", 1750, 52, False),
        ("Sweden", 870, 52, True),
        ("Sweden", 3500, 52, True),
        ("Sweden", 3500, 8, False),  # one wave
        ("Peru", 1500, 52, False),  # half are registered
        ("Peru", 7000, 52, False),
        ("Peru", 300, 52, True),
    ],
)
def test_a_series(place, count, weeks, is_doubted):
    assert bool(doubts(weekly(place, count, weeks))) == is_doubted


def test_one_cause_is_not_compared():
    assert not doubts(weekly("Sweden", 50, cause="covid"))


def test_the_doubt_withholds_the_verdict_only(lifeshock, tmp_path):
    (tmp_path / "t.csv").write_text(made.text(made.rows()))
    own, named = (
        lifeshock.json("shock", "--data", tmp_path / "t.csv", "--place", place)
        for place in ("Testland", "India")
    )
    assert (named["mul"], named["verdict"]) == (own["mul"], None)
    assert own["verdict"]


@pytest.mark.reference
def test_the_limits_leave_room_for_the_providers_countries(monkeypatch):
    monkeypatch.setattr(sizes, "_KNOW_THEIR_COUNTRIES", set())
    found = load(DATA / "short-term/world_mortality.csv")
    assert len(found) > 100
    assert [dataset.place.name for dataset in found if doubts(dataset)] == []
