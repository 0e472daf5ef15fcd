"""Charts as files, with no browser. The description of a chart is the page's own Plotly JSON.

`figure.draw` turns that description into marks (outlines, dots and labels), `svg` writes the marks
down, and Typst makes a PNG or PDF of the result. `office/` makes a PowerPoint chart from the same.
"""

from core.errors import LifeshockError
from lifeshock.charts.plot import Chart

__all__ = ["CHART_ENDINGS", "chart_file"]

CHART_ENDINGS = (".svg", ".png", ".pdf")


def chart_file(chart: Chart, ending: str) -> bytes:
    """The chart with its title, subtitle, note and source, in the format that `ending` names."""
    from lifeshock.chart_files import poster

    if ending.lower() not in CHART_ENDINGS:
        raise LifeshockError(
            "The ending of a chart's file picks its format: choose .svg, .png or .pdf."
        )
    return poster.as_file(chart, ending.lower())
