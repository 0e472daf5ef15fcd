"""Demography: arrays in, frozen results out. No pages, files or network.

The names in `__all__` are the public interface; the modules behind them may change.
"""

from core.averages import three_averages
from core.baseline import Baseline
from core.conversion import Converter
from core.errors import LifeshockError, NotFoundError
from core.history import shock_history
from core.life_table import LifeTable, life_table
from core.mul import years_lost
from core.population import Mortality, Population
from core.provenance import Place, Source
from core.rolling import rolling_mul
from core.series import Series
from core.series_context import SeriesContext
from core.shock import shock
from core.trends import mean_age_at_death, trends

Setting = SeriesContext  # the released name

__all__ = [
    "Baseline",
    "Converter",
    "LifeTable",
    "LifeshockError",
    "Mortality",
    "NotFoundError",
    "Place",
    "Population",
    "Series",
    "Setting",
    "Source",
    "life_table",
    "mean_age_at_death",
    "rolling_mul",
    "shock",
    "shock_history",
    "three_averages",
    "trends",
    "years_lost",
]
