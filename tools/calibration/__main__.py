"""Prints the constants of core/generic_band.py: `python -m tools.calibration`."""

from core.types import SEXES
from tools import reference
from tools.calibration.fit import constants

reference.require_reference()
histories = [history for sex in SEXES for history in reference.histories(sex)]
for trend in (True, False):
    spread, progress = constants(histories, trend)
    print(f"SPREAD[{trend}] = {spread.round(2).tolist()}")
print(f"PROGRESS = {progress.round(4).tolist()}")
