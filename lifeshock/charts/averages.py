"""The figures of Sauerberg and Luy (2024), for any population."""

import numpy as np

from core.mean_ages.decomposition import Average, ThreeAverages
from core.mean_ages.rate_ratios import RateRatios
from core.mortality.ages import age_labels, widths
from core.mortality.population import Mortality
from core.types import ratio
from lifeshock.charts import plot
from lifeshock.charts.plot import MEASURES, Chart, Style
from lifeshock.results.tables import ResultTable
from lifeshock.text import words
from lifeshock.text.averages import at_baseline, beside
from lifeshock.text.baseline import baseline_name

_MOSTLY = 0.6  # of a difference
_POPULATIONS: dict[Average, str] = {"mad": "Real", "mad_st": "Constant births", "e0": "Life table"}
_DEATHS: dict[Average, str] = {
    "mad": "Mean age at death: deaths in the real population",
    "mad_st": "Standardized: deaths if 100,000 are born every year and nobody migrates",
    "e0": "Life expectancy: deaths of 100,000 newborns at one year's rates",
}
_OLD = 65
_AGE_AXIS = plot.axis_title("Age")


def _context(result: ThreeAverages, mortality: Mortality) -> str:
    who = words.population(mortality.place, mortality.sex)
    return f"{who}, {result.year} against {baseline_name(result.baseline)}."


def _mean_mark(mean: float, color: str, digits: int) -> plot.Json:
    side = "right" if mean > 40 else "left"
    words_at = plot.label(mean, 1, f"<b>mean {words.number(mean, digits)}</b>", color)
    return {
        "shapes": [plot.rule(x=mean, color=color, dash="solid")],
        "annotations": [words_at | {"yref": "paper", "xanchor": side, "yanchor": "top"}],
    }


def _open_group_note(mortality: Mortality) -> str:
    return f"Deaths at {mortality.ages[-1]} and over count in the mean but are not drawn."


def _structure_style(name: Average) -> Style:
    return Style(_POPULATIONS[name], MEASURES[name].color, MEASURES[name].dash)


def distribution(result: ThreeAverages, name: Average, mortality: Mortality) -> Chart:
    ages, scale = mortality.ages, 1 if name == "mad" else 100_000
    before, after = result.before[name], result.after[name]
    styles = (
        Style(result.baseline.label, plot.MUTED, "dot"),
        Style(str(result.year), MEASURES[name].color),
    )
    traces = [
        plot.line(ages[:-1], (scale * d.deaths / widths(ages))[:-1], style, digits=0, width=1.8)
        for d, style in zip((before, after), styles, strict=True)
    ]
    return Chart(
        f"deaths-{name}",
        f"{MEASURES[name].label} was {beside(after.mean - before.mean, at_baseline(result))}",
        f"{_DEATHS[name]}, per year of age. {words.population(mortality.place, mortality.sex)}.",
        plot.figure(
            traces,
            x=_AGE_AXIS,
            y={"rangemode": "tozero"},
            height=250,
            showlegend=True,
            margin={"t": 28, "l": 44},
            **_mean_mark(after.mean, MEASURES[name].color, 2),
        ),
        ResultTable.of_columns(
            {
                "age": age_labels(ages),
                "baseline": scale * before.deaths,
                "shock": scale * after.deaths,
            }
        ),
        mortality.source.name,
        _open_group_note(mortality),
    )


def one_year(result: ThreeAverages, mortality: Mortality) -> Chart:
    """The deaths of the shock year alone, and their mean age."""
    ages, found, color = mortality.ages, result.after["mad"], MEASURES["mad"].color
    years = widths(ages)[:-1]
    bars = plot.signed_bars(ages[:-1] + years / 2, found.deaths[:-1] / years, "Deaths") | {
        "width": plot.values(0.86 * years),
        "marker": {"color": plot.tint(color, 0.55)},
        "hovertext": age_labels(ages)[:-1],
        "hovertemplate": "Age %{hovertext}: %{y:,.0f}<extra></extra>",
    }
    marks = _mean_mark(found.mean, plot.INK, 1)
    marks["shapes"][0]["layer"] = "above"
    return Chart(
        "deaths-by-age",
        f"Those who died in {result.year} were on average {words.number(found.mean, 1)} years old",
        f"Deaths per year of age. {words.population(mortality.place, mortality.sex)}.",
        plot.figure([bars], x=_AGE_AXIS, margin={"l": 46}, hovermode="closest", **marks),
        ResultTable.of_columns({"age": age_labels(ages), "deaths": found.deaths}),
        mortality.source.name,
        _open_group_note(mortality),
    )


def changes(result: ThreeAverages, mortality: Mortality) -> Chart:
    found = result.changes
    names = [MEASURES[name].label for name in found]
    columns = {
        "from_rates": [change.rates for change in found.values()],
        "from_structure": [change.structure for change in found.values()],
        "change": [change.total for change in found.values()],
    }
    looks = (
        ("Death rates", "#7d8894", "/"),
        ("Age structure", "#bcc4cd", ""),
        ("Total", plot.INK, ""),
    )
    traces = [
        {
            "type": "bar",
            "x": names,
            "y": plot.values(heights),
            "name": label,
            "marker": {"color": color, "pattern": {"shape": shape, "solidity": 0.75}},
            "text": [words.number(height, signed=True) for height in heights],
            "textposition": "outside",
            "cliponaxis": False,
            "hovertemplate": "%{y:+.2f}",
        }
        for heights, (label, color, shape) in zip(columns.values(), looks, strict=True)
    ]
    e0 = found["e0"]
    driver = "its own age structure" if abs(e0.structure) > abs(e0.rates) else "the death rates"
    title = f"The difference in life expectancy came mostly from {driver}"
    if max(abs(e0.structure), abs(e0.rates)) < _MOSTLY * abs(e0.total):
        title = "The difference in life expectancy came about equally from rates and age structure"
    if round(e0.total, 2) == 0:
        title = f"Life expectancy was the same as {at_baseline(result)}"
    low, high = plot.padded_range(traces, zero=True, top=0.12)
    return Chart(
        "changes",
        title,
        "Change in each average, in years, split into the part from the death rates and the part "
        f"from the age structure that they act on. {_context(result, mortality)}",
        plot.figure(
            traces,
            y={"zeroline": True, "range": [low * 1.1, high]},
            showlegend=True,
            margin={"t": 30},
        ),
        ResultTable.of_columns({"measure": names} | columns),
        mortality.source.name,
    )


