"""What an export of CDC WONDER is limited to names its place or its sex, or raises a doubt."""

from datetime import date

import pytest

from core.errors import LifeshockError
from data.loading import load
from tests import made
from tools.reference import DATA

STATE = "States: Ohio (39)"


def export(*limits, headings=("Year", "Ten-Year Age Groups"), rows=None):
    rows = rows or [[year, *rest] for year, sex, *rest in made.rows() if sex == "male"]
    names = ['"Notes"', *headings, "Deaths", "Population"][: len(rows[0]) + 1]
    footer = ["---", "Query Parameters:", *limits, "Group By: Year", "Help: wonder.cdc.gov"]
    table = made.text([["", *row] for row in rows], names, "\t")
    return table + "".join(f'"{line}"\n' for line in footer)


def weekly(*limits, labels=((),), headings=()):
    rows = [
        [*own, f"2020 Week {week:02} ending {day:%B %d, %Y} (provisional)", 700 + week % 3]
        for week, day in enumerate(made.days(9, date(2020, 1, 4), 7), 1)
        for own in labels
    ]
    return export(*limits, headings=(*headings, "MMWR Week"), rows=rows)


@pytest.mark.parametrize(
    ("limit", "name"),
    [
        (STATE, "Ohio"),
        ("Residence States: Georgia (13)", "Georgia"),
        ("Occurrence States: Ohio (39); Utah (49)", "Ohio and Utah"),
        ("States: Lake County, OH (39085)", "Lake County, OH"),
        ("Census Regions: Census Region 2: Midwest (CENS-R2)", "Census Region 2: Midwest"),
    ],
)
def test_a_limit_to_places_names_the_place(limit, name):
    found = made.read(export("Title: Mine", "Autopsy: All", limit))
    assert (found.place.name, found.place.iso3, found.place.parent) == (name, "", "USA")
    assert found.source.doubts == ()


def test_a_limit_to_one_sex_names_it():
    assert made.read(export(STATE, "Sex: Male")).sexes == ("male",)
    assert made.read(export(STATE, "Gender: Female; Male")).sexes == ("both",)


@pytest.mark.parametrize(
    "limit",
    [
        "2013 Urbanization: Large Central Metro",
        "Place of Death: Decedent's home",
        "Single Race 6: Asian",
        "Weekday: Sunday; Saturday",
        "Occurrence States: Utah (49)",
        "Something New: Yes",
    ],
)
def test_any_other_limit_is_a_doubt(limit):
    (doubt,) = made.read(export(STATE, limit)).source.doubts
    assert (doubt.kind, doubt.years) == ("one group only", ())
    assert limit.partition(":")[0] in doubt


def test_some_months_are_no_year():
    (doubt,) = made.read(export(STATE, "Year/Month: 2019; Jan., 2020; Feb., 2020")).source.doubts
    assert doubt.years == (2020,)


def test_some_ages_are_not_all():
    assert made.read(weekly(STATE)).step == "week"
    with pytest.raises(LifeshockError, match="ages start at 75"):
        made.read(weekly(STATE, "Ten-Year Age Groups: 75-84 years; 85+ years"))
    assert made.read(weekly(STATE, "Ten-Year Age Groups: 1-4 years; 85+ years")).source.doubts
    ages = [f"{age} years" for age in range(85)]
    rows = [[2020, age, 10, 1000] for age in ages]
    with pytest.raises(LifeshockError, match="no open group"):
        made.read(export(STATE, f"Single-Year Ages: {'; '.join(ages)}", rows=rows))


def test_the_total_of_some_states_is_not_the_country():
    states = [["Ohio"], ["Utah"], [""]]

    def places(*limits):
        text = weekly(*limits, labels=states, headings=["Residence State"])
        return [series.place.name for series in made.read_all({"t.txt": text})]

    assert places("Residence States: Ohio (39); Utah (49)") == ["Ohio", "Utah"]
    assert places() == ["Ohio", "Utah", "United States"]


def test_a_wider_area_that_is_cut_down_is_doubted():
    text = weekly("States: Lake County, OH (39085)", labels=[["Ohio"]], headings=["State"])
    assert made.read(text).source.doubts


@pytest.mark.reference
@pytest.mark.parametrize(("code", "name"), [(36, "New York"), (56, "Wyoming")])
def test_two_exports_of_a_state_make_one_table(code, name):
    (found,) = load(*DATA.glob(f"regions/usa/{code}_*"))
    assert (found.place.name, found.place.iso3, found.place.parent) == (name, "", "USA")
    assert found.years.tolist() == list(range(1999, 2026))
    assert (found.exposure["both"][:-1, 0] > 0).all()
    assert [doubt.years for doubt in found.source.doubts] == [(2025,)]
