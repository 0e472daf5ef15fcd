"""A briefing from annual deaths by age, or else from dated deaths: each finding with its chart."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import cast

from core.errors import LifeshockError
from core.notes import Note, weighing
from lifeshock.charts import baseline, causes, dated, history, quarters, recovery, shock, trajectory
from lifeshock.charts.bands import BAND_NOTE
from lifeshock.charts.plot import Chart
from lifeshock.keys.selection import AUTO
from lifeshock.reports.briefing.content import Briefing
from lifeshock.reports.briefing.remaking import Remake, way_to_remake
from lifeshock.results.summary import Summary
from lifeshock.studies.annual import Study
from lifeshock.studies.causes import cause_study
from lifeshock.studies.dated import Curve, curve
from lifeshock.studies.gathering import gather
from lifeshock.studies.many_places import under_usual_baselines
from lifeshock.text import causes as cause_words
from lifeshock.text import dated as dated_words
from lifeshock.text import headline, words
from lifeshock.text import recovery as comebacks
from lifeshock.text.briefing import context, frame, messages
from lifeshock.text.briefing.frame import Finding, Verdict

_BY_CAUSE, _AUTOMATIC = "The split by cause", "The comparison with the automatic baseline"
_YEARS_BEFORE, _YEARS_AFTER = 40, 10
_MOST_BARS, _MOST_MONTHS = 5, 24


def briefing_of(asked: Study, address: str = "", arguments: Sequence[str] = ()) -> Briefing:
    """`address` is the dashboard's, if any; `arguments` complete the command, as `--data` does."""
    study = Study(asked.catalog, asked.selection, "briefing")
    remake, chosen, place_data = (
        way_to_remake(study, address, arguments),
        study.selection,
        study.place_data,
    )
    with study.explaining():
        try:
            summary = study.summary
        except LifeshockError as no_annual_result:
            if chosen.is_gap or not (place_data.series or chosen.series):
                raise
            try:
                own = curve(study)
            except LifeshockError as no_curve:
                raise no_annual_result if place_data.annual else no_curve from None
            alone = f"This rests on the {own.rolling.series.description} alone."
            why = [Note("dated alone", f"{alone} {no_annual_result.reason}", "warning")]
            return _of_dates(study, own, why if place_data.annual else [], remake)
    return _of_years(study, summary, remake)


def _framed(
    summary: Summary,
    verdict: Verdict,
    pages: tuple[list[Finding], list[Finding]],
    limits: list[str],
    notes: Sequence[Note],
    remake: Remake,
) -> Briefing:
    """`notes` are those of the parts, beyond the summary's own."""
    first, second = ([*map(frame.conditional, page)] if summary.doubts else page for page in pages)
    return Briefing(
        subject=headline.subject(summary),
        headline=headline.finding(summary),
        verdict=verdict,
        cautions=frame.cautions(summary),
        messages=first,
        context=second,
        limits=limits,
        notes=frame.notes(summary, [*notes, *(note for part in second for note in part.notes)]),
        sources=frame.sources([*summary.sources, *(s for f in second for s in f.sources)]),
        remake=remake,
        marks=frame.marks(summary),
    )


def _of_years(study: Study, summary: Summary, remake: Remake) -> Briefing:
    result, parts = study.shock, gather(_second_page(study), lambda part: part(study))
    by_cause = parts.found.get(_BY_CAUSE)
    life = messages.how_much_life(summary, result)
    ages, title = messages.at_what_ages(summary, result, by_cause.in_brief if by_cause else "")
    by_age = _titled(
        shock.by_age(result),
        title,
        "Years of life lost, by age at death. Below zero are years gained.",
    )
    first_page = [
        replace(messages.how_many(summary), chart=baseline.against_expected(study)),
        replace(life, chart=_years_of_life(study, summary)),
        replace(ages, chart=by_age),
    ]
    usual = [] if summary.against.other else under_usual_baselines(study).found.values()
    limits = frame.annual_limits(summary, [other.mul for other in usual])
    pages = first_page, [*parts.found.values()]
    return _framed(summary, frame.verdict(summary), pages, limits, parts.notes, remake)


