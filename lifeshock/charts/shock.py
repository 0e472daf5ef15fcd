"""The MUL of one year: its two factors, its ages, its weightings and its baselines."""

from collections.abc import Sequence

import numpy as np

from core.annual.shock import Shock
from core.baselines.years import Baseline
from core.mortality.ages import age_labels, five_year_groups, regroup
from core.mortality.years_lost import Loss
from core.types import Array, Ints
from lifeshock.charts import plot
from lifeshock.charts.doubt import unless_doubted
from lifeshock.charts.plot import MEASURES, Chart, Json, Style
from lifeshock.results.summary import summary_of
from lifeshock.results.tables import ResultTable
from lifeshock.text import words
from lifeshock.text.baseline import baseline_words
from lifeshock.text.headline import subject
from lifeshock.text.shock import baseline_matters

_STANDARDIZED = Style("Standardized", "#7d8894", "dot")


def source_of(result: Shock) -> str:
    return words.credit(*summary_of(result).sources)


def context(result: Shock) -> str:
    found = summary_of(result)
    return f"{subject(found)} against {baseline_words(found)}."


def _grouped(result: Shock, by_age: Array) -> Array:
    return regroup(by_age, result.shock_table.ages, five_year_groups(result.shock_table.ages))


def area(result: Shock) -> Chart:
    """Two rectangles of equal area: a few lose much, which is the same as all losing a little."""
    share, each = abs(float(result.loss.excess_share)), float(result.loss.yll_per_excess_death)
    mul, lost = abs(result.mul), result.mul > 0
    color, verb = (plot.LOSS, "lost") if lost else (plot.GAIN, "gained")
    kind = "excess" if lost else "fewer"
    title = f"each excess death cost {words.years(each)} of life"
    if not lost:
        title = f"for each death fewer, {words.years(each)} of life were gained"
    if not summary_of(result).is_clear:
        title = f"taken at face value, {title}"

    def rectangle(width: float, height: float, name: str, fill: str, dash: str) -> Json:
        corners = ([0, 0, width, width, 0], [0, height, height, 0, 0])
        return plot.line(*corners, Style(name, color, dash), width=1.5) | {
            "fill": "toself",
            "fillcolor": fill,
            "hovertemplate": None,
            "hoverinfo": "skip",
        }

    wide = share > 0.4
    tall_label = plot.label(
        0 if wide else share,
        each,
        f"<b>{words.percent(share)} {kind} deaths</b><br>× {words.years(each)} each",
        color,
        xanchor="left",
        yanchor="bottom" if wide else "top",
        align="left",
        xshift=4,
    )
    flat_label = plot.label(
        1, mul, f"<b>{words.number(mul)} years</b><br>for all who died", color
    ) | {"xanchor": "right", "yanchor": "bottom", "align": "right"}
    traces = [
        rectangle(1, mul, "all deaths", plot.tint(color, 0.14), "dash"),
        rectangle(share, each, f"{kind} deaths", plot.tint(color, 0.8), "solid"),
    ]
    chart = Chart(
        "area",
        words.capital(title),
        f"Spread over all who died, the same years come to {words.number(mul)} each: the two "
        f"rectangles have the same area. {context(result)}",
        plot.figure(
            traces,
            x={"range": [0, max(1, share) * 1.01], "tickformat": ".0%"}
            | plot.axis_title("Share of all deaths"),
            y={"range": [0, max(each, mul) * (1.25 if wide else 1.08)]}
            | plot.axis_title(f"Years {verb} per death"),
            height=360,
            margin={"l": 50, "r": 20},
            annotations=[tall_label, flat_label],
            hovermode=False,
        ),
        ResultTable(
            ["deaths", "share_of_deaths", "years_lost_each"],
            [("excess", float(result.loss.excess_share), each), ("all", 1.0, result.mul)],
        ),
        source_of(result),
    )
    return unless_doubted(chart, result.notes)


def _age_axis(ages: Ints) -> tuple[Array, Array, Json]:
    """Mid-points and widths on a true age scale; the open group is drawn five years wide."""
    widths = np.append(np.diff(ages), 5).astype(float)
    return ages + widths / 2, widths, {"range": [0, int(ages[-1]) + 5]} | plot.axis_title("Age")


def by_age(result: Shock) -> Chart:
    ages = five_year_groups(result.shock_table.ages)
    labels, yll = age_labels(ages), _grouped(result, result.loss.yll_by_age)
    middles, widths, axis = _age_axis(ages)
    extreme = int(yll.argmin() if result.mul < 0 else yll.argmax())
    verb = "gained" if result.mul < 0 else "lost"
    title = f"The most years were {verb} at ages {labels[extreme]}"
    if result.direction == "unclear" or not (result.leaning or summary_of(result).is_clear):
        title = "Taken together, the years lost and gained at each age show no clear change"
    bars = plot.signed_bars(middles, yll, "Years lost", width=plot.values(widths - 0.6)) | {
        "hovertext": labels,
        "hovertemplate": "Ages %{hovertext}: %{y:,.0f} years<extra></extra>",
    }
    chart = Chart(
        "by-age",
        title,
        f"Years of life lost, by age at death; below zero, years gained. {context(result)}",
        plot.figure(
            [bars], x=axis, y={"zeroline": True}, height=340, margin={"l": 48}, hovermode="closest"
        ),
        ResultTable.of_columns(
            {
                "ages": labels,
                "deaths": _grouped(result, result.loss.deaths_by_age),
                "excess_deaths": _grouped(result, result.loss.excess_by_age),
                "yll": yll,
                "mul": _grouped(result, result.loss.mul_by_age),
            }
        ),
        source_of(result),
    )
    return unless_doubted(chart, result.notes)


