"""What a title says where the labels are silent: the year, the sex, the cause, and doubts."""

from dataclasses import replace
from itertools import takewhile

from core.dated.series import RESERVED_CAUSES
from core.notes import Note
from data.causes.labels import label_of, series_cause
from data.options import FileOptions, quoted
from data.tables.labels.times import Time, time_of
from data.tables.labels.vocabulary import month_number, senses_of, terms_of
from data.tables.layout.context import Context
from data.tables.layout.dimensions import Layout
from data.tables.rows.figures import Figures
from data.tables.tidy import ALL_CAUSES, COVID, Coded, SexLabel, TidyRows, chosen

_HEADINGS_SEARCHED = 40


def times_of(
    figures: Figures, context: Context, options: FileOptions, notes: list[Note]
) -> Coded[Time | None]:
    times, file = figures.times(), figures.table.file
    has_ends = any(dimension.role in ("start", "end") for dimension, _ in figures.meanings)
    if has_ends or any(time and (time.year or time.period) for time in times.present()):
        return times
    given = time_of(options.year[0], "year") if options.year else None
    if options.year and not (given and given.year):
        raise file.error(f"{options.year[0][:20]!r} is no year: write it as --year 2020")
    year = given if "year" in options.firm else context.time() or given
    if year is None:
        return times
    if year is not given:
        text = f"{file.name} is taken to be about {year.year}, from its title or name."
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
    cause = ALL_CAUSES if is_said else context.cause()
    headings = figures.table.names[:_HEADINGS_SEARCHED]
    if cause is None and any("cases" in senses_of(heading) for heading in headings):
        cause = COVID
    if options.cause:
        named = series_cause(options.cause)
        cause = {"all": ALL_CAUSES, "covid": COVID}.get(named, named)
    elif cause == COVID:
        rows = rows.noted(read_as_covid(rows))
    causes = chosen(is_death, Coded.constant(cause or ALL_CAUSES, len(rows)), rows.cause)
    return replace(rows, cause=causes, cause_is_assumed=cause is None)


def read_as_covid(rows: TidyRows) -> Note:
    return rows.file.note("read as covid", f"{rows.file.name} is read as reported COVID-19 deaths.")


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
    if is_assumed and (_names_subset(title, context) or (is_annual and _names_part_of_year(title))):
        text = f"{name} is read as counting every death, but its title is {title[:100]!r}."
        doubts.append(rows.file.note("title names some deaths", text, "doubt"))
    return doubts


def _counts_age_at_year_end(layout: Layout, context: Context) -> bool:
    headings = [d.name for d in layout.dimensions if d.role == "age"]
    return any(
        {"age", "year_end"} <= senses and not senses & {"year_start", "population"}
        for senses in map(senses_of, (*headings, *context.lines))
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
    return context.cause() is None and label_of(title).kind in ("whole", "part")


def _names_part_of_year(title: str) -> bool:
    words = [word for term in terms_of(title) for word in term.text.split() if len(word) > 3]
    months = {month for word in words if (month := month_number(word))}
    return "part_of_year" in senses_of(title) or (len(months) > 1 and months != {1, 12})
