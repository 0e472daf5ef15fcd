"""The first page of a briefing: how many, how much life, and at what ages."""

import numpy as np

from core.annual.shock import Shock
from core.dated.rolling import Rolling
from core.mortality.ages import five_year_groups, regroup
from core.types import Array, Ints
from lifeshock.results.summary import Summary
from lifeshock.text import dated, words
from lifeshock.text.briefing.frame import Finding, Tone
from lifeshock.text.headline import baseline_words, rounded_toll

_WORTH_SAYING = 0.1  # years that went the other way, as a share of those that went the main way
_NAMED = "This is called the Mean Unfulfilled Lifespan (MUL)."
_AGES = "At what ages, and from what"
_NO_CAUSES = "The data do not say what people died of."


def _count(amount: float, digits: int = 3) -> str:
    """The large figure of a finding, whose meaning follows it."""
    return words.rough(amount, digits) if abs(amount) > 0.5 else "No"


def _tone(found: Summary, amount: float) -> Tone:
    """Only what can be called a loss or a gain gets the colour of one."""
    if found.windows:
        is_loss = found.verdict == "loss" and found.against.is_expectation and amount > 0
        return "loss" if is_loss else "neutral"
    judged = found.against.other or (found.against.is_expectation and found.verdict)
    if not (judged and found.is_clear) or amount * found.totals.mul <= 0:
        return "neutral"
    return "loss" if amount > 0 else "gain"


def _may_be_chance(found: Summary) -> str:
    return "ordinary ups and downs" if found.verdict == "ordinary" else "chance"


def how_many(found: Summary) -> Finding:
    (excess, _), totals = rounded_toll(found), found.totals
    way = "more" if totals.excess_deaths >= 0 else "fewer"
    noun = "death" if round(abs(excess)) == 1 else "deaths"
    rates, share = f"at the death rates of {baseline_words(found)}", abs(totals.p_score)
    meaning = f"{way} {noun} than {'expected' if found.against.is_expectation else rates}"
    than = f"{words.rough_percent(share)} {way} than" if share >= 0.0005 else "as many as"
    opening = "There were an estimated" if found.sources[0].modelled else "There were"
    if found.sources[0].interpolated:
        opening = "The approximate table, which holds no shock, gives"
    text = (
        f"{opening} {words.rough(totals.deaths)} deaths in {found.span.label}, {than} the "
        f"{words.rough(totals.expected_deaths)} that the same people would have had {rates}."
    )
    if not found.is_clear:
        text += f" A difference of this size may be no more than {_may_be_chance(found)}."
    elif way == "more":
        text += " The difference is called excess deaths."
    return Finding("How many", text, None, _count(excess), meaning, _tone(found, excess))


def is_split(found: Summary, result: Shock) -> bool:
    """Whether the years lost may be told as a cost of each excess death."""
    is_a_yardstick = found.against.is_expectation or found.against.other
    return bool(is_a_yardstick and found.is_clear and not result.split_withheld)


def how_much_life(found: Summary, result: Shock) -> Finding:
    (_, years), mul = rounded_toll(found), found.totals.mul
    meaning, other = f"years of life {'gained' if mul < 0 else 'lost'}", "expected"
    if not found.against.is_expectation:
        meaning, other = (
            f"{meaning} against {baseline_words(found)}",
            f"for {baseline_words(found)}",
        )
    each = words.years(float(result.loss.yll_per_excess_death))
    digits = 1 if abs(result.e0_change) >= 0.5 else 2
    unclear = f"This may be no more than {_may_be_chance(found)}."
    said = [
        f"Each {'death avoided saved' if mul < 0 else 'excess death cost'} {each}."
        * is_split(found, result),
        f"Spread over all who died, the total comes to {words.years(mul)} each. {_NAMED}",
        f"Life expectancy at birth {'averaged' if found.span.several else 'was'} "
        f"{words.number(result.e0, digits)} years, against "
        f"{words.number(result.e0_expected, digits)} {other}.",
        result.split_withheld if found.is_clear else unclear,
    ]
    text = " ".join(filter(None, said))
    return Finding("How much life", text, None, _count(years), meaning, _tone(found, years))


