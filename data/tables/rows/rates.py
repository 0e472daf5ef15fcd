"""Keep rates from being read as counts where only the text around a table says what they are."""

from data.options import FileOptions, question
from data.tables.labels.units import without_scale
from data.tables.layout.context import Context, says_rates_only
from data.tables.layout.dimensions import Layout


def are_rates_headed_deaths(
    layout: Layout, measures: set[str | None], context: Context, options: FileOptions
) -> bool:
    """Under "Deaths per 100,000", a column headed "deaths" may hold the rates or their counts."""
    if "deaths" not in measures or measures & {"rates", "qx"} or layout.columns.meanings:
        return False
    *titles, name = context.lines
    caption = layout.table.caption.splitlines()
    if Context([*caption, ""]).measure():  # the sheet's title may be that of another table
        titles = [line for line in titles if line not in layout.table.title or line in caption]
    beside = [] if measures & {"population", "exposure"} else [*context.footnotes, name]
    units = (line for line in beside if without_scale(line)[1] and says_rates_only(line))
    line = Context([*titles, ""]).line_of_rates() or next(units, "")
    if not line or options.measure in ("deaths", "rates"):
        return bool(line) and options.measure == "rates"
    problem = f"its figures are called deaths, but it also says {line[:80]!r}: say what they are"
    raise question(layout.table.file, problem, "measure", ["rates", "deaths"])
