"""Names beside the outermost points of a scatter, where they cover nothing."""

from collections.abc import Sequence

import numpy as np

from lifeshock.charts import plot
from lifeshock.charts.plot import Json

_PIXELS = (500, 320)  # of the plotting area on a desktop
_MOST, _MOST_TRIED = 16, 40
_LETTER, _HALF_HEIGHT, _GAP = 7, 8, 8


def point_labels(
    names: Sequence[str], x: Sequence[float], y: Sequence[float], ranges: tuple[float, float]
) -> list[Json]:
    """`ranges` are the lengths of the axes. A phone shows the first label only."""
    points = np.array([x, y]).T / ranges * _PIXELS
    # Centre and half-size of everything that a label must keep clear of.
    taken = np.hstack([points, np.full(points.shape, 4.0)])
    outermost = np.argsort(-np.linalg.norm(points - np.median(points, axis=0), axis=-1))
    labels: list[Json] = []
    for index in outermost[:_MOST_TRIED].tolist():
        name = plot.shortened(names[index])
        half = np.array([_LETTER * len(name) / 2, _HALF_HEIGHT])
        for way in ((-1, 0), (1, 0), (0, 1), (0, -1)):
            shift = way * (half + _GAP)
            centre = points[index] + shift
            inside = min(points[:, 0].min(), 0) <= centre[0] - half[0]
            inside &= centre[0] + half[0] <= points[:, 0].max() + 50
            clear = (np.abs(taken[:, :2] - centre) > taken[:, 2:] + half).any(axis=-1).all()
            if inside and clear and len(labels) < _MOST:
                taken = np.vstack([taken, [*centre, *half]])
                place = {"xshift": float(shift[0]), "yshift": float(shift[1])}
                kind = {"name": "needs room"} if labels else {}
                anchors = {"xanchor": "center", "yanchor": "middle"}
                labels.append(
                    plot.label(x[index], y[index], plot.text(name)) | place | kind | anchors
                )
                break
    return labels
