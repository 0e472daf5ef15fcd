from dataclasses import replace

import numpy as np
import pytest

from core.provenance import Source
from data.library.catalog import Catalog
from data.library.entries import entry_of
from data.library.folder import Library
from data.library.workspace import Workspace
from data.places.names import country
from data.settings import Settings
from lifeshock.analyses.causes import CAUSES as ANALYSIS
from lifeshock.charts.cause_costs import over_time
from lifeshock.charts.doubt import IN_DOUBT
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study
from lifeshock.studies.causes import cause_study
from lifeshock.text.causes import main_causes
from tests.made import page_text, series
from tools import synthetic

LAND = synthetic.population("XAA", years=np.arange(2005, 2023))
CAUSES = synthetic.causes(LAND, 2008)
YEARS = ("--country", "XAA", "--baseline", 2019, "--shock", 2020)


def store(home, *datasets, name="land"):
    Library(home / "library").add(entry_of(name, "library", datasets))


def during(table, first, last):
    kept = (table.years >= first) & (table.years <= last)
    deaths, total = ({s: v[kept] for s, v in t.items()} for t in (table.deaths, table.total))
    return replace(table, years=table.years[kept], deaths=deaths, total=total)


@pytest.fixture
def land(home):
    store(home, LAND, CAUSES)


@pytest.mark.usefixtures("land")
@pytest.mark.parametrize(
    "flags",
    [
        "--baseline 2019 --shock 2020",
        "--baseline auto --shock 2020-2022 --sex male",
        "--baseline 2015-2019 --shock 2021 --rule conservative",
        "--baseline 2006-2015 --trend --shock 2018",
        "--baseline 2009-2015,2019 --trend --shock 2020",
        "--shock 2019-2020 --sex male --against-sex female",
    ],
)
def test_the_rows_sum_to_what_shock_gives(lifeshock, flags):
    whole = lifeshock.json("shock", "--country", "XAA", *flags.split())
    for more in ((), ("--grouping", "own"), ("--by", "age")):
        rows = lifeshock.json("causes", "--country", "XAA", *flags.split(), *more)["rows"]
        for key in ("mul", "e0_change", "deaths", "excess_deaths"):
            assert sum(row[key] for row in rows) == pytest.approx(whole[key], abs=1e-9, rel=1e-12)


@pytest.mark.usefixtures("land")
def test_the_command_the_route_and_the_page_name_the_main_cause(lifeshock, client):
    record = lifeshock.json("causes", *YEARS)
    assert record["rows"][0]["cause"] == "COVID-19"
    query = "country=XAA&baseline=2019&shock=2020"
    assert client.get(f"/api/v1/causes?{query}").json == record
    assert "COVID-19 " in lifeshock("causes", *YEARS)
    shown = page_text(client, f"{query}&tab=causes")
    for chart in ("cause-parts", "cause-e0", "cause-ages", "cause-costs", "cause-history"):
        assert chart in shown
    assert "cause-years" in page_text(client, "country=XAA&shock=2020-2021&tab=causes")


@pytest.mark.usefixtures("land")
def test_each_cause_has_its_own_measures_in_every_year(lifeshock):
    first = lifeshock.json("causes", *YEARS)["rows"][0]
    rows = lifeshock.json("causes", *YEARS, "--by", "year")["rows"]
    covid = {row["year"]: row for row in rows if row["cause"] == "COVID-19"}
    assert list(covid) == list(range(2008, 2023))
    assert (covid[2019]["cause_mul"], covid[2019]["payll"], covid[2019]["mul"]) == (0, None, None)
    for key in ("mul", "cause_mul", "payll", "ayll", "e0_gain_if_deleted"):
        assert covid[2020][key] == pytest.approx(first[key])


def test_without_a_baseline_each_cause_still_has_its_own_mul(lifeshock, home, client):
    store(home, LAND, during(CAUSES, 2021, 2022))
    record = lifeshock.json("causes", "--country", "XAA", "--shock", 2021)
    lack = (
        "Land XAA has no deaths by cause for the baseline 2020: choose a baseline from 2021–2022."
    )
    assert record["split_withheld"] == lack
    assert all(row["mul"] is None and row["cause_mul"] > 0 for row in record["rows"])
    assert "baseline 2019: choose" in lifeshock.refusal("causes", *YEARS[:4], "--shock", 2021)
    assert "no deaths by cause for 2020: choose from 2021–2022" in lifeshock.refusal(
        "causes", *YEARS
    )
    assert "2022 against 2021" in page_text(client, "country=XAA&shock=2021&tab=causes")
    assert "Show 2021" in page_text(client, "country=XAA&shock=2020&tab=causes")


def test_another_table_stands_in_where_the_usual_one_lacks_the_years(lifeshock, home):
    other = replace(LAND, source=Source("office", "The office"))
    ended = {sex: np.where(LAND.years[:, None] > 2015, np.nan, v) for sex, v in LAND.deaths.items()}
    store(home, replace(other, source=replace(other.source, modelled=True)), CAUSES)
    store(home, replace(LAND, deaths=ended), name="ended")
    record = lifeshock.json("causes", *YEARS)
    assert record["mul"] > 0.5
    assert any("so The office is used" in note for note in record["warnings"])


