"""The sections of the Shock tab that open on request."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from dash import html

from components import choices, widgets
from components.view import View
from components.widgets import Node, attempt, card, fold
from core.annual.shock import Shock
from core.baselines.years import Baseline
from core.mortality.standards import STANDARDS
from core.mortality.years_lost import Loss
from core.span import Span
from core.types import SEXES, Sex
from lifeshock.analyses.baselines import BASELINES
from lifeshock.analyses.recovery import RECOVERY
from lifeshock.charts import baseline as baseline_charts
from lifeshock.charts import history, recovery, shock, trajectory
from lifeshock.charts.doubt import unless_doubted
from lifeshock.charts.plot import Chart
from lifeshock.keys.selection import AUTO
from lifeshock.studies.annual import Study
from lifeshock.studies.gathering import gather
from lifeshock.studies.many_places import under_usual_baselines
from lifeshock.text import shock as sentences
from lifeshock.text import words
from lifeshock.text.baseline import baseline_name
from lifeshock.text.notes import worded

STANDARD_OPTIONS = {key: standard.name for key, standard in STANDARDS.items()} | {
    "mean": "Mean of loaded life tables"
}


def folds(study: Study, view: View) -> list[Node]:
    """The names are keys of the URL, so they stay."""
    over_time = {
        "recovery": ("Recovery: what happened afterwards?", _recovery),
        "trust": ("Can the baseline be trusted?", _trust),
        "baselines": ("How much does the baseline matter?", _baselines),
    }
    always = {
        "history": ("Shock history: which years stand out?", _history),
        "twins": ("Women and men; the MUL beside the fall in life expectancy", _weightings),
    }
    shown = always if study.selection.is_gap else over_time | always
    return [
        fold(view, name, title, partial(build, study, view))
        for name, (title, build) in shown.items()
    ]


def year_slider(
    study: Study, view: View, shown: tuple[int, int] | None = None, slot: str = ""
) -> Node:
    trends = study.trends
    bounds = int(trends.years[0]), int(trends.years[-1])
    if bounds[0] == bounds[1]:
        return None
    chosen = view.shown_years or shown
    shown = trajectory.year_range(trends, study.baseline, study.year, chosen, study.span.last)
    return widgets.slider("years", "Years shown", bounds, shown, slot=slot)


def _recovery(study: Study, view: View) -> Node:
    answer = RECOVERY.answer(study)
    own = (note for note in answer.typed_notes if note not in study.summary.notes)
    text = [answer.sentence, *answer.details, *worded(own, "page", "doubt", "warning", "remark")]
    return [
        html.P(" ".join(text), className="prose"),
        widgets.grid(card(answer.chart()), card(recovery.cumulative_excess(study.onward))),
    ]


def _prose(study: Study, *said: str) -> Node:
    doubt = ["The figures are in doubt, and are given as they are."] * bool(study.summary.doubts)
    return html.P(" ".join([*doubt, *said]), className="prose")


def _trust(study: Study, view: View) -> Node:
    return [
        _prose(study, sentences.certainty(study.shock)),
        widgets.grid(
            card(baseline_charts.fit(study)),
            attempt(lambda: card(baseline_charts.past_misses(study.shock)), "There is no band"),
        ),
    ]


def _weightings(study: Study, view: View) -> Node:
    result, standardized = study.shock, study.standardized

    def of_sex(sex: Sex) -> tuple[Shock, Loss]:
        own = study.changed(sex=sex)
        return own.shock, own.standardized

    by_sex = gather({words.SEX_LABELS[sex]: sex for sex in SEXES}, of_sex)
    name = study.standard.name
    return [
        _prose(
            study,
            sentences.beside_e0(result, float(standardized.mul), name),
            sentences.per_person(result),
        ),
        widgets.controls(
            widgets.dropdown("standard", "Standard population", STANDARD_OPTIONS, view.standard)
        ),
        widgets.grid(
            card(_of_the_sexes([*by_sex.found.values()], name)),
            card(unless_doubted(shock.weightings_by_age(result, standardized), result.notes)),
            widgets.left_out(by_sex.left_out, "sexes"),
        ),
    ]


def _of_the_sexes(results: Sequence[tuple[Shock, Loss]], standard: str) -> Chart:
    """Each sex has its own shock years and doubts, and so may have another automatic baseline."""
    chart, (first, *others) = shock.weightings(results, standard), (one for one, _ in results)
    unlike = [
        f"For {words.PERSONS[one.sex]} the automatic baseline is {baseline_name(one.baseline)}."
        for one in others
        if one.baseline != first.baseline
    ]
    noted = replace(chart, note=" ".join([*unlike, chart.note]).strip())
    return unless_doubted(noted, (note for one, _ in results for note in one.notes))


def _baselines(study: Study, view: View) -> Node:
    hint = html.P("Click a dot to use that baseline.", className="note")
    usual = under_usual_baselines(study)
    chart = BASELINES.answer(study).chart()
    return widgets.grid(card(chart, hint, wide=True), widgets.left_out(usual.left_out, "baselines"))


def _history(study: Study, view: View) -> Node:
    years = study.trends.years
    hint = html.P("Click a bar to select that year. Narrow the years to zoom in.", className="note")
    zoom = year_slider(study, view, (int(years[0]), int(years[-1])), "history")
    chart = history.history(study, view.shown_years)
    return widgets.grid(card(chart, zoom, hint, _losses(study, view), wide=True))


def _losses(study: Study, view: View) -> Node:
    """The chart's clicks, as links."""
    past = study.history
    years = [y for y, v in zip(past.years.tolist(), past.verdicts, strict=True) if v == "loss"]
    own_past = replace(view, against="", against_sex=None)
    links = [
        widgets.link(str(year), own_past.link(shock=Span.of(year), baseline=AUTO), "chip")
        for year in years
    ]
    label = widgets.attributes(aria_label="Years of loss")
    return html.Nav(["Years of loss", *links], className="examples", **label) if links else None


def options(study: Study, view: View) -> Node:
    if view.against or view.against_sex:
        # Kept open, so that the way back is in view.
        view = replace(view, open=(*view.open, "options"))
    title = "Options: baseline years, another population as baseline, rule, source"
    return fold(view, "options", title, lambda: _option_controls(study, view))


def _option_controls(study: Study, view: View) -> Node:
    baseline = study.selection.baseline
    last_groups = {"extended": "Extended", "given": "As given"}
    sexes = {"": "The same sex"} | {str(sex): label for sex, label in words.SEX_LABELS.items()}
    rules = {"exact": "Exact", "conservative": "Conservative"}
    sources = choices.sources(study)
    return [
        widgets.controls(
            widgets.typed("baseline", "Baseline years", view.text("baseline"), "2015-2019"),
            widgets.choices(
                "trend",
                "Several years are",
                {"0": "Pooled", "1": "A trend"},
                view.text("trend"),
            )
            if isinstance(baseline, Baseline)
            else None,
            widgets.dropdown(
                "against",
                "Baseline place",
                {"": "The same place"} | choices.places_with_life_tables(study.catalog),
                view.against,
            ),
            widgets.dropdown("against_sex", "Baseline sex", sexes, view.text("against_sex")),
            widgets.choices("rule", "Rule for years lost", rules, view.rule),
            widgets.choices(
                "open_group", "A last age group below 95", last_groups, view.open_group
            ),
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
