"""The NCHS's provisional monthly deaths by sex, age, race and selected causes."""

from data.causes.labels import label_of
from data.formats.format import Format
from data.options import ReadOptions
from data.sources import NCHS
from data.tables.coded import Coded
from data.tables.labels.meanings import Meaning
from data.tables.table import Table
from data.tables.tidy import ALL_CAUSES

_NAMES = {"AllCause": ALL_CAUSES, "NaturalCause": "Natural causes"}
_LABELS = ("Date Of Death Year", "Date Of Death Month", "Sex", "Race/Ethnicity", "AgeGroup")


def _prepare(table: Table) -> Table:
    causes = {name: name for name in table.names if label_of(name).coded} | _NAMES
    table = table.keeping(*_LABELS, "HHSRegion", *causes)
    table = table.with_column("Country", Coded.constant("USA", len(table)))
    return table.headed({name: Meaning("deaths", cause=cause) for name, cause in causes.items()})


FORMAT = Format(
    "NCHS monthly deaths by cause",
    NCHS,
    lambda table: table.has(*_LABELS[:2], "AgeGroup", *_NAMES),
    ReadOptions(
        columns={_LABELS[0]: "year", _LABELS[1]: "month", "HHSRegion": "sum"}, counts="new"
    ),
    _prepare,
)
