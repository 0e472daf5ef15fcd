"""The three mean ages at death, and CAL, for every year of a population."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.mean_ages.cohorts import constant_births
from core.mortality.population import Mortality
from core.notes import Note
from core.provenance import Place, Source
from core.span import spans
from core.types import Array, Ints, Mask, Sex, ratio

ESTIMATE_ABOVE = 0.05


@dataclass(frozen=True, eq=False)
class Trends:
    """One value a year, NaN where the data do not allow one."""

    place: Place
    source: Source
    sex: Sex
    years: Ints
    mad: Array
    mad_st: Array
    e0: Array
    cal: Array
    cal_left_sum: Array
    borrowed_share: Array
    """Share of the standardized deaths in cohorts born before the data start."""
    notes: tuple[Note, ...]

    @property
    def is_estimate(self) -> Mask:
        """Where MADst and CAL lean on borrowed rates."""
        return self.borrowed_share > ESTIMATE_ABOVE


def mean_age_at_death(deaths: Array, age_at_death: Array) -> Array:
    """Mean age of a death distribution (Sauerberg and Luy 2024, eq. 12)."""
    return ratio((deaths * age_at_death).sum(axis=-1), deaths.sum(axis=-1))


def trends(mortality: Mortality) -> Trends:
    mortality.refresh()
    births = constant_births(mortality)
    tables, survivors, deaths = births.tables, births.survivors, births.deaths
    age_at_death = tables.age_at_death
    n = np.diff(mortality.ages)
    in_open_group = survivors[:, -1] * tables.ex[:, -1]
    lived_per_survivor = n - (n - tables.ax[:, :-1]) * tables.qx[:, :-1]

    def where_known(values: Array) -> Array:
        return np.where(mortality.has_rates, values, np.nan)

    mad = mean_age_at_death(mortality.deaths, age_at_death)
    borrowed = where_known((deaths * births.borrowed).sum(axis=-1) / deaths.sum(axis=-1))
    return Trends(
        mortality.place,
        mortality.source,
        mortality.sex,
        mortality.years,
        mad=np.where(mortality.has_counts, mad, np.nan),
        mad_st=where_known(mean_age_at_death(deaths, age_at_death)),
        e0=where_known(tables.e0),
        cal=where_known((survivors[:, :-1] * lived_per_survivor).sum(axis=-1) + in_open_group),
        cal_left_sum=where_known((survivors[:, :-1] * n).sum(axis=-1) + in_open_group),
        borrowed_share=borrowed,
        notes=(*mortality.notes, *_notes(mortality, borrowed)),
    )


def _notes(mortality: Mortality, borrowed: Array) -> Iterator[Note]:
    years, known = mortality.years, mortality.years[mortality.has_rates]
    estimated = years[borrowed > ESTIMATE_ABOVE]
    text = (
        f"MADst and CAL are estimates for {spans(estimated)}: cohorts born before {known[0]} "
        "borrow that year's death rates, which overstates the level but hardly moves the change "
        "from year to year."
    )
    yield Note("borrowed cohorts", text, years=estimated)
    if (rates_only := years[mortality.has_rates & ~mortality.has_counts]).size:
        text = f"MAD is missing for {spans(rates_only)}: there are rates but no counts."
        yield Note("rates without counts", text, years=rates_only)
    if (holes := years[~mortality.has_rates & (years > known[0]) & (years < known[-1])]).size:
        text = f"There are no data for {spans(holes)}; later MADst and CAL interpolate those rates."
        yield Note("rates interpolated", text, years=holes)
