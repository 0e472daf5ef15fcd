"""How far baselines miss in a population of a given size and level of mortality.

It stands in where a place has too few ordinary years of its own.
"""

from math import exp, hypot, log

from core.positions import Miss, Position

_CALM_E0 = 75  # above it the swings shrink no further: influenza and heat remain
_MIDDLING_DEATHS = 100_000
# From `python -m tools.calibration`. By kind of baseline (is it a trend?), one row each for
# the MUL, log(1 + P) and the change in e0: the weights of `features`.
SPREAD = {
    True: (
        (-3.79, 0.39, 0.60, -0.07, -0.06),
        (-3.71, 0.32, 0.54, -0.07, -0.06),
        (-3.80, 0.37, 0.58, -0.07, -0.06),
    ),
    False: (
        (-3.54, 0.23, 0.51, -0.05, -0.03),
        (-3.55, 0.18, 0.38, -0.06, -0.05),
        (-3.59, 0.21, 0.43, -0.05, -0.05),
    ),
}
PROGRESS = (0.0178, 0.0113, 0.0147)
"""The yearly fall in log death rates, which a baseline without a trend does not foresee."""


def years_behind(position: Position) -> float:
    """From the middle of a baseline without a trend to the middle of the years compared."""
    return position.ahead + (position.last - position.first) / 2


def features(position: Position, miss: Miss) -> tuple[float, ...]:
    distance = position.ahead if position.trend else years_behind(position)
    level = max(_CALM_E0 - miss.e0_expected, 0) / 10
    size = log(miss.expected_deaths / len(position.years) / _MIDDLING_DEATHS)
    # Under high mortality epidemics swing a small population more than chance alone does.
    return 1.0, level, log(distance), log(len(position.years)), level * size


def centres_and_spreads(position: Position, miss: Miss) -> list[tuple[float, float]]:
    """Mean and standard deviation of the MUL, of log(1 + P) and of the change in e0."""
    x, found = features(position, miss), []
    behind = 0 if position.trend else years_behind(position)
    for weights, progress, noise, per_rise in zip(
        SPREAD[position.trend], PROGRESS, miss.noise, miss.per_rise, strict=True
    ):
        swing = exp(sum(w * value for w, value in zip(weights, x, strict=True)))
        found.append((-progress * behind * per_rise, hypot(noise, swing * per_rise)))
    return found
