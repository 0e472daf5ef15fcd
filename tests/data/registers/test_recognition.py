"""Whether every row of a list of people is a death."""

import pytest

from data.options import OpenQuestion
from tests.made import days, report_of, text

KINDS = ("Drowning", "Death", "Fall")


def listed(heading, living=None):
    table = [
        [f"Person {at}", "" if at == 7 else 20 + at, "FM"[at % 2], day, KINDS[at % 3]]
        for at, day in enumerate(days(10) * 3)
    ]
    for row in table if living is not None else ():
        row[3] = row[3] if row[4] == "Death" else living
    return text(table, ["last_name", "age", "sex", heading, "type"])


def total(content, **options):
    return report_of({"list.csv": content}, **options).figures().value.sum()


def test_rows_that_all_have_a_date_of_death_are_all_deaths():
    assert total(listed("death_date")) == pytest.approx(30)


@pytest.mark.parametrize(
    "content",
    [
        listed("date"),
        listed("date of death or discharge"),
        listed("death_date", living="2020-01-01"),
    ],
)
def test_otherwise_the_user_may_say_that_they_are(content):
    with pytest.raises(OpenQuestion) as raised:
        total(content)
    assert raised.value.choices == ("type=Death",)
    assert raised.value.otherwise == (("counts", "rows"),)
    assert "Person" not in str(raised.value)
    assert total(content, counts="rows") == pytest.approx(30)
