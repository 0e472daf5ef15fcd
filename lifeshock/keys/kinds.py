"""What a key is, and how the text of each kind of value is read. The table is `Selection`."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from core.errors import LifeshockError
from core.span import Span
from lifeshock.keys.writing import plain_years, readings


@dataclass(frozen=True)
class Kind:
    read: Callable[[str], Any]
    """Gives the value of a text, or raises `ValueError`."""
    wanted: str
    """Completes "give …" in a refusal."""
    placeholder: str
    """Stands for the value in `--help` and the manual."""
    annotation: str
    """Its type as an argument in Python."""


@dataclass(frozen=True)
class Key:
    kind: Kind
    help: str
    repeatable: bool = False

    def read(self, name: str, text: str) -> Any:
        try:
            return self.kind.read(text)
        except LifeshockError:
            raise
        except ValueError:
            raise LifeshockError(
                f"{text[:40]!r} is no value for {name}: give {self.kind.wanted}."
            ) from None


def key(default: Any, kind: Kind, help: str = "") -> Any:
    """A field of a selection that is also a key of the URL, the API, the flags and Python."""
    return field(default=default, metadata={"key": Key(kind, help)})


def flag_of(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def free_text(placeholder: str) -> Kind:
    return Kind(str, "a text", placeholder, "str")


def one_of(*choices: str) -> Kind:
    return Kind(
        lambda text: choices[choices.index(text.lower())],
        f"{', '.join(choices[:-1])} or {choices[-1]}",
        "|".join(choices),
        f"Literal{list(choices)}",
    )


def number(low: float, high: float, placeholder: str, kind: type = float, wanted: str = "") -> Kind:
    def read(text: str) -> Any:
        plain = _meant(text, lambda value: low <= value <= high)
        value = kind(plain) if plain.isascii() else math.nan
        if not low <= value <= high:
            raise ValueError(text)
        return value

    whole = "whole " if kind is int else ""
    wanted = wanted or f"a {whole}number from {low:g} to {high:,.0f}"
    return Kind(read, wanted, placeholder, kind.__name__)


def _meant(text: str, fits: Callable[[float], bool]) -> str:
    """Lifeshock writes 29,000 and 11.875, and reads them so unless the other way is as likely.

    Programs pass decimals such as 812.345, which therefore stand, with a warning from
    `Selection.misreadable`. Hardly any ends in 0, as 29.000 and 46.700 do.
    """
    first, *others = readings(text)
    if not others:
        return first
    grouped, decimal = first, others[0]
    if "," in text:
        meant, in_doubt = grouped, not fits(float(grouped)) and fits(float(decimal))
    else:
        meant, in_doubt = decimal, fits(float(grouped)) and text.endswith("0")
    if in_doubt:
        short = f"{float(decimal):g}"
        raise LifeshockError(
            f"{text!r} may mean {grouped} or {short}", remedy="write the one that you mean"
        )
    return meant


def several(longest: int, placeholder: str) -> Kind:
    def read(text: str) -> tuple[str, ...]:
        items = tuple(dict.fromkeys(item.strip() for item in text.split(";") if item.strip()))
        if len(items) > longest:
            raise ValueError(text)
        return items

    return Kind(read, f"at most {longest}", placeholder, "str | Sequence[str]")


def _day(text: str) -> date:
    day = date.fromisoformat(text)
    if not 1000 <= day.year <= 2999:
        raise ValueError(text)
    return day


_TRUTH = one_of("1", "0", "true", "false")
SWITCH = Kind(lambda text: _TRUTH.read(text) in ("1", "true"), _TRUTH.wanted, "", "bool")
DAY = Kind(_day, "a date such as 2020-03-01", "DATE", "str | date")
YEARS = Kind(
    lambda text: Span.parse(plain_years(text)),
    "a year such as 2020, or years such as 2020-2022",
    "YEARS",
    "int | str",
)
