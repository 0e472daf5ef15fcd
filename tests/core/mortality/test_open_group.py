from dataclasses import replace

import numpy as np
import pytest

from core import Population, shock
from core.mortality.ages import ABRIDGED_AGES, regroup
from core.mortality.open_group import OldestDeaths
from data import load
from data.library.format_2 import deserialized, serialized
from tests.made import LAND, PLACE, SOURCE, YEAR_2019

SINGLE, FIVE = np.arange(86), ABRIDGED_AGES[ABRIDGED_AGES <= 85]


def cut(ages, **changes):
    deaths, exposure = (
        {sex: regroup(v, LAND.ages, ages).copy() for sex, v in table.items()}
        for table in (LAND.deaths, LAND.exposure)
    )
    return replace(Population(PLACE, SOURCE, ages, LAND.years, deaths, exposure, {}), **changes)


def mul(table):
    return shock(table, YEAR_2019, 2020, quick=True).mul


@pytest.mark.parametrize("ages", [SINGLE, FIVE, np.array([0, 1, *range(5, 86, 10)]), SINGLE[:66]])
def test_each_year_keeps_its_deaths_and_exposure(ages):
    given, extended = (cut(ages).mortality("male", how) for how in ("given", "extended"))
    assert extended.ages.tolist() == [*ages[:-1], *range(ages[-1], 101)]
    assert regroup(extended.deaths, extended.ages, ages).tolist() == given.deaths.tolist()
    assert regroup(extended.exposure, extended.ages, ages).tolist() == given.exposure.tolist()
    assert f"{ages[-1]}+, is extended" in extended.notes[0]
    assert f"{ages[-1]}+, with one death rate" in given.notes[0]


def test_the_rates_are_logistic():
    rates = cut(SINGLE).mortality().rates[:, 85:100]
    assert np.diff(np.log(rates / (1 - rates))) == pytest.approx(0.13, abs=1e-5)


@pytest.mark.parametrize("ages", [SINGLE, FIVE])
def test_the_extension_corrects_the_mul(ages):
    true = mul(LAND.mortality())
    assert mul(cut(ages).mortality("both", "given")) > 1.05 * true
    assert mul(cut(ages).mortality()) == pytest.approx(true, rel=0.03)


@pytest.mark.parametrize("ages", [np.arange(96), np.arange(51), np.array([0, 15, 65])])
def test_a_high_a_young_or_a_coarse_table_stays_as_given(ages):
    assert cut(ages).mortality().ages.tolist() == ages.tolist()


def test_years_without_counts_keep_what_they_have():
    holed = cut(FIVE)
    holed.deaths["male"][[3, 13]] = np.nan
    rates = {"male": cut(FIVE).mortality("male", "given").rates}
    table, whole = replace(holed, rates=rates).mortality("male"), cut(FIVE).mortality("male")
    assert np.flatnonzero(~table.has_counts).tolist() == [3, 13]
    assert table.has_exposure.all()
    assert table.tables.e0 == pytest.approx(whole.tables.e0, abs=0.15)


def test_deaths_known_beyond_the_population_s_open_age_are_used(tmp_path):
    men = LAND.mortality("male")
    for name, ages, table in (("deaths", men.ages, men.deaths), ("exposure", SINGLE, men.exposure)):
        labels = [*ages[:-1], f"{ages[-1]}+"]
        lines = [
            f"Testland,{year},male,{label},{value:.0f}"
            for year, row in zip(men.years, regroup(table, men.ages, ages), strict=True)
            for label, value in zip(labels, row, strict=True)
        ]
        (tmp_path / f"{name}.csv").write_text("\n".join([f"country,year,sex,age,{name}", *lines]))
    stored = deserialized(serialized(*load(tmp_path)))
    assert stored.mortality("male").deaths == pytest.approx(men.deaths, abs=1e-3)
    assert stored.mortality("male", "given").ages[-1] == 85
    assert mul(stored.mortality("male")) == pytest.approx(mul(men), rel=0.02)


def test_known_deaths_may_be_in_groups_zero_or_missing():
    ages = np.array([85, 90, 95, 100, 105])
    known = cut(FIVE).deaths["male"][:, -1:] * np.array([0.7, 0.3, 0, 0, 0])
    known[2] = np.nan
    table = cut(FIVE, oldest=OldestDeaths(ages, {"male": known})).mortality("male")
    assert table.has_counts.all()
    assert table.deaths[0, -16:-11].sum() == pytest.approx(known[0, 0])
