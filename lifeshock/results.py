"""What a page, a briefing or an export may ask about one selection.

Each result is computed when first asked for, and raises `LifeshockError` with the reason if the
data do not allow it.
"""

from dataclasses import dataclass
from typing import Protocol

from core.baseline import Baseline
from core.conversion import Converter
from core.history import History
from core.population import Mortality
from core.provenance import Place, Source
from core.rolling import Rolling
from core.shock import Shock
from core.standards import Standard
from core.trends import Trends
from core.types import Sex
from lifeshock.selection import Selection

Options = dict[str, str]
"""Value → label."""


@dataclass(frozen=True)
class Compared:
    label: str
    handle: str
    shock: Shock


@dataclass(frozen=True)
class Comparison:
    rows: list[Compared]
    """Largest MUL first."""
    left_out: dict[str, str]
    """Place → reason."""


@dataclass(frozen=True)
class Curves:
    by_handle: dict[str, Rolling]
    left_out: dict[str, str]


class Results(Protocol):
    selection: Selection
    place: Place
    baseline: Baseline
    year: int

    @property
    def mortality(self) -> Mortality: ...
    @property
    def shock(self) -> Shock: ...
    @property
    def trends(self) -> Trends: ...
    @property
    def rolling(self) -> Rolling: ...
    @property
    def standard(self) -> Standard: ...
    @property
    def converter(self) -> Converter: ...
    @property
    def epsilon(self) -> float: ...
    @property
    def only_sample(self) -> bool: ...
    def of_sex(self, sex: Sex) -> "Results": ...
    def example_rolling(self) -> Rolling: ...
    def examples(self) -> Options: ...
    def curves(self) -> Curves: ...
    def all_curves(self) -> Curves: ...
    def comparison(self) -> Comparison: ...
    def years_and_sexes(self) -> Comparison: ...
    def histories(self) -> list[tuple[str, Mortality, History]]: ...
    def chosen_trends(self) -> dict[str, Trends]: ...
    @property
    def converters(self) -> dict[str, tuple[Converter, Source]]: ...
    def place_options(self, *, series: bool = False) -> Options: ...
    def series_options(self) -> Options: ...
    def source_options(self) -> Options: ...