def test_a_country_without_a_population_takes_the_approximate_one(lifeshock, home):
    store(home, replace(CAUSES, place=country("NOR")))
    record = lifeshock.json("causes", "--country", "Norway", "--shock", 2020)
    assert record["split_withheld"].startswith("An approximate population cannot show")
    assert record["deaths"] == pytest.approx(CAUSES.total_of("both")[12].sum())
    assert any("lacks populations" in note for note in record["notes"])


def test_a_place_without_causes_is_told_how_to_get_them(lifeshock, client):
    assert "run `lifeshock fetch who --country USA`, or load" in lifeshock.refusal("causes")
    assert client.get("/api/v1/causes").status_code == 400
    assert "Add causes of death" in page_text(client, "tab=causes")


@pytest.mark.usefixtures("land")
def test_the_sentence_for_a_headline_suits_a_loss_a_gain_and_an_ordinary_year(home):
    catalog = Workspace(Settings(home, home / "cache")).catalog()

    def sentence(**keys):
        return main_causes(Study(catalog, Selection.parse({"country": "XAA"} | keys)))

    assert sentence(baseline="2019", shock="2020").startswith("Against 2019, the largest")
    assert "of the loss of" in sentence(baseline="2019", shock="2020")
    assert "came from COVID-19 (" in sentence(baseline="2019", shock="2020")
    assert sentence(baseline="2021", shock="2022").startswith(
        "Against 2021, the largest part of the gain"
    )
    assert sentence(baseline="auto", shock="2018").startswith("The causes add up to no clear")
    assert sentence(baseline="2005", shock="2006") is None
    assert sentence(country="USA") is None


@pytest.mark.parametrize(
    ("cause", "name", "chapter"),
    [("Circulatory diseases", "circul", "Circulatory system"), ("covid", "covid", "Special")],
)
def test_a_series_takes_the_age_pattern_of_its_cause(lifeshock, home, cause, name, chapter):
    daily = replace(series([10] * 60, cause=cause), place=LAND.place)
    store(home, LAND, daily)
    flags = ("rolling", *YEARS, "--series", name)
    assert "Land XAA" not in lifeshock.json(*flags)["payll_method"]

    store(home, CAUSES, name="causes")
    record = lifeshock.json(*flags)
    assert record["payll_method"].endswith("in Land XAA in 2020 (Invented)")
    at = next(at for at, own in enumerate(CAUSES.causes) if own.name.startswith(chapter))
    deaths = {sex: CAUSES.of(sex)[12, at] for sex in ("female", "male")}
    lost = sum(deaths[sex] @ LAND.mortality(sex).tables[14].wx for sex in deaths)
    assert record["payll"] == pytest.approx(lost / sum(deaths.values()).sum())


def study_of(table, **keys):
    catalog = Catalog([entry_of("land", "library", [LAND, table])])
    return Study(catalog, Selection.parse({"country": "XAA", "baseline": "auto"} | keys))


@pytest.mark.parametrize(
    ("first", "said", "years", "trend"),
    [
        (2019, "as in 2019", "2019", False),
        (2014, "by their trends of 2014–2019", "2014-2019", True),
    ],
)
def test_the_causes_own_baseline_is_named(first, said, years, trend):
    found = ANALYSIS.answer(study_of(during(CAUSES, first, 2022), shock="2020"))
    assert (found.baseline, found.cause_baseline, found.cause_trend) == ("2010-2019", years, trend)
    assert found.details[0].endswith(f"divided among the causes {said}.")
    assert found.chart().subtitle.endswith(f"divided among the causes {said}.")


def test_causes_of_other_deaths_are_not_set_beside_the_mul():
    cut = np.where(CAUSES.years == 2020, 0.8, 1)
    deaths = {sex: v * cut[:, None, None] for sex, v in CAUSES.deaths.items()}
    total = {sex: v * cut[:, None] for sex, v in CAUSES.total.items()}
    table = replace(CAUSES, deaths=deaths, total=total)
    study = study_of(table, shock="2020")
    found = ANALYSIS.answer(study)
    assert found.sentence.endswith("are in doubt, so no result can be stated.")
    assert (found.details, found.chart().title) == ([], IN_DOUBT)
    assert main_causes(study).startswith("The deaths by cause are in doubt")
    assert main_causes(study).endswith("do not seem to cover the same people and dates.")
    assert not ANALYSIS.answer(study_of(table, shock="2021")).doubts


def test_a_cause_whose_mul_falls_as_others_die_is_not_said_to_improve():
    found = cause_study(study_of(during(CAUSES, 2019, 2020), shock="2020"))
    at = next(at for at, c in enumerate(found.divided.causes) if c.name.startswith("Heart"))
    deaths = found.divided.deaths.copy()
    rise = 1.02 * deaths[0, at] * np.divide(*found.divided.mortality.exposure[[15, 14]])
    deaths[1, at] = rise
    found.divided = replace(found.divided, deaths=deaths)
    title = over_time(found, "cause_mul", np.array([at])).title
    assert "the MUL of heart and circulation fell by" in title
    assert title.endswith("although its age-standardized death rate rose by 2.0\N{NO-BREAK SPACE}%")
