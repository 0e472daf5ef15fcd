"""The table of options that answer what a user's file leaves open."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from core.errors import LifeshockError
from data.options import READ_CHOICES, ReadOptions
from lifeshock.keys.kinds import Key, free_text, one_of


def _choice(name: str, help: str) -> Key:
    return Key(one_of(*READ_CHOICES[name]), help)


def _repeated(placeholder: str, help: str) -> Key:
    return Key(free_text(placeholder), f"{help} FILE: before it picks one file.", repeatable=True)


READING: dict[str, Key] = {
    "place": _repeated("NAME", "The place that a file is about."),
    "region_of": Key(free_text("COUNTRY"), "The country that a file's regions belong to."),
    "column": _repeated("HEADING=ROLE", "What a column holds, as in Tote=deaths."),
    "sheet": _repeated("NAME", "The sheet of a workbook to read."),
    "where": _repeated("HEADING=VALUE", "Keep only the rows with this value."),
    "value": _repeated("TEXT=MEANING", "What a label stands for, as in Naiset=female."),
    "year": _repeated("YYYY", "The year of a file that gives none."),
    "weeks": _repeated("iso|us|january", "How a file numbers its weeks."),
    "population_date": _choice(
        "population_date", "When in the year a file's population was counted; mid by default."
    ),
    "measure": _choice("measure", "What a file's figures are."),
    "decimal": _choice("decimal", "A file's decimal mark."),
    "date_order": _choice("date_order", "How a file writes 01/02/2020."),
    "cause": Key(
        free_text("all|covid|NAME"), "What the deaths of a series are from, if it does not say."
    ),
    "counts": _choice(
        "counts", "Whether deaths are counted as new, as a running total, or one to a row."
    ),
}


def read_options(given: Mapping[str, Sequence[str]], defaults: ReadOptions) -> ReadOptions:
    """`given` holds the texts of each option that was used."""
    values: dict[str, Any] = {}
    for name, texts in given.items():
        read = tuple(READING[name].read(name, text) for text in texts)
        values[name] = read if READING[name].repeatable else read[-1]
    if "column" in values:
        values["columns"] = dict(map(_heading_and_role, values.pop("column")))
    if places := values.pop("place", ()):
        values["places"] = tuple(text for text in places if ":" in text)
        values["place"] = next((text for text in reversed(places) if ":" not in text), "")
    return replace(defaults, **values)


def _heading_and_role(pair: str) -> tuple[str, str]:
    heading, equals, role = pair.rpartition("=")
    if not equals:
        raise LifeshockError(f"--column {pair[:40]} lacks a role: write it as Tote=deaths.")
    return heading.strip(), role.strip()


def with_pattern_read(given: Mapping[str, str]) -> dict[str, str]:
    """A pattern that names a file becomes its text. Never for the API, whose user is remote."""
    path = Path(given.get("pattern", ""))
    try:
        is_file = path.is_file()
    except OSError:  # a typed pattern can be too long for a file's name
        is_file = False
    if not is_file:
        return dict(given)
    from data.datasets.age_patterns import pattern_text

    return {**given, "pattern": pattern_text(path)}
