"""Countries are known in the offices' languages, and nothing else is taken for one."""

from dataclasses import replace

import pytest

from data.library.catalog import Catalog
from data.library.entries import entry_of
from data.places.names import not_a_country, place_of, places_of, region
from data.tables.labels.places import place_named_in
from lifeshock.text.notes import in_words
from tests.made import LAND


def keys(heading, names):
    return " | ".join(place.key for place in places_of(names.split("|"), "", heading).values())


@pytest.mark.parametrize(
    ("heading", "names", "expected"),
    [
        ("state", "CA|DE|IN", "USA/california | USA/delaware | USA/indiana"),
        ("state", "CA", "/ca"),
        ("place", "CA", "/ca"),
        ("state", "Georgia", "USA/georgia"),
        ("location", "Georgia", "/georgia"),
        ("location", "Georgia|Texas|Ohio", "USA/georgia | USA/texas | USA/ohio"),
        ("state", "Georgia|Ohio|United States", "USA/georgia | USA/ohio | USA"),
        ("UF", "PA|MA|SE|ES", "BRA/pará | BRA/maranhão | BRA/sergipe | BRA/espírito santo"),
        ("Kanton", "BE|GE|FR|LU", "CHE/berne | CHE/genève | CHE/fribourg | CHE/luzern"),
        ("Land", "BE|BY|NI|SN", "DEU/berlin | DEU/bayern | DEU/niedersachsen | DEU/sachsen"),
        ("entidad", "México", "/méxico"),
        ("province", "Luxembourg|Namen", "/luxembourg | /namen"),
        ("place", "Brasilia|Granada|Recife", "/brasilia | /granada | /recife"),
        ("place", "Ål|Åre|Bra|Nor", "/ål | /åre | /bra | /nor"),
        ("city", "Akron|Lebanon|Peru|Zion", "/akron | /lebanon | /peru | /zion"),
        ("region", "00 Sweden|0114 Upplands Väsby", "SWE | /0114 upplands väsby"),
        ("region", "Scotland|Wales", "GBR/scotland | /wales"),
        ("country", "CA|DE|IN", "CAN | DEU | IND"),
        ("Member State", "BE|LU|FR", "BEL | LUX | FRA"),
        ("geo", "SE", "SWE"),
        ("country", "Georgia", "GEO"),
        ("location", "Armenia|Georgia|Ukraine", "ARM | GEO | UKR"),
        ("place", "Mexico", "MEX"),
        ("place", "SWE", "SWE"),
        ("Maa", "Brasilia|Ruotsi|Suomi", "BRA | SWE | FIN"),
        ("", "Österreich|Países Bajos|Ísland|Noreg|Suède", "AUT | NLD | ISL | NOR | SWE"),
    ],
)
def test_a_column_is_read_with_its_heading(heading, names, expected):
    assert keys(heading, names) == expected


def test_a_typed_name_is_a_country_only_if_it_is_best_known_as_one():
    typed = ["Brasilia", "Ål", "Bra", "Brasil", "bra", "Schweden", "Usa"]
    assert [place_of(name).iso3 for name in typed] == ["", "", "", "BRA", "BRA", "SWE", "USA"]


def test_a_place_that_might_be_a_country_is_said_not_to_be():
    (place,) = places_of(["CA"], heading="state").values()
    said = in_words(*not_a_country(place), "command")
    assert said.startswith("CA is not taken for Canada")
    assert "add --place CAN" in said
    assert not_a_country(place_of("CA")) == not_a_country(place_of("Oslo")) == []


@pytest.mark.parametrize(
    ("title", "file", "name"),
    [
        ("", "Spain_Population_age-2019.xlsx", "Spain"),
        ("", "united_states_total.csv", "United States"),
        ("", "northern_ireland_total.xls", "Northern Ireland"),
        ("", "SouthSudanDeaths.csv", "South Sudan"),
        ("", "deaths_SWE.csv", "Sweden"),
        ("Deaths by age, England & Wales, 2020", "", "England and Wales"),
        ("Gestorbene: Deutschland, Jahre", "12613.csv", "Germany"),
        ("Raumbezug: Schweiz", "", "Switzerland"),
        ("", "CA.csv", None),
        ("", "Georgia.csv", None),
        ("", "Brasilia.csv", None),
        ("", "new_mexico.csv", None),
        ("", "Rhode Island.csv", None),
        ("DEATHS AND POPULATION PER YEAR", "", None),
        ("Deaths in New Jersey", "", None),
        ("Deaths in Mexico City", "mexico.csv", None),
        ("Defunciones, Estado de México", "", None),
        ("Deaths in Bayern, Germany", "", None),
        ("Deaths in Ontario", "canada.csv", None),
        ("Deaths of people born in Poland", "", None),
        ("Deaths in Norway and Sweden", "", None),
        ("Deaths in Tampere\nSource: Statistics Finland", "", None),
    ],
)
def test_a_title_or_a_name_gives_the_place_only_beyond_doubt(title, file, name):
    place = place_named_in(title, file)
    assert (place and place.name) == name


def test_the_state_of_georgia_in_one_s_own_file_answers_to_its_name():
    state, country = region("Georgia", "USA"), place_of("Georgia")
    for origin, key in (("data", state.key), ("library", country.key)):
        entries = [
            entry_of("own", origin, [replace(LAND, place=state)]),
            entry_of("world", "library", [replace(LAND, place=country)]),
        ]
        assert Catalog(entries).find("Georgia").place.key == key
        assert Catalog(entries).find("GEO").place == country
