"""What files leave open: the questions about it, the user's answers, and those for one file."""

import re
import shlex
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Literal, TypeAlias, get_args

from core.errors import LifeshockError
from data.files.inputs import InputFile, UnknownFormatError

Measure: TypeAlias = Literal["deaths", "exposure", "population", "rates"]
CountedAt: TypeAlias = Literal["start", "mid", "end"]

READ_CHOICES = {
    "population_date": get_args(CountedAt),
    "measure": get_args(Measure),
    "decimal": ("point", "comma"),
    "date_order": ("dmy", "mdy"),
    "cause": ("all", "covid"),
    "counts": ("new", "cumulative", "rows"),
}
LABEL_ROLES = (
    *("place", "region", "year", "age", "sex", "date", "start", "end", "week", "month", "quarter"),
    *("day", "cause", "measure", "sum", "ignore"),
)
FIGURE_ROLES = ("deaths", "population", "exposure", "rates", "qx", "covid", "expected")
ROLES = (*FIGURE_ROLES, *LABEL_ROLES)
"""What a column can be said to hold."""

_CHOICES_SHOWN = 4
_REPEATED = ("sheet", "where", "value", "year", "weeks")
_SINGLE = ("population_date", "place", "region_of", "decimal", "date_order", "cause", "counts")


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers to what a file leaves open."""

    population_date: CountedAt | None = None
    place: str = ""
    """The place of a file that holds only one, and does not name a country."""
    region_of: str = ""
    """The country that a file's regions belong to."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """Heading → role, such as `age` or `deaths male`. `file.csv:heading` limits it to one file."""
    decimal: Literal["point", "comma"] | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    cause: str | None = None
    """What a dated table without causes counts: `all`, `covid`, or any cause's name."""
    counts: Literal["new", "cumulative", "rows"] | None = None
    """`rows` says that each row is one death."""
    measure: Measure | None = None
    """What the cells of a table hold, where neither its headings nor its name say."""
    # The rest hold texts as the user typed them; `file.csv:` before one limits it to that file.
    sheet: tuple[str, ...] = ()
    """The sheets of a workbook to read."""
    where: tuple[str, ...] = ()
    """`HEADING=VALUE`: the rows to keep."""
    value: tuple[str, ...] = ()
    """`TEXT=MEANING`: what a label stands for."""
    year: tuple[str, ...] = ()
    """The year of a file that gives none."""
    weeks: tuple[str, ...] = ()
    """`iso`, `us` or `january`."""
    places: tuple[str, ...] = ()
    """`FILE:NAME`: the place of one file, which wins over `place`."""


@dataclass(frozen=True)
class FileOptions(ReadOptions):
    """Without the `FILE:` prefixes, and without what they reserve for other files."""

    format_columns: Mapping[str, str] = field(default_factory=dict)
    """The roles that the file's format gives its columns."""
    firm: frozenset[str] = frozenset()
    """Options that can only be meant for this file, so they outrank its title and its name."""
    matched: set[str] = field(default_factory=set, compare=False)
    """The sheets and headings that were found, as the user typed them; shared among the files."""

    def over(self, defaults: ReadOptions) -> "FileOptions":
        names = (*_SINGLE, "measure", "weeks")
        own = {name: getattr(self, name) or getattr(defaults, name) for name in names}
        return replace(self, format_columns=defaults.columns, **own)


def options_for(
    names: Collection[str], all_names: Collection[str], options: ReadOptions, matched: set[str]
) -> FileOptions:
    """`names` are those of one file, or of one sheet and its workbook."""
    values = {f.name: getattr(options, f.name) for f in fields(ReadOptions)}
    is_alone = len(all_names) == 1
    firm = {name for name in ("place", "measure", "year") if is_alone and values[name]}
    for option in _REPEATED:
        own, common = _sorted_out(values[option], names, all_names)
        values[option] = (*own.values(), *common)
        firm |= {option} if own else set()
    own, common = _sorted_out(options.places, names, all_names)
    values["place"] = [options.place, *common, *own.values()][-1]
    firm |= {"place"} if own or (common and is_alone) else set()
    own, common = _sorted_out(options.columns, names, all_names)
    values["columns"] = {text: options.columns[text] for text in common}
    values["columns"] |= {heading: options.columns[text] for text, heading in own.items()}
    return FileOptions(**values, firm=frozenset(firm), matched=matched)


