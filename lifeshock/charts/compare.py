"""Many shocks side by side."""

from collections.abc import Sequence

import numpy as np

from core.errors import LifeshockError
from lifeshock.charts import plot, standings
from lifeshock.charts.doubt import IN_DOUBT
from lifeshock.charts.labels import point_labels
from lifeshock.charts.plot import Chart, Json, Style
from lifeshock.charts.standings import Standing
from lifeshock.results.tables import ResultTable
from lifeshock.studies.many_places import Compared
from lifeshock.text import words
from lifeshock.text.compare import few, largest, named

_EQUAL_MULS = (0.1, 0.25, 0.5, 1, 2, 3, 5, 10, 20, 30)
_SCATTER_HEIGHT = 400
_SILENT = {"hovertemplate": None, "hoverinfo": "skip", "showlegend": False}


def standing(row: Compared) -> Standing:
    return standings.IN_DOUBT if row.is_doubtful else standings.standing(row.verdict, row.leaning)


def _present(rows: Sequence[Compared]) -> list[Standing]:
    return sorted(set(map(standing, rows)), key=standings.STANDINGS.index)


def _sound(rows: Sequence[Compared]) -> tuple[list[Compared], str]:
    """And a note on the others, whose figures may be absurd and would then flatten the rest."""
    doubtful = [row for row in rows if row.is_doubtful]
    note = f"Not shown, as in doubt: {named(doubtful)}." if doubtful else ""
    return [row for row in rows if not row.is_doubtful], note


def names(rows: Sequence[Compared]) -> list[str]:
    return [words.marked_name(row.label, row.shock.source) for row in rows]


def subject(rows: Sequence[Compared]) -> str:
    """In a sentence: places, or sexes and years of the only place."""
    if rows[0].shock.place.name in rows[0].label:
        return f"in {named(rows)}"
    return f"for {few([row.label.lower().replace(',', ' in') for row in rows])}"


def links(rows: Sequence[Compared]) -> list[str]:
    return [
        plot.choosing(tab="", country=row.handle, sex=row.shock.sex, shock=row.shock.span.text)
        for row in rows
    ]


def clickable(rows: Sequence[Compared], hover: str) -> Json:
    """Each point names its place and opens it. `hover` is a Plotly template for its figures."""
    return {
        "hovertext": [plot.text(name) for name in names(rows)],
        "hovertemplate": f"<b>%{{hovertext}}</b><br>{hover}<extra></extra>",
        "customdata": links(rows),
    }


def dots(looks: Sequence[Standing]) -> Json:
    return {
        "color": [look.color for look in looks],
        "symbol": [look.symbol for look in looks],
        "line": {"width": [2 * look.symbol.endswith("open") for look in looks]},
        "size": 9 if len(looks) < 60 else 7,
    }


def legend(rows: Sequence[Compared]) -> list[Json]:
    """An empty trace for each verdict among the rows, which names its dot."""
    return [
        {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "name": look.name}
        | {"marker": dots([look]), "showlegend": True}
        for look in _present(rows)
    ]


def verdict_and_event(row: Compared) -> str:
    return standing(row).name + (f" ({plot.text(row.shock.event)})" if row.shock.event else "")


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
    verdicts = {"verdict": [row.verdict for row in rows], "leaning": [r.leaning for r in rows]}
    table = ResultTable.of_columns({"place": names(rows)} | columns | verdicts)
    note = f"{note.strip()} {words.modelled_note(sources)}".strip()
    return Chart(name, title, subtitle, figure, table, words.credit(*sources), note)


