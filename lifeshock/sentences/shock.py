"""Sentences on a shock."""

from collections.abc import Sequence

from core.shock import Shock
from lifeshock.words import PERSONS, capital, number, percent, rough, span, the, years

_SAME = 0.05  # years


def baseline_words(result: Shock) -> str:
    baseline, other = result.baseline, result.reference
    when = f"the {baseline.label}" if baseline.trend else baseline.label
    if other is None:
        return when
    return f"{PERSONS[other.sex]} in {the(other.place)} ({baseline.label})"


def headline(result: Shock) -> str:
    who = f"{PERSONS[result.sex]} who died in {the(result.place)} in {result.year}"
    rates = f" at the death rates of {baseline_words(result)}" if result.reference else ""
    if result.direction == "unclear":
        opening = "No clear gap" if result.reference else "No clear change"
        return f"{opening}: {who} lived about as long as expected{rates}."
    way = "less" if result.direction == "loss" else "longer"
    usual = ""
    if result.ordinary and result.ordinary.mul.holds(result.mul):
        usual = ", which is within the range of earlier years"
    return f"{capital(who)} lived on average {years(result.mul)} {way} than expected{rates}{usual}."


def certainty(result: Shock) -> str:
    text = (
        f"Against {baseline_words(result)}, the MUL is {number(result.mul)} years "
        f"(95\u00a0% interval {span(*result.intervals.mul)})"
    )
    if result.direction == "unclear":
        text += ", which chance alone could explain"
    text += "." if round(result.mul, 2) >= 0 else "; a negative MUL means years gained."
    if ordinary := result.ordinary:
        verdict = "is within that range" if ordinary.mul.holds(result.mul) else "lies outside it"
        text += (
            f" In {ordinary.years[0]}–{ordinary.years[-1]} the same measure ran from "
            f"{span(*ordinary.mul)}: {result.year} {verdict}."
        )
    return text


def totals(result: Shock) -> str:
    loss = result.loss
    days = abs(result.yll_per_person) * 365.25
    return (
        f"There were {rough(float(loss.deaths))} deaths, {rough(float(loss.excess_deaths))} "
        f"{'more' if loss.excess_deaths >= 0 else 'fewer'} than expected "
        f"(P-score {percent(float(loss.p_score))}). In all, {rough(float(loss.yll))} years of "
        f"life were {'lost' if loss.yll >= 0 else 'gained'}: {number(days, 1)} days for each "
        "person in the population."
    )


def beside_e0(result: Shock, standardized: float, standard: str) -> str:
    """Why the MUL, the fall in e0 and the standardized MUL differ here."""
    fall = -result.e0_change
    ages = result.shock_table.age_at_death
    older = result.loss.deaths_by_age @ ages / result.loss.deaths - float(result.shock_table.e0)
    if abs(result.mul - fall) < _SAME:
        first = "The MUL and the fall in life expectancy nearly agree"
        cause = "the real age structure weighs this shock much as the life table's does"
    else:
        first = (
            f"The MUL is {'above' if result.mul > fall else 'below'} the fall in life expectancy"
        )
        cause = (
            "it weighs the same change in death rates by the real population, whose dead were on "
            f"average {years(float(older))} {'older' if older > 0 else 'younger'} than the life "
            "table's"
        )
    return (
        f"{first} ({number(result.mul)} and {number(fall)} years) because {cause}; with the "
        f"{standard} standard population it would be {number(standardized)}."
    )


def baseline_matters(results: Sequence[Shock]) -> str:
    values = [result.mul for result in results]
    if len(results) == 1:
        return "The data allow no other usual baseline"
    if min(values) < 0 < max(values):
        return f"The baseline decides the sign: the MUL runs from {span(min(values), max(values))}"
    return f"Across the usual baselines, the MUL runs from {span(min(values), max(values))} years"
