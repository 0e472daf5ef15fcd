"""From any table to tidy rows."""

from dataclasses import replace

import numpy as np

from core.provenance import Doubt, Source
from core.types import Array, Mask
from data.file_options import FileOptions
from data.report import ColumnRole, UnknownTable, question
from data.sources import doubted, noted
from data.tables.cells import DASHES, NUMBER
from data.tables.context import Context
from data.tables.dimensions import SECTION, last_lines
from data.tables.extras import Extra, settled
from data.tables.figures import Figures
from data.tables.labelling import Layout, figures_of
from data.tables.measures import with_measures
from data.tables.numbers import numbers_of
from data.tables.periods import periods_of
from data.tables.place_names import places_in
from data.tables.roles import EXTRA, MIXED, PARTS, roles_named
from data.tables.times import Time, time_of
from data.tables.vocabulary import senses_of
from data.tidy import (
    ALL_AGES,
    ALL_CAUSES,
    COVID,
    Coded,
    Period,
    SexLabel,
    TidyRows,
    chosen,
    first_of_each,
    zipped,
)

_DASH_IS_NOBODY_FROM = 95
_COUNTS = ("deaths", "population", "exposure")


def tidy_rows(
    layout: Layout, options: FileOptions, source: Source
) -> tuple[TidyRows, TidyRows, list[str]]:
    """The rows, the same before extra dimensions were settled, and the names of those that were."""
    table, context = layout.table, layout.context()
    notes = list(table.notes)
    figures = figures_of(layout, options, notes)
    _check_ages(layout, figures)
    figures, measure = with_measures(layout, figures, context, options, notes)
    value = _values(figures, measure, context, options, notes)
    times = _times(figures, context, options, notes)
    period = periods_of(
        table.file, times, figures.times("start"), figures.times("end"), value, options, notes
    )
    place, assumed = places_in(
        table.file,
        figures.said("place"),
        figures.said("region"),
        _heading_of_places(layout, options),
        context.lines,
        options,
    )
    counted_at = context.counted_at()
    rows = TidyRows(
        table.file,
        source,
        place,
        period,  # type: ignore[arg-type]  # the reasons in place of periods are dropped below
        _sexes(figures, context, notes),
        figures.said("age").map(lambda age: age or ALL_AGES),
        zipped(figures.said("cause"), measure).map(_cause),
        measure,
        figures.said("cumulative"),
        figures.said("counted_at").map(lambda day: day or counted_at),
        value,
        table.body.row_numbers[figures.row],
        table.body.column_numbers[figures.column],
    )
    kept = _with_periods(rows, notes)
    rows, figures = rows.where(kept), figures.where(kept)
    rows, kept = _with_dashes(rows, figures.cells().mask(DASHES.__contains__), notes)
    rows, figures = rows.where(kept), figures.where(kept)
    rows = _with_cause_of_series(rows, layout, figures, context, options, notes)
    source = doubted(noted(source, *notes, *assumed), *_doubts(layout, rows, context))
    rows = replace(rows, source=source)
    kept = _not_repeated_for_causes(rows, figures)
    rows, figures = rows.where(kept), figures.where(kept)
    final, extras = settled(rows, _extras(layout, figures))
    _check_columns_differ(layout, final)
    return final, rows, extras


def _values(
    figures: Figures, measure: Coded[str], context: Context, options: FileOptions, notes: list[str]
) -> Array:
    measures = measure.present()
    of_table = {m: context.scale(m, len(measures) == 1) for m in measures}
    scales = zipped(figures.said("scale"), measure).map(lambda pair: pair[0] or of_table[pair[1]])
    scale = np.array(scales.values, dtype=float)[scales.codes]
    has_ages = any(figures.said("age").present())  # without, not even deaths are few
    whole = ("population", "exposure") if has_ages else (*_COUNTS, "expected")
    counts_people = measure.mask(whole.__contains__) & (scale == 1)
    file, cells = figures.table.file, figures.cells()
    values, assumed = numbers_of(
        file, cells, figures.across, counts_people, options.decimal, figures.row_and_heading
    )
    notes += assumed
    return np.asarray(values * scale)


def _times(
    figures: Figures, context: Context, options: FileOptions, notes: list[str]
) -> Coded[Time | None]:
    """With the year of the title, the name or the user, where no label gives one."""
    times, file = figures.times(), figures.table.file
    has_ends = any(d.role in ("start", "end") for d, _ in figures.meanings)
    if has_ends or any(time and (time.year or time.period) for time in times.present()):
        return times
    given = time_of(options.year[0], "year") if options.year else None
    if options.year and not (given and given.year):
        raise file.error(f"{options.year[0][:20]!r} is no year: write it as --year 2020")
    year = given if "year" in options.firm else context.time() or given
    if year is None:
        return times
    if year is not given:
        notes.append(f"{file.name} is taken to be about {year.year}, from its title or name.")
    has_parts = any(times.present())
    return times.map(lambda time: time.joined(year) if time else None if has_parts else year)