def ranking(every: Sequence[Compared], context: str) -> Chart:
    if not every:
        raise LifeshockError("No place can be compared", remedy="choose other years, or add data")
    sound, unshown = _sound(every)
    rows = sound or every
    mul = [row.shock.mul for row in rows]
    low, high = np.array([r.shock.band.mul if r.shock.band else (np.nan,) * 2 for r in rows]).T
    figure = plot.ranked(
        names(rows),
        mul,
        "",
        row=18 if len(rows) > 12 else 28,
        marker=dots([*map(standing, rows)]),
        text=[*map(verdict_and_event, rows)],
        **clickable(rows, "MUL %{x:.2f} years<br>%{text}"),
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
    bar = " The grey bar is the range of ordinary years." * bool(np.isfinite(low).any())
    return chart(
        "ranking",
        _highest(rows) if sound else IN_DOUBT,
        f"MUL in years.{bar} {context}",
        figure,
        rows,
        {"mul": mul, "band_mul_low": low, "band_mul_high": high},
        f"{_dot_note(rows)} {unshown if sound else ''}",
    )


def _highest(rows: Sequence[Compared]) -> str:
    """Against a baseline that is no expectation, an MUL is not the size of a loss."""
    losses = [row for row in rows if row.verdict == "loss"]
    if losses and all(row.summary.against.is_expectation for row in losses):
        clear = "" if losses[0] is rows[0] else "clear "
        which = f"largest {clear}" if losses[1:] else "only clear "
        top = largest(losses)
        return f"The {which}loss was {subject(top)}: {words.years(top[0].shock.mul)}"
    if not losses and all(row.verdict for row in rows):
        return "No loss goes beyond ordinary years"
    size = words.number(rows[0].shock.mul)
    top = [row for row in rows if words.number(row.shock.mul) == size]
    if not rows[1:]:
        return f"The MUL was {size} years {subject(top)}"
    return f"The MUL was highest {subject(top)}: {size} years"


def _dot_note(rows: Sequence[Compared]) -> str:
    note = words.capital(words.listed(look.meaning for look in _present(rows))) + "."
    judged = [(row, row.summary.automatic) for row in rows if row.verdict and row.summary.automatic]
    if not all(row.summary.against.is_automatic for row, _ in judged):
        return f"{note} Verdicts are against the automatic baseline, not the one shown."
    inside = [e for _, e in judged if e.verdict != "ordinary" and e.band.mul.holds(e.mul)]
    reasons = {"a sudden jump" if excess.by_jump else "the number of deaths" for excess in inside}
    if reasons:
        decider = " or ".join(sorted(reasons))
        return f"{note} Where a loss or a gain lies within its bar, {decider} decided."
    return note


def _scatter(
    rows: Sequence[Compared], x: Sequence[float], y: Sequence[float], hover: str
) -> list[Json]:
    points = {"type": "scatter", "mode": "markers", "x": plot.values(x), "y": plot.values(y)}
    looks = {"marker": dots([*map(standing, rows)]), "showlegend": False}
    return [points | looks | clickable(rows, hover), *legend(rows)]


def factors(rows: Sequence[Compared], context: str) -> Chart | None:
    """The two factors of each loss. None where there is no loss that can be split."""
    rows, unshown = _sound(rows)
    losses = [row for row in rows if row.verdict in ("loss", None)]
    kept = [row for row in losses if _can_be_split(row)]
    if not kept:
        return None
    share = [float(row.shock.loss.excess_share) for row in kept]
    each = [float(row.shock.loss.yll_per_excess_death) for row in kept]
    unsplit = [row for row in losses if not _can_be_split(row)]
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
            margin={"l": 52, "r": 68},
            annotations=[*labels, *curve_names],
            shapes=[plot.rule(x=0, dash="solid"), plot.rule(y=0, dash="solid")],
            hovermode="closest",
            showlegend=any(row.verdict is None for row in kept),
        ),
        kept,
        {"excess_share": share, "yll_per_excess_death": each, "mul": [r.shock.mul for r in kept]},
        f"{_not_split(len(rows) - len(losses), unsplit)} {unshown}",
    )


def _can_be_split(row: Compared) -> bool:
    """Deaths are excess only beyond a baseline that was to be expected."""
    is_excess = row.shock.mul > 0 and row.summary.against.is_expectation
    return is_excess and not row.shock.split_withheld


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
        where = f" {subject(rows)}" if len(rows) == 1 else ""
        return f"An excess death{where} cost about {most} years of life"
    return f"An excess death cost between {least} and {most} years of life"


def _not_split(without_loss: int, withheld: Sequence[Compared]) -> str:
    notes = (
        [f"Not shown: {without_loss} with no loss beyond ordinary years."] if without_loss else []
    )
    if withheld:
        notes.append(f"This baseline gives no clear excess to split {subject(withheld)}.")
    return " ".join(notes)


def against_e0(rows: Sequence[Compared], context: str) -> Chart | None:
    rows, unshown = _sound(rows)
    if not rows:
        return None
    fall, mul = [-row.shock.e0_change for row in rows], [row.shock.mul for row in rows]
    bounds = plot.padded_range([{"y": fall}, {"y": mul}], zero=True, top=0.12)
    size = bounds[1] - bounds[0]
    diagonal = plot.line(bounds, bounds, Style("", plot.RULE, "dot"), width=1) | _SILENT
    above = sum(m > f for m, f in zip(mul, fall, strict=True))
    title = f"The MUL lay above the fall in life expectancy in {above} of {len(rows)} cases"
    if not rows[1:]:
        title = (
            f"The MUL was {words.number(mul[0])} years, and life expectancy stood "
            f"{words.number(abs(fall[0]))} {words.side(-fall[0])} the baseline"
        )
    return chart(
        "against-e0",
        title,
        "The MUL depends on how many people there are at each age, and life expectancy does not. "
        f"On the dotted line the two are equal. {context}",
        plot.figure(
            [diagonal, *_scatter(rows, fall, mul, "MUL %{y:.2f}; fall in e0 %{x:.2f}")],
            x={"range": bounds} | plot.axis_title("Fall in life expectancy, years"),
            y={"range": bounds} | plot.axis_title("MUL, years"),
            height=_SCATTER_HEIGHT,
            margin={"l": 64, "t": 30},
            annotations=point_labels([row.label for row in rows], fall, mul, (size, size)),
            hovermode="closest",
            showlegend=True,
        ),
        rows,
        {"mul": mul, "mul_stationary": fall},
        unshown,
    )


def table(rows: Sequence[Compared]) -> ResultTable:
    shocks = [row.shock for row in rows]
    return ResultTable.of_columns(
        {
            "Place": names(rows),
            "Verdict": [standing(row).name for row in rows],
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
            "Event": [s.event for s in shocks],
            "Source": [s.source.key for s in shocks],
        }
    )
