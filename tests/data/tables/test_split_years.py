"""Years that do not end in December, on invented figures."""

import numpy as np
import pytest

from tests.made import MUL, mul, read, read_all, report_of, rows, text

TO_MARCH = "they end in March, so 2020 stands for April 2019 to March 2020."
TO_JUNE = "they end in June, so 2020 stands for July 2019 to June 2020."


def table(title="", label="{year}", heading="year"):
    own = [
        [label.format(year=year, before=year - 1, short=year % 100), *rest]
        for year, *rest in rows()
    ]
    headings = [heading, "sex", "age", "deaths", "population"]
    return f"{title}\n\n{text(own, headings, ';')}".lstrip()


def warnings_of(dataset):
    assert not dataset.source.doubts
    return [note for note in dataset.source.notes if note.weight == "warning"]


@pytest.mark.parametrize(
    ("written", "said"),
    [
        (table("Deaths by age, years ending 31 March"), TO_MARCH),
        (table("Deaths by age and sex (Annual-Mar)"), TO_MARCH),
        (table("Deaths, year to June"), TO_JUNE),
        (table("Deaths in the 12 months ended 30th June"), TO_JUNE),
        (table("Deaths, June years"), TO_JUNE),
        (table("Décès, année se terminant le 30 juin"), TO_JUNE),
        (table("Defunciones, años terminados en junio"), TO_JUNE),
        (table("Gestorbene, Jahr bis zum 31. März"), TO_MARCH),
        (table("Deaths, year beginning 1 April"), "2020 stands for April 2020 to March 2021."),
        (table("Deaths, July to June"), "they run from July to June."),
        (table("Deaths by financial year"), "but financial or other years."),
        (table() + "\nNote: years end on 30 June.\n", TO_JUNE),
        (table(heading="Year ended 30 June"), TO_JUNE),
        (table(heading="Geschäftsjahr"), "but financial or other years."),
        (table(label="FY{short}"), "but financial or other years."),
        (table(label="{before}/{short}"), "2020 stands for 2019/20."),
        (table(label="FY {before}-{short}"), "2020 stands for 2019/20."),
        (table("Deaths, April to March", "{before}-{year}"), TO_MARCH),
        (table(label="Year ending March {year}", heading="period"), TO_MARCH),
        (table(label="YE Jun {year}", heading="period"), TO_JUNE),
        (table(label="Mar {year}", heading="Year ended"), TO_MARCH),
        (table(label="{year}-03-31", heading="Year ended"), TO_MARCH),
        (table(label="{before}-07-01", heading="Year starting"), TO_JUNE),
        (table(label="Apr {before} - Mar {year}", heading="period"), TO_MARCH),
        (table(label="{before}-04-01/{year}-03-31", heading="period"), TO_MARCH),
    ],
    ids=lambda written: " ".join(written.split())[:50],
)
def test_a_year_that_is_no_calendar_year_is_warned_of(written, said):
    found = read(written)
    (warning,) = warnings_of(found)
    assert warning.endswith(said)
    assert mul(found) == pytest.approx(MUL)


@pytest.mark.parametrize(
    "title",
    [
        "Deaths by age, year ended 31 December",
        "Deaths by age (Annual-Dec)",
        "Deaths by year, and population at 30 June",
        "Deaths by year, published in March",
        "Deaths, January to December",
    ],
)
def test_a_calendar_year_is_not(title):
    assert not warnings_of(read(table(title), population_date="mid"))


def test_years_that_look_like_months_and_a_year_in_the_title():
    own = [row[2:4] for row in rows([2020]) if row[1] == "male"]
    across = text([[age, n, n + 1] for age, n in own], ["age", "2010/11", "2011/12"])
    assert read(f"Deaths\n{across}").years.tolist() == [2011, 2012]
    assert read(f"Deaths in 2019/20\n{text(own, ['age', 'number'])}").years.tolist() == [2020]


def test_two_years_that_are_pooled_stay_refused():
    own = [[f"{year}/{year + 1}", sex, age, d / p] for year, sex, age, d, p in rows()]
    with pytest.raises(ValueError, match="pools several years"):
        read(text(own, ["year", "sex", "age", "mx"]))
    own = [["2019-2020", *row[1:]] for row in rows([2020])]
    with pytest.raises(ValueError, match="pools several years"):
        read(text(own))


@pytest.mark.parametrize(
    ("title", "year"), [("Deaths", "2019/20"), ("Deaths by month, years ending March", "2020")]
)
def test_the_months_of_such_a_year_are_of_two_calendar_years(title, year):
    months = ["Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec", "Jan", "Feb", "Mar"]
    own = text([[year, m, 300 + n % 2] for n, m in enumerate(months)], ["year", "month", "deaths"])
    found = report_of({"t.csv": f"{title}\n\n{own}"}).figures()
    assert (found.start[0], found.end[11], len(found)) == ("2019-04-01", "2020-03-31", 12)


@pytest.mark.parametrize(("unit", "count"), [("quarter", 4), ("week", 52)])
def test_numbered_parts_of_such_a_year_are_not_taken_for_the_calendar_s(unit, count):
    def numbered(year):
        own = [[year, n + 1, 900 + n % 2] for n in range(count)]
        return text(own, ["financial year", unit, "deaths"])

    with pytest.raises(ValueError, match=f"give each {unit}'s last day"):
        read(numbered("2019/20"))
    assert "read as counted from January" in warnings_of(read(numbered(2020)))[0]


def test_such_a_year_in_the_file_s_name_is_asked_about():
    content = text([row[1:4] for row in rows([2020])], ["sex", "age", "deaths"])
    with pytest.raises(ValueError, match="its title or name has 2019–2020"):
        read(content, "deaths_2019-20.csv")
    assert warnings_of(read(content, year=("2019/20",)))[0].endswith("2020 stands for 2019/20.")


def test_every_result_shows_the_warning(lifeshock, tmp_path):
    path = tmp_path / "deaths.csv"
    path.write_text(table("Deaths by age, years ending 31 March"))
    keys = ["--data", path, "--place=Testvale", "--baseline=2019", "--shock=2020"]
    for command in ("shock", "recovery"):
        assert TO_MARCH in " ".join(lifeshock.json(command, *keys)["warnings"])
    assert TO_MARCH in " ".join(lifeshock.json("trends", *keys[:3])["warnings"])
    lifeshock("briefing", *keys, "--output", tmp_path / "briefing.html")
    assert TO_MARCH in (tmp_path / "briefing.html").read_text()


def test_a_mid_year_population_is_moved_to_the_months_of_the_deaths():
    own = [row for row in rows([2020]) if row[1] == "male"]
    deaths = [[year, age, count] for year in (2019, 2020) for *_, age, count, _ in own]
    people = [[2019 + n, age, round(p * 1.04**n)] for n in (0, 1) for *_, age, _, p in own]
    files = {
        "deaths.csv": f"Deaths, years to June\n\n{text(deaths, ['year', 'age', 'deaths'])}",
        "people.csv": f"Population (Annual-Jun)\n\n{text(people, ['year', 'age', 'population'])}",
    }
    (found,) = read_all(files, place="Testvale")
    totals = found.exposure["both"].sum(axis=-1) / sum(row[-1] for row in own)
    assert totals == pytest.approx(1.04 ** np.array([-0.5, 0.5]), rel=1e-4)
    assert len(warnings_of(found)) == 1
