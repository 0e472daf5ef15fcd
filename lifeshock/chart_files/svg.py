"""Marks written as SVG. Words stay text, which can be searched, copied and edited."""

from collections.abc import Iterable
from html import escape
from typing import NamedTuple

from lifeshock.chart_files import lettering
from lifeshock.chart_files.marks import Box, Colour, Dot, Label, Mark, Outline, Pen, Point, area

_DASHES = {
    "dot": (1, 1),
    "dash": (3, 2),
    "longdash": (5, 2),
    "dashdot": (3, 1, 1, 1),
    "longdashdot": (5, 2, 1, 2),
}
_HATCH = (
    '<pattern id="{}" width="6" height="6" patternUnits="userSpaceOnUse" '
    'patternTransform="rotate(45)"><rect width="1.2" height="6" fill="#fff"/></pattern>'
)
_BASELINE = 1.01  # font sizes below the top of a line


class Shifted(NamedTuple):
    by: Point
    marks: Iterable[Mark]


def svg(
    marks: Iterable[Mark | Shifted], width: float, height: float, title: str, name: str = "c"
) -> str:
    """`name` keeps apart the ids of several pictures in one HTML page."""
    clips: dict[Box, str] = {}

    def element(mark: Mark | Shifted) -> str:
        if isinstance(mark, Shifted):
            inner = "".join(map(element, mark.marks))
            return f'<g transform="translate({mark.by[0]:.1f} {mark.by[1]:.1f})">{inner}</g>'
        if isinstance(mark, Label):
            return _label(mark)
        if isinstance(mark, Dot):
            place = f'cx="{mark.at[0]:.1f}" cy="{mark.at[1]:.1f}" r="{mark.size / 2:g}"'
            return f"<circle {place}{_look(mark.fill, mark.pen)}/>"
        clip = clips.setdefault(mark.within, f"{name}-{len(clips)}") if mark.within else ""
        return _outline(mark, clip, f"{name}-hatch")

    parts = [element(mark) for mark in marks]
    shared = [
        f'<clipPath id="{i}"><path d="{_path(area(b, None))}"/></clipPath>'
        for b, i in clips.items()
    ]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}" '
        f'viewBox="0 0 {width:g} {height:g}" role="img" font-family="{lettering.FAMILIES}" '
        f'stroke-linejoin="round" fill-rule="evenodd">'
        f"<title>{escape(lettering.printable(title))}</title>"
        f"<defs>{_HATCH.format(f'{name}-hatch')}{''.join(shared)}</defs>{''.join(parts)}</svg>"
    )


def _paint(use: str, paint: Colour) -> str:
    faint = f' {use}-opacity="{paint.alpha:.2f}"' if paint.alpha < 1 else ""
    return f' {use}="#{paint.hex}"{faint}'


def _look(fill: Colour | None, pen: Pen | None) -> str:
    look = _paint("fill", fill) if fill else ' fill="none"'
    if pen:
        look += f'{_paint("stroke", pen.colour)} stroke-width="{pen.width:g}"'
        if pen.dash != "solid":
            lengths = (n * max(pen.width, 2.5) for n in _DASHES.get(pen.dash, _DASHES["dash"]))
            look += f' stroke-dasharray="{" ".join(f"{length:g}" for length in lengths)}"'
    return look


def _path(mark: Outline) -> str:
    end = "Z" if mark.closed else ""
    return "".join(f"M{' '.join(f'{x:.1f},{y:.1f}' for x, y in part)}{end}" for part in mark.parts)


def _outline(mark: Outline, clip: str, hatch: str) -> str:
    start = f'<path d="{_path(mark)}"' + (f' clip-path="url(#{clip})"' if clip else "")
    hatching = f'{start} fill="url(#{hatch})"/>' if mark.hatched else ""
    return f"{start}{_look(mark.fill, mark.pen)}/>{hatching}" if mark.parts else ""


def _label(mark: Label) -> str:
    box, turn = mark.box, ""
    parts = [_outline(area(box, mark.background), "", "")] if mark.background else []
    align = "center" if mark.upright else mark.align or mark.xanchor
    middle = (box.left + box.right) / 2, (box.top + box.bottom) / 2
    x, top = {"left": box.left, "center": middle[0], "right": box.right}[align], box.top
    if mark.upright:
        turn = f' transform="rotate(-90 {middle[0]:.1f} {middle[1]:.1f})"'
        top = middle[1] - box.width / 2
    anchor = {"left": "start", "center": "middle", "right": "end"}[align]
    look = f'font-size="{mark.size:g}" text-anchor="{anchor}"{_paint("fill", mark.colour)}{turn}'
    for number, line in enumerate(mark.lines):
        y = top + mark.size * (_BASELINE + number * lettering.LINE_HEIGHT)
        runs = (
            f'<tspan font-weight="600">{escape(t)}</tspan>' if b else escape(t) for t, b in line
        )
        parts.append(f'<text x="{x:.1f}" y="{y:.1f}" {look}>{"".join(runs)}</text>')
    return "".join(parts)
