"""An upload from its first file to an entry, through the routes of the Data tab."""

import gzip
import io
import json
import os
import re
import shutil
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
import xlsxwriter

from callbacks.services import COOKIE
from data.progress import stage
from data.readback.preview import previewed
from tests.callbacks.test_data_tab import OWN, TABLE, post, upload
from tests.made import HEADINGS, MUL, days, page, page_text, rows, text

DEATHS = text([row[:4] for row in rows()], HEADINGS[:4]).encode()
PEOPLE = text([[*row[:3], row[4]] for row in rows()], [*HEADINGS[:3], "population"]).encode()


def weeks(count=320, first=date(2015, 1, 4)):
    table = [[day, 700 + day.day] for day in days(count, first, 7)]
    return text(table, ["week ending", "deaths"]).encode()


def yearless(year):
    return text([row[1:] for row in rows([year])], HEADINGS[1:]).encode()


def tab(client):
    return page_text(client, "tab=data")


def version(client):
    return re.search(r'"data-version": "(\w+)"', tab(client))[1]


def answer(client, question, said, **form):
    return post(client, "uploads/answer", question=question, answer=said, **form)


def mul_at(client, link):
    return client.get(f"/api/v1/shock{link.partition('&tab=')[0]}").json["mul"]


def kept(client, content=TABLE, name="mine.csv", route="uploads/keep", place="Testvale", **form):
    upload(client, content, name)
    answer(client, "place", place)
    return post(client, route, **form).json["link"]


def stored(home, folder="library"):
    return sorted(path.stem for path in (home / folder).rglob("*.sqlite"))


def test_a_stale_tab_changes_nothing(client, home):
    upload(client)
    stale = version(client)
    post(client, "uploads/discard")
    upload(client, name="other.csv")
    current, form = version(client), {"id": "other.csv", "question": "place", "answer": "Far"}
    changes = [f"uploads/{name}" for name in ("keep", "discard", "take-out", "answer")]
    for route in (*changes, "library/keep"):
        assert "has changed since" in post(client, route, version=stale, **form).json["error"]
    assert (version(client), stored(home, "")) == (current, [])
    post(client, "library/keep", version=current)
    assert stored(home) == ["other"]


def test_first_uploads_at_once_all_arrive(client):
    tab(client)
    token = client.get_cookie(COOKIE).value

    def from_another_tab(year):
        other = client.application.test_client()
        other.set_cookie(COOKIE, token)
        return upload(other, text(rows([year])).encode(), f"{year}.csv").status_code

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(from_another_tab, range(2017, 2021))) == {200}
    assert "Ready: 4 files" in tab(client)
    assert "2017–2020" in tab(client)


def test_two_files_of_one_name_both_count_and_one_file_counts_once(client):
    files = [(io.BytesIO(gzip.compress(part, mtime=0)), "t.csv.gz") for part in (DEATHS, PEOPLE)]
    client.post("/uploads", data={"files": files}, headers=OWN)
    upload(client, gzip.compress(PEOPLE, mtime=0), "t.csv.gz")
    assert "Ready: t.csv.gz, t (2).csv.gz" in tab(client)
    assert mul_at(client, post(client, "uploads/keep").json["link"]) == pytest.approx(MUL)


def test_a_wrong_file_is_taken_out_alone_with_its_answers(client, home):
    for name, content in (("d.csv", DEATHS), ("wrong.txt", b"a secret list"), ("p.csv", PEOPLE)):
        upload(client, content, name)
    answer(client, "year:wrong.txt", "1999")
    assert "Not yet usable" in tab(client)
    post(client, "uploads/take-out", id="wrong.txt")
    assert "Ready: d.csv, p.csv" in tab(client)
    left = b"".join(path.read_bytes() for path in home.rglob("draft/*"))
    assert b"secret" not in left and b"wrong.txt" not in left
    for name in ("d.csv", "p.csv"):
        post(client, "uploads/take-out", id=name)
    assert not list(home.rglob("draft"))


def test_each_file_is_asked_for_its_own_year_even_in_an_archive(client):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("after.csv", yearless(2020))
    upload(client, yearless(2019), "before.csv")
    upload(client, packed.getvalue(), "more.zip")
    answer(client, "place", "Testvale")
    for name, year, state in (("before.csv", 2019, "Not yet"), ("after.csv", 2020, "Not used")):
        shown = tab(client)
        assert state in shown and f"{name}: no column is known" in shown and "--year Y" not in shown
        assert shown.count(f'"typed-draft:year:{name}"') == 1
        answer(client, f"year:{name}", str(year))
    assert "--year before.csv:2019 --year after.csv:2020" in tab(client)
    assert mul_at(client, post(client, "uploads/keep").json["link"]) == pytest.approx(MUL)


