"""One command for each analysis."""

from functools import partial
from pathlib import Path

import click

from cli import output
from cli.destination import destination
from cli.options import (
    DATA,
    FORMAT,
    Given,
    command,
    format_of,
    other_keys,
    selection_from,
    selection_keys,
    settings_from,
)
from data.library.workspace import Workspace
from lifeshock.analyses import ANALYSES
from lifeshock.analyses.analysis import Analysis
from lifeshock.chart_files import chart_file
from lifeshock.keys.kinds import Key, free_text

_CHART = {"chart": Key(free_text("FILE"), "Save the main chart too, as .svg, .png or .pdf.")}


def _answer(analysis: Analysis, given: Given) -> None:
    form, selection = format_of(given), selection_from(given)
    settings = settings_from(given)
    chart = destination(given, "chart", settings) if "chart" in given else None
    result = analysis.run(Workspace(settings).catalog(), selection, is_about_data="data" in given)
    if chart:
        chart.write(chart_file(result.chart(), Path(chart.name).suffix))
    output.show_result(result, form)


def _command(analysis: Analysis) -> click.Command:
    return command(
        analysis.name,
        analysis.summary,
        partial(_answer, analysis),
        selection_keys(analysis.keys) | FORMAT | _CHART | DATA,
        unlisted=other_keys(analysis.keys),
    )


COMMANDS = [_command(analysis) for analysis in ANALYSES.values()]
