"""Commands built from tables of keys, and the settings and selection that their flags give."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from data.settings import Settings
from lifeshock.keys.kinds import SWITCH, Key, flag_of, free_text, one_of
from lifeshock.keys.reading import READING, read_options, with_pattern_read
from lifeshock.keys.selection import Selection

Given = Mapping[str, Any]
"""The options that were used: a text, several for a repeatable one, or True for a switch."""

FORMAT = {
    "format": Key(one_of("table", "csv", "json"), "The form of the output; table by default.")
}
DATA = {
    "data": Key(
        free_text("PATH"),
        "A file or folder to use without storing it; - is standard input.",
        repeatable=True,
    ),
    **READING,
}


def command(
    name: str,
    summary: str,
    action: Callable[[Given], None],
    options: Mapping[str, Key],
    *,
    arguments: Sequence[click.Argument] = (),
    unlisted: Mapping[str, Key] | None = None,
) -> click.Command:
    """`unlisted` options are accepted but not shown in the help."""

    def act(**values: Any) -> None:
        action({key: value for key, value in values.items() if value not in (None, False, ())})

    params: list[click.Parameter] = [*arguments]
    params += [_option(key, about, hidden=False) for key, about in options.items()]
    params += [_option(key, about, hidden=True) for key, about in (unlisted or {}).items()]
    return click.Command(name, callback=act, params=params, help=summary, short_help=summary)


def _option(name: str, key: Key, *, hidden: bool) -> click.Option:
    help = f"{key.help} Repeatable." if key.repeatable else key.help
    if key.kind is SWITCH:
        return click.Option([flag_of(name)], is_flag=True, help=help, hidden=hidden)
    return click.Option(
        [flag_of(name)],
        metavar=key.kind.placeholder,
        multiple=key.repeatable,
        help=help,
        hidden=hidden,
    )


def selection_keys(names: Iterable[str]) -> dict[str, Key]:
    return {name: Selection.table()[name] for name in names}


def other_keys(names: Iterable[str]) -> dict[str, Key]:
    return selection_keys(sorted(Selection.table().keys() - set(names)))


def value_of(given: Given, keys: Mapping[str, Key], name: str, default: Any) -> Any:
    return keys[name].read(flag_of(name), given[name]) if name in given else default


def format_of(given: Given) -> str:
    return str(value_of(given, FORMAT, "format", "table"))


def texts_of(given: Given, names: Iterable[str]) -> dict[str, tuple[str, ...]]:
    used = {name: given[name] for name in names if name in given}
    return {name: value if isinstance(value, tuple) else (value,) for name, value in used.items()}


def selection_from(given: Given) -> Selection:
    texts = {
        name: "1" if value is True else value
        for name, value in given.items()
        if name in Selection.table()
    }
    return Selection.parse(with_pattern_read(texts))


def settings_from(given: Given) -> Settings:
    """The environment's settings, with the command's on top."""
    settings = Settings.from_environment()
    options = read_options(texts_of(given, READING), settings.read_options)
    data = (*(Path(path).expanduser() for path in given.get("data", ())), *settings.data)
    return replace(settings, data=data, read_options=options)
