"""Words as they are drawn: Plotly's few tags, the widths of the bundled font, and line breaks."""

import html
import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from PIL import ImageFont

FONTS = Path(__file__).with_name("fonts")
FAMILIES = "Inter, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif"
LINE_HEIGHT = 1.3
_EM = 200
_TAG = re.compile(r"<(/?)(b|i|em|span|sub|sup|a)\b[^>]*>")
_NOT_IN_XML = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class Run(NamedTuple):
    text: str
    bold: bool = False


Lines = tuple[tuple[Run, ...], ...]


def printable(text: str) -> str:
    """With a sign for each character that no document may hold."""
    return _NOT_IN_XML.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def from_markup(markup: str) -> Lines:
    """A label of a figure, in which a user's text has been escaped by `plot.text`.

    >>> from_markup("<b>2.1</b> a&lt;b<br>c")[0]
    (Run(text='2.1', bold=True), Run(text=' a<b', bold=False))
    """
    lines, bold = [], False
    for line in re.split(r"<br\s*/?>|\n", markup):
        first, *rest = _TAG.split(line)
        runs = [Run(first, bold)]
        for closing, tag, text in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            bold = not closing if tag == "b" else bold
            runs.append(Run(text, bold))
        lines.append(tuple(Run(printable(html.unescape(t)), b) for t, b in runs if t))
    return tuple(lines)


def plain(markup: str) -> str:
    return " ".join("".join(run.text for run in line) for line in from_markup(markup))


@cache
def _font(bold: bool) -> ImageFont.FreeTypeFont:
    path = FONTS / ("Inter-SemiBold.ttf" if bold else "Inter-Regular.ttf")
    return ImageFont.truetype(path, _EM, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=4096)
def _advance(letter: str, bold: bool) -> float:
    wide = unicodedata.east_asian_width(letter) in "WF"
    return 1.0 if wide else _font(bold).getlength(letter) / _EM


def width(text: str, size: float, bold: bool = False) -> float:
    return size * sum(_advance(letter, bold) for letter in text)


def extent(lines: Lines, size: float) -> tuple[float, float]:
    widths = [sum(width(text, size, bold) for text, bold in line) for line in lines]
    return max(widths, default=0), len(lines) * size * LINE_HEIGHT


def wrapped(text: str, room: float, size: float, bold: bool = False) -> Lines:
    """Plain text broken at spaces, and within a word only where the word alone is too long.

    >>> [line[0].text for line in wrapped("one two three", 50, 12)]
    ['one two', 'three']
    """
    lines = [""]
    for word in printable(text).split(" "):
        if lines[-1] and width(f"{lines[-1]} {word}", size, bold) > room:
            lines.append("")
        for letter in f" {word}" if lines[-1] else word:
            if width(lines[-1] + letter, size, bold) > room:
                lines.append("")
            lines[-1] += letter
    return tuple((Run(line, bold),) for line in lines if line)
