import gc
import gzip
import io
import os
import threading
import time
from datetime import date
from unittest.mock import Mock

import pytest

from app import build
from core.provenance import Place
from data.settings import Settings
from data.tables.labels.vocabulary import Term
from tests.made import HEADINGS, LAND, MUL, days, hmd_text, mul, page_text, rows, text

OWN = {"Origin": "http://localhost"}
TABLE = text(rows()).encode()


def upload(client, content=TABLE, name="mine.csv"):
    return client.post("/uploads", data={"files": (io.BytesIO(content), name)}, headers=OWN)


def post(client, route, **form):
    return client.post(f"/{route}", data=form, headers=OWN)


def test_an_upload_is_private_and_expires(client, home):
    cookie = upload(client).headers["Set-Cookie"]
    assert "HttpOnly" in cookie
    link = post(client, "uploads/keep").json["link"]
    assert client.get(f"/api/v1/shock{link}").json["mul"] == pytest.approx(MUL)
    assert "will not open for others" in page_text(client, link)
    assert list((home / "cache/results").iterdir()) == []
    other = client.application.test_client()
    assert other.get(f"/api/v1/shock{link}").status_code == 404
    assert "mine.csv" in page_text(client, "tab=data")
    assert "mine.csv" not in page_text(other, link) + page_text(other, "tab=data")
    (folder,) = (home / "cache/uploads").iterdir()
    os.utime(folder, (0, time.time() - 25 * 3600))
    assert client.get(f"/api/v1/shock{link}").status_code == 404
    assert not folder.exists()


def in_memory(word):
    """Whatever has figures of a place names the place, and every label is read into terms."""
    gc.collect()
    return [x for x in gc.get_objects() if type(x) in (Place, Term) and word in repr(x).lower()]


@pytest.fixture
def time_passes(monkeypatch):
    """Fires the timers that are waiting, with no request to the server."""
    timer = Mock()
    monkeypatch.setattr("callbacks.services.threading", Mock(Timer=timer, Lock=threading.Lock))

    def fire():
        (waiting,) = timer.call_args_list
        timer.reset_mock()
        waiting.args[1]()

    return fire


WEEKS = [[day, 700 + day.day] for day in days(320, date(2015, 1, 4), 7)]


@pytest.mark.parametrize(
    ("table", "headings", "more"),
    [(rows(), HEADINGS, ""), (WEEKS, ["week ending", "deaths"], "&life_table=USA")],
    ids=["annual", "dated"],
)
def test_an_idle_worker_forgets_an_upload_but_not_the_library(
    time_passes, client, monkeypatch, table, headings, more
):
    assert client.get("/api/v1/shock?country=USA").status_code == 200
    upload(client, text([["Hushland", *row] for row in table], ["country", *headings]).encode())
    assert in_memory("hushland")
    time_passes()
    assert not in_memory("hushland")
    link = post(client, "uploads/keep").json["link"]
    assert '"data-chart"' in page_text(client, link + more)
    assert "Hushland" in client.get(f"/briefing{link.replace('&tab=within', '')}{more}").text
    assert in_memory("hushland")
    time_passes()
    assert not in_memory("hushland")
    monkeypatch.setattr("data.library.store.opened", None)
    assert client.application.test_client().get("/api/v1/trends?country=USA").status_code == 200


def test_deaths_and_population_may_come_one_after_the_other(client):
    upload(client, text([row[:4] for row in rows()], HEADINGS[:4]).encode())
    assert "deaths but no exposures" in page_text(client, "tab=data")
    assert post(client, "uploads/keep").status_code == 400
    upload(client, text([[*r[:3], r[4]] for r in rows()], [*HEADINGS[:3], "pop"]).encode(), "p.csv")
    link = post(client, "uploads/keep").json["link"]
    assert client.get(f"/api/v1/shock{link}").json["mul"] == pytest.approx(MUL)


@pytest.mark.parametrize("route", ["uploads/keep", "library/keep"])
def test_a_kept_upload_answers_whatever_the_order_of_its_sexes(client, route):
    """The HMD's files have the total last, where the library has it first."""
    for what, table in (("Deaths", LAND.deaths), ("Exposure to risk", LAND.exposure)):
        upload(client, hmd_text(what, table).encode(), f"{what}.txt")
    link = post(client, route).json["link"]
    assert "shock=2021" in link
    found = client.get(f"/api/v1/shock{link.replace('2021', '2020')}").json
    assert found["mul"] == pytest.approx(mul(LAND), abs=1e-4)


def test_a_draft_of_the_first_release_is_read_again(client, home):
    upload(client)
    (path,) = home.rglob("preview.json")
    path.write_text('{"names": ["mine.csv"], "answers": {}, "problem": null, "id": "mine"}')
    assert "Ready: mine.csv" in page_text(client, "tab=data")


def test_saved_data_are_shown_even_where_the_sample_has_a_better_baseline(client):
    upload(client, text(rows([2020, 2021])).encode())
    post(client, "uploads/answer", question="place", answer="USA")
    link = post(client, "library/keep").json["link"]
    assert client.get(f"/api/v1/trends{link}").json["source"] == "mine.csv"
    assert "no year before 2020" in page_text(client, link.replace("2021", "2020"))
    assert "is used for the United States" in page_text(client, "country=USA&shock=2020")


def test_a_file_s_name_never_becomes_a_path(client, home):
    upload(client, name="../../../<b>x.csv")
    post(client, "library/keep")
    assert [path.name for path in home.rglob("[!.]*") if path.is_file()] == ["b-x.sqlite"]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (lambda: gzip.compress(b"0" * 201_000_000, 1), "unpacks to more than 200 MB"),
        (lambda: TABLE + b"1,2\n" * 1_000_000, "more than 1,000,000 rows"),
    ],
)
def test_limits_on_what_is_inside(client, content, reason):
    upload(client, content())
    assert reason in page_text(client, "tab=data")


def test_the_limit_on_size(client):
    answer = upload(client, b"0" * 51_000_000)
    assert answer.status_code == 413
    assert "50 MB" in answer.json["error"]


@pytest.mark.parametrize(
    "headers",
    [
        {},
        {"Origin": "null"},
        {"Origin": "http://other.example"},
        {"Origin": "http://localhost:9"},
        {"Origin": "http://other.example", "Host": "other.example"},
        OWN | {"X-Forwarded-For": "203.0.113.9"},
    ],
)
def test_another_site_or_a_proxy_s_visitor_cannot_change_the_library(client, home, headers):
    upload(client)
    post(client, "library/keep")
    assert client.post("/library/remove", data={"id": "mine"}, headers=headers).status_code == 403
    assert (home / "library/mine.sqlite").exists()
    assert post(client, "library/remove", id="mine").status_code == 200


def test_a_shared_server_takes_uploads_but_keeps_its_library(home):
    hosted = build(Settings(home, home / "cache")).test_client()
    assert upload(hosted).status_code == 200
    assert [post(hosted, f"library/{name}").status_code for name in ("keep", "fetch")] == [403] * 2
    assert "library/" not in page_text(hosted, "tab=data")


@pytest.mark.parametrize(
    ("question", "answer"), [("decimal", "x"), ("columns", "x"), ("place", "x" * 999)]
)
def test_a_garbled_answer_is_refused(client, question, answer):
    upload(client)
    assert post(client, "uploads/answer", question=question, answer=answer).status_code == 400
