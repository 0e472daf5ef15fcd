"""What a sweep checked, and what it found."""

from collections import Counter
from dataclasses import dataclass, field

from tools.sweep.questions import Question


@dataclass(frozen=True)
class Fault:
    kind: str
    question: Question
    door: str
    why: str
    text: str

    def __str__(self) -> str:
        return f"{self.kind} ({self.door}): {self.why}. “{self.text}”\n    {self.question}"


@dataclass
class Outcome:
    question: Question
    door: str = ""
    """The one that is being checked."""
    counts: Counter[str] = field(default_factory=Counter)
    faults: list[Fault] = field(default_factory=list)

    def count(self, what: str, times: int = 1) -> None:
        self.counts[what] += times

    def fault(self, kind: str, why: str, text: str = "") -> None:
        if not any((f.kind, f.why, f.text) == (kind, why, text) for f in self.faults):
            self.faults.append(Fault(kind, self.question, self.door, why, text))

    def expect(self, holds: object, kind: str, why: str, text: str = "") -> None:
        self.count(kind)
        if not holds:
            self.fault(kind, why, text)
