"""What a title says where the labels are silent: the year, the sex, the cause, and doubts."""

from dataclasses import replace
from datetime import date
from itertools import takewhile

import numpy as np

from core.causes.table import FIRST_COVID_YEAR
from core.dated.series import RESERVED_CAUSES
from core.notes import Note
from data.causes.labels import label_of, series_cause
from data.options import FileOptions, UnknownTable, question, quoted
from data.tables.coded import Coded, chosen
from data.tables.labels.covid import counts_covid_deaths, names_time_of_covid
from data.tables.labels.split_years import year_described
from data.tables.labels.times import FIRST_YEAR, Time, time_of
from data.tables.labels.vocabulary import month_number, senses_of, terms_of
from data.tables.layout.context import MENTIONS_COVID, Context
from data.tables.layout.dimensions import Layout
from data.tables.rows.figures import Figures
from data.tables.rows.split_years import with_split_years
from data.tables.tidy import ALL_CAUSES, COVID, SexLabel, TidyRows

_HEADINGS_SEARCHED = 40
_FIRST_COVID_DEATH = date(2020, 1, 9)
_USUAL = 0.25


def times_of(
    figures: Figures, context: Context, options: FileOptions, notes: list[Note]
) -> Coded[Time | None]:
    times = _with_year(figures, context, options, notes)
    times = with_split_years(times, figures, context, options, notes)
    span = next((time for time in times.present() if time and time.last_year), None)
    if span and not any(figures.times().present()):
        problem = (
            f"its title or name has {span.year}–{span.last_year}, and a table that pools several "
            "years has no single year's figures: use a table by year, or give the year if it has "
            "only one"
        )
        raise question(
            figures.table.file, problem, "year", [str(span.last_year)], kind=UnknownTable
        )
    return times


def _with_year(
    figures: Figures, context: Context, options: FileOptions, notes: list[Note]
) -> Coded[Time | None]:
    times, file = figures.times(), figures.table.file
    has_ends = any(dimension.role in ("start", "end") for dimension, _ in figures.meanings)
    if has_ends or any(time and (time.year or time.period) for time in times.present()):
        return times
    given = time_of(options.year[0], "year") if options.year else None
    if options.year and not (given and given.year):
        raise file.error(f"{options.year[0][:20]!r} is no year: write four digits, such as 2020")
    year = given if "year" in options.firm else context.time() or given
    if year is None:
        return times
    if year is not given:
        said = f"{year.year}–{year.last_year}" if year.last_year else year.year
        text = f"{file.name} is taken to be about {said}, from its title or name."
        notes.append(file.note("year from title", text))
    unlabelled = None if any(times.present()) else year
    return times.map(lambda time: time.joined(year) if time else unlabelled)


def sexes_of(figures: Figures, context: Context, notes: list[Note]) -> Coded[SexLabel]:
    """The title's sex counts where no label names another. "Persons" may be a mere unit."""
    sexes, sex, table = figures.said("sex"), context.sex(), figures.table
    has_column = any(d.role == "sex" and not d.runs_across for d, _ in figures.meanings)
    named = set(sexes.present()) - {None}
    if sex is None or has_column or named not in (set(), {"both"}, {sex}):
        return sexes.map(lambda own: own or "both")
    if not named and sex not in senses_of(table.caption[-200:]):
        text = f"{table.file.name} is taken to be about {sex}s, from its title or name."
        notes.append(table.file.note("sex from title", text))
    return Coded.constant(sex, len(sexes))


def with_cause_of_series(
    rows: TidyRows, figures: Figures, context: Context, options: FileOptions
) -> TidyRows:
    """Dated deaths with no cause beside them are of the cause that the user or the title names."""
    is_death = rows.measure.mask("deaths".__eq__) & rows.period.mask(lambda p: p.kind != "year")
    if not is_death.any() or set(rows.cause.where(is_death).present()) != {ALL_CAUSES}:
        if is_death.any() and series_cause(options.cause or "all") not in RESERVED_CAUSES:
            name = quoted(str(options.cause))
            raise rows.file.error(f"it names its own causes: choose one with --series {name}")
        return rows
    is_said = ALL_CAUSES in figures.said("cause").where(is_death).present()
    cause: str | None
    if options.cause:
        named = series_cause(options.cause)
        cause = {"all": ALL_CAUSES, "covid": COVID}.get(named, named)
    else:
        cause = ALL_CAUSES if is_said else _cause_implied(rows.where(is_death), figures, context)
        text = f"{rows.file.name} is read as reported COVID-19 deaths."
        rows = rows.noted(rows.file.note("read as covid", text)) if cause == COVID else rows
    causes = chosen(is_death, Coded.constant(cause or ALL_CAUSES, len(rows)), rows.cause)
    return replace(rows, cause=causes, cause_is_assumed=cause is None)


