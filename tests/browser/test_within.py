import pytest


def check(user, **params):
    assert params.items() <= user.params.items()
    for chart in ("rolling", "quarters", "months"):
        rows = user.api(chart)["rows"]
        assert user.traces(chart)[-1]["y"] == pytest.approx([r["mul"] for r in rows], abs=1e-5)
    deaths = user.api("rolling")["total_deaths"]
    assert user.page.locator(".totals dd").first.inner_text() == f"{deaths:,.0f}"


def test_the_controls_within_the_year(visit):
    user = visit()
    user.click("Hurricane Maria")
    check(user, country="PRI", tab="within")
    user.switch("window", "28")
    user.click("Winter 2017/18")
    check(user, window="28", start="2017-07-01", end="2018-06-30")
    user.unfold("assumptions")
    user.choose("payll", "COVID-19 age pattern")
    user.choose("life_table", "Land XAA")
    check(user, payll="covid", life_table="XAA")
    user.type("payll", "20")
    user.type("expected_deaths", "30000")
    user.switch("competing_risks", "1")
    check(user, payll="20", expected_deaths="30000", competing_risks="1")


def test_dates_are_dragged_picked_or_typed(visit):
    user = visit("tab=within&country=PRI&shock=2017")
    area, mouse = user.page.locator("[data-chart=rolling] .nsewdrag"), user.page.mouse
    area.scroll_into_view_if_needed()
    box = area.bounding_box()
    mouse.move(box["x"] + box["width"] * 0.7, box["y"] + 50)
    mouse.down()
    mouse.move(box["x"] + box["width"] + 30, box["y"] + 50, steps=3)
    user.after(mouse.up)
    assert user.params["start"][:7] == "2017-09"
    check(user, end="2017-12-31")
    start, end = (user.control(key).locator("input") for key in ("start", "end"))
    assert start.input_value() == user.params["start"]

    user.after(lambda: end.fill("2018-02-28"))
    start.focus()
    user.page.keyboard.type("0920")
    assert user.params["start"] != "2017-09-20"
    user.after(lambda: user.page.keyboard.press("Enter"))
    check(user, start="2017-09-20", end="2018-02-28")
    user.click("All of 2017")
    assert (start.input_value(), end.input_value()) == ("2017-01-01", "2017-12-31")