def _titled(chart: Chart, title: str, subtitle: str) -> Chart:
    return replace(chart, title=title or chart.title, subtitle=subtitle)


def _years_of_life(study: Study, summary: Summary) -> Chart | None:
    result = study.shock
    if messages.is_split(summary, result):
        verb = "gained" if result.mul < 0 else "lost"
        subtitle = f"The two rectangles have the same area, which is the years of life {verb}."
        return _titled(shock.area(result), "", subtitle)
    if summary.against.other:
        return None
    change = result.e0_change
    where = "level with" if round(change, 2) == 0 else f"{words.years(change)} {words.side(change)}"
    return _titled(
        baseline.fit(study),
        f"In {summary.span.label}, life expectancy was {where} its baseline",
        f"Life expectancy at birth, in years. The baseline is {headline.baseline_words(summary)}.",
    )


def _second_page(study: Study) -> dict[str, Callable[[Study], Finding]]:
    """The parts for which there are data. One that fails is named in the notes, with the reason."""
    parts: dict[str, Callable[[Study], Finding]] = {}
    if study.place_data.causes:
        parts[_BY_CAUSE] = _from_what
    if study.selection.is_gap:
        return parts | {"The gap over time": _gap_over_time}
    dated_years = {year for item in study.place_data.series for year in item.info.years}
    if study.selection.series or dated_years & set(study.span.years):
        parts["The course through the year"] = _through_the_year
    return parts | {
        "The comparison with other years": _among_other_years,
        "The recovery": _comeback,
    }


def _from_what(study: Study) -> Finding:
    found = cause_study(study.changed(grouping="groups"))
    if found.split is None:
        raise cast("LifeshockError", found.withheld)
    chart = causes.mul_parts(found, found.split, most=_MOST_BARS)
    (title, in_brief), layout = context.main_causes(found), chart.figure["layout"]
    unruled = {"showticklabels": False, "showgrid": False, "title": ""}  # each bar has its figure
    chart = replace(
        chart, figure=chart.figure | {"layout": layout | {"xaxis": layout["xaxis"] | unruled}}
    )
    return Finding(
        "From what",
        " ".join([cause_words.parts(found), *found.coding_warnings[:1]]),
        _titled(
            chart,
            title,
            "Each cause's part of the years lost per death. Below zero are years gained.",
        ),
        in_brief=in_brief,
        sources=found.sources,
        notes=found.coding_warnings[1:],
    )


def _among_other_years(study: Study) -> Finding:
    chart = history.history(study, (study.year - _YEARS_BEFORE, study.span.last + _YEARS_AFTER))
    text = (
        f"{context.each_year(study.shock)} Even without a shock, a year lies a little above or "
        f"below what was expected. {BAND_NOTE} Red is a clear loss and blue a clear gain."
    )
    subtitle = "Years lost per death, each year against its own automatic baseline."
    return Finding("Among other years", text.strip(), _titled(chart, "", subtitle))


def _as_expected(study: Study) -> tuple[Study, str]:
    """A baseline that is no expectation can date no peak or recovery, so the automatic one does.

    With the words that then open the finding.
    """
    if study.summary.against.is_expectation:
        return study, ""
    return study.changed(baseline=AUTO, trend=False), context.AGAINST_AUTOMATIC


def _comeback(chosen: Study) -> Finding:
    expected, opening = _as_expected(chosen)
    study = expected.onward
    text = comebacks.comeback(study.recovery, study.summary)
    if study.recovery.left_band and study.recovery.rows[-1].year > study.span.last:
        text += f" {comebacks.cumulative_excess(study.recovery)}"
    subtitle = f"Life expectancy at birth, in years. {BAND_NOTE}"
    chart = _titled(recovery.life_expectancy(study), "", subtitle)
    if study is expected:
        return Finding("Recovery", opening + text, chart)
    later = study.mortality.notes_on(row.year for row in study.recovery.rows)
    notes = weighing(later, "doubt", "warning")
    return Finding("Recovery", opening + text, chart, sources=expected.later_sources, notes=notes)


