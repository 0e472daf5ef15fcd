"""One invented table, laid out in the ways of statistical offices and damaged in a few."""

from pathlib import Path

import pytest

FOLDER = Path(__file__).with_name("annual")


@pytest.fixture
def shock(lifeshock, monkeypatch):
    monkeypatch.chdir(FOLDER)

    def run(files, *options):
        return lifeshock.json("shock", *(f"--data={name}" for name in files.split()), *options)

    return run


def figures(record):
    return [record[key] for key in ("mul", "deaths", "excess_deaths", "e0_baseline", "e0_shock")]


@pytest.mark.parametrize(
    ("files", "options"),
    [
        ("three_header_rows.xlsx", ""),
        ("ages_across.csv population.csv", ""),
        ("stacked_blocks.csv population.csv", ""),
        ("sheet_per_year.xlsx", ""),
        ("first_year.csv no_year.csv", "--year 2020 --place Austria"),
        ("finnish.csv", ""),
        ("defunciones.csv poblacion.csv", ""),
        ("ref_date.csv", ""),
        ("filter.csv", "--where basis=final"),
        ("lexis.csv population.csv", ""),
        ("cube.px population.csv", ""),
        ("table.ods", ""),
        ("table.dta", ""),
        ("table.rds", ""),
        ("state_codes.csv", ""),
        ("Deaths_5x1.txt Exposures_5x1.txt", ""),
        ("deaths.csv thousands.csv", ""),
        ("starred_year.csv", ""),
        ("hidden_sheet.xlsx", ""),
    ],
)
def test_every_layout_gives_the_figures_of_the_clean_table(shock, files, options):
    found = shock(files, *options.split())
    assert figures(found) == pytest.approx(figures(shock("clean.csv")), rel=1e-9)
    assert (found["deaths"], found["verdict"], found["doubts"]) == (97_838, "loss", [])


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ("age_at_year_end.csv population.csv", "age reached at the end of the year"),
        ("implausible.csv", "90+"),
        ("missing_code.csv", "code for"),
    ],
)
def test_a_doubtful_table_gets_a_warning_and_no_verdict(shock, files, words):
    found = shock(files)
    assert found["verdict"] is None
    assert words in " ".join(found["doubts"])


def test_rival_figures_are_never_summed(lifeshock):
    assert "--where basis=final" in lifeshock.refusal("shock", "--data", FOLDER / "filter.csv")


def test_a_state_s_code_is_no_country(shock):
    assert shock("state_codes.csv")["country"] == "California"


def test_the_hmd_s_layout_does_not_bring_its_licence(lifeshock):
    printed = lifeshock("shock", *(f"--data={path}" for path in FOLDER.glob("*_5x1.txt")))
    assert "Licence: Not stated" in printed
    assert "Human Mortality Database" not in printed


@pytest.mark.parametrize(
    ("name", "words"),
    [("qx_in_words.csv", "probabilities of dying"), ("sexes_end_apart.csv", "85 and over")],
)
def test_a_table_that_lacks_a_little_is_read_with_a_note(shock, name, words):
    found = shock(name)
    assert found["mul"] == pytest.approx(shock("clean.csv")["mul"], rel=0.07)
    assert words in " ".join(found["notes"])
