"""Units in titles, and years in headings, on invented figures."""

import pytest

from tests.made import days, read, report_of, rows, text

MEN = [row[2:] for row in rows([2020]) if row[1] == "male"]
RATES = [[age, round(1e5 * deaths / people)] for age, deaths, people in MEN]
THOUSANDS = [[age, round(people / 1000)] for age, _, people in MEN]


def figures(content, name="table.csv", **options):
    return report_of({name: content}, **options).figures()


def assert_are_rates(found):
    assert set(found.measure) == {"rates"}
    assert found.value.tolist() == pytest.approx([rate / 1e5 for _, rate in RATES])


@pytest.mark.parametrize(
    "title",
    [
        "Deaths per 100,000",
        "Number of deaths per 100 000 men",
        "Deaths by age\nper 100,000",
        "Deaths by age\nRate per 1,00,000",
        "Deaths by age\nUnit: per 100,000 inhabitants",
        "Deaths by age (/100,000)",
        "Deaths by age (x 100,000 inhabitants)",
        "Deaths per hundred thousand",
        "Deaths per 100k",
        "Deaths per lakh",
        "Deaths per 10^5",
        "Deaths in every 100,000 people",
        "Gestorbene auf 100.000 Einwohner",
        "Décès (p. 100 000)",
        "Defunciones por cien mil habitantes",
        "Óbitos por 100 mil habitantes",
        "Decessi ogni 100.000 abitanti",
        "Kuolleet 100 000 asukasta kohti",
        "Dánir á 100.000 íbúa",
        "Zgony na 100 tys. ludności",
    ],
)
def test_a_title_makes_rates_of_deaths(title):
    assert_are_rates(figures(f"{title}\n\n{text(RATES, ['age', 2020], ';')}"))


@pytest.mark.parametrize(
    ("title", "footer", "name"),
    [
        ("Deaths per 100,000", "", "table.csv"),
        ("Deaths", "Note: rates per 100,000 population", "table.csv"),
        ("", "", "deaths_per_100k.csv"),
    ],
)
def test_deaths_that_are_also_called_rates_are_asked_about(title, footer, name):
    content = f"{title}\n\n{text(RATES, ['age', 'Deaths 2020'], ';')}\n{footer}".lstrip()
    with pytest.raises(ValueError, match="--measure rates or --measure deaths"):
        figures(content, name)
    assert_are_rates(figures(content, name, measure="rates"))
    assert set(figures(content, name, measure="deaths").measure) == {"deaths"}


@pytest.mark.parametrize(
    "title",
    [
        "Deaths and death rates per 100,000",
        "Deaths\nUnits: persons, rates",
        "Deaths, number and rate per 1,000",
        "Deaths\nCrude rate 9.1 per 1,000",
        "Deaths\nSee also the death rates of table 2",
        "Mortality rates\nNumber of deaths",
        "Gestorbene in 1000 Gemeinden",
        "Deaths in towns of over 10 thousand inhabitants",
        "Deaths of those aged 0 to 100",
    ],
)
def test_counts_stay_counts(title):
    table = text([row[:2] for row in MEN], ["age", "Deaths 2020"], ";")
    assert figures(f"{title}\n\n{table}").value.tolist() == [row[1] for row in MEN]


@pytest.mark.parametrize(
    "title",
    [
        "Population in thousands",
        "Population ('000)",
        "Population (in 000)",
        "Population, 1000 persons",
        "Bevölkerung in 1 000",
        "Bevolking x 1 000",
        "Folkmängd, 1000-tal",
        "Väestö, 1 000 henkeä",
        "Befolkning, i tusen",
    ],
)
def test_a_title_makes_thousands_of_people(title):
    found = figures(f"{title}\n\n{text(THOUSANDS, ['age', 2020], ';')}")
    assert found.value.tolist() == [1000 * count for _, count in THOUSANDS]


def test_rates_by_date_are_no_series_and_no_year():
    weekly = text([[day, 17 + day.day % 3] for day in days(30, step=7)], ["date", "value"], ";")
    by_age = [[f"2020-{month:02}", *row] for month in range(1, 13) for row in RATES]
    for table in (weekly, text(by_age, ["month", "age", "value"], ";")):
        with pytest.raises(ValueError, match="are rates, and a series needs counts"):
            read(f"Deaths per 100,000\n\n{table}")


@pytest.mark.parametrize(
    ("first", "second", "field", "said"),
    [
        ("Deaths {}", "pop_{}", "measure", ["deaths", "population"]),
        ("d{}", "p{}", "measure", ["deaths", "population"]),
        ("{} Males", "{} Females", "sex", ["male", "female"]),
        ("M{}", "F{}", "sex", ["male", "female"]),
        ("m_{}", "w_{}", "sex", ["male", "female"]),
        ("H{}", "F{}", "sex", ["male", "female"]),
        ("{}H", "{}M", "sex", ["male", "female"]),
    ],
)
def test_a_year_in_each_heading(first, second, field, said):
    headings = [form.format(year) for year in (2019, 2020) for form in (first, second)]
    table = [[age, deaths, people, deaths + 1, people + 1] for age, deaths, people in MEN]
    found = figures(text(table, ["age", *headings]), "deaths.csv")
    assert set(found.cause) == {"all"}
    assert found[found.age == 0].set_index(["year", field]).value.to_dict() == dict(
        zip([(year, own) for year in (2019, 2020) for own in said], table[0][1:], strict=True)
    )


@pytest.mark.parametrize("week", ["{}", "W{:02}", "Week {}"])
def test_weeks_down_and_years_across(week):
    table = [[week.format(n), 700 + n % 3 if n < 53 else "", 800 + n % 3] for n in range(1, 54)]
    found = figures(text(table, ["week" if week == "{}" else "", "d2019", "d2020"]), "deaths.csv")
    assert (len(found), found.end[52], found.value[52]) == (105, "2020-01-05", 801)
