"""A table that is understood in part is never taken for the whole."""

from pathlib import Path

import pytest

from data.options import OpenQuestion
from data.readback.description import described
from tests.made import HEADINGS, LABELS, days, read, report_of, rows, text

CASES = Path(__file__).parents[1] / "cases" / "partly"
WEEKS = days(10, days(6)[-1], 7)
ROWS = rows()


def case(name, **options):
    return report_of({name: (CASES / name).read_bytes()}, **options)


def figures(content, **options):
    return report_of({"table.csv": content}, **options).figures()


def asked(content, **options):
    with pytest.raises(OpenQuestion) as raised:
        figures(content, **options)
    return raised.value


def notes(report, kind):
    said = described(report)
    return [note for note in said["notes"] + said["doubts"] if note.kind == kind]


def weekly(*lines):
    """Each line is a label with its weekly count, or a label alone."""
    table = [[label, *count * len(WEEKS)] for label, *count in lines]
    return f"Weekly deaths\n{text(table, ['Week beginning', *WEEKS])}"


def test_a_mean_above_the_deaths_is_not_taken_for_them():
    report = case("average_block_first.csv")
    week = report.figures().query("start == '2020-04-06' and cause == 'all'")
    assert week.value.tolist() == [838]
    assert report.datasets[0].expected[13] == 407


def test_a_sex_written_once_covers_all_its_numbered_groups():
    assert case("label_once_over_groups.csv").figures().value.sum() == 7_635_735


def test_some_of_the_fifths_are_not_summed_as_if_they_were_all():
    table = [[fifth, *row] for fifth in (1, 2, 5) for row in ROWS]
    assert asked(text(table, ["Income fifth", *HEADINGS])).choices[0] == "Income fifth=1"


def test_one_of_several_parts_is_warned_of():
    found = read(text([["Urban", *row] for row in ROWS], ["Urbanisation", *HEADINGS]))
    assert [n.weight for n in found.source.notes if n.kind == "one part only"] == ["warning"]


def test_names_across_the_top_are_regions():
    found = case("regions_across.csv").figures().query("measure == 'population' and age == 0")
    assert dict(zip(found.place, found.value, strict=True)) == {
        "Highvale": 10_048,
        "Lowvale": 10_034,
        "Coast": 10_045,
    }


def test_two_unknown_names_are_regions_only_if_the_user_says_so():
    content = "Population, 2020\n" + text([[x, 50, 60] for x in LABELS], ["Age", "Vrelk", "Osmit"])
    assert asked(content).otherwise == (("column", "row 2=region"),)
    assert set(figures(content, columns={"row 2": "region"}).place) == {"Vrelk", "Osmit"}


def test_rows_that_describe_each_series_are_no_headings():
    found = case("metadata_rows.csv").figures()
    assert (len(found), set(found.year)) == (160, {2017, 2018, 2019, 2020})
    assert found.query("year == 2020 and sex == 'male' and age == 1").value.tolist() == [40_082]


def test_a_row_of_helper_codes_is_no_heading():
    week = case("helper_row.csv").figures().query("start == '2020-01-06' and age == 65")
    assert dict(zip(week.sex, week.value, strict=True)) == {"both": 410, "female": 211, "male": 198}


@pytest.mark.parametrize("columns", [{}, {"code": "sum"}])
def test_nested_areas_count_once(columns):
    found = case("nested_areas.csv", columns=columns).figures()
    assert found.query("start == '2020-05-18'").value.sum() == 2280


def test_nested_codes_of_uneven_depth_count_once():
    areas = {"A1": 50, "A11": 20, "A12": 30, "B1": 7, "C1": 9, "C11": 4, "C12": 5}
    table = [[day, code, count] for day in WEEKS for code, count in areas.items()]
    content = text(table, ["week beginning", "code", "deaths"])
    assert asked(content).choices == ("code=A1", "code=B1", "code=C1")
    assert set(figures(content, columns={"code": "sum"}).value) == {66}


def test_the_report_counts_what_is_set_aside_and_why():
    lines = ("Deaths", 100), ("Average deaths", 90), ("% in hospital", 40), ("Vrelk", 3)
    (note,) = notes(report_of({"table.csv": weekly(*lines)}), "figures set aside")
    counts = {"read": 10, "other_years": 10, "rate": 10, "unlike": 10}
    assert note.figures == {"subject": "table.csv", **counts}
    assert "10 in rates or shares" in note


