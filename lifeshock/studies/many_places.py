"""One selection across places, sexes, years and baselines."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.annual.shock import Shock
from core.baselines.years import Baseline
from core.errors import LifeshockError
from core.mean_ages.over_time import Trends
from core.span import Span
from core.types import SEXES
from lifeshock.results.summary import Summary, summary_of
from lifeshock.studies.annual import Study, once, place_label
from lifeshock.studies.continents import Region
from lifeshock.studies.gathering import Gathered, gather
from lifeshock.text.words import SEX_LABELS

_YEARS_COMPARED = 3
_DEFAULT_TRAJECTORIES = 4


@dataclass(frozen=True)
class Compared:
    label: str
    handle: str
    shock: Shock
    summary: Summary


@dataclass(frozen=True)
class Comparison:
    rows: list[Compared]
    """Largest MUL first."""
    left_out: dict[str, str]
    """Name → reason."""


def _answer(study: Study) -> tuple[str, Shock, Summary]:
    """Not the study itself, which holds the life tables of all its years."""
    shock = study.quick_shock
    return study.place_data.handle, shock, summary_of(shock, *study.choice.reasons)


def _ranked(gathered: Gathered[tuple[str, Shock, Summary]]) -> Comparison:
    rows = [Compared(name, *answer) for name, answer in gathered.found.items()]
    rows.sort(key=lambda row: -row.shock.mul)
    return Comparison(rows, gathered.left_out)


@once
def compare_places(study: Study) -> Comparison:
    return _ranked(study.each_place(_answer))


def years_and_sexes(study: Study) -> Comparison:
    """The selected place alone: each sex, in the shock's years and those after it."""
    end = max(study.span.last + 1, study.year + _YEARS_COMPARED)
    studies = {
        f"{SEX_LABELS[sex]}, {year}": study.changed(sex=sex, shock=Span.of(year))
        for sex in SEXES
        for year in range(study.year, end)
    }
    return _ranked(gather(studies, _answer))


@once
def under_usual_baselines(study: Study) -> Gathered[Shock]:
    """By the baseline's label; the one in use is among them."""
    study.mortality.require_single_years()
    study.mortality.require_counts(study.span)
    last = min(study.baseline.last, study.year - 1)
    usual = [Baseline(last - span + 1, last) for span in (1, 3, 5)]
    usual += [Baseline(last - span + 1, last, trend=True) for span in (5, 10)]
    gathered = gather(
        {baseline.label: baseline for baseline in (*usual, study.baseline)},
        lambda baseline: study.shock_against(baseline, quick=True),
    )
    if not gathered.found:
        raise gathered.failures[study.baseline.label]
    return gathered


def histories(study: Study, region: Region | None = None) -> Gathered[Study]:
    """The places, of one region or all, that have a verdict for at least one year."""

    def judged(handle: str) -> Study:
        place = study.changed(country=handle)
        if not len(place.history.years):
            raise LifeshockError([*place.history.left_out.values()][-1])
        return place

    place_data = [
        h for h in study.catalog.places if h.annual and (not region or region.holds(h.place))
    ]
    return gather({place_label(h): h.handle for h in place_data}, judged)


def trends_beside(study: Study, handles: Sequence[str]) -> Gathered[Trends]:
    """By handle. With none given, the places with the longest series stand beside this one."""
    if not handles:
        others = [h for h in study.catalog.places if h.annual and h.place.key != study.place.key]
        others.sort(key=lambda place_data: -len(place_data.annual[0].info.counted_years))
        handles = [place_data.handle for place_data in others[: _DEFAULT_TRAJECTORIES - 1]]
    named = {handle: handle for handle in (study.selection.country, *handles)}
    return gather(named, lambda handle: study.changed(country=handle).trends)
