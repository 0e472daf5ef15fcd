"""The briefing of a place that has only daily, weekly or monthly deaths for the shock."""

from dataclasses import replace
from datetime import date

import numpy as np

from core.errors import LifeshockError
from core.rolling import Rolling
from lifeshock import words
from lifeshock.charts import quarters, within
from lifeshock.charts.deaths import rough_percent
from lifeshock.charts.plot import Chart
from lifeshock.gathering import gather
from lifeshock.reports.briefing import small_print, weeks
from lifeshock.reports.briefing.content import Briefing, Finding, Tone, Verdict
from lifeshock.reports.briefing.remaking import Remake
from lifeshock.sentences import caveats
from lifeshock.sentences import within as sentences
from lifeshock.study import Study

_APPROXIMATE = "The years of life rest on an approximate life table, not on the place's own."


def briefing(study: Study, result: Rolling, why_not_annual: str, remake: Remake) -> Briefing:
    if not (result.totals.days and result.peak):
        raise LifeshockError(
            f"All the {result.series.description} of {result.series.place.name} between these "
            "dates are unfinished or misreported: choose other dates."
        )
    source, unfinished = result.series.source, bool(result.incomplete.any())
    late = "The last deaths are not all registered yet, and are left out of the totals."
    cautions = [*result.warnings, late * unfinished, _APPROXIMATE * result.approximate]
    by_period = gather({"The chart by month": result}, _by_period)
    life_table = [f"Life table: {result.life_table_source}."] if result.life_table_source else []
    notes = [
        why_not_annual and f"There is no result from annual data. {why_not_annual}",
        *by_period.notes,
        *sentences.artefacts(result),
        *result.notes,
    ]
    return Briefing(
        subject=f"{words.population(result.series.place, result.sex)}, {_years(result)}",
        headline=_headline(result, *result.peak),
        verdict=_verdict(result),
        cautions=small_print.cautions([*cautions, small_print.MODELLED * source.modelled]),
        messages=[_how_many(result), _how_much_life(result), _at_what_ages(result)],
        context=[
            Finding("Recovery", weeks.comeback(result), next(iter(by_period.found.values()), None))
        ],
        limits=_limits(result),
        notes=small_print.notes(notes),
        sources=[*life_table, *small_print.sources([source])],
        remake=remake,
        marks=["Provisional"] * unfinished + ["Approximate"] * result.approximate,
    )


def _years(result: Rolling) -> str:
    first, last = result.start.year, result.end.year
    return str(first) if first == last else f"{first}–{last}"


def _period(result: Rolling) -> str:
    first, last = result.totals.first or result.start, result.totals.last or result.end
    if (first.month, first.day, last.month, last.day) == (1, 1, 12, 31):
        return f"in {first.year}" if first.year == last.year else f"in {first.year}–{last.year}"
    return f"from {words.day(first, year=first.year != last.year)} to {words.day(last)}"


def _headline(result: Rolling, when: date, mul: float) -> str:
    place, who = words.the(result.series.place), words.PERSONS[result.sex]
    if result.peak_verdict == "ordinary":
        return (
            f"In {place}, no {weeks.unit(result)} {_period(result)} stands out as a loss of life."
        )
    return (
        f"{words.capital(who)} who died in {place} in {weeks.window(result, when)} lived on "
        f"average {words.years(mul)} less than expected."
    )


def _verdict(result: Rolling) -> Verdict:
    unit = weeks.unit(result)
    if result.band is None:
        return Verdict("No verdict", "Deaths of one cause cannot be set against an ordinary year.")
    if result.peak_verdict == "loss":
        text = f"That was the worst {unit}, and it lies far beyond an ordinary one at that season."
        return Verdict("A clear loss", text, "loss")
    text = f"No {unit} lies far beyond the ordinary ups and downs. A smaller loss would go unseen."
    return Verdict("No clear peak", text)


def _tone(result: Rolling, amount: float) -> Tone:
    return "loss" if result.peak_verdict == "loss" and amount > 0 else "neutral"


def _how_many(result: Rolling) -> Finding:
    totals, period = result.totals, _period(result)
    excess, way = totals.excess_deaths, "more" if totals.excess_deaths >= 0 else "fewer"
    meaning = f"{way} deaths than expected {period}"
    text = (
        f"There were {words.rough(totals.deaths)} deaths, {rough_percent(totals.p_score)} {way} "
        f"than the {words.rough(totals.expected_deaths)} expected. The total includes the "
        "ordinary ups and downs of the whole period."
    )
    if result.band is None:
        meaning = f"deaths reported {period}"
        text = (
            f"These are the {result.series.description}. They come on top of about "
            f"{words.rough(totals.expected_deaths)} deaths expected from all other causes."
        )
    subtitle = f"Deaths in each {weeks.unit(result)}."
    chart = replace(within.deaths(result), subtitle=subtitle)
    return Finding("How many", text, chart, words.rough(excess, 2), meaning, _tone(result, excess))


def _how_much_life(result: Rolling) -> Finding:
    totals = result.totals
    meaning = f"years of life {'gained' if totals.yll < 0 else 'lost'} {_period(result)}"
    text = (
        f"Spread over all who died in that time, the total comes to {words.years(totals.mul)} "
        "each. This is called the Mean Unfulfilled Lifespan (MUL)."
    )
    figure, tone = words.rough(totals.yll, 2), _tone(result, totals.yll)
    return Finding("How much life", text, weeks.curve_chart(result), figure, meaning, tone)


def _at_what_ages(result: Rolling) -> Finding:
    cause = "The data do not say what people died of." if result.band else ""
    if result.shortcut is not None:
        text = "Deaths are counted by age, and each costs the years that its age group has left."
        return Finding("At what ages, and from what", f"{text} {cause}".strip())
    text = (
        "The calculation does not use the ages of those who died. It assumes that each excess "
        f"death cost {words.years(result.payll)}. If they were younger than assumed, more life "
        "was lost, and if they were older, less."
    )
    figure, meaning = words.years(result.payll), "are assumed lost with each excess death"
    return Finding("At what ages, and from what", f"{text} {cause}".strip(), None, figure, meaning)


def _by_period(result: Rolling) -> Chart:
    unit = "month" if 0 < len(result.months) <= 24 else "quarter"
    periods = [p for p in getattr(result, f"{unit}s") if np.isfinite(p.mul) and not p.unfinished]
    if len(periods) < 2:
        raise LifeshockError(f"The dates hold fewer than two whole {unit}s.")
    worst = max(periods, key=lambda period: period.mul)
    when = (
        f"{np.datetime64(worst.label).item():%B %Y}" if unit == "month" else _quarter(worst.label)
    )
    title = f"The largest loss was that of {when}: {words.years(worst.mul)} per death"
    if result.peak_verdict == "ordinary" or worst.mul <= 0:
        title = f"No {unit} stands out as a loss"
    chart = quarters.periods([result], unit)
    subtitle = f"Years lost per death in each {unit}. Below zero are years gained. {chart.note}"
    return replace(chart, title=title, subtitle=subtitle.strip())


def _quarter(label: str) -> str:
    year, number = label.split("-Q")
    return f"the {('first', 'second', 'third', 'last')[int(number) - 1]} quarter of {year}"


def _limits(result: Rolling) -> list[str]:
    return [
        f"Expected deaths: {result.expected_method}.",
        f"Years lost with each death: {words.number(result.payll, 1)}, {result.payll_method}.",
        small_print.NO_FORECAST,
        caveats.PRIOR_ILLNESS,
    ]
