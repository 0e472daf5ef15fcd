"""The data that the sweep asks about: a few libraries of reference files, each loaded once."""

from dataclasses import replace
from functools import cache

import numpy as np

from data.library.catalog import Catalog
from data.library.entries import LibraryEntry, entry_of
from data.library.folder import sample
from tools import reference, synthetic

INVENTED = "XAA"
_FILES = {
    "hmd": "hmd",
    "wmd": "short-term/world_mortality.csv",
    "jhu": "short-term/time_series_covid19_deaths_global.csv",
    "days": "short-term/sweden*",
    "ages": "short-term/BELstmf.csv",
    "chicago": "events/chicago*",
    "eurostat": "events/estat*",
    "chapters": "causes/usa_*",
    "mexico": "causes/mexico_*",
    "who": "causes/who_*",
}
SHELVES = {
    "annual": ("hmd", "invented"),
    "pandemic": ("hmd", "wmd", "jhu", "days", "ages", "chicago"),
    "recent": ("hmd", "eurostat"),
    "causes": ("hmd", "chapters", "mexico", "who"),
}
"""Each library's entries. The bundled sample comes with all of them."""


@cache
def catalog(shelf: str) -> Catalog:
    return Catalog([*map(_entry, SHELVES[shelf]), sample()])


@cache
def _entry(name: str) -> LibraryEntry:
    if name == "invented":
        # No real table reaches the years whose automatic baseline crosses the pandemic.
        table = synthetic.population(INVENTED, years=np.arange(1985, 2029))
        source = replace(table.source, licence="not stated")
        return entry_of(name, "library", [replace(table, source=source)])
    (entry,) = reference.catalog(_FILES[name]).entries
    return replace(entry, id=name, origin="library")
