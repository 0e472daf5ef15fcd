"""A well-known event in dated deaths, where a whole year may be too coarse to show it."""

from datetime import date

import numpy as np

from core.annual.events import event_days, shock_name
from core.dated.rolling import Rolling
from core.dated.sums import runs
from core.span import Span
from lifeshock.keys.selection import AUTO
from lifeshock.results.event_trace import EventTrace
from lifeshock.results.windows import first_days
from lifeshock.studies.annual import Study
from lifeshock.studies.dated import curve
from lifeshock.studies.gathering import gather


def event_trace(study: Study, *, if_brief: bool = False) -> EventTrace | None:
    """For the first event of the study's years, against the automatic baseline.

    None if there is no event, or no sound count of this sex's deaths on its dates, or with
    `if_brief`, if the event fills its year.
    """
    named = {year: name for year in study.span.years if (name := shock_name(study.place, year))}
    name = next(iter(named.values()), None)
    years = [year for year in named if named[year] == name]
    held = (item.info for item in study.place_data.series if item.info.kind == "all")
    if not any(study.selection.sex in one.sexes and {*years} & {*one.years} for one in held):
        return None
    days = event_days(study.place, years[0])
    if if_brief and not days:
        return None
    who = study.selection.only(("country", "sex", "open_group"))
    asked = who.changed(baseline=AUTO, shock=Span(years[0], years[-1]), series="all")
    # Every front door takes the page's series, so that a headline is the same in all.
    of_years = {"event": Study(study.catalog, asked, "page")}
    return gather(of_years, lambda one: _trace(one, days)).found.get("event")


def _trace(study: Study, dates: tuple[date, date] | None) -> EventTrace | None:
    whole = curve(study)
    result = whole.rolling
    if whole.summary.verdict is None or study.selection.sex not in result.series.sexes:
        return None
    first, last = dates or (result.start, result.end)
    firsts, seen = first_days(result), whole.summary.dates
    during = (result.dates >= np.datetime64(first)) & (firsts <= np.datetime64(last))
    if (peaks := during & result.standing_out).any():
        low, high = _run_around(result, int(np.where(peaks, result.mul, -np.inf).argmax()))
        # Daily windows overlap, so the first of a run reaches back before the event.
        earliest = first if result.series.step == "day" else result.start
        first, last = max(firsts[low].item(), earliest), result.dates[high - 1].item()
    elif not dates:
        return EventTrace(False, whole.summary)
    elif during.any() and result.firm[during].all() and seen[0] <= first and last <= seen[1]:
        last = result.dates[during][-1].item()
    else:
        return None
    found = curve(study.changed(start=first, end=last)).summary
    return EventTrace(bool(dates), found) if found.verdict else None


def _run_around(result: Rolling, peak: int) -> tuple[int, int]:
    """The unbroken windows above the ordinary band, as the ends of a slice."""
    above = result.firm & (result.mul > result.band.mul_high) if result.band else result.firm
    return next(run for run in runs(above | result.standing_out) if run[0] <= peak < run[1])
