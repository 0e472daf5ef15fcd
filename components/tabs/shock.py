"""The first tab: what one year did to lifespans."""

from dataclasses import replace

from dash import html

from components import choices, widgets
from components.examples import examples
from components.view import View
from components.widgets import Node, attempt, card, fold
from core.errors import LifeshockError, NotFoundError
from core.mul import Loss
from core.shock import Shock
from core.standards import STANDARDS
from core.types import SEXES, Sex
from lifeshock import key_figures, words
from lifeshock.charts import history, shock, trajectory, within
from lifeshock.charts.plot import Chart
from lifeshock.comparison import under_usual_baselines
from lifeshock.curves import curve, maria
from lifeshock.gathering import gather
from lifeshock.sentences import caveats
from lifeshock.sentences import shock as sentences
from lifeshock.study import Study

STANDARD_OPTIONS = {key: standard.name for key, standard in STANDARDS.items()} | {
    "mean": "Mean of loaded life tables"
}


def layout(study: Study, view: View) -> Node:
    try:
        result = study.shock
    except LifeshockError as error:
        return _without_mul(study, view, str(error))
    sources = [result.source, *([result.reference.source] if result.reference else [])]
    return [
        _examples(study, view),
        widgets.lead(sentences.headline(result), sentences.certainty(result), _caution(result)),
        _equation(result),
        widgets.grid(
            _trajectory(study, view),
            _factors(result),
            card(shock.by_age(result)),
            _rolling(study, view),
        ),
        fold(
            view,
            "twins",
            "Women and men; the MUL beside the fall in life expectancy",
            lambda: _weightings(study, view),
        ),
        None
        if result.reference
        else fold(
            view,
            "baselines",
            "How much does the baseline matter?",
            lambda: _baselines(study, view),
        ),
        fold(
            view, "history", "Shock history: which years stand out?", lambda: _history(study, view)
        ),
        _options(study, view),
        widgets.notes(
            sources,
            [*result.notes, *study.trends.notes],
            caveats.MUL_MEANING,
            caveats.NOT_A_FORECAST,
            caveats.PRIOR_ILLNESS,
            "Intervals hold the Poisson noise in the counts only, not the choice of baseline.",
        ),
    ]


def _without_mul(study: Study, view: View, reason: str) -> Node:
    return [
        _examples(study, view),
        widgets.lead(
            f"There is no MUL for {words.the(study.place)} in {study.year}.",
            reason,
            widgets.add_data(view),
        ),
        widgets.grid(
            attempt(lambda: _trajectory(study, view), "No trajectories"), _rolling(study, view)
        ),
        _options(study, view),
    ]


def _examples(study: Study, view: View) -> Node:
    links = [
        widgets.link(title, href, "chip") for href, title in examples(study.catalog, view).items()
    ]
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
    return _instead(reason, replace(shock.weightings_by_age(result), id="mul-by-age"))


def _instead(reason: Node, chart: Chart, kind: str = "") -> Node:
    return html.Div([html.P(reason, className="caution"), card(chart)], className=f"instead {kind}")


def year_slider(
    study: Study, view: View, shown: tuple[int, int] | None = None, slot: str = ""
) -> Node:
    trends = study.trends
    bounds = int(trends.years[0]), int(trends.years[-1])
    if bounds[0] == bounds[1]:
        return None
    shown = trajectory.year_range(trends, study.baseline, study.year, view.shown_years or shown)
    return widgets.slider("years", "Years shown", bounds, shown, slot=slot)


def _trajectory(study: Study, view: View) -> Node:
    return card(trajectory.around_shock(study, view.shown_years), year_slider(study, view))


def _rolling(study: Study, view: View) -> Node:
    try:
        more = widgets.link("Quarters, other places and other windows", view.link(tab="within"))
        return card(within.curves([curve(study)]), html.P(more, className="note"))
    except LifeshockError as error:
        reason = str(error)
        if isinstance(error, NotFoundError):
            reason = (
                f"No daily or weekly deaths are loaded for {words.the(study.place)} in "
                f"{study.year}, so this is another place and year."
            )
    example = within.example(maria())
    line = [reason, " ", widgets.link("Add data", view.link(tab="data"))]
    return _instead(line, example, "example")


def _weightings(study: Study, view: View) -> Node:
    result, standardized = study.shock, study.standardized

    def of_sex(sex: Sex) -> tuple[Shock, Loss]:
        own = study.changed(sex=sex)
        return own.shock, own.standardized

    by_sex = gather({words.SEX_LABELS[sex]: sex for sex in SEXES}, of_sex)
    name = study.standard.name
    return [
        html.P(
            f"{sentences.beside_e0(result, float(standardized.mul), name)} "
            f"{sentences.totals(result)}",
            className="prose",
        ),
        widgets.controls(
            widgets.dropdown("standard", "Standard population", STANDARD_OPTIONS, view.standard)
        ),
        widgets.grid(
            card(shock.weightings([*by_sex.found.values()], name)),
            card(shock.weightings_by_age(result, standardized)),
            widgets.left_out(by_sex.left_out, "sexes"),
        ),
    ]


def _baselines(study: Study, view: View) -> Node:
    hint = html.P("Click a dot to use that baseline.", className="note")
    usual = under_usual_baselines(study)
    chart = shock.baselines([*usual.found.values()], study.baseline)
    return widgets.grid(card(chart, hint, wide=True), widgets.left_out(usual.left_out, "baselines"))


def _history(study: Study, view: View) -> Node:
    years = study.trends.years
    hint = html.P("Click a bar to select that year. Narrow the years to zoom in.", className="note")
    zoom = year_slider(study, view, (int(years[0]), int(years[-1])), "history")
    return widgets.grid(card(history.history(study, view.shown_years), zoom, hint, wide=True))


def _options(study: Study, view: View) -> Node:
    if view.against or view.against_sex:
        # Kept open, so that the way back is in view.
        view = replace(view, open=(*view.open, "options"))
    title = "Options: baseline years, another population as baseline, rule, source"
    return fold(view, "options", title, lambda: _option_controls(study, view))


def _option_controls(study: Study, view: View) -> Node:
    baseline = study.baseline
    sexes = {"": "The same sex"} | {str(sex): label for sex, label in words.SEX_LABELS.items()}
    rules = {"exact": "Exact", "conservative": "Conservative"}
    sources = choices.sources(study)
    return [
        widgets.controls(
            widgets.typed("baseline", "Baseline years", baseline.text, "2015-2019"),
            widgets.choices(
                "trend",
                "Several years are",
                {"0": "Pooled", "1": "A trend"},
                view.text("trend"),
            ),
            widgets.dropdown(
                "against",
                "Baseline place",
                {"": "The same place"} | choices.places_with_annual_data(study.catalog),
                view.against,
            ),
            widgets.dropdown("against_sex", "Baseline sex", sexes, view.text("against_sex")),
            widgets.choices("rule", "Rule for years lost", rules, view.rule),
            widgets.dropdown("country", "Source", sources, view.country, slot="source")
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
