"""Every place that has one kind of series, ranked by the MUL of a quarter."""

import re
from datetime import date

from core.dated.reach import IN_PART
from core.dated.totals import calendar_periods
from core.errors import LifeshockError
from core.notes import weighing
from data.library.place_data import DatasetRef, NoDataError
from lifeshock.keys.selection import AUTO
from lifeshock.results.ranking import PlaceQuarters, Ranking
from lifeshock.studies.annual import Study, once, place_label
from lifeshock.studies.dated import DatedStudy, curve, dates_of, elsewhere
from lifeshock.studies.gathering import gather
from lifeshock.text.words import percent


@once
def ranking(study: Study) -> Ranking:
    """With no quarter named, it is the one in which the places' MULs add up highest."""
    kind, quarter = _kind(study), study.selection.quarter
    dates = _years_around(study, quarter)
    handles = {
        place_label(place_data): place_data.handle
        for place_data in study.catalog.places
        if any(item.info.kind == kind for item in place_data.series)
    }
    study = study.changed(start=dates[0], end=dates[1])
    every = gather(handles, lambda h: _quarters(elsewhere(study, h, kind, same_kind_only=True)))
    quarter = quarter.upper() or _highest(list(every.found.values()), dates[0].year)
    if dates[0].year < dates[1].year:  # the notes on other years must not flag this one
        return ranking(study.changed(quarter=quarter))
    places, left_out = [], dict(every.left_out)
    for name, place in every.found.items():
        period = place.quarters[quarter]
        if doubts := weighing(place.warnings, "doubt"):
            left_out[name] = f"Its figures are in doubt. {doubts[0]}"
        elif period.is_finding:
            places.append(place)
        else:
            left_out[name] = f"Finished data cover only {percent(period.coverage, 0)} of {quarter}."
    if not places:
        name, reason = next(iter(left_out.items()))
        raise LifeshockError(f"No place can be ranked for {quarter}. {name}, for one: {reason}")
    places.sort(key=lambda place: -place.quarters[quarter].mul)
    top = elsewhere(study, places[0].handle, kind, same_kind_only=True)
    chosen = study.selection.baseline != AUTO
    is_flat = kind == "all" and _has_no_peak(top, quarter)
    return Ranking(quarter, study.selection.sex, places, left_out, chosen, is_flat)


def _has_no_peak(study: Study, quarter: str) -> bool:
    """A small place, or a baseline that fits badly, can top a ranking with no shock at all."""
    found = gather({"top": study}, curve).found.get("top")
    if found is None:
        return False
    peaks = found.rolling.dates[found.rolling.standing_out].tolist()
    return all(f"{day.year}-Q{(day.month + 2) // 3}" != quarter for day in peaks)


def _kind(study: Study) -> str:
    """All causes, unless `series` names another kind or there are none."""
    name = study.selection.series
    items = [item for place_data in study.catalog.places for item in place_data.series]
    parts = (part for item in items for part in item.parts)
    kinds = [part.info.kind for part in parts if not name or part.is_series_called(name)]
    if not kinds:
        raise NoDataError(
            f"No place has a series called {name[:40]!r}: `lifeshock list` shows what is loaded, "
            "and `lifeshock fetch small` adds daily and weekly deaths.",
            "small",
        )
    return next((kind for kind in (name.casefold(), "all") if kind in kinds), kinds[0])


def _years_around(study: Study, quarter: str) -> tuple[date, date]:
    """Quarters are ranked whole, wherever the chosen dates cut them."""
    first, last = (day.year for day in dates_of(study))
    if quarter:
        if not re.fullmatch(r"[12][0-9]{3}-[Qq][1-4]", quarter):
            raise LifeshockError(f"{quarter[:40]!r} is no quarter: write it as 2020-Q2.")
        first = last = int(quarter[:4])
    return date(first, 1, 1), date(last, 12, 31)


def _highest(places: list[PlaceQuarters], year: int) -> str:
    sums: dict[str, float] = {}
    sound = [place for place in places if not weighing(place.warnings, "doubt")]
    for period in (p for place in sound for p in place.quarters.values() if p.is_finding):
        sums[period.label] = sums.get(period.label, 0) + period.mul
    return max(sums, key=sums.__getitem__, default=f"{year}-Q1")


def _quarters(study: Study) -> PlaceQuarters:
    """Without windows or a band, which a ranking does not show."""
    found = DatedStudy(study)

    def of_series(item: DatasetRef) -> PlaceQuarters:
        losses = found.losses(item)
        return PlaceQuarters(
            study.place_data.handle,
            place_label(study.place_data),
            losses.series,
            {period.label: period for period in calendar_periods(losses, 3)},
            losses.against,
            losses.is_approximate,
            # Each quarter has its own coverage, whatever the rest of its year lacks.
            tuple(note for note in losses.warnings if note.kind != IN_PART),
            study.selection.sex not in losses.series.sexes,
        )

    return found.answer(of_series)[0]
