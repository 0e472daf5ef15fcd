"""The key figures of a shock, as the page and the briefing both set them out."""

from dataclasses import dataclass

from core.shock import Shock
from lifeshock import words
from lifeshock.sentences.headline import baseline_words, is_expectation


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
    verdict = (result.verdict or "") if is_expectation(result) else ""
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
            "excess share: fewer deaths than expected"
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
                "gained per averted death" if fewer else "lost per excess death",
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
    if automatic and not result.judgement.is_automatic:
        verdict += f" (the MUL is {words.number(automatic.mul)} against the automatic baseline)"
    figures = {
        "Verdict": verdict,
        "Baseline": baseline_words(result) + (", automatic" * result.judgement.is_automatic),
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
