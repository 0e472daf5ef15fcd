import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.callbacks.test_page import FOLDS

TABLES_THAT_SCROLL_SIDEWAYS = """[...document.querySelectorAll(".scroller")]
    .filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.ariaLabel)"""
# Thousands of cells and marks that are all alike would take minutes.
WITHOUT_REPEATS = {"exclude": ["tbody tr:nth-child(n+3)", ".main-svg"]}


def test_a_demographer_compares_opens_a_country_and_takes_its_numbers(visit):
    user = visit("tab=compare&open=heat")
    ranked = user.api("compare")["rows"]
    assert user.traces("ranking")[1]["x"] == pytest.approx([row["mul"] for row in ranked], abs=1e-5)
    assert user.page.locator("[data-chart=map] .choroplethlocation").count() >= 1
    left_out = user.page.locator("[data-table=left-out-places]")
    assert "Denmark has no data for 2020" in left_out.inner_text()
    table = user.page.locator("[data-table=comparison]")
    table.get_by_role("button", name="MUL", exact=True).click()
    assert ranked[-1]["name"] in table.locator("tbody td").first.inner_text()
    user.click_point("heat-map", ".hm image", 0)
    assert "tab" not in user.params
    user.after(user.page.go_back)
    user.click_point("ranking", ".scatterlayer .point", 1)
    assert (user.params["country"], user.params.get("tab")) == (ranked[1]["country"], None)
    user.click("Three averages")
    user.unfold("tables")
    saved = user.download(user.page.locator("[data-table=life-table-shock] .exports button"))
    lines = saved.path().read_text(encoding="utf-8").splitlines()
    assert lines[2:4] == [
        f"# Source: {ranked[1]['source'].replace(';', ' ·')}",
        "age,mx,ax,qx,lx,dx,Lx,ex",
    ]
    assert float(lines[4].split(",")[-1]) == pytest.approx(ranked[1]["e0_shock"])
    assert user.download(user.page.get_by_text("Workbook")).suggested_filename.endswith(".xlsx")


@pytest.mark.parametrize("query", ["shock=2021", "country=DNK&shock=1996&baseline=1994-1995"])
def test_an_analyst_takes_a_chart_and_prints_a_briefing(visit, browser, tmp_path, query):
    user = visit(query)
    card = user.page.locator("[data-chart=by-age]")
    png, svg = (
        user.download(card.get_by_text(k, exact=True)).path().read_bytes() for k in ("PNG", "SVG")
    )
    assert png.startswith(b"\x89PNG")
    assert card.locator("h2").inner_text().encode() in svg
    assert b"Source: " in svg
    card.get_by_text("Table", exact=True).click()
    assert card.locator("tbody tr").count() == len(user.traces("by-age")[0]["y"])

    for form, ending in (("PDF", ".pdf"), ("PowerPoint", ".pptx"), ("Web page", ".html")):
        user.page.locator("#bar summary").click()
        saved = user.download(user.page.locator("#bar").get_by_text(form, exact=True))
        assert saved.suggested_filename.endswith(ending)
    saved.save_as(tmp_path / "briefing.html")
    with browser.new_context(offline=True) as offline:
        page = offline.new_page()
        page.goto((tmp_path / "briefing.html").as_uri())
        assert page.locator("h1").inner_text() == user.headline
        assert page.locator("figure svg").count() == page.locator("figure").count() >= 4
        assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 2


