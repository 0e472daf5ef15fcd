"""The first tab: what one year did to lifespans."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from dash import html

from components import widgets
from components.widgets import Node, attempt, card, fold
from core.errors import LifeshockError, NotFoundError
from core.history import shock_history
from core.mul import Loss
from core.shock import Shock, across_baselines, expected_e0
from core.standards import STANDARDS, standardized_loss
from core.types import SEXES
from lifeshock import key_figures, sentences, words
from lifeshock.charts import history, shock, trajectory, within
from lifeshock.charts.plot import Chart
from lifeshock.results import Results

STANDARD_OPTIONS = {key: standard.name for key, standard in STANDARDS.items()} | {
    "mean": "Mean of loaded life tables"
}


def layout(results: Results) -> Node:
    selection = results.selection
    try:
        result = results.shock
    except LifeshockError as error:
        return _without_mul(results, str(error))
    sources = [result.source, *([result.reference.source] if result.reference else [])]
    return [
        _examples(results),
        widgets.lead(sentences.headline(result), sentences.certainty(result), _caution(result)),
        _equation(result),
        widgets.grid(
            _trajectory(results),
            _factors(result),
            card(shock.by_age(result)),
            _rolling(results),
        ),
        fold(
            selection,
            "twins",
            "Women and men; the MUL beside the fall in life expectancy",
            lambda: _twins(results),
        ),
        None
        if result.reference
        else fold(
            selection,
            "baselines",
            "How much does the baseline matter?",
            lambda: _baselines(results),
        ),
        fold(
            selection, "history", "Shock history: which years stand out?", lambda: _history(results)
        ),
        _options(results),
        widgets.notes(
            sources,
            [*result.notes, *results.trends.notes],
            sentences.MUL_MEANING,
            sentences.NOT_A_FORECAST,
            sentences.PRIOR_ILLNESS,
            "Intervals hold the Poisson noise in the counts only, not the choice of baseline.",
        ),
    ]


def _without_mul(results: Results, reason: str) -> Node:
    return [
        _examples(results),
        widgets.lead(
            f"There is no MUL for {words.the(results.place)} in {results.year}.",
            reason,
            widgets.add_data(results.selection),
        ),
        widgets.grid(attempt(lambda: _trajectory(results), "No trajectories"), _rolling(results)),
        _options(results),
    ]


def _examples(results: Results) -> Node:
    links = [widgets.link(title, href, "chip") for href, title in results.examples().items()]
    return html.Nav(
        ["Examples", *links], className="examples", **widgets.attributes(aria_label="Examples")
    )


def _caution(result: Shock) -> Node:
    if not result.source.modelled:
        return None
    return html.P(
        "These counts are modelled or reconstructed: see the notes below.", className="caution"
    )


def _equation(result: Shock) -> Node:
    parts: list[Node] = []
    for figure in key_figures.key_figures(result):
        lines = [html.Strong(figure.value), html.Span(figure.meaning), html.Small(figure.detail)]
        parts += [html.B(figure.sign)] if figure.sign else []
        parts.append(html.Div(lines, className=f"figure {figure.kind}"))
    return html.Div(parts, className="equation")


def _factors(result: Shock) -> Node:
    if not result.split_withheld:
        return card(shock.area(result))
    reason = f"The MUL is not split into its two factors. {result.split_withheld}"
    return _instead(reason, replace(shock.twins_by_age(result), id="mul-by-age"))


def _instead(reason: Node, chart: Chart, kind: str = "") -> Node:
    return html.Div([html.P(reason, className="caution"), card(chart)], className=f"instead {kind}")


def trajectory_chart(results: Results) -> Chart:
    baseline, year, selection = results.baseline, results.year, results.selection
    expected = None
    if not (selection.against or selection.against_sex) and baseline.last < year:
        with suppress(LifeshockError):
            years = list(range(baseline.first, year + 1))
            expected = np.array(years), expected_e0(results.mortality, baseline, years)
    shown = trajectory.year_range(results.trends, baseline, year, selection.years)
    return trajectory.trajectory(results.trends, baseline, year, shown, expected=expected)


def year_slider(results: Results, shown: tuple[int, int] | None = None, slot: str = "") -> Node:
    trends = results.trends
    bounds = int(trends.years[0]), int(trends.years[-1])
    if bounds[0] == bounds[1]:
        return None
    shown = trajectory.year_range(
        trends, results.baseline, results.year, results.selection.years or shown
    )
    return widgets.slider("years", "Years shown", bounds, shown, slot=slot)


def _trajectory(results: Results) -> Node:
    return card(trajectory_chart(results), year_slider(results))


def _rolling(results: Results) -> Node:
    selection = results.selection
    try:
        more = widgets.link(
            "Quarters, other places and other windows", selection.link(tab="within")
        )
        return card(within.curves([results.rolling]), html.P(more, className="note"))
    except LifeshockError as error:
        reason = str(error)
        if isinstance(error, NotFoundError):
            reason = (
                f"No daily or weekly deaths are loaded for {words.the(results.place)} in "
                f"{results.year}, so this is another place and year."
            )
    example = within.example(results.example_rolling())
    line = [reason, " ", widgets.link("Add data", selection.link(tab="data"))]
    return _instead(line, example, "example")


def _standardized(results: Results) -> tuple[Shock, Loss]:
    result = results.shock
    tables = result.baseline_table, result.shock_table
    return result, standardized_loss(*tables, results.standard, result.rule)


def _twins(results: Results) -> Node:
    result, standardized = _standardized(results)
    by_sex = []
    for sex in SEXES:
        with suppress(LifeshockError):
            by_sex.append(_standardized(results.of_sex(sex)))
    name = results.standard.name
    return [
        html.P(
            f"{sentences.twins(result, float(standardized.mul), name)} {sentences.totals(result)}",
            className="prose",
        ),
        widgets.controls(
            widgets.dropdown(
                "standard", "Standard population", STANDARD_OPTIONS, results.selection.standard
            )
        ),
        widgets.grid(
            card(shock.twins(by_sex, name)), card(shock.twins_by_age(result, standardized))
        ),
    ]


def baselines_chart(results: Results) -> Chart:
    selection = results.selection
    found = across_baselines(results.mortality, results.baseline, results.year, selection.rule)
    return shock.baselines(found, selection)


def _baselines(results: Results) -> Node:
    hint = html.P("Click a dot to use that baseline.", className="note")
    return widgets.grid(card(baselines_chart(results), hint, wide=True))


def history_chart(results: Results) -> Chart:
    mortality = results.mortality
    if len(mortality.years) < 2:
        raise LifeshockError("A history needs at least two years of data.")
    return history.history(
        shock_history(mortality, results.selection.rule), mortality, results.selection
    )


def _history(results: Results) -> Node:
    years = results.trends.years
    hint = html.P("Click a bar to select that year. Narrow the years to zoom in.", className="note")
    zoom = year_slider(results, (int(years[0]), int(years[-1])), "history")
    return widgets.grid(card(history_chart(results), zoom, hint, wide=True))


def _options(results: Results) -> Node:
    selection = results.selection
    if selection.against or selection.against_sex:
        # Kept open, so that the way back is in view.
        selection = replace(selection, open=(*selection.open, "options"))
    title = "Options: baseline years, another population as baseline, rule, source"
    return fold(selection, "options", title, lambda: _option_controls(results))


def _option_controls(results: Results) -> Node:
    selection, baseline = results.selection, results.baseline
    sexes = {"": "The same sex"} | {str(sex): label for sex, label in words.SEX_LABELS.items()}
    rules = {"exact": "Exact", "conservative": "Conservative"}
    sources = results.source_options()
    return [
        widgets.controls(
            widgets.typed("baseline", "Baseline years", baseline.text, "2015-2019"),
            widgets.choices(
                "trend",
                "Several years are",
                {"0": "Pooled", "1": "A trend"},
                selection.text("trend"),
            ),
            widgets.dropdown(
                "against",
                "Baseline place",
                {"": "The same place"} | results.place_options(),
                selection.against,
            ),
            widgets.dropdown("against_sex", "Baseline sex", sexes, selection.text("against_sex")),
            widgets.choices("rule", "Rule for years lost", rules, selection.rule),
            widgets.dropdown("country", "Source", sources, selection.country, slot="source")
            if len(sources) > 1
            else None,
        ),
        html.P(
            "With another place or sex as the baseline, a gap in life expectancy reads as an MUL. "
            "The exact rule makes the MUL of a stationary population equal the fall in life "
            "expectancy; the conservative rule of Heuveline (2021) usually gives a little less.",
            className="note",
        ),
    ]
