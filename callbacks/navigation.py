"""From the page's URL to a view, with what else a changed control implies."""

import re
from dataclasses import replace
from functools import partial
from urllib.parse import parse_qsl

from components.view import View
from components.ways_out import answer_on, keys_on, kind_on
from core.baselines.years import SHORTEST_TREND, USUAL_TREND, Baseline
from core.errors import LifeshockError
from core.span import Span
from data.library.catalog import Catalog
from data.library.place_data import PlaceData
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study
from lifeshock.studies.choice import annual_years
from lifeshock.studies.nearest import following, nearest, opening_year, refusal_of
from lifeshock.studies.years import items_of
from lifeshock.text.nearest import had_to_give

_CONVERSIONS = ("epsilon", "yll", "e0_loss")
_OTHER_PLACES = ("against", "life_table")
_WITH_MODEL = re.compile(r"(.+?)\s+(trend|pooled)\s*", re.IGNORECASE)
_OF_A_PLACE = (
    *("country", "series", "expected_deaths", "life_table"),
    *("shock", "baseline", "trend", "start", "end", "quarter", "years"),
)


def params_of(query: str) -> dict[str, str]:
    """A baseline may end in its model, as the bar's do."""
    params = dict(parse_qsl(query.removeprefix("?")))
    if match := _WITH_MODEL.fullmatch(params.get("baseline", "")):
        params |= {"baseline": match[1], "trend": str(int(match[2].lower() == "trend"))}
    return params


def view_from(
    params: dict[str, str], catalog: Catalog, changed: str = "", before: str = ""
) -> tuple[View, list[str]]:
    """The view, and notices of what had to give. Only a link's unknown country is refused.

    `changed` is the key of the control that was used, and `before` the query that was shown then.
    """
    params, earlier, notices = dict(params), params_of(before), list[str]()
    if params.get("tab") == "data":
        _without_what_is_gone(params, catalog, notices)
    for key, text in list(params.items()):
        try:
            params[key] = _checked(key, text, catalog, is_typed=key == changed)
        except LifeshockError as error:
            if key == "baseline" and earlier:
                params["trend"] = earlier.get("trend", "")
            params[key], changed = earlier.get(key, ""), "" if key == changed else changed
            fate = "The earlier value stays." if earlier else f"The link is opened without {key}."
            notices.append(f"{error} {fate}")
    _imply(params, changed)
    view = _without_conflicts(params, notices)
    if changed == "shock" and view.shock:
        view = _with_shock(view, view.shock)
    view = view.automatic_by_default()
    if not view.shock and (year := opening_year(_study(view, catalog), kind_on(view.tab))):
        view = replace(view, shock=Span.of(year))
    if changed == "country":
        view = _moved(view, _study(view, catalog), notices)
    return view, notices


def _study(view: View, catalog: Catalog) -> Study:
    return Study(catalog, view.only(Selection.table()), "page")


def _checked(key: str, text: str, catalog: Catalog, *, is_typed: bool) -> str:
    """Places become the handles by which the pickers know them."""
    value = getattr(View.parse({key: text}, strict=False), key) if key in View.table() else None
    if value and (key in _OTHER_PLACES or (key == "country" and is_typed)):
        return catalog.find(value).handle
    if value and key == "places":  # the tab names those that are unknown
        return ";".join(catalog.find(p).handle if _is_loaded(p, catalog) else p for p in value)
    return text


def _without_conflicts(params: dict[str, str], notices: list[str]) -> View:
    """Of two keys that cannot stand together, the later one in the table gives way."""
    kept, view = dict[str, str](), View()
    for key in filter(params.get, View.table()):
        try:
            view = View.parse(kept | {key: params[key]})
            kept[key] = params[key]
        except LifeshockError as error:
            notices.append(f"{error} The selection is shown without {key}.")
    return view


def years_of(place_data: PlaceData) -> set[int]:
    return annual_years(place_data).union(*(item.info.years for item in place_data.series))


def _without_what_is_gone(params: dict[str, str], catalog: Catalog, notices: list[str]) -> None:
    """The Data tab must open, and lead on, when what was selected has just been removed there."""
    for key in ("country", *_OTHER_PLACES):
        if (text := params.get(key)) and not _is_loaded(text, catalog):
            bare = text.partition(":")[2]  # without the entry that was named before it
            if _is_loaded(bare, catalog):
                params[key] = bare
                continue
            notices.append(f"{(bare or text)[:60]} is not loaded, so it has left the selection.")
            for own in _OF_A_PLACE if key == "country" else (key,):
                params.pop(own, None)
    if (name := params.get("series")) and not _is_loaded(name, catalog):
        place_data = catalog.find(params["country"]) if params.get("country") else catalog.default()
        if not place_data.has_series_called(name):
            del params["series"]


def _is_loaded(text: str, catalog: Catalog) -> bool:
    """Any country counts, as its page offers the data."""
    try:
        catalog.find(text)
    except LifeshockError:
        return False
    return True


def _imply(params: dict[str, str], changed: str) -> None:
    cleared: tuple[str, ...] = ()
    chosen = View.parse({key: params.get(key, "") for key in ("baseline", "tab")})
    named = chosen.baseline if isinstance(chosen.baseline, Baseline) else None
    is_short = named is not None and len(named.years) < SHORTEST_TREND
    if changed == "baseline":
        cleared = () if named and not is_short else ("trend",)
        if "against" not in keys_on(chosen.tab):  # or the choice would have no effect
            cleared += ("against", "against_sex")
    elif changed == "trend" and params.get("trend") == "1" and named and is_short:
        params["baseline"] = f"{named.last - USUAL_TREND + 1}-{named.last}"
    elif changed in ("against", "against_sex"):
        cleared = ("baseline", "trend")
    elif changed in _CONVERSIONS:
        cleared = tuple(key for key in _CONVERSIONS if key != changed)
    elif changed == "shock":
        cleared = ("start", "end", "quarter")
    elif changed == "country":
        cleared = ("series", "expected_deaths", "life_table")
    elif changed in ("payll", "pattern"):
        cleared = ("pattern" if changed == "payll" else "payll",)
    for key in cleared:
        params.pop(key, None)


def _with_shock(view: View, span: Span) -> View:
    baseline, year = view.baseline, span.first
    if view.is_gap:
        baseline = None
    elif isinstance(baseline, Baseline):
        baseline = following(baseline, year)
    shown = view.years if view.years and year in view.years.years else None
    return replace(view, shock=span, baseline=baseline, years=shown)


def _moved(view: View, study: Study, notices: list[str]) -> View:
    """Another place keeps all of the selection that the tab can answer for it."""
    place_data = study.place_data
    shows_a_curve = view.tab == "shock" and not place_data.annual
    tab = "within" if shows_a_curve else view.tab
    kind, answer = kind_on(tab), partial(answer_on, tab)
    named = view.baseline.years if isinstance(view.baseline, Baseline) else ()
    years = {*study.span.years, *named, *(day.year for day in (view.start, view.end) if day)}
    has_all = any(
        view.sex in item.info.sexes and years <= {*item.info.counted_years}
        for item in items_of(place_data, kind)
    )
    if has_all or view.tab in ("compare", "data"):
        return view
    error = refusal_of(study, answer)
    if not (error and (changes := nearest(study, kind, answer, error))):
        return view
    notices.append(had_to_give(error, study.selection, changes))
    return replace(view, **changes, years=None if "shock" in changes else view.years)
