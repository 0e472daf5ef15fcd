"""The briefing of a place that has only daily, weekly or monthly deaths for the shock."""

from dataclasses import replace

from core.dated.rolling import Rolling
from core.errors import LifeshockError
from core.span import Span
from lifeshock.charts import dated, quarters
from lifeshock.keys.selection import AUTO
from lifeshock.reports.briefing import causes, small_print, weeks
from lifeshock.reports.briefing.content import AGES_TOPIC, Briefing, Finding, Tone, Verdict, count
from lifeshock.reports.briefing.remaking import Remake
from lifeshock.studies.annual import Study
from lifeshock.studies.dated import curve
from lifeshock.studies.gathering import Gathered, gather
from lifeshock.text import dated as sentences
from lifeshock.text import glossary, words

_MOST_MONTHS = 24

_APPROXIMATE = "The years of life rest on an approximate life table."
_AUTOMATIC = "The comparison with the automatic baseline"


def _tone(result: Rolling, amount: float) -> Tone:
    is_loss = result.peak_verdict == "loss" and amount > 0
    return "loss" if is_loss and not result.baseline_holds_shock else "neutral"


def _yardstick(result: Rolling) -> str:
    return f"at the level of {result.against}" if result.baseline_holds_shock else "expected"


def how_many(result: Rolling) -> Finding:
    totals, dates = result.totals, sentences.counted_dates(result)
    excess, way = totals.excess_deaths, "more" if totals.excess_deaths >= 0 else "fewer"
    meaning = f"{way} deaths {dates} than {_yardstick(result)}"
    text = (
        f"There were {words.rough(totals.deaths)} deaths, against "
        f"{words.rough(totals.expected_deaths)} {_yardstick(result)}. The difference includes the "
        "ordinary ups and downs of the whole period."
    )
    if totals.first and totals.last and totals.days <= (totals.last - totals.first).days:
        text += f" Only the {totals.days:,} days with finished data count."
    if result.band is None:
        meaning = f"{sentences.counted_deaths(result)} {dates}"
        text = (
            f"They come on top of {words.rough(totals.expected_deaths)} expected from other causes."
        )
    subtitle = f"Deaths in each {sentences.window_noun(result)}."
    chart = replace(dated.deaths(result), subtitle=subtitle)
    figure = count(excess, 2 if result.band else 3)
    return Finding("How many", text, chart, figure, meaning, _tone(result, excess))


def how_much_life(result: Rolling) -> Finding:
    """A shortfall of deaths is only counted: nothing here can tell it for a gain."""
    totals, chart = result.totals, weeks.curve_chart(result)
    if totals.yll <= 0:
        text = f"On balance, no more life was lost {sentences.counted_dates(result)} than "
        return Finding("How much life", f"{text}{_yardstick(result)}.", chart)
    text = (
        f"Spread over all who died in that time, the total comes to {words.years(totals.mul)} "
        "each. This is called the Mean Unfulfilled Lifespan (MUL)."
    )
    if result.peak_verdict == "ordinary":
        text += " With no peak, it may be no more than ordinary ups and downs."
    meaning = f"years of life lost {sentences.counted_dates(result)}"
    meaning += f", against {result.against}" * result.baseline_holds_shock
    figure, tone = count(totals.yll, 2), _tone(result, totals.yll)
    return Finding("How much life", text, chart, figure, meaning, tone)


def at_what_ages(result: Rolling) -> Finding:
    totals = result.totals
    cause = causes.UNKNOWN if result.band else f"All are {sentences.counted_deaths(result)}."
    if result.shortcut is None:
        text = (
            "This figure stands in for the ages of those who died. If they were younger than it "
            "assumes, more life was lost, and if they were older, less."
        )
        figure, meaning = (
            words.years(result.payll),
            "of life are assumed lost with each excess death",
        )
        return Finding(AGES_TOPIC, f"{text} {cause}", None, figure, meaning)
    text = (
        f"The deaths are counted in {len(result.series.ages)} age groups, and each death costs the "
        f"years that people of its age have left. {cause}"
    )
    if result.peak_verdict != "loss" or min(totals.excess_deaths, totals.yll) <= 0:
        return Finding(AGES_TOPIC, text)
    each = words.years(totals.yll / totals.excess_deaths)
    return Finding(AGES_TOPIC, text, None, each, "of life were lost with each excess death")


def by_period(result: Rolling) -> list[Finding]:
    """Nothing where the dates are too short to compare periods."""
    unit = "month" if 0 < len(result.months) <= _MOST_MONTHS else "quarter"
    periods = [period for period in quarters.periods_of(result, unit) if period.is_finding]
    if len(periods) < 2:
        return []
    worst = max(periods, key=lambda period: period.mul)
    title, text = f"No {unit} stands out as a loss", f"The {unit}s differ, as they do in any year."
    if result.peak_verdict != "ordinary" and min(worst.mul, worst.excess_deaths) > 0:
        name = _period_name(worst.label)
        title = f"The loss was largest in {name}, at {words.years(worst.mul)} per death"
        deaths = f"more deaths than {_yardstick(result)}"
        text = (
            f"In {name} alone there were about {words.rough(worst.excess_deaths, 2)} "
            f"{deaths if result.band else sentences.counted_deaths(result)}, which cost about "
            f"{words.rough(worst.yll, 2)} years of life."
        )
    chart = quarters.periods([result], unit)
    subtitle = f"Years lost per death in each {unit}. {chart.note}".strip()
    return [
        Finding(f"{unit.title()} by {unit}", text, replace(chart, title=title, subtitle=subtitle))
    ]


def _period_name(label: str) -> str:
    year, _, quarter = label.partition("-Q")
    if not quarter:
        return quarters.period_name(label, "%B")
    return f"the {('first', 'second', 'third', 'last')[int(quarter) - 1]} quarter of {year}"


def recovery(result: Rolling) -> Finding:
    return Finding("Recovery", weeks.comeback(result), dated.cumulative(result))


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
        how_many(result),
        how_much_life(result),
        at_what_ages(result),
    ]
    judged = Gathered({_AUTOMATIC: result}, {})
    if result.baseline_holds_shock:  # which can give no verdict, and date no recovery
        automatic = {_AUTOMATIC: study.changed(baseline=AUTO, trend=False)}
        judged = gather(automatic, lambda other: curve(other, all_causes_first=True))
        first_page = [_against(finding, result.against) for finding in first_page]
    fair = judged.found.get(_AUTOMATIC)
    second_page = [*by_period(fair), recovery(fair)] if fair else []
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
        glossary.PRIOR_ILLNESS,
    ]
