"""The charts of the lessons: who loses what in a passing shock, the sandbox and the converter."""

from collections.abc import Mapping

import numpy as np

from core.annual.shock import Shock
from core.mean_ages.over_time import trends
from core.mortality.population import Mortality
from core.mortality.standards import Standard
from core.mortality.years_lost import years_lost
from core.scenarios.conversion import Converter, HealthGap, dynamics_factor
from core.scenarios.simulation import cost_to_the_living
from lifeshock.charts import plot
from lifeshock.charts.plot import MEASURES, Chart, Style
from lifeshock.charts.shock import context
from lifeshock.results.tables import ResultTable
from lifeshock.text import words

SIMULATED = "Simulated; no real data"
_YEAR_AXIS = {"dtick": 3} | plot.axis_title("Years since the shock")


def lasting_or_passing(result: Shock) -> Chart:
    cost = cost_to_the_living(result)
    lasting = Style(f"If the rates of {result.year} stayed for life", MEASURES["e0"].color, "dash")
    passing = Style("If they last one year", plot.LOSS)
    traces = [
        plot.line(cost.ages, cost.if_lasting, lasting, width=2.6),
        plot.line(cost.ages, cost.if_passing, passing, digits=3, width=2.6),
    ]
    return Chart(
        "lasting-or-passing",
        f"One year at these death rates {'costs' if result.mul >= 0 else 'gives'} the average "
        f"person {words.duration(result.yll_per_person)}",
        f"Years of remaining life lost by a person of each age; below zero, years gained. "
        f"{context(result)}",
        plot.figure(
            traces,
            x=plot.axis_title(f"Age in {result.year}"),
            y={"zeroline": True, "range": plot.padded_range(traces, zero=True)},
            showlegend=True,
            margin={"t": 34},
        ),
        ResultTable.of_columns(
            {"age": cost.ages, "if_lasting": cost.if_lasting, "if_passing": cost.if_passing}
        ),
        result.source.name,
        "The dashed line starts at the loss of life expectancy at birth.",
    )


def shared_out(result: Shock) -> Chart:
    """The same years of life lost, divided by ever more people."""
    loss = result.loss
    among = {
        "the excess deaths": float(loss.excess_deaths),
        "all who died: the MUL": float(loss.deaths),
        "everyone alive": float(result.exposure.sum()),
    }
    if result.split_withheld or result.mul < 0:
        del among["the excess deaths"]
    each = [float(loss.yll) / people for people in among.values()]
    rows = list(range(len(among)))
    bars = plot.signed_bars(rows, each, "Years each") | {
        "orientation": "h",
        "x": plot.values([abs(value) for value in each]),
        "y": rows,
        "width": 0.4,
        "text": [f"<b>{words.duration(value)}</b>" for value in each],
        "textposition": "outside",
        "textfont": {"size": 17, "color": plot.INK},
        "cliponaxis": False,
        "hoverinfo": "skip",
        "hovertemplate": None,
    }
    captions = [
        plot.label(0, row - 0.2, f"Among {who} ({words.rough(people)})")
        | {"xanchor": "left", "yanchor": "bottom"}
        for row, (who, people) in enumerate(among.items())
    ]
    verb = "lost" if result.mul >= 0 else "gained"
    return Chart(
        "shared-out",
        f"{words.capital(verb)}: {words.duration(result.mul)} per death, but "
        f"{words.duration(result.yll_per_person)} per person alive",
        f"The same {words.rough(float(loss.yll))} years of life {verb}, shared out. "
        f"{context(result)}",
        plot.figure(
            [bars],
            x={"visible": False, "rangemode": "tozero"},
            y={"visible": False, "range": [len(rows) - 0.6, -0.6]},
            annotations=captions,
            margin={"l": 4, "r": 90, "b": 8},
        ),
        ResultTable.of_columns({"among": [*among], "people": [*among.values()], "years": each}),
        result.source.name,
    )


def sandbox_averages(simulated: Mortality) -> Chart:
    result = trends(simulated)
    change = {n: getattr(result, n) - getattr(result, n)[0] for n in ("e0", "mad_st", "mad")}
    struck = simulated.row(0)
    return Chart(
        "sandbox-averages",
        f"Life expectancy {words.moved(change['e0'][struck])}; MAD "
        f"{words.moved(change['mad'][struck])}",
        "Simulated change in life expectancy (e0), the mean age at death (MAD) and its "
        "standardized form (MADst), in years.",
        plot.labelled_lines(
            [plot.line(result.years, values, MEASURES[name]) for name, values in change.items()],
            x=_YEAR_AXIS,
            y={"zeroline": True},
        ),
        ResultTable.of_columns(
            {"year": result.years} | {name: getattr(result, name) for name in change}
        ),
        SIMULATED,
        "Life expectancy is back the next year. MAD and MADst remember the people who are missing.",
    )


def sandbox_mul(simulated: Mortality) -> Chart:
    tables = simulated.tables
    loss = years_lost(simulated.deaths, simulated.exposure, tables[0], tables)
    struck = simulated.row(0)
    title = "With no shock, the MUL is 0"
    if np.isfinite(each := loss.yll_per_excess_death[struck]):
        title = (
            f"An MUL of {words.years(loss.mul[struck])}: "
            f"{words.percent(loss.excess_share[struck], 0)} excess deaths × {words.years(each)}"
        )
    return Chart(
        "sandbox-mul",
        title,
        "Simulated MUL of each year against the years before the shock, in years.",
        plot.figure(
            [plot.signed_bars(simulated.years, loss.mul, "MUL")],
            x=_YEAR_AXIS,
            y={"range": [0, max(float(loss.mul.max()) * 1.08, 0.5)]},
        ),
        ResultTable.of_columns({"year": simulated.years, "mul": loss.mul, "p_score": loss.p_score}),
        SIMULATED,
        "The MUL belongs to those who died in the shock, so it is 0 again as soon as it is over.",
    )


