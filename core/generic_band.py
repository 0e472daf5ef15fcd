"""How far baselines miss in a population of a given size and level of mortality.

It stands in where a place has too few ordinary years of its own.
"""

from math import exp, hypot, log

from core.positions import Miss, Position

# From `python -m tools.calibration fit`. By kind of baseline (is it a trend?), one row each for
# the MUL, log(1 + P) and the change in e0: the weights of `features`.
SPREAD = {
    True: ((-3.7, 0.2, 0.4, 0.0),) * 3,
    False: ((-3.7, 0.2, 0.4, 0.0),) * 3,
}
PROGRESS = (0.015, 0.015, 0.015)
"""The yearly fall in log death rates, which a baseline without a trend does not foresee."""


def years_behind(position: Position) -> float:
    """From the middle of a baseline without a trend to the middle of the years compared."""
    return position.ahead + (position.last - position.first) / 2


def features(position: Position, miss: Miss) -> tuple[float, ...]:
    distance = position.ahead if position.trend else years_behind(position)
    return 1.0, (75 - miss.e0_expected) / 10, log(distance), log(len(position.years))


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
