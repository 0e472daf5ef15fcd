"""A question about a file, as the answers that a page can offer."""

import re
from collections import defaultdict

from data.options import OpenQuestion
from data.report import ColumnRole, ReadReport

_MOST_CHOICES = 100
_FORM = re.compile(r"(?:(.*)=)?(?:YYYY\S*|AGE|NAME|COUNTRY)")
"""A choice that only shows what to type."""


def offered_answers(asked: OpenQuestion, report: ReadReport) -> dict[str, list[str]]:
    """The choices under each key of `data.uploads.answers`. A key that has none is to be typed."""
    columns = next((sheet.columns for sheet in report.sheets if sheet.name == asked.file), [])
    for_one_file = {"sheet", "year", *["place"] * (len(report.sheets) > 1)}
    offered = defaultdict[str, list[str]](list)
    for option, choice in (*((asked.option, text) for text in asked.choices), *asked.otherwise):
        key = f"{option}:{asked.file}" if option in for_one_file else option
        if form := _FORM.fullmatch(choice) if option not in ("where", "sheet") else None:
            offered.setdefault(f"{key}:{form[1]}" if form[1] else key, [])
        else:
            offered[key] += _filled_in(choice, columns)
    return {key: list(dict.fromkeys(texts))[:_MOST_CHOICES] for key, texts in offered.items()}


def _filled_in(choice: str, columns: list[ColumnRole]) -> list[str]:
    """`HEADING=ROLE` stands for each column, or for those that have such a role already."""
    heading, _, role = choice.partition("=")
    if heading != "HEADING":
        return [choice]
    alike = [column for column in columns if column.role.split()[:1] == role.split()[:1]]
    return [f"{column.name}={role}" for column in alike or columns]
