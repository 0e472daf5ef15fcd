"""Period life tables on any age grid. Every function works on the last axis."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.errors import LifeshockError
from core.mortality.ages import check_grid, widths
from core.types import Array, Ints, Sex, ratio

# Andreev and Kingkade (2015): a0 is a line in m0 between thresholds. Each sex has two thresholds;
# the lines are listed for the five pieces that all four make, so that both sexes can be averaged.
_INFANT_THRESHOLDS = np.array([0.01724, 0.023, 0.06891, 0.08307])
_BOYS = np.array([(0.14929, -1.99545)] * 2 + [(0.02832, 3.26021)] * 2 + [(0.29915, 0)]).T
_GIRLS = np.array([(0.14903, -2.05527)] + [(0.04667, 3.88089)] * 2 + [(0.31411, 0)] * 2).T
_INFANT_LINES = {"male": _BOYS, "female": _GIRLS, "both": (_BOYS + _GIRLS) / 2}
_TODDLER_AX = 1.5  # ages 1–4; the Coale–Demeny values run from 1.35 to 1.65
_FIRST_GROUP_SHARE = 0.2  # in a wide first group most deaths are those of infants
_STEEPEST_SLOPE = 0.2  # per year of age; anything steeper is noise in a small population
_GOMPERTZ_SLOPE = 0.095


@dataclass(frozen=True, eq=False)
class LifeTable:
    """Columns in the usual notation, with a radix of 1."""

    ages: Ints
    mx: Array
    ax: Array
    qx: Array
    lx: Array
    dx: Array
    Lx: Array
    ex: Array

    @property
    def e0(self) -> Array:
        return self.ex[..., 0]

    @property
    def age_at_death(self) -> Array:
        return self.ages + self.ax

    @cached_property
    def ux(self) -> Array:
        """Years gained by surviving a closed group, against dying in it."""
        gained = widths(self.ages) - self.ax
        gained[..., :-1] += self.ex[..., 1:]
        return gained

    @cached_property
    def wx(self) -> Array:
        """Years lost by one extra death in each group: u·L/(n·l), and e in the open group."""
        n = widths(self.ages)
        lost = self.ux * (1 - (1 - self.ax / n) * self.qx)
        lost[..., -1] = self.ex[..., -1]
        return lost

    def __getitem__(self, rows: int | slice | Ints) -> "LifeTable":
        columns = (self.mx, self.ax, self.qx, self.lx, self.dx, self.Lx, self.ex)
        return LifeTable(self.ages, *(column[rows] for column in columns))


def life_table(mx: Array, ages: Ints, sex: Sex = "both") -> LifeTable:
    """Build life tables from death rates. A row of NaN gives a row of NaN.

    >>> round(float(life_table(np.array([0.0, 0.0, 0.1]), np.array([0, 1, 60])).e0), 6)
    70.0
    """
    mx, ages = np.asarray(mx, dtype=float), np.asarray(ages)
    highest = _checked_rates(mx, ages)
    n = widths(ages)
    ax = _years_lived_by_the_dying(mx, ages, n, sex, highest)

    # In place, because whole countries and thousands of draws pass through here.
    person_years = n - ax
    person_years *= mx
    person_years += 1
    np.divide(n, person_years, out=person_years)  # L/l
    person_years[..., -1] = ax[..., -1]
    qx = person_years * mx
    np.minimum(qx, 1.0, out=qx)
    qx[..., -1] = np.sign(mx[..., -1])  # 1, or NaN for a missing year

    lx = np.empty(mx.shape)
    np.subtract(1, qx.ravel()[:-1], out=lx.ravel()[1:])  # all rows as one, shifted by an age
    lx[..., 0] = 1
    np.multiply.accumulate(lx, axis=-1, out=lx)
    Lx = lx * person_years
    if np.count_nonzero(lx[..., -1] < 1e-250):
        ex = _expectancy_by_recursion(person_years, qx)
    else:
        ex = person_years
        np.add.accumulate(Lx[..., ::-1], axis=-1, out=ex[..., ::-1])
        ex /= lx
    return LifeTable(ages, mx, ax, qx, lx, lx * qx, Lx, ex)


def _checked_rates(mx: Array, ages: Ints) -> float:
    """The highest rate."""
    check_grid(ages)
    if mx.shape[-1:] != ages.shape:
        raise LifeshockError(f"Give one death rate for each of the {len(ages)} age groups.")
    highest = float(np.fmax.reduce(mx, axis=None, initial=0))
    if highest == np.inf or np.fmin.reduce(mx, axis=None, initial=0) < 0:
        raise LifeshockError("Death rates must be finite and not negative: check the counts.")
    if np.count_nonzero(mx[..., -1] == 0):
        raise LifeshockError(
            "The open age group has a death rate of 0, so nobody in it would ever die: "
            "pool it with younger ages."
        )
    return highest


def _expectancy_by_recursion(person_years: Array, qx: Array) -> Array:
    """Slower than T/l, but defined at ages that nobody reaches."""
    ex = person_years.copy()
    for x in range(ex.shape[-1] - 2, -1, -1):
        ex[..., x] += (1 - qx[..., x]) * ex[..., x + 1]
    return ex


def _years_lived_by_the_dying(mx: Array, ages: Ints, n: Array, sex: Sex, highest: float) -> Array:
    if ages[-1] == len(ages) - 1:
        ax = np.full(mx.shape, 0.5)
    else:
        ax = np.where(n == 1, 0.5, _wide_group_ax(mx, ages))
    if n[0] == 1:
        piece = _INFANT_THRESHOLDS.searchsorted(mx[..., 0], side="right")
        intercept, slope = _INFANT_LINES[sex]
        ax[..., 0] = intercept[piece] + slope[piece] * mx[..., 0]
    if highest > 1:
        extreme = np.flatnonzero(mx > 1)
        ax.flat[extreme] = _constant_hazard_ax(mx.flat[extreme], n[extreme % len(n)])
    ax[..., -1] = 1 / mx[..., -1]
    return ax


def _constant_hazard_ax(rate: Array, n: Array) -> Array:
    z = rate * n
    tiny = np.abs(z) < 1e-4
    safe = np.where(tiny, 1.0, z)
    return n * np.where(tiny, 0.5 - z / 12, 1 / safe - 1 / np.expm1(np.minimum(safe, 700)))


def _wide_group_ax(mx: Array, ages: Ints) -> Array:
    """Greville's rule, n/2 − n²(m − k)/12, in the closed form of which it is the first term.

    k is the slope of the log rate between the two neighbouring groups.
    """
    n = widths(ages)
    middle = ages + n / 2
    slope = np.full(mx.shape, _GOMPERTZ_SLOPE)
    # The open group has no mid-point and the first group is off the curve: neither is a neighbour.
    younger, older = mx[..., 1:-3], mx[..., 3:-1]
    known = (younger > 0) & (older > 0)
    local = np.log(np.where(known, ratio(older, younger), 1)) / (middle[3:-1] - middle[1:-3])
    slope[..., 2:-2] = np.where(known, local.clip(-_STEEPEST_SLOPE, _STEEPEST_SLOPE), 0)
    ax = _constant_hazard_ax(mx - slope, n)
    ax[..., 0] = _FIRST_GROUP_SHARE * n[0]
    ax[..., (ages == 1) & (n == 4)] = _TODDLER_AX
    # q reaches 1 where a·m does, so a is held well short of that.
    ceiling = np.maximum(_constant_hazard_ax(mx, n), ratio(0.9, mx, np.inf))
    return np.asarray(np.minimum(ax, ceiling))
