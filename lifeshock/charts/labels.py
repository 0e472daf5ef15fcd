"""Labels beside peaks and points, placed where they cover nothing."""

from collections.abc import Sequence

import numpy as np

from core.dated.rolling import Rolling
from lifeshock.charts import plot
from lifeshock.charts.plot import Json, Style
from lifeshock.text import words

_PIXELS = (500, 320)  # of the plotting area on a desktop
_MOST, _MOST_TRIED = 16, 40
_LETTER, _HALF_HEIGHT, _GAP = 7, 8, 8
_BESIDE: dict[tuple[int, int], Json] = {
    (-1, 0): {"xanchor": "right", "xshift": -6},
    (1, 0): {"xanchor": "left", "xshift": 6},
    (0, 1): {"yanchor": "bottom", "yshift": 5},
    (0, -1): {"yanchor": "top", "yshift": -5},
}


def peak_labels(results: Sequence[Rolling], styles: Sequence[Style], height: float) -> list[Json]:
    """Each label above its peak, or beside it under a higher one; lifted where two would meet."""
    labels, placed = [], list[tuple[float, float]]()
    pairs = zip(results, styles, strict=True)
    peaks = [(r.peak, r, style) for r, style in pairs if r.peak and r.peak_verdict != "ordinary"]
    first, last = min(r.dates[0] for r in results).item(), max(r.dates[-1] for r in results).item()
    span = max((last - first).days, 1)
    for (when, mul), result, style in sorted(peaks, key=lambda found: found[0][1]):
        along = (when - first).days / span
        level = at = mul / height + 0.05
        for other_along, other_level in placed:
            if abs(other_along - along) < 0.35 and abs(other_level - level) < 0.06:
                level = other_level + 0.06
        placed.append((along, level))
        text = f"<b>{plot.text(plot.shortened(style.label))} {words.number(mul, 1)}</b>"
        if len(results) == 1:
            daily = result.series.step in ("day", "week")
            date = f"on {when.day} {when:%b}" if daily else f"in {when:%b}"
            text = f"<b>{words.number(mul, 1)}</b> {date}"
        beneath = any(m > mul and abs((day - when).days) < span / 8 for (day, m), _, _ in peaks)
        side = -1 if along > 0.6 else 1
        aside = {"ax": 45 * side, "xanchor": "left" if side > 0 else "right"} if beneath else {}
        labels.append(
            plot.label(when.isoformat(), mul, text, style.color)
            | {"showarrow": True, "arrowhead": 0, "arrowwidth": 1, "arrowcolor": style.color}
            | {"ax": 0, "ay": -14 - 300 * (level - at), "bgcolor": "#ffffffcc"}
            | {"xanchor": "left" if along < 0.15 else "right" if along > 0.85 else "center"}
            | aside
        )
    return labels


def point_labels(
    names: Sequence[str], x: Sequence[float], y: Sequence[float], ranges: tuple[float, float]
) -> list[Json]:
    """`ranges` are the lengths of the axes."""
    points = np.array([x, y]).T / ranges * _PIXELS
    # Centre and half-size of everything that a label must keep clear of.
    taken = np.hstack([points, np.full(points.shape, 4.0)])
    outermost = np.argsort(-np.linalg.norm(points - np.median(points, axis=0), axis=-1))
    labels: list[Json] = []
    for index in outermost[:_MOST_TRIED].tolist():
        name = plot.shortened(names[index])
        half = np.array([_LETTER * len(name) / 2, _HALF_HEIGHT])
        for way, place in _BESIDE.items():
            centre = points[index] + way * (half + _GAP)
            inside = min(points[:, 0].min(), 0) <= centre[0] - half[0]
            inside &= centre[0] + half[0] <= points[:, 0].max() + 50
            clear = (np.abs(taken[:, :2] - centre) > taken[:, 2:] + half).any(axis=-1).all()
            if inside and clear and len(labels) < _MOST:
                taken = np.vstack([taken, [*centre, *half]])
                label = plot.label(x[index], y[index], plot.text(name))
                labels.append(label | place | plot.OPTIONAL)
                break
    return labels
