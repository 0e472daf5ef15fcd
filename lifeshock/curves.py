"""The MUL within the year: which series answers, and whose life table it uses."""

from collections.abc import Iterable
from datetime import date
from functools import cache
from typing import cast

from core.baseline import Baseline
from core.errors import LifeshockError, NotFoundError
from core.payll import AgePattern
from core.rolling import Rolling, rolling_mul
from core.series_context import PayllChoice, SeriesContext
from core.span import Span
from data.library.catalog import Catalog, DatasetRef, PlaceData
from data.library.folder import sample
from lifeshock.gathering import Gathered, first_to_answer, gather
from lifeshock.selection import Selection
from lifeshock.study import Study

_MOST_YEARS = 30
MARIA = Selection("PRI", baseline=Baseline(2015, 2016), shock=Span.of(2017))


def curve(study: Study) -> Rolling:
    """From the first of the place's series that can answer."""
    chosen = study.selection
    held, items, life_table = _series(study)
    start, end = _dates(study)
    wanted = set(range(start.year, end.year + 1))
    items.sort(key=lambda i: (wanted.isdisjoint(i.info.years), chosen.sex not in i.info.sexes))

    def of_series(item: DatasetRef) -> Rolling:
        return rolling_mul(
            item.series(),
            _context(study, held, life_table),
            study.baseline,
            study.year,
            sex=chosen.sex,
            window=chosen.window,
            payll=_payll(chosen),
            expected_deaths=chosen.expected_deaths,
            start=start,
            end=end,
        )

    return first_to_answer(items, of_series)


def curves(study: Study, handles: Iterable[str], *, same_kind_only: bool) -> Gathered[Rolling]:
    """By handle, the selected place first. Typed expected deaths and life table are its alone."""
    own = curve(study)
    kind = own.series.cause

    def of_place(handle: str) -> Rolling:
        held = study.catalog.find(handle)
        wishes = (study.selection.series, kind)
        usable = (w for w in wishes if any(i.is_series_called(w) for i in held.series))
        series = next(usable, kind if same_kind_only else "")
        return curve(
            study.changed(country=handle, series=series, expected_deaths=None, life_table="")
        )

    others = gather({h: h for h in handles if h != study.selection.country}, of_place)
    return Gathered({study.selection.country: own} | others.found, others.left_out)


@cache
def maria() -> Rolling:
    """From the sample, whatever else is loaded."""
    return curve(Study(Catalog([sample()]), MARIA))


def _dates(study: Study) -> tuple[date, date]:
    start = study.selection.start or date(study.span.first, 1, 1)
    end = study.selection.end or date(study.span.last, 12, 31)
    if end.year - start.year > _MOST_YEARS:
        raise LifeshockError(f"The dates span over {_MOST_YEARS} years: narrow them.")
    return start, end


def _payll(chosen: Selection) -> PayllChoice:
    if chosen.pattern and chosen.payll == "auto":
        return AgePattern.parse(chosen.pattern)
    return cast("PayllChoice", chosen.payll)


def _series(study: Study) -> tuple[PlaceData, list[DatasetRef], str]:
    """`series` names a source, a kind or a file; or a place that borrows this one's table."""
    held, name, life_table = study.held, study.selection.series, study.selection.life_table
    items = [item for item in held.series if not name or item.is_series_called(name)]
    if items:
        return held, items, life_table
    if not name:
        raise NotFoundError(
            f"No daily, weekly or monthly deaths are loaded for {held.place.name}: "
            "add all countries, or load a series of your own and say which place it is about."
        )
    try:
        other = study.catalog.find(name)
    except NotFoundError:
        other = None
    if other is None or not other.series:
        known = ", ".join(dict.fromkeys(item.series_name for item in held.series))
        remedy = f"choose from {known}" if known else "load one"
        raise NotFoundError(f"{held.place.name} has no series {name[:40]!r}: {remedy}.")
    return other, other.series, life_table or held.handle


def _context(study: Study, held: PlaceData, life_table: str) -> SeriesContext:
    lender: PlaceData | None = held
    if life_table:
        lender = study.catalog.find(life_table)
    elif not held.annual:
        lender = study.catalog.get(held.parent)
    tables = [item for item in lender.annual if item.info.years] if lender else []
    tables.sort(key=lambda item: not set(study.baseline.years) <= set(item.info.years))
    borrowed = lender is not None and lender.place.key != held.place.key
    own = [*held.structures, *(item for item in held.annual if item.info.counted_years)]
    histories = [
        item
        for item in held.series
        if item.info.kind == "all" and study.baseline.last in item.info.years
    ]
    return SeriesContext(
        population=tables[0].population() if tables else None,
        borrowed=borrowed,
        structure=own[0].population() if borrowed and own else None,
        history=histories[0].series() if histories else None,
    )
