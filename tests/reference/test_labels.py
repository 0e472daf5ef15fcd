"""Real files whose titles, names or headings could mislead."""

import pandas as pd
import pytest

from data import ReadOptions, load
from tools.reference import DATA

pytestmark = pytest.mark.reference


@pytest.mark.parametrize("name", ["covid19_deaths_mx.csv", "isciii_agregados.csv"])
def test_trackers_count_covid_deaths(name):
    assert {series.cause for series in load(DATA / "short-term" / name)} == {"covid"}


@pytest.mark.parametrize(("pattern", "is_warned"), [("VSD349201*", True), ("VSD349204*", False)])
def test_new_zealand_s_years_end_in_march_or_december(pattern, is_warned):
    (found,) = load(*DATA.glob(f"offices-more/statsnz/{pattern}"))
    assert ("split years" in [note.kind for note in found.source.notes]) == is_warned


def test_deaths_headed_outcome_are_asked_about():
    path = DATA / "events/puerto_rico_daily_2010-2019.csv.gz"
    with pytest.raises(ValueError, match="outcome=deaths"):
        load(path)
    (found,) = load(path, options=ReadOptions(columns={"outcome": "deaths"}))
    by_day = pd.read_csv(path).groupby("date").outcome.sum()
    assert (found.step, found.of("both").sum(axis=-1).tolist()) == ("day", by_day.tolist())
