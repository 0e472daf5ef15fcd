"""The first sentences agree with their numbers, whatever the year and the baseline."""

import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lifeshock as package
from core import Baseline, shock
from core.annual.shock_years import automatic_baseline
from core.notes import Note
from lifeshock.analyses.shock import SHOCK
from lifeshock.results.summary import summary_of
from lifeshock.text import headline
from tests.made import LAND, mortality
from tools.reference import results

MEN = LAND.mortality("male")
YEARS = np.arange(1980, 2025)


def history(factors, seed=1, size=1.0):
    """Falling death rates that wobble, times `factors` in the years named."""
    rng = np.random.default_rng(seed)
    level = np.exp(-0.015 * (YEARS - 2019) + rng.normal(0, 0.012, len(YEARS)))
    level *= [factors.get(year, 1) for year in YEARS]
    deaths = rng.poisson(size * level[:, None] * MEN.deaths[11])
    exposure = size * np.tile(MEN.exposure[11], (len(YEARS), 1))
    return mortality(deaths, exposure, first=1980, sex="male")


def automatic(past, year, last=None):
    return shock(past, automatic_baseline(past, year), year, quick=True, last_year=last)


@pytest.mark.parametrize(
    ("factor", "finding", "verdict", "toll"),
    [
        (
            1.2,
            r"Men who died in Testland in 2020 lived on average 1\.\d years less than expected\.",
            "That is a loss far beyond ordinary years",
            "excess deaths, and about .* years of life were lost",
        ),
        (
            0.8,
            r"Men who died in Testland in 2020 lived on average 2\.\d years longer than expected\.",
            "That is a gain far beyond ordinary years",
            "fewer deaths than expected, and about .* years of life were gained",
        ),
        (
            1.0,
            "For men in Testland, 2020, which saw the COVID-19 pandemic, cannot be told from an "
            "ordinary year: those who died .*",
            "so a smaller loss would go unseen",
            "^Within that uncertainty",
        ),
    ],
)
def test_a_loss_a_gain_and_an_ordinary_year(factor, finding, verdict, toll):
    past = history({2020: factor})
    result = automatic(past, 2020)
    assert re.fullmatch(finding, headline.finding(summary_of(result)))
    assert verdict in headline.verdict_sentence(summary_of(result))
    assert re.search(toll, headline.toll(summary_of(result)))


@pytest.mark.parametrize(
    ("baseline", "compared"),
    [
        (Baseline(2020, 2020), "longer than at the death rates of 2020, itself a shock year."),
        (Baseline(2018, 2020), "2018–2020 pooled, which holds the shock year 2020."),
        (Baseline(1990, 1990), "longer than at the death rates of 1990, over a decade earlier."),
        (Baseline(2024, 2024), "less than at the death rates of 2024, which came later."),
    ],
)
def test_a_baseline_that_is_no_expectation_is_named(baseline, compared):
    result = shock(history({2020: 1.3, 2021: 1.15}), baseline, 2021, quick=True)
    assert headline.finding(summary_of(result)).endswith(compared)
    said = headline.verdict_sentence(summary_of(result))
    assert said.startswith("Against the automatic baseline, the trend of 2010–2019, they lived 1.")
    assert "less than expected. That is a loss" in said


def test_progress_over_decades_is_no_toll():
    said = headline.headline(summary_of(shock(history({}), Baseline(1985, 1985), 2018, quick=True)))
    assert "over a decade earlier" in said and not re.search("fewer deaths|were gained", said)
    long = shock(history({}), Baseline(1985, 1985), 1986, quick=True, last_year=2018)
    assert headline.finding(summary_of(long)) == (
        "No result can be stated for men in Testland in 1986–2018, because the baseline lies too "
        "far off."
    )


@pytest.mark.reference
@pytest.mark.parametrize(
    ("country", "year", "said"),
    [
        ("FRA", 2003, "2003, which saw the heat wave, was probably a loss, though ordinary years"),
        ("FRA", 2003, "an MUL of 4.2 years in the week to 17 August 2003"),
        ("JPN", 2011, "which saw the earthquake and tsunami, was probably a loss"),
        ("JPN", 2011, "A whole year is too coarse"),
        ("JPN", 2012, "were gained. The two do not match, since some ages had more deaths"),
        ("ITA", 1923, "longer than expected at the death rates of 1922."),
        ("ISL", 1918, "which saw the 1918 influenza pandemic, was probably a loss"),
        ("BEL", 1944, "That is a loss, because mortality jumped suddenly in 1944"),
        ("BEL", 1944, "That year saw the Second World War."),
    ],
)
def test_real_headlines_name_their_event_and_what_would_mislead(country, year, said):
    keys = {"country": country, "shock": year, "baseline": "auto"}
    assert said in SHOCK.answer(results(f"hmd/{country}*", "events/FRA*", **keys)).headline


def test_a_curve_names_the_brief_event_among_its_dates():
    def said(**keys):
        return " ".join(package.rolling(country="Puerto Rico", shock=2017, **keys).sentences)

    assert "Those dates saw Hurricane Maria." in said()
    assert "Maria" not in said(end="2017-08-31")


