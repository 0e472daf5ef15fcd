"""The WHO Mortality Database: its raw files, and their download from a local server."""

import numpy as np
import pytest

from core.errors import LifeshockError
from data.causes.folding import folded
from data.files.inputs import InputFile
from data.formats.who_mortality import read_who
from lifeshock.text.notes import in_words
from tools import synthetic
from tools.synthetic_who import DEATHS_HEADINGS, write_who_files

CODES = b'country,name\n4001,Norway\n4002,"United Kingdom, Scotland"\n'
YEARS = np.arange(2018, 2022)
BLANKS = {
    "00": [],
    "02": [4, 5, 6, 24, 25],
    "07": [4, 5, 6, *range(8, 21, 2), 22, 23, 24, 25],
    "09": range(2, 26),
}


def row(cause, each, *, year=2020, sex=1, form="00", listed="104", unknown=0, place="4001,,"):
    """`each` deaths in every age group of the format."""
    cells = ["" if n in BLANKS[form] else each for n in range(2, 26)]
    total = sum(filter(None, cells)) + unknown or each
    figures = ",".join(map(str, [total, *cells, unknown]))
    return f"{place},{year},{listed},{cause},{sex},{form},08,{figures},,,,"


def read(*rows, codes=CODES):
    files = [InputFile.of("deaths", "\n".join([DEATHS_HEADINGS, *rows]).encode())]
    return read_who([*files, InputFile.of("codes", codes)] if codes else files)


def groups(table, sex="male"):
    grouped = folded(table, "groups")[0]
    deaths = grouped.of(sex).sum(axis=-1).T.round(6).tolist()
    return {c.name: counts for c, counts in zip(grouped.causes, deaths, strict=True) if any(counts)}


def test_detailed_codes_fold_into_groups_and_regions_are_left_out():
    rows = [row("AAA", 9), row("I219", 4), row("U071", 1), row("U072", 1), row("X42", 2)]
    (table,) = read(*rows, row("U070", 1), row("AAA", 7, place="4001,901,")).tables
    assert table.place.iso3 == "NOR"
    assert table.total_of("male").sum() == 9 * 24
    assert table.total_of("male")[0, :3].tolist() == [9, 36, 9]
    assert groups(table) == {
        "COVID-19": [48],
        "Heart and circulation": [96],
        "Drugs and alcohol": [48],
    }


def test_the_condensed_lists_subtotals_count_once_beside_a_detailed_year():
    counts = {"1000": 10, "1064": 7, "1067": 4, "1069": 2, "1903": 3}
    condensed = [row(code, each, year=2021, listed="101") for code, each in counts.items()]
    (table,) = read(row("AAA", 5), row("I219", 5), *condensed).tables
    assert groups(table) == {"COVID-19": [0, 72], "Heart and circulation": [120, 168]}
    assert "In 2021 the causes come in the WHO's condensed list" in table.source.notes[0]


def test_unknown_ages_and_sexes_are_spread_and_none_is_lost():
    rows = [
        row(cause, each, sex=sex, unknown=24)
        for cause in ("AAA", "C349")
        for sex, each in ((1, 1), (2, 1), (9, 0))
    ]
    (table,) = read(*rows).tables
    assert groups(table, "both") == {"Cancer": [120]}
    assert table.total_of("female")[0, 0] == pytest.approx(2.5)
    assert table.source.notes == (
        "Deaths of unknown age are spread in proportion.",
        "Deaths of unknown sex are spread in proportion.",
    )


def test_a_coarse_early_year_is_named_and_does_not_blur_the_others():
    forms = {2000: "07", 2001: "09", 2002: "02"} | dict.fromkeys(range(2003, 2009), "00")
    rows = [row(c, 1, year=y, form=form) for y, form in forms.items() for c in ("AAA", "I219")]
    (table,) = read(*rows).tables
    assert (table.years[0], table.ages[-1], len(table.ages)) == (2002, 85, 19)
    assert "Left out, for lack of the age groups to 85+: 2000–2001." in table.source.notes


def test_a_country_that_cannot_be_used_is_named_with_the_cause():
    found = read(row("AAA", 5, form="09"), row("AAA", 1, place="4002,,A30"))
    without_ages, in_parts = found.left_out.values()
    assert without_ages.startswith("The WHO has the figures of Norway for all ages together only")
    assert in_parts == "The WHO has deaths for parts of Scotland only."


