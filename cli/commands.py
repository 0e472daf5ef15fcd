"""All commands together, and what becomes of a user's mistake."""

import io
import sys
from collections.abc import Sequence
from importlib.metadata import version

import typer

from cli import analyses, library, serve
from core.errors import LifeshockError


def application() -> typer.Typer:
    app = typer.Typer(
        help="What a mortality shock did to lifespans. With no command, opens the dashboard.",
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for module in (serve, analyses, library):
        module.register(app)
    return app


def run(arguments: Sequence[str]) -> int:
    """The exit status: 2 for a user's mistake."""
    if list(arguments) == ["--version"]:
        print(f"lifeshock {version('lifeshock')}")
        return 0
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in ("-h", "--help")):
        arguments = ["serve", *arguments]
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows pipe cannot take "−" otherwise
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        application()(args=list(arguments), prog_name="lifeshock")
    except LifeshockError as error:
        print(error, file=sys.stderr)
        return 2
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else 1
    return 0
