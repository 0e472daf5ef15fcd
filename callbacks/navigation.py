"""From the page's URL to a view, with what else a changed control implies."""

from dataclasses import replace
from urllib.parse import parse_qsl

from components.view import View
from core.baselines.years import SHORTEST_TREND, USUAL_TREND, Baseline
from core.errors import LifeshockError
from core.span import Span, spans
from data.library.catalog import Catalog
from data.library.place_data import PlaceData
from lifeshock.keys.selection import AUTO
from lifeshock.studies.annual import default_year
from lifeshock.studies.choice import annual_years

_CONVERSIONS = ("epsilon", "yll", "e0_loss")
_LONGEST_LAG = 5
_OF_A_PLACE = (
    *("country", "series", "expected_deaths", "life_table"),
    *("shock", "baseline", "trend", "start", "end", "quarter", "years"),
)


def view_from(query: str, changed: str, catalog: Catalog) -> tuple[View, list[str]]:
    """The view, and notices of what had to give. A link, with no `changed`, is taken as is."""
    params, notices = dict(parse_qsl(query.removeprefix("?"))), []
    if changed:
        try:
            _imply(params, changed)
            View.parse({changed: params.get(changed, "")}, strict=False)
        except LifeshockError as error:
            params.pop(changed, None)
            notices.append(str(error))
    if params.get("tab") == "data":
        _without_what_is_gone(params, catalog, notices)
    view = View.parse(params, strict=False)
    if changed == "shock" and view.shock:
        view = _with_shock(view, view.shock)
    if changed == "country" and view.country:
        view = _moved(view, catalog.find(view.country), notices)
    return view.automatic_by_default(), notices


def years_of(place_data: PlaceData) -> set[int]:
    return annual_years(place_data).union(*(item.info.years for item in place_data.series))


def _without_what_is_gone(params: dict[str, str], catalog: Catalog, notices: list[str]) -> None:
    """The Data tab must open, and lead on, when what was selected has just been removed there."""
    for key in ("country", "against", "life_table"):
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
    if changed == "baseline":
        params["baseline"], _, trend = params.get("baseline", "").partition(" t")
        params["trend"] = "1" if trend else ""
    elif changed == "trend" and params.get("trend") == "1" and params.get("baseline", AUTO) != AUTO:
        baseline = Baseline.parse(params["baseline"])
        if len(baseline.years) < SHORTEST_TREND:
            params["baseline"] = f"{baseline.last - USUAL_TREND + 1}-{baseline.last}"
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
    """2019 stays the baseline for 2021, but follows a jump to 1918."""
    baseline, year = view.baseline, span.first
    if view.is_gap:
        baseline = None
    elif isinstance(baseline, Baseline) and not 0 < year - baseline.last <= _LONGEST_LAG:
        baseline = baseline.shifted(year - 1 - baseline.last)
    shown = view.years if view.years and year in view.years.years else None
    return replace(view, shock=span, baseline=baseline, years=shown)


def _moved(view: View, place_data: PlaceData, notices: list[str]) -> View:
    """Another place keeps the sex and the years where it can."""
    name, year = place_data.place.name, view.shock.first if view.shock else None
    items = (place_data.series if view.tab == "within" else place_data.annual) or list(
        place_data.items
    )
    sexes = [sex for item in items for sex in item.info.sexes]
    if view.sex not in sexes:
        view = replace(view, sex=sexes[0])
        notices.append(f"{name} has no data for that sex, so it was changed.")
    years = {year for item in items for year in item.info.years}
    if not years or year is None or view.tab == "compare":
        return view
    if not min(years) <= year <= max(years):
        year = default_year(place_data)
        view = replace(_with_shock(view, Span.of(year)), start=None, end=None)
        notices.append(f"{name} has data for {spans(years)}, so the shock year is now {year}.")
    known = years_of(place_data)
    if (
        place_data.annual
        and isinstance(view.baseline, Baseline)
        and view.baseline.first < min(known) < year
    ):
        view = replace(view, baseline=Baseline(year - 1, year - 1), trend=False)
        notices.append(f"The data of {name} start in {min(known)}, so the baseline is {year - 1}.")
    return view
