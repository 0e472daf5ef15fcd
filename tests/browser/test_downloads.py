from playwright.sync_api import expect

from tools.harness import drawn, serving
from tools.synthetic import UN_FILES

LONG = {"timeout": 90_000}
ALL = "Add all countries (about 110 MB)"


def test_from_a_country_without_data_to_its_curve_and_to_all_countries(visit, provider, home):
    provider.failures[UN_FILES["Death"]] = ["stall", 404]
    with serving(home, "--workers", "1") as server:
        user = visit(address=f"{server.url}/")
        main = user.page.locator("main")
        user.choose("country", "Canada")
        expect(main.locator(".offer button").first).to_have_text(ALL)

        user.choose("country", "Add all countries…")
        main.get_by_role("button", name=ALL).click()
        expect(main.locator("progress")).to_be_visible()
        user.click("Within the year")
        expect(main.locator("h1")).to_contain_text("Canada", **LONG)
        expect(main.locator("[data-chart]").first).to_be_visible(**LONG)  # the UN is still stalled

        user.click("Data")
        expect(main.locator(".job").first).to_contain_text("Downloading WPP2024_Deaths", **LONG)
        provider.closing.set()
        expect(main).to_contain_text("Nothing came from UN World Population Prospects", **LONG)
        expect(main).to_contain_text("If it has moved, set LIFESHOCK_WPP_URL")
        main.get_by_role("button", name=ALL).click()
        expect(main).to_contain_text("Added data for 7 places.", **LONG)
        expect(main).to_contain_text("Data are loaded for 10 places.", **LONG)
        drawn(user.page)
