import numpy as np
import pytest

from core import LifeshockError
from core.annual.shock import shock
from core.baselines.years import Baseline
from data import load
from data.library import world
from data.library.catalog import Catalog
from data.library.entries import entry_of
from data.library.folder import sample
from data.library.place_data import NoDataError
from tools import synthetic
from tools.reference import DATA

SAMPLE = Catalog([sample()])


def table(name):
    return SAMPLE.find(name).approximate.population()


def test_187_countries_have_a_sound_table_for_every_year():
    found = [info.load() for info in map(world.approximate, world.countries()) if info.years]
    assert (len(found), len(world.countries())) == (187, 237)
    for population in found:
        mortality = population.mortality()
        assert mortality.has_counts.all(), population.place.name
        assert 45 < mortality.tables.e0[2019 - 1950] < 90, population.place.name
        assert "approximate" in population.source.name


def test_they_never_give_a_year_s_shock(lifeshock, client):
    with pytest.raises(LifeshockError):
        shock(table("Germany").mortality(), Baseline(2019, 2019), 2020)
    said = lifeshock.refusal("shock", "--country=Germany")
    assert "No data are loaded for Germany" in said
    assert "lifeshock fetch open" in said
    assert client.get("/api/v1/shock?country=DEU").status_code == 404
    assert client.get("/api/v1/shock?country=PRI").status_code == 400
    assert [held.handle for held in SAMPLE.places] == ["DNK", "PRI", "USA"]


def test_the_pandemic_is_not_in_them():
    e0 = table("Peru").mortality().tables.e0[2018 - 1950 : 2023 - 1950]
    assert (np.diff(e0) > 0).all()


def test_a_country_without_tables_is_known_and_offers_the_download():
    held = SAMPLE.find("Vatican")
    assert (held.has_data, held.approximate) == (False, None)
    assert (held.no_annual_data().download, held.no_series().download) == ("open", "small")


def test_no_download_is_offered_twice():
    catalog = Catalog([entry_of("wpp", "library", [synthetic.population("XAA")]), sample()])
    error = catalog.find("Peru").no_annual_data()
    assert isinstance(error, NoDataError)
    assert (error.download, "fetch" in str(error)) == ("", False)


def test_the_us_population_has_no_steps_between_its_five_year_groups():
    people = SAMPLE.find("USA").annual[0].population().mortality().exposure[2019 - 1933]
    assert np.abs(np.diff(np.log(people[5:95]), 2)).max() < 0.05


@pytest.mark.reference
def test_they_are_as_near_to_the_hmd_s_2019_as_the_manual_says():
    deaths, e0 = [], []
    for population in load(DATA / "hmd"):
        real, near = population.mortality(), table(population.place.iso3).mortality()
        deaths.append(near.deaths[near.row(2019)].sum() / real.deaths[real.row(2019)].sum() - 1)
        e0.append(near.tables.e0[near.row(2019)] - real.tables.e0[real.row(2019)])
    deaths, e0 = np.abs(deaths), np.abs(e0)
    assert len(deaths) == 24
    assert (np.array([deaths.mean(), deaths.max()]) < [0.035, 0.093]).all()
    assert (np.array([e0.mean(), e0.max()]) < [0.3, 1.5]).all()