def weightings_by_age(result: Shock, standardized: Loss | None = None) -> Chart:
    ages = five_year_groups(result.shock_table.ages)
    middles, _, axis = _age_axis(ages)
    losses = {
        "mul": (result.loss, MEASURES["mul"]),
        "mul_stationary": (result.stationary, Style("Fall in e0", MEASURES["e0"].color, "dash")),
    }
    if standardized is not None:
        losses["mul_standardized"] = (standardized, _STANDARDIZED)
    columns = {name: _grouped(result, loss.mul_by_age) for name, (loss, _) in losses.items()}
    hover = {"hovertext": age_labels(ages), "hovertemplate": "%{y:.3f} at ages %{hovertext}"}
    traces = [
        plot.line(middles, columns[name], style) | hover for name, (_, style) in losses.items()
    ]
    chart = Chart(
        "weightings-by-age",
        f"Ages {age_labels(ages)[int(np.abs(columns['mul']).argmax())]} weigh most in the MUL",
        f"Each age group's part of the MUL ({words.number(result.mul)} years) and of the fall in "
        f"life expectancy ({words.number(-result.e0_change)} years). {context(result)}",
        plot.figure(
            traces, x=axis, y={"zeroline": True}, showlegend=True, margin={"l": 46, "t": 30}
        ),
        ResultTable.of_columns({"ages": age_labels(ages)} | columns),
        source_of(result),
    )
    return unless_doubted(chart, result.notes)


def weightings(results: Sequence[tuple[Shock, Loss]], standard: str) -> Chart:
    """The three measures side by side for each sex."""
    names = [words.SEX_LABELS[result.sex] for result, _ in results]
    columns = {
        "mul": [result.mul for result, _ in results],
        "mul_stationary": [-result.e0_change for result, _ in results],
        "mul_standardized": [float(loss.mul) for _, loss in results],
    }
    styles = (MEASURES["mul"], Style("Fall in e0", MEASURES["e0"].color), _STANDARDIZED)
    traces = [
        {
            "type": "bar",
            "x": names,
            "y": plot.values(heights),
            "name": style.label,
            "marker": {"color": style.color, "pattern": {"shape": shape, "solidity": 0.88}},
            "text": [words.number(height) for height in heights],
            "textposition": "outside",
            "cliponaxis": False,
            "hovertemplate": "%{y:.2f}",
        }
        for heights, style, shape in zip(columns.values(), styles, ("", "/", ""), strict=True)
    ]
    by_sex = {result.sex: result.mul for result, _ in results}
    first = results[0][0]
    title = "The MUL beside its two standardized forms"
    if "female" in by_sex and "male" in by_sex:
        title = (
            f"The MUL was {words.number(by_sex['female'])} years for women and "
            f"{words.number(by_sex['male'])} years for men"
        )
    bounds = plot.padded_range(traces, zero=True, top=0.12)
    chart = Chart(
        "weightings",
        title,
        f"Years lost per death in the real, the life-table and the {standard} population. "
        f"{first.place.name}, {first.span.label} against {baseline_words(summary_of(first))}.",
        plot.figure(
            traces,
            y={"range": [bounds[0] * 1.2, bounds[1]], "zeroline": True},
            showlegend=True,
            margin={"t": 30},
        ),
        ResultTable.of_columns(
            {"sex": names}
            | columns
            | {
                "yll": [float(result.loss.yll) for result, _ in results],
                "yll_per_person": [result.yll_per_person for result, _ in results],
                "ascdr": [float(loss.deaths) for _, loss in results],
                "yll_rate_standardized": [float(loss.yll) for _, loss in results],
            }
        ),
        source_of(first),
    )
    return unless_doubted(chart, [note for result, _ in results for note in result.notes])


def baselines(results: Sequence[Shock], in_use: Baseline) -> Chart:
    names = [result.baseline.label for result in results]
    mul, intervals = [r.mul for r in results], [r.intervals.mul for r in results]
    chosen = [result.baseline == in_use for result in results]
    figure = plot.ranked(
        names,
        mul,
        "MUL, years",
        row=30,
        error_x=plot.error_bars(mul, intervals),
        marker={
            "color": [plot.LOSS if c else plot.MUTED for c in chosen],
            "size": [13 if c else 9 for c in chosen],
        },
        customdata=[
            plot.choosing(baseline=r.baseline.text, trend=r.baseline.trend) for r in results
        ],
    )
    low, high = zip(*intervals, strict=True)
    first = results[0]
    return Chart(
        "baselines",
        baseline_matters(results),
        f"With 95\u00a0% intervals; the large dot is the baseline in use. "
        f"{words.population(first.place, first.sex)}, {first.span.label}.",
        figure,
        ResultTable.of_columns({"baseline": names, "mul": mul, "mul_low": low, "mul_high": high}),
        first.source.name,
        "Pooled years lag behind where mortality is falling; a trend assumes that it would have "
        "kept falling.",
    )
