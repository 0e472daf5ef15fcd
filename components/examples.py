"""Shocks worth a first look."""

from components.view import View
from data.library.catalog import Catalog

_EXAMPLES = {
    "COVID-19 in the USA": {"country": "USA", "shock": "2020"},
    "Hurricane Maria": {
        "country": "PRI",
        "baseline": "2015-2016",
        "shock": "2017",
        "tab": "within",
    },
    "A Danish influenza winter": {
        "country": "DNK",
        "baseline": "1994",
        "shock": "1995",
        "start": "1995-07-01",
        "end": "1996-06-30",
        "tab": "within",
    },
    "The 1918 influenza in Sweden": {"country": "SWE", "shock": "1918"},
    "French men in 1914–18": {"country": "FRA", "sex": "male", "shock": "1914-1918"},
    "Finnish men in 1941": {"country": "FIN", "sex": "male", "shock": "1941"},
    "The Dutch famine of 1945": {"country": "NLD", "shock": "1945"},
}
_VIEWS = {title: View.parse(keys) for title, keys in _EXAMPLES.items()}


def examples(catalog: Catalog, view: View) -> dict[str, str]:
    """Link → title, for the examples whose data are loaded."""
    links = {}
    for title, example in _VIEWS.items():
        held = catalog.get(example.country)
        items = [] if not held else held.series if example.tab == "within" else held.annual[:1]
        if example.shock and any(example.shock.first in i.info.counted_years for i in items):
            links[example.link(present=view.present)] = title
    return links
