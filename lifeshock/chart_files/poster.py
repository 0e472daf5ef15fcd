"""A chart as a picture that stands alone: with its title, subtitle, note and source."""

from lifeshock.chart_files import lettering
from lifeshock.chart_files.figure import draw
from lifeshock.chart_files.marks import Box, Label, Mark, area, colour
from lifeshock.chart_files.svg import Shifted, svg
from lifeshock.charts.plot import INK, MUTED, Chart

_WIDTH, _MARGIN, _USUAL_HEIGHT = 820, 24, 400
_ONE_PICTURE = b"""
#let content = json(bytes(sys.inputs.content))
#set document(title: content.title)
#set page(width: auto, height: auto, margin: 0pt)
#image(bytes(content.svg), format: "svg", width: content.width * 0.75pt, alt: content.title)
"""


def as_file(chart: Chart, ending: str) -> bytes:
    picture = _poster(chart)
    if ending == ".svg":
        return picture.encode()
    from lifeshock.chart_files.typesetting import missing_letters_note, typeset

    if missing := missing_letters_note(picture):
        picture = _poster(chart, missing)
    content = {"svg": picture, "width": _WIDTH, "title": lettering.printable(chart.title)}
    return typeset(_ONE_PICTURE, content, "png" if ending == ".png" else "pdf")


def _paragraph(text: str, top: float, size: float, *, bold: bool = False) -> Label:
    lines = lettering.wrapped(text, _WIDTH - 2 * _MARGIN, size, bold)
    return Label((_MARGIN, top), lines, size, colour(INK if bold else MUTED), "left", "top")


def _poster(chart: Chart, last_note: str = "") -> str:
    title = _paragraph(chart.title, _MARGIN - 4, 19, bold=True)
    subtitle = _paragraph(chart.subtitle, title.box.bottom + 3, 13)
    on_the_page = chart.figure["layout"]["height"]
    height = max(on_the_page, min(_USUAL_HEIGHT, 1.4 * on_the_page))
    drawing = draw(chart.figure, _WIDTH - 2 * _MARGIN, height, 13)
    top = subtitle.box.bottom + 14
    marks: list[Mark | Shifted] = [title, subtitle, Shifted((_MARGIN, top), drawing.marks)]
    bottom = top + height + 10
    for text in filter(None, (chart.note, f"Source: {chart.source}", last_note)):
        marks.append(note := _paragraph(text, bottom + 2, 11))
        bottom = note.box.bottom
    whole = Box(0, 0, _WIDTH, round(bottom + _MARGIN - 6))
    return svg([area(whole, colour("#fff")), *marks], whole.width, whole.height, chart.title)