def _cause_implied(deaths: TidyRows, figures: Figures, context: Context) -> str | None:
    """Deaths beside cases are an epidemic's. A mere mention of COVID-19 settles nothing."""
    headings = figures.table.names[:_HEADINGS_SEARCHED]
    said = context.cause() or (MENTIONS_COVID if any(map(names_time_of_covid, headings)) else None)
    has_cases = any("cases" in senses_of(heading) for heading in headings)
    if said == ALL_CAUSES or (said is None and not has_cases):
        return said
    if said == MENTIONS_COVID and predate_covid(deaths):
        return None
    if said == MENTIONS_COVID and not has_cases:
        raise which_cause(
            deaths, "it mentions COVID-19, but does not say that it counts only those deaths"
        )
    if (
        deaths.period.mask(lambda p: FIRST_YEAR < p.last.year < FIRST_COVID_YEAR)
        & (deaths.value > 0)
    ).any():
        sign = "it seems to count COVID-19" if said else "it counts cases, as of an epidemic"
        raise which_cause(deaths, f"{sign}, but has deaths from before 2020")
    return COVID


def predate_covid(deaths: TidyRows) -> bool:
    """Whether deaths were many before the first from COVID-19, and not just a stray date."""
    is_dated = deaths.period.mask(lambda p: p.kind != "unknown") & np.isfinite(deaths.value)
    is_early = is_dated & deaths.period.mask(lambda period: period.last < _FIRST_COVID_DEATH)
    if not is_early.any():
        return False
    early, all_of_them = deaths.value[is_early], deaths.value[is_dated]
    is_most = 2 * len(early) > len(all_of_them)
    return bool(is_most or early.mean() > _USUAL * all_of_them.mean())


def which_cause(rows: TidyRows, problem: str) -> Exception:
    return question(rows.file, f"{problem}: say what the deaths are from", "cause", ["all", COVID])


def doubts_of(layout: Layout, context: Context, rows: TidyRows, options: FileOptions) -> list[Note]:
    if "deaths" not in rows.measure.present():
        return []
    doubts, name = [], rows.file.name
    if len(rows.age.present()) > 1 and _counts_age_at_year_end(layout, context):
        text = (
            f"{name} counts deaths by the age reached at the end of the year, which is on average "
            "half a year above the age at death."
        )
        doubts.append(rows.file.note("age at year's end", text, "doubt"))
    title = context.title_of_deaths()
    is_annual = all(period.kind == "year" for period in rows.period.present())
    is_assumed = set(rows.cause.present()) == {ALL_CAUSES} and options.cause != "all"
    is_part = is_annual and (_names_part_of_year(title) or counts_covid_deaths(title))
    if is_assumed and (is_part or _names_subset(title, context)):
        text = f"{name} is read as counting every death, but its title is {title[:100]!r}."
        doubts.append(rows.file.note("title names some deaths", text, "doubt"))
    return doubts


def _counts_age_at_year_end(layout: Layout, context: Context) -> bool:
    headings = [d.name for d in layout.dimensions if d.role == "age"]
    return any(
        {"age", "year_end"} <= senses and not senses & {"year_start", "population"}
        for senses in (senses_of(x) for x in (*headings, *context.lines) if not year_described(x))
    )


def _names_subset(title: str, context: Context) -> bool:
    """ "Infant deaths" and "deaths in hospital" do; "births and deaths by hospital" does not."""
    terms = list(takewhile(lambda term: "by" not in term.senses, terms_of(title)))
    at = next((i for i, term in enumerate(terms) if "deaths" in term.senses), 0)
    before = takewhile(lambda term: "onward" not in term.senses, reversed(terms[:at]))
    if any(term.senses & {"narrowing", "average", "expected"} for term in before):
        return True
    if (
        any("subset" in term.senses for term in terms)
        or "%" in title
        or "share" in senses_of(title)
    ):
        return True
    if "covid" in senses_of(title) and "excluding" in senses_of(title):
        return True
    return context.cause() is None and label_of(title).kind in ("whole", "part")


def _names_part_of_year(title: str) -> bool:
    words = [word for term in terms_of(title) for word in term.text.split() if len(word) > 3]
    months = {month for word in words if (month := month_number(word))}
    is_whole = months == {1, 12} or year_described(title)
    return "part_of_year" in senses_of(title) or (len(months) > 1 and not is_whole)
