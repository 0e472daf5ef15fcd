"""Sentences on a shock that go beyond its headline."""

from collections.abc import Sequence

from core.shock import Shock
from lifeshock.sentences.headline import baseline_words
from lifeshock.words import number, span, years

_SAME = 0.05  # years


def certainty(result: Shock) -> str:
    """For readers who know what an interval is."""
    text = (
        f"Against {baseline_words(result)}, the MUL is {number(result.mul)} years "
        f"(95\u00a0% interval {span(*result.intervals.mul)})"
    )
    text += "." if round(result.mul, 2) >= 0 else "; a negative MUL means years gained."
    text += " That interval allows for chance in the counts alone."
    if band := result.band:
        text += f" In ordinary years, such a baseline gives an MUL from {span(*band.mul)}."
    return text


def per_person(result: Shock) -> str:
    days = abs(result.yll_per_person) * 365.25
    each_year = " in each year" if result.span.several else ""
    return (
        f"Spread over everyone alive, the years {'lost' if result.mul >= 0 else 'gained'} come to "
        f"{number(days, 1)} days a person{each_year}."
    )


def beside_e0(result: Shock, standardized: float, standard: str) -> str:
    """Why the MUL, the fall in e0 and the standardized MUL differ here."""
    fall = -result.e0_change
    ages = result.shock_table.age_at_death
    older = result.loss.deaths_by_age @ ages / result.loss.deaths - result.e0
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
