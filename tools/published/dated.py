"""Excess deaths beside Karlinsky and Kobak's, and how well the ordinary band holds."""

import csv
from datetime import date
from statistics import median
from typing import NamedTuple

import numpy as np

from core.rolling import Rolling
from core.series import Step
from lifeshock.curves import curve
from lifeshock.sentences.within import outside_band
from tools import reference

WORLD = "short-term/world_mortality.csv"
_PUBLISHED = "published/karlinsky_kobak_excess_2020_and_2020-2021.csv"
_LARGEST, _FARTHEST = 10, 4
_SECTION = """## Karlinsky and Kobak, and the ordinary band

Karlinsky and Kobak publish excess deaths from March to December 2020 for {count} countries, from \
the World Mortality Dataset and the method of their paper of 2021. Lifeshock reads a release of that \
dataset from early 2022, with `--baseline 2015-2019 --trend --start 2020-03-01` and no annual data. \
The median difference is **{absolute:.1f} % of a year's expected deaths**, or {relative:.1f} % of the \
published excess, and {close} countries differ by less than the published standard deviation. The \
table has the ten largest published figures, and the four that Lifeshock misses by most deviations.

| country | published | its standard deviation | Lifeshock | difference |
| --- | --- | --- | --- | --- |
{rows}

Kazakhstan's April has less than half the usual deaths, so Lifeshock leaves it out as a gap in \
registration, and warns that the later months may then be too high.

The ordinary band is tested on the {places} weekly series of the same dataset. Against 2015–2018, \
{inside:.1f} % of the weeks of 2019 lie inside it, and {before} countries have a peak. Against the \
automatic baseline, {during} have one in 2020. Of the {monthly} monthly series, those with a peak \
in 2019 are: {monthly_peaks}."""


class Excess(NamedTuple):
    country: str
    published: float
    deviation: float
    computed: float
    yearly: float
    """The deaths expected in a year."""

    @property
    def difference(self) -> float:
        return self.computed - self.published


def _curve(country: str, **params: object) -> Rolling:
    return curve(reference.results(WORLD, country=country, payll=10, **params))


def excess_deaths() -> list[Excess]:
    found = []
    with (reference.DATA / _PUBLISHED).open(encoding="utf-8") as rows:
        for row in csv.DictReader(rows):
            name, march = row["country"], date(2020, 3, 1)
            totals = _curve(name, baseline="2015-2019", trend=1, shock=2020, start=march).totals
            published = (float(row[f"excess_mar_dec_2020{end}"]) for end in ("", "_sd"))
            yearly = float(row["expected_2020_2021"]) / 2
            found.append(
                Excess(name, next(published), next(published), totals.excess_deaths, yearly)
            )
    return found


def median_difference(found: list[Excess]) -> float:
    """As a share of a year's expected deaths."""
    return median(abs(one.difference) / one.yearly for one in found)


def world_curves(step: Step, **params: object) -> list[Rolling]:
    places = reference.catalog(WORLD).places
    return [
        _curve(held.handle, **params) for held in places if held.series[0].series().step == step
    ]


def share_inside(curves: list[Rolling]) -> float:
    above, below, count = np.sum([outside_band(one) for one in curves], axis=0)
    return float(1 - (above + below) / count)


def with_peaks(curves: list[Rolling]) -> list[str]:
    return [one.series.place.name for one in curves if one.peak_verdict == "loss"]


def section() -> str:
    found, ordinary = excess_deaths(), world_curves("week", baseline="2015-2018", shock=2019)
    monthly = world_curves("month", baseline="2015-2018", shock=2019)
    largest = sorted(found, key=lambda one: -one.published)[:_LARGEST]
    farthest = sorted(found, key=lambda one: -abs(one.difference) / one.deviation)[:_FARTHEST]
    shown = dict.fromkeys([*largest, *farthest])
    figures = ((e.country, e.published, e.deviation, e.computed, e.difference) for e in shown)
    return _SECTION.format(
        count=len(found),
        absolute=100 * median_difference(found),
        relative=100 * median(abs(one.difference / one.published) for one in found),
        close=sum(abs(one.difference) < one.deviation for one in found),
        rows="\n".join(
            f"| {name} | {' | '.join(f'{round(n):,}' for n in numbers)} |"
            for name, *numbers in figures
        ),
        monthly=len(monthly),
        monthly_peaks=", ".join(with_peaks(monthly)) or "none",
        places=len(ordinary),
        inside=100 * share_inside(ordinary),
        before=len(with_peaks(ordinary)) or "no",
        during=len(with_peaks(world_curves("week", baseline="auto", shock=2020))),
    )
