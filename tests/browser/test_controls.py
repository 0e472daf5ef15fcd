import pytest
from playwright.sync_api import expect


def check_shock_tab(user, **params):
    """The URL holds the change, and the charts show what the API says for that URL."""
    assert params.items() <= user.params.items()
    shock, trends = user.api("shock"), {row["year"]: row for row in user.api("trends")["rows"]}
    assert shock["headline"].startswith(user.headline)
    assert sum(user.traces("by-age")[0]["y"]) == pytest.approx(shock["yll"], abs=0.001)
    for name, key in (("e0", "e0"), ("MADst", "mad_st"), ("MAD", "mad")):
        line = next(trace for trace in user.traces("trajectory") if trace["name"] == name)
        assert line["y"] == pytest.approx([trends[year][key] for year in line["x"]], abs=1e-5)
    if not shock["split_withheld"]:
        heights = [max(trace["y"]) for trace in user.traces("area")]
        assert pytest.approx(abs(shock["mul"]), abs=1e-5) in heights


def test_each_control_of_the_bar_then_back_forward_and_reload(visit):
    user = visit()
    check_shock_tab(user, country="USA", sex="both", baseline="auto", shock="2020")
    user.switch("sex", "male")
    check_shock_tab(user, sex="male")
    user.choose("shock", "2021")
    check_shock_tab(user, shock="2021", baseline="auto")
    user.choose("lastshock", "2022")
    check_shock_tab(user, shock="2021-2022")
    user.choose("lastshock", "2021")
    user.choose("baseline", "2010–2019 trend")
    check_shock_tab(user, baseline="2010-2019", trend="1")
    user.choose("country", "Land XAB")
    check_shock_tab(user, country="XAB", shock="2021", baseline="2010-2019", sex="male")
    user.after(user.page.go_back)
    check_shock_tab(user, country="USA", trend="1")
    user.after(user.page.go_forward)
    user.after(user.page.reload)
    check_shock_tab(user, country="XAB")
    user.go("country=DNK&sex=male&shock=2010-2015")
    user.click("Show 2010–2012")
    check_shock_tab(user, country="DNK", sex="male", shock="2010-2012")
    user.page.get_by_role("button", name="Copy link").click()
    assert user.copied() == user.page.url
    user.page.get_by_role("button", name="Copy these sentences").click()
    assert user.copied().startswith(user.api("shock")["headline"])


def check_the_boxes_of_the_slider(user):
    box, keyboard = user.control("years").locator("input").first, user.page.keyboard

    def shows(year):
        expect(box).to_have_value(str(year))
        assert user.traces("trajectory")[0]["x"][0] == year

    for text, key, year in (
        ("2000", "Enter", 2000),
        ("1800", "Enter", 1933),
        ("1990", "Tab", 1990),
    ):
        box.fill(text)
        user.after(lambda key=key: keyboard.press(key))
        shows(year)
    expect(user.control("years").locator("input").last).to_be_focused()
    for text, key in (("", "Enter"), ("2050", "Tab"), ("1970", "Escape")):
        box.fill(text)
        keyboard.press(key)
        shows(1990)
    user.after(lambda: keyboard.press("ArrowUp"))
    shows(1991)
    box.fill("1970")
    user.after(user.page.go_back)
    shows(1990)


def test_the_options_and_the_year_range(visit):
    user = visit("open=options;twins")
    user.switch("rule", "conservative")
    check_shock_tab(user, rule="conservative")
    user.type("baseline", "2015 to 2019")
    user.switch("trend", "1")
    user.type("baseline", "soon")
    typed = user.control("typed-baseline").locator("input")
    expect(typed).to_have_value("2015-2019")
    expect(typed).to_be_focused()
    expect(user.page.get_by_role("alert")).to_contain_text("'soon' is not a year")
    check_shock_tab(user, baseline="2015-2019", trend="1", rule="conservative")
    user.choose("standard", "European 2013")
    assert user.traces("weightings")[2]["y"][0] == pytest.approx(
        user.api("shock")["mul_standardized"], abs=1e-5
    )
    user.after(lambda: user.control("years").get_by_role("slider").first.press("Home"))
    assert user.traces("trajectory")[0]["x"][0] == 1933
    check_the_boxes_of_the_slider(user)
    user.choose("against", "Land XAA")
    user.choose("against_sex", "Women")
    check_shock_tab(user, against="XAA", against_sex="female", baseline="auto")


def test_a_click_on_a_chart_selects(visit):
    user = visit("open=history;baselines&years=2010-2022")
    user.click_point("baselines", ".point", 2)
    check_shock_tab(user, baseline="2015-2019")
    user.click_point("history", ".point", 11)
    check_shock_tab(user, shock="2021", baseline="auto")


def test_other_places_beside_the_selected_one(visit):
    user = visit("tab=compare&open=paths&places=XAA")
    user.choose("places", "Land XAC")
    lines = user.traces("country-trajectories")
    assert [line["name"] for line in lines] == ["United States", "Land XAA", "Land XAC"]
    user.open("country=DNK&shock=1996&tab=within&open=ranking")
    user.choose("quarter", "Q3 1996")
    third = user.api("quarters")["rows"][2]["mul"]
    assert user.traces("quarter-ranking")[0]["x"] == pytest.approx([third], abs=1e-5)
    user.choose("places", "Puerto Rico")
    assert "choose dates in 2015" in user.page.locator("[data-table^=left-out]").first.inner_text()


def test_the_keyboard_alone_reaches_and_keeps_each_kind_of_control(visit):
    user = visit()
    keyboard = user.page.keyboard

    def focused():
        return user.page.evaluate(
            "document.activeElement.closest('[data-control]')?.dataset.control"
        )

    def tab_to(key):
        assert any(keyboard.press("Tab") or focused() == key for _ in range(80))

    tab_to("sex")
    user.after(lambda: keyboard.press("ArrowRight"))
    assert (user.params["sex"], focused()) == ("female", "sex")
    tab_to("shock")
    keyboard.press("Enter")
    user.page.locator(".dash-dropdown-search").fill("2021")
    expect(user.page.locator(".dash-dropdown-content").get_by_role("option")).to_have_count(1)
    keyboard.press("ArrowDown")
    user.after(lambda: keyboard.press("Enter"))
    assert (user.params["shock"], focused()) == ("2021", "shock")
    tab_to("fold-history")
    user.after(lambda: keyboard.press("Space"))
    assert (user.params["open"], focused()) == ("history", "fold-history")


def test_every_click_on_a_chart_has_a_keyboard_twin(visit):
    user = visit("open=history;baselines")
    user.choose_point("baselines", "2015–2019")
    check_shock_tab(user, baseline="2015-2019")
    user.choose_point("history", "2021")
    check_shock_tab(user, shock="2021", baseline="auto")
    user.go("tab=compare&open=heat")
    for chart in ("map", "ranking", "factors", "against-e0"):
        assert user.chart(chart).get_by_role("button", name="Choose…").count() == 1
    user.choose_point("heat-map", "Denmark", "1996")
    check_shock_tab(user, country="DNK", shock="1996")


def test_a_region_narrows_the_map_and_the_ranking(visit):
    user = visit("tab=compare&shock=2010")
    user.click("Europe")
    assert user.chart("ranking").locator(".ytick").all_text_contents() == ["Denmark"]
    assert user.chart("map").locator(".choroplethlocation").bounding_box()["height"] > 20
    user.choose_point("map", "Denmark")
    assert (user.params["country"], user.params.get("tab")) == ("DNK", None)
