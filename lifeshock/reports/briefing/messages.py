"""The first page of an annual briefing: how many, how much life, and at what ages."""

from dataclasses import replace

import numpy as np

from core.annual.shock import Shock
from core.mortality.ages import regroup
from core.types import Array, Ints
from lifeshock.charts import baseline, shock
from lifeshock.charts import baseline as deaths
from lifeshock.charts.plot import Chart
from lifeshock.reports.briefing.content import AGES_TOPIC, Finding, Tone, count
from lifeshock.studies.annual import Study
from lifeshock.text import words
from lifeshock.text.headline import baseline_words, is_expectation, rounded_toll

_WORTH_SAYING = 0.1  # years that went the other way, as a share of those that went the main way


def is_clear(result: Shock) -> bool:
    """Whether the result is more than chance and the swings of ordinary years."""
    if is_expectation(result) and result.verdict:
        return result.verdict != "ordinary"
    return result.direction != "unclear"


def tone_of(result: Shock, amount: float) -> Tone:
    """Only what can be called a loss or a gain gets the colour of one."""
    judged = result.reference or (is_expectation(result) and result.verdict)
    if not (judged and is_clear(result)) or amount * result.mul <= 0:
        return "neutral"
    return "loss" if amount > 0 else "gain"


def _yardstick(result: Shock) -> str:
    rates = f"at the death rates of {baseline_words(result)}"
    return "expected" if is_expectation(result) else rates


def _may_be_chance(result: Shock) -> str:
    return "ordinary ups and downs" if result.verdict == "ordinary" else "chance"


def how_many(study: Study, result: Shock) -> Finding:
    excess, _ = rounded_toll(result)
    observed = float(result.loss.deaths)
    expected = observed - float(result.loss.excess_deaths)
    way = "more" if observed >= expected else "fewer"
    noun = "death" if round(abs(excess)) == 1 else "deaths"
    meaning = f"{way} {noun} than {_yardstick(result)}"
    share = abs(float(result.loss.p_score))
    than = f"{deaths.rough_percent(share)} {way} than" if share >= 0.0005 else "as many as"
    opening = "There were an estimated" if result.source.modelled else "There were"
    if result.source.interpolated:
        opening = "The approximate table, which holds no shock, gives"
    text = (
        f"{opening} {words.rough(observed)} deaths in {result.span.label}, {than} the "
        f"{words.rough(expected)} that the same people would have had at the death rates of "
        f"{baseline_words(result)}."
    )
    if way == "more" and is_clear(result):
        text += " The difference is called excess deaths."
    if not is_clear(result):
        text += f" A difference of this size may be no more than {_may_be_chance(result)}."
    chart = deaths.against_expected(study)
    return Finding("How many", text, chart, count(excess), meaning, tone_of(result, excess))


def how_much_life(study: Study, result: Shock) -> Finding:
    _, years = rounded_toll(result)
    verb = "gained" if result.mul < 0 else "lost"
    meaning = f"years of life {verb}"
    if not is_expectation(result):
        meaning += f" against {baseline_words(result)}"
    is_a_yardstick = is_expectation(result) or result.reference
    splits = is_a_yardstick and is_clear(result) and not result.split_withheld
    each = words.years(float(result.loss.yll_per_excess_death))
    unclear = f"This may be no more than {_may_be_chance(result)}."
    said = [
        f"Each {'death avoided saved' if result.mul < 0 else 'excess death cost'} {each}."
        if splits
        else "",
        f"Spread over all who died, the total comes to {words.years(result.mul)} each. This is "
        "called the Mean Unfulfilled Lifespan (MUL).",
        _life_expectancy(result),
        (result.split_withheld or "") if is_clear(result) else unclear,
    ]
    return Finding(
        "How much life",
        " ".join(filter(None, said)),
        _two_rectangles(result) if splits else _against_baseline(study, result),
        count(years),
        meaning,
        tone_of(result, years),
    )


