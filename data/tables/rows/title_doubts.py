"""Signs in a table's words that its deaths are not all deaths by age at death."""

from itertools import takewhile

from core.notes import Note
from data.causes.labels import label_of
from data.options import FileOptions
from data.tables.labels.vocabulary import month_number, senses_of, terms_of
from data.tables.layout.context import Context
from data.tables.layout.dimensions import Layout
from data.tables.tidy import ALL_CAUSES, TidyRows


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
