import gzip

import numpy as np
import pytest

from core import LifeshockError
from data import load
from tests.made import LAND, hmd_text, mul, read, read_all, text
from tools import synthetic

DEATHS = hmd_text("Deaths", LAND.deaths, "France, Total Population")
EXPOSURES = hmd_text("Exposure to risk", LAND.exposure, "France, Total Population")


def test_files_downloaded_by_hand_take_their_country_from_the_title():
    (found,) = read_all({"Deaths_1x1.txt": DEATHS, "Exposures_1x1.txt": EXPOSURES.encode("utf-16")})
    assert (found.place.code, found.place.iso3) == ("FRATNP", "FRA")
    assert mul(found) == pytest.approx(mul(LAND))


def test_a_bulk_file_holds_several_countries():
    def bulk(content):
        title, _, headings, *lines = content.splitlines()
        body = [f"{code} {line}" for code in ("NOR", "GBR_SCO") for line in lines]
        return "\n".join([title, "", f"PopName {headings}", *body])

    found = read_all({"Deaths_1x1.txt": bulk(DEATHS), "Exposures_1x1.txt": bulk(EXPOSURES)})
    assert sorted(population.place.name for population in found) == ["Norway", "Scotland"]


def test_a_change_of_territory_uses_each_side_s_own_borders():
    people = {"1913": 100, "1914-": 110, "1914+": 200, "1915": 220}
    lines = [f"{year} {age} {n} {n} {2 * n}" for year, n in people.items() for age in ("0", "1+")]
    found = read("Norway, Population size\n\nYear Age Female Male Total\n" + "\n".join(lines))
    assert found.exposure["male"][:2, 0].tolist() == [105, 210]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (DEATHS[: DEATHS.rindex("\n", 0, -500)], "2021 lacks age"),
        (DEATHS.replace("  2008  1  ", "  2008  1  x", 1), "row 5: 'x.*' is not a number"),
        (DEATHS.replace("  2008  1  ", "  2008  1  -", 1), "row 5: a value is negative"),
        (DEATHS.replace("  2008  1  ", "  2008  0  ", 1), "row 5: this year and age appear twice"),
    ],
    ids=["cut", "text", "negative", "twice"],
)
def test_a_damaged_hmd_file_is_refused(content, reason):
    with pytest.raises(LifeshockError, match=reason):
        read(content)


@pytest.fixture
def un_files(tmp_path):
    return synthetic.write_un_files(tmp_path, 2, 1, np.arange(2019, 2021))


def test_the_un_s_files_are_in_thousands_and_lose_their_aggregates(un_files):
    found = load(*un_files)
    assert [population.place.iso3 for population in found] == synthetic.codes(2)
    made = synthetic.population("XAB", 1, np.arange(2019, 2021))
    assert found[1].deaths["male"] == pytest.approx(made.deaths["male"])
    assert found[1].source.modelled


def test_the_un_s_files_saved_again_are_still_in_thousands(un_files):
    again = {
        f"{n}.csv": (
            "A title\n" + gzip.decompress(path.read_bytes()).decode("utf-8-sig").upper()
        ).encode("utf-16")
        for n, path in enumerate(un_files)
    }
    for ours, official in zip(read_all(again), load(*un_files), strict=True):
        assert ours.deaths["male"] == pytest.approx(official.deaths["male"])
        assert ours.exposure["both"] == pytest.approx(official.exposure["both"])


def test_a_change_of_the_un_s_units_is_caught(un_files):
    heading, *lines = gzip.decompress(un_files[0].read_bytes()).decode().splitlines()
    rows = [line.rsplit(",", 3) for line in lines]
    in_persons = [[row[0], *(float(cell) * 1000 for cell in row[1:])] for row in rows]
    un_files[0].write_text(text(in_persons, [heading]), encoding="utf-8")
    with pytest.raises(LifeshockError, match="deaths per 1,000 people"):
        load(*un_files)


def test_five_year_rates_meet_in_their_geometric_mean():
    table = [
        [516, "Namibia", age, rate, rate / 4] for age, rate in ((0, 0.04), (1, 0.008), (60, 0.2))
    ]
    found = read(
        text(table, ["country_code", "name", "age", "2015-2020", "2020-2025"], "\t").replace(
            "\t60\t", "\t80\t"
        ),
        "mxF.txt",
    )
    assert (found.years[-1], found.source.interpolated) == (2020, True)
    assert found.rates["female"][-1] == pytest.approx([0.02, 0.004, 0.1])