def test_each_file_may_be_about_its_own_place(client):
    for name, place in (("a.csv", "Norway"), ("b.csv", "Malta")):
        upload(client, name=name)
        answer(client, f"place:{name}", place)
    assert "for Norway and Malta" in tab(client)


def test_several_sheets_are_picked(client):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        for name, year in (("a; b", 2019), ("c", 2020), ("d", 2021)):
            sheet = book.add_worksheet(name)
            for number, row in enumerate([HEADINGS, *rows([year])]):
                sheet.write_row(number, 0, row)
    upload(client, stream.getvalue(), "b.xlsx")
    answer(client, "sheet:b.xlsx", "a; b\r\nc")
    shown = tab(client)
    assert "2019–2020" in shown and "--sheet b.xlsx:c" in shown
    assert '{"value": "d", "label": "d"}' in shown


def test_an_upload_in_use_is_corrected_and_then_saved(client, home):
    kept(client, place="Tsetvale")
    post(client, "uploads/correct", id="mine")
    assert "Replace mine" not in tab(client)
    answer(client, "place", "Testvale")
    assert mul_at(client, "?country=Tsetvale") == pytest.approx(MUL)
    link = post(client, "uploads/keep").json["link"]
    assert "Tsetvale" not in tab(client)
    assert post(client, "library/adopt", id="mine").json["link"] == link
    assert mul_at(client.application.test_client(), link) == pytest.approx(MUL)
    assert [path.name for path in home.glob("cache/uploads/*/[!.]*")] == []


def test_a_correction_never_overwrites_another_draft(client):
    kept(client)
    upload(client, DEATHS, "d.csv")
    assert "Another upload is open" in post(client, "uploads/correct", id="mine").json["error"]
    assert "Not yet usable: d.csv" in tab(client)


@pytest.mark.parametrize(("route", "folder"), [("uploads", "cache"), ("library", "library")])
def test_replacing_says_what_it_loses_and_keeps_the_id(client, home, route, folder):
    kept(client, text(rows(range(2015, 2020))).encode(), "old.csv", f"{route}/keep")
    upload(client, name="new.csv")
    assert "Replace old" not in tab(client)
    answer(client, "place", "Testvale")
    shown = tab(client)
    assert "Add to old" in shown and "This would lose Testvale 2015–2018." in shown
    assert ("--replace old" in shown) == (route == "library")
    assert post(client, f"{route}/keep", replace="gone").status_code == 404
    link = post(client, f"{route}/keep", replace="old").json["link"]
    assert stored(home, folder) == ["old"]
    assert mul_at(client, link) == pytest.approx(MUL)


@pytest.mark.parametrize(("route", "place"), [("uploads", "Testvale"), ("library", "USA")])
def test_the_data_tab_stays_when_what_is_selected_is_removed(client, route, place):
    upload(client, weeks())
    answer(client, "place", place)
    link = post(client, f"{route}/keep").json["link"].replace("tab=within", "tab=data")
    post(client, f"{route}/remove", id="mine")
    shown = page(client, link.replace("country=", "country=mine:"))
    assert "Your own files" in json.dumps(shown)
    assert "country=USA" in shown["shown"]["query"] and "mine" not in shown["shown"]["query"]


def test_a_series_without_a_country_asks_for_it(client):
    upload(client, weeks())
    assert "No place is named in mine.csv" in tab(client)
    answer(client, "place", "Testvale")
    assert "Which country is Testvale in?" in tab(client) and "Ready" not in tab(client)
    answer(client, "region_of", "Norway")
    assert "Ready" in tab(client)
    assert '"data-chart"' in page_text(client, post(client, "uploads/keep").json["link"])


def test_a_region_with_its_own_table_needs_no_country(client):
    kept(client)
    upload(client, weeks(), "w.csv")
    answer(client, "place", "Testvale")
    assert "Ready: w.csv" in tab(client)


RIVALS = [[*row, basis] for row in rows() for basis in ("final", "first count")]
RATES = [[*row[:3], 1000 * row[3] / row[4]] for row in rows()]


