"""Excess deaths beside Karlinsky and Kobak's, and how well the ordinary band holds."""

import csv
from datetime import date
from statistics import median
from typing import NamedTuple

import numpy as np

from core.dated.rolling import Rolling
from core.dated.series import Step
from lifeshock.studies.dated import curve
from lifeshock.text.curve_details import outside_band
from tools import reference
from tools.published.markdown import table

WORLD = "short-term/world_mortality.csv"
_PUBLISHED = "published/karlinsky_kobak_excess_2020_and_2020-2021.csv"
_LARGEST, _FARTHEST = 10, 4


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
    return curve(reference.results(WORLD, country=country, payll=10, **params)).rolling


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


def excess_summary() -> str:
    found = excess_deaths()
    relative = median(abs(one.difference / one.published) for one in found)
    close = sum(abs(one.difference) < one.deviation for one in found)
    return table(
        "countries; median difference, of a year's expected deaths; of the published excess; "
        "within one published standard deviation",
        [[len(found), f"{100 * median_difference(found):.1f} %", f"{100 * relative:.1f} %", close]],
    )


def excess_by_country() -> str:
    found = excess_deaths()
    largest = sorted(found, key=lambda one: -one.published)[:_LARGEST]
    farthest = sorted(found, key=lambda one: -abs(one.difference) / one.deviation)[:_FARTHEST]
    return table(
        "country; published; its standard deviation; Lifeshock; difference",
        (
            [one.country, *(f"{round(n):,}" for n in (*one[1:4], one.difference))]
            for one in dict.fromkeys([*largest, *farthest])
        ),
    )


def band_calibration() -> str:
    rows = []
    trials: tuple[tuple[Step, str, int], ...] = (
        ("week", "2015-2018", 2019),
        ("week", "2018", 2019),
        ("month", "2015-2018", 2019),
        ("week", "auto", 2020),
    )
    for step, baseline, year in trials:
        curves = world_curves(step, baseline=baseline, shock=year)
        inside = f"{100 * share_inside(curves):.1f} %"
        rows.append([f"{len(curves)} {step}ly", year, baseline, inside, len(with_peaks(curves))])
    return table("series; year; baseline; inside the band; with a peak", rows)