def _heading_of_places(layout: Layout, options: FileOptions) -> str:
    """It tells the state CA from the country."""
    found = {d.role: d for d in layout.dimensions if d.role in ("place", "region")}
    if (dimension := found.get("region") or found.get("place")) is None:
        return "place"
    if dimension.column in layout.columns.chosen or options.format_columns.get(
        dimension.name.lower()
    ):
        return "country" if dimension.role == "place" else "region"
    return dimension.name if roles_named(dimension.name) else "place"


def _sexes(figures: Figures, context: Context, notes: list[str]) -> Coded[SexLabel]:
    """The title's sex counts where no label names another. "Persons" may be a mere unit."""
    sexes, sex = figures.said("sex"), context.sex()
    has_column = any(d.role == "sex" and not d.runs_across for d, _ in figures.meanings)
    named = set(sexes.present()) - {None}
    if sex is None or has_column or named not in (set(), {"both"}, {sex}):
        return sexes.map(lambda own: own or "both")
    if not named and sex not in senses_of(figures.table.caption[-200:]):
        notes.append(
            f"{figures.table.file.name} is taken to be about {sex}s, from its title or name."
        )
    return Coded.constant(sex, len(sexes))


def _cause(pair: tuple[str | None, str]) -> str:
    cause, measure = pair
    return cause if cause and measure in ("deaths", "rates") else ALL_CAUSES


def _with_periods(rows: TidyRows, notes: list[str]) -> Mask:
    kept = rows.period.mask(lambda period: isinstance(period, Period))
    for reason in rows.period.where(~kept & (rows.value > 0)).present():
        notes.append(f"In {rows.file.name}, {reason} are not used.")
    return kept


def _check_ages(layout: Layout, figures: Figures) -> None:
    times = [time for time in figures.times().present() if time]
    has_ends = any(d.role in ("start", "end") for d in layout.dimensions)
    by_year = times and not has_ends and all(time == Time(time.year) for time in times)
    if by_year and set(figures.said("age").present()) <= {None, ALL_AGES}:
        names = [d.name for d in layout.dimensions if d.role == EXTRA] or ["HEADING"]
        problem = "its figures are by year, and no column is known to hold ages: say which one does"
        raise question(
            layout.table.file, problem, "column", [f"{n}=age" for n in names], kind=UnknownTable
        )


def _with_dashes(rows: TidyRows, is_dash: Mask, notes: list[str]) -> tuple[TidyRows, Mask]:
    """In a year's counts a dash is nil. In a series it is like a row that is left out."""
    if not is_dash.any():
        return rows, ~is_dash
    is_year = rows.period.mask(lambda period: period.kind == "year")
    is_old = rows.age.mask(lambda age: age.start >= _DASH_IS_NOBODY_FROM or age.kind == "unknown")
    is_nil = is_dash & is_year & rows.measure.mask(_COUNTS.__contains__)
    is_nil &= is_old | rows.measure.mask("deaths".__eq__)
    if is_nil.any():
        notes.append(f"A dash in {rows.file.name} is read as 0.")
    kept = is_year | ~is_dash
    return replace(rows, value=np.where(is_nil, 0, rows.value)), kept if kept.any() else ~kept


def _with_cause_of_series(
    rows: TidyRows,
    layout: Layout,
    figures: Figures,
    context: Context,
    options: FileOptions,
    notes: list[str],
) -> TidyRows:
    """Dated deaths with no cause beside them are of the cause that the user or the title names."""
    is_death = rows.measure.mask("deaths".__eq__) & rows.period.mask(lambda p: p.kind != "year")
    if not is_death.any() or set(rows.cause.where(is_death).present()) != {ALL_CAUSES}:
        return rows
    said = set(figures.said("cause").where(is_death).present()) - {None}
    cause = ALL_CAUSES if said else context.cause()
    if cause is None and any(senses_of(name) & {"cases"} for name in layout.table.names[:40]):
        cause = COVID
    if options.cause:
        cause = COVID if options.cause == "covid" else ALL_CAUSES
    elif cause == COVID:
        notes.append(
            f"{rows.file.name} is read as reported COVID-19 deaths; if not, set the cause."
        )
    causes = chosen(is_death, Coded.constant(cause or ALL_CAUSES, len(rows)), rows.cause)
    return replace(rows, cause=causes, cause_is_assumed=cause is None)


