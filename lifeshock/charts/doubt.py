"""A chart of figures that are in doubt states no finding."""

from collections.abc import Iterable
from dataclasses import replace

from core.notes import Note, weighing
from lifeshock.charts.plot import Chart

IN_DOUBT = "In doubt: the figures as they are"


def unless_doubted(chart: Chart, notes: Iterable[Note]) -> Chart:
    return replace(chart, title=IN_DOUBT) if weighing(notes, "doubt") else chart
