"""An analyst's own files, from the first upload to the next year's and the next week's."""

import gzip

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.callbacks.test_drafts import weeks, yearless
from tests.made import MUL
from tools.harness import drawn, serving
from tools.reference import DATA


def field(user, key):
    return user.control(f"typed-draft:{key}").locator("input")


def leave_by(user, action):
    """Several pages may come before the result's."""
    action()
    user.page.wait_for_url(lambda url: "tab=data" not in url)
    drawn(user.page)


def test_what_is_typed_just_before_save_counts_and_can_be_corrected(visit):
    user = visit("tab=data", width=375)
    page, keys = user.page, user.page.keyboard
    user.upload(("t.csv", yearless(2019)), ("t.csv", yearless(2020)), ("wrong.txt", b"A letter."))
    user.after(lambda: page.get_by_role("button", name="Take out wrong.txt").press("Enter"))
    expect(user.control("draft")).to_be_focused()
    field(user, "year:t.csv").fill("2019")
    field(user, "year:t (2).csv").focus()
    with page.expect_response("**/_page"):  # it arrives while the second year is half typed
        keys.type("20")
    keys.type("20", delay=100)
    user.after(lambda: keys.press("Enter"))
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert Axe().run(page, context=".draft").violations_count == 0

    field(user, "place").fill("Tsetvale")
    leave_by(user, page.get_by_role("button", name="Use these data").click)
    assert "Tsetvale" in user.headline
    assert page.locator(".mul strong").inner_text() == f"{MUL:.2f} years"

    user.click("Data")
    user.click("Correct t", "button")
    field(user, "place").fill("Testvale")
    for _ in ("Discard", "Save in the library", "Use these data"):
        keys.press("Shift+Tab")
    leave_by(user, lambda: keys.press("Enter"))
    assert "Testvale" in user.headline
    user.click("Data")
    user.click("Remove t", "button")
    assert user.headline.startswith("Data are loaded")
    assert user.params["country"] == "USA"


def test_a_stale_tab_does_not_save_what_it_does_not_show(visit):
    user = visit("tab=data")
    user.upload(("shown.csv", weeks()))
    origin = {"Origin": user.page.evaluate("location.origin")}
    other = {"files": {"name": "unseen.csv", "mimeType": "text/csv", "buffer": weeks(20)}}
    user.page.request.post(f"{user.address}uploads/discard", headers=origin)
    user.page.request.post(f"{user.address}uploads", headers=origin, multipart=other)
    user.click("Use these data", "button")
    expect(user.page.locator(".toast[role=alert]")).to_contain_text("has changed since")
    assert "unseen.csv" in user.control("draft").inner_text()
    assert "In this browser only" not in user.page.locator("main").inner_text()
    assert "400" in user.troubles.pop()


def part(lines, keep):
    return "".join([lines[0], *filter(keep, lines[1:])]).encode()


@pytest.mark.reference
def test_a_first_import_next_year_s_file_a_weekly_refresh_and_a_restart(visit, tmp_path, lifeshock):
    councils = DATA / "regions/scotland/councils_2006-2020.csv.gz"
    lines = gzip.decompress(councils.read_bytes()).decode().splitlines(keepends=True)
    lines = [lines[0], *(line for line in lines if ",Glasgow City," in line)]
    (tmp_path / "whole.csv").write_text("".join(lines))
    whole = lifeshock.json("shock", "--data", tmp_path / "whole.csv", "--baseline", "auto")
    norway = DATA / "offices-dated/economist/norway_total_source_latest.csv"
    weekly = norway.read_text().splitlines(keepends=True)

    with serving(tmp_path / "server", "--workers", "1") as server:
        user = visit("tab=data", address=f"{server.url}/")
        user.upload(("glasgow.csv", part(lines, lambda line: ",2020," not in line)))
        user.click("Save in the library", "button")
        assert user.params["shock"] == "2019"
        user.click("Data")
        user.upload(("2020.csv", part(lines, lambda line: ",2020," in line)))
        assert "would lose Glasgow City 2006–2019" in user.page.locator(".continued").inner_text()
        user.click("Add to glasgow", "button")
        annual = user.params
        assert annual["shock"] == "2020"
        assert user.page.locator(".mul strong").inner_text() == f"{whole['mul']:.2f} years"

        for count, words in ((-2, "Save in the library"), (-1, "Replace norway")):
            user.click("Data")
            user.upload(("norway.csv", "".join(weekly[:count]).encode()))
            user.click(words, "button")
        dated = user.params
        user.page.goto("about:blank")

    with serving(tmp_path / "server", "--workers", "1") as server:
        ask = user.page.request.get
        assert ask(f"{server.url}/api/v1/shock", params=annual).json()["mul"] == whole["mul"]
        del dated["tab"]
        rolling = ask(f"{server.url}/api/v1/rolling", params=dated).json()
    day, month, year = weekly[-2].split(",")[3].split("/")
    assert rolling["rows"][-1]["date"] == f"{year}-{month}-{day}"
    assert len(list(tmp_path.glob("server/library/*.sqlite"))) == 3
