"""What Lifeshock reads in some files, without storing it."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Unpack

from core.errors import LifeshockError
from data.files.inputs import files_at
from data.settings import Settings
from lifeshock.calls import Data, inputs_of, reading_of
from lifeshock.charts.inspection import first_look
from lifeshock.charts.plot import Chart
from lifeshock.functions import Reading
from lifeshock.keys.reading import READING
from lifeshock.results.result import Result
from lifeshock.results.tables import ResultTable
from lifeshock.text.notes import in_words
from lifeshock.text.words import listed

if TYPE_CHECKING:
    from data.report import ReadReport

_MOST_NAMED = 4


def inspect(data: Data, **reading: Unpack[Reading]) -> Result:
    """What is read in files or pandas tables of your own, before any spreading or extension.

    Parameters
    ----------
    data
        Files, folders or pandas tables.
    **reading
        What a file leaves open, such as sheet or where: see `Reading`.

    Attributes
    ----------
    rows
        One for each figure used: place, measure, cause, year, start, end, sex, age and value.
        Values are in persons and not cumulative, and age is the first of its group.
    tables
        Each sheet or file, with what its columns were taken for.
    contents
        Each place and measure, with its periods and the total of the last.
    doubts, notes, left_out
        The signs that figures are wrong, what was assumed, and what was not used.

    Examples
    --------
    >>> import lifeshock, pandas as pd
    >>> weeks = pd.DataFrame({"week": ["2020-W14", "2020-W15"], "deaths": [1400, 700]})
    >>> row = lifeshock.inspect(weeks, place="Testvale").rows[-1]
    >>> row["end"], row["value"]
    ('2020-04-12', 700)
    """
    from data.loading import read_files  # the readers need pandas

    if unknown := sorted(reading.keys() - READING.keys()):
        raise LifeshockError(f"inspect has no argument {unknown[0]}: it takes {listed(READING)}.")
    options = reading_of(reading, Settings.from_environment().read_options)
    report = read_files(files_at(inputs_of(data)), options)
    if report.problem:
        raise report.problem
    return inspection(report)


def inspection(report: "ReadReport", *, with_rows: bool = True) -> Result:
    from data.readback.description import NOTED, described, profile

    def chart() -> Chart:
        if (found := profile(report)) is None:
            raise LifeshockError("There are no deaths, rates or populations to draw.")
        return first_look(found)

    record = described(report)
    for key in NOTED:
        record[key] = [in_words(note, "command") for note in record[key]]
    if with_rows:
        record["rows"] = figures(report).records()
    return Result(record, finding(record), chart, record["doubts"])


def figures(report: "ReadReport") -> ResultTable:
    columns: dict[str, Any] = {str(name): v.tolist() for name, v in report.figures().items()}
    columns["value"] = [int(v) if v.is_integer() else v for v in columns["value"]]
    return ResultTable.of_columns(columns)


def finding(record: Mapping[str, Any]) -> str:
    """`record` comes from `data.readback.description.described`."""
    count = sum(table["figures"] for table in record["tables"])
    if not count:
        return "No figures were read."
    measures = listed(dict.fromkeys(row["measure"] for row in record["contents"]))
    places = list(dict.fromkeys(row["place"] for row in record["contents"]))
    where = listed(places) if len(places) <= _MOST_NAMED else f"{len(places):,} places"
    read = "1 figure was" if count == 1 else f"{count:,} figures were"
    return f"{read} read: {measures} for {where}."
