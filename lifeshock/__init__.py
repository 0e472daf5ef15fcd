"""What a mortality shock did to lifespans.

There is one function for each analysis. Its arguments are the flags of the command of that name,
and its result has the keys of that command's JSON as attributes.

>>> import lifeshock
>>> result = lifeshock.shock(country="USA", baseline=2019, shock=2020)
>>> round(result.mul, 1)
2.2
"""

from lifeshock.shadowing import refuse_shadowed_floors

refuse_shadowed_floors()

from core.errors import LifeshockError, NotFoundError
from lifeshock.analyses.inspection import inspect
from lifeshock.functions import (
    ages,
    averages,
    baselines,
    causes,
    compare,
    convert,
    history,
    months,
    quarters,
    ranking,
    recovery,
    rolling,
    shock,
    tables,
    trends,
)
from lifeshock.reports.briefing.content import Briefing
from lifeshock.reports.functions import briefing, workbook
from lifeshock.results.result import Result

__all__ = [
    "Briefing",
    "LifeshockError",
    "NotFoundError",
    "Result",
    "ages",
    "averages",
    "baselines",
    "briefing",
    "causes",
    "compare",
    "convert",
    "history",
    "inspect",
    "months",
    "quarters",
    "ranking",
    "recovery",
    "rolling",
    "shock",
    "tables",
    "trends",
    "workbook",
]
