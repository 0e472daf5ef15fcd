"""A briefing as PowerPoint slides: one finding on each, with a chart that can be edited."""

import io
import re
from collections.abc import Sequence
from datetime import datetime
from typing import Any, NamedTuple

from pptx import Presentation
from pptx.enum.text import MSO_AUTO_SIZE
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml.ns import qn

from lifeshock.chart_files import lettering
from lifeshock.chart_files.lettering import printable
from lifeshock.chart_files.marks import Box, Outline, Pen, area, colour
from lifeshock.chart_files.office.chart import add_chart
from lifeshock.chart_files.office.shapes import ANCHORS, add_mark, emu, place, text_frame, write
from lifeshock.charts.plot import INK, MUTED, PALETTE, RULE
from lifeshock.reports.briefing.content import TONE_COLOURS, Briefing
from lifeshock.text.briefing.frame import Finding, abbreviations

WIDTH, HEIGHT, MARGIN = 1280, 720, 64
TITLE = Box(MARGIN, 62, WIDTH - MARGIN, 142)
_TITLE_ONLY = 5  # among the layouts of python-pptx's own template
_LINE_SPACING = 1.08
_LINE_HEIGHT = 1.2 * _LINE_SPACING

_RIGHT, _TOP, _BOTTOM = WIDTH - MARGIN, 150, 640
_WORDS_END, _CHART_START = 432, 480
_AMBER, _WASH = "#9a5f00", "#f5f6f8"
_LONGEST_PROPERTY = 255


class Paragraph(NamedTuple):
    text: str
    size: float
    ink: str = INK
    bold: bool = False
    after: float = 0.5
    """The space beneath it, in font sizes."""
    link: str = ""


def empty_deck() -> Any:
    """With one layout, whose title is a real one: it shows in the outline and is read aloud."""
    deck = Presentation()
    deck.slide_width, deck.slide_height = emu(WIDTH), emu(HEIGHT)
    deck.element.find(qn("p:sldSz")).attrib.pop("type", None)
    kept = deck.slide_layouts[_TITLE_ONLY]
    for layout in [layout for layout in deck.slide_layouts if layout != kept]:
        deck.slide_layouts.remove(layout)
    master = deck.slide_master
    for shape in master.placeholders:  # the template is narrower
        box = shape.left * 4 // 3, shape.top, shape.width * 4 // 3, shape.height
        shape.left, shape.top, shape.width, shape.height = box
    title = master.placeholders[0]
    title.left, title.top, title.width, title.height = place(TITLE)
    style = master.element.xpath("p:txStyles/p:titleStyle/a:lvl1pPr")[0]
    style.set("algn", "l")
    style.find(qn("a:defRPr")).attrib.update({"sz": "2400", "b": "1"})
    theme = master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    theme._blob = _restyled(theme.blob.decode()).encode()  # python-pptx has no other way in
    return deck


def _restyled(theme: str) -> str:
    for role, face in (("major", "Georgia"), ("minor", "Arial")):
        theme = re.sub(rf'(<a:{role}Font>\s*<a:latin typeface=")[^"]*', rf"\g<1>{face}", theme)
    accents = {f"accent{number}": css for number, css in enumerate(PALETTE[:6], start=1)}
    for name, css in ({"dk1": INK, "dk2": MUTED, "hlink": PALETTE[1]} | accents).items():
        value = f'<a:{name}><a:srgbClr val="{colour(css).hex.upper()}"/></a:{name}>'
        theme = re.sub(f"<a:{name}>.*?</a:{name}>", value, theme, flags=re.DOTALL)
    return theme


def height_of(paragraphs: Sequence[Paragraph], width: float, scale: float = 1) -> float:
    """In the bundled font, which is a little wider than those of the slides."""
    return sum(
        p.size
        * scale
        * (len(lettering.wrapped(p.text, width, p.size * scale, p.bold)) * _LINE_HEIGHT + p.after)
        for p in paragraphs
    )


def fill(frame: Any, box: Box, paragraphs: Sequence[Paragraph], anchor: str = "top") -> None:
    """In smaller type where the words would not fit."""
    paragraphs = [paragraph for paragraph in paragraphs if paragraph.text]
    scales = (percent / 100 for percent in range(100, 40, -4))
    scale = next((s for s in scales if height_of(paragraphs, box.width, s) <= box.height), 0.4)
    frame.margin_left = frame.margin_top = frame.margin_right = frame.margin_bottom = 0
    frame.word_wrap, frame.auto_size = True, MSO_AUTO_SIZE.NONE
    frame.vertical_anchor = ANCHORS[anchor]
    for number, (text, size, ink, bold, after, link) in enumerate(paragraphs):
        paragraph = frame.add_paragraph() if number else frame.paragraphs[0]
        size = round(size * scale * 1.5) / 1.5  # half points
        paragraph.line_spacing, paragraph.space_after = _LINE_SPACING, emu(after * size)
        run = write(paragraph, lettering.printable(text), size, colour(ink), bold)
        if link:
            run.hyperlink.address = link


