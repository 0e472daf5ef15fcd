from urllib.parse import parse_qsl

import pytest

from tests.made import page, page_text


def settled(client, query, changed):
    return dict(parse_qsl(page(client, query, changed)["shown"]["query"]))


@pytest.mark.parametrize(
    ("query", "changed", "expected"),
    [
        ("country=DNK&baseline=1994&shock=1996", "country", {"baseline": "1994", "shock": "1996"}),
        ("country=DNK&baseline=2019&shock=2020", "country", {"baseline": "2011", "shock": "2012"}),
        ("country=PRI&sex=male&shock=2017", "country", {"sex": "male"}),
        ("baseline=2019&shock=2021", "shock", {"baseline": "2019"}),
        ("baseline=2015-2019&shock=1968", "shock", {"baseline": "1963-1967"}),
        ("baseline=2010-2019+trend", "baseline", {"baseline": "2010-2019", "trend": "1"}),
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
