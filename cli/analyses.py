"""One command for each analysis."""

from functools import partial

import click

from cli import output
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
from lifeshock.analysis import Analysis


def _answer(analysis: Analysis, given: Given) -> None:
    form, selection = format_of(given), selection_from(given)
    result = analysis.run(Workspace(settings_from(given)).catalog(), selection)
    output.show_result(result, form)


def _command(analysis: Analysis) -> click.Command:
    return command(
        analysis.name,
        analysis.summary,
        partial(_answer, analysis),
        selection_keys(analysis.keys) | FORMAT | DATA,
        unlisted=other_keys(analysis.keys),
    )


COMMANDS = [_command(analysis) for analysis in ANALYSES.values()]
