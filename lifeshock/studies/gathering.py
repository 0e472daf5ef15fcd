"""One calculation for many places, years or sexes, with the reason for each that fails."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from core.errors import LifeshockError

Subject = TypeVar("Subject")
Found = TypeVar("Found")


@dataclass(frozen=True)
class Gathered(Generic[Found]):
    found: dict[str, Found]
    left_out: dict[str, str]
    """Name → reason."""

    @property
    def notes(self) -> list[str]:
        return [f"{name} is left out. {reason}" for name, reason in self.left_out.items()]


def gather(named: Mapping[str, Subject], compute: Callable[[Subject], Found]) -> Gathered[Found]:
    found, left_out = {}, {}
    for name, subject in named.items():
        try:
            found[name] = compute(subject)
        except LifeshockError as error:
            left_out[name] = str(error)
    return Gathered(found, left_out)


def first_to_answer(candidates: Iterable[Subject], compute: Callable[[Subject], Found]) -> Found:
    """If none answers, the first one's reason is raised: it is the one that was preferred."""
    failures = []
    for candidate in candidates:
        try:
            return compute(candidate)
        except LifeshockError as error:
            failures.append(error)
    raise failures[0]
