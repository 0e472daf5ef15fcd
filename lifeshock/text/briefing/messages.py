"""The first page of a briefing: how many, how much life, and at what ages."""

import numpy as np

from core.annual.shock import Shock
from core.dated.totals import Totals
from core.mortality.ages import five_year_groups, regroup
from core.types import Array, Ints
from lifeshock.results.summary import Summary
from lifeshock.text import words
from lifeshock.text.baseline import baseline_words, yardstick
from lifeshock.text.briefing.footing import against, qualified
from lifeshock.text.briefing.frame import Finding, Tone
from lifeshock.text.headline import lost_or_gained, rounded_toll

HOW_MANY, HOW_MUCH, AGES = "How many", "How much life", "At what ages"
NAMES = ("the excess deaths", "the years of life lost", "the ages")
"""Of the three messages, where they are left out."""
AS_GIVEN_TITLE = "The deaths as the data give them"
AS_GIVEN = Finding(
    "What the data hold",
    "The chart shows the deaths as the data give them. It is no result, and should not be quoted "
    "as one.",
)
TOO_FAR = (
    "The baseline lies over ten years away, so any total would hold the progress of all that time."
)
_SHOWS = 0.0005  # a smaller share would be written 0.0 %
_WORTH_SAYING = 0.1  # years that went the other way, as a share of those that went the main way


def large(amount: float) -> str:
    """The large figure of a finding, whose meaning follows it."""
    return words.rough(amount) if abs(amount) > 0.5 else "No"


def told_apart(totals: Totals) -> tuple[str, str]:
    """The deaths and the expected deaths, with digits enough to show their difference.

    >>> told_apart(Totals(1_256_359, 1_259_940, 0, 366, None, None))
    ('1.256 million', '1.26 million')
    """
    share = abs(totals.p_score)
    digits = 3 if not _SHOWS <= share < 0.02 else 4 if share >= 0.002 else 5
    return words.rough(totals.deaths, digits), words.rough(totals.expected_deaths, digits)


def _tone(found: Summary, amount: float) -> Tone:
    """Only what can be called a loss or a gain gets the colour of one."""
    judged = found.against.other or (found.against.is_expectation and found.verdict)
    if not (judged and found.is_clear) or amount * found.totals.mul <= 0:
        return "neutral"
    return "loss" if amount > 0 else "gain"


def _unclear(found: Summary) -> str:
    """What holds for a total that is not clear."""
    if not (found.against.is_expectation and found.verdict):
        return "may be no more than chance"
    if found.leaning:
        return "is sometimes seen in ordinary years too"
    return "may be no more than ordinary ups and downs"


def how_many(found: Summary) -> Finding:
    (excess, _), totals, whom = rounded_toll(found), found.totals, words.among(found.sex)
    way = "more" if totals.excess_deaths >= 0 else "fewer"
    noun, share = "death" if round(abs(excess)) == 1 else "deaths", abs(totals.p_score)
    rates = f"at the death rates of {baseline_words(found)}"
    basis = rates if against(found) else yardstick(found.against)
    meaning = qualified(f"{way} {noun}{whom} than {basis}", found)
    deaths, expected = told_apart(totals)
    than = f"{words.rough_percent(share)} {way} than" if share >= _SHOWS else "about as many as"
    opening = "There were an estimated" if found.sources[0].modelled else "There were"
    if found.sources[0].interpolated:
        opening = "The approximate table, which holds no shock, gives"
    text = (
        f"{opening} {deaths} deaths{whom} in {words.the(found.place)} in "
        f"{found.span.label}, {than} the {expected} that the same "
        f"people would have had {rates}."
    )
    if not found.is_clear:
        text += f" A difference of this size {_unclear(found)}."
    elif way == "more" and (found.against.is_expectation or found.against.other):
        text += " The difference is called excess deaths."
    return Finding(HOW_MANY, text, None, large(excess), meaning, _tone(found, excess))


def is_split(found: Summary, result: Shock) -> bool:
    """Whether the years lost may be told as a cost of each excess death."""
    is_a_yardstick = found.against.is_expectation or found.against.other
    return bool(is_a_yardstick and found.is_clear and not result.split_withheld)


def spread_over_all(found: Summary) -> str:
    who = "all" if found.sex == "both" else f"all {words.PERSONS[found.sex]}"
    mul = found.totals.mul
    each = lost_or_gained(mul) if round(mul, 2) else "next to nothing for"
    return (
        f"Spread over {who} who died, that is {each} each. This is called the Mean Unfulfilled "
        "Lifespan (MUL)."
    )