def test_an_unknown_label_beside_one_sex_is_asked_about():
    content = weekly(("Male deaths", 100), ("Vrelk", 90))
    assert asked(content).choices == ("Vrelk=female", "unexplained=ignore")
    assert set(figures(content, value=("Vrelk=female deaths",)).sex) == {"female", "male"}
    assert set(figures(content, value=("unexplained=ignore",)).sex) == {"male"}


def test_an_unknown_heading_among_the_years_is_asked_about_unless_it_is_their_total():
    def content(count):
        table = [[age, 50, 60, 70, count] for age in LABELS]
        return "Population\n" + text(table, ["Age", 2018, 2019, 2020, "Vrelk"])

    assert asked(content(65)).choices[0] == "Vrelk=YYYY"
    assert figures(content(65), value=("Vrelk=2021",)).year.max() == 2021
    assert figures(content(180)).year.max() == 2020


@pytest.mark.parametrize(("at", "meaning"), [(3, "deaths"), (4, "population")])
def test_an_unknown_column_that_looks_like_the_lacking_measure_is_asked_about(at, meaning):
    content = text(ROWS, [*HEADINGS[:at], "vrelk", *HEADINGS[at + 1 :]])
    assert asked(content).choices[0] == f"vrelk={meaning}"
    assert set(figures(content, value=(f"vrelk={meaning}",)).measure) == {"deaths", "population"}


def test_a_column_of_codes_is_not_asked_about():
    table = [[*row[:4], 28_001] for row in ROWS]
    assert set(figures(text(table, [*HEADINGS[:4], "vrelk"])).measure) == {"deaths"}


def test_rows_without_a_label_are_asked_about_unless_they_are_the_total():
    assert "row 5" in asked(weekly(("Males", 100), ("Females", 90), ("", 95))).problem
    assert len(figures(weekly(("Males", 100), ("Females", 90), ("", 190)))) == 20


def test_an_unknown_block_is_both_sexes_only_if_they_add_up_to_it():
    def content(count):
        blocks = (("Vrelk", count), ("Males", 100), ("Females", 90))
        return weekly(*(line for name, n in blocks for line in ((name,), ("All ages", n))))

    assert "Vrelk=ignore" in asked(content(170)).choices
    assert set(figures(content(190)).query("sex == 'both'").value) == {190}


def test_sexes_that_miss_their_total_are_doubted():
    content = weekly(("Both sexes", 400), ("Males", 100), ("Females", 90))
    (doubt,) = notes(report_of({"table.csv": content}), "sexes and total differ")
    assert (doubt.weight, "48" in doubt) == ("doubt", True)


def test_the_user_chooses_between_tables_that_give_the_same_thing():
    def table(name, count):
        return f"\n{name}\n" + text([[day, count] for day in WEEKS], ["Week beginning", "Deaths"])

    content = "Weekly deaths\n" + table("Vrelk", 100) + table("Osmit", 90)
    assert asked(content).choices == ("table=Vrelk", "table=Osmit")
    assert set(figures(content, where=("table=Osmit",)).value) == {90}


def test_blocks_that_are_all_subgroups_are_asked_about():
    content = weekly(("Hospitals",), ("All ages", 10), ("Care homes",), ("All ages", 5))
    assert asked(content).otherwise == (("column", "section=sum"),)
    assert set(figures(content, columns={"section": "sum"}).value) == {15}


def test_parts_side_by_side_are_summed():
    table = [[age, 50 + n, 60 + n] for n, age in enumerate(LABELS)]
    found = figures("Population, 2020\n" + text(table, ["Age", "Urban", "Rural"]))
    assert found.value.tolist()[:2] == [110, 112]


def test_a_like_table_that_cannot_be_read_is_asked_about():
    table = text([[age, 5, 6, 7] for age in LABELS], ["Age", 2018, 2019, 2020])
    content = f"Figures by age\nMale deaths\n{table}\nFemale vrelk\n{table}"
    assert "unexplained=ignore" in asked(content).choices
    assert len(figures(content, value=("unexplained=ignore",))) == 66


def test_numbered_groups_of_one_row_each_are_not_row_numbers():
    table = [[decile + 1, *[50 + decile] * len(LABELS)] for decile in range(10)]
    assert set(figures("Population, 2020\n" + text(table, ["Decile", *LABELS])).value) == {545}


def test_a_small_block_called_deaths_does_not_displace_the_one_under_the_title():
    table = [*([day, 500] for day in WEEKS), ["Deaths vrelk"], *([day, 90] for day in WEEKS)]
    content = "Weekly deaths\n" + text(table, ["Week beginning", "Total"])
    assert "Deaths vrelk=ignore" in asked(content).choices
    assert set(figures(content, value=("Deaths vrelk=ignore",)).value) == {500}
