"""Labels beside points, placed where they cover nothing."""

from collections.abc import Sequence

import numpy as np

from lifeshock.charts import plot
from lifeshock.charts.plot import Json

_PIXELS = (500, 320)  # of the plotting area on a desktop
_MOST, _MOST_TRIED = 16, 40
_LETTER, _HALF_HEIGHT, _GAP = 7, 8, 8
_BESIDE: dict[tuple[int, int], Json] = {
    (-1, 0): {"xanchor": "right", "xshift": -6},
    (1, 0): {"xanchor": "left", "xshift": 6},
    (0, 1): {"yanchor": "bottom", "yshift": 5},
    (0, -1): {"yanchor": "top", "yshift": -5},
}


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
