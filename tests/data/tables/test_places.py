"""Which labels are places, and which of them are the same place."""

import pytest

from data.options import OpenQuestion
from data.readback.description import described
from tests.made import days, report_of, text

WEEKS = days(10, days(6)[-1], 7)
TOWNS = [
    (11, "North", "Acre", "Vila Nova", 30),
    (12, "North", "Acre", "Porto Rico", 7),
    (21, "North", "Pará", "Vila Nova", 4),
    (22, "North", "Pará", "Pedra Alta", 9),
    (31, "South", "Paraná", "Campo Azul", 12),
]
HEADINGS = ["id", "region", "state", "city", "deaths", "date"]


def towns(listed=TOWNS):
    table = [[*town, week] for week in WEEKS for town in listed]
    return text(table, HEADINGS)


def report(content, **options):
    return report_of({"deaths.csv": content}, **options)


def deaths(content, **options):
    return report(content, **options).figures().groupby("place").value.max().to_dict()


def across(names):
    counts = [40 + 13 * at for at in range(len(names))]
    return text([[week, *counts] for week in WEEKS], ["Week ending", *names])


def test_towns_of_one_name_are_named_by_their_state():
    assert deaths(towns(), region_of="Brazil") == {
        "Vila Nova, Acre": 30,
        "Vila Nova, Pará": 4,
        "Porto Rico": 7,
        "Pedra Alta": 9,
        "Campo Azul": 12,
    }


def test_towns_of_one_name_and_state_are_named_by_their_code():
    found = deaths(towns([(code, "North", "Acre", *rest) for code, _, _, *rest in TOWNS]))
    assert (found["Vila Nova (11)"], found["Vila Nova (21)"]) == (30, 4)


def test_a_town_that_is_really_repeated_is_left_out():
    found = deaths(towns([*TOWNS, (*TOWNS[3][:4], 10)]))
    assert "Pedra Alta" not in found
    assert found["Vila Nova, Acre"] == 30


def test_a_town_that_changes_its_state_stays_one_place():
    table = [[*town, week] for week in WEEKS for town in TOWNS[:2] + TOWNS[3:]]
    table[0][2] = "Pará"
    assert "Vila Nova" in deaths(text(table, HEADINGS))


def test_towns_that_are_no_more_than_their_states_are_still_the_places():
    pairs = [("Ohio", "Salem"), ("Utah", "Salem"), ("Ohio", "Akron"), ("Iowa", "Ames")]
    table = [[*pair, 5, week] for week in WEEKS for pair in pairs]
    assert {*deaths(text(table, HEADINGS[2:]))} == {"Salem, Ohio", "Salem, Utah", "Akron", "Ames"}


@pytest.mark.parametrize(("count", "name"), [(7, "Porto Rico"), (600, "Puerto Rico")])
def test_the_last_of_the_towns_is_a_country_only_if_it_can_be_their_total(count, name):
    listed = [("Porto Rico", count), *(town[3:] for town in TOWNS[3:]), ("Vila Nova", 30)][::-1]
    table = [[*town, week] for week in WEEKS for town in listed]
    assert deaths(text(table, HEADINGS[3:]))[name] == count


def test_areas_that_divide_every_town_are_asked_about():
    table = [[state, *town[3:], week] for week in WEEKS for town in TOWNS[1:] for state in "XY"]
    with pytest.raises(OpenQuestion, match="differ under 'state'"):
        deaths(text(table, HEADINGS[2:]))


@pytest.mark.parametrize("summary", ["Mean", "Median", "Rate per 1000", "5-year average"])
def test_a_summary_among_countries_is_no_place(summary):
    countries = ["Denmark", "Finland", "Norway", "Sweden"]
    assert list(deaths(across([*countries, summary]))) == countries


def test_ethnic_groups_are_not_taken_for_regions():
    with pytest.raises(OpenQuestion):
        deaths(across(["White", "Black", "Asian"]))


@pytest.mark.parametrize(
    ("options", "weight"), [({}, "warning"), ({"columns": {"row 1": "region"}}, "remark")]
)
def test_unknown_names_are_read_as_regions_with_a_warning(options, weight):
    said = described(report(across(["Farmers", "Miners", "Clerks"]), **options))
    assert [n.weight for n in said["notes"] if n.kind == "headings as regions"] == [weight]