def approximations(converter: Converter, epsilon: float, who: str, source: str) -> Chart:
    grid = np.linspace(min(0, epsilon), max(1, epsilon), 51)
    keyfitz = grid * converter.e_dagger
    columns = {
        "exact": converter.exact_e0_loss(grid),
        "keyfitz": keyfitz,
        "adjusted": keyfitz * [dynamics_factor(e) for e in grid.tolist()],
    }
    styles = (
        Style("Exact", MEASURES["e0"].color),
        Style("Keyfitz", plot.PALETTE[3], "dash"),
        Style("Adjusted", plot.PALETTE[2], "dot"),
    )
    traces = [plot.line(grid, y, style) for y, style in zip(columns.values(), styles, strict=True)]
    way = "higher would cut" if epsilon >= 0 else "lower would raise"
    return Chart(
        "approximations",
        f"Death rates {words.percent(abs(epsilon))} {way} life expectancy by "
        f"{words.number(abs(float(converter.exact_e0_loss(epsilon))))} years",
        "Life expectancy lost, in years: exact, by Keyfitz's ε × e†, and that divided by "
        f"1 + 0.4ε. {who}.",
        plot.labelled_lines(
            traces,
            zero=True,
            x={"tickformat": ".0%"} | plot.axis_title("Rise in every death rate, ε"),
            shapes=[plot.rule(x=epsilon)],
        ),
        ResultTable.of_columns({"epsilon": grid} | columns),
        source,
    )


def gaps_of(converter: Converter, epsilon: float, standard: Standard) -> dict[str, HealthGap]:
    return {
        "Crude": converter.crude(epsilon),
        "Direct": converter.standardized(epsilon, standard),
        "Life table": converter.stationary(epsilon),
    }


def taxonomy(converter: Converter, epsilon: float, standard: Standard) -> ResultTable:
    """The nine measures of Brand and others (2019), and what each converts to."""
    gaps = gaps_of(converter, epsilon, standard)
    rows: dict[str, list[float]] = {
        "Years lost in all (N0)": [round(gap.total) for gap in gaps.values()],
        "Per 1,000 people (N1)": [1000 * gap.per_person for gap in gaps.values()],
        "Per excess death (N2)": [gap.per_excess_death for gap in gaps.values()],
        "Death rate per 1,000": [1000 * gap.death_rate for gap in gaps.values()],
        "Converted to life expectancy lost": [gap.e0_loss for gap in gaps.values()],
    }
    columns = ["Measure", *(f"{name} (S{i})" for i, name in enumerate(gaps))]
    return ResultTable(columns, [(name, *row) for name, row in rows.items()])


def two_scales(
    converters: Mapping[str, Converter], epsilon: float, standard: Standard, source: str
) -> Chart:
    exact = {name: float(c.exact_e0_loss(epsilon)) for name, c in converters.items()}
    rows = [
        (name, kind, gap.per_person, gap.per_person_from(exact[name]), exact[name])
        for name, converter in converters.items()
        for kind, gap in gaps_of(converter, epsilon, standard).items()
    ]
    traces = []
    for kind, color, symbol in zip(
        ("Crude", "Direct", "Life table"),
        (MEASURES["mad"].color, plot.PALETTE[5], MEASURES["e0"].color),
        ("circle", "diamond-open", "x"),
        strict=True,
    ):
        own = [row for row in rows if row[1] == kind]
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": kind,
                "x": plot.values([1000 * row[2] for row in own]),
                "y": plot.values([1000 * row[3] for row in own]),
                "marker": {"color": color, "symbol": symbol, "size": 8},
                "hovertext": [plot.text(row[0]) for row in own],
                "hovertemplate": "%{hovertext}: %{x:.1f} and %{y:.1f}",
            }
        )
    bounds = plot.padded_range([{"y": t[axis]} for t in traces for axis in "xy"], zero=True)
    diagonal = plot.line(bounds, bounds, Style("", plot.RULE, "dot"), width=1, showlegend=False)
    errors = [abs(row[3] / row[2] - 1) for row in rows if row[1] == "Life table" and row[2]]
    return Chart(
        "two-scales",
        "Under life-table standardization the two scales agree within "
        f"{words.percent(max(errors, default=0))}",
        f"Years lost per 1,000 people for ε = {words.percent(epsilon)}, in each loaded place "
        f"with these years ({len(converters)}). Direct uses the {standard.name} standard. "
        + "".join({f"{words.SEX_LABELS[one.sex]}." for one in converters.values()}),
        plot.figure(
            [diagonal | {"hovertemplate": None, "hoverinfo": "skip"}, *traces],
            x={"range": bounds} | plot.axis_title("Counted from deaths"),
            y={"range": bounds} | plot.axis_title("Converted from e0"),
            showlegend=True,
            margin={"l": 52, "t": 30},
            hovermode="closest",
        ),
        ResultTable(
            ["place", "standardization", "yll_per_person", "yll_per_person_from_e0", "e0_loss"],
            rows,
        ),
        source,
    )
