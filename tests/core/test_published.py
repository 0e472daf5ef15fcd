"""The published figures that the bundled sample can reach."""

import pytest

# Sauerberg and Luy (2024), Tables. The sample starts too late for their MADst and CAL.
DANISH_E0 = {
    "female": {1998: 78.87, 1999: 78.87, 2000: 79.11, 2001: 79.20},
    "male": {1991: 72.47, 1992: 72.56, 1993: 72.60, 1994: 72.78, 1995: 72.73, 1996: 73.05},
}


@pytest.mark.parametrize("sex", DANISH_E0)
def test_danish_life_expectancy(sex, lifeshock):
    rows = lifeshock.json("trends", "--country=DNK", f"--sex={sex}")["rows"]
    found = {row["year"]: row["e0"] for row in rows if row["year"] in DANISH_E0[sex]}
    assert found == pytest.approx(DANISH_E0[sex], abs=0.03)


def test_the_united_states_in_2021(lifeshock):
    """Heuveline (2023) quotes these from other data, hence the margins: 14.8 % of 3,455,604 deaths
    were excess, and the MUL was at least 1.73 years."""
    found = lifeshock.json("shock", "--country=USA", "--baseline=2019", "--shock=2021")
    assert found["deaths"] == pytest.approx(3_455_604, rel=0.03)
    assert found["excess_share"] == pytest.approx(0.148, abs=0.01)
    assert found["mul"] > 1.73
