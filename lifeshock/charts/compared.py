"""What the charts of many places share: names, links, colours and the source line."""

from collections.abc import Sequence

from core.shock import Shock
from lifeshock import words
from lifeshock.charts import plot
from lifeshock.charts.plot import Chart, Json
from lifeshock.comparison import Compared
from lifeshock.result_table import ResultTable

UNJUDGED = "#7a4b9c"
VERDICT_NAMES = {"loss": "Loss", "ordinary": "Ordinary", "gain": "Gain", None: "No verdict"}


def color_of(shock: Shock) -> str:
    return plot.VERDICT_COLORS[shock.verdict] if shock.verdict else UNJUDGED


def names(rows: Sequence[Compared]) -> list[str]:
    return [words.marked_name(row.label, row.shock.source) for row in rows]


def subject(row: Compared) -> str:
    """A row in a sentence: a place, or one sex and year of the only place."""
    place = row.shock.place
    return f"in {words.the(place)}" if place.name in row.label else f"for {row.label.lower()}"


def clickable(rows: Sequence[Compared], hover: str) -> Json:
    """Each point names its place and opens it. `hover` is a Plotly template for its figures."""
    links = [
        plot.choosing(tab="", country=row.handle, sex=row.shock.sex, shock=row.shock.span.text)
        for row in rows
    ]
    return {
        "hovertext": [plot.text(name) for name in names(rows)],
        "hovertemplate": f"<b>%{{hovertext}}</b><br>{hover}<extra></extra>",
        "customdata": links,
    }


def dots(rows: Sequence[Compared]) -> Json:
    """The verdict shows in the shape too, for readers who cannot tell the colours apart."""
    symbols = {"loss": "circle", "gain": "diamond", "ordinary": "circle-open", None: "square"}
    return {
        "color": [color_of(row.shock) for row in rows],
        "symbol": [symbols[row.shock.verdict] for row in rows],
        "line": {"width": [2 * (row.shock.verdict == "ordinary") for row in rows]},
        "size": 9 if len(rows) < 60 else 7,
    }


def legend(rows: Sequence[Compared]) -> list[Json]:
    """An empty trace for each verdict among the rows, which names its dot."""
    examples = {row.shock.verdict: row for row in rows}
    return [
        {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "name": name}
        | {"marker": dots([examples[verdict]]), "showlegend": True}
        for verdict, name in VERDICT_NAMES.items()
        if verdict in examples
    ]


def chart(
    name: str,
    title: str,
    subtitle: str,
    figure: Json,
    rows: Sequence[Compared],
    columns: Json,
    note: str = "",
) -> Chart:
    sources = [row.shock.source for row in rows]
    verdicts = {"verdict": [row.shock.verdict for row in rows]}
    table = ResultTable.of_columns({"place": names(rows)} | columns | verdicts)
    note = f"{note} {words.modelled_note(sources)}".strip()
    return Chart(name, title, subtitle, figure, table, words.credit(*sources), note)
