"""What the shock was made of, and what each cause of death costs."""

from components import downloads, widgets
from components.view import View
from components.ways_out import ways_out
from components.widgets import Node, card, grid
from core.baselines.years import Baseline
from core.errors import LifeshockError
from core.span import Span
from lifeshock.analyses.causes import CAUSES
from lifeshock.charts import cause_costs
from lifeshock.charts import causes as charts
from lifeshock.charts.cause_style import context, source_of
from lifeshock.charts.doubt import unless_doubted
from lifeshock.charts.plot import Chart
from lifeshock.results import cause_rows
from lifeshock.results.tables import ResultTable
from lifeshock.studies.annual import Study
from lifeshock.studies.causes import CauseStudy, cause_study
from lifeshock.studies.gathering import gather
from lifeshock.text import glossary

_GROUPINGS = {"groups": "Groups", "chapters": "ICD chapters", "own": "Source's list"}
_HEADINGS = {
    "cause": "Cause",
    "deaths": "Deaths",
    "excess_deaths": "Excess deaths",
    "excess_deaths_least": "At least",
    "excess_deaths_most": "At most",
    "mul": "Part of the MUL",
    "e0_change": "Part of the change in e0",
    "cause_mul": "Own MUL",
    "payll": "PAYLL",
    "ayll": "AYLL",
    "e0_gain_if_deleted": "Gain in e0 if deleted",
    "codes": "ICD-10 codes",
}
_QUESTION = "What was the shock made of?"
_MOST_OFFERED = 3


def layout(study: Study, view: View) -> Node:
    if not study.place_data.causes:
        return [widgets.lead(_QUESTION), _no_causes(study, view)]
    try:
        answer, found = CAUSES.answer(study), cause_study(study)
    except LifeshockError as error:
        reason = widgets.empty(
            "This cannot be shown", widgets.reason(error), *ways_out(study, view, error)
        )
        return [widgets.lead(_QUESTION), reason]
    return [
        widgets.finding(answer, *(answer.details[:1] if found.split else answer.details[1:])),
        widgets.controls(widgets.choices("grouping", "Causes", _GROUPINGS, view.grouping)),
        _parts(found, view),
        _costs(found, view),
        _table(found),
        widgets.notes(
            found.sources, answer.typed_notes, glossary.MUL_MEANING, glossary.PRIOR_ILLNESS
        ),
    ]


def _parts(found: CauseStudy, view: View) -> Node:
    split = found.split
    if split is None:
        download = downloads.offer_for(found.withheld) if found.withheld else None
        actions = [download] if download else _splits_on_offer(found, view)
        return widgets.empty("The shock cannot be split by cause", str(found.withheld), *actions)
    several = found.study.span.several
    return grid(
        _card(found, charts.mul_parts(found, split)),
        _card(found, charts.e0_parts(found, split)),
        _card(found, charts.by_age(found, split), wide=not several),
        _card(found, charts.by_year(found, split)) if several else None,
    )


def _splits_on_offer(found: CauseStudy, view: View) -> list[Node]:
    """The latest years against the first that has causes, where that gives a split."""
    first, *later = found.divided.years.tolist()
    years = [year for year in later if year != found.study.year][-_MOST_OFFERED:]
    keys = {
        f"{year} against {first}": {"shock": Span.of(year), "baseline": Baseline(first, first)}
        for year in years
    }
    splits = gather(keys, lambda own: cause_study(found.study.changed(**own, trend=False)).split)
    return [
        widgets.link(label, view.link(**keys[label]), "button")
        for label, split in splits.found.items()
        if split
    ]


def _card(found: CauseStudy, chart: Chart, *, wide: bool = False) -> Node:
    return card(unless_doubted(chart, found.doubts), wide=wide)


def _costs(found: CauseStudy, view: View) -> Node:
    key, causes = view.cause_measure, found.divided.causes
    labels = {name: measure.label for name, measure in cause_costs.MEASURES.items()}
    fields = [widgets.choices("cause_measure", "What each cause costs by itself", labels, key)]
    history = None
    if len(found.divided.years) > 1:
        chosen = cause_costs.lines_for(found, view.causes)
        history = card(cause_costs.over_time(found, key, chosen))
        options = {cause.name: cause.name for cause in causes}
        names = [causes[at].name for at in chosen]
        fields.append(widgets.many("causes", "Over the years", options, names, "Add a cause"))
    ranking = _card(found, cause_costs.ranking(found, key), wide=history is None)
    return [widgets.controls(*fields), grid(ranking, history)]


def _table(found: CauseStudy) -> Node:
    rows = cause_rows.by_cause(found).records()
    filled = [name for name in _HEADINGS if any(row.get(name) not in (None, "") for row in rows)]
    return widgets.table(
        "causes",
        "All the numbers",
        f"Counts, or years; click a heading to sort. "
        f"{context(found, with_baseline=found.split is not None)}",
        ResultTable.of_columns({_HEADINGS[name]: [row[name] for row in rows] for name in filled}),
        source_of(found),
    )


def _no_causes(study: Study, view: View) -> Node:
    others = [place_data for place_data in study.catalog.places if place_data.causes][
        :_MOST_OFFERED
    ]
    return widgets.empty(
        f"No deaths by cause are loaded for {study.place.name}",
        "With them, this tab shows what a shock was made of, and the years that each cause costs. "
        "The WHO Mortality Database has them for about 120 countries. You can also load a table "
        "of your own by year, age and cause, or an export of CDC WONDER or Eurostat.",
        downloads.offer("who", study.place.iso3) if study.place.iso3 else None,
        widgets.add_data(view, "Load a file"),
        *(
            widgets.link(
                f"Show {place_data.place.name}", view.link(country=place_data.handle), "button"
            )
            for place_data in others
        ),
    )
