"""Every analysis takes the same data for the same question, and names all that it takes."""

import re
from dataclasses import replace

import numpy as np
import pytest

from components.tabs.dated import layout
from components.view import View
from core import LifeshockError, Source
from core.mortality.ages import ABRIDGED_AGES, regroup
from data.library.catalog import Catalog
from data.library.entries import entry_of
from data.library.folder import sample
from lifeshock.analyses import ANALYSES
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study
from lifeshock.studies.choice import Need, annual_years, choose, offered
from lifeshock.studies.dated import curve
from lifeshock.studies.ranking import ranking
from tests.made import LAND, series
from tools import synthetic

LONG = synthetic.population("XAA", years=np.arange(2000, 2022))
LATE = replace(
    synthetic.population("XAA", 7, years=np.arange(2021, 2023)), source=Source("file", "late.csv")
)
PER_DAY = LAND.mortality().deaths[11].sum() / 365


def loaded(origin="library", **entries):
    made = [
        entry_of(name, origin if at == 0 else "library", datasets)
        for at, (name, datasets) in enumerate(entries.items())
    ]
    return Catalog([*made, sample()])


def run(name, catalog, **keys):
    keys = keys if name in ("compare", "ranking") else {"country": "XAA"} | keys
    return ANALYSES[name].run(catalog, Selection.parse({k: str(v) for k, v in keys.items()}))


def dated(values, name, **more):
    made = series(values, "2014-12-29", **more)
    return replace(made, place=LAND.place, source=Source("file", name))


@pytest.mark.parametrize(
    ("keys", "source"),
    [
        ({"shock": 2020}, "Invented"),
        ({"shock": "2020-2021", "baseline": "auto"}, "Invented"),
        ({"shock": 2021, "baseline": 2019}, "Invented"),
        ({"shock": 2021, "baseline": "auto"}, "Invented"),
        ({"shock": 2022, "baseline": 2021}, "late.csv"),
    ],
)
def test_all_annual_analyses_take_the_first_table_that_has_the_years(keys, source):
    catalog = loaded(late=[LATE], long=[LONG, synthetic.causes(LONG, 2008)])
    shock = run("shock", catalog, **keys)
    (row,) = (row for row in run("compare", catalog, **keys).rows if row["country"] == "XAA")
    assert (shock.source, row["source"], row["mul"]) == (source, source, pytest.approx(shock.mul))
    for name in ("ages", "averages", "tables", "history", "convert"):
        assert run(name, catalog, **keys).source == source, name
    assert run("recovery", catalog, **keys).source.startswith(source)
    if source == "Invented":
        assert run("causes", catalog, **keys).mul == pytest.approx(shock.mul)
        assert re.fullmatch(
            r"late.csv \(2021–2022\) has no .*, so Invented is used .*", *shock.warnings
        )
        assert shock.mul == run("shock", loaded(long=[LONG]), **keys).mul


def test_a_named_source_never_gives_way():
    catalog = loaded(late=[LATE], long=[LONG])
    with pytest.raises(LifeshockError, match=r"no data for 2020.*give --country long:XAA"):
        run("shock", catalog, country="late:XAA", shock=2020)
    assert annual_years(catalog.find("late:XAA")) == {2021, 2022}
    assert annual_years(catalog.find("XAA")) == set(range(2000, 2023))


@pytest.mark.parametrize("origin", ["data", "upload"])
def test_the_user_s_own_shock_year_is_not_swapped_for_want_of_a_baseline(origin):
    catalog = loaded(origin, late=[LATE], long=[LONG])
    found = run("shock", catalog, shock=2021, baseline=2019)
    assert found.source == "late.csv; Invented"
    assert found.deaths == pytest.approx(LATE.mortality().deaths[0].sum())
    with pytest.raises(LifeshockError, match=r"no data for 1990.*Invented \(2000–2021\) also"):
        run("shock", catalog, shock=2021, baseline=1990)
    assert run("shock", catalog, shock=2020).source == "Invented"


def test_a_fault_in_the_user_s_own_year_is_told_and_not_papered_over():
    exposure = {sex: table * [[np.nan], [1]] for sex, table in LATE.exposure.items()}
    catalog = loaded("data", late=[replace(LATE, exposure=exposure)], long=[LONG])
    with pytest.raises(LifeshockError, match=r"deaths but no exposures \(population\) for 2021"):
        run("shock", catalog, shock=2021)


