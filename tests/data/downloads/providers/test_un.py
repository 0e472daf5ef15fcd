import gzip

import numpy as np
import pytest

from tests import made
from tests.made import LAND, mul
from tools.synthetic import UN_FILES

DEATHS, PEOPLE = UN_FILES.values()
AT_OWID = {"9204084d4bb2c8acb520eeff1e7a47": DEATHS, "e699a447a166783588c8919f18cc8b": PEOPLE}


def package_files():
    """Kosovo, Sweden, an aggregate, and Norway without its oldest. Rates run on as projections."""
    files, years = {}, range(2007, 2022)
    for letter, sex in (("F", "female"), ("M", "male")):
        rates, people = LAND.deaths[sex] / LAND.exposure[sex], LAND.exposure[sex][0] / 1000
        tables = {
            "mx": ([*years[1:], 2022], np.vstack([rates, rates[0]]).T),
            "pop": (years, np.outer(people, 1 + (np.arange(len(years)) % 2 - 0.5) / 10)),
        }
        for name, (columns, values) in tables.items():
            rows = [
                [code, "Name", age, *values[age]]
                for code, ages in ((412, 101), (752, 101), (1830, 101), (578, 90))
                for age in range(ages)
            ]
            text = made.text(rows, ["country_code", "country", "age", *columns], "\t")
            files[f"{name}{letter}.txt"] = text.encode()
    return files


def test_the_copy_at_our_world_in_data_is_named(lifeshock, provider):
    provider.files |= {path: provider.files.pop(name) for path, name in AT_OWID.items()}
    said = lifeshock("fetch", "wpp")
    assert f"from a copy kept by Our World in Data. {provider.url}/{DEATHS}" in said
    found = lifeshock.json("shock", "--country=XAB")
    assert found["source"] == "UN World Population Prospects (a copy kept by Our World in Data)"
    assert "The population of 1 July stands in" in str(found["notes"])


def test_the_r_package_comes_last(lifeshock, provider, stored):
    provider.files |= package_files() | {DEATHS: b"garbled"}
    said = lifeshock("fetch", "wpp")
    assert said.startswith("Stored wpp: Kosovo, Sweden.\nLeft out: Norway is left out: some of")
    found = lifeshock.json("shock", "--country=SWE")
    assert found["source"] == "UN World Population Prospects (the UN's R package wpp2024)"
    assert found["mul"] == pytest.approx(mul(LAND))
    assert found["deaths"] == pytest.approx(sum(d[2020 - 2008].sum() for d in LAND.deaths.values()))
    assert stored()["wpp"].contents[0].years == tuple(range(2008, 2022))


def test_when_all_fail_each_is_named(lifeshock, provider):
    del provider.files[DEATHS]
    said = lifeshock.refusal("fetch", "wpp")
    assert "set LIFESHOCK_WPP_URL or LIFESHOCK_WPP_DEATHS_FILE or" in said
    assert said.count("failed too") == 2
    assert said.count("by hand") == 1


def test_a_later_revision_is_a_matter_of_settings(lifeshock, provider, stored, monkeypatch):
    for setting, name in (("DEATHS", DEATHS), ("EXPOSURE", PEOPLE)):
        later = gzip.decompress(provider.files.pop(name)).replace(b",2018,2018.5", b",2022,2022.5")
        provider.files[f"WPP2027_{setting}.csv"] = later
        monkeypatch.setenv(f"LIFESHOCK_WPP_{setting}_FILE", f"WPP2027_{setting}.csv")
    lifeshock("fetch", "wpp")
    assert stored()["wpp"].contents[0].years == (2019, 2020, 2021, 2022)


def test_who_names_an_address_is_not_sent_to_other_sites(monkeypatch):
    from data.downloads.providers.un import WPP

    monkeypatch.delenv("LIFESHOCK_OWID_URL")
    assert [copy.key for copy in WPP.copies_in_use] == ["wpp_package"]
    monkeypatch.delenv("LIFESHOCK_WPP_URL")
    assert [copy.key for copy in WPP.copies_in_use] == ["owid", "wpp_package"]


def test_a_change_of_units_is_not_stored(lifeshock, provider, stored):
    provider.files[DEATHS] = gzip.decompress(provider.files[PEOPLE]).replace(b",Pop", b",Death")
    assert "is not usable" in lifeshock.refusal("fetch", "wpp")
    assert stored() == {}


def test_the_world_mortality_dataset_has_a_copy_too(lifeshock, provider, stored):
    provider.files["2dc80fd7fb0cfb9506fa5d4cebb873"] = provider.files.pop("world_mortality.csv")
    lifeshock("fetch", "wmd")
    assert stored()["wmd"].sources[0].name.endswith("(a copy kept by Our World in Data)")
