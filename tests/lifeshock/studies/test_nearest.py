import re
from dataclasses import replace

import pytest

from core.errors import LifeshockError
from core.span import Span
from data.library.catalog import Catalog
from data.library.entries import entry_of
from data.library.folder import sample
from lifeshock.analyses import ANALYSES
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study
from lifeshock.studies.nearest import MOST_TRIES, nearest, opening_year
from tests.made import LAND, page_text, series

TOTALS = replace(
    LAND,
    deaths={"both": sum(LAND.deaths[sex] for sex in ("female", "male"))},
    exposure={"both": sum(LAND.exposure[sex] for sex in ("female", "male"))},
    rates={},
)
CATALOG = Catalog([entry_of("totals", "library", [TOTALS]), sample()])


def keys(text):
    return dict(pair.split("=") for pair in text.split())


@pytest.mark.parametrize(
    ("name", "asked", "offered"),
    [
        ("shock", "country=DNK shock=2020", "shock=2012 baseline=2011"),
        ("shock", "country=DNK shock=1900 baseline=auto", "shock=1975"),
        ("shock", "country=DNK shock=2010-2015", "shock=2010-2012"),
        ("shock", "shock=1990-2015 baseline=1980-1989 trend=1", "shock=1990-1999"),
        ("shock", "country=DNK shock=1980 baseline=1970-1979", "baseline=1974-1979"),
        ("averages", "country=XAA sex=male", "sex=both"),
        ("rolling", "country=DNK shock=1996 window=10", "window=7"),
        (
            "rolling",
            "country=PRI shock=2017 start=2017-10-01 end=2017-08-01",
            "start=2017-08-01 end=2017-10-01",
        ),
    ],
)
def test_a_refusal_names_the_nearest_selection_and_that_one_works(name, asked, offered):
    with pytest.raises(LifeshockError) as refusal:
        ANALYSES[name].run(CATALOG, Selection.parse(keys(asked)))
    assert f"({', '.join(offered.split())})" in str(refusal.value)
    assert ANALYSES[name].run(CATALOG, Selection.parse(keys(asked) | keys(offered))).record


def test_the_search_is_bounded_and_offers_nothing_that_failed():
    tried, error = [], LifeshockError("No.")

    def refuse(study):
        tried.append(study)
        raise error

    asked = keys("shock=2000-2005 baseline=1999 sex=male window=14 series=x")
    assert nearest(Study(CATALOG, Selection.parse(asked)), "annual", refuse, error) == {}
    assert len(tried) == MOST_TRIES


@pytest.mark.parametrize(
    ("query", "label"),
    [
        ("country=DNK&shock=2020", "Show 2012"),
        ("country=DNK&shock=2020&tab=averages", "Show 2012"),
        ("country=DNK&shock=2012&tab=within", "Show 2012 on the tab “Shock”"),
        ("country=PRI&shock=2017", "Show 2017 on the tab “Within the year”"),
        ("country=DNK&shock=2030&tab=compare", "Show 2012"),
        ("country=DNK&shock=2020&tab=learn", "Show 2012"),
    ],
)
def test_each_tab_has_a_button_that_leads_to_a_result(client, query, label):
    button = rf'"children": "{label}", [^}}]*?"href": "([^"]+)"'
    (link,) = set(re.findall(button, page_text(client, query)))
    assert "data-chart" in page_text(client, link)


def test_a_few_days_of_a_new_year_do_not_make_it_the_latest():
    own = series([100] * (365 * 3 + 4), first="2021-01-01", cause="all")
    catalog = Catalog([entry_of("own", "data", [own])])
    study = Study(catalog, Selection(baseline="auto", payll=10.0), "page")
    assert opening_year(study, "dated") == 2023


def test_a_program_is_told_that_its_data_reach_past_the_default_year():
    catalog = Catalog([entry_of("own", "data", [LAND])])
    for shock, count in ((None, 1), (Span.of(2020), 0)):
        notes = ANALYSES["shock"].run(catalog, Selection(shock=shock)).record["notes"]
        assert sum("your data reach 2021" in note for note in notes) == count
