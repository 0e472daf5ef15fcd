"""What the charts of causes share."""

from collections.abc import Sequence
from textwrap import wrap

import numpy as np

from core.types import Array
from lifeshock.charts import plot
from lifeshock.charts.plot import Json
from lifeshock.studies.causes import CauseStudy
from lifeshock.text import words
from lifeshock.text.baseline import baseline_words
from lifeshock.text.causes import own_baseline

REST = "All others"
_REST_COLOR = "#b9c0c8"
_NAME_LETTERS, _LETTER_WIDTH = 23, 5.7


def source_of(found: CauseStudy) -> str:
    return words.credit(*found.sources)


def context(found: CauseStudy, *, with_baseline: bool = True) -> str:
    study = found.study
    against = f" against {baseline_words(found.summary)}" if with_baseline else ""
    if with_baseline and (shares := own_baseline(found)):
        against += f", divided among the causes {shares}"
    return f"{words.population(study.place, study.selection.sex)}, {study.span.label}{against}."


def colors(found: CauseStudy, names: Sequence[str]) -> list[str]:
    """The causes that lead the shock keep their colours from chart to chart."""
    kept = {}
    if split := found.split:
        order = np.argsort(-np.abs(split.mul), kind="stable")
        kept = dict(zip((split.causes[at].name for at in order), plot.PALETTE, strict=False))
    free = [color for color in plot.PALETTE if color not in {kept.get(name) for name in names}]
    return [_REST_COLOR if name == REST else kept.get(name) or free.pop(0) for name in names]


def ranked_bars(
    names: Sequence[str],
    values: Array,
    unit: str,
    shades: Sequence[str] | str,
    *,
    digits: int = 2,
    total: bool = False,
) -> Json:
    """One bar a row, its figure to the right. With `total`, the last row is set apart."""
    figure = plot.ranked(
        names, values.tolist(), unit, row=29, type="bar", orientation="h", marker={"color": shades}
    )
    bars, layout = figure["data"][0], figure["layout"]
    del bars["mode"]
    figures = {
        "type": "scatter",
        "mode": "text",
        "x": plot.values(np.nan_to_num(values).clip(min=0)),
        "y": bars["y"],
        "text": [f"\u00a0{words.number(value, digits)}" for value in values],
        "textposition": "middle right",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    figure["data"].append(figures)
    # Two short lines leave the bars some room on a phone.
    lines = [wrap(name, _NAME_LETTERS, max_lines=2, placeholder="…") for name in names]
    widest = max(len(line) for own in lines for line in own)
    low, high = np.nanmin([*values, 0]), np.nanmax([*values, 0])
    layout["xaxis"]["range"] = [1.04 * low, 1.02 * high if high > low else 1]
    layout["yaxis"] |= {
        "ticktext": ["<br>".join(map(plot.text, own)) for own in lines],
        "tickfont": {"size": 11},
        "showgrid": False,
    }
    layout["margin"] |= {"l": round(14 + _LETTER_WIDTH * widest), "r": 40}
    if total:
        layout["shapes"] = [plot.rule(y=len(names) - 1.5, dash="solid")]
    return figure
