"""Signs that deaths by cause should be read with care."""

from collections.abc import Collection, Iterable, Iterator

import numpy as np

from core.causes.table import CauseMortality
from core.mortality.ages import age_labels
from core.notes import Note
from core.span import spans
from core.types import Array, Ints, ratio

_MANY_ILL_DEFINED = 0.10  # share of all deaths
_ILL_DEFINED_JUMP = 0.02  # change in that share
_TOTALS_DISAGREE = 0.02
# Beyond these, the causes are of other people or dates. A model adds unregistered deaths.
_OTHER_DEATHS, _OTHER_THAN_MODELLED = 0.10, 0.25
_HIGHEST_RATE = 0.9  # that an open age group plausibly has
_EXCEEDS = 0.001  # share of all deaths; less is rounding


def cause_warnings(
    divided: CauseMortality, years: Iterable[int], split: Collection[int] = ()
) -> tuple[Note, ...]:
    """What to know before trusting a comparison of `years`; `split` are those of a split shock."""
    rows = np.flatnonzero(np.isin(divided.years, list(years)))
    if not len(rows):
        return ()
    table, sex, compared = divided.table, divided.mortality.sex, divided.years[rows]
    own_rows = np.searchsorted(table.years, compared)
    listed = table.of(sex)[own_rows].sum(axis=1)
    own_total = table.total_of(sex)[own_rows]
    deaths = divided.deaths[rows].sum(axis=-1)
    all_deaths = deaths.sum(axis=-1)
    ill_defined = deaths[:, [cause.ill_defined for cause in divided.causes]].sum(axis=-1)
    too_many = np.where(
        np.isnan(own_total).any(axis=-1),
        listed.sum(axis=-1) - all_deaths,
        (listed - own_total).clip(min=0).sum(axis=-1),
    )
    return (
        *_ill_defined(compared, ill_defined / all_deaths),
        *_exceeding(compared, too_many / all_deaths),
        *_disagreeing(divided, compared, own_total.sum(axis=-1), all_deaths, split),
    )


def _ill_defined(years: Ints, share: Array) -> Iterator[Note]:
    high, low = int(share.argmax()), int(share.argmin())
    if share[high] >= _MANY_ILL_DEFINED:
        text = (
            f"In {years[high]}, {share[high]:.0%} of deaths had an ill-defined cause, so the "
            "other causes are undercounted."
        )
        yield Note("ill-defined causes", text, "warning", years=[years[high]])
    if share[high] - share[low] >= _ILL_DEFINED_JUMP:
        first, last = sorted((low, high))
        text = (
            f"Ill-defined causes went from {share[first]:.1%} of deaths in {years[first]} to "
            f"{share[last]:.1%} in {years[last]}, so part of the change in other causes may be a "
            "change in coding."
        )
        yield Note("change in coding", text, "warning", years=years[[first, last]])


def _exceeding(years: Ints, share: Array) -> Iterator[Note]:
    if (above := years[share > _EXCEEDS]).size:
        text = (
            f"The causes exceed all deaths in {spans(above)}, by up to {share.max():.1%}, so some "
            "deaths may be counted twice. They are scaled down to fit."
        )
        yield Note("causes above all deaths", text, "warning", years=above)


def _disagreeing(
    divided: CauseMortality, years: Ints, own: Array, deaths: Array, split: Collection[int]
) -> Iterator[Note]:
    source, gap = divided.mortality.source, np.nan_to_num(ratio(own, deaths) - 1)
    limit = _OTHER_THAN_MODELLED if source.modelled else _OTHER_DEATHS
    is_other = np.isin(years, list(split)) & (np.abs(gap) >= limit)
    worst = int(np.abs(gap * is_other if is_other.any() else gap).argmax())
    if abs(gap[worst]) < _TOTALS_DISAGREE:
        return
    text = (
        f"The table of causes has {own[worst]:,.0f} deaths in {years[worst]}, "
        f"{abs(gap[worst]):.1%} {'more' if gap[worst] > 0 else 'fewer'} than the "
        f"{deaths[worst]:,.0f} of {source.name}."
    )
    if is_other.any():
        text += " The two do not seem to cover the same people and dates."
        yield Note("causes of other deaths", text, "doubt", years=[years[worst]])
    else:
        text += " Only its shares are used."
        yield Note("totals of causes disagree", text, "warning", years=[years[worst]])


def division_notes(divided: CauseMortality) -> Iterator[Note]:
    """How the table's causes were fitted to the deaths from all causes, and what is odd there."""
    table, mortality = divided.table, divided.mortality
    if table.source.name != mortality.source.name and table.total:
        yield Note(
            "shares of causes",
            f"Each cause's share at each age is from {table.source.name}, and is applied to the "
            f"deaths of {mortality.source.name}.",
        )
    if not np.isin(mortality.ages, table.ages).all():
        yield Note(
            "causes in wide groups",
            f"The causes come in {len(table.ages)} age groups, the last "
            f"{age_labels(table.ages)[-1]}; a cause has one share at all ages of a group.",
        )
    deaths, exposure = (
        v[divided.rows, -2:].sum(axis=0) for v in (mortality.deaths, mortality.exposure)
    )
    before, last = ratio(deaths, exposure)
    if mortality.ages[-1] - mortality.ages[-2] == 1 and last > max(2 * before, _HIGHEST_RATE):
        yield Note(
            "open group too small",
            f"The death rate at {mortality.ages[-1]}+ is {last:.2f}, against {before:.2f} a year "
            "younger, so the population there seems too small: it may lack the older ages.",
        )
