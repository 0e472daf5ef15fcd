"""A briefing as two A4 pages: a PDF, or one HTML file with no script that opens offline."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined, Template

from lifeshock.chart_files.figure import draw
from lifeshock.chart_files.lettering import printable
from lifeshock.chart_files.svg import svg
from lifeshock.chart_files.typesetting import missing_letters_note, typeset
from lifeshock.reports.briefing.content import TONE_COLOURS, Briefing
from lifeshock.text.briefing.frame import Finding, abbreviations

# The width and height of each chart, by the number of them on the page.
_FIRST_PAGE = {2: (456, 270), 3: (456, 222)}
_SECOND_PAGE = {1: (456, 280), 2: (456, 240), 3: (456, 165), 4: (352, 172)}
_PAIRED = 4  # charts, which then stand two by two with their words beneath
_LONGEST_HEADLINE = 150  # letters that fill three lines
_LONGEST_FIGURE = 12  # letters that fit its column in the largest type
_POINTS, _LETTERS_THAT_FIT = 9.3, 3700


@cache
def _template() -> Template:
    source = files(__package__).joinpath("web_page.html").read_text(encoding="utf-8")
    return Environment(autoescape=True, undefined=StrictUndefined).from_string(source)


def as_html(briefing: Briefing) -> bytes:
    return _template().render(_pages(briefing, ".html"), points=_points(briefing)).encode()


def _points(briefing: Briefing) -> float:
    """The size of the type in print. A browser cannot fit it to the page, as the PDF does."""
    letters = sum(map(len, briefing.texts()))
    return round(_POINTS * math.sqrt(min(1, _LETTERS_THAT_FIT / letters)), 1)


def as_pdf(briefing: Briefing) -> bytes:
    said = printable(" ".join([*briefing.texts(), *briefing.remake.words]))
    if missing := missing_letters_note(said):
        briefing = replace(briefing, cautions=[*briefing.cautions, missing])
    return typeset(files(__package__).joinpath("pdf.typ").read_bytes(), _pages(briefing, ".pdf"))


def _pages(briefing: Briefing, ending: str) -> dict[str, Any]:
    verdict, remake = briefing.verdict, briefing.remake
    notes, terms = " ".join(briefing.notes), abbreviations(briefing.texts())
    content = {
        "subject": briefing.subject,
        "marks": briefing.marks,
        "headline": briefing.headline,
        "has_long_headline": len(briefing.headline) > _LONGEST_HEADLINE,
        "verdict": vars(verdict) | {"colour": TONE_COLOURS[verdict.tone]},
        "cautions": briefing.cautions,
        "messages": _rows(briefing.messages, _FIRST_PAGE),
        "context": _rows(briefing.context, _SECOND_PAGE),
        "is_paired": _charts_in(briefing.context) == _PAIRED,
        "has_two_pages": bool(briefing.context or briefing.limits),
        "limits": briefing.limits,
        "small_print": list(filter(None, [notes, " ".join(briefing.sources), terms])),
        "invitation": remake.invitation,
        "target": remake.target(ending),
        "is_link": bool(remake.link),
        "imprint": briefing.imprint,
    }
    return dict(_printable(content))


def _charts_in(findings: Sequence[Finding]) -> int:
    return sum(finding.chart is not None for finding in findings)


def _rows(findings: Sequence[Finding], sizes: dict[int, tuple[int, int]]) -> list[dict[str, Any]]:
    size = sizes[max(_charts_in(findings), min(sizes))]
    return [
        {
            "topic": finding.topic,
            "figure": finding.figure,
            "is_long": len(finding.figure) > _LONGEST_FIGURE,
            "meaning": finding.meaning,
            "text": finding.text,
            "colour": TONE_COLOURS[finding.tone],
            "chart": _chart(finding, *size),
        }
        for finding in findings
    ]


def _chart(finding: Finding, width: int, height: int) -> dict[str, Any] | None:
    if (chart := finding.chart) is None:
        return None
    marks = draw(chart.figure, width, height).marks
    picture = svg(marks, width, height, chart.title, chart.id)
    return {"title": chart.title, "subtitle": chart.subtitle, "svg": picture, "width": width}


def _printable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _printable(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_printable, value))
    return printable(value) if isinstance(value, str) else value