@pytest.mark.parametrize(
    ("content", "choices"),
    [
        (text(RIVALS, [*HEADINGS, "basis"]), ["basis is final", "basis: Parts to add up"]),
        (text(RATES, [*HEADINGS[:3], "death rate"]), ["death rate: Rates per 1000"]),
        ("date,deaths\n01/02/2020,5\n01/03/2020,6\n02/02/2020,7\n", ["1 February", "2 January"]),
    ],
)
def test_a_question_names_no_flag_and_offers_its_answers(client, content, choices):
    upload(client, content.encode())
    shown = tab(client)
    asked = shown[: shown.index('"className": "asked"')]
    assert "Not yet usable" in asked
    assert all(f'"label": "{choice}"' in asked for choice in choices)
    assert not re.search(r"--(where|column|date-order)", shown)


def test_other_refusals_name_the_control(client):
    upload(client)
    assert "--" not in answer(client, "value", "Naiset").json["error"]
    answer(client, "where:basis", "final")
    assert "correct “Keep rows where” or leave it out" in tab(client)
    assert '"data-control": "draft:where:basis"' in tab(client)


def test_what_the_last_release_left_opens_with_its_answers(client, home):
    kept(client, name="used.csv", place="Usedvale")
    shutil.rmtree(*home.rglob("source-used"))
    upload(client, yearless(2020))
    (path,) = home.rglob("preview.json")
    old = {"names": ["mine.csv"], "answers": {"year": "2020", "place": "Testvale"}}
    path.write_text(json.dumps(old | {"problem": "", "id": "mine", "doubts": ["It is odd."]}))
    shown = tab(client)
    assert "Ready: mine.csv" in shown and "--year 2020 --place Testvale" in shown
    assert "Correct used" not in shown
    assert "Usedvale" in post(client, "library/adopt", id="used").json["link"]


@pytest.mark.parametrize("route", ["uploads/keep", "library/keep"])
def test_next_year_s_file_leads_to_its_year_on_all_the_years(client, route):
    kept(client, text(rows(range(2015, 2021))).encode(), "old.csv", "library/keep")
    link = kept(client, text(rows([2021])).encode(), "new.csv", route)
    assert "shock=2021" in link
    years = client.get(f"/api/v1/trends{link.replace('&shock=2021', '')}").json["rows"]
    assert [row["year"] for row in years] == list(range(2015, 2022))


def test_the_next_weeks_lead_to_the_joined_series(client):
    kept(client, weeks(), "old.csv", place="Norway")
    upload(client, weeks(20, date(2021, 2, 21)), "new.csv")
    answer(client, "place", "Norway")
    assert "They are joined" in tab(client)
    link = post(client, "uploads/keep").json["link"]
    curve = client.get(f"/api/v1/rolling{link.replace('&tab=within', '')}").json["rows"]
    assert (curve[0]["date"][:7], curve[-1]["date"]) == ("2021-01", "2021-07-04")


def test_another_worker_can_tell_how_far_a_reading_is(client, monkeypatch):
    tab(client)
    other, seen = client.application.test_client(), []
    other.set_cookie(COOKIE, client.get_cookie(COOKIE).value)

    def watched(*arguments):
        with stage("Reading the places", 4), ThreadPoolExecutor() as pool:
            seen.append(pool.submit(other.get, "/uploads/progress").result().json)
        return previewed(*arguments)

    monkeypatch.setattr("data.uploads.draft.previewed", watched)
    upload(client)
    assert seen == [{"what": "Reading the places", "done": 0, "total": 4}]
    assert other.get("/uploads/progress").json is None


def register():
    people = [[f"Zzyx{n}son", day, 40 + n % 55] for n, day in enumerate(days(400) * 2)]
    return text(people, ["surname", "date of death", "age"]).encode()


def naming_a_person(home):
    return [p.name for p in home.rglob("*") if p.is_file() and b"Zzyx" in p.read_bytes()]


def test_rows_about_persons_are_never_shown_and_go_with_their_draft(client, home):
    upload(client, register())
    answer(client, "place", "Norway")
    shown = tab(client)
    assert "Rows about single persons" in shown and "Zzyx" not in shown
    assert naming_a_person(home) == ["0"]
    assert "tab=within" in post(client, "uploads/keep").json["link"]
    assert naming_a_person(home) == []
    assert "not kept" in post(client, "uploads/correct", id="mine").json["error"]

    upload(client, register())
    os.utime(*home.rglob(".personal"), (0, time.time() - 3700))
    assert "Rows about single persons" not in tab(client) and "Remove mine" in tab(client)
    assert naming_a_person(home) == []
