"""Prints the constants of the generic band: `python -m tools.calibration`."""

from core.baselines.years import MODELS
from core.types import SEXES
from tools import reference
from tools.calibration.fit import constants

reference.require_reference()
histories = [history for sex in SEXES for history in reference.histories(sex)]
for model in MODELS:
    spread, progress = constants(histories, model)
    print(f"{model}: spread = {spread.round(2).tolist()}")
    if progress.any():
        print(f"PROGRESS = {progress.round(4).tolist()}")
