"""What a user picks on the Data tab, as options for reading and as a command.

Each pick answers a question. That is an option's name, with what it is about after a colon:
`sheet:FILE`, or `where:FILE:HEADING`. Several sheets are one answer, with a line for each.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from core.errors import LifeshockError
from data.options import READ_CHOICES, ReadOptions, as_typed, pair, quoted

_MOST_ANSWERS, _MOST_LINES, _LONGEST = 500, 200, 600

_PAIRS = ("column", "where", "value")
_FOR_A_FILE = ("sheet", "year", "weeks", "place")

Answers = Mapping[str, str]


def with_answer(answers: Answers, question: str, answer: str) -> dict[str, str]:
    """A blank answer takes the earlier one back."""
    lines = answer.splitlines()
    longest = max(map(len, lines), default=0) + len(question)
    if longest > _LONGEST or len(lines) > _MOST_LINES or len(answers) > _MOST_ANSWERS:
        raise LifeshockError("That answer is too long: shorten it.")
    given = {**answers, **_answered(question, "\n".join(lines).strip())}
    return {key: text for key, text in given.items() if text}


def _answered(question: str, answer: str) -> dict[str, str]:
    """`where` with `basis=final` is `where:basis` with `final`, so that it can be changed later."""
    option, _, subject = question.partition(":")
    is_free = option in (*_PAIRS, *_FOR_A_FILE) or question in ("region_of", "cause")
    is_choice = question in READ_CHOICES and answer in ("", *READ_CHOICES[question])
    if not (is_free or is_choice):
        raise LifeshockError("That is not one of the choices: reload the page.")
    if option in _PAIRS and not subject and answer:
        subject, answer = pair(option, answer)
        return {f"{option}:{subject}": answer}
    return {question: answer}


def is_about(subject: str, files: Collection[str]) -> bool:
    """
    >>> is_about("a.xlsx [Table 1]:Age", ["a.xlsx"]), is_about("a.xlsx", ["a.xls"])
    (True, False)
    """
    return any(subject == file or subject.startswith((f"{file}:", f"{file} [")) for file in files)


def without_files(answers: Answers, files: Collection[str]) -> dict[str, str]:
    return {k: text for k, text in answers.items() if not is_about(k.partition(":")[2], files)}


def _typed(answers: Answers) -> list[tuple[str, str]]:
    typed = []
    for question, answer in answers.items():
        option, _, subject = question.partition(":")
        joint = "=" if option in _PAIRS else ":"
        typed += [(option, f"{subject}{joint}{x}" if subject else x) for x in answer.splitlines()]
    return typed


def options_from(answers: Answers) -> ReadOptions:
    values: dict[str, Any] = {"columns": {}}
    for option, text in _typed(answers):
        if option == "column":
            heading, _, role = text.rpartition("=")
            values["columns"][heading] = role
        elif option == "place":
            values |= (
                {"places": (*values.get("places", ()), text)} if ":" in text else {option: text}
            )
        elif option in (*_PAIRS, *_FOR_A_FILE):
            values[option] = (*values.get(option, ()), text)
        else:
            values[option] = text
    return ReadOptions(**values)


def command_line(names: Sequence[str], answers: Answers) -> str:
    """
    >>> command_line(["my file.csv"], {"where:basis": "final", "region_of": "Italy"})
    'lifeshock import "my file.csv" --where basis=final --region-of Italy'
    """
    paths = [quoted(f"./{name}" if name.startswith("-") else name) for name in names]
    return " ".join(["lifeshock import", *paths, *(as_typed(*given) for given in _typed(answers))])