def test_doubtful_figures_headline_no_loss():
    past = history({2020: 1.2})
    doubt = Note("short", "The year 2020 looks unfinished.", "doubt", years=[2020])
    past = replace(past, source=replace(past.source, doubts=(doubt,)))
    said = headline.headline(summary_of(automatic(past, 2020)))
    assert "are in doubt, so no result can be stated. The year 2020 looks unfinished." in said
    assert not re.search("loss|lost|less than", said)
    assert "doubt" not in headline.headline(summary_of(automatic(past, 2015)))


def _size(text):
    number, _, unit = text.partition(" ")
    return float(number.replace(",", "")) * (1e6 if unit else 1)


@settings(max_examples=60)
@given(
    seed=st.integers(0, 999),
    size=st.sampled_from([0.02, 1.0, 30.0]),
    factors=st.dictionaries(st.integers(2015, 2022), st.floats(0.8, 1.4), max_size=3),
    year=st.integers(2015, 2022),
    length=st.integers(0, 2),
    named=st.none() | st.tuples(st.integers(1995, 2023), st.sampled_from([0, 2, 9])),
)
def test_every_sentence_agrees_with_its_numbers(seed, size, factors, year, length, named):
    past = history(factors, seed, size)
    baseline = automatic_baseline(past, year)
    if named:
        is_near = year + length - named[0] <= 10
        baseline = Baseline(named[0] - named[1], named[0], trend=named[1] > 5 and is_near)
    result = shock(past, baseline, year, quick=True, last_year=year + length)
    finding, whole = headline.finding(summary_of(result)), headline.headline(summary_of(result))

    if found := re.search(r"([\d.]+) years (less|longer)", finding):
        stated = float(found[1]) * (1 if found[2] == "less" else -1)
        assert stated == pytest.approx(result.mul, abs=0.05) and stated * result.mul > 0
    else:
        assert abs(result.mul) <= 0.005
    said = {"ordinary"} if re.search("cannot be told from|probably a", whole) else set()
    assert said | set(re.findall("That is a (loss|gain)", whole)) == {result.verdict}
    if "than expected" in finding and result.verdict != "ordinary":
        assert ("less than" in finding) == (result.verdict == "loss")
    assert re.findall("probably a (loss|gain)", whole) == [result.leaning] * bool(result.leaning)
    assert not ("longer than expected" in whole and "less than expected" in whole)
    assert result.judgement.is_automatic or baseline.period in finding
    assert ("COVID-19" in whole) == (year + length >= 2020)
    assert ("shock year" in finding) == bool(result.judgement.shock_years_in_baseline)

    toll = headline.toll(summary_of(result))
    if found := re.search(r"about ([\d.,]+(?: million)?) (excess|more|fewer) death", toll):
        stated = _size(found[1]) * (-1 if found[2] == "fewer" else 1)
        assert stated == pytest.approx(result.loss.excess_deaths, rel=0.05, abs=0.5)
    if found := re.search(r"about ([\d.,]+(?: million)?) years of life were (lost|gained)", toll):
        stated = _size(found[1]) * (-1 if found[2] == "gained" else 1)
        assert stated == pytest.approx(result.loss.yll, rel=0.05, abs=0.5)


def test_flags_keep_the_year_before_and_python_is_automatic(lifeshock):
    by_flags, in_python = lifeshock.json("shock", "--shock=2021"), package.shock(shock=2021)
    assert (by_flags["baseline"], in_python.baseline) == ("2020", "2010-2019")
    assert "than at the death rates of 2020, itself a shock year" in by_flags["headline"]
    assert by_flags["automatic_mul"] == pytest.approx(in_python.mul, abs=1e-9)
    assert by_flags["verdict"] == in_python.verdict == "loss"


def test_the_years_of_a_span_stand_beneath_it(lifeshock):
    result = package.shock(shock="2020-2021")
    table = result.to_frame()
    assert table["shock"].tolist() == ["2020-2021", 2020, 2021]
    assert table["yll"][1:].sum() == pytest.approx(result.yll)
    written = lifeshock("shock", "--baseline=auto", "--shock=2020-2021", "--format=csv")
    assert written.count("\n") == 4


def test_compare_has_the_keys_of_shock():
    (row,) = package.compare(shock=2020).rows
    alone = package.shock(shock=2020).to_dict()
    assert list(row) == list(alone)
    assert (row["mul"], row["verdict"]) == (alone["mul"], alone["verdict"])


def test_a_gap_works_offline_and_says_that_it_is_approximate():
    gap = package.shock(country="Peru", sex="male", against_sex="female")
    assert gap.sentence.startswith("By approximate life tables, men who died in Peru")
    assert gap.mul > 0 and gap.verdict is None
    mixed = package.shock(country="Peru", against="USA")
    assert "any shock in the United States counts as part of the gap" in mixed.headline
    with pytest.raises(package.LifeshockError, match="cannot show a single year's shock"):
        package.shock(country="Peru", against="Peru", baseline=2019)
