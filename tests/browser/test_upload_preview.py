"""An upload shows its cells and a chart, and its pickers give a command line that works."""

import io
import shlex

import xlsxwriter
from axe_playwright_python.sync_playwright import Axe

from tests import made


def workbook():
    rows = made.rows()
    rows[-40][3] = 9999
    both = [[*row, basis] for row in rows for basis in ("final", "first count")]
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        book.add_worksheet("Cover").write("A1", "Mortality report")
        sheet = book.add_worksheet("Table 1")
        for number, row in enumerate([["A title"], [*made.HEADINGS, "basis"], *both]):
            sheet.write_row(number, 0, row)
    return stream.getvalue()


def test_a_question_is_answered_and_the_doubtful_cell_is_marked(visit, lifeshock, tmp_path):
    path = tmp_path / "my book.xlsx"
    path.write_bytes(workbook())
    user = visit("tab=data", width=375)
    draft = user.page.locator(".draft")
    user.after(lambda: user.page.locator("input[type=file]").set_input_files(path))
    assert "Not yet usable" in draft.inner_text()
    user.choose("askeddraft:where", "basis is final")
    user.choose("draft:sheet:my book.xlsx", "Table 1")
    user.type("draft:place", "Testvale")

    assert draft.locator("td.fault").all_inner_texts() == ["9999"]
    used_rows = draft.locator(".sheet tr:has(td.used)").all_inner_texts()
    assert used_rows and all("final" in row for row in used_rows)
    assert max(user.traces("reading")[0]["y"][:10]) == 9999 / 5
    assert user.page.evaluate("document.documentElement.scrollWidth") <= 375
    assert Axe().run(user.page, context=".draft").violations_count == 0

    _, command, name, *flags = shlex.split(draft.locator(".command").inner_text())
    assert name == path.name
    assert "Stored my-book: Testvale." in lifeshock(command, path, *flags)
