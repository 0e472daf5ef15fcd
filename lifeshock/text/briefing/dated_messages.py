"""The first page of a briefing that has only daily, weekly or monthly deaths."""

from core.dated.rolling import Rolling
from lifeshock.results.summary import Summary
from lifeshock.text import dated, words
from lifeshock.text.baseline import yardstick
from lifeshock.text.briefing.footing import against, qualified
from lifeshock.text.briefing.frame import Finding, Tone
from lifeshock.text.briefing.messages import (
    AGES,
    HOW_MANY,
    HOW_MUCH,
    large,
    spread_over_all,
    told_apart,
)

_LEAST_EXCESS = 0.05  # of the expected deaths; below it, the years for each are mostly noise


def _tone(found: Summary, amount: float) -> Tone:
    is_loss = found.verdict == "loss" and found.against.is_expectation and amount > 0
    return "loss" if is_loss else "neutral"


def how_many(found: Summary) -> Finding:
    totals, basis = found.totals, yardstick(found.against)
    if found.cause != "all" and totals.excess_deaths < 0.5:
        return Finding(HOW_MANY, dated.toll(found))
    excess, (deaths, expected) = totals.excess_deaths, told_apart(totals)
    whom, when = words.among(found.sex), dated.seen(found)
    meaning = f"{'more' if excess >= 0 else 'fewer'} deaths{whom} {when} than {basis}"
    estimated = "an estimated " * bool(found.basis & {"estimated", "modelled"})
    text = (
        f"There were {estimated}{deaths} deaths{whom} in {words.the(found.place)} {when}, against "
        f"{expected} {basis}. The difference includes the ordinary ups and downs of that time."
    )
    if found.cause != "all":
        meaning = f"{dated.counted_deaths(found)}{whom} {when}"
        text = f"They come on top of {expected} expected from other causes."
        if not found.is_new_cause:
            text = f"Another {expected} deaths are put down to other causes."
    meaning = qualified(meaning, found, of_years=False)
    return Finding(HOW_MANY, text, None, large(excess), meaning, _tone(found, excess))


def how_much_life(found: Summary) -> Finding:
    """A shortfall of deaths is only counted: nothing here can tell it for a gain."""
    totals, scope = found.totals, f"{words.among(found.sex)} {dated.seen(found)}"
    if totals.yll <= 0:
        text = f"On balance, no more life was lost{scope} than {yardstick(found.against)}."
        if found.cause != "all":
            text = f"No years of life can be put down to {dated.counted_deaths(found)}{scope}."
        return Finding(HOW_MUCH, text)
    text = spread_over_all(found)
    if found.verdict == "ordinary":
        text += " With no peak, it may be no more than ordinary ups and downs."
    meaning = f"years of life lost{scope}{against(found)}"
    if found.cause != "all":
        meaning = f"years of life lost to {dated.counted_deaths(found)}{scope}"
    figure, tone = large(totals.yll), _tone(found, totals.yll)
    return Finding(HOW_MUCH, text, None, figure, qualified(meaning, found), tone)


def at_what_ages(found: Summary, result: Rolling) -> Finding:
    totals = found.totals
    if result.shortcut is None:
        text = (
            "This figure stands in for the ages of those who died. If they were younger than it "
            "assumes, more life was lost, and if they were older, less."
        )
        death = "excess death" if found.cause == "all" else "of these deaths"
        meaning = f"of life are assumed lost with each {death}"
        each = words.years(result.payll)
        if not (
            _tone(found, totals.yll) == "loss" or (dated.is_standing(found) and totals.yll > 0)
        ):
            return Finding(AGES, f"{each} {meaning}. {text}")
        return Finding(AGES, text, None, each, meaning)
    text = (
        f"The deaths are counted in {len(result.series.ages)} age groups, and each death costs the "
        "years that people of its age have left."
    )
    if _tone(found, totals.yll) != "loss" or totals.p_score < _LEAST_EXCESS:
        return Finding(AGES, text)
    meaning = qualified("of life were lost with each excess death", found)
    return Finding(AGES, text, None, words.years(totals.yll / totals.excess_deaths), meaning)
