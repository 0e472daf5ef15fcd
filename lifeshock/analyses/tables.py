"""The life tables of the baseline and the shock year."""

from core.mortality.life_table import LifeTable
from lifeshock.analyses.analysis import POPULATION_KEYS, YEAR_KEYS, Analysis, first_year_record
from lifeshock.charts.averages import distribution
from lifeshock.charts.doubt import unless_doubted
from lifeshock.results import records
from lifeshock.results.result import Result
from lifeshock.studies.annual import Study
from lifeshock.text.averages import life_expectancies
from lifeshock.text.titles import as_sentence


def life_table_columns(table: LifeTable) -> records.Record:
    names = ("mx", "ax", "qx", "lx", "dx", "Lx", "ex")
    return {"age": table.ages} | {name: getattr(table, name) for name in names}


def answer(study: Study) -> Result:
    result = study.averages
    before, after = (life_table_columns(t) for t in (result.baseline_table, result.shock_table))
    size = len(before["age"])
    columns = {"table": ["baseline"] * size + ["shock"] * size}
    columns |= {name: [*before[name], *after[name]] for name in before}
    finding, notes = life_expectancies(result).removesuffix("."), study.first_year_notes
    return Result(
        first_year_record(study) | records.rows(columns),
        as_sentence(finding, study.place, study.selection.sex, notes),
        lambda: unless_doubted(distribution(result, "e0", study.mortality), notes),
        notes=notes,
    )


TABLES = Analysis(
    "tables",
    "The life tables of the baseline and the shock year.",
    answer,
    keys=(*POPULATION_KEYS, *YEAR_KEYS),
    attributes={"rows": "One for each table and age, with mx, ax, qx, lx, dx, Lx and ex."},
    example="""
        >>> first = lifeshock.tables(country="USA", baseline=2019, shock=2020).rows[0]
        >>> first["table"], first["age"], round(first["ex"])
        ('baseline', 0, 79)
    """,
)
