from urllib.parse import parse_qsl

import pytest

from data.library.entries import entry_of
from data.library.folder import Library
from tests.made import LAND, page, page_text, read, rows, text


def settled(client, query, changed="", before=""):
    return dict(parse_qsl(page(client, query, changed, before)["shown"]["base"]))


@pytest.mark.parametrize(
    ("query", "changed", "expected"),
    [
        ("country=DNK&baseline=1994&shock=1996", "country", {"baseline": "1994", "shock": "1996"}),
        ("country=DNK&baseline=2019&shock=2020", "country", {"baseline": "2011", "shock": "2012"}),
        ("country=PRI&sex=male&shock=2017", "country", {"sex": "male"}),
        ("baseline=2019&shock=2021", "shock", {"baseline": "2019"}),
        ("baseline=2015-2019&shock=1968", "shock", {"baseline": "1963-1967"}),
        ("baseline=2010-2019+trend", "baseline", {"baseline": "2010-2019", "trend": "1"}),
        ("baseline=2015+to+2019&trend=1", "baseline", {"baseline": "2015-2019", "trend": "1"}),
        ("baseline=2015-2019+pooled&trend=1", "baseline", {"trend": None}),
        ("baseline=2011-2017,2019+trend", "baseline", {"baseline": "2011-2017,2019", "trend": "1"}),
        ("baseline=2015-2017,2019&shock=2000", "shock", {"baseline": "1996-1999"}),
        ("tab=averages&against=DNK&baseline=2018", "baseline", {"against": None}),
        ("tab=within&country=PRI&sex=male&shock=2017", "country", {"sex": "male"}),
        ("tab=compare&country=DNK&shock=2020", "country", {"shock": "2020"}),
        ("against=Denmark&places=denmark;Nowhere", "", {"against": "DNK", "places": "DNK;Nowhere"}),
        ("baseline=2018&trend=1", "baseline", {"baseline": "2018", "trend": None}),
        ("baseline=2019&trend=1", "trend", {"baseline": "2010-2019"}),
        ("baseline=2019&shock=2020&against_sex=female", "against_sex", {"baseline": "auto"}),
        ("yll=5&e0_loss=1", "e0_loss", {"yll": None}),
        ("start=soon", "start", {"start": None}),
    ],
)
def test_what_a_changed_control_implies(client, query, changed, expected):
    found = settled(client, query, changed)
    assert {key: found.get(key) for key in expected} == expected


def test_a_year_that_had_to_give_is_said(client):
    assert "So the page shows 2012." in page_text(client, "country=DNK&shock=2020", "country")


@pytest.mark.parametrize(
    ("key", "bad"),
    [("baseline", "soon"), ("expected_deaths", "29.000"), ("against", "Swedn"), ("sex", "x")],
)
def test_a_bad_value_costs_nothing_else(client, key, bad):
    good = "country=DNK&sex=male&shock=1996&baseline=1985-1994&trend=1&expected_deaths=30000"
    kept, query = settled(client, good), f"{good}&{key}={bad}"
    assert settled(client, query, key, good) == kept
    assert f"'{bad}'" in page_text(client, query, key, before=good)
    linked = settled(client, query)
    assert {name for name in kept if linked.get(name) != kept[name]} <= {key}
    assert f"opened without {key}" in page_text(client, query)


def test_a_link_keeps_what_it_can_of_keys_that_conflict_and_of_an_unknown_place(client):
    assert settled(client, "baseline=2018&trend=1&sex=male")["baseline"] == "2018"
    assert settled(client, "country=Denmrk&sex=male&shock=1996")["shock"] == "1996"
    assert "data-chart" not in page_text(client, "country=Denmrk")


def test_a_value_that_only_a_link_has_is_shown_by_its_control(client):
    shown = page_text(client, "tab=within&country=PRI&shock=2017&window=21")
    assert '{"value": "21", "label": "21"}' in shown


def test_the_page_opens_own_data_at_their_latest_year_and_programs_keep_2020(client, home):
    own = read(text(rows(range(2015, 2022))), place="Ownland")
    Library(home / "library").add(entry_of("own", "library", [own, LAND]))
    assert settled(client, "country=Ownland")["shock"] == "2021"
    assert settled(client, "country=USA")["shock"] == "2020"
    assert client.get("/api/v1/shock?country=Ownland").json["shock"] == 2020
