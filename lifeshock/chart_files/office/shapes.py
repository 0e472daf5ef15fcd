"""Marks as the shapes and text boxes of a slide. A slide is 1280 by 720 pixels."""

from typing import Any

from pptx.dml.color import RGBColor
from pptx.enum.dml import MSO_LINE
from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.oxml.ns import qn
from pptx.util import Emu

from lifeshock.chart_files.marks import Box, Colour, Dot, Label, Mark, Outline, Pen, Point

_EMU_PER_PIXEL = 9525
_ALIGN = {"left": PP_ALIGN.LEFT, "center": PP_ALIGN.CENTER, "right": PP_ALIGN.RIGHT}
ANCHORS = {"top": MSO_ANCHOR.TOP, "middle": MSO_ANCHOR.MIDDLE, "bottom": MSO_ANCHOR.BOTTOM}


def emu(pixels: float) -> Emu:
    return Emu(round(pixels * _EMU_PER_PIXEL))


def place(box: Box, origin: Point = (0, 0)) -> tuple[Emu, Emu, Emu, Emu]:
    """Left, top, width and height."""
    return emu(box.left + origin[0]), emu(box.top + origin[1]), emu(box.width), emu(box.height)


def rgb(colour: Colour) -> RGBColor:
    return RGBColor(*bytes.fromhex(colour.hex))


def write(paragraph: Any, text: str, size: float, colour: Colour, bold: bool = False) -> Any:
    run = paragraph.add_run()
    run.text, run.font.size, run.font.bold = text, emu(size), bold
    run.font.color.rgb = rgb(colour)
    return run


def text_frame(shapes: Any, box: Box, origin: Point = (0, 0)) -> Any:
    frame = shapes.add_textbox(*place(box, origin)).text_frame
    frame.margin_left = frame.margin_top = frame.margin_right = frame.margin_bottom = 0
    frame.word_wrap = True
    return frame


def add_mark(shapes: Any, mark: Mark, origin: Point = (0, 0)) -> None:
    if isinstance(mark, Label):
        _label(shapes, mark, origin)
    elif isinstance(mark, Dot):
        (x, y), half = mark.at, mark.size / 2
        box = Box(x - half, y - half, x + half, y + half)
        _paint(shapes.add_shape(MSO_SHAPE.OVAL, *place(box, origin)), mark.fill, mark.pen)
    else:
        _outline(shapes, mark, origin)


def _label(shapes: Any, label: Label, origin: Point) -> None:
    """The box has room to spare on its free side, since the slide's font is another."""
    left, top, right, bottom = label.box
    align = label.align or label.xanchor
    spare = 0.1 * (right - left) + 4
    box = Box(left - spare * (align != "left"), top, right + spare * (align != "right"), bottom)
    frame = text_frame(shapes, box, origin)
    frame.vertical_anchor = ANCHORS[label.yanchor]
    for number, line in enumerate(label.lines):
        paragraph = frame.add_paragraph() if number else frame.paragraphs[0]
        paragraph.alignment = _ALIGN[align]
        for text, bold in line:
            write(paragraph, text, label.size, label.colour, bold)


def _outline(shapes: Any, mark: Outline, origin: Point) -> None:
    for part in mark.parts:
        inside = map(mark.within.nearest, part) if mark.within else part
        first, *rest = [(emu(x + origin[0]), emu(y + origin[1])) for x, y in inside]
        builder = shapes.build_freeform(*first).add_line_segments(rest, close=mark.closed)
        _paint(builder.convert_to_shape(), mark.fill, mark.pen)


def _paint(shape: Any, fill: Colour | None, pen: Pen | None) -> None:
    shape.element.remove(shape.element.find(qn("p:style")))  # the theme's shadow and gradient
    shape.fill.background()
    shape.line.fill.background()
    if fill:
        shape.fill.solid()
        shape.fill.fore_color.rgb = rgb(fill)
        solid = shape.element.spPr.find(qn("a:solidFill"))[0]
        solid.append(solid.makeelement(qn("a:alpha"), val=str(round(100_000 * fill.alpha))))
    if pen:
        shape.line.color.rgb, shape.line.width = rgb(pen.colour), emu(pen.width)
        dashed = MSO_LINE.SQUARE_DOT if pen.dash == "dot" else MSO_LINE.DASH
        shape.line.dash_style = MSO_LINE.SOLID if pen.dash == "solid" else dashed
