"""The nearest selection that a place can answer, for one that it cannot.

Nothing is offered that has not been worked out, so the search tries few, the nearest first.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice, product
from typing import Any

from core.baselines.years import FARTHEST, Baseline, TrendOutOfReach, model_for
from core.errors import LifeshockError
from core.span import Span, runs
from core.types import SEXES
from lifeshock.keys.selection import AUTO, Selection
from lifeshock.studies.annual import Study
from lifeshock.studies.causes import cause_study
from lifeshock.studies.dated import curve
from lifeshock.studies.years import DataKind, days_of, items_of, own_years, years_in

Changes = dict[str, Any]
"""Key → its new value."""
Answer = Callable[[Study], object]
"""Raises `LifeshockError` if there is none."""
_Weighed = tuple[float, Changes]
"""With how far it leads from what was asked."""

ANSWERS: dict[DataKind, Answer] = {
    "annual": lambda study: study.quick_shock,
    "dated": lambda study: curve(study.against_own_past()),
    "causes": cause_study,
}
MOST_TRIES = 24
_MOST_YEARS, _LONGEST_LAG = 4, 5
_SETTINGS = (
    *(("window",), ("payll", "pattern"), ("series",), ("life_table",), ("quarter",)),
    *(("competing_risks",), ("against", "against_sex")),
)
"""Keys that can stand in the way, and then go back to their defaults."""


@dataclass(frozen=True)
class Offer:
    kind: DataKind
    changes: Changes


def kind_of(keys: Collection[str]) -> DataKind:
    """The data that an analysis with these keys rests on."""
    return "dated" if "series" in keys else "causes" if "grouping" in keys else "annual"


def refusal_of(study: Study, answer: Answer) -> LifeshockError | None:
    try:
        answer(study)
    except LifeshockError as error:
        return error.with_traceback(None)
    return None


def offers(study: Study, kind: DataKind, answer: Answer, error: LifeshockError) -> list[Offer]:
    """The nearest of this kind, and another kind of data that answers the selection as it is."""
    found = [Offer(kind, changes)] if (changes := nearest(study, kind, answer, error)) else []
    # No other data stand in for causes, and none are needed where the place, sex and years stay.
    if kind == "causes" or (changes and changes.keys().isdisjoint({"shock", "sex"})):
        return found
    others = [other for other in ANSWERS if other != kind and items_of(study.place_data, other)]
    for other in others:
        refusal = refusal_of(study, ANSWERS[other])
        if refusal is None:
            return [*found, Offer(other, {})]
        if not found and (changes := nearest(study, other, ANSWERS[other], refusal)):
            return [Offer(other, changes)]
    return found


def nearest(study: Study, kind: DataKind, answer: Answer, error: LifeshockError) -> Changes:
    """The least that must change for `answer` to give one; nothing if none was found."""
    tries = islice(_candidates(study, kind, error), MOST_TRIES)
    return next((c for c in tries if not refusal_of(study.changed(**c), answer)), {})


def latest_to_answer(study: Study, kind: DataKind, years: Iterable[int]) -> int | None:
    latest = sorted(years, reverse=True)[:_MOST_YEARS]
    studies = (study.changed(shock=Span.of(year)) for year in latest)
    return next((one.year for one in studies if not refusal_of(one, ANSWERS[kind])), None)


def opening_year(study: Study, kind: DataKind) -> int | None:
    """The latest of the user's own data, of this kind if they have any. None if there are none."""
    for held in (kind, *ANSWERS):
        if years := own_years(study.place_data, held):
            asked = kind if items_of(study.place_data, kind) else held
            if found := latest_to_answer(study, asked, years):
                return found
            if asked == held:
                return years[-1]
    return None


def following(baseline: Baseline, year: int) -> Baseline:
    """2019 stays the baseline for 2021, but follows a jump to 1918. A gap would be idle there."""
    if 0 < year - baseline.last <= _LONGEST_LAG:
        return baseline
    return Baseline(year - len(baseline.years), year - 1, model=baseline.model)


