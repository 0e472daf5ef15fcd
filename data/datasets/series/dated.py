"""Deaths by day, week, month or quarter: new or cumulative, with or without ages."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from core.dated.series import DAY, RESERVED_CAUSES, Series
from core.errors import LifeshockError
from core.notes import Note
from core.types import Array, Mask, Sex
from data.causes.labels import Label, series_cause
from data.causes.listing import holds_every_death
from data.datasets.age_grid import AgeGrid, chain_of, on_one_grid, spans_of
from data.datasets.annual import RATES_BY_DATE
from data.datasets.by_period import PeriodsByAge, by_period_and_age
from data.datasets.cause_labels import labels_in
from data.datasets.series.calendar import calendar_of
from data.datasets.series.omitted import Listing, with_omitted_zeros
from data.datasets.series.running_totals import restarts
from data.datasets.series.spacing import refuse_a_stray_year
from data.places.names import named_after
from data.report import FiguresUsed
from data.sources import noted
from data.tables.coded import Coded
from data.tables.tidy import ALL_AGES, ALL_CAUSES, COVID, Period, SexLabel, TidyRows

_KEYS = {ALL_CAUSES: "all", COVID: "covid"}

_FROM_NOTHING = 20
_LONGEST = 200_000
_STEP_KINDS = {"week", "month", "quarter"}


def by_series_cause(deaths: TidyRows) -> dict[str, TidyRows]:
    """All causes come first. A list of all deaths that has no total is summed to give one."""
    labels = labels_in(deaths)
    found: dict[str, TidyRows] = {}
    if ALL_CAUSES not in labels and holds_every_death(list(labels.values())):
        widest = _widest(labels)
        if _are_apart([labels[cause] for cause in widest]):
            note = f"{deaths.file.name} has no total, so its causes are summed to give all deaths."
            found["all"] = _sum(deaths, widest, "all").noted(
                deaths.file.note("causes summed", note)
            )
    names = {cause: _KEYS.get(cause) or series_cause(cause) for cause in labels}
    for name in sorted(dict.fromkeys(names.values()), key=lambda name: name != "all"):
        alike = {cause: labels[cause] for cause in labels if names[cause] == name}
        # Confirmed and suspected COVID-19 have a code each.
        parts = _widest(alike)
        found[name] = _sum(
            deaths, parts if _are_apart([labels[c] for c in parts]) else parts[:1], name
        )
    return found


def _widest(labels: dict[str, Label]) -> list[str]:
    """Without mentions, and without the causes that lie within another."""
    wholes = [label.codes for label in labels.values() if label.kind == "whole"]
    kept = [
        cause
        for cause, label in labels.items()
        if label.kind != "mention"
        and not any(
            label.codes and label.codes <= wider and (label.codes != wider or label.kind == "part")
            for wider in wholes
        )
    ]
    return kept or list(labels)


def _are_apart(labels: list[Label]) -> bool:
    wholes = [label.codes for label in labels if label.kind == "whole"]
    return not any(one & other for at, one in enumerate(wholes) for other in wholes[:at])


def _sum(deaths: TidyRows, causes: list[str], name: str) -> TidyRows:
    rows = deaths.where(deaths.cause.mask(set(causes).__contains__))
    rows = replace(rows, cause=Coded.constant(name, len(rows)))
    return rows.summed() if len(causes) > 1 else rows


def series_of(
    rows: TidyRows, listings: Sequence[Listing] = ()
) -> tuple[list[Series], list[FiguresUsed]]:
    """From the dated rows of one place, and their sheets: a series for each cause."""
    listings = listings or [Listing(rows)]
    by_measure = dict(_one_kind_of_period(rows).split("measure"))
    if "deaths" not in by_measure and "rates" in by_measure:
        raise rows.file.unknown(RATES_BY_DATE)
    if "deaths" not in by_measure:
        raise rows.file.unknown("it holds no deaths for two dates or more")
    found, used, failures = [], [], []
    for cause, own in by_series_cause(by_measure["deaths"]).items():
        try:
            if built := _series(own, cause, by_measure, listings):
                found.append(built[0])
                used.append(built[1])
        except LifeshockError as error:
            if cause in RESERVED_CAUSES or not found:
                raise
            text = f"The deaths from “{cause}” are left out."
            failures.append(Note("cause left out", text, subject=f"“{cause}”", remedy=str(error)))
    found = [replace(series, source=noted(series.source, *failures)) for series in found]
    if not found:
        raise rows.file.unknown("it holds no deaths for two dates or more")
    return found, used


def _one_kind_of_period(rows: TidyRows) -> TidyRows:
    """Of weeks and the months that sum them, the weeks."""
    kinds = Counter(period.kind for period in rows.period.present() if period.kind != "unknown")
    if len(kinds) < 2 or not set(kinds) & _STEP_KINDS:
        return rows
    ((kind, _),) = kinds.most_common(1)
    if kind == "week":  # the last week of a year may have one day only
        rows = replace(
            rows, period=rows.period.map(lambda p: p._replace(kind=kind) if p.kind == "date" else p)
        )
    kept = rows.period.mask(lambda period: period.kind in (kind, "unknown"))
    note = f"{rows.file.name} mixes periods of several lengths; only those by {kind} are used."
    return rows if kept.all() else rows.where(kept).noted(rows.file.note("mixed periods", note))


def _series(
    rows: TidyRows, cause: str, others: dict[str, TidyRows], listings: Sequence[Listing]
) -> tuple[Series, FiguresUsed] | None:
    is_running = bool(rows.cumulative[0])
    if cause == "all":
        rows.refuse_negatives()
    notes: list[Note] = []
    table = _dated_only(by_period_and_age(rows), notes)
    refuse_a_stray_year(table)
    if not is_running:
        table = with_omitted_zeros(table, listings, is_steady=cause == "all")
    if len(table.periods) < 2:
        return None
    if (table.periods[-1].last - table.periods[0].first).days > _LONGEST:
        raise rows.file.error("its dates span more than five centuries: correct them")
    if table.has_zeros_added:
        text = "never writes 0, so rows that it lacks among small counts are read as 0."
        notes.append(rows.file.note("absent rows", f"{rows.file.name} {text}"))
    table = _totals_if_ages_lack(table, notes)
    grid = on_one_grid(table)
    calendar = calendar_of(table, _totals(grid.values), is_running)
    deaths = {sex: calendar.laid_out(values) for sex, values in grid.values.items()}
    used = {sex: calendar.laid_out(values) for sex, values in grid.used.items()}
    known = np.flatnonzero(np.isfinite(_totals(deaths)))
    if len(known) < 2:
        return None
    kept = slice(known[0], known[-1] + 1)
    edges = calendar.edges[known[0] : known[-1] + 2]
    deaths = {sex: values[kept] for sex, values in deaths.items()}
    used = {sex: values[kept] for sex, values in used.items()}
    from_nothing = False
    if is_running:
        begins = restarts(_totals(deaths), edges[:-1])
        from_nothing = not begins.any() and _totals(deaths)[0] < _FROM_NOTHING
        if begins.any():
            text = f"The running total of {rows.file.name} restarts each year."
            notes.append(rows.file.note("total restarts", text))
        begins[0] = from_nothing or (begins.any() and edges[0] == edges[0].astype("datetime64[Y]"))
        deaths = {sex: _new(values, begins) for sex, values in deaths.items()}
        used = {sex: _new(values, begins) for sex, values in used.items()}
    expected = _all_together(others.get("expected"), table)
    people = _all_together(others.get("population"), table)
    if people is None and "population" in others and len(others["population"].age.present()) > 1:
        text = f"In {rows.file.name}, the population by age beside the dated deaths is not used."
        notes.append(rows.file.note("population by date", text, "housekeeping"))
    series = Series(
        rows.place[0] or named_after(rows.file.name),
        noted(rows.credited(), *notes, *calendar.notes, *grid.notes),
        cause,
        calendar.step,
        edges,
        deaths,
        grid.ages,
        None if expected is None else calendar.laid_out(expected)[kept],
        None if people is None else float(people[np.isfinite(people)][-1]) or None,
        bool(from_nothing),
    )
    return series, _figures_used(series, grid, used)


@lru_cache(maxsize=8)
def _periods_between(edges: bytes) -> list[Period]:
    """The places of a file mostly share their dates."""
    days = np.frombuffer(edges, "datetime64[D]")
    firsts, lasts = days[:-1].tolist(), (days[1:] - DAY).tolist()
    return [Period(first, last, "date") for first, last in zip(firsts, lasts, strict=True)]


def _figures_used(series: Series, grid: AgeGrid, used: dict[SexLabel, Array]) -> FiguresUsed:
    periods = _periods_between(series.edges.astype("datetime64[D]").tobytes())
    return FiguresUsed(series.place, "deaths", series.cause, periods, grid.first_ages, used)


def _totals(deaths: dict[Sex, Array]) -> Array:
    """Of the largest sex that has a figure."""
    return np.asarray(np.fmax.reduce([values.sum(axis=-1) for values in deaths.values()]))


def _new(totals: Array, begins: Mask) -> Array:
    return np.where(begins[:, None], totals, np.diff(totals, axis=0, prepend=np.nan))


def _dated_only(table: PeriodsByAge, notes: list[Note]) -> PeriodsByAge:
    is_dated = np.array([period.kind != "unknown" for period in table.periods])
    if is_dated.all():
        return table
    is_total = np.array([group == ALL_AGES for group in table.groups])
    lost = {
        sex: max(np.nansum(v[~is_dated][:, is_total]), np.nansum(v[~is_dated][:, ~is_total]))
        for sex, v in table.values.items()
    }
    if count := lost.get("both") or sum(lost.values()):
        unit = "week" if any(period.kind == "week" for period in table.periods) else "date"
        notes.append(
            Note("unknown date", f"About {count:,.0f} deaths of unknown {unit} are left out.")
        )
    return table.where(is_dated)


def _totals_if_ages_lack(table: PeriodsByAge, notes: list[Note]) -> PeriodsByAge:
    """Deaths at some ages only make no series, but their total does."""
    if ALL_AGES not in table.groups or len(table.groups) == 1 or not table.values:
        return table
    column = table.groups.index(ALL_AGES)
    spans = spans_of(dict(enumerate(table.groups)), [])
    with_ages = with_total = 0
    for values in table.values.values():
        patterns, counts = np.unique(np.isfinite(values), axis=0, return_counts=True)
        for is_known, count in zip(patterns, counts.tolist(), strict=True):
            with_ages += count * bool(chain_of({c: s for c, s in spans.items() if is_known[c]}))
            with_total += count * is_known[column]
    if 2 * with_ages >= with_total:
        return table
    text = f"{table.file.name} lacks some ages in most periods, so its totals are used."
    notes.append(table.file.note("totals for ages", text))
    return replace(
        table,
        groups=[ALL_AGES],
        values={sex: values[:, [column]] for sex, values in table.values.items()},
        is_absent={sex: absent[:, [column]] for sex, absent in table.is_absent.items()},
    )


def _all_together(rows: TidyRows | None, like: PeriodsByAge) -> Array | None:
    """Summed over ages and sexes, for the periods of the deaths."""
    if rows is None or (rows.measure[0] == "population" and len(rows.age.present()) > 1):
        return None
    table = _totals_if_ages_lack(by_period_and_age(rows), [])
    values = on_one_grid(table).values
    if "both" not in values and len(values) < 2:
        return None
    total = (values["both"] if "both" in values else values["female"] + values["male"]).sum(axis=-1)
    by_period = dict(zip(table.periods, total.tolist(), strict=True))
    total = np.array([by_period.get(period, np.nan) for period in like.periods])
    return total if np.isfinite(total).any() else None
