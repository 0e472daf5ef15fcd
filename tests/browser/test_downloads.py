from playwright.sync_api import expect

from tools.harness import LIFESHOCK, drawn, free_port, running, serving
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
        expect(main.locator("progress").first).to_be_visible()
        user.click("Within the year")
        expect(main.locator("h1")).to_contain_text("Canada", **LONG)
        expect(main.locator("[data-chart]").first).to_be_visible(**LONG)  # the UN is still stalled

        user.click("Data")
        expect(main.locator(".job").first).to_contain_text(
            "Waiting for UN World Population", **LONG
        )
        provider.closing.set()
        expect(main).to_contain_text("Nothing came from UN World Population Prospects", **LONG)
        expect(main).to_contain_text("If it has moved, set LIFESHOCK_WPP_URL")
        main.get_by_role("button", name=ALL).click()
        expect(main).to_contain_text("Added data for 7 places.", **LONG)
        expect(main).to_contain_text("Data are loaded for 10 places.", **LONG)
        drawn(user.page)


def test_by_keyboard_through_a_restart_of_the_server_to_cancel_and_a_country(visit, provider, home):
    provider.failures["....EL"] = ["hang"]
    port = free_port()
    command = [*LIFESHOCK, "serve", "--no-browser", "--workers", "1", "--port", str(port)]
    with running(command, port, {}) as server:
        user = visit("tab=data", 375, f"{server.url}/")
        main, keyboard = user.page.locator("main"), user.page.keyboard
        country = main.get_by_label("Country to add from Eurostat")
        add = main.get_by_role("button", name="Add Eurostat's deaths")
        add.press("Enter")
        expect(country).to_be_focused()  # none was chosen
        keyboard.type("Greece")
        keyboard.press("Tab")
        keyboard.press("Enter")
        expect(main).to_contain_text("Waiting for Eurostat", **LONG)
    expect(main).to_contain_text("The server cannot be reached", **LONG)

    with running(command, port, {}):
        expect(main).not_to_contain_text("The server cannot be reached", **LONG)
        keyboard.press("Tab")
        expect(main.get_by_role("button", name="Cancel")).to_be_focused()
        user.after(lambda: keyboard.press("Enter"))
        expect(main).to_contain_text("The download is cancelled.")
        expect(add).to_be_focused()
        keyboard.press("Enter")
        expect(main).to_contain_text("Added data for Greece.", **LONG)
        expect(country.locator(":checked")).to_have_text("Greece (added)", **LONG)
        drawn(user.page)
    user.troubles[:] = [trouble for trouble in user.troubles if "net::ERR_" not in trouble]
