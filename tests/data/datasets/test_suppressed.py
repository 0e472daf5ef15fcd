"""A suppressed count is a range, which a total may narrow down to one number."""

import pytest

from core.annual.shock import shock
from core.causes.table import CauseTable, Suppressed
from data.causes.folding import folded
from data.library.format_2 import deserialized, serialized
from tests.data.datasets import test_causes as by_cause
from tests.made import YEAR_2019, read, read_all, text

AGES = ["0", "1-4", "5-14", *(f"{x}-{x + 9}" for x in range(15, 85, 10)), "85+"]
DEATHS = dict(zip(AGES, [30, 6, 8, 50, 90, 130, 250, 600, 1000, 1400, 1900], strict=True))
PEOPLE = dict(zip(AGES, [6000, 24_000, 60_000, *[70_000] * 6, 30_000, 13_000], strict=True))
HEADINGS = ["year", "age", "deaths", "population"]


def rows(hidden, sign="Suppressed", scale=1, total=False):
    """2020 has a tenth more deaths from 55 on."""
    found = []
    for year in (2019, 2020):
        deaths = {
            age: n if n < 10 else round(n * scale * (1.1 if n > 500 and year == 2020 else 1))
            for age, n in DEATHS.items()
        }
        found += [
            [year, age, sign if (year, age) in hidden else n, PEOPLE[age] * scale]
            for age, n in deaths.items()
        ]
        found += [[year, "Total", sum(deaths.values()), sum(PEOPLE.values()) * scale]] * total
    return found


def result(table):
    return shock(read(text(table, HEADINGS)).mortality(), YEAR_2019, 2020, quick=True)


def ranges(found):
    return [note.figures for note in found.notes if note.kind == "suppression moves the MUL"]


TRUE = result(rows([])).mul
BOTH = [(2020, "1-4"), (2020, "5-14")]


def test_the_only_hidden_part_of_a_total_follows_by_subtraction():
    found = result(rows([(2020, "1-4"), (2019, "85+")], total=True))
    assert (found.mul, ranges(found)) == (pytest.approx(TRUE), [])
    assert any("2 found by subtraction" in note for note in found.notes)


def test_two_hidden_parts_keep_their_sum():
    deaths = read(text(rows(BOTH, total=True), HEADINGS)).deaths["both"][1, 1:3]
    assert deaths.sum() == pytest.approx(14, abs=0.01)
    assert deaths == pytest.approx([6, 8], abs=1)


def test_one_sex_follows_from_the_other_and_both():
    table = [
        [sex, year, age, "<10" if (sex, age) == ("male", "1-4") else n * k, people * k]
        for sex, k in (("female", 1), ("male", 1), ("both", 2))
        for year, age, n, people in rows([])
    ]
    assert read(text(table, ["sex", *HEADINGS])).deaths["male"][:, 1].tolist() == [6, 6]


@pytest.mark.parametrize("sign", ["Suppressed", "<10", "[c]", "*"])
def test_without_a_total_the_count_is_estimated_and_a_wide_range_is_a_warning(sign):
    found = result(rows(BOTH, sign))
    (ends,) = ranges(found)
    assert found.mul == pytest.approx(TRUE, rel=0.1)
    assert ends["least"] < TRUE < ends["most"]
    lowest, highest = (result(rows(BOTH, count)).mul for count in (0, 9))
    assert (ends["least"], ends["most"]) == pytest.approx((lowest, highest), abs=0.02)


def test_a_range_that_hardly_moves_the_mul_is_small_print():
    found = result(rows(BOTH, scale=20))
    assert not ranges(found)
    assert any("2 estimated within" in note for note in found.notes)


def test_a_count_that_is_large_in_other_years_is_not_taken_for_small():
    population = read(text(rows([(2020, "85+")]), HEADINGS))
    assert population.mortality().has_counts.tolist() == [True, False]


def wonder(table, heading="Ten-Year Age Groups"):
    lines = [["Total" if row[1] == "" else "", *row] for row in table]
    footer = '"---"\n"Query Parameters:"\n"Group By: Year"\n"Help: wonder.cdc.gov"\n'
    return text(lines, ['"Notes"', "Year", heading, "Deaths", "Population"], "\t") + footer


def test_the_rows_that_wonder_omits_are_suppressed_counts():
    population = read(wonder([row for row in rows([]) if row[2] > 9]), "export.txt")
    assert population.ages[:4].tolist() == [0, 1, 5, 15]
    assert population.exposure["both"][0, 1:3] == pytest.approx([24_000, 60_000], rel=0.1)
    (ends,) = ranges(shock(population.mortality(), YEAR_2019, 2020, quick=True))
    assert ends["least"] < TRUE < ends["most"]


def test_wonders_total_holds_a_suppressed_count_and_the_oldest_people():
    table = [
        [year, "" if age == "Total" else age, n, "Not Applicable" if age == "85+" else people]
        for year, age, n, people in rows([(2020, "1-4")], total=True)
    ]
    population = read(wonder(table), "export.txt")
    assert (population.deaths["both"][1, 1], population.exposure["both"][1, -1]) == (6, 13_000)


def causes(listed, hidden):
    table = by_cause.long(listed)
    for row in table:
        row[3] = "Suppressed" if row[:2] == [2020, "0-14"] and row[2][1:-1] in hidden else row[3]
    datasets = read_all({"table.csv": text(table, by_cause.HEADINGS)})
    return by_cause.of_kind(CauseTable, datasets)[0]


def test_a_cause_follows_from_a_complete_list():
    table = causes({"All causes": 20, "I00-I99": 8, "C00-C97": 5, "Other": 7}, ["C00-C97"])
    assert (table.of("both")[1, :, 0].tolist(), table.suppressed) == ([8, 5, 7], None)


def test_a_range_within_a_known_group_leaves_the_group_certain():
    table = causes({"All causes": 20, "I00-I99": 8, "I21": 2, "C34": 5}, ["I21"])
    hidden = table.suppressed
    assert (hidden.less["both"] + hidden.more["both"])[1, 0, 0] == pytest.approx(8)
    assert folded(table, "groups")[0].suppressed is None


def test_the_ranges_are_stored_and_joined():
    table = causes({"All causes": 20, "I00-I99": 8, "C34": 5}, ["C34"])
    hidden, again = table.suppressed, deserialized(serialized(table)).suppressed
    assert (again.pairs, again.more["both"].tolist()) == (
        hidden.pairs,
        hidden.more["both"].tolist(),
    )
    kept, revised = (Suppressed.of_tables({table: [y]}, table.ages[:2]) for y in (2020, 2019))
    assert kept.more["both"].sum() == pytest.approx(hidden.more["both"].sum())
    assert not revised.more["both"].any()
