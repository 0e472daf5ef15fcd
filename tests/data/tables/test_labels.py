"""Ways of labelling that exports have, on invented figures."""

import pytest

from lifeshock.text.notes import in_words
from tests.made import LABELS, MUL, mul, read, report_of, rows, text

WEEKS = {1: 712, 2: 690, 3: 705, 4: 688}


def deaths_read(content, name="table.csv", **options):
    figures = report_of({name: content}, **options).figures()
    return figures[figures.measure == "deaths"]


@pytest.mark.parametrize("label", ["S{:02d}", "U{0:02d} Uke {0}"])
def test_weeks_in_codes(label):
    table = [[2020, label.format(week), count] for week, count in WEEKS.items()]
    found = deaths_read(text(table, ["year", "week", "deaths"]))
    assert found.value.tolist() == list(WEEKS.values())
    assert found.end.iloc[0] == "2020-01-05"


def test_lines_about_the_series_and_the_day_of_its_publication_are_no_figures():
    preamble = "Libellé;Nombre de décès;Codes\nNuméro;000123456;\nMise à jour;30/05/2024;\n"
    found = deaths_read(preamble + "Période;;\n2020-03;310;A\n2020-02;280;A\n2020-01;305;A\n")
    assert found[["end", "value"]].values.tolist()[0] == ["2020-01-31", 305]


def test_a_row_of_totals_names_the_measure_and_sex_of_the_ages_beneath_it():
    table = []
    for sex in ("female", "male"):
        own = [[age, deaths] for _, s, age, deaths, _ in rows([2020]) if s == sex]
        table += [[f"{sex} deaths", sum(deaths for _, deaths in own)], *own]
    found = deaths_read(text(table, ["series", 2020]))
    assert found.value.tolist() == [row[3] for row in rows([2020])]


def test_the_name_of_a_dataset_does_not_outrank_its_measures():
    table = [
        ["deaths", measure, year, sex, "Y_LE0" if age == LABELS[0] else age, count]
        for year, sex, age, *counts in rows()
        for measure, count in zip(("deaths", "population"), counts, strict=True)
    ]
    headings = ["dataflow", "measure", "year", "sex", "age", "value"]
    assert mul(read(text(table, headings))) == pytest.approx(MUL)


def test_a_year_on_a_line_of_its_own():
    table = text([row[1:4] for row in rows([2020])], ["sexo", "edad", "total"])
    found = deaths_read(f"Defunciones no fetales\nAño 2020 - cifras definitivas\n\n{table}")
    assert set(found.year) == {2020}


def test_the_user_can_vouch_for_a_table_whose_title_names_a_part():
    content = f"Deaths in hospital\n\n{text(rows())}"
    assert "--cause all" in in_words(read(content).source.doubts[0], "command")
    assert not read(content, cause="all").source.doubts


def test_the_figures_may_come_before_their_dates():
    table = [[count, f"2020-03-0{day}"] for day, count in WEEKS.items()]
    assert deaths_read(text(table, ["deaths", "date"])).value.tolist() == list(WEEKS.values())


def test_a_word_in_the_first_row_is_refused_like_one_in_any_other():
    table = [[f"2020-03-0{day}", count] for day, count in (WEEKS | {1: "about 712"}).items()]
    with pytest.raises(ValueError, match="row 2: 'about 712' under 'deaths' is not a number"):
        read(text(table, ["date", "deaths"]))


def test_an_unknown_word_for_infants_is_asked_about():
    table = [[*row[:2], "babes" if row[2] == "0" else row[2], *row[3:]] for row in rows()]
    with pytest.raises(ValueError, match="--value babes=0"):
        read(text(table))


def test_only_the_day_of_the_year_that_is_used_is_marked():
    table = [[age, people, people + 1] for _, sex, age, _, people in rows([2020]) if sex == "male"]
    content = text(table, ["age", "1 January 2020", "1 July 2020"])
    (sheet,) = report_of({"population.csv": content}).sheets
    assert set(sheet.cells_used[1].tolist()) == {2}


@pytest.mark.parametrize(
    "labels",
    [
        ["2019-12-30/2020-01-05", "2020-01-06/2020-01-12", "2020-01-13/2020-01-19"],
        ["30 Dec - 5 Jan 2020", "6 - 12 January 2020", "13 Jan to 19 Jan 2020"],
        ["2020-W01-1", "2020-W02-1", "2020-W03-1"],
    ],
)
def test_weeks_as_ranges_of_days(labels):
    found = deaths_read(text(zip(labels, WEEKS.values(), strict=False), ["week", "deaths"]))
    assert found.start.tolist() == ["2019-12-30", "2020-01-06", "2020-01-13"]


def test_months_with_two_digits_for_their_year():
    table = zip(["nov-19", "dic-19", "ene-20", "feb-20"], WEEKS.values(), strict=True)
    found = deaths_read(text(table, ["periodo", "defunciones"]))
    assert found.end.tolist() == ["2019-11-30", "2019-12-31", "2020-01-31", "2020-02-29"]


@pytest.mark.parametrize(
    ("heading", "male", "female"), [("sexo", "V", "M"), ("geslacht", "M", "V")]
)
def test_v_is_a_man_in_spanish_and_a_woman_in_dutch(heading, male, female):
    table = [[year, male if sex == "male" else female, *rest] for year, sex, *rest in rows()]
    found = read(text(table, ["year", heading, "age", "deaths", "population"]))
    assert mul(found, "male") == mul(read(text(rows())), "male")


def test_a_month_that_is_always_the_total_and_a_power_of_ten():
    table = [
        [year, "Total", sex, age, measure, value, power]
        for year, sex, age, deaths, people in rows()
        for measure, value, power in (("deaths", deaths, 0), ("population", people / 1000, 3))
    ]
    headings = ["year", "month", "sex", "age", "measure", "OBS_VALUE", "UNIT_MULT"]
    assert mul(read(text(table, headings), decimal="point")) == pytest.approx(MUL)


def test_a_column_for_each_sex_and_age():
    own = rows([2020])
    content = text([[2020, *(r[3] for r in own)]], ["year", *(f"{r[1]}s {r[2]}" for r in own)])
    assert deaths_read(content, "deaths.csv").value.tolist() == [row[3] for row in own]


def test_numbers_beside_rates_are_the_deaths_of_the_title():
    own = [row[2:] for row in rows([2020]) if row[1] == "male"]
    table = [["Number"], *(row[:2] for row in own), ["Rate per 1,000"]]
    table += [[age, round(1000 * deaths / people, 2)] for age, deaths, people in own]
    content = f"Deaths and death rates\n{text(table, ['Age', 2020], ';')}"
    assert deaths_read(content).value.tolist() == [row[1] for row in own]


def test_infants_by_days_alone_are_refused_for_that():
    table = [[*row[:2], "0-27 days" if row[2] == "0" else row[2], *row[3:]] for row in rows()]
    with pytest.raises(ValueError, match="infants are split by days or months"):
        read(text(table))


def test_weeks_named_by_month_and_day_are_no_months():
    table = zip(["Jan-26", "Feb-02", "Feb-09", "Feb-16"], WEEKS.values(), strict=True)
    found = deaths_read(text(table, ["date", "deaths"]), year=("2020",))
    assert found.end.tolist() == ["2020-01-26", "2020-02-02", "2020-02-09", "2020-02-16"]
