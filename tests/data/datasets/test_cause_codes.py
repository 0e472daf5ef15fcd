"""Codes of both revisions as offices and registers write them, and titles with a negation."""

import pytest

from core.causes.table import CauseTable
from data.causes.labels import label_of, labels_of
from tests.data.datasets.test_causes import HEADINGS, long, of_kind, units, wide
from tests.made import read_all, text

HEART, CANCER, INJURY = "Heart and circulation", "Cancer", "Injuries and violence"
FOUR = {HEART: 8, CANCER: 5, INJURY: 3, "Other causes": 4}


def table_of(rows):
    (table,) = of_kind(CauseTable, read_all({"table.csv": text(rows, HEADINGS)}))
    return table


@pytest.mark.parametrize(
    ("written", "codes"),
    [
        *((text, "I21.9") for text in ("I219", "i21.9", " I219 ", "I21 9", "I2190", "I21.9†")),
        *((text, "I10") for text in ("I10X", "i10x", "I10.X", "I10-", "I10.-", "I10_", "†I10")),
        ("A17.0+ G01*", "A17.0"),
        ("G30.1† Alzheimer disease", "G30.1"),
        ("Cancer (C00-C97 excl. C44)", "C00-C43, C45-C97"),
        ("Circulatory (ICD-9 390-459; ICD-10 I00-I99)", "I00-I99"),
        ("Falls (E880-E888)", "W00-W19"),
        ("Amyloidosis (E850-E859)", "E85"),
        ("E810-E825", "V01-V79, V83-V89"),
    ],
)
def test_a_code_in_any_spelling(written, codes):
    assert (label_of(written).kind, str(label_of(written).codes)) == ("whole", codes)


LISTS = {
    "ICD-9 with names": {
        "All causes (001-E999)": 20,
        "Circulatory diseases (390-459)": 8,
        "Ischaemic heart disease (410-414)": 5,
        "Neoplasms (140-239)": 5,
        "Falls (E880-E888)": 3,
    },
    "ICD-9 in another language": {"Total": 20, "Sydän (390-459)": 8, "Syöpä (140-239)": 5}
    | {"Kaatumiset (E880-E888)": 3},
    "ICD-9 alone": {"Total": 20, "390-459": 8, "410": 2, "140-208": 5, "E950-E959": 3},
    "ICD-9 of a register": {"Total": 20, "4109": 6, "436": 2, "1629": 5, "E8120": 2, "E888": 1},
    "an office's own numbers": {"Total": 20, "Circulatory (140)": 8, "Cancer (410)": 5}
    | {"Suicide (250)": 3},
    "two spellings": {"Total": 20, "I219": 5, "i21.9": 3, "C61X": 5, "W1900": 2, "W1909": 1},
    "no subdivision": {"Total": 20, "I21": 2, "I219": 6, "C34": 4, "C349": 1, "X70": 3},
    "titles with non": {
        "All causes": 20,
        "Circulatory diseases": 8,
        "Stroke, not specified as haemorrhage or infarction": 2,
        "Neoplasms": 5,
        "Non-Hodgkin lymphoma": 1,
        "Transport accidents": 1,
        "Non-transport accidents": 2,
    },
}


@pytest.mark.parametrize("name", LISTS)
def test_every_list_gives_the_same_groups(name):
    found = units(table_of(long(LISTS[name], (1997, 1998))))
    assert {key.replace("overdoses", "violence"): n for key, n in found.items()} == FOUR


@pytest.mark.parametrize("name", ["ICD-9 with names", "titles with non"])
def test_the_same_as_headings(name):
    (table,) = of_kind(CauseTable, read_all({"table.csv": wide(LISTS[name])}))
    assert {key.replace("overdoses", "violence"): n for key, n in units(table).items()} == FOUR


