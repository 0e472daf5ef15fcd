"""Tables with the columns of the UN's files: an extract, or an official file saved again."""

from datetime import date

from core.notes import Note
from data.formats.format import Format
from data.options import ReadOptions
from data.places.names import country, iso3_of
from data.sources import WPP
from data.tables.labels.meanings import Meaning
from data.tables.table import Table
from data.tables.tidy import SexLabel, zipped

_LAST_ESTIMATE = 2023
_WORLD = "900"
_SEXES: dict[str, SexLabel] = {"female": "female", "male": "male", "total": "both"}


def _fits(table: Table) -> bool:
    has_ages = table.has("age") or table.has("agegrpstart", "iso3_code")
    return has_ages and table.has("locid", "location", "variant", "time")


def _prepare(table: Table) -> Table:
    table = table.where(table.texts("variant").mask(lambda v: v.lower() in ("medium", "estimates")))
    years = table.texts("time").map(
        lambda text: int(text) if text.isdecimal() and len(text) == 4 else 0
    )
    if years.mask(lambda year: year > date.today().year).any():
        table = table.where(years.mask(lambda year: year <= _LAST_ESTIMATE)).noted(
            Note(
                "projections",
                f"Projections after {_LAST_ESTIMATE} are left out. In revisions before that of "
                "2024, the last years are projections too (from 2022 in that of 2022).",
            )
        )
    is_official = table.has("agegrpstart")
    if is_official:
        names = zipped(table.texts("locid"), table.texts("iso3_code"))
        codes = names.map(lambda pair: "WLD" if pair[0] == _WORLD else iso3_of(pair[1]) or pair[1])
        table = table.with_column("location", codes.map(country)).where(codes.mask(bool))
    meanings = {
        short + name: Meaning(measure, sex, scale=1000 if is_official else 1)
        for short, measure in (("death", "deaths"), ("pop", "exposure"))
        for name, sex in _SEXES.items()
    }
    age = "agegrpstart" if is_official else "age"
    return table.keeping("location", "time", age, *meanings).headed(meanings)


FORMAT = Format(
    "UN extract", WPP, _fits, ReadOptions(columns={"agegrpstart": "age", "time": "year"}), _prepare
)
