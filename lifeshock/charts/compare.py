"""Many shocks side by side."""

from collections.abc import Sequence

import numpy as np

from core.annual.shock import Shock
from lifeshock.charts import plot
from lifeshock.charts.labels import point_labels
from lifeshock.charts.plot import Chart, Json, Style
from lifeshock.results.tables import ResultTable
from lifeshock.studies.many_places import Compared
from lifeshock.text import words

UNJUDGED = "#7a4b9c"
VERDICT_NAMES = {"loss": "Loss", "ordinary": "Ordinary", "gain": "Gain", None: "No verdict"}

_EQUAL_MULS = (0.1, 0.25, 0.5, 1, 2, 3, 5, 10, 20, 30)
_SCATTER_HEIGHT = 400
_SILENT = {"hovertemplate": None, "hoverinfo": "skip", "showlegend": False}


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


def ranking(rows: Sequence[Compared], context: str) -> Chart:
    mul = [row.shock.mul for row in rows]
    low, high = np.array([r.shock.band.mul if r.shock.band else (np.nan,) * 2 for r in rows]).T
    figure = plot.ranked(
        names(rows),
        mul,
        "",
        row=18 if len(rows) > 12 else 28,
        marker=dots(rows),
        text=[VERDICT_NAMES[row.shock.verdict].lower() for row in rows],
        **clickable(rows, "MUL %{x:.2f} years; %{text}"),
    )
    bands = {
        "type": "bar",
        "orientation": "h",
        "name": "Ordinary band",
        "base": plot.values(np.nan_to_num(low)),
        "x": plot.values(high - low),
        "y": list(range(len(rows))),
        "width": 0.6,
        "marker": {"color": plot.BAND},
        "hoverinfo": "skip",
    }
    figure["data"].insert(0, bands)
    layout = figure["layout"]
    layout["xaxis"]["range"] = plot.padded_range(
        [{"y": plot.values([*mul, *low, *high])}], zero=True
    )
    layout["margin"]["t"] = 26
    layout["height"] -= 22
    return chart(
        "ranking",
        _highest(rows),
        f"MUL in years. The grey bar is the range of ordinary years. {context}",
        figure,
        rows,
        {"mul": mul, "band_mul_low": low, "band_mul_high": high},
        _dot_note(rows),
    )


def _highest(rows: Sequence[Compared]) -> str:
    losses = [row for row in rows if row.shock.verdict == "loss" and row.shock.mul > 0]
    if losses:
        top = losses[0]
        return f"The largest loss was {subject(top)}: {words.years(top.shock.mul)}"
    if all(row.shock.verdict not in (None, "loss") for row in rows):
        return "No loss goes beyond ordinary years"
    return f"The MUL was highest {subject(rows[0])}: {words.number(rows[0].shock.mul)} years"


def _dot_note(rows: Sequence[Compared]) -> str:
    meanings = {
        "loss": "a red dot is a loss",
        "ordinary": "a ring cannot be told from ordinary years",
        "gain": "a blue diamond is a gain",
        None: "a purple square has no verdict",
    }
    shocks = [row.shock for row in rows]
    verdicts = {shock.verdict for shock in shocks}
    note = words.capital(words.listed(v for key, v in meanings.items() if key in verdicts)) + "."
    if not all(shock.judgement.is_automatic for shock in shocks if shock.verdict):
        return f"{note} Verdicts are against the automatic baseline, not the one shown."
    if any(s.verdict in ("loss", "gain") and s.band and s.band.mul.holds(s.mul) for s in shocks):
        return f"{note} Where a loss or a gain lies within its bar, the number of deaths decided."
    return note


def _scatter(
    rows: Sequence[Compared], x: Sequence[float], y: Sequence[float], hover: str
) -> list[Json]:
    points = {"type": "scatter", "mode": "markers", "x": plot.values(x), "y": plot.values(y)}
    looks = {"marker": dots(rows), "showlegend": False}
    return [points | looks | clickable(rows, hover), *legend(rows)]


