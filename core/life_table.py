"""Period life tables on any age grid. Every function works on the last axis."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.ages import check_grid, widths
from core.errors import LifeshockError
from core.types import Array, Ints, Sex, ratio

# Andreev and Kingkade (2015): two thresholds of m0, two lines, and the constant above them.
_INFANT_RULES = {
    "male": (0.023, 0.08307, (0.14929, -1.99545), (0.02832, 3.26021), 0.29915),
    "female": (0.01724, 0.06891, (0.14903, -2.05527), (0.04667, 3.88089), 0.31411),
}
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
        lost = self.ux * (1 - (n - self.ax) * self.qx / n)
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
    _check_rates(mx, ages)
    n = widths(ages)
    ax = _years_lived_by_the_dying(mx, ages, sex)

    # In place, because whole countries and thousands of draws pass through here.
    person_years = n - ax
    person_years *= mx
    person_years += 1
    np.divide(n, person_years, out=person_years)  # L/l
    person_years[..., -1] = ax[..., -1]
    qx = person_years * mx
    np.minimum(qx, 1.0, out=qx)
    qx[..., -1] = np.where(np.isnan(mx[..., -1]), np.nan, 1.0)

    lx = np.empty_like(qx)
    lx[..., 0] = 1
    np.subtract(1, qx[..., :-1], out=lx[..., 1:])
    np.cumprod(lx, axis=-1, out=lx)
    Lx = lx * person_years
    if (lx[..., -1] < 1e-250).any():
        ex = _expectancy_by_recursion(person_years, qx)
    else:
        ex = np.empty_like(Lx)
        np.cumsum(Lx[..., ::-1], axis=-1, out=ex[..., ::-1])
        ex /= lx
    return LifeTable(ages, mx, ax, qx, lx, lx * qx, Lx, ex)


def _check_rates(mx: Array, ages: Ints) -> None:
    check_grid(ages)
    if mx.shape[-1:] != ages.shape:
        raise LifeshockError(f"Give one death rate for each of the {len(ages)} age groups.")
    if mx.size and (np.fmin.reduce(mx, axis=None) < 0 or np.fmax.reduce(mx, axis=None) == np.inf):
        raise LifeshockError("Death rates must be finite and not negative: check the counts.")
    if (mx[..., -1] == 0).any():
        raise LifeshockError(
            "The open age group has a death rate of 0, so nobody in it would ever die: "
            "pool it with younger ages."
        )


def _expectancy_by_recursion(person_years: Array, qx: Array) -> Array:
    """Slower than T/l, but defined at ages that nobody reaches."""
    ex = person_years.copy()
    for x in range(ex.shape[-1] - 2, -1, -1):
        ex[..., x] += (1 - qx[..., x]) * ex[..., x + 1]
    return ex


def _years_lived_by_the_dying(mx: Array, ages: Ints, sex: Sex) -> Array:
    n = widths(ages)
    if (n == 1).all():
        ax = np.full(mx.shape, 0.5)
    else:
        ax = np.where(n == 1, 0.5, _wide_group_ax(mx, ages))
    if n[0] == 1:
        ax[..., 0] = _infant_ax(mx[..., 0], sex)
    extreme = mx > 1
    if extreme.any():
        ax[extreme] = _constant_hazard_ax(mx[extreme], np.broadcast_to(n, mx.shape)[extreme])
    ax[..., -1] = 1 / mx[..., -1]
    return ax


def _infant_ax(m0: Array, sex: Sex) -> Array:
    if sex == "both":
        return (_infant_ax(m0, "female") + _infant_ax(m0, "male")) / 2
    low, high, first, second, constant = _INFANT_RULES[sex]
    above = np.where(m0 < high, second[0] + second[1] * m0, constant)
    return np.where(m0 < low, first[0] + first[1] * m0, above)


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
