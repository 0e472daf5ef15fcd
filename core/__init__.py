"""Demography: arrays in, frozen results out. No pages, files or network.

The names in `__all__` are the public interface; the modules behind them may change.
"""

from core.annual.history import shock_history
from core.annual.shock import shock
from core.baselines.years import Baseline
from core.dated.context import SeriesContext
from core.dated.rolling import rolling_mul
from core.dated.series import Series
from core.errors import LifeshockError, NotFoundError
from core.mean_ages.decomposition import three_averages
from core.mean_ages.over_time import mean_age_at_death, trends
from core.mortality.life_table import LifeTable, life_table
from core.mortality.population import Mortality, Population
from core.mortality.years_lost import years_lost
from core.provenance import Place, Source
from core.scenarios.conversion import Converter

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