def test_the_numerals_of_the_chapters_follow_the_revision():
    old, new = (["II", "VII", "IX", last] for last in ("XVI", "XVIII"))
    assert [str(labels_of(texts)[2].codes) for texts in (old, new)] == ["K00-K93", "I00-I99"]


@pytest.mark.parametrize(
    "title", ["Non-COVID deaths", "All causes excluding COVID-19", "Deaths not involving COVID-19"]
)
def test_a_negated_cause_is_not_that_cause(title):
    assert not label_of(title).codes


@pytest.mark.parametrize("title", ["Cancer (2019)", "2019 cancer deaths", "Infections 15-24"])
def test_years_and_ages_are_no_codes(title):
    assert not label_of(title).coded


def test_vaping_is_not_covid():
    table = table_of(long({"All causes": 20, "U07.0": 1, "U07.1": 3, "I21": 8}))
    assert units(table) == {"COVID-19": 3, "Respiratory diseases": 1, HEART: 8, "Other causes": 8}
    assert not label_of("U07.0").is_covid


def test_a_change_of_revision_carries_the_chapters_over_and_is_warned_of(lifeshock, tmp_path):
    old = {"Total": 20, "390-459": 8, "140-239": 5, "E950": 2, "E880": 1}
    new = {"Total": 20, "I00-I99": 8, "C00-D48": 5, "X70": 3, "E880": 1}
    path = tmp_path / "both.csv"
    path.write_text(text([*long(old, (1997, 1998)), *long(new, (1999, 2000))], HEADINGS))

    def causes(baseline, shock, *more):
        record = lifeshock.json(
            "causes", "--data", path, "--baseline", baseline, "--shock", shock, *more
        )
        excess = {row["cause"]: round(row["excess_deaths"]) for row in record["rows"]}
        return {name: count for name, count in excess.items() if count}, record["warnings"]

    excess, (warning,) = causes(1998, 1999)
    assert excess == {"Diabetes and metabolism": 103, "Other causes": -103}
    assert "between ICD-9 and ICD-10 in 1999. The comparison spans that change" in warning
    assert not {"ICD-9 390-459", "I00-I99"} & set(causes(1998, 1999, "--grouping", "own")[0])
    assert causes(1997, 1998) == causes(1999, 2000) == ({}, [])
    excess, (warning,) = causes("1997-1999", 2000)
    assert (excess, "rest on the years since" in warning) == ({}, True)


def test_codes_of_icd9_in_a_column_beside_the_names():
    listed = {"All causes": "001-E999", "Sydän": "390-459", "Syöpä": "140-239", "Muut": "E880"}
    rows = long(dict(zip(listed, (20, 8, 5, 3), strict=True)), (1997, 1998))
    content = text([[listed[row[2][1:-1]], *row] for row in rows], ["ICD-9", *HEADINGS])
    (table,) = of_kind(CauseTable, read_all({"table.csv": content}))
    assert units(table) == FOUR


def test_codes_of_icd9_as_numbers_and_as_headings():
    listed = {"410": 6, "436": 2, "162": 5, "486": 1, "11": 1}
    headings = ["year", "age", "icd9", "deaths", "population"]
    content = text(long(listed, (1997, 1998)), headings)
    (table,) = of_kind(CauseTable, read_all({"table.csv": content}))
    assert units(table) == {HEART: 8, CANCER: 5, "Respiratory diseases": 1, "Infections": 1}
    chapters = {"Total": 20, "390-459": 8, "140-239": 5, "E950-E959": 3}
    (table,) = of_kind(CauseTable, read_all({"table.csv": wide(chapters)}))
    assert units(table) == FOUR


def test_a_column_that_names_the_revision_is_no_cause():
    rows = [["ICD-10", *row] for row in long({"All causes": 20, "Heart": 8, "Cancer": 5})]
    content = text(rows, ["ICD revision", *HEADINGS])
    (table,) = of_kind(CauseTable, read_all({"table.csv": content}))
    assert [cause.name for cause in table.causes] == ["Heart", "Cancer"]