def _doubts(layout: Layout, rows: TidyRows, context: Context) -> list[Doubt]:
    doubts, name = [], rows.file.name
    if "deaths" not in rows.measure.present():
        return []
    headings = [d.name for d in layout.dimensions if d.role == "age" and not d.is_narrowed]
    lines = [
        line
        for line in context.lines
        if "age" in senses_of(line) and "population" not in senses_of(line)
    ]
    senses = [senses_of(text) for text in (*headings, *lines)]
    if len(rows.age.present()) > 1 and any(
        "year_end" in s and "year_start" not in s for s in senses
    ):
        doubts.append(
            Doubt(
                f"{name} counts deaths by the age reached at the end of the year, which is on "
                "average half a year above the age at death: use a table by age at death."
            )
        )
    if set(rows.cause.present()) == {ALL_CAUSES} and (line := context.narrowing_line()):
        doubts.append(
            Doubt(
                f"{name} is read as all deaths, but its title is {line[:100]!r}: check that it is."
            )
        )
    return doubts


def _not_repeated_for_causes(rows: TidyRows, figures: Figures) -> Mask:
    """A population that is written again beside each cause counts once."""
    kept = np.ones(len(rows), dtype=bool)
    is_people = rows.measure.mask(lambda measure: measure not in ("deaths", "rates"))
    causes = figures.said("cause")
    if is_people.any() and len(causes.where(is_people).present()) > 1:
        positions = np.flatnonzero(is_people)
        positions = positions[np.argsort(np.isnan(rows.value[positions]), kind="stable")]
        others = [
            figures.spread(d, d.labels).where(positions)
            for d, _ in figures.meanings
            if d.role == PARTS
            or (d.role == EXTRA and len(d.labels.present()) < len(causes.present()))
        ]
        groups = zipped(Coded(range(len(rows)), rows.where(positions).groups()), *others).codes
        kept[positions] = False
        kept[positions[first_of_each(groups)]] = True
    return kept


def _extras(layout: Layout, figures: Figures) -> list[Extra]:
    table, extras = layout.table, []
    for dimension in layout.dimensions:
        if dimension.role in (EXTRA, PARTS, SECTION, "unit") or (
            dimension.role == MIXED and not dimension.runs_across
        ):
            labels = last_lines(table) if dimension.role == SECTION else dimension.labels
            is_parts = dimension.role == PARTS
            is_chosen = is_parts and dimension.column in layout.columns.chosen
            extras.append(
                Extra(dimension.name, figures.spread(dimension, labels), is_parts, is_chosen)
            )
    first = int(figures.column.min())
    for at in (at for at in layout.columns.figures if at < first):  # they may be codes
        column = table.body.column(at)
        if (table.body.value_kinds[column.codes] == NUMBER).all():
            extras.append(Extra(table.names[at], column.where(figures.row)))
    return extras


def _check_columns_differ(layout: Layout, rows: TidyRows) -> None:
    groups = rows.groups()
    firsts = first_of_each(groups)[groups]
    is_twin = (rows.row == rows.row[firsts]) & (rows.column != rows.column[firsts])
    is_twin &= np.isfinite(rows.value + rows.value[firsts])
    if is_twin.any():
        at = int(is_twin.argmax())
        numbers = layout.table.body.column_numbers.tolist()
        names = [layout.table.names[numbers.index(rows.column[i])] for i in (firsts[at], at)]
        problem = (
            f"{names[0][:40]!r} and {names[1][:40]!r} seem to hold the same thing: leave one out"
        )
        raise question(rows.file, problem, "column", [f"{name}=ignore" for name in names])


def column_roles(layout: Layout, rows: TidyRows | None, extras: list[str]) -> list[ColumnRole]:
    """What each column and each row of headings was taken for."""
    table, found = layout.table, []

    def examples(labels: Coded) -> tuple[str, ...]:  # type: ignore[type-arg]
        return tuple(
            str(x) for x in labels.where(np.arange(min(len(labels), 500))).present() if x != ""
        )[:3]

    for d in layout.dimensions:
        if d.role != SECTION and not (d.runs_across and d.role == MIXED):
            column = None if d.column is None else int(table.body.column_numbers[d.column])
            role = "ignore" if d.role == "unit" else d.role
            found.append(ColumnRole(d.name, role, column, d.row, examples(d.labels)))
    taken = {}
    if rows is not None:
        firsts = first_of_each(rows.column)
        varies = any(d.role == "sex" and not d.runs_across for d in layout.dimensions)
        for at in firsts.tolist():
            measure = "covid" if rows.cause[at] == COVID else rows.measure[at]
            sex = "" if varies or rows.sex[at] == "both" else f" {rows.sex[at]}"
            taken[int(rows.column[at])] = measure + sex
    for at in layout.columns.figures:
        column = int(table.body.column_numbers[at])
        role = taken.get(column, EXTRA if table.names[at] in extras else "ignore")
        found.append(
            ColumnRole(table.names[at], role, column, None, examples(table.body.column(at)))
        )
    return sorted(found, key=lambda role: -1 if role.column is None else role.column)
