"""Garbled values give a result or a refusal in words, never a 500."""

import os
import random
from urllib.parse import urlencode

import pytest

from components.view import LESSONS, TABS, View
from lifeshock.analyses import ANALYSES
from tests.callbacks.test_page import FOLDS
from tests.made import page

ROUNDS = 5 * int(os.environ.get("FUZZ_ROUNDS", "40"))
GARBLED = [
    *(
        "",
        " ",
        "0",
        "-1",
        "1e999",
        "nan",
        "inf",
        "٢٠٢٠",
        "²",
        "\0",
        "\ud7ff",
        "<script>",
        "../../x",
    ),
    *("9" * 400, "x" * 3000, ":", "a:b:c", "sample:", "%", "2020-", "9999-0001", "1000-2999", ";;"),
]
YEARS = [
    "1000",
    "1933",
    "1949",
    "1950",
    "1974",
    "1994",
    "1996",
    "2008",
    "2012",
    "2015",
    "2017",
    "2018",
    "2020",
    "2022",
    "2999",
]
PLACES = ["USA", "DNK", "PRI", "sample:DNK", "Sweden"]
LIKELY = {
    **dict.fromkeys(("country", "against", "life_table", "series"), PLACES),
    **dict.fromkeys(("sex", "against_sex"), ("female", "male", "both")),
    **dict.fromkeys(
        ("start", "end"),
        ("1000-01-01", "1996-02-29", "2017-09-30", "2017-10-01", "2008-12-28", "2999-12-31"),
    ),
    "shock": YEARS,
    "baseline": [*YEARS, "1990-1995", "2015-2016", "1950-2022", "1940-1960"],
    "years": ["1000-1001", "2020-2020", "1933-1940", "1000-2999"],
    "trend": ["1"],
    "rule": ["conservative"],
    "standard": ["mean", "europe"],
    "window": ["1", "14", "366"],
    "payll": ["0.1", "excess", "covid", "proportional"],
    "pattern": ["0:1,200:1", "0:0,999:1", "0:1/0,5:1/0"],
    "expected_deaths": ["1", "1e9"],
    "epsilon": ["0", "-0.9", "10"],
    "yll": ["0", "1e12", "-5"],
    "e0_loss": ["0", "-100", "3"],
    "places": ["DNK;PRI;USA", "x"],
    "size": ["0", "100"],
    "step": ["1", "2", "3", "4", "5"],
    "scenario": ["war", "1918"],
}
BASES = [{}, {"country": "DNK", "shock": "1996"}, {"country": "PRI", "shock": "2017"}]


def queries(seed):
    rng = random.Random(seed)
    for _ in range(ROUNDS):
        params = rng.choice(BASES) | {
            k: rng.choice(LIKELY[k]) for k in rng.sample(list(LIKELY), rng.randint(1, 5))
        }
        if rng.random() < 0.25:
            params[rng.choice(list(View.table()))] = rng.choice(GARBLED)
        yield rng, params


def test_the_api(client):
    statuses = set()
    for rng, params in queries(1):
        answer = client.get(f"/api/v1/{rng.choice(list(ANALYSES))}?{urlencode(params)}")
        assert answer.status_code == 200 or answer.json["error"].endswith((".", "?")), params
        assert answer.status_code < 500, answer.request.url
        statuses.add(answer.status_code)
    assert statuses == {200, 400, 404}


def test_the_page(client):
    for rng, params in queries(2):
        view = {"tab": rng.choice(list(TABS)), "lesson": rng.choice(LESSONS), "open": FOLDS}
        assert page(client, urlencode(view | params), rng.choice(["", *params]))["content"]


def test_the_downloads(client):
    for (rng, params), _ in zip(queries(3), range(ROUNDS // 8), strict=False):
        answer = client.get(f"/{rng.choice(['briefing', 'workbook'])}?{urlencode(params)}")
        assert answer.status_code in (200, 400, 404), answer.request.url


@pytest.mark.parametrize("route", ["/_page", "/_dash-update-component"])
@pytest.mark.parametrize(
    "body", [{}, {"json": 7}, {"json": {"output": "x"}}, {"data": {"query": ""}}, {"data": b"\xff"}]
)
def test_a_garbled_request_for_the_page(client, route, body):
    answer = client.post(route, **body)
    assert (answer.status_code in (400, 415), list(answer.json)) == (True, ["error"])


@pytest.mark.parametrize(
    "path",
    [
        "/nothing",
        "/api/v1/nothing",
        "/api/v2/shock",
        "/assets/../app.py",
        "/_dash-component-suites/os/x.js",
    ],
)
def test_an_unknown_address(client, path):
    answer = client.get(path)
    assert (answer.status_code, list(answer.json)) == (404, ["error"])
