"""A briefing as two pages, with its charts drawn: what the HTML and the PDF are both set from."""

from collections.abc import Sequence
from typing import Any

from lifeshock.drawing.figure import draw
from lifeshock.drawing.lettering import printable
from lifeshock.drawing.svg import svg
from lifeshock.reports.briefing import small_print
from lifeshock.reports.briefing.content import TONE_COLOURS, Briefing, Finding

_CHART_WIDTH = 456
_FIRST_PAGE_HEIGHT = 222
_SECOND_PAGE_HEIGHTS = {1: 280, 2: 240, 3: 170}  # by the number of charts
_LONGEST_FIGURE = 12  # letters that fit its column in the largest type


def pages(briefing: Briefing, ending: str) -> dict[str, Any]:
    charts = sum(finding.chart is not None for finding in briefing.context)
    verdict, remake = briefing.verdict, briefing.remake
    content = {
        "subject": briefing.subject,
        "marks": briefing.marks,
        "headline": briefing.headline,
        "verdict": vars(verdict) | {"colour": TONE_COLOURS[verdict.tone]},
        "cautions": briefing.cautions,
        "messages": _rows(briefing.messages, _FIRST_PAGE_HEIGHT),
        "context": _rows(briefing.context, _SECOND_PAGE_HEIGHTS.get(charts, 130)),
        "limits": briefing.limits,
        "notes": briefing.notes,
        "abbreviations": small_print.abbreviations(briefing.texts()),
        "sources": briefing.sources,
        "invitation": remake.invitation,
        "target": remake.target(ending),
        "is_link": bool(remake.link),
        "imprint": briefing.imprint,
    }
    return dict(_printable(content))


def _rows(findings: Sequence[Finding], height: int) -> list[dict[str, Any]]:
    return [
        {
            "topic": finding.topic,
            "figure": finding.figure,
            "is_long": len(finding.figure) > _LONGEST_FIGURE,
            "meaning": finding.meaning,
            "text": finding.text,
            "colour": TONE_COLOURS[finding.tone],
            "chart": _chart(finding, height),
        }
        for finding in findings
    ]


def _chart(finding: Finding, height: int) -> dict[str, Any] | None:
    if (chart := finding.chart) is None:
        return None
    marks = draw(chart.figure, _CHART_WIDTH, height).marks
    picture = svg(marks, _CHART_WIDTH, height, chart.title, chart.id)
    return {"title": chart.title, "subtitle": chart.subtitle, "svg": picture}


def _printable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _printable(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_printable, value))
    return printable(value) if isinstance(value, str) else value
