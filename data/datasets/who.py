"""The WHO Mortality Database among the files of a reading. Its files only make sense together."""

from collections.abc import Mapping, Sequence
from typing import cast

from core.cause_population import population_of
from core.cause_table import CauseTable
from core.errors import LifeshockError
from core.population import Population
from core.provenance import Place
from core.types import Array, Sex
from data.files import InputFile
from data.formats.who_mortality import read_who
from data.options import ReadOptions
from data.report import FiguresUsed, ReadReport, SheetReport
from data.sources import WHO_MORTALITY
from data.tidy import ALL_CAUSES, Period, SexLabel


def add_who(
    files: Sequence[InputFile], options: ReadOptions, report: ReadReport
) -> list[tuple[Place | None, LifeshockError]]:
    """Adds the datasets to the report, and returns the places that failed."""
    found = read_who(files, place=options.place)
    sheet = SheetReport(", ".join(file.name for file in files), format=WHO_MORTALITY.name)
    report.sheets.append(sheet)
    if not (found.tables or found.left_out):
        report.datasets += found.populations.values()
    annual = (dataset for dataset in report.datasets if isinstance(dataset, Population))
    others = {own.place.key: own for own in annual if not (own.deaths or own.rates)}
    for table in found.tables:
        key = table.place.key
        people = [p for p in (others.get(key), found.populations.get(key)) if p]
        population = population_of(table, people)
        report.datasets += [table, population] if population else [table]
        sheet.used += _deaths_used(table)
    sheet.used += [_used(own, "population", own.exposure) for own in found.populations.values()]
    if not (found.tables or found.left_out or found.populations):
        problem = "it holds none of the WHO's deaths by age: load it with the Morticd10 files"
        return [(None, files[0].error(problem))]
    return [(place, LifeshockError(why)) for place, why in found.left_out.items()]


def _deaths_used(table: CauseTable) -> list[FiguresUsed]:
    used = [_used(table, "deaths", table.total)]
    for at, cause in enumerate(table.causes):
        by_sex = {sex: values[:, at] for sex, values in table.deaths.items()}
        used.append(_used(table, "deaths", by_sex, cause.name))
    return used


def _used(
    of: CauseTable | Population, measure: str, values: Mapping[Sex, Array], cause: str = ALL_CAUSES
) -> FiguresUsed:
    periods = [Period.of_year(year) for year in of.years.tolist()]
    by_sex = cast("Mapping[SexLabel, Array]", values)
    return FiguresUsed(of.place, measure, cause, periods, of.ages.tolist(), by_sex)
