"""The findings of a briefing from annual deaths by age, each with its chart."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import cast

from core.dated.reach import IN_PART
from core.errors import LifeshockError
from core.notes import weighing
from lifeshock.analyses.baselines import fair_results
from lifeshock.analyses.shock import trace_for
from lifeshock.charts import baseline, causes, counts, history, recovery, shock, trajectory
from lifeshock.charts.bands import BAND_NOTE
from lifeshock.charts.plot import Chart
from lifeshock.keys.selection import AUTO
from lifeshock.reports.briefing.draft import (
    BY_CAUSE,
    OTHER_YEARS,
    RECOVERY,
    Draft,
    captioned,
    curve_chart,
    in_doubt,
)
from lifeshock.studies.annual import Study
from lifeshock.studies.causes import cause_study
from lifeshock.studies.dated import curve
from lifeshock.studies.gathering import Gathered, gather
from lifeshock.text import causes as cause_words
from lifeshock.text import headline, words
from lifeshock.text import recovery as comebacks
from lifeshock.text.briefing import context, frame, limits, messages
from lifeshock.text.briefing.frame import Finding

_YEARS_BEFORE, _YEARS_AFTER = 40, 10
_MOST_BARS = 5


def draft(study: Study) -> Draft:
    summary, trace = study.summary, trace_for(study)
    if summary.doubts:
        return in_doubt(summary, counts.deaths_by_year(study), _second_page(study))
    parts = gather(_second_page(study), lambda part: part(study))
    if headline.has_toll(summary):
        first_page = _messages(study, parts.found.get(BY_CAUSE))
    else:
        only = messages.without_totals(summary, study.shock)
        first_page = [replace(only, chart=_life_expectancy(study))]
        too_far = dict.fromkeys(messages.NAMES, LifeshockError(messages.TOO_FAR))
        parts = Gathered(parts.found, too_far | parts.failures)
    usual = [] if summary.against.other else fair_results(study)
    return Draft(
        summary,
        frame.verdict(summary, headline.event_sentence(summary, trace)),
        first_page,
        parts,
        limits.of_years(summary, [other.mul for other in usual]),
        sources=trace.found.sources if trace else (),
    )


def _messages(study: Study, by_cause: Finding | None) -> list[Finding]:
    summary, result, deaths = study.summary, study.shock, baseline.against_expected(study)
    ages, title = messages.at_what_ages(summary, result, by_cause.in_brief if by_cause else "")
    by_age = "Years of life lost, by age at death. Below zero are years gained."
    return [
        replace(messages.how_many(summary), chart=captioned(deaths, deaths.subtitle, summary)),
        replace(messages.how_much_life(summary, result), chart=_years_of_life(study)),
        replace(ages, chart=captioned(shock.by_age(result), by_age, summary, title)),
    ]


def _years_of_life(study: Study) -> Chart | None:
    summary, result = study.summary, study.shock
    if not messages.is_split(summary, result):
        return _life_expectancy(study)
    verb = "gained" if result.mul < 0 else "lost"
    shows = f"The two rectangles have the same area, which is the years of life {verb}."
    return captioned(shock.area(result), shows, summary)


def _life_expectancy(study: Study) -> Chart | None:
    summary, change = study.summary, study.shock.e0_change
    if summary.against.other:
        return None
    title = f"In {summary.span.label}, life expectancy was {context.apart(change)} its baseline"
    chart = baseline.fit(study)
    shows = "Life expectancy at birth, in years." + " Crosses are shock years." * bool(chart.note)
    return captioned(chart, shows, summary, title)


def _second_page(study: Study) -> dict[str, Callable[[Study], Finding]]:
    if study.selection.is_gap:
        return {BY_CAUSE: _from_what, "the gap over time": _gap_over_time}
    return {
        BY_CAUSE: _from_what,
        "the course through the year": _through_the_year,
        OTHER_YEARS: _among_other_years,
        RECOVERY: _comeback,
    }


def _from_what(study: Study) -> Finding:
    found = cause_study(study.changed(grouping="groups"))
    if found.split is None:
        raise cast("LifeshockError", found.withheld)
    frame.require_no_doubt([*found.doubts, *found.coding_warnings])
    chart = causes.mul_parts(found, found.split, most=_MOST_BARS)
    (title, in_brief), layout = context.main_causes(found), chart.figure["layout"]
    unruled = {"showticklabels": False, "showgrid": False, "title": ""}  # each bar has its figure
    chart = replace(
        chart, figure=chart.figure | {"layout": layout | {"xaxis": layout["xaxis"] | unruled}}
    )
    shows = "Each cause's part of the years lost per death. Below zero are years gained."
    return Finding(
        "From what",
        " ".join([cause_words.parts(found), *found.coding_warnings[:1]]),
        captioned(chart, shows, found.summary, title),
        in_brief=in_brief,
        sources=found.sources,
        notes=found.coding_warnings[1:],
    )


def _through_the_year(study: Study) -> Finding:
    own = curve(study)
    frame.require_no_doubt(own.summary.notes)
    context.require_comparable(own.summary, study.summary)
    # The text has the days that are covered, so the note on those that are lacking can wait.
    warnings = weighing(own.summary.notes, "warning")
    first = [note for note in warnings if note.kind != IN_PART][:1]
    text = context.through_the_year(own.summary, own.rolling, study.summary)
    return Finding(
        "Through the year",
        " ".join([text, *first]),
        curve_chart(own),
        sources=own.summary.sources,
        notes=[note for note in warnings if note not in first],
    )


def _among_other_years(study: Study) -> Finding:
    chart = history.history(study, (study.year - _YEARS_BEFORE, study.span.last + _YEARS_AFTER))
    text = (
        f"{context.each_year(study.shock)} Even without a shock, a year lies a little above or "
        f"below its baseline. {BAND_NOTE} Red is a clear loss and amber a probable one. "
        "Dark blue is a clear gain and pale blue a probable one."
    )
    whom = words.among(study.summary.sex)
    shows = f"Years lost per death{whom}, each year against its own automatic baseline."
    return Finding("Among other years", text.strip(), replace(chart, subtitle=shows))


def _comeback(chosen: Study) -> Finding:
    """A baseline that is no expectation can date no recovery, so the automatic one does."""
    is_fair = chosen.summary.against.is_expectation
    fair = chosen if is_fair else chosen.changed(baseline=AUTO, trend=False)
    study = fair.onward
    later = study.mortality.notes_on(row.year for row in study.recovery.rows)
    frame.require_no_doubt(later)
    text = comebacks.comeback(study.recovery, study.summary)
    if study.recovery.left_band and study.recovery.rows[-1].year > study.span.last:
        text += f" {comebacks.toll(study.recovery, study.summary)}"
    shows = f"Life expectancy at birth, in years. {BAND_NOTE}"
    return Finding(
        "Recovery",
        context.AGAINST_AUTOMATIC * (not is_fair) + text,
        captioned(recovery.life_expectancy(study), shows, study.summary),
        sources=fair.later_sources,
        notes=weighing(later, "warning"),
    )


def _gap_over_time(study: Study) -> Finding:
    sides = study.trends, study.other_side.trends
    same_place = sides[0].place.key == sides[1].place.key
    e0 = [dict(zip(side.years.tolist(), side.e0.tolist(), strict=True)) for side in sides]
    after = 0 if "approximate" in study.summary.basis else _YEARS_AFTER  # those are projections
    near = range(study.year - _YEARS_BEFORE, study.span.last + after + 1)
    gaps = {y: e0[0][y] - e0[1][y] for y in near if y in e0[0] and y in e0[1]}
    gaps = {year: gap for year, gap in gaps.items() if math.isfinite(gap)}
    if len(gaps) < 2:
        raise LifeshockError("The two populations have fewer than two years in common.")
    named = {
        str(at): replace(side, place=replace(side.place, name=words.SEX_LABELS[side.sex]))
        if same_place
        else side
        for at, side in enumerate(sides)
    }
    chart = replace(
        trajectory.countries(named, study.year, (min(gaps), max(gaps))),
        title=f"In {max(gaps)}, the gap in life expectancy was {words.years(gaps[max(gaps)])}",
        subtitle="Life expectancy at birth, in years.",
    )
    return Finding("The gap over time", context.gap_over_time(study.summary, gaps), chart)
