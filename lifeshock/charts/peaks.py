"""The labels of the peaks of curves."""

from collections.abc import Sequence

from core.dated.rolling import Rolling
from lifeshock.charts import plot
from lifeshock.charts.plot import Json, Style
from lifeshock.results.windows import is_by_calendar, peak_index, plotted_days
from lifeshock.text import words


def peak_labels(results: Sequence[Rolling], styles: Sequence[Style], height: float) -> list[Json]:
    """Each label above its peak, or beside it under a higher one; lifted where two would meet."""
    labels, placed = [], list[tuple[float, float]]()
    peaks = [
        (float(result.mul[at]), plotted_days(result)[at].item(), result, style)
        for result, style in zip(results, styles, strict=True)
        if (at := peak_index(result)) is not None
    ]
    first, last = min(r.dates[0] for r in results).item(), max(r.dates[-1] for r in results).item()
    span = max((last - first).days, 1)
    for mul, when, result, style in sorted(peaks, key=lambda found: found[0]):
        along = (when - first).days / span
        level = lowest = mul / height + 0.05
        for other_along, other_level in placed:
            if abs(other_along - along) < 0.35 and abs(other_level - level) < 0.06:
                level = other_level + 0.06
        placed.append((along, level))
        name, size = plot.text(plot.shortened(result.series.place.name)), words.number(mul, 1)
        text = f"<b>{name} {size}</b>"
        if len(results) == 1:
            date = f"in {when:%b}" if is_by_calendar(result) else f"on {when.day} {when:%b}"
            if result.series.step == "quarter":
                date = f"in Q{(when.month + 2) // 3}"
            text = f"<b>{size}</b> {date}"
        beneath = any(m > mul and abs((day - when).days) < span / 8 for m, day, _, _ in peaks)
        side = -1 if along > 0.6 else 1
        aside = {"ax": 45 * side, "xanchor": "left" if side > 0 else "right"} if beneath else {}
        labels.append(
            plot.label(when.isoformat(), mul, text, style.color)
            | {"showarrow": True, "arrowhead": 0, "arrowwidth": 1, "arrowcolor": style.color}
            | {"ax": 0, "ay": -14 - 300 * (level - lowest), "bgcolor": "#ffffffcc"}
            | {"xanchor": "left" if along < 0.15 else "right" if along > 0.85 else "center"}
            | aside
        )
    return labels