def how_much_life(found: Summary, result: Shock) -> Finding:
    (excess, years), mul = rounded_toll(found), found.totals.mul
    meaning = f"years of life {'gained' if mul < 0 else 'lost'}{words.among(found.sex)}"
    said = [spread_over_all(found)]
    if is_split(found, result):
        each = words.years(float(result.loss.yll_per_excess_death))
        said.append(f"Each {'averted death saved' if mul < 0 else 'excess death cost'} {each}.")
    elif result.split_withheld and (found.is_clear or excess * years < 0):
        said.append(result.split_withheld)
    said.append(_life_expectancy(found, result))
    if not found.is_clear:
        said.append(f"A {'gain' if mul < 0 else 'loss'} of this size {_unclear(found)}.")
    meaning = qualified(meaning + against(found), found)
    return Finding(HOW_MUCH, " ".join(said), None, large(years), meaning, _tone(found, years))


def without_totals(found: Summary, result: Shock) -> Finding:
    return Finding("Life expectancy", _life_expectancy(found, result))


def _life_expectancy(found: Summary, result: Shock) -> str:
    digits = 1 if abs(result.e0_change) >= 0.5 else 2
    whose = "Life" if found.sex == "both" else f"{words.capital(words.PERSONS[found.sex])}'s life"
    other = f"for {baseline_words(found)}" if against(found) else yardstick(found.against)
    text = (
        f"{whose} expectancy at birth {'averaged' if found.span.several else 'was'} "
        f"{words.number(result.e0, digits)} years, against "
        f"{words.number(result.e0_expected, digits)} {other}."
    )
    if round(result.e0_change, 2) * round(result.mul, 2) > 0:
        return f"{text} It weighs the ages differently, and so points the other way."
    return text


def at_what_ages(found: Summary, result: Shock, causes: str) -> tuple[Finding, str]:
    """With a title for its chart, if it has a better one. `causes` is said last, if known."""
    ages, topic = five_year_groups(result.shock_table.ages), AGES + ", and from what" * bool(causes)
    sign, verb, opposite = (-1, "gained", "lost") if result.mul < 0 else (1, "lost", "gained")
    years = sign * regroup(result.loss.yll_by_age, result.shock_table.ages, ages)
    main, opposed = years.clip(min=0), -years.clip(max=0).sum()
    if not main.any():
        return Finding(topic, f"No age group lost or gained any years. {causes}".strip()), ""
    both_ways = (
        f"Some age groups {verb} {words.rough(main.sum(), 2)} years, and others {opposite} "
        f"{words.rough(opposed, 2)}. "
    ) * bool(opposed >= _WORTH_SAYING * main.sum())
    if not found.is_clear:
        text = f"No age is singled out, as such a total {_unclear(found)}."
        title = f"The years lost and gained at each age in {found.span.label}"
        return Finding(topic, f"{both_ways}{text} {causes}".strip()), title
    whole = main if both_ways else years
    first, last = _narrowest_half(whole)
    named, peak = _ages(ages, first, last), int(main.argmax())
    share = whole[first:last].sum() / whole.sum()
    is_plain = is_split(found, result) and not both_ways
    contrast = _old_and_young(result, ages, years) if is_plain else ""
    of = f"the {words.rough(main.sum(), 2)}" if both_ways else "the years"
    text = (
        f"{both_ways}Of {of} {verb}, {words.percent(share, 1 if share < 0.51 else 0)} were at "
        f"{named}."
        f"{contrast} {causes}"
    )
    title = f"The {'gain' if sign < 0 else 'loss'} was largest at {_ages(ages, peak, peak + 1)}"
    if not first <= peak < last:  # two different ages would read as a contradiction
        title = f"Most of the years were {verb} at {named}"
    meaning = qualified(f"{verb} most of the years{words.among(found.sex)}{against(found)}", found)
    tone = _tone(found, result.mul)
    return Finding(topic, text.strip(), None, words.capital(named), meaning, tone), title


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
    if not (old := ages >= 75).any():
        return ""
    excess = regroup(result.loss.excess_by_age, result.shock_table.ages, ages)
    of_deaths, of_years = excess[old].sum() / excess.sum(), years[old].sum() / years.sum()
    if not 0.01 < of_years < of_deaths - 0.05 < 0.95:
        return ""
    kind = "averted deaths" if result.mul < 0 else "excess deaths"
    return (
        f" Those aged {ages[old][0]} and over made up {words.percent(of_deaths, 0)} of the "
        f"{kind} but only {words.percent(of_years, 0)} of the years."
    )
