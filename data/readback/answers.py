"""What a user picked on the Data tab, as options for the readers and as a command line.

A question is an option's name, with what it is about after a colon: `sheet:FILE`, or
`where:FILE:HEADING`.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from core.errors import LifeshockError
from data.options import READ_CHOICES, ReadOptions, pair
from data.report import quoted

_PAIRS = ("column", "where", "value")
_FOR_A_FILE = ("sheet", "year", "weeks")


def answered(question: str, answer: str) -> dict[str, str]:
    """`where` with `basis=final` is `where:basis` with `final`, so that it can be changed later."""
    option, _, subject = question.partition(":")
    is_free = option in (*_PAIRS, *_FOR_A_FILE) or question in ("place", "region_of")
    is_choice = question in READ_CHOICES and answer in ("", *READ_CHOICES[question])
    if not (is_free or is_choice):
        raise LifeshockError("That is not one of the choices: reload the page.")
    if option in _PAIRS and not subject and answer:
        subject, answer = pair(option, answer)
        return {f"{option}:{subject}": answer}
    return {question: answer}


def _typed(answers: Mapping[str, str]) -> list[tuple[str, str]]:
    typed = []
    for question, answer in answers.items():
        option, _, subject = question.partition(":")
        joint = "=" if option in _PAIRS else ":"
        typed.append((option, f"{subject}{joint}{answer}" if subject else answer))
    return typed


def options_from(answers: Mapping[str, str]) -> ReadOptions:
    values: dict[str, Any] = {"columns": {}}
    for option, text in _typed(answers):
        if option == "column":
            heading, _, role = text.rpartition("=")
            values["columns"][heading] = role
        elif option in (*_PAIRS, *_FOR_A_FILE):
            values[option] = (*values.get(option, ()), text)
        else:
            values[option] = text
    return ReadOptions(**values)


def command_line(names: Sequence[str], answers: Mapping[str, str]) -> str:
    """
    >>> command_line(["my file.csv"], {"where:basis": "final", "region_of": "Italy"})
    'lifeshock import "my file.csv" --where basis=final --region-of Italy'
    """
    paths = [quoted(f"./{name}" if name.startswith("-") else name) for name in names]
    flags = [f"--{option.replace('_', '-')} {quoted(text)}" for option, text in _typed(answers)]
    return " ".join(["lifeshock import", *paths, *flags])
