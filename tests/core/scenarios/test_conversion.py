"""Against figures worked by hand, on the table of the manual's example."""

import numpy as np
import pytest

from core import Converter, life_table
from core.mortality.standards import mean_stationary, standardized_loss
from core.scenarios.conversion import dynamics_factor

AGES, PEOPLE = np.array([0, 70, 71]), np.array([100_000.0, 1710, 8000])
USUAL = life_table(np.array([0, 180, 800]) / PEOPLE, AGES)
STRUCK = life_table(np.array([0, 380, 1000]) / PEOPLE, AGES)


@pytest.mark.parametrize(("to_age", "years"), [(65, 0), (75, 18 * 4.5), (85, 18 * 14.5 + 80 * 4)])
def test_pyll_counts_the_years_short_of_an_age(to_age, years):
    """A tenth more is 18 deaths at 70.5 and 80 deaths at 81."""
    assert Converter(USUAL, PEOPLE).potential_years_lost(0.1, to_age) == pytest.approx(years)


def test_keyfitz_s_estimate():
    converter = Converter(USUAL, PEOPLE)
    assert converter.keyfitz_e0_loss(0.2) == pytest.approx(0.2 * (0.1 * 9.975 + 0.9 * 10))
    assert converter.keyfitz_e0_loss(1e-6) == pytest.approx(converter.exact_e0_loss(1e-6), rel=1e-5)


def test_the_dynamics_factor():
    assert [dynamics_factor(e) for e in (0, 0.25, -0.5)] == pytest.approx([1, 1 / 1.1, 1.25])
    assert Converter(USUAL, PEOPLE).stationary(0.25).e0_loss == pytest.approx(0.25 * 9.9975 / 1.1)


def test_the_mean_standard_averages_the_years_lived():
    standard = mean_stationary([USUAL, STRUCK])
    assert standard.ages.tolist() == [0, 70]
    assert standard.weights == pytest.approx([70, (9.95 + 7.3) / 2])
    # Within 70+, the standard follows the baseline's years lived: 0.95 and 9.
    deaths = 0.95 * 380 / 1710 + 9 * 0.125
    lost = 0.95 * 200 / 1710 * 9.975 + 9 * 0.025 * 10
    loss = standardized_loss(USUAL, STRUCK, standard)
    assert loss.mul == pytest.approx(lost / deaths)
    assert loss.deaths == pytest.approx(deaths / 9.95 * 8.625 / 78.625)


def test_the_command_gives_these_measures(lifeshock, tmp_path):
    path = tmp_path / "example.csv"
    rows = zip(("0-69", "70", "71+"), (0, 180, 800), PEOPLE, strict=True)
    lines = [f"{year},{age},{d},{n:.0f}" for age, d, n in rows for year in (2019, 2020)]
    path.write_text("\n".join(["year,age,deaths,exposure", *lines]))
    found = lifeshock.json("convert", "--data", path, "--open-group=given", "--epsilon=0.25")
    assert found["pyll"] == pytest.approx(45 * 4.5)
    assert found["e0_loss_keyfitz"] == pytest.approx(0.25 * 9.9975)
    assert found["dynamics_factor"] == pytest.approx(1 / 1.1)


def test_the_mean_standard_is_that_of_all_loaded_places(lifeshock):
    lived, flags = [], ("--baseline=1994", "--shock=1995")
    for country in ("USA", "DNK"):
        rows = lifeshock.json("tables", f"--country={country}", *flags)["rows"]
        before, after = rows[: len(rows) // 2], rows[len(rows) // 2 :]
        years = np.array([row["Lx"] for row in before]) / before[0]["lx"]
        lived.append(np.add.reduceat(years, starts := [0, 1, *range(5, 96, 5)]))
    group = np.searchsorted(starts, np.arange(len(years)), side="right") - 1
    people = years * (np.mean(lived, axis=0) / lived[-1])[group]
    found = lifeshock.json("shock", "--country=DNK", "--standard=mean", *flags)
    assert found["ascdr"] == pytest.approx(np.average([r["mx"] for r in after], weights=people))