def test_a_teacher_presents_the_story_the_sandbox_and_the_converter(visit):
    user = visit("tab=learn")
    small = user.page.locator("h1").bounding_box()["height"]
    user.click("Presentation mode")
    assert user.page.locator("h1").bounding_box()["height"] > 1.1 * small
    user.click("Next")
    for key in ("ArrowRight", "PageDown", "ArrowRight", "ArrowLeft"):
        user.after(lambda key=key: user.page.keyboard.press(key))
    assert "does not mean that everyone loses" in user.headline
    for _ in range(3):
        assert user.page.locator(".plot").bounding_box()["height"] > 500
        assert user.page.evaluate("document.documentElement.scrollHeight") == 900
        user.click("Next")
    user.click("Try it in the sandbox")
    seen = [max(user.traces("sandbox-mul")[0]["y"])]
    for change in (
        lambda: user.switch("scenario", "war"),
        lambda: user.switch("age_structure", "young"),
        lambda: user.after(lambda: user.control("size").get_by_role("slider").press("End")),
    ):
        change()
        seen.append(max(user.traces("sandbox-mul")[0]["y"]))
    assert seen[1] > 3 * seen[0]
    assert seen[2] != seen[1]
    assert seen[3] > 2 * seen[2]
    user.click("Converter")
    user.type("e0_loss", "2")
    assert "equal 2.0 years of life expectancy" in user.headline
    user.click("Glossary")
    assert user.page.get_by_text("MADst", exact=True).is_visible()
    user.control("shock").locator("button").first.click()
    user.page.locator(".dash-dropdown-content").wait_for()
    user.page.keyboard.press("Escape")
    expect(user.page.locator(".dash-dropdown-content")).to_have_count(0)
    assert user.params["present"] == "1"
    user.after(lambda: user.page.keyboard.press("Escape"))
    assert (user.params.get("present"), user.params["lesson"]) == (None, "glossary")


@pytest.mark.parametrize("width", [1440, 375])
def test_every_tab_fits_and_passes_axe(visit, width):
    user, findings = visit(width=width), []
    views = [
        "tab=shock",
        "tab=averages",
        "tab=within&country=DNK&shock=1996",
        "tab=compare",
        "tab=data",
    ]
    for view in (
        *views,
        *(f"tab=learn&lesson={name}" for name in ("story", "sandbox", "converter", "glossary")),
    ):
        user.go(f"{view}&open={FOLDS}")
        assert user.page.evaluate(TABLES_THAT_SCROLL_SIDEWAYS) == [], view
        assert user.page.evaluate("document.documentElement.scrollWidth") <= width, view
        charts = user.page.locator("figure[data-chart]")
        assert charts.locator("[role=img][aria-label]").count() == charts.count()
        assert charts.get_by_text("Table", exact=True).count() == charts.count()
        findings += [
            (view, found["id"], found["nodes"][0]["html"][:200])
            for found in Axe().run(user.page, context=WITHOUT_REPEATS).response["violations"]
            if found["impact"] in ("serious", "critical")
        ]
    assert findings == []


@pytest.mark.parametrize("failure", [{"status": 500}, {"body": "<p>A proxy's own page</p>"}, None])
def test_a_change_that_is_not_answered_is_said_and_the_next_one_mends_it(visit, failure):
    user = visit()
    user.page.route("**/_page", lambda r: r.fulfill(**failure) if failure else r.abort(), times=1)
    user.page.evaluate("lifeshock.go('&shock=2021')")
    expect(user.page.get_by_role("alert")).to_contain_text("The server did not answer")
    expect(user.page.locator("main")).to_have_css("opacity", "0.25")
    user.troubles[:] = [text for text in user.troubles if "Failed to load resource" not in text]
    user.go("shock=2022")
    expect(user.page.locator("main")).to_have_css("opacity", "1")
    assert "2022" in user.headline


def test_a_change_asks_once_and_a_late_answer_does_not_replace_a_newer_one(visit):
    user, asked = visit(), []
    user.page.route("**/_page", lambda r: asked.append(r) or len(asked) == 1 or r.continue_())
    with user.page.expect_request("**/_page"):
        user.page.evaluate("lifeshock.go('&shock=2021')")
    user.go("shock=2022")
    user.after(asked[0].continue_)
    assert "2022" in user.headline
    assert (user.params["shock"], len(asked)) == ("2022", 2)
