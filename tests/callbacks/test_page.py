import json
import re

import pytest
from dash import dcc, html

from callbacks.page import _as_json
from components.view import LESSONS, TABS
from tests.documents import markup_words
from tests.made import page, page_text

FOLDS = (
    "recovery;trust;twins;baselines;history;options;structures;rates;cohorts;tables;ranking;"
    "assumptions;heat;paths"
)


@pytest.mark.parametrize("tab", TABS)
@pytest.mark.parametrize(
    ("selection", "has_an_answer"),
    [
        ("country=USA&baseline=2010-2019&trend=1", True),
        ("country=USA&shock=2020-2021", True),
        ("country=USA&baseline=2019&shock=2019", False),
        ("country=USA&sex=male&against_sex=female", True),
        ("country=DNK&baseline=1994-1995&shock=1996", True),
        ("country=USA&shock=1940", False),
        ("country=DNK&baseline=1975&shock=1975", False),
        ("country=PRI&shock=2017", False),
    ],
)
def test_every_tab_draws_with_every_fold_open(client, tab, selection, has_an_answer):
    for lesson in LESSONS if tab == "learn" else LESSONS[:1]:
        shown = page_text(client, f"{selection}&tab={tab}&lesson={lesson}&open={FOLDS}")
        assert '"H1"' in shown
        assert "This link cannot be opened" not in shown
        if has_an_answer and tab in ("shock", "averages", "compare"):
            assert '"data-chart"' in shown
            assert not re.search("This cannot be shown|There is no MUL", shown)
        charts = re.findall(r'"data-chart": "([^"]+)"', shown)
        assert len(charts) == len(set(charts))  # the browser keeps one element for each
        assert not re.search(r"\b(nan|inf|None)\b", shown)


def dated_curves(client, query):
    texts = re.findall(r'"data-figure": ("(?:[^"\\]|\\.)*")', page_text(client, query))
    figures = [json.loads(json.loads(text)) for text in texts]
    return [f["data"][-1]["y"] for f in figures if f["layout"]["xaxis"].get("type") == "date"]


def test_only_the_place_s_own_curve_stands_beside_its_headline(client):
    denmark = "country=DNK&shock=1996&baseline=auto"
    own = [row["mul"] for row in client.get(f"/api/v1/rolling?{denmark}").json["rows"]]
    assert dated_curves(client, denmark) == [pytest.approx(own, abs=1e-5)]
    assert dated_curves(client, "country=USA&shock=1996") == []


def test_only_examples_with_data_are_offered(client):
    shown = page_text(client)
    assert "A Danish influenza winter" in shown
    assert "1918 influenza" not in shown


def test_a_bad_link_keeps_its_address_and_says_why(client):
    answer = page(client, "country=Denmrk")
    assert answer["shown"]["query"] is None
    assert "did you mean Denmark?" in json.dumps(answer)


@pytest.mark.parametrize(
    "component",
    [
        html.Div("x", id="a", **{"data-chart": "b", "aria-label": "c"}),
        html.Div(className="another of its class"),
        dcc.Dropdown(["a"], None, clearable=False),
        dcc.RangeSlider(0, 9, value=[1, 2]),
    ],
)
def test_a_component_is_written_as_dash_would_write_it(component):
    assert _as_json(component) == component.to_plotly_json()


def test_page_api_command_and_briefing_agree(client, lifeshock):
    params = {"country": "USA", "sex": "male", "baseline": "2015-2019", "shock": "2021"}
    query = "&".join(f"{key}={value}" for key, value in params.items())
    flags = [f"--{key}={value}" for key, value in params.items()]
    found = client.get(f"/api/v1/shock?{query}").json
    assert lifeshock.json("shock", *flags) == found
    assert (
        lifeshock("shock", *flags, "--format=csv")
        == client.get(f"/api/v1/shock?{query}&format=csv").text
    )
    phrases = [
        found["headline"].partition(". ")[0],
        f"{found['mul']:.2f} years",
        f"{found['yll_per_excess_death']:.1f} years",
        f"−{found['mul_stationary']:.2f} years",
    ]
    briefing = client.get(f"/briefing?{query}").text
    assert [phrase for phrase in phrases if phrase not in page_text(client, query)] == []
    phrases[-1] = f"was {found['e0_shock']:.1f} years, against {found['e0_baseline']:.1f}"
    assert [phrase for phrase in phrases if phrase not in briefing] == []
    command = "lifeshock briefing --country USA --sex male --baseline 2015-2019 --shock 2021"
    assert command in markup_words(briefing.encode())


def test_responses_are_compressed_guarded_and_cached_as_they_should_be(client):
    index = client.get("/")
    assert "script-src 'self'" in index.headers["Content-Security-Policy"]
    assert index.headers["X-Content-Type-Options"] == "nosniff"
    assert not client.application.debug
    addresses = re.findall(r'(?:src|href)="([^"]+)"', index.text)
    assert len(addresses) > 10
    assert not [address for address in addresses if "//" in address]
    for address in addresses:
        answer = client.get(address, headers={"Accept-Encoding": "br, gzip"})
        assert answer.cache_control.max_age >= 3600
        assert answer.content_encoding or answer.content_length < 500
    answer = client.post(
        "/_page", data={"query": "", "changed": ""}, headers={"Accept-Encoding": "gzip"}
    )
    assert answer.content_encoding == "gzip"
