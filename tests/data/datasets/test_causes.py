"""Tables with causes of death. Each has the same invented deaths, laid out in another way."""

from datetime import date

import numpy as np
import pytest

from core.causes.table import CauseTable
from core.dated.series import Series
from core.errors import LifeshockError
from core.mortality.population import Population
from data.causes.folding import folded
from tests.made import read_all, text

AGES = {"0-14": 1, "15-44": 2, "45-64": 10, "65-84": 50, "85+": 40}
PEOPLE = {"0-14": 60_000, "15-44": 120_000, "45-64": 80_000, "65-84": 50_000, "85+": 9000}
PER_UNIT = sum(AGES.values())
HEADINGS = ["year", "age", "cause", "deaths", "population"]
PLAIN = {"Heart and circulation": 8, "Cancer": 5, "COVID-19": 3, "Other causes": 4}


def long(causes, years=(2019, 2020)):
    return [
        [year, age, f'"{cause}"', units * weight, PEOPLE[age]]
        for year in years
        for age, weight in AGES.items()
        for cause, units in causes.items()
    ]


def wide(causes):
    rows = [
        [year, age, *(units * weight for units in causes.values()), PEOPLE[age]]
        for year in (2019, 2020)
        for age, weight in AGES.items()
    ]
    return text(rows, ["year", "age", *(f'"{name}"' for name in causes), "population"])


def of_kind(kind, datasets):
    return [dataset for dataset in datasets if isinstance(dataset, kind)]


def units(table, grouping="groups"):
    """In the last year, with what the causes leave of the total."""
    grouped = folded(table, grouping)[0]
    deaths = grouped.of("both")[-1].sum(axis=-1) / PER_UNIT
    found = {cause.name: count for cause, count in zip(grouped.causes, deaths, strict=True)}
    rest = np.nan_to_num(table.total_of("both")[-1].sum() / PER_UNIT - deaths.sum())
    found["Other causes"] = found.get("Other causes", 0) + rest
    return {name: round(count, 6) for name, count in found.items() if count > 1e-9}


LISTS = {
    "names": {"Circulatory": 8, "Neoplasms": 5, "COVID-19": 3, "Other": 4},
    "names and a total": {"Total": 20, "Cardiovascular diseases": 8, "Cancer": 5, "COVID-19": 3},
    "nested ranges": {"A00-Y89": 20, "I00-I99": 8, "I20-I25": 5, "I21": 2, "C34": 5, "U07.1": 3},
    "letters": {"All causes": 20, "I": 8, "I20-I25": 5, "C00-C97": 5, "U071": 3},
    "nested names": {"All causes": 20, "Circulatory": 8, "Stroke": 2, "Cancer": 5, "Covid": 3},
    "chapters": {"Total": 20, "IX Circulatory system": 8, "II Neoplasms": 5, "COVID-19": 3},
    "an unknown name": {"Circulatory": 8, "Quinsy": 1, "Cancer": 5, "COVID-19": 3, "Other": 3},
    "a part": {"All causes": 20, "Circulatory": 8, "Cancer": 5, "Lung cancer": 2, "COVID-19": 3},
    "German": {"Insgesamt": 20, "Krankheiten des Kreislaufsystems": 8, "Krebs": 5, "COVID-19": 3},
    "a mention": {
        "All causes": 20,
        "Heart (I00-I99)": 8,
        "Tumours (C00-D48)": 5,
        "COVID-19 (U071, Underlying Cause of Death)": 3,
        "COVID-19 (U071, Multiple Cause of Death)": 4,
    },
}


@pytest.mark.parametrize("layout", [lambda causes: text(long(causes), HEADINGS), wide])
@pytest.mark.parametrize("name", LISTS)
def test_no_death_counts_twice(name, layout):
    datasets = read_all({"table.csv": layout(LISTS[name])})
    (table,), (population,) = of_kind(CauseTable, datasets), of_kind(Population, datasets)
    assert units(table) == PLAIN
    assert table.place == population.place
    assert population.deaths["both"].sum(axis=-1).tolist() == [20 * PER_UNIT] * 2
    assert population.exposure["both"][0].tolist() == list(PEOPLE.values())


