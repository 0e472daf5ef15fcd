"""Populations of one shape beneath each other, so that one array call searches them all."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from core.mortality.population import Mortality, Population
from core.types import Array, Sex

_FIGURES_AT_ONCE = 30_000  # what the processor's cache holds


class Stack:
    """Their years in a run, with a blank one after each place, so that places are no neighbours."""

    def __init__(self, populations: Sequence[Population]) -> None:
        first = populations[0]
        self.count, self.height, self.years = len(populations), len(first.years) + 1, first.years
        blank = np.full((1, len(first.ages)), np.nan)

        def stacked(tables: list[Mapping[Sex, Array]]) -> dict[Sex, Array]:
            return {
                sex: np.concatenate([part for own in tables for part in (own[sex], blank)])
                for sex in tables[0]
            }

        self.whole = replace(
            first,
            years=np.arange(self.count * self.height),
            deaths=stacked([own.deaths for own in populations]),
            exposure=stacked([own.exposure for own in populations]),
            rates=stacked([own.rates for own in populations]),
        )
        self.year_of_row = np.tile(np.append(self.years, 0), self.count)

    def mortality(self, sex: Sex) -> Mortality:
        return replace(self.whole.mortality(sex, "given"), years=self.year_of_row)

    def apart(self, table: Any) -> Any:
        """From rows to places × years."""
        return table.reshape(self.count, self.height, *table.shape[1:])[:, :-1]

    def one(self, m: Mortality, place: int) -> Mortality:
        deaths, exposure = self.apart(m.deaths)[place], self.apart(m.exposure)[place]
        rates = None if m.published_rates is None else self.apart(m.published_rates)[place]
        return replace(m, years=self.years, deaths=deaths, exposure=exposure, published_rates=rates)


def stacks(populations: Sequence[Population]) -> Iterator[tuple[list[int], Stack]]:
    """Each with the positions of its populations."""
    alike = defaultdict(list)
    for at, own in enumerate(populations):
        sexes = (tuple(table) for table in (own.deaths, own.exposure, own.rates))
        alike[tuple(own.ages.tolist()), own.years[0], len(own.years), *sexes].append(at)
    for members in alike.values():
        first = populations[members[0]]
        step = _FIGURES_AT_ONCE // (len(first.years) * len(first.ages)) + 1
        for start in range(0, len(members), step):
            batch = members[start : start + step]
            yield batch, Stack([populations[at] for at in batch])
