"""A study's deaths by cause: which table answers, and on whose deaths from all causes."""

from functools import cached_property

import numpy as np

from core.baselines.years import Baseline
from core.causes.deleted import CauseBurden, cause_burden
from core.causes.population import incomplete_years, population_of
from core.causes.split import CauseSplit, split_by_cause
from core.causes.table import CauseMortality, CauseTable, by_cause
from core.checks.causes import cause_warnings, division_notes
from core.errors import LifeshockError
from core.mortality.population import Mortality
from core.provenance import Source
from core.span import Span, spans
from core.types import Ints
from data.causes.folding import folded
from data.library.place_data import DatasetRef, NoDataError
from lifeshock.keys.selection import AUTO
from lifeshock.studies.annual import Study


def tables_for(study: Study) -> list[DatasetRef]:
    """The tables with the study's sex and years; first those that have its baseline too."""
    sex, years = study.selection.sex, set(study.span.years)
    usable = [
        i for i in study.place_data.causes if sex in i.info.sexes and years <= set(i.info.years)
    ]
    return sorted(usable, key=lambda item: min(item.info.years) >= study.year)


class CauseStudy:
    """Raises `LifeshockError` with the reason if the shock's years have no causes.

    The causes divide the deaths that `shock` uses, so that their parts sum to its MUL. Only where
    that table lacks the years does another stand in, and the notes say so.
    """

    def __init__(self, study: Study) -> None:
        table = _table(study)
        self.table, self._folding_notes = folded(table, study.selection.grouping)
        self.study, self._choice_notes = _with_counts(study)
        self._stand_in = _stand_in(self.study, table)
        self.divided = by_cause(self._stand_in or self.study.mortality, self.table)
        self.in_span = self.divided.during(study.span.years)

    @cached_property
    def burden(self) -> CauseBurden:
        """Each cause's own measures in the shock's years together."""
        return cause_burden(self.in_span, self.study.selection.rule).pooled()

    def burden_by_year(self, chosen: Ints | slice = slice(None)) -> CauseBurden:
        return cause_burden(self.divided, self.study.selection.rule, chosen)

    @property
    def split(self) -> CauseSplit | None:
        return self._split[0]

    @property
    def withheld(self) -> str | None:
        """Why the shock cannot be split. A cause's own measures need no baseline, and stand."""
        return self._split[1]

    @property
    def baseline_is_named(self) -> bool:
        chosen, before = self.study.selection, self.study.year - 1
        return chosen.is_gap or chosen.baseline not in (AUTO, Baseline(before, before))

    @cached_property
    def _split(self) -> tuple[CauseSplit | None, str | None]:
        if self._stand_in:
            return None, (
                f"An approximate population cannot show a single year's shock: load the population "
                f"of {self.study.place.name} by age, or run `lifeshock fetch wpp`."
            )
        try:
            return split_by_cause(self.study.quick_shock, self.divided, self._against), None
        except LifeshockError as error:
            return None, str(error)

    @cached_property
    def _against(self) -> CauseMortality | None:
        chosen = self.study.selection
        if not chosen.is_gap:
            return None
        baseline = self.study.baseline
        other = self.study.changed(
            country=chosen.against or chosen.country,
            sex=chosen.against_sex or chosen.sex,
            shock=Span(baseline.first, baseline.last),
        )
        if not other.place_data.causes:
            raise no_causes(other)
        years = set(self.study.baseline.years)
        item = max(other.place_data.causes, key=lambda item: len(years & set(item.info.years)))
        return by_cause(other.mortality, folded(item.cause_table(), chosen.grouping)[0])

    @property
    def sources(self) -> list[Source]:
        sides = [self.divided, *filter(None, [self._against if self.split else None])]
        found = [source for side in sides for source in (side.table.source, side.mortality.source)]
        return list({source.name: source for source in found}.values())

    @property
    def warnings(self) -> list[str]:
        """What to know before trusting the figures."""
        years = [*(self.study.baseline.years if self.split else ()), *self.study.span.years]
        doubts = (doubt for source in self.sources for doubt in source.doubts)
        return list(
            dict.fromkeys([*self.coding_warnings, *(d.text for d in doubts if d.touches(years))])
        )

    @cached_property
    def coding_warnings(self) -> list[str]:
        """Those that concern the causes, and not the deaths from all causes too."""
        against, span = self._against if self.split else None, self.study.span.years
        baseline = self.study.baseline.years if self.split else ()
        if against is None or against.table.place.key == self.table.place.key:
            years, shared = [*baseline, *span], self.divided.mortality.source.doubts
            own = (d for d in self.table.source.doubts if d not in shared and d.touches(years))
            return [*(doubt.text for doubt in own), *cause_warnings(self.divided, years)]
        return [
            "Places list and code causes differently, which may explain part of each gap.",
            *cause_warnings(self.divided, span),
            *(f"{against.table.place.name}: {text}" for text in cause_warnings(against, baseline)),
        ]

    @property
    def notes(self) -> list[str]:
        of_shock = (*self.split.notes, *self.study.quick_shock.notes) if self.split else ()
        notes = (
            *self._choice_notes,
            *self._folding_notes,
            *division_notes(self.divided),
            *self.table.source.notes,
            *of_shock,
            *self.divided.mortality.notes,
        )
        return list(dict.fromkeys(notes))

    def largest(self, count: int) -> Ints:
        """The causes that cost most years in the shock's years, the largest first."""
        return np.argsort(-np.nan_to_num(self.burden.yll[0], nan=np.inf), kind="stable")[:count]


