"""The key figures of a shock, and the sentences that go beyond its headline."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.annual.shock import Shock
from lifeshock.results.summary import summary_of
from lifeshock.text import words
from lifeshock.text.baseline import baseline_words
from lifeshock.text.words import number, span, years

_SAME = 0.05  # years


@dataclass(frozen=True)
class Figure:
    kind: str
    value: str
    meaning: str
    detail: str
    sign: str = ""
    """Links it to the figure before."""


def key_figures(result: Shock) -> list[Figure]:
    """MUL = share × years each, where that split has a meaning, and the change in e0."""
    loss, intervals = result.loss, result.intervals
    each = None if result.split_withheld else intervals.yll_per_excess_death
    fewer = loss.excess_share < 0
    verdict = (result.verdict or "") if summary_of(result).against.is_expectation else ""
    found = [
        Figure(
            f"mul {verdict}",
            f"{words.number(result.mul)} years",
            "Mean Unfulfilled Lifespan (MUL)",
            "below zero: years were gained"
            if result.mul < 0
            else "years lost, averaged over all who died",
        ),
        Figure(
            "share",
            words.percent(float(loss.excess_share)),
            "excess share: fewer deaths than at the baseline's rates"
            if fewer
            else "of deaths were excess, P/(1+P)",
            f"P = excess over expected deaths = {words.percent(float(loss.p_score))}",
            "=" if each else "",
        ),
    ]
    if each:
        found.append(
            Figure(
                "each",
                f"{words.number(float(loss.yll_per_excess_death), 1)} years",
                "gained for each death fewer" if fewer else "lost per excess death",
                f"{words.span(*each, 1)}, allowing for chance",
                "×",
            )
        )
    e0 = Figure(
        "e0",
        f"{words.number(result.e0_change, signed=True)} years",
        "life expectancy (e0) against the baseline",
        f"{words.number(result.e0)} against {words.number(result.e0_expected)}"
        + (", on average" if result.span.several else ""),
    )
    return [*found, e0]


def labelled_figures(result: Shock) -> dict[str, str]:
    """For a terminal or a notebook."""
    loss, band, automatic = result.loss, result.band, result.judgement.automatic
    verdict = str(result.verdict or "none")
    if result.leaning:
        verdict += f", leaning to a {result.leaning}"
    if automatic and not result.judgement.is_automatic:
        verdict += f" (the MUL is {words.number(automatic.mul)} against the automatic baseline)"
    figures = {
        "Verdict": verdict,
        "Baseline": baseline_words(summary_of(result))
        + (", automatic" * result.judgement.is_automatic),
        "Mean Unfulfilled Lifespan (MUL)": f"{words.number(result.mul)} years",
    }
    if not result.split_withheld:
        figures["= share of deaths that were excess"] = words.percent(float(loss.excess_share))
        each = words.number(float(loss.yll_per_excess_death), 1)
        figures["× years lost per excess death"] = f"{each} years"
    if band:
        figures["MUL of ordinary years"] = f"{words.span(*band.mul)} years"
    return figures | {
        "Deaths": f"{words.number(float(loss.deaths), 0)}, against "
        f"{words.number(float(loss.deaths - loss.excess_deaths), 0)} at the baseline's rates",
        "Life expectancy": f"{words.number(result.e0)} years, against "
        f"{words.number(result.e0_expected)}",
    }


def certainty(result: Shock) -> str:
    """For readers who know what an interval is."""
    text = (
        f"Against {baseline_words(summary_of(result))}, the MUL is {number(result.mul)} years "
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
    """How the MUL, the change in e0 and the standardized MUL differ here."""
    ages = result.shock_table.age_at_death
    older = float(result.loss.deaths_by_age @ ages / result.loss.deaths - result.e0)
    is_alike = abs(result.mul + result.e0_change) < _SAME
    return (
        f"The MUL is {number(result.mul)} years, and against the baseline life expectancy "
        f"{words.moved(result.e0_change)}{', nearly the same in size' * is_alike}. The first "
        f"weighs the change in death rates by the real population, whose dead were on average "
        f"{years(older)} {'older' if older > 0 else 'younger'} than the life table's. With the "
        f"{standard} standard population the MUL would be {number(standardized)}."
    )


def baseline_matters(results: Sequence[Shock]) -> str:
    values = [result.mul for result in results]
    if len(results) == 1:
        return "The data allow no other usual baseline"
    runs = f"the MUL of {results[0].span.label} runs from {span(min(values), max(values))} years"
    if min(values) < 0 < max(values):
        return f"The baseline decides the sign: {runs}"
    return f"Across the usual baselines, {runs}"
