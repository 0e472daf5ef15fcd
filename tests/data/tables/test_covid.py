"""When dated deaths are taken for those of COVID-19, on invented figures."""

from datetime import date

import numpy as np
import pytest

from data.options import OpenQuestion
from tests.made import days, read, rows, text

NEW = [50, 90, 40, 80, 30, 70, 20, 60] * 5
IN_2021, IN_2019, IN_JANUARY_2020 = date(2021, 3, 7), date(2019, 3, 3), date(2020, 1, 5)


def weekly(title="", first=IN_2021, values=NEW, heading="deaths", footer=""):
    table = text(zip(days(40, first, 7), values, strict=True), ["date", heading], ";")
    return f"{title}\n\n{table}\n{footer}".lstrip()


def assert_is_asked(content, name="table.csv"):
    with pytest.raises(OpenQuestion, match="say what the deaths are from") as asked:
        read(content, name)
    assert asked.value.option == "cause"
    for cause in asked.value.choices:
        assert read(content, name, cause=cause).cause == cause


@pytest.mark.parametrize(
    "title",
    [
        "Weekly COVID-19 deaths",
        "Coronavirus (COVID-19) related deaths, by week",
        "Table 3: Deaths involving COVID-19",
        "COVID-19 cases and deaths",
        "Todesfälle im Zusammenhang mit COVID-19",
        "Décès liés à la Covid-19",
        "Defunciones por COVID-19 durante la pandemia",
        "Óbitos por Covid-19",
        "Decessi Covid-19",
        "Overledenen aan COVID-19",
        "Coronadoden per week",
        "Avlidna i covid-19",
    ],
)
def test_a_title_may_say_that_it_counts_covid(title):
    assert read(weekly(title)).cause == "covid"
    assert_is_asked(weekly(title, IN_2019))


@pytest.mark.parametrize(
    "title",
    [
        "Deaths each week during the Covid-19 outbreak",
        "COVID-19: weekly deaths",
        "Deaths from COVID-19 and other causes",
        "Deaths, including COVID-19",
        "Pre-COVID deaths",
        "Sterbefälle in der Corona-Pandemie",
        "Décès pendant la crise de la Covid-19",
    ],
)
def test_a_mention_is_asked_about_unless_the_deaths_began_before_it(title):
    assert_is_asked(weekly(title))
    for first in (IN_2019, IN_JANUARY_2020):
        assert read(weekly(title, first)).cause == "all"


def test_a_file_s_name_may_say_it_or_only_mention_it():
    assert read(weekly(), "covid19_deaths.csv").cause == "covid"
    assert_is_asked(weekly(), "covid_project_data.csv")
    assert read(weekly("All deaths by week"), "covid19_deaths.csv").cause == "all"


def test_a_footnote_does_not_name_the_cause():
    assert read(weekly(footer="Note: COVID-19 deaths were registered late.")).cause == "all"


@pytest.mark.parametrize("heading", ["Deaths during COVID-19", "Deaths in the COVID-19 pandemic"])
def test_a_heading_may_only_mention_it(heading):
    assert read(weekly(first=IN_2019, heading=heading)).cause == "all"
    assert_is_asked(weekly(heading=heading))


def test_a_running_total_is_no_sign_of_covid():
    assert_is_asked(weekly(values=np.cumsum(NEW)))
    assert read(weekly(first=IN_2019, values=np.cumsum(NEW))).cause == "all"


def test_deaths_beside_cases_are_not_covid_before_2020():
    def beside_cases(first):
        return text(zip(days(40, first), NEW, NEW, strict=True), ["date", "cases", "deaths"])

    assert read(beside_cases(IN_2021)).cause == "covid"
    assert_is_asked(beside_cases(date(2014, 8, 1)))


def test_deaths_without_covid_are_not_all_deaths():
    (doubt,) = read(weekly("Deaths, excluding COVID-19", IN_2019)).source.doubts
    assert doubt.kind == "title names some deaths"


def test_an_annual_table_of_covid_deaths_is_doubted():
    (doubt,) = read(f"COVID-19 deaths by age\n\n{text(rows())}").source.doubts
    assert doubt.kind == "title names some deaths"
    assert not read(f"Deaths before and during COVID-19\n\n{text(rows())}").source.doubts
