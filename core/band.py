"""The ordinary band: what a baseline misses by, in 95 of 100 years without a shock."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import expm1, hypot, log1p, sqrt

from core.generic_band import centres_and_spreads
from core.positions import Miss, Position
from core.shock_years import OrdinaryYears
from core.uncertainty import Interval, Z

MOST_POSITIONS, FEWEST_POSITIONS = 20, 8
# A verdict tests both the MUL and the P-score, so chance gets two tries at leaving the band.
_Z_FOR_CHANCE = 2.241403  # 97.5 % for each, so at least 95 % for both


@dataclass(frozen=True)
class Band:
    mul: Interval
    p_score: Interval
    e0_change: Interval
    generic: bool
    """Too few past positions: the band is that of populations of this size and mortality."""
    years: tuple[int, ...]
    """The past positions, each by the first year that was set against its baseline."""
    misses: tuple[float, ...]
    """Their MULs."""


def past_positions(ordinary: OrdinaryYears, position: Position) -> list[Position]:
    """The latest places of the same design, slid back, that lie wholly in ordinary years."""
    needed, ends = position.end - position.first + 1, []
    for end in reversed(ordinary.run):
        if end < position.start and ordinary.run[end] >= needed:
            ends.append(end)
            if len(ends) == MOST_POSITIONS:
                break
    return [position.slid(position.end - end) for end in reversed(ends)]


def band(position: Position, past: Sequence[Position], misses: Mapping[Position, Miss]) -> Band:
    """Never narrower than the Poisson noise of the position itself."""
    own, earlier = misses[position], [misses[p] for p in past]
    muls = tuple(miss.mul for miss in earlier)
    generic = len(past) < FEWEST_POSITIONS
    if generic:
        limits = [(centre, Z * spread) for centre, spread in centres_and_spreads(position, own)]
    else:
        columns = muls, [log1p(m.p_score) for m in earlier], [m.e0_change for m in earlier]
        limits = [_centre_and_reach(column, position.trend) for column in columns]
    mul, log_p, e0_change = (
        _around(centre, max(reach, _Z_FOR_CHANCE * noise))
        for (centre, reach), noise in zip(limits, own.noise, strict=True)
    )
    p_score = Interval(expm1(log_p.low), expm1(log_p.high))
    return Band(mul, p_score, e0_change, generic, tuple(p.start for p in past), muls)


def _around(centre: float, reach: float) -> Interval:
    return Interval(centre - reach, centre + reach)


def _centre_and_reach(values: Sequence[float], trend: bool) -> tuple[float, float]:
    """A trend should miss by nothing on average; any other baseline lags behind progress."""
    n = len(values)
    if trend:
        return 0.0, student_t(n) * hypot(*values) / sqrt(n)
    mean = sum(values) / n
    deviation = hypot(*(value - mean for value in values)) / sqrt(n - 1)
    return mean, student_t(n - 1) * deviation * sqrt(1 + 1 / n)


def student_t(freedom: int) -> float:
    """The 97.5th percentile of Student's t (Abramowitz and Stegun 1964, 26.7.5).

    >>> round(student_t(7), 3), round(student_t(20), 3)
    (2.365, 2.086)
    """
    return (
        Z + (2.372272 + (2.822499 + (2.555850 + 1.589534 / freedom) / freedom) / freedom) / freedom
    )