def _candidates(study: Study, kind: DataKind, error: LifeshockError) -> Iterator[Changes]:
    items, asked = items_of(study.place_data, kind), study.selection
    if not items:
        return
    years = {year for item in items for year in years_in(item)}
    known = {year for item in study.place_data.datasets for year in item.info.years}
    held = {sex for item in items for sex in item.info.sexes}
    # A curve by sex may be estimated from totals, so the sex is worth a try there in any case.
    sexes: list[_Weighed] = [(0, {})] if asked.sex in held or kind == "dated" else []
    sexes += [(2.5, {"sex": sex}) for sex in SEXES if sex in held - {asked.sex}][-1:]
    found = [
        (far + further + sex_far + setting_far, time | baseline | sex | setting)
        for far, time in _times(study, kind, years, known, error)
        for further, baseline in _baselines(study, time.get("shock", study.span), known)
        for (sex_far, sex), (setting_far, setting) in product(sexes, _settings(asked))
    ]
    seen: list[Changes] = [{}]
    for _, changes in sorted(found, key=lambda weighed: weighed[0]):
        if (own := {k: v for k, v in changes.items() if v != getattr(asked, k)}) not in seen:
            seen.append(own)
            yield own


def _times(
    study: Study, kind: DataKind, years: set[int], known: set[int], error: LifeshockError
) -> Iterator[_Weighed]:
    span, asked = study.span, study.selection
    dates = [day for day in (asked.start, asked.end) if day and kind == "dated"]
    whole = {"start": None, "end": None} if dates else {}
    if known.issuperset(span.years):  # provisional years are in no table
        yield 0, {}
    if dates:
        yield from _dates(study)
    if isinstance(error, TrendOutOfReach) and span.first in error.reach.years:
        yield 0.5, whole | {"shock": Span(span.first, min(span.last, error.reach.last))}
    if parts := runs(years.intersection(span.years)):
        part = max(parts, key=lambda run: len(run.years))
        yield 1.5, whole | {"shock": part}
        # The first year of the data has no baseline, and a trend ends after ten.
        for first in range(part.first, min(part.first + 2, part.last)):
            cut = Span(first, min(part.last, first + FARTHEST - 1))
            yield 2.2 + first - part.first, whole | {"shock": cut}
    aim = min(dates).year if dates else span.first
    by_distance = sorted(years, key=lambda year: (abs(year - aim), -year))
    for rank, year in enumerate(by_distance[:_MOST_YEARS]):
        yield 3 + rank / 2, whole | {"shock": Span.of(year)}


def _dates(study: Study) -> Iterator[_Weighed]:
    """The chosen dates in order, and cut to a series."""
    asked = study.selection
    for item in items_of(study.place_data, "dated")[:2]:
        first, last = days_of(item)
        start, end = asked.start, asked.end
        if start and end and start > end:
            start, end = end, start
        if (start or first) <= last and (end or last) >= first:
            start, end = start and max(start, first), end and min(end, last)
            cut = {"start": start, "end": end}
            yield 0.5, cut
            if start:
                yield 0.7, cut | {"shock": Span.of(start.year)}


def _baselines(study: Study, span: Span, known: set[int]) -> Iterator[_Weighed]:
    chosen, before = study.selection.baseline, span.first - 1

    def named(baseline: Baseline) -> Changes:
        return {"baseline": baseline, "trend": baseline.trend}

    if isinstance(chosen, Baseline):
        if study.selection.is_gap and chosen.text == study.span.text:
            yield 0, named(Baseline(span.first, span.last))
        own = chosen if span.first == study.year else following(chosen, span.first)
        if kept := known.intersection(own.years):
            cut = Baseline.over(kept, model_for(own.model, len(kept)))
            yield (0 if cut == own else 0.9), named(cut)
    yield (0 if chosen == AUTO else 1), {"baseline": AUTO, "trend": False}
    if before in known:
        yield 2, named(Baseline(before, before))


def _settings(asked: Selection) -> list[_Weighed]:
    chosen = set(asked.chosen)
    groups = [
        {key: getattr(Selection, key) for key in keys} for keys in _SETTINGS if chosen & {*keys}
    ]
    together = {key: value for group in groups for key, value in group.items()}
    # Another series, or no other population, is another question: a year that fits comes first.
    weights = (4 if {"series", "against"} & {*group} else 1.2 for group in groups)
    return [(0, {}), *zip(weights, groups, strict=True), (4.5, together)]