def at_what_ages(found: Summary, result: Shock, causes: str) -> tuple[Finding, str]:
    """With a title for its chart, if it has a better one."""
    ages, causes = five_year_groups(result.shock_table.ages), causes or _NO_CAUSES
    sign, verb, opposite = (-1, "gained", "lost") if result.mul < 0 else (1, "lost", "gained")
    years = sign * regroup(result.loss.yll_by_age, result.shock_table.ages, ages)
    main, against = years.clip(min=0), -years.clip(max=0).sum()
    if not main.any():
        return Finding(_AGES, f"No age group lost or gained any years. {causes}"), ""
    both_ways = (
        f"Some age groups {verb} {words.rough(main.sum(), 2)} years, and others {opposite} "
        f"{words.rough(against, 2)}. "
    ) * bool(against >= _WORTH_SAYING * main.sum())
    if not found.is_clear:
        text = f"No age is singled out, as the total may be no more than {_may_be_chance(found)}."
        return Finding(_AGES, f"{both_ways}{text} {causes}"), ""
    first, last = _narrowest_half(main)
    share, peak = words.percent(main[first:last].sum() / main.sum(), 0), int(main.argmax())
    text = f"These ages account for {share} of the years {verb}."
    text = both_ways + text if both_ways else text + _old_and_young(result, ages, years)
    title = f"The {'gain' if sign < 0 else 'loss'} was largest at {_ages(ages, peak, peak + 1)}"
    figure, meaning = words.capital(_ages(ages, first, last)), f"{verb} most of the years"
    return Finding(
        _AGES, f"{text} {causes}", None, figure, meaning, _tone(found, result.mul)
    ), title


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


def how_many_dated(found: Summary) -> Finding:
    totals, dates, yardstick = found.totals, words.between(*found.dates), dated.yardstick(found)
    excess, expected = totals.excess_deaths, words.rough(totals.expected_deaths)
    meaning = f"{'more' if excess >= 0 else 'fewer'} deaths {dates} than {yardstick}"
    text = (
        f"There were {words.rough(totals.deaths)} deaths, against {expected} {yardstick}. The "
        "difference includes the ordinary ups and downs of the whole period."
    )
    if dated.has_gaps(found):
        text += f" Only the {totals.days:,} days with finished data count."
    if found.cause != "all":
        meaning = f"{dated.counted_deaths(found)} {dates}"
        text = f"They come on top of {expected} expected from other causes."
    figure = _count(excess, 2 if found.cause == "all" else 3)
    return Finding("How many", text, None, figure, meaning, _tone(found, excess))


def how_much_life_dated(found: Summary) -> Finding:
    """A shortfall of deaths is only counted: nothing here can tell it for a gain."""
    totals, dates = found.totals, words.between(*found.dates)
    if totals.yll <= 0:
        text = f"On balance, no more life was lost {dates} than {dated.yardstick(found)}."
        return Finding("How much life", text)
    text = (
        f"Spread over all who died in that time, the total comes to {words.years(totals.mul)} "
        f"each. {_NAMED}"
    )
    if found.verdict == "ordinary":
        text += " With no peak, it may be no more than ordinary ups and downs."
    meaning = f"years of life lost {dates}"
    meaning += f", against {found.against.label}" * (not found.against.is_expectation)
    figure, tone = _count(totals.yll, 2), _tone(found, totals.yll)
    return Finding("How much life", text, None, figure, meaning, tone)


def at_what_ages_dated(found: Summary, result: Rolling) -> Finding:
    totals = found.totals
    cause = _NO_CAUSES if found.cause == "all" else f"All are {dated.counted_deaths(found)}."
    if result.shortcut is None:
        text = (
            "This figure stands in for the ages of those who died. If they were younger than it "
            f"assumes, more life was lost, and if they were older, less. {cause}"
        )
        meaning = "of life are assumed lost with each excess death"
        return Finding(_AGES, text, None, words.years(result.payll), meaning)
    text = (
        f"The deaths are counted in {len(result.series.ages)} age groups, and each death costs the "
        f"years that people of its age have left. {cause}"
    )
    if found.verdict != "loss" or min(totals.excess_deaths, totals.yll) <= 0:
        return Finding(_AGES, text)
    each = words.years(totals.yll / totals.excess_deaths)
    return Finding(_AGES, text, None, each, "of life were lost with each excess death")
