"""From the page's URL to a selection, with what else a changed control implies."""

from dataclasses import replace
from urllib.parse import parse_qsl

from core.ages import spans
from core.baseline import SHORTEST_TREND, USUAL_TREND, Baseline
from core.errors import LifeshockError
from data.library.catalog import Catalog, PlaceData
from lifeshock.selection import Selection
from lifeshock.study import default_year

_CONVERSIONS = ("epsilon", "yll", "e0_loss")
_LONGEST_LAG = 5


def selection_from(query: str, changed: str, catalog: Catalog) -> tuple[Selection, list[str]]:
    """The selection, and notices of what had to give. A link, with no `changed`, is taken as is."""
    params, notices = dict(parse_qsl(query.removeprefix("?"))), []
    if changed:
        try:
            _imply(params, changed)
            Selection.parse({changed: params.get(changed, "")}, strict=False)
        except LifeshockError as error:
            params.pop(changed, None)
            notices.append(str(error))
    selection = Selection.parse(params, strict=False)
    if changed == "shock" and selection.shock:
        selection = _with_baseline_before(selection, selection.shock)
    if changed == "country" and selection.country:
        selection = _moved(selection, catalog.find(selection.country), notices)
    return selection, notices


def years_of(held: PlaceData) -> set[int]:
    return {year for item in (*held.annual[:1], *held.series) for year in item.info.years}


def _imply(params: dict[str, str], changed: str) -> None:
    cleared: tuple[str, ...] = ()
    if changed == "baseline":
        params["baseline"], _, trend = params.get("baseline", "").partition(" t")
        params["trend"] = "1" if trend else ""
    elif changed == "trend" and params.get("trend") == "1" and params.get("baseline"):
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


def _with_baseline_before(selection: Selection, year: int) -> Selection:
    """2019 stays the baseline for 2021, but follows a jump to 1918."""
    baseline = selection.baseline
    if selection.against or selection.against_sex:
        baseline = None
    elif baseline and not 0 < year - baseline.last <= _LONGEST_LAG:
        baseline = baseline.shifted(year - 1 - baseline.last)
    low, high = selection.years or (year, year)
    shown = selection.years if low <= year <= high else None
    return replace(selection, shock=year, baseline=baseline, years=shown)


def _moved(selection: Selection, held: PlaceData, notices: list[str]) -> Selection:
    """Another place keeps the sex and the years where it can."""
    name, year = held.place.name, selection.shock
    items = (held.series if selection.tab == "within" else held.annual[:1]) or list(held.items)
    sexes = [sex for item in items for sex in item.info.sexes]
    if selection.sex not in sexes:
        selection = replace(selection, sex=sexes[0])
        notices.append(f"{name} has no data for that sex, so it was changed.")
    years = {year for item in items for year in item.info.years}
    if not years or year is None or selection.tab == "compare":
        return selection
    if not min(years) <= year <= max(years):
        year = default_year(held)
        selection = replace(_with_baseline_before(selection, year), start=None, end=None)
        notices.append(f"{name} has data for {spans(years)}, so the shock year is now {year}.")
    known = years_of(held)
    if held.annual and selection.baseline and selection.baseline.first < min(known) < year:
        selection = replace(selection, baseline=Baseline(year - 1, year - 1), trend=False)
        notices.append(f"The data of {name} start in {min(known)}, so the baseline is {year - 1}.")
    return selection
