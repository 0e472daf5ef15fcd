import pytest

from core.errors import LifeshockError
from lifeshock.keys.selection import Selection


def parsed(key, text):
    return Selection.parse({key: text}).text(key)


@pytest.mark.parametrize("key", ["baseline", "shock"])
@pytest.mark.parametrize(
    "text",
    [
        *("2015 to 2019", "From 2015 until 2019", "between 2015 and 2019", "2015 – 2019"),
        *("2015—2019", "2015\u00a0-\u00a02019", "2015-19", "2015..2019", "2015:2019"),
        "2015;2016;2017;2018;2019",
    ],
)
def test_years_are_read_as_people_write_them(key, text):
    assert parsed(key, text) == "2015-2019"


@pytest.mark.parametrize(
    ("key", "text", "expected"),
    [
        ("baseline", "2011–2019 and 2024", "2011-2019,2024"),
        ("shock", "1998-02", "1998-2002"),
        *(("expected_deaths", t, "29000") for t in ("29,000", "29 000", "29\u202f000", "29'000")),
        *(("yll", t, "1234567.5") for t in ("1,234,567.5", "1.234.567,5", "12,34,567.5")),
        ("yll", "−1.200.000", "-1200000"),
        ("expected_deaths", "46700.000", "46700"),
        ("expected_deaths", "1e5", "100000"),
        ("payll", "11.875", "11.875"),
        ("payll", "12.500", "12.5"),
        ("payll", "12,5", "12.5"),
        *(("epsilon", t, "0.125") for t in ("0.125", "0,125", ".125")),
    ],
)
def test_what_can_mean_one_thing_is_read(key, text, expected):
    assert parsed(key, text) == expected


@pytest.mark.parametrize(
    ("key", "text", "said"),
    [
        ("expected_deaths", "29.000", "may mean 29000 or 29:"),
        ("yll", "154.900", "may mean 154900 or 154.9:"),
        ("payll", "11,875", "may mean 11875 or 11.875:"),
        ("expected_deaths", "29,00,0", "is no value"),
        ("window", "7,5", "whole number"),
        ("baseline", "2015 2019", "two years or a range"),
        ("baseline", "2019 to 2015", "runs backwards"),
        ("shock", "2020-03", "'2020-03' is not a year"),
        ("shock", "2017/18", "'2017/18' is not a year"),
        ("shock", "2018,2020", "is not a year or a range"),
    ],
)
def test_the_rest_is_refused(key, text, said):
    with pytest.raises(LifeshockError, match=said):
        parsed(key, text)


def test_a_program_s_decimal_stands_with_a_warning_where_it_could_be_thousands():
    chosen = Selection.parse({"expected_deaths": "812.345", "yll": "812.34"})
    assert chosen.expected_deaths == 812.345
    assert [note.text for note in chosen.misreadable] == [
        "The expected deaths are read as 812.345, not as 812345."
    ]
