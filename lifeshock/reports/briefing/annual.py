"""The briefing of a place that has deaths by age for the shock's years."""

from collections.abc import Callable
from dataclasses import replace

from core.annual.shock import Shock
from core.provenance import Source
from lifeshock.reports.briefing import causes, context, messages, small_print
from lifeshock.reports.briefing.content import Briefing, Finding, Verdict
from lifeshock.reports.briefing.remaking import Remake
from lifeshock.studies.annual import Study
from lifeshock.studies.annual_table import provisional_among
from lifeshock.studies.gathering import gather
from lifeshock.studies.many_places import under_usual_baselines
from lifeshock.text import glossary, headline, words

_BY_CAUSE = "The split by cause"


def briefing(study: Study, result: Shock, remake: Remake) -> Briefing:
    second_page = gather(_second_page(study), lambda part: part(study))
    findings, by_cause = [*second_page.found.values()], second_page.found.get(_BY_CAUSE)
    first_page = [
        messages.how_many(study, result),
        messages.how_much_life(study, result),
        messages.at_what_ages(result, by_cause.in_brief if by_cause else causes.UNKNOWN),
    ]
    if headline.doubts(result):
        first_page, findings = [*map(_conditional, first_page)], [*map(_conditional, findings)]
    warnings = _warnings(result)
    cautions = [text for texts in warnings.values() for text in texts]
    notes = [note for note in result.notes if note not in cautions]
    notes += [*second_page.notes, *(note for finding in findings for note in finding.notes)]
    sources = [*_sources(result), *(source for finding in findings for source in finding.sources)]
    return Briefing(
        subject=f"{words.population(result.place, result.sex)}, {result.span.label}",
        headline=headline.finding(result),
        verdict=_verdict(result),
        cautions=small_print.cautions([*_chosen_baseline(result), *cautions]),
        messages=first_page,
        context=findings,
        limits=_limits(study, result),
        notes=small_print.notes([*notes, *study.catalog.notes(study.place_data)]),
        sources=small_print.sources(sources),
        remake=remake,
        marks=list(warnings),
    )


def _sources(result: Shock) -> list[Source]:
    return [result.source, *([result.reference.source] if result.reference else [])]


def _warnings(result: Shock) -> dict[str, list[str]]:
    """Each mark that the pages must carry → the sentences that explain it."""
    found, sources = {"Doubtful data": headline.doubts(result)}, _sources(result)
    if provisional_among(result.source, result.span.years):
        found["Provisional"] = [result.source.notes[0]]
    elif any(source.interpolated for source in sources):
        found["Approximate"] = ["The death rates are approximate: see the notes on the data."]
    elif any(source.modelled for source in sources):
        found["Modelled counts"] = [small_print.MODELLED]
    return {mark: sentences for mark, sentences in found.items() if sentences}


def _conditional(finding: Finding) -> Finding:
    """So that no part of a doubtful briefing can be quoted as a fact."""
    chart = finding.chart and replace(finding.chart, title=f"In doubt: {finding.chart.title}")
    if finding.meaning:
        finding = replace(finding, meaning=f"{finding.meaning}, if the figures are right")
    else:
        finding = replace(finding, text=f"This holds only if the figures are right. {finding.text}")
    return replace(finding, chart=chart, tone="neutral")


def _second_page(study: Study) -> dict[str, Callable[[Study], Finding]]:
    """The parts for which there are data. One that fails is named in the notes, with the reason."""
    parts: dict[str, Callable[[Study], Finding]] = {}
    if study.place_data.causes:
        parts[_BY_CAUSE] = causes.from_what
    if study.selection.is_gap:
        return parts | {"The gap over time": context.gap_over_time}
    dated_years = {year for item in study.place_data.series for year in item.info.years}
    if study.selection.series or dated_years & set(study.span.years):
        parts["The course through the year"] = context.through_the_year
    return parts | {
        "The comparison with other years": context.among_other_years,
        "The recovery": context.comeback,
    }


def _verdict(result: Shock) -> Verdict:
    if headline.doubts(result):
        return Verdict("No verdict", "The figures look wrong. What follows takes them as they are.")
    text = headline.verdict_sentence(result)
    if result.verdict == "ordinary":
        return Verdict("No clear change", text)
    if result.verdict:
        return Verdict(f"A clear {result.verdict}", text, result.verdict)
    return Verdict("A gap" if result.reference else "No verdict", text)


def _chosen_baseline(result: Shock) -> list[str]:
    if result.reference or headline.is_expectation(result):
        return []
    return [
        f"The three messages below compare with {headline.baseline_words(result)}, as was chosen. "
        "That is not what would have been expected without a shock."
    ]


def _limits(study: Study, result: Shock) -> list[str]:
    if result.reference:
        measure = (
            "A gap says how the death rates of two populations differ, not why. It holds every "
            "difference between them, including how well their deaths and people are counted."
        )
        return [measure, small_print.NO_FORECAST, glossary.PRIOR_ILLNESS]
    direct = "All causes of death count together, whether or not the shock was their cause."
    return [_baseline(study, result), small_print.NO_FORECAST, glossary.PRIOR_ILLNESS, direct]


def _baseline(study: Study, result: Shock) -> str:
    judgement = result.judgement
    text = f"The baseline, here {headline.baseline_words(result)}, stands for life without a shock."
    if not headline.is_expectation(result):
        text = f"The figures are set against a chosen baseline, {headline.baseline_words(result)}."
    if judgement.automatic:
        text += " The automatic baseline carries on the last ordinary years."
    others = [other.mul for other in under_usual_baselines(study).found.values()]
    others += [judgement.automatic.mul] if judgement.automatic else []
    low, high = (_lost_or_gained(extreme(others, default=0)) for extreme in (min, max))
    if low != high:
        text += f" With the usual choices of baseline, the result runs from {low} to {high}."
    return text


def _lost_or_gained(mul: float) -> str:
    return f"{words.years(mul)} {'gained' if mul < 0 else 'lost'}"
