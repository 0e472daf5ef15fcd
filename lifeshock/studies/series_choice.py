"""Which of a place's series comes first, and why the one that it would prefer does not."""

from collections.abc import Sequence

import numpy as np

from core.dated.series import ADJECTIVES, year_of
from core.notes import Note
from core.span import spans
from data.library.place_data import DatasetRef
from lifeshock.studies.need import Need

OTHER_CAUSE = "other cause"
_NEARLY_ALL = 0.9  # of the days that the fullest series of the cause has in the years needed


def ranked_series(items: Sequence[DatasetRef], need: Need) -> list[DatasetRef]:
    """Years count, and not dates, so that narrower dates keep their series."""
    if len(items) < 2:
        return list(items)
    wanted = {*need.years}
    days = {item: _days(item, need) for item in items if need.step == "best"}

    def rank(item: DatasetRef) -> tuple[int, ...]:
        info, (whose, what) = item.info, _preference(item, need)
        is_partial = False
        if need.step == "best":
            most = max(count for other, count in days.items() if other.info.kind == info.kind)
            is_partial = not wanted <= {*info.years} or days[item] < _NEARLY_ALL * most
        return wanted.isdisjoint(info.years), *whose, is_partial, *what

    return sorted(items, key=rank)


def _preference(item: DatasetRef, need: Need) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """What counts for more than having all of the years, and what counts for less.

    A counted sex is no estimate, and deaths by age need no PAYLL. Among the same deaths, days beat
    weeks.
    """
    info = item.info
    lacks_sex = need.sex not in info.sexes
    if need.step == "finest":
        return (), (lacks_sex,)
    whose = info.kind != "all", not item.is_the_users
    step = list(ADJECTIVES).index(item.series().step)
    return whose, (lacks_sex, not item.series().by_age, item.is_of_a_named_cause, step)


def _days(item: DatasetRef, need: Need) -> float:
    series = item.series()
    return float(
        series.days @ (series.has_figures & np.isin(year_of(series.last_days), need.years))
    )


def not_preferred(ranked: Sequence[DatasetRef], need: Need) -> list[Note]:
    """A series that changes with the years chosen must not go unseen."""
    used, wanted = ranked[0], {*need.years}
    if len(ranked) < 2 or not wanted:
        return []
    best = min(ranked, key=lambda item: _preference(item, need))
    name = f"{best.info.description} ({best.info.source.name})"
    if best.info.kind == "all" != used.info.kind:
        return [other_cause(used, f"The {name} have no figures for {spans(wanted)}.")]
    is_alike = best.info.kind == used.info.kind and {*best.parts}.isdisjoint(used.parts)
    if not is_alike or wanted.isdisjoint(best.info.years):
        return []
    text = f"The {name} cover less of {spans(wanted)}, so the {used.info.description} are used."
    return [Note("series passed over", text)]


def other_cause(used: DatasetRef, reason: str) -> Note:
    text = f"{reason} These figures are therefore of the {used.info.description} instead."
    return Note(OTHER_CAUSE, text, "warning", subject=used.info.place.name)
