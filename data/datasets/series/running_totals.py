"""Tell new deaths from running totals, and turn the one into the other."""

from dataclasses import replace

import numpy as np

from core.dated.series import DAY
from core.types import Array, Dates, Ints, Mask
from data.options import ReadOptions, question
from data.tables.coded import Coded, chosen, group_numbers
from data.tables.rows.titles import predate_covid, which_cause
from data.tables.tidy import TidyRows

_FEWEST_CHANGES = 10
_RESTART = 0.25
_AGREE = 0.02


def with_counts_settled(rows: TidyRows, options: ReadOptions) -> TidyRows:
    """Each dated count of deaths is known to be new or cumulative, and of which cause."""
    is_death = rows.measure.mask("deaths".__eq__) & rows.period.mask(lambda p: p.kind != "year")
    if not is_death.any():
        return rows
    said = set(rows.cumulative.where(is_death).present())
    if True in said and len(said) > 1:
        return _with_cause(_one_kind(rows, is_death, options), is_running=True)
    if options.counts or said != {None}:
        is_running = options.counts == "cumulative" if options.counts else True in said
    elif is_running := _mostly_rise(rows.where(is_death)):
        text = f"The counts of {rows.file.name} hardly ever fall, so they are read as cumulative."
        rows = rows.noted(rows.file.note("read as cumulative", text))
    flags = chosen(is_death, Coded.constant(is_running, len(rows)), rows.cumulative)
    return _with_cause(replace(rows, cumulative=flags), is_running)


def restarts(totals: Array, first_days: Dates) -> Mask:
    """Where a running total begins again, as it must then do in the same month of every year."""
    months = first_days.astype("datetime64[M]").astype(np.int64)
    falls = np.append(False, totals[1:] < _RESTART * totals[:-1])
    # A week or a day at the turn of a month may belong to either.
    turns = (first_days[falls] + 15 * DAY).astype("datetime64[M]").astype(np.int64)
    if not len(turns) or len(set(turns % 12)) > 1 or (len(turns) == 1 and turns[0] % 12):
        return np.zeros(len(totals), dtype=bool)
    due = {month for month in range(months[0] + 1, months[-1] + 1) if month % 12 == turns[0] % 12}
    return np.asarray(falls & (due <= set(turns.tolist())))


def _changes(rows: TidyRows) -> tuple[Array, Array]:
    """From each figure to the next in time, with the figure before."""
    groups = group_numbers((rows.place, rows.sex, rows.age, rows.cause), len(rows))
    order = np.lexsort((_days(rows), groups))
    is_same = np.diff(groups[order]) == 0
    return np.diff(rows.value[order])[is_same], rows.value[order][:-1][is_same]


def _mostly_rise(rows: TidyRows) -> bool:
    changes, _ = _changes(rows)
    rises, falls = int((changes > 0).sum()), int((changes < 0).sum())
    if falls >= 0.2 * (rises + falls):
        return False
    if rises < _FEWEST_CHANGES or falls > 0.05 * rises:
        problem = "its counts mostly rise, so they may be new or cumulative: say which"
        raise question(rows.file, problem, "counts", ["new", "cumulative"])
    return True


def _with_cause(rows: TidyRows, is_running: bool) -> TidyRows:
    """A total that never restarts may count an outbreak, or all deaths since some day."""
    if not rows.cause_is_assumed:
        return rows
    if is_running:
        deaths = rows.where(rows.measure.mask("deaths".__eq__))
        changes, before = _changes(deaths)
        starts_again = (changes < (_RESTART - 1) * before)[before > 1000].any()
        if not (starts_again or predate_covid(deaths)):
            raise which_cause(rows, "its running total may be an outbreak's, or that of all deaths")
    text = f"{rows.file.name} is read as deaths from all causes."
    return rows.noted(rows.file.note("read as all causes", text))


def _one_kind(rows: TidyRows, is_death: Mask, options: ReadOptions) -> TidyRows:
    """Of a new and a cumulative column, the cumulative is used: it holds the corrections."""
    is_running = rows.cumulative.mask(bool) & is_death
    causes = rows.cause.codes
    in_both = np.intersect1d(causes[is_running], causes[is_death & ~is_running])
    is_twice = is_death & np.isin(causes, in_both) & np.isfinite(rows.value)
    wants_new = options.counts == "new"
    if (is_twice & is_running).any():
        new, totals = rows.value[is_twice & ~is_running].sum(), rows.where(is_twice & is_running)
        last, risen = _last_totals(totals), _changes(totals)[0].sum()
        if not risen - _AGREE * last <= new <= (1 + _AGREE) * last:
            used, other = ("new", "cumulative") if wants_new else ("cumulative", "new")
            text = (
                f"In {rows.file.name}, the new deaths sum to {new:,.0f} but the cumulative column "
                f"ends at {last:,.0f}. The {used} column is used."
            )
            rows = rows.noted(rows.file.note("two counts", text, "warning", other=other))
    is_dropped = is_death & np.isin(causes, in_both) & (is_running == wants_new)
    return replace(rows, cumulative=rows.cumulative.map(bool)).where(~is_dropped)


def _last_totals(rows: TidyRows) -> float:
    groups = group_numbers((rows.place, rows.sex, rows.age, rows.cause), len(rows))
    days = _days(rows)
    order = np.lexsort((days, groups))
    return float(rows.value[order][np.diff(groups[order], append=-1) != 0].sum())


def _days(rows: TidyRows) -> Ints:
    days = rows.period.map(lambda period: period.first.toordinal())
    return np.array(days.values, dtype=np.int64)[days.codes]
