"""A selection as one HTML file that opens offline and prints to two A4 pages."""

import shlex
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from importlib.metadata import version
from importlib.resources import files

from jinja2 import Environment
from markupsafe import Markup

from core.errors import LifeshockError
from lifeshock import key_figures, words
from lifeshock.charts import history, shock, trajectory, within
from lifeshock.charts.plot import Chart
from lifeshock.comparison import under_usual_baselines
from lifeshock.curves import curve
from lifeshock.sentences import caveats, headline
from lifeshock.sentences import shock as sentences
from lifeshock.sentences.within import peak
from lifeshock.study import Study

_CHART_WIDTH, _CHART_HEIGHT = 340, 220
_MOST_NOTES = 4


def briefing(study: Study, address: str, arguments: Sequence[str] = ()) -> str:
    """`address` is the dashboard's; `arguments` complete the command, as `--data` does."""
    result, selection = study.shock, study.selection
    first = [trajectory.around_shock(study), shock.by_age(result)]
    first += [shock.weightings_by_age(result) if result.split_withheld else shock.area(result)]
    second, messages = [], [sentences.certainty(result), headline.toll(result)]
    messages.append(
        f"Life expectancy {words.moved(result.e0_change)}, from "
        f"{words.number(float(result.baseline_table.e0))} to "
        f"{words.number(float(result.shock_table.e0))} (95\u00a0% interval of the change "
        f"{words.span(*result.intervals.e0_change)})."
    )
    messages += [result.split_withheld] if result.split_withheld else []
    sources = [result.source, *([result.reference.source] if result.reference else [])]
    if result.reference is None:
        second.append(
            shock.baselines([*under_usual_baselines(study).found.values()], study.baseline)
        )
        messages.append(f"{second[0].title}.")
    try:
        rolling = curve(study)
        first.append(within.curves([rolling]))
        sources.append(rolling.series.source)
        messages.append(f"{peak(rolling)}.")
    except LifeshockError:
        first += [] if result.split_withheld else [shock.weightings_by_age(result)]
    if len(study.mortality.years) > 1:
        second.append(history.history(study))
    template = files("lifeshock.reports").joinpath("briefing.html").read_text(encoding="utf-8")
    plotly = files("plotly").joinpath("package_data/plotly.min.js").read_text(encoding="utf-8")
    return (
        Environment(autoescape=True)
        .from_string(template)
        .render(
            title=f"{words.population(study.place, selection.sex)}, {study.year}",
            headline=headline.headline(result),
            figures=key_figures.key_figures(result),
            messages=messages,
            pages=[[_fitted(chart) for chart in charts] for charts in (first, second)],
            baseline=headline.baseline_words(result),
            sentences=caveats,
            modelled=result.source.modelled,
            notes=result.notes[:_MOST_NOTES],
            more_notes=len(result.notes[_MOST_NOTES:]),
            sources=list(dict.fromkeys(map(words.citation, sources))),
            link=f"{address}?{selection.query}",
            command=shlex.join(
                [
                    "lifeshock",
                    "briefing",
                    *selection.flags(),
                    *arguments,
                    "--output",
                    "briefing.html",
                ]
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
