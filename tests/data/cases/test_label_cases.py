"""Invented files whose labels or titles are easily misread."""

from pathlib import Path

import pytest

from data import load

FOLDER = Path(__file__).with_name("partly")


def only(name):
    (dataset,) = load(FOLDER / name)
    return dataset


def test_t01_to_t53_are_weeks():
    found = only("weeks_headed_t.csv")
    assert (found.step, len(found.days)) == ("week", 53)


def test_years_ending_in_march_are_said_to():
    (note,) = only("year_ending_march.csv").source.notes
    assert (note.weight, note.years) == ("warning", (2018, 2019, 2020))
    assert "end in March" in note


def test_a_pandemic_in_the_title_is_not_the_cause():
    assert only("pandemic_in_title.csv").cause == "all"


def test_each_place_has_every_day():
    found = load(FOLDER / "days_omitted.csv")
    assert [len(series.days) for series in found] == [200] * 4
    written = [
        int(line.split(",")[-1]) for line in (FOLDER / "days_omitted.csv").read_text().split()[1:]
    ]
    assert sum(series.of("both").sum() for series in found) == sum(written)


@pytest.mark.parametrize("name", ["infant.csv", "sort_prefix.csv"])
def test_twenty_age_groups_from_birth(name):
    found = only(name)
    assert (len(found.ages), found.deaths["both"][0, 0]) == (20, 41)


def test_the_row_with_a_mistyped_year_is_named():
    with pytest.raises(ValueError, match=r"row 119: its year 2002 .* may stand for 2020"):
        only("mistyped_year.csv")
