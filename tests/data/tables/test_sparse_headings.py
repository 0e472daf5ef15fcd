"""Life tables with headings that are not all known, and series with no headings."""

import numpy as np
import pytest

from data.options import OpenQuestion
from tests.made import days, report_of, text

AGES = np.arange(101)
QX = np.round(0.0002 * np.exp(0.075 * AGES), 6)
ALIVE = np.round(1e5 * np.cumprod([1, *(1 - QX[:-1])]))


def life_table(columns):
    table = [[2019, "male", *row] for row in zip(AGES, *columns.values(), strict=True)]
    return text(table, ["year", "sex", "age", *columns])


def figures(content, name="table.csv", **options):
    return report_of({name: content}, place="Testland", **options).figures()


def asked(content):
    with pytest.raises(OpenQuestion) as raised:
        figures(content)
    return raised.value


@pytest.mark.parametrize(
    "columns",
    [
        {"n": [1] * 100 + [999], "qx": QX, "nSx": 1 - QX, "Gone": np.round(ALIVE * QX)},
        {"DeathProb": QX, "NumberOfLives": ALIVE, "LifeExp": 80 - 0.78 * AGES},
    ],
)
def test_the_other_columns_of_a_life_table_change_nothing(columns):
    assert figures(life_table(columns)).equals(figures(life_table({"qx": QX})))


def test_a_column_that_may_be_rival_rates_is_asked_about():
    assert "'Ladies'" in asked(life_table({"qx": QX, "Ladies": 0.8 * QX})).problem


def test_fractions_beside_survivors_are_not_offered_as_deaths():
    content = life_table({"Death odds": QX, "Lives": ALIVE})
    assert asked(content).choices == ("Death odds=qx", "Death odds=rates")
    found = figures(content, columns={"Death odds": "qx"})
    assert found.equals(figures(life_table({"qx": QX})))


def stamped(*more):
    return "".join(
        ",".join(map(str, [f"{day}T17:00:00", 20 + at % 3, *more])) + "\n"
        for at, day in enumerate(days(9))
    )


def test_dates_and_counts_need_no_headings():
    assert figures(stamped(), "deaths.csv").value.tolist() == [20, 21, 22] * 3
    assert asked(stamped()).option == "measure"
    assert figures(stamped(), measure="deaths").value.sum() == 189


def test_of_several_columns_without_headings_one_is_chosen():
    assert asked(stamped(500)).choices == ("column B=deaths", "column C=deaths")
    assert figures(stamped(500), columns={"column B": "deaths"}).value.sum() == 189
