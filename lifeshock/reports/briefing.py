"""A selection as one HTML file that opens offline and prints to two A4 pages."""

import shlex
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from importlib.metadata import version
from importlib.resources import files

from jinja2 import Environment
from markupsafe import Markup

from components.tabs.shock import baselines_chart, history_chart, trajectory_chart
from core.errors import LifeshockError
from lifeshock import key_figures, sentences, words
from lifeshock.charts import shock, within
from lifeshock.charts.plot import Chart
from lifeshock.results import Results
from lifeshock.selection import PAGE_KEYS

_CHART_WIDTH, _CHART_HEIGHT = 340, 220
_MOST_NOTES = 4


def briefing(results: Results, address: str, arguments: Sequence[str] = ()) -> str:
    """`address` is the dashboard's; `arguments` complete the command, as `--data` does."""
    result, selection = results.shock, results.selection
    first = [trajectory_chart(results), shock.by_age(result)]
    first += [shock.twins_by_age(result) if result.split_withheld else shock.area(result)]
    second, messages = [], [sentences.certainty(result), sentences.totals(result)]
    messages.append(
        f"Life expectancy {words.moved(result.e0_change)}, from "
        f"{words.number(float(result.baseline_table.e0))} to "
        f"{words.number(float(result.shock_table.e0))} (95\u00a0% interval of the change "
        f"{words.span(*result.intervals.e0_change)})."
    )
    messages += [result.split_withheld] if result.split_withheld else []
    sources = [result.source, *([result.reference.source] if result.reference else [])]
    if result.reference is None:
        second.append(baselines_chart(results))
        messages.append(f"{second[0].title}.")
    try:
        first.append(within.curves([results.rolling]))
        sources.append(results.rolling.series.source)
        messages.append(f"{sentences.peak(results.rolling)}.")
    except LifeshockError:
        first += [] if result.split_withheld else [shock.twins_by_age(result)]
    with suppress(LifeshockError):
        second.append(history_chart(results))
    params = {key: text for key, text in selection.params.items() if key not in PAGE_KEYS}
    flags = [
        part
        for key, text in params.items()
        for part in (["--trend"] if key == "trend" else [f"--{key.replace('_', '-')}", text])
    ]
    template = files("lifeshock.reports").joinpath("briefing.html").read_text(encoding="utf-8")
    plotly = files("plotly").joinpath("package_data/plotly.min.js").read_text(encoding="utf-8")
    return (
        Environment(autoescape=True)
        .from_string(template)
        .render(
            title=f"{words.population(results.place, selection.sex)}, {results.year}",
            headline=sentences.headline(result),
            figures=key_figures.key_figures(result),
            messages=messages,
            pages=[[_fitted(chart) for chart in charts] for charts in (first, second)],
            baseline=sentences.baseline_words(result),
            sentences=sentences,
            modelled=result.source.modelled,
            notes=result.notes[:_MOST_NOTES],
            more_notes=len(result.notes[_MOST_NOTES:]),
            sources=list(dict.fromkeys(map(words.citation, sources))),
            link=f"{address}{selection.link(tab='shock', open=())}",
            command=shlex.join(
                ["lifeshock", "briefing", *flags, *arguments, "--output", "briefing.html"]
            ),
            version=version("lifeshock"),
            today=words.day(date.today()),
            plotly=Markup(plotly),
        )
    )


def _fitted(chart: Chart) -> Chart:
    layout = chart.figure["layout"] | {"width": _CHART_WIDTH, "height": _CHART_HEIGHT}
    layout["font"] = layout["font"] | {"size": 9}
    return replace(chart, figure=chart.figure | {"layout": layout})
