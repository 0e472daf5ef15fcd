"""The label of each curve's peak."""

from collections.abc import Sequence

from core.rolling import Rolling
from lifeshock import words
from lifeshock.charts import plot
from lifeshock.charts.plot import Json, Style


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