def test_without_the_country_codes_a_place_goes_by_its_number():
    (table,) = read(row("AAA", 1), row("I219", 1), codes=b"").tables
    assert (table.place.name, table.place.code) == ("WHO country 4001", "4001")
    assert "Load the WHO's file of country codes" in in_words(table.source.notes[0], "command")


def test_an_impossible_figure_is_refused_with_its_row():
    with pytest.raises(LifeshockError, match="deaths, row 3: its year, sex or figures are missing"):
        read(row("AAA", 1), row("I219", -1))


@pytest.fixture
def who(provider, tmp_path):
    """The WHO has no population for Sweden or Peru, and only a fifth of Peru's deaths."""
    lands = {
        "Norway": synthetic.population("NOR", 5, YEARS),
        "Sweden": synthetic.population("SWE", 6, YEARS),
        "Peru": synthetic.population("PER", 7, YEARS, births=1e4),
    }
    for path in write_who_files(tmp_path, lands, without_population=["Sweden", "Peru"]):
        provider.files[path.name] = path.read_bytes()
    un = {"SWE": lands["Sweden"], "PER": synthetic.population("PER", 7, YEARS)}
    for path in synthetic.write_un_populations(tmp_path, un.values()):
        provider.files[path.name] = path.read_bytes()
    return lands


def test_a_country_is_fetched_with_its_own_population(lifeshock, provider, who):
    lifeshock("fetch", "who", "--country", "Norway")
    assert not [name for name in provider.requests if name.startswith("WPP")]
    years = ("--country", "NOR", "--baseline", 2019, "--shock", 2020)
    record = lifeshock.json("causes", *years)
    assert record["deaths"] == pytest.approx(sum(v[2].sum() for v in who["Norway"].deaths.values()))
    assert (record["source"], record["rows"][0]["cause"]) == ("WHO Mortality Database", "COVID-19")
    assert record["mul"] == pytest.approx(lifeshock.json("shock", *years)["mul"])
    assert "fetch who --country SWE" in lifeshock.refusal("causes", "--country", "SWE")


def test_the_uns_population_stands_in_unless_registration_is_incomplete(lifeshock, who):
    lifeshock("fetch", "who")
    record = lifeshock.json("causes", "--country", "SWE", "--baseline", 2019, "--shock", 2020)
    assert record["mul"] > 0.5
    assert (
        "WHO Mortality Database lacks populations, so that of 2018–2021 is from UN World "
        "Population Prospects."
    ) in record["notes"]
    assert "no population by age" in lifeshock.refusal("shock", "--country", "PER")
    notes = lifeshock.json("causes", "--country", "PER")["notes"]
    assert any("far fewer deaths than the UN estimates" in note for note in notes)


def test_the_un_in_the_library_is_not_fetched_again_and_keeps_answering(lifeshock, provider, who):
    lifeshock("fetch", "wpp")
    before = lifeshock.json("shock", "--country", "SWE")["mul"]
    provider.requests.clear()
    lifeshock("fetch", "who", "--country", "SWE")
    assert not [name for name in provider.requests if name.startswith("WPP")]
    assert lifeshock.json("causes", "--country", "SWE")["mul"] == pytest.approx(before)
    assert lifeshock.json("shock", "--country", "who:SWE")["source"].startswith("WHO Mortality")


def test_the_causes_are_kept_when_the_un_does_not_answer(lifeshock, provider, who):
    del provider.files[synthetic.UN_FILES["Death"]]
    assert "as the UN's did not come" in lifeshock("fetch", "who", "--country", "SWE")
    assert lifeshock.json("causes", "--country", "SWE")["rows"][0]["cause_mul"] > 0


@pytest.mark.usefixtures("who")
def test_mistakes_are_met_before_anything_is_stored(lifeshock, provider):
    assert "The WHO has no country 'Japan'" in lifeshock.refusal(
        "fetch", "who", "--country", "Japan"
    )
    assert provider.requests == ["mort_country_codes.zip"]
    provider.files["morticd10_part3.zip"] = provider.files["us-states.csv"]
    assert "morticd10_part3.zip" in lifeshock.refusal("fetch", "who")
    assert "No deaths by cause are loaded" in lifeshock.refusal("causes", "--country", "NOR")