def structures(result: ThreeAverages, mortality: Mortality) -> Chart:
    """Figure 2: each age structure over the life table's."""
    every_age, ages = mortality.ages, mortality.ages[:-1]
    whole = {name: found.people / found.people.sum() for name, found in result.after.items()}
    shares = {name: (share / widths(every_age))[:-1] for name, share in whole.items()}
    relative = {name: ratio(share, shares["e0"]) for name, share in shares.items()}
    start = every_age[np.abs(every_age - _OLD).argmin()]
    old = {name: words.percent(float(s[every_age >= start].sum()), 0) for name, s in whole.items()}
    other: Average = "mad" if "mad" in shares else "mad_st"
    return Chart(
        "structures",
        f"Those aged {start} and over are {old['e0']} of the life table's population and "
        f"{old[other]} of {'the real one' if other == 'mad' else 'that with constant births'}",
        "Each age's share of the population, relative to its share in the life table. "
        f"{words.population(mortality.place, mortality.sex)}, {result.year}.",
        plot.figure(
            [plot.line(ages, values, _structure_style(name)) for name, values in relative.items()],
            x=_AGE_AXIS,
            y={"rangemode": "tozero"},
            showlegend=True,
            margin={"t": 30},
        ),
        ResultTable.of_columns({"age": ages} | {f"share_{name}": s for name, s in shares.items()}),
        mortality.source.name,
    )


def structure_changes(result: ThreeAverages, mortality: Mortality) -> Chart:
    """Figure 5: the relative change of each age structure."""
    ages = mortality.ages[:-1]
    growth = {
        name: ratio(result.after[name].people, result.before[name].people)[:-1] - 1
        for name in result.changes
    }
    hover = {"hovertemplate": "%{y:+.1%}"}
    traces = [plot.line(ages, v, _structure_style(name)) | hover for name, v in growth.items()]
    way = "older than" if result.ageing > 0 else "younger than"
    if round(result.ageing, 2) == 0:
        way = "as old as"
    return Chart(
        "structure-changes",
        f"The life table's population was on average {way} {at_baseline(result)}",
        f"Change in the number of people at each age. {_context(result, mortality)}",
        plot.figure(
            traces,
            x=_AGE_AXIS,
            y={"zeroline": True, "tickformat": "+.0%"},
            showlegend=True,
            margin={"t": 30, "l": 50},
        ),
        ResultTable.of_columns({"age": ages} | {f"change_{name}": v for name, v in growth.items()}),
        mortality.source.name,
    )


def rate_ratios(result: ThreeAverages, mortality: Mortality) -> Chart:
    """Figure 4."""
    rates = RateRatios(result.baseline_table, result.shock_table)
    labels, ratios = age_labels(rates.ages), rates.ratios
    trace = plot.line(rates.ages, ratios, Style("Ratio", plot.LOSS), mode="lines+markers") | {
        "hovertext": labels,
        "hovertemplate": "Ages %{hovertext}: %{y:.2f}<extra></extra>",
    }
    return Chart(
        "rate-ratios",
        f"In {int((ratios > 1 + 1e-9).sum())} of {int(np.isfinite(ratios).sum())} age groups, "
        f"death rates were higher than {at_baseline(result)}",
        f"Ratio of death rates; 1 is no change. {_context(result, mortality)}",
        plot.figure(
            [trace],
            x=_AGE_AXIS,
            y={"range": plot.padded_range([trace, {"y": [1.0]}])},
            shapes=[plot.rule(y=1, dash="solid")],
            hovermode="closest",
        ),
        ResultTable.of_columns({"ages": labels, "ratio": ratios}),
        mortality.source.name,
        "A group with no deaths on one side has no ratio." if np.isnan(ratios).any() else "",
    )


def other_levels(result: ThreeAverages, mortality: Mortality) -> Chart:
    lost = RateRatios(result.baseline_table, result.shock_table).e0_lost_at_each_level(mortality)
    known = mortality.years[mortality.has_rates]
    own, earlier = (
        int(known[np.abs(known - year).argmin()])
        for year in (result.baseline.last, result.baseline.last - 30)
    )
    then = lost[mortality.row(earlier)]
    return Chart(
        "other-levels",
        f"In {earlier}, the same change in rates would have {'cost' if then >= 0 else 'added'} "
        f"{words.years(then)} of life expectancy",
        "Life expectancy lost, in years, when each year's death rates change by the same ratios "
        f"as in this comparison. {_context(result, mortality)}",
        plot.figure(
            [plot.line(mortality.years, lost, Style("e0 lost", MEASURES["e0"].color))],
            x={"tickformat": "d"},
            y={"rangemode": "tozero", "zeroline": True},
            shapes=[plot.rule(x=own)],
        ),
        ResultTable.of_columns(
            {"year": mortality.years, "e0": mortality.tables.e0, "e0_lost": lost}
        ),
        mortality.source.name,
    )