def _life_expectancy(result: Shock) -> str:
    was = "averaged" if result.span.several else "was"
    digits = 1 if abs(result.e0_change) >= 0.5 else 2
    other = "expected" if is_expectation(result) else f"for {baseline_words(result)}"
    return (
        f"Life expectancy at birth {was} {words.number(result.e0, digits)} years, against "
        f"{words.number(result.e0_expected, digits)} {other}."
    )


def _two_rectangles(result: Shock) -> Chart:
    verb = "gained" if result.mul < 0 else "lost"
    subtitle = f"The two rectangles have the same area, which is the years of life {verb}."
    return replace(shock.area(result), subtitle=subtitle)


def _against_baseline(study: Study, result: Shock) -> Chart | None:
    if result.reference:
        return None
    change = result.e0_change
    where = "level with" if round(change, 2) == 0 else f"{words.years(change)} {words.side(change)}"
    return replace(
        baseline.fit(study),
        title=f"In {result.span.label}, life expectancy was {where} its baseline",
        subtitle=f"Life expectancy at birth, in years. The baseline is {baseline_words(result)}.",
    )


def at_what_ages(result: Shock, causes: str) -> Finding:
    ages = shock.five_year_groups(result)
    sign, verb, opposite = (-1, "gained", "lost") if result.mul < 0 else (1, "lost", "gained")
    years = sign * regroup(result.loss.yll_by_age, result.shock_table.ages, ages)
    main, against = years.clip(min=0), -years.clip(max=0).sum()
    subtitle = "Years of life lost, by age at death. Below zero are years gained."
    chart, topic = replace(shock.by_age(result), subtitle=subtitle), AGES_TOPIC
    if not main.any():
        return Finding(topic, f"No age group lost or gained any years. {causes}", chart)
    both_ways = (
        f"Some age groups {verb} {words.rough(main.sum(), 2)} years, and others {opposite} "
        f"{words.rough(against, 2)}. "
    ) * bool(against >= _WORTH_SAYING * main.sum())
    if not is_clear(result):
        text = f"No age is singled out, as the total may be no more than {_may_be_chance(result)}."
        return Finding(topic, f"{both_ways}{text} {causes}", chart)
    first, last = _narrowest_half(main)
    share, peak = words.percent(main[first:last].sum() / main.sum(), 0), int(main.argmax())
    text = f"These ages account for {share} of the years {verb}."
    text = both_ways + text if both_ways else text + _old_and_young(result, ages, years)
    title = f"The {'gain' if sign < 0 else 'loss'} was largest at {_ages(ages, peak, peak + 1)}"
    return Finding(
        topic,
        f"{text} {causes}",
        replace(chart, title=title),
        words.capital(_ages(ages, first, last)),
        f"{verb} most of the years",
        tone_of(result, result.mul),
    )


def _narrowest_half(years: Array) -> tuple[int, int]:
    """The fewest neighbouring age groups that hold more than half, as the ends of a slice.

    >>> _narrowest_half(np.array([1, 0, 3, 3, 2, 1]))
    (2, 4)
    """
    sums = np.append(0, years.cumsum())
    width = next(w for w in range(1, len(sums)) if (sums[w:] - sums[:-w]).max() > sums[-1] / 2)
    first = int((sums[width:] - sums[:-width]).argmax())
    return first, first + width


def _ages(ages: Ints, first: int, last: int) -> str:
    if last == len(ages):
        return f"ages {ages[first]} and over"
    oldest = ages[last] - 1
    return f"age {oldest}" if oldest == ages[first] else f"ages {ages[first]}–{oldest}"


def _old_and_young(result: Shock, ages: Ints, years: Array) -> str:
    """Why years and deaths point to different ages, where they do."""
    if result.split_withheld or not (old := ages >= 75).any():
        return ""
    excess = regroup(result.loss.excess_by_age, result.shock_table.ages, ages)
    of_deaths, of_years = excess[old].sum() / excess.sum(), years[old].sum() / years.sum()
    if not 0.01 < of_years < of_deaths - 0.05 < 0.95:
        return ""
    kind = "deaths avoided" if result.mul < 0 else "excess deaths"
    return (
        f" People aged {ages[old][0]} and over made up {words.percent(of_deaths, 0)} of the "
        f"{kind} but only {words.percent(of_years, 0)} of the years."
    )