def test_all_years_come_from_the_first_table_unless_it_only_continues_another():
    assert run("trends", loaded(long=[LONG])).source == "Invented"
    rows = run("trends", loaded(late=[LATE], long=[LONG])).rows
    assert [row["year"] for row in rows] == list(range(2000, 2023))
    modelled = replace(LONG, source=replace(LONG.source, modelled=True))
    assert run("trends", loaded(late=[LATE], long=[modelled])).source == "late.csv"


def test_another_table_answers_for_a_sex_that_the_first_lacks():
    men = replace(
        LATE, deaths={"male": LATE.deaths["male"]}, exposure={"male": LATE.exposure["male"]}
    )
    found = run("shock", loaded(men=[men], long=[LONG]), sex="female", shock=2021)
    assert "has no figures for women, so Invented is used for Land XAA." in found.warnings[0]


def test_the_ranking_beneath_a_curve_has_that_curve_s_quarter():
    by_age = np.tile(
        regroup(LAND.mortality().deaths[11], LAND.ages, ABRIDGED_AGES) * 7 / 365, (314, 1)
    )
    by_age[275:280] *= 1.5
    daily = np.full(314 * 7, PER_DAY)
    daily[275 * 7 : 280 * 7] *= 2
    catalog = loaded(
        weeks=[LAND, dated(by_age, "weeks.csv", cause="all", step="week", ages=ABRIDGED_AGES)],
        days=[dated(daily, "days.csv", cause="all")],
    )
    view = View.parse({"country": "XAA", "shock": "2020", "quarter": "2020-Q2", "open": "ranking"})
    view, found = view.automatic_by_default(), {}
    for reader in ("page", "command"):
        study = Study(catalog, view.only(Selection.table()), reader)
        (place,) = ranking(study).places
        found[reader] = curve(study).rolling.quarters[1].mul
        assert place.quarters["2020-Q2"].mul == pytest.approx(found[reader])
    assert found["command"] > 1.3 * found["page"]
    shown = str(layout(Study(catalog, view.only(Selection.table()), "page"), view))
    assert f"the MUL was highest in Land XAA, at {found['page']:.1f} years" in shown


def test_a_cause_takes_all_deaths_from_its_own_file_or_names_the_other():
    heart = dated([PER_DAY * 2] * 314, "own.csv", cause="Heart", step="week")
    own = dated([PER_DAY * 7] * 314, "own.csv", cause="all", step="week")
    other = dated([PER_DAY * 9] * 321, "other.csv", cause="all", step="week")
    keys = {"series": "heart", "shock": 2020}
    alone = run("rolling", loaded(own=[LAND, heart, own]), **keys)
    beside = run("rolling", loaded(other=[other], own=[LAND, heart, own]), **keys)
    assert beside.to_dict() == alone.to_dict()
    lent = run("rolling", loaded(other=[other], own=[LAND, heart]), **keys)
    assert lent.total_mul == pytest.approx(alone.total_mul * 7 / 9)
    assert "The source of the deaths from all causes is other.csv." in lent.notes
    assert "other.csv" in lent.chart().source and "other.csv" in lent.sources


def test_a_series_without_a_baseline_gives_way_to_the_next_and_says_so():
    daily = replace(series([PER_DAY] * 366, cause="all"), place=LAND.place)
    weekly = dated([PER_DAY * 7] * 314, "weeks.csv", cause="all", step="week")
    found = run("rolling", loaded(both=[LAND, daily, weekly]), shock=2020)
    assert found.source == "weeks.csv"
    assert any(note.startswith("A series was passed over. The daily") for note in found.notes)
    with pytest.raises(LifeshockError, match=r"daily .* Another series cannot answer .* weekly"):
        run("rolling", loaded(both=[LAND, daily, weekly]), shock=2020, baseline=2010)


def test_a_real_life_table_comes_before_a_rough_one_unless_it_is_far_off():
    peru = loaded(own=[synthetic.population("PER", years=np.arange(2000, 2011))]).find("Peru")
    for year, entry in ((2015, "own"), (2016, "world")):
        assert choose(peru, Need("life table", years=[year])).item.entry.id == entry


def test_a_country_with_no_table_at_all_is_offered_none():
    assert offered(loaded().find("Vatican"), Need("life table", years=[2019])) == []
    assert len(offered(loaded().find("Puerto Rico"), Need("life table", years=[2015]))) == 1
