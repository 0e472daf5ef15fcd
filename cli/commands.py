"""All commands together, and what becomes of a user's mistake."""

import io
import os
import sys
from collections.abc import Sequence
from contextlib import nullcontext
from difflib import get_close_matches

import click

from cli import analyses, fetch, inspect, library, reports, serve
from cli.progress import reading_bar
from core.errors import LifeshockError
from data.progress import within_memory
from lifeshock.text.advice import refusal

_MISTAKE = 2


def application() -> click.Group:
    return click.Group(
        "lifeshock",
        commands=[
            serve.COMMAND,
            *analyses.COMMANDS,
            *reports.COMMANDS,
            inspect.COMMAND,
            *library.COMMANDS,
            fetch.COMMAND,
        ],
        help="What a mortality shock did to lifespans. With no command, opens the dashboard.",
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )


def is_brief(arguments: Sequence[str]) -> bool:
    """Whether the command reads its data once, answers and ends."""
    brief = (*analyses.COMMANDS, inspect.COMMAND, *library.COMMANDS)
    return any(command.name in arguments[:1] for command in brief)


def run(arguments: Sequence[str]) -> int:
    """The exit status: 2 for a user's mistake."""
    if not arguments or (
        arguments[0].startswith("-") and arguments[0] not in ("-h", "--help", "--version")
    ):
        arguments = ["serve", *arguments]
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows pipe cannot take "−" otherwise
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        with within_memory():
            _dispatch(list(arguments))
        sys.stdout.flush()
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else 1
    except click.Abort:
        raise KeyboardInterrupt from None
    except click.UsageError as error:
        return _refuse(_in_one_sentence(error))
    except LifeshockError as error:
        return _refuse(refusal(error))
    except BrokenPipeError:  # the reader has all that it wants, as with `| head`
        _drop_unwritten_output()
    except OSError as error:
        _drop_unwritten_output()
        what = error.filename or "The output"
        return _refuse(f"{what} could not be used ({error.strerror}): check the disk and rights.")
    return 0


def _dispatch(arguments: list[str]) -> None:
    group = application()
    if arguments[0] == "--version":
        from importlib.metadata import version

        print(f"lifeshock {version('lifeshock')}")
    elif arguments[0].startswith("-") or arguments[0] in group.commands:
        bar = nullcontext() if arguments[0] == "fetch" else reading_bar()  # which has its own
        with bar, group.make_context("lifeshock", arguments) as context:
            group.invoke(context)
    else:
        close = get_close_matches(arguments[0][:40], group.commands, n=1)
        remedy = f"did you mean {close[0]}?" if close else "`lifeshock --help` lists them."
        raise LifeshockError(f"There is no command {arguments[0][:40]!r}: {remedy}")


def _in_one_sentence(error: click.UsageError) -> str:
    command = error.ctx.command_path if error.ctx else "lifeshock COMMAND"
    if not isinstance(error, click.NoSuchOption):
        return f"{error.format_message().rstrip('.')}: see `{command} --help`."
    close = get_close_matches(error.option_name, error.possibilities or (), n=1, cutoff=0.75)
    remedy = f"did you mean {close[0]}?" if close else f"`{command} --help` lists them."
    return f"There is no option {error.option_name[:40]}: {remedy}"


def _refuse(sentence: str) -> int:
    print(sentence, file=sys.stderr)
    return _MISTAKE


def _drop_unwritten_output() -> None:
    """Python would try to write it again on its way out, and print the failure."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
