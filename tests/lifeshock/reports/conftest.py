from dataclasses import replace

import numpy as np
import pytest

from data.library.catalog import Catalog
from data.library.entries import entry_of
from data.library.folder import sample
from lifeshock.keys.selection import Selection
from lifeshock.reports.briefing.compose import briefing_of
from lifeshock.studies.annual import Study
from tools import synthetic


@pytest.fixture(scope="session")
def land():
    """With a shock in 2020 and 2021, and a tenth fewer deaths in 2005."""
    made = synthetic.population("XAA", years=np.arange(1975, 2025))
    spared = np.where(made.years == 2005, 0.9, 1)[:, None]
    return replace(made, deaths={sex: deaths * spared for sex, deaths in made.deaths.items()})


@pytest.fixture(scope="session")
def study(land):
    def of(*datasets, origin="library", **keys):
        catalog = Catalog([entry_of("land", origin, datasets or [land]), sample()])
        texts = {"country": "XAA"} | {key: str(value) for key, value in keys.items()}
        return Study(catalog, Selection.parse(texts).automatic_by_default())

    return of


@pytest.fixture(scope="session")
def brief(study):
    return lambda *datasets, **keys: briefing_of(study(*datasets, **keys))
