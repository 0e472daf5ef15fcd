"""Doubt a table or a series that is far too small or too large for the country that it names.

The limits leave room for other borders and censuses, incomplete registration, wars and epidemics.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.dated.series import Series, year_of
from core.mortality.ages import ABRIDGED_AGES
from core.mortality.population import PEOPLE, Population, counts_of
from core.notes import Note
from core.provenance import Place
from core.types import Array, Ints, Sex
from data.places.un_tables import YEARS, deaths_and_people
from data.sources import EUROSTAT, HMD, STMF, WMD, WPP, WPP_PERIODS

_KNOW_THEIR_COUNTRIES = {source.key for source in (HMD, STMF, WPP, WPP_PERIODS, EUROSTAT, WMD)}
_SHARES = {
    "England": ("GBR", 0.84),
    "England and Wales": ("GBR", 0.89),
    "Scotland": ("GBR", 0.09),
    "Wales": ("GBR", 0.05),
    "Northern Ireland": ("GBR", 0.028),
    "West Germany": ("DEU", 0.79),
    "East Germany": ("DEU", 0.21),
    "Metropolitan France": ("FRA", 1.0),
}
"""Parts that have statistics of their own, with their share of the country's people."""

_FEWEST, _MOST = 0.6, 1.7
_FEWEST_REGISTERED, _MOST_IN_A_CRISIS = 0.2, 8
_OLD, _AGED_FROM, _FEWEST_DEATHS = 65, 0.11, 1000
"""A country with such a share of old people registers nearly every death, and the UN's figure for
it is close unless it is tiny."""
_LONGEST_CRISIS, _LONGEST_CRISIS_IF_AGED = 6, 0.5  # years
_YEAR = 365.25


class _Counts(NamedTuple):
    """For each period that has a figure."""

    years: Ints
    lengths: Array
    """In years."""
    values: Array


def size_doubts(dataset: Population | Series) -> Iterator[Note]:
    iso3, share = _country_of(dataset.place)
    if not iso3 or dataset.source.key in _KNOW_THEIR_COUNTRIES or not dataset.sexes:
        return
    known_deaths, known_people = deaths_and_people(iso3)
    if not known_deaths:
        return
    sex = dataset.sexes[0]
    deaths, people = _counts(dataset, sex)
    died, lived = (share * counts_of(t, sex, np.empty(0)) for t in (known_deaths, known_people))
    if len(people.years):
        known = lived.sum(axis=-1)[people.years - YEARS[0]]
        if not _FEWEST < np.median(people.values / known) < _MOST:
            yield _doubt(dataset.place, sex, "people", people.years, people.values, known)
            return
    if len(deaths.years):
        rows = deaths.years - YEARS[0]
        is_aged = lived[rows][:, ABRIDGED_AGES >= _OLD].sum() > _AGED_FROM * lived[rows].sum()
        known, span = died.sum(axis=-1)[rows], deaths.lengths.sum()
        is_aged &= known.mean() > _FEWEST_DEATHS
        # With the right people, too many deaths are a shock.
        is_long = span > (_LONGEST_CRISIS_IF_AGED if is_aged else _LONGEST_CRISIS)
        most = np.inf if len(people.years) else _MOST if is_long else _MOST_IN_A_CRISIS
        low, high = np.quantile(deaths.values / deaths.lengths / known, [0.25, 0.75])
        mean = deaths.values.sum() / (known * deaths.lengths).sum()
        if low > most or max(high, mean) < (_FEWEST if is_aged else _FEWEST_REGISTERED):
            yearly = deaths.values / deaths.lengths
            yield _doubt(dataset.place, sex, "deaths a year", deaths.years, yearly, known)


def _country_of(place: Place) -> tuple[str, float]:
    iso3, share = _SHARES.get(place.name, (place.iso3, 1))
    return iso3 if place.iso3 or place.parent in ("", iso3) else "", share


def _counts(dataset: Population | Series, sex: Sex) -> tuple[_Counts, _Counts]:
    """The deaths from all causes, and the people."""
    if isinstance(dataset, Series):
        years, lengths = year_of(dataset.edges[:-1]), dataset.days / _YEAR
        none = np.full(len(years), np.nan)
        sums = [dataset.of(sex).sum(axis=-1) if dataset.cause == "all" else none, none]
    else:
        years, lengths = dataset.years, np.ones(len(dataset.years))
        missing = np.full((len(years), 1), np.nan)
        tables = (counts_of(t, sex, missing) for t in (dataset.deaths, dataset.exposure))
        sums = [table.sum(axis=-1) for table in tables]
    kept = [np.isfinite(values) & np.isin(years, YEARS) for values in sums]
    deaths, people = (_Counts(years[k], lengths[k], v[k]) for v, k in zip(sums, kept, strict=True))
    return deaths, people


def _doubt(place: Place, sex: Sex, what: str, years: Ints, found: Array, known: Array) -> Note:
    own, usual = float(found.mean()), float(f"{known.mean():.2g}")
    when = "–".join(dict.fromkeys(map(str, (years[0], years[-1]))))
    whose = "" if sex == "both" else f" ({PEOPLE[sex]})"
    text = (
        f"The data have {own:,.0f} {what}{whose} in {when}, but {place.name} had about "
        f"{usual:,.0f}, going by the UN's estimates. "
    )
    if own < usual:
        text += "They may be of a region, a group or one sex only, or in thousands."
    else:
        text += "They may be of a larger place, or count areas or totals more than once."
    return Note("size of country", text, "doubt", found=own, known=usual)