def test_the_own_list_shows_what_the_narrower_causes_leave():
    content = text(long(LISTS["nested ranges"]), HEADINGS)
    (table,) = of_kind(CauseTable, read_all({"table.csv": content}))
    assert units(table, "own") == {
        "Rest of I00-I99": 3,
        "Rest of I20-I25": 3,
        "I21": 2,
        "C34": 5,
        "U07.1": 3,
        "Other causes": 4,
    }
    assert units(table, "chapters")["Circulatory system"] == 8


def test_a_total_in_an_unknown_language_is_not_summed_with_its_causes():
    listed = {"Kaikki syyt": 20, "Verenkierto": 11, "Kasvaimet": 5, "Tapaturmat": 4}
    population, table = read_all({"table.csv": text(long(listed), HEADINGS)})
    assert (population.deaths["both"][0].sum(), len(table.causes)) == (20 * PER_UNIT, 3)
    assert "total of causes found" in {note.kind for note in population.source.notes}


def test_a_few_causes_are_never_taken_for_all_deaths(lifeshock, tmp_path):
    path = tmp_path / "few.csv"
    path.write_text(text(long({"Stroke": 2, "COVID-19": 3, "Suicide": 1}), HEADINGS))
    assert "from some causes only" in lifeshock.refusal("shock", "--data", path)
    record = lifeshock.json("causes", "--data", path, "--place", "USA")
    deaths = {row["cause"]: row["deaths"] for row in record["rows"]}
    assert deaths["COVID-19"] == pytest.approx(3 * PER_UNIT)
    assert deaths["Other causes"] > 3e6


def test_another_files_deaths_win_and_a_disagreement_is_a_warning(lifeshock, tmp_path):
    causes = [row[:-1] for row in long(LISTS["names"])]
    (tmp_path / "causes.csv").write_text(text(causes, HEADINGS[:-1]))
    everyone = [[year, age, deaths, people] for year, age, _, deaths, people in long({"": 22})]
    (tmp_path / "all.csv").write_text(text(everyone, ["year", "age", "deaths", "population"]))
    files = ("--data", tmp_path / "causes.csv", "--data", tmp_path / "all.csv")
    record = lifeshock.json("causes", *files)
    assert record["deaths"] == 22 * PER_UNIT
    assert "9.1% fewer than the 2,266 of all.csv" in record["warnings"][0]


def test_files_for_each_year_make_one_table_with_a_population_from_a_third():
    files = {
        f"deaths_{year}.csv": text([r[:-1] for r in long(LISTS["names"], [year])], HEADINGS[:-1])
        for year in (2019, 2020)
    }
    people = [[year, age, count] for year in (2019, 2020) for age, count in PEOPLE.items()]
    population, table = read_all(
        files | {"people.csv": text(people, ["year", "age", "population"])}
    )
    assert (table.place, table.years.tolist()) == (population.place, [2019, 2020])
    assert population.mortality().has_counts.all()


def test_absent_rows_are_nil_and_blank_ones_are_counted_in_a_note():
    rows = [r for r in long(LISTS["names and a total"]) if r[2] != '"COVID-19"' or r[0] == 2020]
    rows = [r for r in rows if (r[1], r[2]) != ("0-14", '"COVID-19"')]
    rows[1][3] = ""
    (table,) = of_kind(CauseTable, read_all({"table.csv": text(rows, HEADINGS)}))
    assert table.of("both")[:, :, 0].tolist() == [[0, 5, 0], [8, 5, 0]]
    assert any(
        "has 1 blank figure for single causes in 2019" in note for note in table.source.notes
    )


def test_external_causes_that_fill_old_age_are_doubted():
    content = text(long({"Other externals": 8, "Cancer": 5, "Rest": 7}), HEADINGS)
    population, table = read_all({"table.csv": content})
    assert table.source.doubts[0].text.startswith("External causes are given for up to 40%")
    assert not population.source.doubts


def test_causes_without_ages_are_refused_with_the_cause():
    rows = [[year, cause, 100] for year in (2019, 2020) for cause in LISTS["names"]]
    with pytest.raises(LifeshockError, match="age"):
        read_all({"table.csv": text(rows, ["year", "cause", "deaths"])})


