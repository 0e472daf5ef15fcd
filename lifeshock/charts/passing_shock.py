"""Who loses what in a shock that passes."""

from core.passing_shock import cost_to_the_living
from core.shock import Shock
from lifeshock import words
from lifeshock.charts import plot
from lifeshock.charts.plot import MEASURES, Chart, Style
from lifeshock.result_table import ResultTable


def _context(result: Shock) -> str:
    who = words.population(result.place, result.sex)
    return f"{who}, {result.year} against {result.baseline.label}."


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
        f"{_context(result)}",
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
        "The dashed line starts at the change in life expectancy at birth.",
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
        f"{_context(result)}",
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
