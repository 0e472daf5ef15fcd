from playwright.sync_api import expect

from tests.made import MUL, rows, text


def test_a_semicolon_cp1252_upload_is_read_corrected_and_private(visit):
    name = "Växjö <b>&</b>"
    table = [[name, *row[:3], f"{row[3]},0", row[4]] for row in rows()]
    content = text(table, ["Land", "År", "Kön", "Ålder", "Bortgångna", "Folkmängd"], ";").encode(
        "cp1252"
    )
    user = visit("tab=data")
    user.upload(("döda.csv", content))
    assert "'Bortgångna' are not understood" in user.page.locator(".draft").inner_text()
    user.choose("askeddraft:value", "“Bortgångna” means deaths")
    user.choose("0.5draft:column:Folkmängd", "Person-years")
    user.choose("draft:population_date", "Mid-year")
    assert "annual deaths and exposures" in user.page.locator("[data-table=found]").inner_text()
    user.click("Use these data", "button")
    for _ in range(3):  # whichever worker answers
        assert name in user.headline
        assert user.page.locator(".mul strong").inner_text() == f"{MUL:.2f} years"
        user.after(user.page.reload)

    other = visit(user.page.url.partition("?")[2])
    assert other.headline == "This link cannot be opened."
    assert "döda" not in other.open("tab=data").page.locator("main").inner_text()


def test_a_file_that_is_too_large_is_refused_at_once(visit, tmp_path):
    with (tmp_path / "large.csv").open("wb") as large:
        large.truncate(50_000_001)
    user = visit("tab=data")
    user.page.locator("input[type=file]").set_input_files(tmp_path / "large.csv")
    expect(user.page.get_by_role("alert")).to_contain_text("50 MB at most")
