"""One published figure beside the computed one."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Check:
    group: str
    what: str
    published: float
    computed: float
    tolerance: float

    @property
    def difference(self) -> float:
        return self.computed - self.published

    @property
    def met(self) -> bool:
        return abs(self.difference) <= self.tolerance
