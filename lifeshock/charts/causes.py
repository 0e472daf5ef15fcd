"""A shock by cause: its parts, their ages and their years."""

from collections.abc import Sequence

import numpy as np

from core.causes.split import CauseSplit
from core.causes.table import OTHER
from core.mortality.ages import age_labels, regroup
from core.types import Array, Ints
from lifeshock.charts import cause_costs, plot
from lifeshock.charts.cause_style import REST, colors, context, ranked_bars, source_of
from lifeshock.charts.doubt import unless_doubted
from lifeshock.charts.plot import Chart, Json
from lifeshock.results.cause_rows import age_groups
from lifeshock.results.tables import ResultTable
from lifeshock.studies.causes import CauseStudy
from lifeshock.text import causes as sentences
from lifeshock.text import words
from lifeshock.text.cause_names import in_words

_MOST_BARS, _MOST_STACKED = 20, 5
_LEGEND_LETTERS = 30


def main_chart(found: CauseStudy) -> Chart:
    split = found.split
    chart = mul_parts(found, split) if split else cause_costs.ranking(found, "cause_mul")
    return unless_doubted(chart, found.doubts)


def _shown(split: CauseSplit, most: int) -> Ints:
    """The causes with the largest parts either way, losses first."""
    present = np.flatnonzero((split.loss.deaths > 0) | (split.loss.excess_deaths != 0))
    if len(present) > most + 1:
        named = np.array([at for at in present if split.causes[at] != OTHER])
        present = named[np.argsort(-np.abs(split.mul[named]), kind="stable")[:most]]
    return present[np.argsort(-split.mul[present], kind="stable")]


def _with_rest(split: CauseSplit, shown: Ints, values: Array) -> tuple[list[str], Array]:
    """Names and values (causes first) of the shown causes, and of all others together."""
    names, others = [split.causes[at].name for at in shown], np.delete(values, shown, axis=0)
    if not others.any():
        return names, values[shown]
    return [*names, REST], np.concatenate([values[shown], others.sum(axis=0, keepdims=True)])


def _parts(
    split: CauseSplit, values: Array, key: str, unit: str, most: int = _MOST_BARS
) -> tuple[Json, ResultTable]:
    names, parts = _with_rest(split, _shown(split, most), values)
    names, parts = [*names, "All causes"], np.append(parts, values.sum())
    shades = [plot.LOSS if part > 0 else plot.GAIN for part in parts[:-1]] + [plot.INK]
    figure = ranked_bars(names, parts, unit, shades, total=True)
    return figure, ResultTable.of_columns({"cause": names, key: parts})


def _named(split: CauseSplit, at: int, is_gain: bool) -> str:
    name = in_words(split.causes[at])
    return f"{sentences.LOWER} {name}" if is_gain else name


def _leader(split: CauseSplit, values: Array, *titles: str) -> str:
    """`titles` are for a positive and a negative sum."""
    if (at := split.leader(values)) is None:
        return sentences.NO_LEADER
    part, whole = words.number(abs(values[at])), words.number(abs(values.sum()))
    is_gain = bool(values.sum() < 0)
    title = titles[is_gain].format(name=_named(split, at, is_gain), part=part, whole=whole)
    is_largest = values[at] == (values.min() if is_gain else values.max())
    return words.capital(title) if is_largest else f"Of the certain parts, {title}"


def _leaders_peak(split: CauseSplit, parts: Array, labels: Sequence[object], *titles: str) -> str:
    """`parts` are causes × labels, and `titles` are for a loss and a gain."""
    if (first := split.leader(split.mul)) is None:
        return sentences.NO_LEADER
    if round(split.mul[first], 2) == 0:
        return "No cause stands out"
    is_gain = bool(split.mul.sum() < 0)
    at = labels[int((-parts[first] if is_gain else parts[first]).argmax())]
    return words.capital(titles[is_gain].format(name=_named(split, first, is_gain), at=at))


def mul_parts(found: CauseStudy, split: CauseSplit, most: int = _MOST_BARS) -> Chart:
    title = _leader(
        split,
        split.mul,
        "{name} added most to the MUL: {part} years, of a net {whole}",
        "{name} saved most: {part} years, of a net gain of {whole}",
    )
    return Chart(
        "cause-parts",
        title if sentences.is_clear(found) else "The causes add up to no clear change in the MUL",
        f"Parts of the years lost per death (MUL); below zero, years gained. {context(found)}",
        *_parts(split, split.mul, "mul", "Years lost per death", most),
        source_of(found),
    )


def e0_parts(found: CauseStudy, split: CauseSplit) -> Chart:
    mean = ", as a mean over the years" if found.study.span.several else ""
    title = _leader(
        split,
        -split.e0_change,
        "{name} took most off life expectancy: {part} years, of a net {whole}",
        "{name} added most to life expectancy: {part} years, of a net {whole}",
    )
    return Chart(
        "cause-e0",
        title if sentences.is_clear(found) else "The same causes in life expectancy",
        f"Parts of the fall in e0{mean}; below zero, a rise. {context(found)}",
        *_parts(split, -split.e0_change, "mul_stationary", "Years of e0 lost"),
        source_of(found),
    )


def _stacked(
    found: CauseStudy, names: Sequence[str], labels: Sequence[str], values: Array, x_title: str
) -> Json:
    shades = colors(found, names)
    traces = [
        {
            "type": "bar",
            "x": list(range(len(labels))),
            "y": plot.values(heights),
            "name": plot.text(plot.shortened(name, _LEGEND_LETTERS)),
            "marker": {"color": shade, "line": {"color": "#fff", "width": 0.5}},
            "hovertemplate": "%{y:.3f}",
        }
        for name, heights, shade in zip(names, values, shades, strict=True)
    ]
    ticks = {"tickvals": list(range(len(labels))), "ticktext": list(labels), "tickangle": "auto"}
    return plot.figure(
        traces,
        x=ticks | {"automargin": True} | plot.axis_title(x_title),
        y={"zeroline": True},
        height=380,
        barmode="relative",
        showlegend=True,
        margin={"l": 46, "t": 34},
    )


def by_age(found: CauseStudy, split: CauseSplit) -> Chart:
    ages = age_groups(found, split, 10)
    labels, grouped = age_labels(ages), regroup(split.mul_by_age, split.ages, ages)
    names, values = _with_rest(split, _shown(split, _MOST_STACKED), grouped)
    titles = "{name} cost most years at ages {at}", "{name} saved most years at ages {at}"
    return Chart(
        "cause-ages",
        _leaders_peak(split, grouped, labels, *titles),
        f"Each age group's part of the MUL, in years, by cause. {context(found)}",
        _stacked(found, names, labels, values, "Age at death"),
        ResultTable.of_columns({"ages": labels} | dict(zip(names, values, strict=True))),
        source_of(found),
    )


def by_year(found: CauseStudy, split: CauseSplit) -> Chart:
    years, parts = list(found.study.span.years), split.mul_by_year.T
    names, values = _with_rest(split, _shown(split, _MOST_STACKED), parts)
    titles = "{name} weighed most in {at}", "{name} saved most in {at}"
    return Chart(
        "cause-years",
        _leaders_peak(split, parts, years, *titles),
        f"Each year's MUL, in years, by cause. {context(found)}",
        _stacked(found, names, list(map(str, years)), values, "Year"),
        ResultTable.of_columns({"year": years} | dict(zip(names, values, strict=True))),
        source_of(found),
    )
