"""The key figures of a shock, as the page and the briefing both set them out."""

from dataclasses import dataclass

from core.shock import Shock
from lifeshock import words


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
    p_score = words.span(100 * intervals.p_score.low, 100 * intervals.p_score.high, 1)
    found = [
        Figure(
            f"mul {result.direction}",
            f"{words.number(result.mul)} years",
            "Mean Unfulfilled Lifespan (MUL)",
            "years lost, averaged over all who died",
        ),
        Figure(
            "share",
            words.percent(float(loss.excess_share)),
            "excess share: fewer deaths than expected"
            if fewer
            else "of deaths were excess, P/(1+P)",
            f"P = excess/expected deaths: {words.percent(float(loss.p_score))} ({p_score})",
            "=" if each else "",
        ),
    ]
    if each:
        found.append(
            Figure(
                "each",
                f"{words.number(float(loss.yll_per_excess_death), 1)} years",
                "gained per averted death" if fewer else "lost per excess death",
                f"95\u00a0% interval {words.span(*each, 1)}",
                "×",
            )
        )
    e0 = Figure(
        "e0",
        f"{words.number(result.e0_change, signed=True)} years",
        "change in life expectancy (e0)",
        f"95\u00a0% interval {words.span(*intervals.e0_change)}",
    )
    return [*found, e0]
