"""A provider's table cut into one for each place, so that a bad cell costs that place alone."""

import csv
import io
from collections import defaultdict

from data.files import InputFile

_PLACE_HEADINGS = {"country_name", "countrycode", "country/region", "state"}
_MOST_TITLE_LINES = 5
_MOST_PLACES = 400


def cut_by_place(file: InputFile) -> dict[str, InputFile]:
    """Empty if it is no table with a column of places."""
    try:
        rows = [row for row in csv.reader(io.StringIO(file.read().decode("utf-8-sig"), "")) if row]
    except (csv.Error, UnicodeDecodeError):
        return {}
    for top, headings in enumerate(rows[:_MOST_TITLE_LINES], 1):
        for column, heading in enumerate(headings):
            if heading.casefold() in _PLACE_HEADINGS:
                return _tables(file.name, rows[:top], rows[top:], column)
    return {}


def _tables(
    name: str, head: list[list[str]], body: list[list[str]], column: int
) -> dict[str, InputFile]:
    by_place = defaultdict(list)
    for row in body:
        by_place[row[column][:60] if column < len(row) else "A row without a place"].append(row)
    if len(by_place) > _MOST_PLACES:
        return {}
    tables = {}
    for place, rows in by_place.items():
        text = io.StringIO()
        csv.writer(text).writerows([*head, *rows])
        tables[place] = InputFile.of(f"{name} (the rows of {place})", text.getvalue().encode())
    return tables
