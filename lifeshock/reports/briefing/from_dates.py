"""The findings of a briefing from daily, weekly or monthly deaths alone, each with its chart."""

from collections.abc import Callable
from dataclasses import replace

from core.errors import LifeshockError
from core.notes import Note
from lifeshock.charts import dated, quarters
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
from lifeshock.studies.dated import Curve, curve
from lifeshock.studies.gathering import Gathered, gather
from lifeshock.text import curve_details
from lifeshock.text import dated as dated_words
from lifeshock.text.briefing import context, dated_messages, footing, frame, limits
from lifeshock.text.briefing.frame import Finding, Verdict
from lifeshock.text.headline import event_sentence

_MOST_MONTHS = 24


def draft(study: Study, no_annual_result: LifeshockError) -> Draft:
    own = curve(study)
    result, summary = own.rolling, own.summary
    if study.place_data.annual:
        alone = (
            f"This rests on the {result.series.description} alone, as the annual deaths by age "
            f"give no result. {no_annual_result.reason}"
        )
        summary = replace(summary, notes=[*summary.notes, Note("dated alone", alone, "warning")])
    shows = f"Deaths in each {dated_words.window_noun(summary)}."
    deaths = replace(dated.deaths(result), subtitle=footing.caption(shows, summary, of_years=False))
    if summary.doubts:
        return in_doubt(summary, deaths, [*_SECOND_PAGE, BY_CAUSE, OTHER_YEARS])
    if not (result.totals.days and (result.peak or summary.withheld)):
        raise LifeshockError(
            f"All the {result.series.name} between these dates are unfinished or misreported",
            remedy="choose other dates",
        )
    first_page = [
        replace(dated_messages.how_many(summary), chart=deaths),
        replace(dated_messages.how_much_life(summary), chart=curve_chart(own)),
        dated_messages.at_what_ages(summary, result),
    ]
    parts = gather(_SECOND_PAGE, lambda part: part(own))
    no_table = LifeshockError("There is no result from annual deaths by age.")
    parts = Gathered(parts.found, parts.failures | dict.fromkeys([BY_CAUSE, OTHER_YEARS], no_table))
    notes = [*map(Note.of, curve_details.artefacts(result))]
    said = limits.of_dates(summary, result)
    return Draft(summary, _verdict(study), first_page, parts, said, notes)


def _verdict(study: Study) -> Verdict:
    """A baseline that is no expectation can give none, so the automatic one does."""
    own = curve(study)
    if own.summary.against.is_expectation or own.summary.cause != "all":
        more = curve_details.qualification(own.summary, own.rolling, "briefing")
        return frame.verdict(own.summary, f"{more} {event_sentence(own.summary)}".strip())
    automatic = study.changed(baseline=AUTO, trend=False)
    fair = gather({AUTO: automatic}, curve).found.get(AUTO)
    return frame.automatic_verdict(own.summary, fair.summary if fair else None)


def _by_period(own: Curve) -> Finding:
    unit = "month" if 0 < len(own.rolling.months) <= _MOST_MONTHS else "quarter"
    periods = [period for period in quarters.periods_of(own.rolling, unit) if period.is_finding]
    if len(periods) < 2:
        raise LifeshockError(f"The dates hold fewer than two finished {unit}s.")
    text = context.worst_period(own.summary, max(periods, key=lambda p: p.mul), unit)
    chart = quarters.periods([own.rolling], unit)
    shows = f"Years lost per death in each {unit}. {chart.note}".strip()
    return Finding(f"{unit.title()} by {unit}", text, captioned(chart, shows, own.summary))


def _recovery(own: Curve) -> Finding:
    found, chart = own.summary, dated.cumulative(own.rolling)
    if found.cause != "all":
        raise LifeshockError("Deaths of one cause cannot show when mortality was ordinary again.")
    if not found.against.is_expectation:
        raise LifeshockError("The chosen baseline does not stand for ordinary mortality.")
    shows = "Years of life lost, added up. The line falls when fewer die than the baseline has."
    return Finding("Recovery", context.comeback(found, own.rolling), captioned(chart, shows, found))


_SECOND_PAGE: dict[str, Callable[[Curve], Finding]] = {
    "the comparison of months or quarters": _by_period,
    RECOVERY: _recovery,
}