def as_slides(briefing: Briefing) -> bytes:
    deck, stream = empty_deck(), io.BytesIO()
    _opening(deck, briefing)
    for finding in (*briefing.messages, *briefing.context):
        _finding(deck, briefing, finding)
    if briefing.limits:
        _limits(deck, briefing)
    _sources(deck, briefing)
    about = deck.core_properties
    about.title = printable(f"Briefing: {briefing.subject}")[:_LONGEST_PROPERTY]
    about.author = about.last_modified_by = "Lifeshock"
    about.comments, about.created, about.modified = "", datetime.now(), datetime.now()
    deck.save(stream)
    return stream.getvalue()


def _write(slide: Any, box: Box, paragraphs: Sequence[Paragraph], anchor: str = "top") -> None:
    if any(paragraph.text for paragraph in paragraphs):
        fill(text_frame(slide.shapes, box), box, paragraphs, anchor)


def _slide(deck: Any, briefing: Briefing, topic: str, title: str, footnote: str = "") -> Any:
    slide = deck.slides.add_slide(deck.slide_layouts[0])
    fill(slide.shapes.title.text_frame, TITLE, [Paragraph(title, 32, bold=True, after=0)])
    kicker = Paragraph(topic.upper(), 16, MUTED, bold=True, after=0)
    _write(slide, Box(MARGIN, 34, _RIGHT, 58), [kicker])
    add_mark(slide.shapes, Outline([[(MARGIN, 656), (_RIGHT, 656)]], Pen(colour(RULE), 0.5)))
    subject = " · ".join([briefing.subject, *briefing.marks])
    lines = [Paragraph(subject, 14, _AMBER if briefing.marks else MUTED, bold=True, after=0)]
    lines.append(Paragraph(footnote, 12, MUTED, after=0))
    _write(slide, Box(MARGIN, 662, _RIGHT, HEIGHT - 6), lines)
    return slide


def _opening(deck: Any, briefing: Briefing) -> None:
    slide, verdict = deck.slides.add_slide(deck.slide_layouts[0]), briefing.verdict
    tone, title, box = TONE_COLOURS[verdict.tone], slide.shapes.title, Box(96, 130, 1184, 370)
    title.left, title.top, title.width, title.height = place(box)
    fill(title.text_frame, box, [Paragraph(briefing.headline, 50, bold=True)], "middle")
    add_mark(slide.shapes, area(Box(0, 0, WIDTH, 14), colour(tone)))
    add_mark(slide.shapes, area(Box(0, 400, WIDTH, HEIGHT), colour(_WASH)))
    subject = " · ".join(["Mortality briefing", briefing.subject, *briefing.marks])
    _write(slide, Box(96, 70, 1184, 125), [Paragraph(subject, 22, MUTED, bold=True, after=0)])
    said = [Paragraph(verdict.label, 30, tone, bold=True, after=0.3), Paragraph(verdict.text, 24)]
    said.append(Paragraph(" ".join(briefing.cautions), 18, _AMBER))
    _write(slide, Box(96, 436, 1184, 656), said)
    terms = abbreviations([briefing.headline, verdict.text, *briefing.cautions])
    imprint = Paragraph(f"{briefing.imprint} {terms}".strip(), 14, MUTED, after=0)
    _write(slide, Box(96, 664, 1184, 704), [imprint])


def _finding(deck: Any, briefing: Briefing, finding: Finding) -> None:
    chart = finding.chart
    source = f"Source: {chart.source}." if chart else ""
    footnote = f"{source} {abbreviations([*finding.texts, source])}".strip()
    slide = _slide(deck, briefing, finding.topic, finding.title, footnote)
    size = 56 if len(finding.figure) < 12 or not chart else 38
    said = [
        Paragraph(finding.figure, size, TONE_COLOURS[finding.tone], bold=True, after=0),
        Paragraph(finding.meaning, 22, bold=True, after=0.8),
        Paragraph(finding.text, 22 if chart else 26),
    ]
    _write(slide, Box(MARGIN, _TOP, _WORDS_END if chart else 960, _BOTTOM), said)
    if chart:
        caption = [Paragraph(chart.subtitle, 17, MUTED)]
        top = _TOP + height_of(caption, _RIGHT - _CHART_START) + 1
        _write(slide, Box(_CHART_START, _TOP, _RIGHT, top), caption)
        add_chart(slide.shapes, chart, Box(_CHART_START, top + 6, _RIGHT, _BOTTOM + 8))


def _limits(deck: Any, briefing: Briefing) -> None:
    terms = abbreviations(briefing.limits)
    slide = _slide(deck, briefing, "The limits", "What these figures cannot say", terms)
    said = [Paragraph(limit, 26, after=0.9) for limit in briefing.limits]
    _write(slide, Box(MARGIN, _TOP, 1120, _BOTTOM), said)


def _sources(deck: Any, briefing: Briefing) -> None:
    remake, terms = briefing.remake, abbreviations([*briefing.notes, *briefing.sources])
    slide = _slide(deck, briefing, "Notes and sources", "Where the figures come from", terms)
    said = [Paragraph(text, 20) for text in briefing.sources]
    said += [Paragraph(text, 20, MUTED) for text in briefing.notes]
    said.append(Paragraph(remake.invitation, 20, bold=True, after=0.1))
    said.append(Paragraph(remake.target(".pptx"), 20, link=remake.link))
    _write(slide, Box(MARGIN, _TOP, _RIGHT, _BOTTOM), said)
