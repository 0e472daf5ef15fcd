import numpy as np

from data.library.catalog import Catalog
from data.library.entries import entry_of
from lifeshock.analyses import ANALYSES
from lifeshock.charts import baseline, trajectory
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study
from tools import synthetic

CATALOG = Catalog(
    [entry_of("a", "data", [synthetic.population("XAA", years=np.arange(1985, 2026))])]
)


def study(**keys):
    return Study(CATALOG, Selection.parse(keys).automatic_by_default())


def run(name, **keys):
    return ANALYSES[name].run(CATALOG, study(**keys).selection)


def test_a_gap_in_the_baseline_is_not_shaded_and_not_fitted():
    shapes = trajectory.around_shock(study(shock="2025")).figure["layout"]["shapes"]
    shaded = [(round(s["x0"]), round(s["x1"])) for s in shapes if s["type"] == "rect"]
    assert shaded == [(2011, 2019), (2024, 2024)]
    dots = {trace["name"]: trace["x"] for trace in baseline.fit(study(shock="2025")).figure["data"]}
    assert dots["Baseline years"] == [*range(2011, 2020), 2024]
    assert dots["Left out"] == [2020, 2021, 2022, 2023]


def test_the_usual_baselines_pass_over_the_pandemic():
    found = [(row["baseline"], row["trend"]) for row in run("baselines", shock="2025").rows]
    assert found == [
        ("2024", False),
        ("2018-2019,2024", False),
        ("2016-2019,2024", False),
        ("2016-2019,2024", True),
        ("2011-2019,2024", True),
    ]


def test_a_shock_year_as_baseline_is_kept_out_of_the_usual_range():
    chosen = run("baselines", shock="2021", baseline="2020")
    assert chosen.sentence == run("baselines", shock="2021").sentence
    assert chosen.details[0].startswith("Against 2020, which is itself a shock year, the MUL is")


def test_only_the_automatic_baseline_is_plainly_expected():
    for chart in (trajectory.around_shock, baseline.against_expected):
        assert chart(study(shock="2020")).title.endswith(" expected")
        assert chart(study(shock="2020", baseline="2019")).title.endswith("death rates of 2019")
    struck = trajectory.around_shock(study(shock="2021", baseline="2020"))
    assert "expected" not in struck.title + struck.note


def test_the_history_gives_each_year_the_verdict_that_it_has_alone():
    for row in run("history").rows[-12:]:
        alone = study(shock=str(row["year"])).shock
        assert (row["verdict"], row["leaning"]) == (alone.verdict, alone.leaning)
        assert (row["event"], row["automatic_baseline"]) == (alone.event, alone.baseline.text)
