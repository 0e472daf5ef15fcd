"""One calculation for many places, years or sexes, with the reason for each that fails."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from core.errors import LifeshockError
from core.notes import Note

Subject = TypeVar("Subject")
Found = TypeVar("Found")


@dataclass(frozen=True)
class Gathered(Generic[Found]):
    found: dict[str, Found]
    failures: dict[str, LifeshockError]

    @property
    def left_out(self) -> dict[str, str]:
        """Name → reason."""
        return {name: str(error) for name, error in self.failures.items()}

    @property
    def notes(self) -> list[Note]:
        """Each has a kind of its own, since the reasons differ and must not merge."""
        return [
            Note.from_error(f"{name} left out", why, f"{name} is left out.")
            for name, why in self.failures.items()
        ]


def gather(named: Mapping[str, Subject], compute: Callable[[Subject], Found]) -> Gathered[Found]:
    found, failures = {}, {}
    for name, subject in named.items():
        try:
            found[name] = compute(subject)
        except LifeshockError as error:
            failures[name] = error.with_traceback(None)  # its frames would keep whole tables alive
        except ArithmeticError as error:
            failures[name] = LifeshockError(f"The calculation fails on these figures ({error}).")
    return Gathered(found, failures)
