"""One selection across places, sexes, years and baselines."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import isfinite

from core.annual.shock import Shock
from core.annual.shock_years import shock_years
from core.annual.verdict import Leaning, Verdict
from core.baselines.years import USUAL_TREND, Baseline, far_away, latest_years
from core.errors import LifeshockError
from core.mean_ages.over_time import Trends
from core.notes import weighing
from core.span import Span
from core.types import SEXES
from data.library.place_data import PlaceData
from lifeshock.results.summary import Summary, summary_of
from lifeshock.studies.annual import Study, once, place_label
from lifeshock.studies.continents import Region
from lifeshock.studies.gathering import Gathered, gather
from lifeshock.text.words import SEX_LABELS

_YEARS_COMPARED = 3
_USUAL_BASELINES = ((1, "pooled"), (3, "pooled"), (5, "pooled"), (5, "trend"), (10, "trend"))
_YEARS_BACK = 3 * USUAL_TREND
_DEFAULT_TRAJECTORIES = 4


@dataclass(frozen=True)
class Compared:
    label: str
    handle: str
    shock: Shock
    summary: Summary

    @cached_property
    def is_doubtful(self) -> bool:
        return bool(self.summary.doubts)

    @property
    def verdict(self) -> Verdict | None:
        return None if self.is_doubtful else self.summary.verdict

    @property
    def leaning(self) -> Leaning | None:
        return None if self.is_doubtful else self.shock.leaning


@dataclass(frozen=True)
class Comparison:
    rows: list[Compared]
    """Largest MUL first, and those in doubt last."""
    left_out: dict[str, str]
    """Name → reason."""
    places: dict[str, PlaceData] = field(default_factory=dict)
    """All that were asked, by name."""
    region: Region | None = None


def _answer(study: Study) -> tuple[str, Shock, Summary]:
    """Not the study itself, which holds the life tables of all its years."""
    shock = study.quick_shock
    if not all(map(isfinite, (shock.mul, float(shock.loss.p_score), shock.e0_change))):
        raise LifeshockError(f"The figures of {study.span.label} or of the baseline give no MUL.")
    return study.place_data.handle, shock, summary_of(shock, *study.choice.reasons)


def _ranked(gathered: Gathered[tuple[str, Shock, Summary]]) -> Comparison:
    rows = [Compared(name, *answer) for name, answer in gathered.found.items()]
    rows.sort(key=lambda row: (row.is_doubtful, -row.shock.mul))
    return Comparison(rows, gathered.left_out)


def _places_in(study: Study, region: Region | None) -> dict[str, PlaceData]:
    loaded = (place_data for place_data in study.catalog.places if place_data.annual)
    return {place_label(one): one for one in loaded if not region or region.holds(one.place)}


def compare_places(study: Study, region: Region | None = None) -> Comparison:
    places = _places_in(study, region)
    gathered = gather(places, lambda one: _answer(study.changed(country=one.handle)))
    return replace(_ranked(gathered), places=places, region=region)


def years_and_sexes(study: Study) -> Comparison:
    """The selected place alone: each sex, in the shock's years and those after it."""
    end = max(study.span.last + 1, study.year + _YEARS_COMPARED)
    studies = {
        f"{SEX_LABELS[sex]}, {year}": study.changed(sex=sex, shock=Span.of(year))
        for sex in SEXES
        for year in range(study.year, end)
    }
    return _ranked(gather(studies, _answer))


def _usual_baselines(study: Study) -> list[Baseline]:
    """They end at the last ordinary year with data, and pass over shocks as the automatic one."""
    mortality = study.mortality
    unfit = shock_years(mortality).union(*(doubt.years for doubt in mortality.source.doubts))
    known = set(mortality.years[mortality.has_rates].tolist()) - unfit
    end = max((year + 1 for year in known if year < study.year), default=study.year)
    # Years without data stay in, so that a baseline which lacks some is named as left out.
    years = latest_years(set(range(end - _YEARS_BACK, end)) - unfit, end)
    return [Baseline.over(years[-n:], model) for n, model in _USUAL_BASELINES if n <= len(years)]


@once
def under_usual_baselines(study: Study) -> Gathered[Shock]:
    """By the baseline's label; the one in use is among them, and no other holds a shock year."""
    study.mortality.require_single_years()
    study.mortality.require_counts(study.span)
    in_use = study.baseline
    study.mortality.row(in_use.last)

    def sound(baseline: Baseline) -> Shock:
        """A doubt on the shock's own years would hold for every baseline."""
        result = study.shock_against(baseline, quick=True)
        doubts = [d for d in weighing(result.notes, "doubt") if not d.touches(study.span.years)]
        if doubts and baseline != in_use:
            raise LifeshockError(doubts[0].text)
        if result.judgement.is_far and baseline != in_use:
            raise LifeshockError(far_away(baseline, study.span).text)
        return result

    gathered = gather({b.label: b for b in (*_usual_baselines(study), in_use)}, sound)
    if not gathered.found:
        raise gathered.failures[study.baseline.label]
    return gathered


def histories(study: Study, region: Region | None = None) -> Gathered[Study]:
    """The places, of one region or all, that have a verdict for at least one year."""

    def judged(place_data: PlaceData) -> Study:
        place = study.changed(country=place_data.handle)
        if not len(place.history.years):
            raise LifeshockError([*place.history.left_out.values()][-1])
        return place

    return gather(_places_in(study, region), judged)


def trends_beside(study: Study, handles: Sequence[str]) -> Gathered[Trends]:
    """By handle. With none given, the places with the longest series stand beside this one."""
    if not handles:
        others = [h for h in study.catalog.places if h.annual and h.place.key != study.place.key]
        others.sort(key=lambda place_data: -len(place_data.annual[0].info.counted_years))
        handles = [place_data.handle for place_data in others[: _DEFAULT_TRAJECTORIES - 1]]
    named = {handle: handle for handle in (study.selection.country, *handles)}
    return gather(named, lambda handle: study.changed(country=handle).trends)
