"""An empty presentation in the house style, and words that are sure to fit their place."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from pptx import Presentation
from pptx.enum.text import MSO_AUTO_SIZE
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml.ns import qn

from lifeshock.charts.plot import INK, MUTED, PALETTE
from lifeshock.drawing import lettering
from lifeshock.drawing.colours import colour
from lifeshock.drawing.marks import Box
from lifeshock.drawing.office.shapes import ANCHORS, emu, place, write

WIDTH, HEIGHT, MARGIN = 1280, 720, 64
TITLE = Box(MARGIN, 62, WIDTH - MARGIN, 142)
_TITLE_ONLY = 5  # among the layouts of python-pptx's own template
_LINE_SPACING = 1.08
_LINE_HEIGHT = 1.2 * _LINE_SPACING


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