def factors(rows: Sequence[Compared], context: str) -> Chart | None:
    """The two factors of each loss. None where there is no loss that can be split."""
    losses = [row for row in rows if row.shock.verdict in ("loss", None) and row.shock.mul > 0]
    kept = [row for row in losses if not row.shock.split_withheld]
    if not kept:
        return None
    share = [float(row.shock.loss.excess_share) for row in kept]
    each = [float(row.shock.loss.yll_per_excess_death) for row in kept]
    right, top = max(share) * 1.15, max(each) * 1.2
    curves, curve_names = _equal_muls(right, top)
    labels = point_labels([row.label for row in kept], share, each, (right, top))
    points = _scatter(kept, share, each, "%{x:.1%} excess × %{y:.1f} years each")
    return chart(
        "factors",
        _cost_of_a_death(kept, each),
        "The MUL is the share of deaths that were excess times the years lost by each. Places on "
        f"one curve have the same MUL. {context}",
        plot.figure(
            [*curves, *points],
            x={"range": [0, right], "tickformat": ".0%"}
            | plot.axis_title("Share of deaths that were excess"),
            y={"range": [0, top], "showgrid": False}
            | plot.axis_title("Years lost per excess death"),
            height=_SCATTER_HEIGHT,
            margin={"l": 52, "r": 62},
            annotations=[*labels, *curve_names],
            shapes=[plot.rule(x=0, dash="solid"), plot.rule(y=0, dash="solid")],
            hovermode="closest",
            showlegend=any(row.shock.verdict is None for row in kept),
        ),
        kept,
        {"excess_share": share, "yll_per_excess_death": each, "mul": [r.shock.mul for r in kept]},
        _not_split(len(rows) - len(losses), [r.label for r in losses if r.shock.split_withheld]),
    )


def _equal_muls(right: float, top: float) -> tuple[list[Json], list[Json]]:
    curves, labels = [], []
    for mul in [m for m in _EQUAL_MULS if 0.05 < m / right / top < 0.85]:
        x = np.geomspace(mul / top, right, 40)
        curves.append(plot.line(x, mul / x, Style("", plot.RULE, "dot"), width=1) | _SILENT)
        labels.append(
            plot.label(1, mul / right, f"MUL {mul:g}", plot.MUTED, xref="paper", xanchor="left")
        )
    return curves, labels


def _cost_of_a_death(rows: Sequence[Compared], each: Sequence[float]) -> str:
    least, most = round(min(each)), round(max(each))
    if least == most:
        where = f" {subject(rows[0])}" if len(rows) == 1 else ""
        return f"An excess death{where} cost about {most} years of life"
    return f"An excess death cost between {least} and {most} years of life"


def _not_split(without_loss: int, withheld: Sequence[str]) -> str:
    notes = (
        [f"Not shown: {without_loss} with no loss beyond ordinary years."] if without_loss else []
    )
    if withheld:
        notes.append(f"There is no clear excess of deaths to split for {words.listed(withheld)}.")
    return " ".join(notes)


def against_e0(rows: Sequence[Compared], context: str) -> Chart:
    fall, mul = [-row.shock.e0_change for row in rows], [row.shock.mul for row in rows]
    bounds = plot.padded_range([{"y": fall}, {"y": mul}], zero=True, top=0.12)
    size = bounds[1] - bounds[0]
    diagonal = plot.line(bounds, bounds, Style("", plot.RULE, "dot"), width=1) | _SILENT
    above = sum(m > f for m, f in zip(mul, fall, strict=True))
    return chart(
        "against-e0",
        f"The MUL exceeded the fall in life expectancy in {above} of {len(rows)} cases",
        "The MUL depends on how many people there are at each age, and life expectancy does not. "
        f"On the dotted line the two are equal. {context}",
        plot.figure(
            [diagonal, *_scatter(rows, fall, mul, "MUL %{y:.2f}; fall in e0 %{x:.2f}")],
            x={"range": bounds} | plot.axis_title("Fall in life expectancy, years"),
            y={"range": bounds} | plot.axis_title("MUL, years"),
            height=_SCATTER_HEIGHT,
            margin={"l": 52, "t": 30},
            annotations=point_labels([row.label for row in rows], fall, mul, (size, size)),
            hovermode="closest",
            showlegend=True,
        ),
        rows,
        {"mul": mul, "mul_stationary": fall},
    )


def table(rows: Sequence[Compared]) -> ResultTable:
    shocks = [row.shock for row in rows]
    return ResultTable.of_columns(
        {
            "Place": names(rows),
            "Verdict": [VERDICT_NAMES[s.verdict] for s in shocks],
            "MUL": [s.mul for s in shocks],
            "Ordinary from": [s.band and s.band.mul.low for s in shocks],
            "Ordinary to": [s.band and s.band.mul.high for s in shocks],
            "P-score, %": [100 * float(s.loss.p_score) for s in shocks],
            "Years per excess death": [
                None if s.split_withheld else float(s.loss.yll_per_excess_death) for s in shocks
            ],
            "Fall in e0": [-s.e0_change for s in shocks],
            "Excess deaths": [round(float(s.loss.excess_deaths)) for s in shocks],
            "Baseline": [s.baseline.label for s in shocks],
            "Source": [s.source.key for s in shocks],
        }
    )
