"""The briefing of a place that has only daily, weekly or monthly deaths for the shock."""

from dataclasses import replace

from core.errors import LifeshockError
from core.rolling import Rolling
from core.span import Span
from lifeshock import words
from lifeshock.curves import curve
from lifeshock.gathering import Gathered, gather
from lifeshock.reports.briefing import dated_findings, small_print
from lifeshock.reports.briefing.content import Briefing, Finding, Verdict
from lifeshock.reports.briefing.remaking import Remake
from lifeshock.selection import AUTO
from lifeshock.sentences import caveats
from lifeshock.sentences import within as sentences
from lifeshock.study import Study

_APPROXIMATE = "The years of life rest on an approximate life table."
_AUTOMATIC = "The comparison with the automatic baseline"


def briefing(study: Study, result: Rolling, why_not_annual: str, remake: Remake) -> Briefing:
    series, unfinished = result.series, bool(result.incomplete.any())
    if not (result.totals.days and result.peak):
        raise LifeshockError(
            f"All the {series.description} of {series.place.name} between these dates are "
            "unfinished or misreported: choose other dates."
        )
    cautions = [*sentences.cautions(result), _APPROXIMATE * result.approximate]
    if why_not_annual:
        cautions.append(f"This rests on the {series.description} alone. {why_not_annual}")
    life_table = [f"Life table: {result.life_table_source}."] if result.life_table_source else []
    years = Span(result.start.year, result.end.year)
    marks = {"Provisional": unfinished, "Approximate": result.approximate}
    marks |= {"Modelled counts": series.source.modelled, "With a warning": bool(result.warnings)}
    first_page = [
        dated_findings.how_many(result),
        dated_findings.how_much_life(result),
        dated_findings.at_what_ages(result),
    ]
    judged = Gathered({_AUTOMATIC: result}, {})
    if result.baseline_holds_shock:  # which can give no verdict, and date no recovery
        automatic = {_AUTOMATIC: study.changed(baseline=AUTO, trend=False)}
        judged = gather(automatic, lambda other: curve(other, all_causes_first=True))
        first_page = [_against(finding, result.against) for finding in first_page]
    fair = judged.found.get(_AUTOMATIC)
    second_page = [*dated_findings.by_period(fair), dated_findings.recovery(fair)] if fair else []
    if fair and fair is not result:
        second_page = [_against(finding, fair.against) for finding in second_page]
    return Briefing(
        subject=f"{words.population(series.place, result.sex)}, {years.label}",
        headline=sentences.finding(result),
        verdict=_verdict(result) if fair is result else _automatic_verdict(fair),
        cautions=small_print.cautions([*cautions, small_print.MODELLED * series.source.modelled]),
        messages=first_page,
        context=second_page,
        limits=_limits(result),
        notes=small_print.notes([*judged.notes, *sentences.artefacts(result), *result.notes]),
        sources=[*life_table, *small_print.sources([series.source])],
        remake=remake,
        marks=[mark for mark, applies in marks.items() if applies],
    )


def _verdict(result: Rolling) -> Verdict:
    noun, more = sentences.window_noun(result), sentences.qualification(result)
    if result.band is None:
        return Verdict("No verdict", "Deaths of one cause cannot be set against an ordinary year.")
    if result.peak_verdict == "loss":
        text = f"That is far beyond an ordinary {noun} at that time of year. {more}"
        return Verdict("A clear loss", text.strip(), "loss")
    text = f"No {noun} lies far beyond the ordinary ups and downs. A smaller loss would go unseen."
    return Verdict("No clear peak", f"{text} {more}".strip())


def _automatic_verdict(fair: Rolling | None) -> Verdict:
    if fair is None:
        return Verdict("No verdict", "A baseline that holds a shock can hide a loss.")
    opening = f"The verdict is against the automatic baseline, {fair.against}."
    return replace(_verdict(fair), text=f"{opening} {sentences.finding(fair)}")


def _against(finding: Finding, baseline: str) -> Finding:
    """Where the two pages have different baselines, each chart names its own."""
    chart = finding.chart
    return replace(
        finding, chart=chart and replace(chart, title=f"{chart.title} (against {baseline})")
    )


def _limits(result: Rolling) -> list[str]:
    each = f"Years that one death costs: {words.number(result.payll, 1)}, {result.payll_method}."
    return [
        f"Expected deaths: {result.expected_method}.",
        *([each] if result.shortcut is None else []),
        small_print.NO_FORECAST,
        caveats.PRIOR_ILLNESS,
    ]