def eurostat(counts):
    ages = dict(zip(["Y_LT15", "Y15-44", "Y45-64", "Y65-84", "Y_GE85"], AGES.values(), strict=True))
    rows = [
        ["ESTAT:HLTH_CD_ARO(1.0)", "A", "NR", "T", age, code, resid, "AT", year, n * weight + more]
        for code, n in counts.items()
        for age, weight in (ages | {"TOTAL": PER_UNIT, "Y_LT65": 13, "Y_GE65": 90}).items()
        for resid, more in (("TOT_IN", 1), ("TOT_RESID", 0))
        for year in (2019, 2020)
    ]
    names = "DATAFLOW freq unit sex age icd10 resid geo TIME_PERIOD OBS_VALUE"
    return text(rows, names.split())


def test_eurostats_codes_and_residence():
    counts = {"TOTAL": 20, "A-R_V-Y": 20, "I": 8, "I20-I25": 5, "I21_I22": 2, "I_OTH": 3}
    counts |= {"C00-D48": 5, "C": 4, "C33_C34": 1, "U071": 2, "U072": 1}
    (table,) = read_all({"estat_hlth_cd_aro.csv": eurostat(counts)})
    assert (table.place.iso3, table.ages.tolist()) == ("AUT", [0, 15, 45, 65, 85])
    assert units(table) == PLAIN


def wonder(causes, limit):
    rows = [["", *row] for row in long(causes)]
    headings = ['"Notes"', "Year", "Ten-Year Age Groups", "ICD Chapter", "Deaths", "Population"]
    if len(causes) == 1:
        rows, headings = [[*r[:3], *r[4:]] for r in rows], [*headings[:3], *headings[4:]]
    lines = ["---", "Query Parameters:", *limit, "Group By: Year", "Help: wonder.cdc.gov"]
    return {"export.txt": text(rows, headings, "\t") + "".join(f'"{line}"\n' for line in lines)}


def test_a_wonder_export_of_one_cause_or_group_is_not_about_all():
    limits = ["ICD-10 Codes: U07.1 (COVID-19)", "Race: Black or African", "American"]
    people, table = read_all(wonder({"": 3}, limits))
    assert (units(table), table.total, people.deaths) == ({"COVID-19": 3}, {}, {})
    assert table.place.name == "United States (Black or African American)"
    (people,) = read_all(wonder({"": 3}, ["MCD - ICD-10 Codes: U07.1 (COVID-19)"]))
    assert people.deaths == {}


def monthly(causes, months=27):
    rows = [
        [f"{2019 + month // 12}-{month % 12 + 1:02}", age, f'"{cause}"', n * weight]
        for month in range(months)
        for age, weight in AGES.items()
        for cause, n in causes.items()
    ]
    return {"months.csv": text(rows, ["month", "age", "cause", "deaths"])}


def test_months_give_a_series_for_each_cause_and_a_table_of_their_whole_years():
    causes = {"Circulatory": 8, "Stroke": 2, "Cancer": 5, "U07.1": 2, "U07.2": 1, "Other": 4}
    datasets = read_all(monthly(causes))
    totals = {s.cause: s.of("both")[0].sum() / PER_UNIT for s in of_kind(Series, datasets)}
    assert totals == {"all": 20, "Circulatory": 8, "Stroke": 2, "Cancer": 5, "covid": 3, "Other": 4}
    (table,) = of_kind(CauseTable, datasets)
    assert table.years.tolist() == [2019, 2020]
    assert units(table) == {name: 12 * count for name, count in PLAIN.items()}


def test_a_series_can_be_said_to_be_of_any_cause():
    days = text([[date(2020, 1, day), 5] for day in range(1, 20)], ["date", "deaths"])
    (series,) = read_all({"days.csv": days}, cause="influenza")
    assert series.description == "daily deaths from “Influenza”"
    with pytest.raises(LifeshockError, match="its own causes: choose one with --series cancer"):
        read_all(monthly(LISTS["names"]), cause="cancer")
