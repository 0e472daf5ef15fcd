"""The page's whole state: a selection, and the keys that only the page needs."""

from dataclasses import dataclass, replace
from typing import Any

from core.baselines.years import Baseline
from core.scenarios.simulation import AGE_STRUCTURES, SCENARIOS
from core.span import Span
from lifeshock.charts.cause_costs import MEASURES, MOST_LINES
from lifeshock.keys.kinds import SWITCH, YEARS, key, number, one_of, several
from lifeshock.keys.selection import Selection
from lifeshock.reports import story
from lifeshock.studies.continents import REGIONS, WORLD

TABS = {
    "shock": "Shock",
    "averages": "Three averages",
    "within": "Within the year",
    "causes": "Causes",
    "compare": "Compare",
    "learn": "Learn",
    "data": "Data",
}
LESSONS = ("story", "sandbox", "converter", "glossary")


@dataclass(frozen=True)
class View(Selection):
    tab: str = key("shock", one_of(*TABS))
    years: Span | None = key(None, YEARS)
    region: str = key(WORLD, one_of(WORLD, *REGIONS))
    cause_measure: str = key("cause_mul", one_of(*MEASURES))
    causes: tuple[str, ...] = key((), several(MOST_LINES, "CAUSES"))
    open: tuple[str, ...] = key((), several(30, "FOLDS"))
    lesson: str = key("story", one_of(*LESSONS))
    step: int = key(1, number(1, len(story.STEPS), "STEP", int))
    age_structure: str = key("old", one_of(*AGE_STRUCTURES))
    scenario: str = key("covid", one_of(*SCENARIOS))
    size: int = key(20, number(0, 100, "PER_CENT", int))
    present: bool = key(False, SWITCH)

    def settled(self, filled: Selection) -> "View":
        """With the place and years that were left to the data, so that a link names them."""
        names = ("country", "baseline", "shock", "trend")
        return replace(self, **{name: getattr(filled, name) for name in names})

    @property
    def shown_years(self) -> tuple[int, int] | None:
        return (self.years.first, self.years.last) if self.years else None

    def link(self, **changes: Any) -> str:
        if "baseline" in changes:
            baseline = changes["baseline"]
            changes["trend"] = isinstance(baseline, Baseline) and baseline.trend
        return f"?{replace(self, **changes).query}"
