"""The briefing of a place that has deaths by age for the shock's years."""

from collections.abc import Callable

from core.shock import Shock
from lifeshock import words
from lifeshock.comparison import under_usual_baselines
from lifeshock.curves import curve
from lifeshock.gathering import gather
from lifeshock.reports.briefing import causes, context, messages, small_print, weeks
from lifeshock.reports.briefing.content import Briefing, Finding, Verdict
from lifeshock.reports.briefing.remaking import Remake
from lifeshock.sentences import caveats, headline
from lifeshock.study import Study


def briefing(study: Study, result: Shock, remake: Remake) -> Briefing:
    """A part that the data have but do not allow is named in the notes, with the reason."""
    by_cause = gather(
        {"The split by cause": study} if study.held.causes else {}, causes.split_by_cause
    )
    has_weeks = any(set(item.info.years) & set(study.span.years) for item in study.held.series)
    wanted = (
        {"The course through the year": context.as_expected(study)}
        if has_weeks and not result.reference
        else {}
    )
    dated = gather(wanted, lambda same: curve(same, all_causes_first=True))
    others = gather(_other_years(result), lambda part: part(study, result))
    splits, curves = [*by_cause.found.values()], [*dated.found.values()]
    second_page = [
        *(causes.from_what(*split) for split in splits),
        *map(weeks.through_the_year, curves),
        *others.found.values(),
    ]
    sources = [result.source, *([result.reference.source] if result.reference else [])]
    verdict, doubts = _verdict(result), headline.doubts(result)
    modelled = any(source.modelled for source in sources)
    is_chosen = not (result.reference or headline.is_expectation(result))
    cautions = [
        _chosen_baseline(result) * is_chosen,
        *(d for d in doubts if d not in verdict.text),
        small_print.MODELLED * modelled,
    ]
    sources += [source for found, _ in splits for source in found.sources]
    sources += [rolling.series.source for rolling in curves]
    notes = [*study.catalog.notes(study.held), *result.notes, *by_cause.notes, *dated.notes]
    notes += [*others.notes, *(warning for found, _ in splits for warning in found.warnings)]
    from_what = causes.main_causes(*splits[0]) if splits else causes.UNKNOWN
    return Briefing(
        subject=f"{words.population(result.place, result.sex)}, {result.span.label}",
        headline=headline.finding(result),
        verdict=verdict,
        cautions=small_print.cautions(cautions),
        messages=[
            messages.how_many(study, result),
            messages.how_much_life(study, result),
            messages.at_what_ages(result, from_what),
        ],
        context=second_page,
        limits=_limits(study, result),
        notes=small_print.notes(notes),
        sources=small_print.sources(sources),
        remake=remake,
        marks=["Doubtful data"] * bool(doubts) + ["Modelled counts"] * modelled,
    )


def _other_years(result: Shock) -> dict[str, Callable[[Study, Shock], Finding]]:
    if result.reference:
        return {"The gap over time": context.gap_over_time}
    return {
        "The comparison with other years": context.among_other_years,
        "The recovery": context.comeback,
    }


def _verdict(result: Shock) -> Verdict:
    text = headline.verdict_sentence(result)
    if result.verdict == "ordinary":
        return Verdict("No clear change", text)
    if result.verdict:
        return Verdict(f"A clear {result.verdict}", text, result.verdict)
    return Verdict("A gap" if result.reference else "No verdict", text)


def _chosen_baseline(result: Shock) -> str:
    return (
        f"The three messages below compare with {headline.baseline_words(result)}, as was chosen. "
        "That is not what would have been expected without a shock."
    )


def _limits(study: Study, result: Shock) -> list[str]:
    if result.reference:
        measure = (
            "A gap says how the death rates of two populations differ, not why. It holds every "
            "difference between them, including how well their deaths and people are counted."
        )
        return [measure, small_print.NO_FORECAST, caveats.PRIOR_ILLNESS]
    direct = "All causes of death count together, whether or not the shock was their cause."
    return [_baseline(study, result), small_print.NO_FORECAST, caveats.PRIOR_ILLNESS, direct]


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