def _through_the_year(chosen: Study) -> Finding:
    study, opening = _as_expected(chosen)
    own = curve(study)
    notes = weighing(own.summary.notes, "doubt", "warning")
    text = " ".join([opening + context.through_the_year(own.summary, own.rolling), *notes[:1]])
    return Finding(
        "Through the year", text, _curve_chart(own), sources=own.summary.sources, notes=notes[1:]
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
    chart = _titled(
        trajectory.countries(named, study.year, (min(gaps), max(gaps))),
        f"In {max(gaps)}, the gap in life expectancy was {words.years(gaps[max(gaps)])}",
        "Life expectancy at birth, in years.",
    )
    return Finding("The gap over time", context.gap_over_time(study.summary, gaps), chart)


def _of_dates(study: Study, own: Curve, why: Sequence[Note], remake: Remake) -> Briefing:
    result, summary = own.rolling, replace(own.summary, notes=[*own.summary.notes, *why])
    if not (result.totals.days and result.peak):
        raise LifeshockError(
            f"All the {result.series.name} between these dates are unfinished or misreported",
            remedy="choose other dates",
        )
    deaths = _titled(
        dated.deaths(result), "", f"Deaths in each {dated_words.window_noun(summary)}."
    )
    first_page = [
        replace(messages.how_many_dated(summary), chart=deaths),
        replace(messages.how_much_life_dated(summary), chart=_curve_chart(own)),
        messages.at_what_ages_dated(summary, result),
    ]
    # A baseline that holds a shock can give no verdict, and date no recovery.
    is_fair = summary.against.is_expectation
    judged = gather(
        {_AUTOMATIC: study if is_fair else study.changed(baseline=AUTO, trend=False)}, curve
    )
    fair = judged.found.get(_AUTOMATIC)
    second_page = [*_by_period(fair), _dated_recovery(fair)] if fair else []
    verdict = frame.verdict(summary, dated_words.qualification(summary, result))
    if not is_fair:
        verdict = frame.automatic_verdict(fair.summary if fair else None)
        first_page = [_against(finding, summary) for finding in first_page]
        second_page = [_against(finding, fair.summary) for finding in second_page if fair]
    notes = [*judged.notes, *map(Note.of, dated_words.artefacts(result))]
    limits = frame.dated_limits(result)
    return _framed(summary, verdict, (first_page, second_page), limits, notes, remake)


def _curve_chart(own: Curve) -> Chart:
    subtitle = f"Years lost per death in each {dated_words.window_noun(own.summary)}."
    if own.rolling.band:
        subtitle += " Ordinary ones lie in the grey band."
    if (own.rolling.flagged | own.rolling.incomplete).any():
        subtitle += " Dotted parts are doubtful."
    return _titled(dated.curves([own.rolling]), "", subtitle)


def _by_period(own: Curve) -> list[Finding]:
    """Nothing where the dates are too short to compare periods."""
    unit = "month" if 0 < len(own.rolling.months) <= _MOST_MONTHS else "quarter"
    periods = [period for period in quarters.periods_of(own.rolling, unit) if period.is_finding]
    if len(periods) < 2:
        return []
    title, text = context.worst_period(own.summary, max(periods, key=lambda p: p.mul), unit)
    chart = quarters.periods([own.rolling], unit)
    subtitle = f"Years lost per death in each {unit}. {chart.note}".strip()
    return [Finding(f"{unit.title()} by {unit}", text, _titled(chart, title, subtitle))]


def _dated_recovery(own: Curve) -> Finding:
    return Finding(
        "Recovery", context.comeback(own.summary, own.rolling), dated.cumulative(own.rolling)
    )


def _against(finding: Finding, summary: Summary) -> Finding:
    """Where the two pages have different baselines, each chart names its own."""
    chart, name = finding.chart, summary.against.label
    return replace(finding, chart=chart and replace(chart, title=f"{chart.title} (against {name})"))
