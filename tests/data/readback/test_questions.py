from data.files.inputs import InputFile
from data.options import question
from data.readback.questions import offered_answers
from data.report import ColumnRole, ReadReport, SheetReport

FILE = InputFile.of("t.csv", b"")
COLUMNS = [ColumnRole("when", "extra", 0, None, ()), ColumnRole("n", "deaths", 1, None, ())]
REPORT = ReadReport(sheets=[SheetReport("t.csv", columns=COLUMNS)])


def test_a_form_is_typed_or_filled_in_and_never_offered_as_it_stands():
    asked = question(FILE, "no year", "year", ["YYYY"], otherwise=[("column", "HEADING=year")])
    assert offered_answers(asked, REPORT) == {"year:t.csv": [], "column": ["when=year", "n=year"]}


def test_the_choices_of_one_option_come_together():
    choices, more = ["old=AGE", "unexplained=ignore"], [("value", "old=ignore")]
    assert offered_answers(question(FILE, "odd", "value", choices, otherwise=more), REPORT) == {
        "value:old": [],
        "value": ["unexplained=ignore", "old=ignore"],
    }
