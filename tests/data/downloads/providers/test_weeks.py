"""Weekly deaths, from the provider's file to the library."""

from datetime import date

import numpy as np
import pytest

from tests import made
from tests.providers import FIXED

STATES = {"New York": 2000, "New York City": 1000, "Georgia": 1500, "United States": 55_000}
FINAL, PROVISIONAL = "3yf8-kanr.csv", "r8kw-7aab.csv"
SATURDAYS = made.days(420, date(2014, 1, 4), 7)
APRIL = date(2020, 4, 11)


@pytest.fixture
def cdc(provider):
    """Deaths double in one week of 2020. The provisional table has months, and blanks."""
    final = [
        [state, day.year, f"{day}T00:00:00.000", deaths, 7, ""]
        for state, deaths in STATES.items()
        for day in SATURDAYS[:313]
    ]
    later = [
        ["By Week", f"{day}T00:00:00.000", state, covid, deaths + (covid or 0), 100, "Some words"]
        for day in SATURDAYS[313:]
        for state, deaths in STATES.items()
        for covid in [deaths if day == APRIL else "" if day.month == 3 else 0]
    ]
    later += [["By Month", "", "Georgia", 1, 9, 1, ""]]
    headings = "jurisdiction_of_occurrence mmwryear weekendingdate allcause naturalcause flag"
    provider.files[FINAL] = made.text(final, headings.split()).encode()
    headings = "group week_ending_date state covid_19_deaths total_deaths percent_of_expected"
    provider.files[PROVISIONAL] = made.text(later, [*headings.split(), "footnote"]).encode()
    return provider


def series_in(entry):
    return {(info.place.name, info.kind): info.load() for info in entry.contents}


def test_the_cdc_s_pages_and_tables_become_one_series_a_state(lifeshock, cdc, stored):
    lifeshock("fetch", "cdc")
    assert cdc.requests.count(FINAL) == 4
    found = series_in(stored()["cdc"])
    georgia = found["Georgia", "all"]
    assert (georgia.place.parent, found["United States", "all"].place.iso3) == ("USA", "USA")
    assert georgia.last_days.tolist() == SATURDAYS
    assert georgia.of("both").sum() == 1500 * 421
    names = ("New York", "New York City", "New York without the city")
    assert [found[name, "all"].of("both")[0, 0] for name in names] == [3000, 1000, 2000]
    covid = found["New York", "covid"].of("both")
    assert (np.nansum(covid), np.isnan(covid).sum()) == (3000, 8)


def test_a_state_s_curve_comes_from_all_causes(lifeshock, cdc):
    lifeshock("fetch", "cdc")
    flags = ("--series=all", "--baseline=2015-2019", "--shock=2020", "--payll=12")
    curve = lifeshock.json("rolling", "--country=New York", *flags)
    assert curve["peak_date"] == str(APRIL)
    assert curve["peak_mul"] == pytest.approx(6, rel=0.01)


def test_a_page_that_fails_costs_no_stored_week(lifeshock, cdc, stored):
    lifeshock("fetch", "cdc")
    before = stored()["cdc"].checksum
    cdc.failures[FINAL] = [None, 500, 500, 500]
    assert "$offset=500 could not be fetched" in lifeshock.refusal("fetch", "cdc")
    assert stored()["cdc"].checksum == before


def test_the_cdc_s_export_by_hand_is_the_same_format():
    rows = [["By Week", f"04/{day:02}/2020", "Ohio", 5, '"2,500"'] for day in (4, 11, 18)]
    headings = ["Group", "Week Ending Date", "State", "COVID-19 Deaths", "Total Deaths"]
    found = {s.cause: s for s in made.read_all({"export.csv": made.text(rows, headings)})}
    assert (found["all"].source.key, found["all"].last_days[1].item()) == ("cdc", APRIL)
    assert found["all"].of("both").tolist() == [[2500]] * 3


@pytest.mark.parametrize("first_of_2015", [1, 2])
def test_both_numberings_of_the_us_weeks_give_the_same_days(
    lifeshock, provider, stored, first_of_2015
):
    weeks = [(2015, first_of_2015 + n) for n in range(52)]
    weeks += [day.isocalendar()[:2] for day in made.days(574, date(2016, 1, 9), 7)]
    assert weeks[-1] == (2026, 53)
    rows = [["USA", "United States", *week, "weekly", 50_000 + n] for n, week in enumerate(weeks)]
    more = made.text(rows, []).lstrip()
    provider.files["world_mortality.csv"] = (FIXED["world_mortality.csv"] + more).encode()
    assert lifeshock("fetch", "wmd") == "Stored wmd: Namibia, United States.\n"
    usa = series_in(stored()["wmd"])["United States", "all"]
    assert usa.last_days.tolist() == made.days(626, date(2015, 1, 10), 7)
    assert usa.of("both")[:, 0].tolist() == list(range(50_000, 50_626))


@pytest.mark.parametrize(
    "bad",
    ["PER,Peru,2020,1,monthly,-5", "PER,Peru,2020,1,monthly,many", "PER,Peru,2020,77,monthly,5"],
)
def test_one_country_s_fault_does_not_cost_the_file(lifeshock, provider, stored, bad):
    good = "".join(f"PER,Peru,2020,{month},monthly,9000\n" for month in range(2, 13))
    provider.files["world_mortality.csv"] = (FIXED["world_mortality.csv"] + good).encode()
    lifeshock("fetch", "wmd")
    before = series_in(stored()["wmd"])["Peru", "all"].of("both").tolist()
    provider.files["world_mortality.csv"] += f"{bad}\n".encode()
    said = lifeshock("fetch", "wmd")
    assert all(words in said for words in ("Stored wmd", "Peru is left out", "kept for Peru"))
    assert series_in(stored()["wmd"])["Peru", "all"].of("both").tolist() == before


def test_stmf_s_older_codes(lifeshock, provider):
    provider.files["stmf.csv"] = FIXED["stmf.csv"].replace("NOR", "AUS2").encode()
    assert lifeshock("fetch", "stmf") == "Stored stmf: Australia.\n"
