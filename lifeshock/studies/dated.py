"""The MUL within the year, of one place or of several."""

from collections.abc import Iterable
from dataclasses import replace

from core.dated.losses import is_new
from core.dated.rolling import Rolling, rolling_mul
from core.errors import LifeshockError
from core.notes import Note
from data.library.catalog import DatasetRef
from lifeshock.studies.annual import Study
from lifeshock.studies.gathering import Gathered, gather
from lifeshock.studies.series_choice import Candidates, candidates, dates_of
from lifeshock.text.two_sources import difference


def curve(study: Study, *, all_causes_first: bool = False) -> Rolling:
    """From the first of the place's series that can answer.

    The page and the briefing put all causes first. Flags and the API take the finest series.
    """
    found = candidates(study, all_causes_first=all_causes_first)
    failures: list[LifeshockError] = []
    for item in found.items:
        try:
            result = _of_series(found, item)
        except LifeshockError as error:
            failures.append(error)
            continue
        passed = [f"Another series was passed over. {error}" for error in failures[:1]]
        notes = (*result.notes, *passed, *study.catalog.notes(found.place_data, item))
        return replace(result, notes=tuple(map(Note.of, notes)))
    if others := [str(error) for error in failures if str(error) != str(failures[0])]:
        raise type(failures[0])(f"{failures[0]} Another series cannot answer either. {others[0]}")
    raise failures[0]


def _of_series(found: Candidates, item: DatasetRef) -> Rolling:
    study, assumed = found.study, found.assumed
    start, end = dates_of(study)
    return rolling_mul(
        item.series(),
        found.context(item),
        found.baseline,
        study.span.first,
        last_year=study.span.last,
        window=study.selection.window,
        start=start,
        end=end,
        **vars(assumed),
    )


def reported_beside(study: Study, own: Rolling) -> Gathered[Rolling]:
    """The reported COVID-19 deaths of a place whose own curve is of all causes, if it has any."""
    years = set(range(own.start.year, own.end.year + 1))
    reported = [
        i for i in study.place_data.series if i.info.kind == "covid" and years & {*i.info.years}
    ]
    wanted = own.series.cause == "all" and own.series.place.key == study.place.key
    named = {reported[0].info.description: "covid"} if wanted and reported else {}
    return gather(named, lambda kind: curve(study.changed(series=kind)))


def elsewhere(study: Study, handle: str, kind: str, *, same_kind_only: bool) -> Study:
    """The same question of another place. Typed expected deaths and life table are not shared."""
    place_data = study.catalog.find(handle)
    usable = (
        wish
        for wish in (study.selection.series, kind)
        if wish and any(item.is_series_called(wish) for item in place_data.series)
    )
    series = next(usable, kind if same_kind_only else "")
    return study.changed(country=handle, series=series, expected_deaths=None, life_table="")


def curves(study: Study, own: Rolling, handles: Iterable[str]) -> Gathered[Rolling]:
    """`own` and other places beside it, by handle, from the same kind of series where they can."""
    others = gather(
        {handle: handle for handle in handles if handle != study.selection.country},
        lambda handle: curve(elsewhere(study, handle, own.series.cause, same_kind_only=False)),
    )
    distinct = {h: r for h, r in others.found.items() if r.series is not own.series}
    return Gathered({study.selection.country: own} | distinct, others.left_out)


def beside_annual(study: Study, own: Rolling) -> tuple[float | None, str]:
    """The MUL that the annual data give for the same shock, and why the curve's total differs.

    Where they give none there is no difference to explain.
    """
    is_shock = own.series.cause == "all" or is_new(own.series)
    if not (is_shock and study.place_data.annual and own.series.place.key == study.place.key):
        return None, ""
    annual = gather({"annual": study}, lambda same: same.quick_shock).found.get("annual")
    return (annual.mul, difference(own, annual)) if annual else (None, "")