def no_causes(study: Study) -> NoDataError:
    place = study.place
    how = f"run `lifeshock fetch who --country {place.iso3}`, or load" if place.iso3 else "load"
    return NoDataError(
        f"No deaths by cause are loaded for {place.name}: {how} a table of deaths by year, age "
        "and cause.",
        "who" if place.iso3 else "",
    )


def _table(study: Study) -> CauseTable:
    if usable := tables_for(study):
        return usable[0].cause_table()
    items, sex = study.place_data.causes, study.selection.sex
    if not items:
        raise no_causes(study)
    with_sex = [item for item in items if sex in item.info.sexes] or items
    years = {int(year) for item in with_sex for year in item.cause_table().years_of(sex)}
    lacking = set(study.span.years) - years
    if not lacking:
        raise LifeshockError(
            f"No one table of causes holds all of {study.span.label} for {study.place.name}: "
            "load its files together, or choose one year."
        )
    raise LifeshockError(
        f"{study.place.name} has no deaths by cause for {spans(lacking)}: "
        f"choose from {spans(years)}."
    )


def _counting(study: Study) -> list[DatasetRef]:
    """The annual tables that have deaths and exposures for the shock's years."""
    sex, years = study.selection.sex, set(study.span.years)
    return [
        item
        for item in study.place_data.annual
        if sex in item.info.sexes and years <= set(item.info.counted_years)
    ]


def _with_counts(study: Study) -> tuple[Study, list[str]]:
    usable = _counting(study)
    if not usable or usable[0] is study.place_data.annual[0]:
        return study, []
    usual, other = study.place_data.annual[0].info.source, usable[0]
    name = other.info.source.key if other.info.source.key != usual.key else other.entry.id
    moved = study.changed(country=f"{name}:{study.place_data.handle.rpartition(':')[2]}")
    return moved, [
        f"{usual.name}, which other analyses use, has no counts for {study.span.label}. The deaths "
        f"here are those of {other.info.source.name}, as for {moved.selection.country}."
    ]


def _stand_in(study: Study, table: CauseTable) -> Mortality | None:
    """The UN's approximate population, where no annual table has the years.

    The deaths are the table's own, unless they seem to be only some of the country's.
    """
    if _counting(study):
        return None
    approximate = study.place_data.approximate
    if approximate is None or not set(study.span.years) <= set(approximate.info.years):
        lack = "population" if table.total else "population and deaths from all causes"
        naming = ", or name its country (--place, or the WHO's file of country codes)"
        raise LifeshockError(
            f"{study.place.name} has deaths by cause for {study.span.label}, but no {lack} by "
            f"age: load that with the causes{'' if study.place.iso3 else naming}."
        )
    estimated = approximate.population()
    own = None if incomplete_years(table, estimated) else population_of(table, [estimated])
    return (own or estimated).mortality(study.selection.sex, study.selection.open_group)
