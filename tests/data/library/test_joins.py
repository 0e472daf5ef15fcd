"""Years add up: the releases of one table or series answer as if they had come in one file."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import LifeshockError, Source
from core.mortality.ages import ABRIDGED_AGES, regroup
from core.notes import Note
from data.library.catalog import Catalog
from data.library.entries import entry_of
from data.library.succession import lost_by_replacing
from lifeshock.analyses import ANALYSES
from lifeshock.keys.selection import Selection
from lifeshock.studies.choice import annual_years
from tests.made import HEADINGS, rows, series, text
from tools import synthetic

WHOLE = synthetic.population("XAA", years=np.arange(2000, 2024))
CAUSES = synthetic.causes(WHOLE, 2008)
WEEKS = 2000 + 200 * np.cos(np.arange(365) / 52.18 * 2 * np.pi).round()
WEEKS[275:280] *= 1.5
OFFICE = Source("office", "The database")


def table(first, last, name=None, deaths=1.0, people=1.0, sexes=("female", "male"), source=None):
    kept = slice(first - 2000, last - 1999)
    return replace(
        WHOLE,
        source=source or Source("file", name or f"{last}.csv"),
        years=WHOLE.years[kept],
        deaths={sex: (WHOLE.deaths[sex] * deaths)[kept] for sex in sexes},
        exposure={sex: (WHOLE.exposure[sex] * people)[kept] for sex in sexes},
    )


def weeks(first, stop, name, factor=1.0, key="file"):
    start = np.datetime64("2014-12-29") + 7 * first
    made = series((WEEKS * factor)[first:stop], start, cause="all", step="week")
    return replace(made, place=WHOLE.place, source=Source(key, name))


def loaded(*newest_first, origin="library"):
    return Catalog(
        entry_of(f"e{at}", "library" if at else origin, own if isinstance(own, list) else [own])
        for at, own in enumerate(newest_first)
    )


def run(name, catalog, **keys):
    keys = {"country": "XAA", "baseline": "auto", "shock": 2020} | keys
    used = {key: str(value) for key, value in keys.items() if key in ANALYSES[name].keys}
    return ANALYSES[name].run(catalog, Selection.parse(used))


def figures(result):
    told = ("source", "sources", "licence", "citation", "notes")
    return {key: value for key, value in result.to_dict().items() if key not in told}


def in_year(year, factor):
    return np.where(WHOLE.years[:, None] == year, factor, 1.0)


@pytest.mark.parametrize("name", ["shock", "trends", "recovery", "ages", "averages"])
def test_a_year_that_is_added_gives_what_one_file_would(name):
    catalog = loaded(table(2021, 2021), table(2020, 2020), table(2005, 2019))
    assert figures(run(name, catalog)) == figures(run(name, loaded(table(2005, 2021))))
    assert annual_years(catalog.find("XAA")) == set(range(2005, 2022))


def test_the_result_names_each_file_and_its_years():
    found = run("shock", loaded(table(2020, 2020), table(2005, 2019)))
    assert found.source == "2020.csv; 2019.csv"
    assert "The data are joined: 2020 from 2020.csv, and 2005–2019 from 2019.csv." in found.notes
    many = loaded(*(table(year, year) for year in range(2020, 2009, -1)))
    assert run("shock", many).source == "2020.csv and 10 earlier imports"


@settings(max_examples=25)
@given(
    st.lists(
        st.tuples(st.integers(2000, 2023), st.integers(0, 9), st.integers(0, 2)),
        min_size=2,
        max_size=5,
    )
)
def test_each_figure_is_that_of_the_newest_release_that_has_it(releases):
    sexes = [("female", "male"), ("female",), ("male",)]
    parts = [
        table(first, min(first + more, 2023), f"{at}.csv", deaths=1 + at / 64, sexes=sexes[who])
        for at, (first, more, who) in enumerate(releases)
    ]
    (item,) = loaded(*parts).find("XAA").annual
    whole = item.population()
    for sex in whole.deaths.keys() - {"both"}:
        m = whole.mortality(sex)
        wanted = {
            year: deaths
            for part in reversed(parts)
            for year, deaths in zip(part.years.tolist(), part.deaths.get(sex, ()), strict=False)
        }
        assert m.counted_years == wanted.keys()
        assert all(np.array_equal(m.deaths[m.row(year)], wanted[year]) for year in wanted)


def test_the_newer_import_wins_and_says_what_it_revised():
    provisional = table(2005, 2019, "old.csv", deaths=in_year(2019, 0.9))
    found = run("shock", loaded(table(2019, 2020, "new.csv"), provisional), baseline=2019)
    assert found.mul == run("shock", loaded(WHOLE), baseline=2019).mul
    was, now = (p.mortality().deaths[p.mortality().row(2019)].sum() for p in (provisional, WHOLE))
    assert (
        f"new.csv revises 2019 in old.csv: the deaths from {was:,.0f} to {now:,.0f}." in found.notes
    )
    assert not found.doubts
    same = run("shock", loaded(table(2019, 2020, "new.csv"), table(2005, 2019)))
    assert not any("revises" in note for note in same.notes)


def test_an_entry_that_is_named_answers_alone():
    catalog = loaded(table(2019, 2020, deaths=1.1), table(2005, 2020, "old.csv"))
    alone = run("shock", catalog, country="e1:XAA")
    assert (alone.source, alone.mul) == ("old.csv", run("shock", loaded(table(2005, 2020))).mul)
    assert any("give --country e0:XAA" in note for note in alone.notes)


def test_each_sex_may_come_in_an_entry_of_its_own():
    catalog = loaded(table(2005, 2020, sexes=["male"]), table(2005, 2020, sexes=["female"]))
    assert figures(run("shock", catalog)) == figures(run("shock", loaded(table(2005, 2020))))


def test_other_age_groups_are_summed_to_those_they_share():
    def grouped(part):
        deaths, exposure = (
            {sex: regroup(v, part.ages, ABRIDGED_AGES) for sex, v in tables.items()}
            for tables in (part.deaths, part.exposure)
        )
        return replace(part, ages=ABRIDGED_AGES, deaths=deaths, exposure=exposure)

    found = run("shock", loaded(grouped(table(2020, 2020)), table(2005, 2019)))
    assert found.mul == pytest.approx(run("shock", loaded(grouped(table(2005, 2020)))).mul)
    assert any("summed to 22 common groups, the last 100+" in note for note in found.notes)


def test_a_part_s_doubt_holds_for_the_years_that_it_gives():
    def doubted(*years):
        doubt = Note("odd", "It is odd.", "doubt", years=years)
        return table(2005, 2019, source=Source("file", "old.csv", doubts=(doubt,), checked=True))

    new = table(2019, 2020)
    assert not run("shock", loaded(new, doubted(2019))).doubts
    assert not run("shock", loaded(new, doubted()), baseline=2019).doubts
    assert run("shock", loaded(new, doubted()), baseline=2018).doubts == ["It is odd."]


def test_a_year_that_the_newer_holds_in_part_is_named():
    found = run("shock", loaded(table(2019, 2020, people=in_year(2019, np.nan)), table(2005, 2019)))
    assert found.warnings == [
        "2020.csv lacks deaths or population for 2019, so other data are used there."
    ]


@pytest.mark.parametrize("origin", ["library", "data", "upload"])
@pytest.mark.parametrize("shock", [2023, "2020-2023"])
@pytest.mark.parametrize("first", [2022, 2023])
def test_another_source_lends_the_years_that_the_first_lacks(origin, shock, first):
    catalog = loaded(table(first, 2023), table(2000, 2022, source=OFFICE), origin=origin)
    found = run("shock", catalog, shock=shock)
    assert (found.mul, found.doubts) == (run("shock", loaded(WHOLE), shock=shock).mul, [])
    assert found.source == "2023.csv; The database"
    assert any("share no year" in note for note in found.notes) == (first == 2023)


@pytest.mark.parametrize(
    ("own", "said"),
    [
        (table(2022, 2023, deaths=1.04), "they disagree where they overlap: in 2022"),
        (table(2022, 2023, people=0.97), "they disagree where they overlap: in 2022"),
        (table(2022, 2023, deaths=0.9, people=0.9), "they disagree where they overlap"),
        (table(2023, 2023, people=1.03), "In 2023 the population aged 45+ is 3% higher"),
        (table(2023, 2023, deaths=0.5, people=0.5), "The population falls by 50% in 2023"),
        (table(2023, 2023, deaths=0.6), "2023 looks incomplete"),
    ],
)
def test_a_seam_that_does_not_fit_withholds_the_verdict(own, said):
    catalog = loaded(own, table(2000, 2022, source=OFFICE))
    found = run("shock", catalog, shock=2023)
    assert found.verdict is None
    assert said in found.doubts[0]
    assert not run("shock", catalog, shock=2020).doubts


def test_recovery_history_and_a_gap_reach_across_two_sources():
    catalog, whole = loaded(table(2022, 2023), table(2000, 2021, source=OFFICE)), loaded(WHOLE)
    assert run("shock", catalog).source == "The database"
    recovery = run("recovery", catalog)
    assert (recovery.rows, recovery.source) == (
        run("recovery", whole).rows,
        "The database; 2023.csv",
    )
    assert run("recovery", catalog, country="e1:XAA").rows[-1]["year"] == 2021
    history = ANALYSES["history"].run(catalog, Selection.parse({"country": "XAA"}))
    assert [row["year"] for row in history.rows] == list(range(2001, 2024))
    gap = {"sex": "male", "against_sex": "female", "shock": "2020-2022"}
    assert run("shock", catalog, **gap).mul == run("shock", whole, **gap).mul


def test_months_between_two_releases_stay_a_gap():
    def months(first, count):
        edges = (np.datetime64(first) + np.arange(count + 1)).astype("datetime64[D]")
        return replace(weeks(0, count, f"{first}.csv"), step="month", edges=edges)

    (item,) = loaded(months("2020-03", 2), months("2019-10", 2)).find("XAA").series
    assert item.series().days.tolist() == [31, 30, 31, 31, 29, 31, 30]
    assert np.isnan(item.series().of("both")[:, 0]).tolist() == [0, 0, 1, 1, 1, 0, 0]


def test_years_that_end_in_march_do_not_go_on_from_calendar_years(lifeshock, tmp_path):
    for name, title, years in (
        ("calendar", "Deaths", range(2010, 2019)),
        ("fiscal", "Deaths in the year ending March", [2019]),
        ("next", "Deaths in the year ending March", [2020]),
    ):
        (tmp_path / f"{name}.csv").write_text(f"{title}\n\n{text(rows(years))}")
        lifeshock("import", tmp_path / f"{name}.csv", "--place=Testland")
    (doubt,) = lifeshock.json("shock", "--country=Testland", "--baseline=auto")["doubts"]
    assert "calendar.csv and fiscal.csv end in different months" in doubt


def test_a_distant_table_is_no_automatic_baseline():
    catalog = loaded(table(2020, 2020), table(2000, 2010, source=OFFICE), origin="data")
    with pytest.raises(LifeshockError, match="no year before 2020"):
        run("shock", catalog)
    assert "share no year, so only their sizes" in run("shock", catalog, baseline=2010).warnings[0]
    other = loaded(table(2020, 2020, deaths=0.5, people=0.5), table(2000, 2017))
    assert "may not be of the same population" in run("shock", other).doubts[0]


def test_one_provider_s_table_is_not_patched_where_another_answers_alone():
    other = table(2000, 2022, source=Source("other", "Another"))
    assert run("shock", loaded(table(2020, 2023, source=OFFICE), other)).source == "Another"


def test_tables_of_causes_add_up():
    def part(first, last):
        kept = (CAUSES.years >= first) & (CAUSES.years <= last)
        deaths, total = ({s: v[kept] for s, v in t.items()} for t in (CAUSES.deaths, CAUSES.total))
        own = table(first, last)
        years = CAUSES.years[kept]
        return [own, replace(CAUSES, source=own.source, years=years, deaths=deaths, total=total)]

    found = run("causes", loaded(part(2020, 2020), part(2008, 2019)))
    wanted = run("causes", loaded(part(2008, 2020))).rows
    assert found.rows == [pytest.approx(row, abs=1e-9) for row in wanted]
    new, causes = part(2020, 2020)
    renamed = tuple(replace(cause, name=f"{cause.name} etc.") for cause in causes.causes)
    other = run("causes", loaded([new, replace(causes, causes=renamed)], part(2008, 2019)))
    assert any("under causes that 2020.csv does not list" in doubt for doubt in other.doubts)


@pytest.mark.parametrize("name", ["rolling", "quarters"])
def test_weeks_add_up_and_late_registrations_are_revised(name):
    late = np.where(np.arange(365) >= 272, 0.8, 1)
    catalog = loaded(weeks(270, 314, "new.csv"), weeks(0, 276, "old.csv", late))
    found = run(name, catalog, payll=10)
    assert figures(found) == figures(run(name, loaded(weeks(0, 314, "one.csv")), payll=10))
    said = "new.csv revises 4 weeks in old.csv (16 March 2020 to 12 April 2020): the deaths from"
    assert any(note.startswith(said) for note in found.notes)


def test_weeks_between_two_releases_stay_a_gap():
    (item,) = loaded(weeks(20, 30, "new.csv"), weeks(0, 10, "old.csv")).find("XAA").series
    assert (item.series().days == 7).all()
    wanted = np.where((np.arange(30) >= 10) & (np.arange(30) < 20), np.nan, WEEKS[:30])
    assert np.array_equal(item.series().of("both")[:, 0], wanted, equal_nan=True)


@pytest.mark.parametrize("baseline", ["auto", "2015-2019"])
def test_another_source_lends_a_series_its_baseline(baseline):
    def found(first, factor=1.0):
        lender = weeks(0, 261 + 30 * (first < 261), "The database", key="office")
        catalog = loaded(weeks(first, 314, "own.csv", factor), lender, origin="data")
        return run("rolling", catalog, payll=10, baseline=baseline)

    whole = run("rolling", loaded(weeks(0, 314, "one.csv")), payll=10, baseline=baseline)
    assert figures(found(240)) == figures(whole)
    assert found(240).source == "own.csv; The database"
    assert "they disagree where they overlap" in found(240, 1.05).doubts[0]
    assert found(240, 1.05).peak_verdict is None
    assert "share no month of settled figures" in found(261).warnings[0]


def test_what_a_replacement_would_lose():
    def lost(old, new):
        return lost_by_replacing(entry_of("old", "library", [old]), entry_of("new", "data", [new]))

    assert lost(table(2005, 2019), table(2005, 2020)) == ""
    assert lost(table(2005, 2019), table(2018, 2020)) == "Land XAA 2005–2017"
    assert lost(table(2019, 2019), table(2019, 2019, sexes=["male"])) == "Land XAA for women"
    some = lost(weeks(0, 40, "old.csv"), weeks(2, 41, "new.csv"))
    assert some == "Land XAA on 14 days from 2014-12-29 to 2015-01-11"


def test_import_adds_years_or_replaces_an_entry(lifeshock, tmp_path):
    def stored(name, years, *more, status=0):
        (tmp_path / name).write_text(text(rows(years)) if years else "no table")
        return lifeshock("import", tmp_path / name, "--place=Testland", *more, status=status)

    stored("past.csv", range(2008, 2020))
    said = stored("next.csv", [2019, 2020])
    assert "Together with past, the annual deaths and exposures of Testland cover 2008–2020" in said
    assert "Where they overlap (2019), the newest import is used." in said
    shock = ("shock", "--country=Testland", "--baseline=auto")
    before = lifeshock.json(*shock)
    assert before["baseline"] == "2010-2019"

    assert "has no entry 'nex'" in stored("later.csv", [2020], "--replace=nex", status=2)
    stored("later.csv", [], "--replace=next", status=2)
    other = ("import", tmp_path / "past.csv", "--place=Elsewhere", "--replace=next")
    assert "next holds Testland and these files hold Elsewhere" in lifeshock.refusal(*other)
    assert lifeshock.json(*shock) == before

    said = stored("later.csv", [2020, 2021], "--replace=next")
    assert "The new files lack Testland 2019, which next held." in said
    assert {row["id"] for row in lifeshock.json("list")["rows"]} == {"next", "past", "sample"}
    after = lifeshock.json(*shock)
    assert (after["mul"], after["source"]) == (before["mul"], "later.csv; past.csv")


def test_data_that_answer_for_no_place_are_an_error(lifeshock, tmp_path):
    deaths, whole = tmp_path / "deaths.csv", tmp_path / "whole.csv"
    by_region = [[name, *row[:4]] for name in ("North", "South") for row in rows()]
    deaths.write_text(text(by_region, ["region", "year", "sex", "age", "deaths"]))
    whole.write_text(
        text(
            [["East", *row] for row in rows()],
            ["region", *HEADINGS],
        )
    )
    for more in (["compare"], ["shock", "--country=USA"], ["compare", "--data", whole]):
        said = lifeshock.refusal(*more, "--data", deaths)
        assert "None of the 2 places in deaths.csv can be used. North has deaths but no" in said
    said = lifeshock.refusal("compare", "--data", whole, "--shock=1995")
    assert "The data given answer for no place here. East has no data for 1995" in said
    said = lifeshock.refusal("ranking", "--data", whole, "--shock=2017")
    assert "answer for no place here. They hold annual deaths and exposures." in said
