"""Data frames handed over in Python."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

from core.errors import LifeshockError
from data.files.inputs import files_at
from data.grids.reading import grids_of

LONG = pd.DataFrame({"year": [2019, 2020], "sex": ["f", "m"], "deaths": [3.0, 4.5]})


def cells(frame):
    (grid,) = grids_of(*files_at([frame]))
    return [row for _, row in grid.rows]


def test_index_levels_become_columns_and_row_numbers_do_not():
    expected = [["year", "sex", "deaths"], [2019, "f", 3], [2020, "m", 4.5]]
    assert cells(LONG) == expected
    assert cells(LONG.set_axis([7, 3])) == expected
    assert cells(LONG.set_index(["year", "sex"])) == expected
    assert cells(LONG.groupby(["year", "sex"])["deaths"].sum()) == expected


def test_each_level_of_the_headings_has_a_row():
    wide = LONG.pivot(index="year", columns="sex")
    assert cells(wide) == [
        ["", "deaths", "deaths"],
        ["year", "f", "m"],
        [2019, 3],
        [2020, "", 4.5],
    ]


def test_the_types_of_pandas_become_plain_cells():
    frame = pd.DataFrame(
        {
            "day": pd.to_datetime(["2020-03-01 23:00", None]).tz_localize("America/Lima"),
            "age": pd.cut([3, 95], [0, 5, 90, np.inf], right=False),
            "month": pd.period_range("2020-03", periods=2, freq="M"),
            "deaths": pd.array([None, 2], dtype="Int64"),
            "rate": np.array([0.1, np.nan], dtype="float32"),
            "sex": pd.Categorical(["f", None]),
        }
    )
    assert cells(frame)[1:] == [
        [date(2020, 3, 1), "0-4", "2020-03", "", 0.1, "f"],
        ["", "90+", "2020-04", 2],
    ]


def test_frames_may_be_named_and_nothing_else_is_taken():
    files = files_at([{"deaths": LONG, "population": LONG}, LONG])
    assert [file.name for file in files] == ["deaths", "population", "DataFrame3"]
    with pytest.raises(LifeshockError, match=r"numpy\.ndarray: give paths or pandas DataFrames"):
        files_at([np.zeros(3)])