def pair(option: str, text: str) -> tuple[str, str]:
    """The two sides of `--where HEADING=VALUE` or `--value TEXT=MEANING`."""
    left, equals, right = text.partition("=") if option == "where" else text.rpartition("=")
    if not (equals and left.strip()):
        form = "HEADING=VALUE" if option == "where" else "TEXT=MEANING"
        raise LifeshockError(f"--{option} {text[:40]} lacks one side: write it as {form}.")
    return left.strip(), right.strip()


def check_all_matched(options: ReadOptions, all_names: Collection[str], matched: set[str]) -> None:
    """A misspelt filter must not leave the user believing that it was applied."""
    for option, what in (("sheet", "sheet"), ("where", "heading")):
        for text in getattr(options, option):
            name = next((rest for n in all_names if (rest := _after(text, n))), text)
            name = pair(option, name)[0] if option == "where" else name
            if not any(found == name or name.endswith(f":{found}") for found in matched):
                raise LifeshockError(
                    f"No file has the {what} {name[:60]!r}: correct --{option} or leave it out."
                )
    for text in options.places:
        named = re.match(r".*\.\w{1,8}(?=:)", text)  # a colon may also be part of a place's name
        if named and not any(_after(text, name) for name in all_names):
            raise LifeshockError(
                f"No file is called {named[0][:60]!r}: correct --place or leave it out."
            )


def _sorted_out(
    texts: Iterable[str], names: Collection[str], all_names: Collection[str]
) -> tuple[dict[str, str], list[str]]:
    """The texts for this file only, each with what follows its prefix, and those for any file."""
    own, common = {}, []
    for text in texts:
        if rest := next((rest for name in names if (rest := _after(text, name))), ""):
            own[text] = rest
        elif not any(_after(text, name) for name in all_names):
            common.append(text)
    return own, common


def _after(text: str, name: str) -> str:
    """What follows `name:`, before which the file's folder may stand."""
    for ending in ("", ".gz", ".zip"):
        prefix = f"{name}{ending}:".lower()
        at = text.lower().find(prefix)
        if at == 0 or (at > 0 and text[at - 1] in "/\\"):
            return text[at + len(prefix) :].strip()
    return ""


class OpenQuestion(LifeshockError):
    """A refusal that one option would settle."""

    option: str = ""
    """The field of `ReadOptions`, or `column`."""
    choices: tuple[str, ...] = ()
    otherwise: tuple[tuple[str, str], ...] = ()
    """Other options that would settle it, each with its text."""
    problem: str = ""
    """The refusal without the flags."""
    file: str = ""
    """The name of the file or the sheet that it is about."""


class UnknownTable(OpenQuestion, UnknownFormatError):
    """A table that may be about something else altogether, so a folder can do without it."""


def question(
    file: InputFile,
    problem: str,
    option: str,
    choices: Sequence[str],
    row: int | None = None,
    kind: type[OpenQuestion] = OpenQuestion,
    otherwise: Sequence[tuple[str, str]] = (),
) -> OpenQuestion:
    """The problem, followed by the options as they would be typed."""
    typed = " or ".join(as_typed(option, choice) for choice in choices[:_CHOICES_SHOWN])
    more = ", and so on" if len(choices) > _CHOICES_SHOWN else ""
    more += "".join(f", or {as_typed(*other)}" for other in otherwise)
    error = kind(str(file.error(f"{problem} ({typed}{more})", row)))
    error.option, error.choices, error.otherwise = option, tuple(choices), tuple(otherwise)
    error.problem, error.file = str(file.error(problem, row)), file.name
    return error


def as_typed(option: str, text: str) -> str:
    return f"--{option.replace('_', '-')} {quoted(text)}"


def quoted(text: str) -> str:
    """Double quotes where they are safe, as they work in the shells of Windows too."""
    if shlex.quote(text) == text or any(sign in text for sign in '"$`\\!'):
        return shlex.quote(text)
    return f'"{text}"'
