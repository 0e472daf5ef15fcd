"""The dimensions that Eurostat's deaths by cause (`hlth_cd_aro`) add to its other tables."""

from functools import cache

from data.causes.lists import rows_of
from data.tables.table import Table

_TOTAL, _SECOND_TOTAL = "TOTAL", "A-R_V-Y"
# The deaths that belong to the resident population come first.
_RESIDENCE = {
    "TOT_RESID": "",
    "TOT_IN": "The deaths are all those reported in the country, of residents or not.",
}


def with_causes(table: Table) -> Table:
    """Name each cause with its ICD-10 codes, and keep one kind of residence."""
    if not table.texts("unit").mask(lambda unit: unit in ("", "NR", "Number")).any():
        raise table.file.error("it has rates by cause: download the numbers, `hlth_cd_aro`")
    if _TOTAL in table.texts("icd10").present():
        table = table.where(table.texts("icd10").mask(_SECOND_TOTAL.__ne__))
    table = table.with_column("icd10", table.texts("icd10").map(_label))
    kinds = table.texts("resid")
    kind = next((kind for kind in _RESIDENCE if kind in kinds.present()), None)
    if kind is None:
        return table
    table = table.where(kinds.mask(kind.__eq__))
    return table.noted(_RESIDENCE[kind]) if _RESIDENCE[kind] else table


@cache
def _labels() -> dict[str, str]:
    return {row["code"]: f"{row['name']} ({row['codes']})" for row in rows_of("eurostat")}


def _label(code: str) -> str:
    """A code that is not listed keeps its text, which is often ICD-10 itself."""
    return _labels().get(code, code)
