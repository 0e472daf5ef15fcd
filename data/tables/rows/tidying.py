"""From any table to tidy rows."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from core.notes import Note
from core.provenance import Source
from core.types import Array, Ints, Mask
from data.options import FileOptions, UnknownTable, question
from data.sources import noted
from data.tables.cells import DASHES
from data.tables.coded import Coded, zipped
from data.tables.labels.asides import Reason
from data.tables.labels.numbers import numbers_of
from data.tables.labels.places import places_in
from data.tables.labels.roles import EXTRA, roles_named
from data.tables.labels.times import Time, time_of
from data.tables.layout.context import Context
from data.tables.layout.dimensions import SECTION, Layout, nearest_lines
from data.tables.rows.account import Account, Tally
from data.tables.rows.figures import Figures
from data.tables.rows.labelling import figures_of
from data.tables.rows.measures import with_measures
from data.tables.rows.periods import NO_SUCH_DAY, SPANS, TOTALS, periods_of
from data.tables.rows.repeats import without_extra_dimensions
from data.tables.rows.sex_totals import check_both_sexes
from data.tables.rows.suppression import with_bounds
from data.tables.rows.titles import doubts_of, sexes_of, times_of, with_cause_of_series
from data.tables.tidy import ALL_AGES, ALL_CAUSES, Period, TidyRows

_DASH_IS_NOBODY_FROM = 95
_LABELS_CHECKED = 5
_COUNTS = ("deaths", "population", "exposure")
_WITHOUT_PERIOD: dict[object, Reason] = {
    TOTALS: "total",
    SPANS: "other_years",
    NO_SUCH_DAY: "undated",
}


class Tidied(NamedTuple):
    rows: TidyRows
    cells_used: tuple[Ints, Ints]
    """Row numbers and columns, the parts of sums included."""
    extras: list[str]
    """The further dimensions whose total or sum was taken."""
    tally: Tally


def tidy_rows(layout: Layout, options: FileOptions, source: Source) -> Tidied:
    context, notes = layout.context(), list(layout.table.notes)
    account = Account(layout)
    figures = figures_of(layout, options, notes, account)
    _check_ages(layout, figures, context)
    figures, measure = with_measures(account, figures, context, options, notes)
    rows = _rows(layout, figures, measure, context, options, source, notes)
    rows = with_bounds(rows, figures.cells())
    kept = _has_period(rows, figures, account, notes)
    rows, figures = rows.where(kept), figures.where(kept)
    rows, kept = _with_dashes(rows, figures.cells().mask(DASHES.__contains__), notes)
    rows, figures = rows.where(kept), figures.where(kept)
    source = noted(source, *notes, *doubts_of(layout, context, rows, options))
    rows = with_cause_of_series(replace(rows, source=source), figures, context, options)
    settled, is_used, extras = without_extra_dimensions(rows, layout, figures)
    _check_blocks(layout, rows, is_used, figures)
    account.explain("part", figures, ~is_used)
    tally = account.closed(figures, rows.measure, options)
    is_used &= np.isfinite(rows.value)
    cells = (rows.row, rows.column) if is_used.all() else (rows.row[is_used], rows.column[is_used])
    return Tidied(settled, cells, extras, tally)


def _check_blocks(layout: Layout, rows: TidyRows, is_used: Mask, figures: Figures) -> None:
    """A label over figures of no sex, beside others by sex, may stand for anything."""
    is_both = rows.sex.mask("both".__eq__)
    if is_both.all() or not is_both.any():
        return
    for d in layout.dimensions:
        if d.role in (SECTION, EXTRA) and not d.is_narrowed:
            labels = nearest_lines(layout.table) if d.role == SECTION else d.labels
            labels = figures.spread(d, labels).where(is_used)
            by_sex = set(labels.where(~is_both[is_used]).present())
            for label in [x for x in labels.present() if x not in by_sex][:_LABELS_CHECKED]:
                check_both_sexes(rows.where(is_used), labels.mask({label}.__contains__), str(label))


def _with_given_year(times: Coded[Time | None], options: FileOptions) -> Coded[Time | None]:
    """Beside figures whose labels name another year, those that name none are of this one."""
    year = time_of(options.year[0], "year") if "year" in options.firm else None
    if not year or year.last_year or all(t.year == year.year for t in times.present() if t):
        return times
    return times.map(lambda time: time if time and time.year else (time or year).joined(year))


def _rows(
    layout: Layout,
    figures: Figures,
    measure: Coded[str],
    context: Context,
    options: FileOptions,
    source: Source,
    notes: list[Note],
) -> TidyRows:
    table, said = layout.table, figures.said
    value = _values(figures, measure, context, options, notes)
    times = (
        _with_given_year(times_of(figures, context, options, notes), options),
        figures.times("start"),
        figures.times("end"),
    )
    period = periods_of(table.file, *times, value, options, notes)
    heading = _heading_of_places(layout, options)
    counts = partial(_counts, value, measure)
    place, assumed = places_in(
        table.file, said("place"), said("region"), counts, heading, context.lines, options
    )
    notes += assumed
    counted_at, age = context.counted_at(), None if layout.has("age") else context.age()
    return TidyRows(
        table.file,
        source,
        place,
        period,  # type: ignore[arg-type]  # `_has_period` drops the reasons among them
        sexes_of(figures, context, notes),
        said("age").map(lambda own: own or age or ALL_AGES),
        zipped(said("cause"), measure).map(lambda pair: _cause(*pair)),
        measure,
        said("cumulative"),
        said("counted_at").map(lambda own: own or counted_at),
        value,
        table.body.row_numbers[figures.row],
        table.body.column_numbers[figures.figure_columns][figures.across],
    )


def _values(
    figures: Figures, measure: Coded[str], context: Context, options: FileOptions, notes: list[Note]
) -> Array:
    measures = measure.present()
    of_table = {name: context.scale(name, len(measures) == 1) for name in measures}
    scales = zipped(figures.said("scale"), measure).map(lambda pair: pair[0] or of_table[pair[1]])
    is_plain = scales.mask(lambda scale: scale == 1)
    has_ages = any(figures.said("age").present())  # without them, not even deaths are few
    whole = ("population", "exposure") if has_ages else (*_COUNTS, "expected")
    counts_people = measure.mask(whole.__contains__) & is_plain
    file, cells, about = figures.table.file, figures.cells(), figures.row_and_heading
    values, assumed = numbers_of(file, cells, figures.across, counts_people, options.decimal, about)
    notes += assumed
    return values if is_plain.all() else values * np.array(scales.values, float)[scales.codes]


def _counts(value: Array, measure: Coded[str]) -> Array:
    """The figures of one measure that adds up over places, and 0 for the others."""
    counted = next((name for name in _COUNTS if name in measure.present()), "")
    return np.where(measure.mask(counted.__eq__), value, 0)


def _heading_of_places(layout: Layout, options: FileOptions) -> str:
    """It tells the state CA from the country."""
    found = {d.role: d for d in layout.dimensions if d.role in ("place", "region")}
    if (dimension := found.get("region") or found.get("place")) is None:
        return "place"
    is_said = dimension.name.lower() in options.format_columns
    if is_said or dimension.column in layout.columns.chosen:
        return "country" if dimension.role == "place" else "region"
    return dimension.name if roles_named(dimension.name) else "place"


def _cause(cause: str | None, measure: str) -> str:
    return cause if cause and measure in ("deaths", "rates") else ALL_CAUSES


def _has_period(rows: TidyRows, figures: Figures, account: Account, notes: list[Note]) -> Mask:
    kept = rows.period.mask(lambda period: isinstance(period, Period))
    for why in set(rows.period.where(~kept).present()) & set(_WITHOUT_PERIOD):
        account.explain(_WITHOUT_PERIOD[why], figures, rows.period.mask({why}.__contains__))
    for reason in rows.period.where(~kept & (rows.value > 0)).present():
        notes.append(
            rows.file.note(f"{reason} left out", f"In {rows.file.name}, {reason} are not used.")
        )
    return kept


def _check_ages(layout: Layout, figures: Figures, context: Context) -> None:
    times = [time for time in figures.times().present() if time]
    is_by_year = times and not layout.has("start", "end") and all(t == Time(t.year) for t in times)
    has_ages = context.age() or set(figures.said("age").present()) - {None, ALL_AGES}
    if is_by_year and not has_ages:
        names = [d.name for d in layout.dimensions if d.role == EXTRA] or ["HEADING"]
        problem = "its figures are by year, and no column is known to hold ages: say which one does"
        choices = [f"{name}=age" for name in names]
        raise question(layout.table.file, problem, "column", choices, kind=UnknownTable)


def _with_dashes(rows: TidyRows, is_dash: Mask, notes: list[Note]) -> tuple[TidyRows, Mask]:
    """In a year's counts a dash is nil. In a series it is like a row that is left out."""
    if not is_dash.any():
        return rows, ~is_dash
    is_year = rows.period.mask(lambda period: period.kind == "year")
    is_old = rows.age.mask(lambda age: age.start >= _DASH_IS_NOBODY_FROM or age.kind == "unknown")
    is_nil = is_dash & is_year & rows.measure.mask(_COUNTS.__contains__)
    is_nil &= is_old | rows.measure.mask("deaths".__eq__)
    if is_nil.any():
        notes.append(rows.file.note("dash", f"A dash in {rows.file.name} is read as 0."))
    kept = is_year | ~is_dash
    return replace(rows, value=np.where(is_nil, 0, rows.value)), kept if kept.any() else ~kept
