"""What each tab asks of the data, and the buttons that lead out of a refusal."""

from functools import partial

from dash import html

from components import downloads, widgets
from components.view import TABS, View
from components.widgets import Node
from core.errors import LifeshockError
from lifeshock.analyses import ANALYSES, keys_of
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study
from lifeshock.studies.continents import REGIONS
from lifeshock.studies.nearest import Offer, kind_of, nearest, offers, refusal_of
from lifeshock.studies.years import DataKind
from lifeshock.text.nearest import change

_ANALYSES = {
    "shock": ("shock", "rolling"),
    "averages": ("averages",),
    "within": ("rolling",),
    "causes": ("causes",),
    "compare": ("compare",),
    "learn": ("convert", "baselines"),
}
"""Those whose keys each tab uses. It stands or falls with the first."""
_TAB_OF = {"annual": "shock", "dated": "within", "causes": "causes"}


def keys_on(tab: str) -> tuple[str, ...]:
    return ("country", *keys_of(*_ANALYSES.get(tab, ())))


def study_on(tab: str, study: Study) -> Study:
    """A tab sees the keys of its analyses only. The view keeps the others for the other tabs."""
    used = keys_on(tab)
    return (study if "against" in used else study.against_own_past()).limited_to(used)


def kind_on(tab: str) -> DataKind:
    return kind_of(ANALYSES[_ANALYSES[tab][0]].keys) if tab in _ANALYSES else "annual"


def answer_on(tab: str, study: Study) -> object:
    own = study_on(tab, study)
    if tab == "compare":  # one place that answers is enough, and far quicker to find
        return own.quick_shock
    return ANALYSES[_ANALYSES[tab][0]].answer(own)


def ways_out(study: Study, view: View, error: LifeshockError, tab: str = "") -> Node:
    """The nearest selection that works, the tab that has the data, and a way to get more.

    `tab` is for a panel that stands in for another tab.
    """
    whole, own = Study(study.catalog, view.only(Selection.table()), "page"), tab or view.tab
    kind, answer = kind_on(own), partial(answer_on, own)
    if own == view.tab:
        found = offers(whole, kind, answer, error)
    else:
        found = [Offer(kind, changes)] if (changes := nearest(whole, kind, answer, error)) else []
    buttons = [
        _button(view, offer, own if offer.kind == kind else _TAB_OF[offer.kind]) for offer in found
    ]
    download = downloads.offer_for(error)
    if not download:
        buttons.append(widgets.add_data(view, quiet=bool(found)))
    return [html.Div(buttons, className="actions") if buttons else None, download]


def ways_out_of_compare(study: Study, view: View) -> Node:
    """Where no place can be compared: what would bring in the selected one."""
    error, region = refusal_of(study, partial(answer_on, view.tab)), REGIONS.get(view.region)
    is_among_them = region is None or region.holds(study.place)
    return ways_out(study, view, error) if error and is_among_them else None


def _button(view: View, offer: Offer, tab: str) -> Node:
    where = "" if tab == view.tab else f" on the tab “{TABS[tab]}”"
    label = f"Show {change(view, offer.changes)}{where}"
    return widgets.link(label, view.link(**offer.changes, tab=tab), "button offered")
