"""The HMD's Short-Term Mortality Fluctuations: its output, and the input that it is made from."""

import re
from collections.abc import Hashable

from core.notes import Note
from data.formats.format import Format
from data.options import ReadOptions
from data.places.names import place_of
from data.sources import STMF
from data.tables.coded import zipped
from data.tables.labels.ages import age_group
from data.tables.labels.meanings import Meaning
from data.tables.table import Table
from data.tables.tidy import AgeGroup

_AGES = ("0-14", "15-64", "65-74", "75-84", "85+")
_DEFAULTS = ReadOptions(cause="all", counts="new", weeks=("iso",))


def _with_places(table: Table, heading: str) -> Table:
    """Older files add a version to some codes, as in AUS2."""
    codes = table.texts(heading).map(lambda code: re.sub(r"(?<=[A-Z]{3})\d$", "", code))
    return table.with_column(heading, codes.map(lambda code: code and place_of(code)))


def _output(table: Table) -> Table:
    """A country's own file names deaths and rates alike; the deaths come first."""
    found = (table.position(f"d{age.replace('+', 'p')}", age) for age in _AGES)
    names = [table.names[at] for at in found if at is not None]
    if len(names) < len(_AGES):
        raise table.file.error("it lacks the five columns of deaths: download it again")
    if "1" in table.texts("forecast").present():
        text = "STMF's latest weeks are provisional, and some age groups are split by a model."
        table = table.noted(Note("late weeks", text))
    table = _with_places(table.keeping("countrycode", "year", "week", "sex", *names), "countrycode")
    return table.headed(
        {n: Meaning("deaths", age=age_group(a)) for n, a in zip(names, _AGES, strict=True)}
    )


def _input(table: Table) -> Table:
    def group(pair: tuple[str, ...]) -> Hashable:
        age, width = pair
        if not (age.isdecimal() and len(age + width) < 7):
            return age
        if width == "+":
            return AgeGroup("open", int(age))
        return AgeGroup("closed", int(age), int(age) + int(width)) if width.isdecimal() else age

    ages = zipped(table.texts("age"), table.texts("ageinterval")).map(group)
    table = table.with_column("age", ages).keeping(
        "popcode", "year", "week", "sex", "age", "deaths"
    )
    return _with_places(table, "popcode")


OUTPUT = Format(
    "STMF output", STMF, lambda t: t.has("countrycode", "week", "sex", "split"), _DEFAULTS, _output
)
INPUT = Format(
    "STMF input", STMF, lambda t: t.has("popcode", "week", "ageinterval"), _DEFAULTS, _input
)
