"""When the data of one source are joined with another's, to get the years that they lack."""

from collections.abc import Sequence

from core.annual.shock_years import UNIVERSAL_SHOCK_YEARS
from core.baselines.years import USUAL_TREND, Baseline
from data.library.joins.parts import SEAM
from data.library.place_data import DatasetRef, joined
from data.sources import OWN
from lifeshock.keys.selection import AUTO
from lifeshock.studies.need import Need, lack_of

_MOST_SKIPPED = 2  # ordinary years between the shock and a table that lends the automatic baseline
_LONGEST_SHOCK = 20  # years; an automatic baseline is not looked for before that


def completed(tables: Sequence[DatasetRef], need: Need) -> DatasetRef | None:
    """The first table with some of the shock's years, and those that have what it lacks."""
    fit = [t for t in tables if need.sex in t.info.sexes and not t.info.source.interpolated]
    if not need.years:
        return _with_its_past(tables[0], fit)
    own = next((t for t in fit if not {*need.years}.isdisjoint(t.info.counted_years)), None)
    if own is None or (own is not tables[0] and is_asked_about(tables[0], need)):
        return None
    whole = own
    for lender in fit:
        if _missing(whole, need) & {*lender.info.years}:
            whole = joined([whole, lender])
    return None if whole is own or lack_of(whole, need)[0] else whole


def _missing(item: DatasetRef, need: Need) -> set[int]:
    """The years that it lacks. Any one of those that an automatic baseline could end in will do."""
    held = {*item.info.years}
    missing = {*need.years} - {*item.info.counted_years}
    if isinstance(need.baseline, Baseline):
        return missing | {*need.baseline.years} - held
    before = [
        y
        for y in range(need.years[0] - _LONGEST_SHOCK, need.years[0])
        if y not in UNIVERSAL_SHOCK_YEARS
    ]
    lacks_baseline = need.baseline == AUTO and held.isdisjoint(before)
    return missing | {*before[-1 - _MOST_SKIPPED :]} if lacks_baseline else missing


def _with_its_past(first: DatasetRef, fit: Sequence[DatasetRef]) -> DatasetRef | None:
    """For all years: a few of the user's own go on from the registered counts that they loaded."""
    years = first.info.years
    if first not in fit or first.info.source.key != OWN.key or not 0 < len(years) < USUAL_TREND:
        return None
    loaded = (t for t in fit if t.entry.origin != "sample" and not t.info.source.modelled)
    past = next((t for t in loaded if years[0] - 1 in t.info.years), None)
    return past and joined([first, past])


def with_its_sequel(
    table: DatasetRef, others: Sequence[DatasetRef], need: Need
) -> DatasetRef | None:
    following = max(table.info.counted_years, default=0) + 1
    fit = (t for t in others if _is_own(t) and need.sex in t.info.sexes)
    sequel = next((t for t in fit if following in t.info.counted_years), None)
    return sequel and joined([table, sequel])


def is_better_than_one_table(whole: DatasetRef, usual: DatasetRef, need: Need) -> bool:
    """A table that answers alone has no seam. But the user's own years are why they loaded them."""
    own, *lenders = whole.parts
    if own is not usual.parts[0] or not _is_own(own):
        return False
    if own.is_the_users or not need.years:
        return True
    lends_the_shock = not {*need.years} <= {*usual.info.counted_years}
    if lends_the_shock and any(lender.info.source.modelled for lender in lenders):
        return False
    return all(doubt.kind != SEAM for doubt in whole.population().source.doubts)


def is_asked_about(item: DatasetRef, need: Need) -> bool:
    """The user's own table, unless it is sound and of other years. Its faults must be told."""
    if not item.is_the_users:
        return False
    return not item.info.years or not {*need.years}.isdisjoint(item.population().years.tolist())


def with_a_join(ranked: list[DatasetRef], need: Need) -> list[DatasetRef]:
    """The first series with the earlier years of others like it, in case it cannot answer alone."""
    first = whole = ranked[0]
    alike = [item for item in ranked if _is_alike(item, first) and need.sex in item.info.sexes]
    for lender in alike:
        if any(year <= need.years[-1] for year in {*lender.info.years} - {*whole.info.years}):
            whole = joined([whole, lender])
    if whole is first or {*need.years}.isdisjoint(first.info.years):
        return ranked
    wanted = {*need.years}
    if first.info.kind == "all" and isinstance(need.baseline, Baseline):
        wanted.update(need.baseline.years)
    if not _is_own(first) and any(wanted <= {*item.info.years} for item in alike):
        return [*ranked, whole]
    is_needed = not wanted.isdisjoint({*whole.info.years} - {*first.info.years})
    return [whole, *ranked] if is_needed else [first, whole, *ranked[1:]]


def _is_own(item: DatasetRef) -> bool:
    return item.is_the_users or item.info.source.key == OWN.key


def _is_alike(item: DatasetRef, other: DatasetRef) -> bool:
    return item.info.kind == other.info.kind and item.info.step == other.info.step
