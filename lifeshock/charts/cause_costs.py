"""What each cause costs by itself, in the shock's years and over time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.causes.table import OTHER, Cause
from core.types import Ints
from data.causes.folding import is_standard
from lifeshock.charts import plot
from lifeshock.charts.cause_style import colors, context, ranked_bars, source_of
from lifeshock.charts.plot import Chart, Style
from lifeshock.results.cause_rows import own_measures
from lifeshock.results.tables import ResultTable
from lifeshock.studies.causes import CauseStudy
from lifeshock.text import words
from lifeshock.text.cause_names import in_words
from lifeshock.text.causes import course

MOST_LINES = len(plot.PALETTE)
_USUAL_LINES, _MOST_BARS, _LABEL_LETTERS = 6, 20, 17
_STEPS = "A sudden step may be a change in coding."
_RIVALS = "Higher death rates from other causes lower it, since those spared would die sooner."


@dataclass(frozen=True)
class Measure:
    label: str
    meaning: str
    finding: str
    digits: int = 2
    note: str = ""
    caution: str = ""
    """How other causes move it over time."""


MEASURES = {
    "cause_mul": Measure(
        "MUL",
        "Years lost to the cause, averaged over all who died",
        "{name} had the largest MUL: {value} years",
        note="Each cause is deleted in turn, so these do not add up.",
        caution="More deaths from other causes lower a cause's MUL, which is shared among all "
        "who died.",
    ),
    "payll": Measure(
        "PAYLL",
        "Years lost per death from the cause, by the population's own life table without it",
        "A death from {name} cost most: {value} years",
        digits=1,
        caution=_RIVALS,
    ),
    "ayll": Measure(
        "AYLL",
        "Years lost per death from the cause, by the Global Burden of Disease's reference table",
        "A death from {name} cost most: {value} years",
        digits=1,
    ),
    "e0_gain_if_deleted": Measure(
        "Gain in e0",
        "Years by which life expectancy would rise without the cause",
        "Without {name}, life expectancy would be {value} years higher",
        note="Each cause is deleted in turn, so these do not add up.",
        caution=_RIVALS,
    ),
}


def ranking(found: CauseStudy, key: str) -> Chart:
    measure, values = MEASURES[key], own_measures(found.burden)[key][0]
    shown = found.largest(_MOST_BARS)
    shown = shown[found.burden.deaths[0, shown] > 0]
    shown = shown[np.argsort(-values[shown], kind="stable")]
    causes = [found.divided.causes[at] for at in shown]
    names, first = [cause.name for cause in causes], words.number(values[shown[0]], measure.digits)
    has_more = (found.burden.deaths > 0).sum() > len(shown)
    cut = f"The {len(shown)} causes that cost most years." if has_more else ""
    title = words.capital(measure.finding.format(name=in_words(causes[0]), value=first))
    return Chart(
        "cause-costs",
        title if np.isfinite(values[shown[0]]) else "No cause can be deleted from this table",
        f"{measure.meaning}. {context(found, with_baseline=False)}",
        ranked_bars(names, values[shown], "Years", plot.LOSS, digits=measure.digits),
        ResultTable.of_columns({"cause": names, key: values[shown]}),
        source_of(found),
        f"{cut} {measure.note}".strip(),
    )


def lines_for(found: CauseStudy, wanted: Sequence[str]) -> Ints:
    """The causes asked for; else the one that led the shock, and those that cost most."""
    causes = found.divided.causes
    index = {cause.name: at for at, cause in enumerate(causes)}
    if known := [index[name] for name in wanted if name in index]:
        return np.array(known[:MOST_LINES])
    leader = [int(np.abs(found.split.mul[: len(causes)]).argmax())] if found.split else []
    usual = [at for at in (*leader, *found.largest(MOST_LINES)) if causes[at] != OTHER]
    return np.array(list(dict.fromkeys(usual))[:_USUAL_LINES] or [0])


def over_time(found: CauseStudy, key: str, chosen: Ints) -> Chart:
    measure, burden = MEASURES[key], found.burden_by_year(chosen)
    causes = [found.divided.causes[at] for at in chosen]
    names, values = [cause.name for cause in causes], own_measures(burden)[key].T
    years = burden.years
    traces = [
        plot.line(
            years,
            line,
            Style(_label(cause), color, dash),
            digits=measure.digits,
            mode="lines+markers",
            marker={"size": 5, "color": color},
        )
        for cause, line, color, dash in zip(
            causes, values, colors(found, names), plot.DASHES, strict=False
        )
    ]
    change = values[:, -1] - values[:, 0]
    most = int(np.nan_to_num(np.abs(change), nan=-1).argmax())
    who = words.population(found.study.place, found.study.selection.sex)
    label = "gain in e0" if key == "e0_gain_if_deleted" else measure.label
    title = f"The {label} by cause, from {years[0]} to {years[-1]}"
    if np.isfinite(change[most]) and not found.doubts_on(years[[0, -1]].tolist()):
        title = course(found, int(chosen[most]), label, float(change[most]), measure.digits)
    return Chart(
        "cause-history",
        title,
        f"{measure.meaning}. {who}.",
        plot.labelled_lines(
            traces,
            zero=True,
            height=380,
            x={"tickformat": "d"} | ({"dtick": 1} if years[-1] - years[0] < 5 else {}),
        ),
        ResultTable.of_columns({"year": burden.years} | dict(zip(names, values, strict=True))),
        source_of(found),
        f"{_STEPS} {measure.caution}".strip(),
    )


def _label(cause: Cause) -> str:
    """
    >>> _label(Cause("Heart and circulation")), _label(Cause("Drugs and alcohol"))
    ('Heart', 'Drugs and alcohol')
    """
    if is_standard(cause) and len(cause.name) > _LABEL_LETTERS:
        return plot.shortened(re.split(",| and | diseases| system", cause.name)[0], _LABEL_LETTERS)
    return plot.shortened(cause.name, _LABEL_LETTERS)
