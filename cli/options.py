"""The options that commands share. Their texts are checked by `Selection`, not here."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

import typer

from core.errors import LifeshockError
from data.parts import READ_CHOICES, ReadOptions
from data.settings import Settings

Given = Mapping[str, Any]


@dataclass(frozen=True)
class Option:
    metavar: str
    help: str
    kind: Any = str | None
    positional: bool = False


OPTIONS = {
    "country": Option("PLACE", "A code or a name; hmd:USA picks a source."),
    "sex": Option("both|female|male", "Default: both."),
    "baseline": Option("YEARS", "2019, or 2015-2019 pooled. Default: the year before."),
    "shock": Option("YEAR", "Default: 2020, or the last year with data."),
    "trend": Option("", "Carry the baseline's trend to the shock year.", bool),
    "rule": Option("exact|conservative", "The rule for years of life lost."),
    "against": Option("PLACE", "Take the baseline from another place."),
    "against_sex": Option("SEX", "Take the baseline from another sex."),
    "standard": Option("who|europe|us|mean", "The standard population."),
    "series": Option("NAME", "A source (jhu), a kind (all, covid) or a file's name."),
    "window": Option("DAYS", "Default: 7."),
    "payll": Option("YEARS", "Years lost per death, or covid, excess or proportional."),
    "pattern": Option("FILE|TEXT", "Death rates by age for the PAYLL, as in 0:1,45:30,65:400."),
    "expected_deaths": Option("PER_YEAR", "Deaths from all causes to expect."),
    "life_table": Option("PLACE", "Whose life table to borrow."),
    "start": Option("DATE", "Default: 1 January of the shock year."),
    "end": Option("DATE", "Default: 31 December of the shock year."),
    "epsilon": Option("SHARE", "The rise in all death rates. Default: 0.1."),
    "yll": Option("YEARS", "Convert these years of life lost."),
    "e0_loss": Option("YEARS", "Convert this loss of life expectancy."),
    "to_age": Option("AGE", "The limit for PYLL. Default: 75."),
    "format": Option("table|csv|json", "Default: table."),
    "output": Option("FILE", "Where to write."),
    "data": Option(
        "PATH", "A file or folder to use without storing it; repeatable.", list[str] | None
    ),
    "population_date": Option(
        "start|mid|end", "When a file's population was counted. Default: mid."
    ),
    "place": Option("NAME", "The place that a file is about."),
    "region_of": Option("COUNTRY", "The country of a file's regions."),
    "column": Option(
        "HEADING=ROLE", "What a column holds, as in Tote=deaths; repeatable.", list[str] | None
    ),
    "measure": Option("deaths|population|exposure|rates", "What a file's figures are."),
    "decimal": Option("point|comma", "A file's decimal mark."),
    "date_order": Option("dmy|mdy", "How a file writes 01/02/2020."),
    "cause": Option("all|covid", "What a series counts."),
    "counts": Option("new|cumulative", "How a series counts."),
}
READING = ("place", "region_of", "column", *READ_CHOICES)


def command(
    app: typer.Typer,
    name: str,
    summary: str,
    shared: Iterable[str],
    action: Callable[[Given], None],
    /,
    **own: Option,
) -> None:
    """Add a command whose action gets the options that were given, by name."""

    def run(**values: Any) -> None:
        action({key: value for key, value in values.items() if value not in (None, False, [])})

    options = own | {key: OPTIONS[key] for key in shared}
    parameters = [_parameter(key, option) for key, option in options.items()]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    app.command(name, help=summary)(run)


def _parameter(key: str, option: Option) -> inspect.Parameter:
    default: Any = inspect.Parameter.empty
    if option.positional:
        info = typer.Argument(metavar=option.metavar, help=option.help)
    else:
        info = typer.Option(f"--{key.replace('_', '-')}", metavar=option.metavar, help=option.help)
        default = False if option.kind is bool else None
    annotation: Any = Annotated[option.kind, info]
    return inspect.Parameter(
        key, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation
    )


def choice(given: Given, key: str, choices: Iterable[str]) -> str | None:
    value = given.get(key)
    if value is not None and value.lower() not in choices:
        flag = f"--{key.replace('_', '-')}"
        raise LifeshockError(f"{value[:40]!r} is no value for {flag}: give {', '.join(choices)}.")
    return value.lower() if value else None


def settings_from(given: Given) -> Settings:
    """The environment's settings, with the command's on top."""
    settings, columns = Settings.from_environment(), {}
    for pair in given.get("column", ()):
        heading, equals, role = pair.rpartition("=")
        if not equals:
            raise LifeshockError(f"--column {pair[:40]} lacks a role: write it as Tote=deaths.")
        columns[heading.strip()] = role.strip()
    chosen: dict[str, Any] = {
        key: choice(given, key, values) for key, values in READ_CHOICES.items()
    }
    chosen["population_date"] = chosen["population_date"] or settings.read_options.population_date
    options = ReadOptions(
        place=given.get("place", ""),
        region_of=given.get("region_of", ""),
        columns=columns,
        **chosen,
    )
    data = (*(Path(path).expanduser() for path in given.get("data", ())), *settings.data)
    return replace(settings, data=data, read_options=options)
