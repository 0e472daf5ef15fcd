"""The example in docs/method.md: its table is read from there, and its figures are sought there."""

import re
from pathlib import Path

import pytest

from core import Baseline, shock
from data import load

MANUAL = (Path(__file__).parents[2] / "docs" / "method.md").read_text(encoding="utf-8")


@pytest.fixture
def example(tmp_path):
    path = tmp_path / "example.csv"
    path.write_text(re.search(r"```csv\n(.*?)```", MANUAL, re.DOTALL)[1])
    return path


def test_every_figure_is_the_computed_one(example):
    (population,) = load(example)
    result = shock(population.mortality("both", "given"), Baseline(2019, 2019), 2020)
    loss, parts = result.loss, result.stationary.mul_by_age
    lines = [
        f"| {year} | {t.qx[1]:g} | {t.Lx[1]:g} | {t.lx[2]:g} | {t.ex[2]:g} | {t.e0:g} |"
        for year, t in ((2019, result.baseline_table), (2020, result.shock_table))
    ]
    lines += [
        f"| {age} | {loss.deaths_by_age[i]:,g} | {loss.excess_by_age[i]:g} "
        f"| {result.baseline_table.wx[i]:g} | {loss.yll_by_age[i]:,g} |"
        for i, age in ((1, "70"), (2, "71+"))
    ]
    lines += [
        f"{loss.yll:,g} / {loss.deaths:,g} = **{result.mul:.2f}** years",
        f"{100 * loss.excess_share:.1f} % of the deaths",
        f"cost {loss.yll_per_excess_death:.2f} years",
        f"fell by {-result.e0_change:g} years",
        f"× 9.975 = {parts[1]:g}, and",
        f"× 10 = {parts[2]:g}. They",
    ]
    assert [line for line in lines if line not in MANUAL] == []


def test_its_command_gives_its_answer(example, lifeshock):
    flags = re.search(r"`lifeshock shock --data example.csv (.*?)`", MANUAL)[1].split()
    assert lifeshock.json("shock", "--data", example, *flags)["mul"] == pytest.approx(3995 / 1380)
