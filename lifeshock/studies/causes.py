"""A study's deaths by cause: each cause's part of the shock, and what it costs by itself."""

from dataclasses import replace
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
from core.notes import Note, weighing
from core.provenance import Source
from core.span import spans
from core.types import Ints
from data.causes.folding import folded
from data.library.place_data import DatasetRef, NoDataError
from lifeshock.keys.selection import AUTO
from lifeshock.results.summary import Summary, summary_of
from lifeshock.studies.annual import Study, once
from lifeshock.studies.choice import Need, choose
from lifeshock.text.cause_warnings import split_warnings
from lifeshock.text.notes import about


class CauseStudy:
    """Raises `LifeshockError` with the reason if the shock's years have no causes.

    The causes divide the deaths that `shock` uses, so that their parts sum to its MUL. Only where
    no annual table has the years does an approximate population stand in, and the notes say so.
    """

    def __init__(self, study: Study) -> None:
        self.study, need = study, Need("causes", study.selection.sex, study.span.years)
        self._choice = choose(study.place_data, need)
        table = _table(study, self._choice.item)
        self.table, self._folding_notes = folded(table, study.selection.grouping)
        self._stand_in = _stand_in(study, table)
        self.divided = by_cause(self._stand_in or study.mortality, self.table)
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
    def withheld(self) -> LifeshockError | None:
        """Why the shock cannot be split. A cause's own measures need no baseline, and stand."""
        return self._split[1]

    @cached_property
    def summary(self) -> Summary:
        """Of the shock that is split, with the notes on its causes."""
        return replace(summary_of(self.study.quick_shock), sources=self.sources, notes=self.notes)

    @property
    def doubts(self) -> list[Note]:
        return weighing(self.notes, "doubt")

    def doubts_on(self, years: list[int]) -> list[Note]:
        sources = self.table.source, self.divided.mortality.source
        return weighing((note for source in sources for note in source.notes_on(years)), "doubt")

    @property
    def baseline_is_named(self) -> bool:
        chosen, before = self.study.selection, self.study.year - 1
        return chosen.is_gap or chosen.baseline not in (AUTO, Baseline(before, before))

    @cached_property
    def _split(self) -> tuple[CauseSplit | None, LifeshockError | None]:
        if self._stand_in:
            download = self.study.place_data.no_annual_data().download
            fetch = ", or run `lifeshock fetch wpp`" if download else ""
            return None, NoDataError(
                "An approximate population cannot show a single year's shock",
                download,
                remedy=f"load the population of {self.study.place.name} by age{fetch}",
            )
        try:
            return split_by_cause(self.study.quick_shock, self.divided, self._against), None
        except LifeshockError as error:
            return None, error

    @cached_property
    def _against(self) -> CauseMortality | None:
        chosen = self.study.selection
        if not chosen.is_gap:
            return None
        other = self.study.other_side
        item = choose(other.place_data, Need("causes", other.selection.sex, other.span.years)).item
        return by_cause(other.mortality, folded(item.cause_table(), chosen.grouping)[0])

    @property
    def sources(self) -> list[Source]:
        return list({source.name: source for source in self._every_source}.values())

    @property
    def _every_source(self) -> list[Source]:
        """One file may give both the causes and all deaths, each with notes of their own."""
        sides = [self.divided, *filter(None, [self._against if self.split else None])]
        return [source for side in sides for source in (side.table.source, side.mortality.source)]

    @cached_property
    def coding_warnings(self) -> list[Note]:
        """Those that concern the causes, and not the deaths from all causes too."""
        against, span = self._against if self.split else None, self.study.span.years
        baseline = self.study.baseline.years if self.split else ()
        of_split = list(split_warnings(self.split)) if self.split else []
        if against is None or against.table.place.key == self.table.place.key:
            years = [*baseline, *span]
            shared, found = (
                s.notes_on(years) for s in (self.divided.mortality.source, self.table.source)
            )
            own = (note for note in weighing(found, "doubt", "warning") if note not in shared)
            checked = cause_warnings(self.divided, years, span if self.split else ())
            return _doubts_first(*own, *of_split, *checked)
        differ = "Places list and code causes differently, which may explain part of each gap."
        other_side = cause_warnings(against, baseline, baseline)
        return _doubts_first(
            Note("coding differs", differ, "warning"),
            *of_split,
            *cause_warnings(self.divided, span, span),
            *(about(against.table.place.name, note) for note in other_side),
        )

    @cached_property
    def notes(self) -> list[Note]:
        study, mortality = self.study, self.divided.mortality
        years = [*(study.baseline.years if self.split else ()), *study.span.years]
        return [
            *self.coding_warnings,
            *(note for source in self._every_source for note in source.notes_on(years)),
            *self._folding_notes,
            *division_notes(self.divided),
            *((*self.split.notes, *study.quick_shock.notes) if self.split else mortality.notes),
            *(() if self._stand_in else study.notes_on(study.choice)),
            *self._choice.notes,
        ]

    def largest(self, count: int) -> Ints:
        """The causes that cost most years in the shock's years, the largest first."""
        return np.argsort(-np.nan_to_num(self.burden.yll[0], nan=np.inf), kind="stable")[:count]


@once
def cause_study(study: Study) -> CauseStudy:
    return CauseStudy(study)


def _doubts_first(*notes: Note) -> list[Note]:
    return sorted(notes, key=lambda note: note.weight != "doubt")


def _table(study: Study, chosen: DatasetRef) -> CauseTable:
    items, sex = study.place_data.named(study.place_data.causes), study.selection.sex
    if sex in chosen.info.sexes and {*study.span.years} <= {*chosen.info.years}:
        return chosen.cause_table()
    with_sex = [item for item in items if sex in item.info.sexes] or items
    years = {int(year) for item in with_sex for year in item.cause_table().years_of(sex)}
    lacking = set(study.span.years) - years
    if not lacking:
        raise LifeshockError(
            f"No one table of causes holds all of {study.span.label} for {study.place.name}",
            remedy="load its files together, or choose one year",
        )
    raise LifeshockError(
        f"{study.place.name} has no deaths by cause for {spans(lacking)}",
        remedy=f"choose from {spans(years)}",
    )


def _stand_in(study: Study, table: CauseTable) -> Mortality | None:
    """The UN's approximate population, where no annual table has the years.

    The deaths are the table's own, unless they seem to be only some of the country's.
    """
    if study.place_data.annual:
        info = study.choice.item.info
        if study.selection.sex in info.sexes and {*study.span.years} <= {*info.counted_years}:
            return None
    approximate = study.place_data.approximate
    if approximate is None or not set(study.span.years) <= set(approximate.info.years):
        lack = "population" if table.total else "population and deaths from all causes"
        naming = ", or name its country (--place, or the WHO's file of country codes)"
        raise LifeshockError(
            f"{study.place.name} has deaths by cause for {study.span.label}, but no {lack} by age",
            remedy=f"load that with the causes{'' if study.place.iso3 else naming}",
        )
    estimated = approximate.population()
    own = None if incomplete_years(table, estimated) else population_of(table, [estimated])
    return (own or estimated).mortality(study.selection.sex, study.selection.open_group)
