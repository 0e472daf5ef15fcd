"""A first look at what was read from a file, in which a wrong reading shows at once."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np

from lifeshock.charts import plot
from lifeshock.charts.plot import Chart, Style
from lifeshock.results.tables import ResultTable
from lifeshock.text.words import day, number

_SEXES = {
    "both": Style("All", plot.INK),
    "female": Style("Women", plot.PALETTE[2]),
    "male": Style("Men", plot.PALETTE[4], "dash"),
}
_WORDS = {
    "deaths": "deaths",
    "population": "people",
    "exposure": "person-years",
    "rates": "death rates",
}
_HEIGHT = 240


def first_look(profile: Mapping[str, Any]) -> Chart:
    """`profile` comes from `data.description.profile`."""
    cause = {"": "", "all": "", "covid": "COVID-19 "}.get(
        profile["cause"], f"“{profile['cause']}” "
    )
    what = f"{cause}{_WORDS[profile['measure']]}"
    title, subtitle, figure = (_by_age if profile["year"] else _over_time)(profile, what)
    columns = {"age" if profile["year"] else "date": profile["x"], **profile["lines"]}
    title = f"{profile['place']}: {title}"
    return Chart(
        "reading", title, subtitle, figure, ResultTable.of_columns(columns), profile["source"]
    )


def _by_age(profile: Mapping[str, Any], what: str) -> tuple[str, str, plot.Json]:
    ages, year, x = profile["x"], profile["year"], plot.axis_title("Age")
    lines = {sex: np.array(values, dtype=float) for sex, values in profile["lines"].items()}
    if profile["measure"] == "rates":
        traces = [plot.line(ages, 1000 * y, _SEXES[sex]) for sex, y in lines.items()]
        y = {"type": "log", "dtick": 1}
        figure = plot.figure(traces, x=x, y=y, height=_HEIGHT, showlegend=True)
        return f"{what} by age in {year}", "Deaths per 1,000 people, on a log scale.", figure
    widths = np.diff(ages, append=ages[-1] + max(np.diff(ages)[-1:], default=1))
    traces = [plot.line(ages, y / widths, _SEXES[sex], digits=0) for sex, y in lines.items()]
    figure = plot.figure(traces, x=x, y={"rangemode": "tozero"}, height=_HEIGHT, showlegend=True)
    subtitle = "For each year of age. The last group holds all older ages too."
    return f"{number(profile['total'], 0)} {what} in {year}", subtitle, figure


def _over_time(profile: Mapping[str, Any], what: str) -> tuple[str, str, plot.Json]:
    ends, totals = profile["x"], profile["lines"]["both"]
    trace = plot.line(ends, totals, _SEXES["both"], digits=0, width=1.5)
    figure = plot.figure([trace], y={"rangemode": "tozero"}, height=_HEIGHT)
    peak = day(date.fromisoformat(ends[int(np.argmax(totals))]))
    title = f"at most {number(max(totals), 0)} {what}, in the period to {peak}"
    return title, f"{what[:1].upper()}{what[1:]} in each period, at its last day.", figure
