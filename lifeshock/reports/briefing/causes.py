"""What a briefing says on causes of death."""

from dataclasses import replace

from core.causes.split import CauseSplit
from core.errors import LifeshockError
from lifeshock.charts import causes as charts
from lifeshock.reports.briefing.content import Finding
from lifeshock.studies.annual import Study
from lifeshock.studies.causes import CauseStudy
from lifeshock.text import causes as sentences
from lifeshock.text import words

UNKNOWN = "The data do not say what people died of."
_MOST_BARS = 5


def _main_causes(found: CauseStudy, split: CauseSplit) -> str:
    """For the first page, without the figures."""
    leading = sentences.leading(found, 1 if split.mul.sum() > 0 else -1)
    if not (sentences.is_clear(found) and leading):
        return "The changes by cause of death add up to no clear loss or gain."
    first, *others = (sentences.in_words(cause) for cause, _ in leading)
    text = f"By cause, the largest part came from {first}"
    return f"{text}, then from {', then '.join(others)}." if others else f"{text}."


def from_what(study: Study) -> Finding:
    found = CauseStudy(study.changed(grouping="groups"))
    if (split := found.split) is None:
        raise LifeshockError(found.withheld)
    chart, sign = charts.mul_parts(found, split, most=_MOST_BARS), 1 if split.mul.sum() > 0 else -1
    title = "The causes add up to no clear change"
    if sentences.is_clear(found) and (leading := sentences.leading(found, sign)):
        name = words.capital(sentences.in_words(leading[0][0]))
        what = "gap" if found.study.selection.is_gap else "loss" if sign > 0 else "gain"
        title = f"{name} made up the largest part of the {what}"
    subtitle = "Each cause's part of the years lost per death. Below zero are years gained."
    layout = chart.figure["layout"]
    unruled = {"showticklabels": False, "showgrid": False, "title": ""}  # each bar has its figure
    figure = chart.figure | {"layout": layout | {"xaxis": layout["xaxis"] | unruled}}
    text = " ".join([sentences.parts(found), *found.coding_warnings[:1]])
    return Finding(
        "From what",
        text,
        replace(chart, title=title, subtitle=subtitle, figure=figure),
        in_brief=_main_causes(found, split),
        sources=found.sources,
        notes=[warning for warning in found.warnings if warning not in text],
    )
