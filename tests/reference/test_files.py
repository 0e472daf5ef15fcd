import pytest

from tests.made import page_text
from tools import reference
from tools.reference import DATA

pytestmark = pytest.mark.reference


def data(*patterns):
    return [f"--data={path}" for pattern in patterns for path in DATA.glob(pattern)]


def test_statistics_sweden_gives_the_hmd_s_mul(lifeshock):
    files = data("agencies/BE0101*", "agencies/0000053A*")
    found = lifeshock.json(
        "shock", *files, "--population-date=end", "--country=Sweden", "--sex=male"
    )
    assert found["mul"] == pytest.approx(0.80, abs=0.03)
    assert "read as mid-year" in " ".join(lifeshock.json("shock", *files)["notes"])


@pytest.mark.parametrize(
    ("patterns", "code"),
    [(["agencies/*_total_*"], "USA"), (["hmd-other/LTU*"], "LTU"), (["wpp/?250.csv"], "FRATNP")],
)
def test_other_sources_come_close_to_the_hmd(lifeshock, patterns, code):
    found = lifeshock.json("shock", *data(*patterns))
    assert found["mul"] == pytest.approx(reference.results(f"hmd/{code}.*").shock.mul, rel=0.15)


def test_destatis_has_both_sexes_together_only(lifeshock):
    files = data("agencies/12*")
    found = lifeshock.json("shock", *files, "--country=Germany")
    assert found["deaths"] == pytest.approx(985_572)
    assert "deaths but no exposures" in lifeshock.refusal("shock", *files, "--sex=male")


@pytest.mark.parametrize(
    ("pattern", "place", "reason"),
    [
        ("agencies/deaths_total*", "USA", "no population at ages 85–100"),
        ("agencies/sc-est*", "Texas", "a population but no deaths"),
        ("agencies/estat*", "SWE", "a population but no deaths"),
        ("hmd-other/GBRTENW*", "GBRTENW", "deaths but no exposures"),
        ("hmd-other/NOR*", "NOR", "a population but no deaths"),
        ("hmd-other/ISL*", "ISL", "death rates but no counts"),
        ("hmd-life-tables/DNK.E0coh*", "DNK", "no period deaths, exposures or rates"),
        ("wpp/e0F.txt", "FRA", "no column is known to hold ages"),
    ],
)
def test_half_a_table_says_what_is_missing(lifeshock, pattern, place, reason):
    assert reason in lifeshock.refusal("shock", *data(pattern), "--country", place)


def test_five_year_periods_give_a_life_table_but_no_shock():
    qatar = reference.results("wpp/[mp][xo]*.txt", country="Qatar")
    assert 79 < qatar.trends.e0[-1] < 82
    with pytest.raises(ValueError, match="five-year periods"):
        _ = qatar.shock


@pytest.mark.parametrize("pattern", ["hmd-other/ISL*", "hmd-life-tables/SWE*"])
def test_published_rates_give_the_e0_of_the_counts(pattern):
    rates = reference.results(pattern, sex="male").mortality
    counts = reference.mortality(rates.place.code, "male")
    assert rates.tables.e0[rates.row(2000)] == pytest.approx(
        counts.tables.e0[counts.row(2000)], abs=0.05
    )


def test_eurostat_s_overlapping_open_groups_count_once():
    denmark = reference.catalog("agencies/estat*").find("DK").structures[0].population()
    assert denmark.exposure["both"][0].sum() == pytest.approx((5_294_860 + 5_313_577) / 2)


@pytest.mark.parametrize(
    ("code", "year", "present", "absent"),
    [
        (
            "DNK",
            2020,
            ["cannot be told from an ordinary year", "−0.17 years", "years were gained"],
            "That is a gain",
        ),
        ("FRATNP", 2003, ["−0.06 years", "differ in sign"], '"lost per excess death"'),
        (
            "ISL",
            2020,
            ["cannot be told from an ordinary year", "0.42 years", "have no meaning"],
            '"lost per excess death"',
        ),
    ],
)
def test_awkward_years_read_correctly(lifeshock, client, code, year, present, absent):
    lifeshock("import", *DATA.glob(f"hmd/{code}.*"))
    shown = page_text(client, f"country={code}&shock={year}&baseline={year - 1}")
    assert [words for words in present if words not in shown] == []
    assert absent not in shown
