import pytest

from tests.made import LAND, mul
from tools.harness import free_port

GREECE = ("fetch", "eurostat", "--country=Greece")


def test_januaries_become_exposures(lifeshock, provider, stored):
    lifeshock(*GREECE)
    assert lifeshock.json("shock", "--country=EL")["mul"] == pytest.approx(mul(LAND))
    annual, weekly = stored()["eurostat-greece"].contents
    assert (annual.counted_years, weekly.ages) == ((2019, 2020), "3 groups to 90+")


def figures(entry):
    return [info.load().deaths[info.sexes[-1]].tobytes() for info in entry.contents]


STORED = """\
Stored eurostat-greece: Greece.
Note: Exposure is the mean of the populations of 1 January on either side of the year.
Note: About 27 deaths of unknown week are left out.
"""


def test_a_queued_request_is_polled(lifeshock, provider, stored, waits):
    lifeshock(*GREECE)
    direct = figures(stored()["eurostat-greece"])
    provider.failures["....EL"], provider.queue_says = ["queue"] * 3, ["SUBMITTED", "PROCESSING"]
    assert lifeshock(*GREECE) == STORED
    assert (figures(stored()["eurostat-greece"]), len(waits)) == (direct, 2)


@pytest.mark.parametrize(
    ("status", "words"), [("ERROR", "then called it ERROR"), ("PROCESSING", "in its queue for 0")]
)
def test_a_queue_that_never_delivers_costs_one_table(
    lifeshock, provider, stored, monkeypatch, status, words
):
    monkeypatch.setenv("LIFESHOCK_QUEUE_WAIT", "0")
    provider.failures["....EL"], provider.queue_says = ["queue"], [status] * 99
    assert words in lifeshock(*GREECE)
    assert [info.kind for info in stored()["eurostat-greece"].contents] == ["all"]


def test_a_request_that_is_too_large_is_split(lifeshock, provider, stored):
    lifeshock(*GREECE)
    whole = figures(stored()["eurostat-greece"])
    provider.most_years = 2
    assert lifeshock(*GREECE) == STORED
    assert figures(stored()["eurostat-greece"]) == whole
    provider.most_years = 0
    assert "HTTP 413" in lifeshock.refusal(*GREECE)


def test_metropolitan_france_is_offered(lifeshock, provider):
    said = lifeshock("fetch", "eurostat", "--country=FX")
    assert said.splitlines() == ["Stored eurostat-fx: Metropolitan France.", STORED.splitlines()[1]]
    provider.geos.add("FR")
    assert "--country FX" in lifeshock("fetch", "eurostat", "--country=France")


def test_a_provider_that_is_down_is_not_asked_for_every_country(lifeshock, monkeypatch, waits):
    monkeypatch.setenv("LIFESHOCK_EUROSTAT_URL", f"http://127.0.0.1:{free_port()}")
    assert "the connection failed" in lifeshock.refusal("fetch", "eurostat")
    assert len(waits) == 3 * 2


def test_germany_is_whole_and_its_weeks_are_totals(lifeshock, provider, stored):
    first, *others = lifeshock("fetch", "eurostat", "--country=Germany").splitlines()
    assert first == "Stored eurostat-germany: Germany."
    assert {line.partition(":")[0] for line in others} == {"Note"}
    assert others[-1].endswith("so its totals are used.")
    annual, weekly = (info.load() for info in stored()["eurostat-germany"].contents)
    assert (annual.place.iso3, weekly.place.iso3) == ("DEU", "DEU")
    assert annual.deaths["male"][0].tolist() == LAND.deaths["male"][2019 - 2008].tolist()
    assert weekly.of("both").tolist() == [[27]] * 4


def test_without_de_tot_no_year_of_west_germany_is_taken_for_germany(lifeshock, provider, stored):
    provider.geos.remove("DE_TOT")
    assert "Germany starts in 1991" in lifeshock("fetch", "eurostat", "--country=DE")
    annual = [info for info in stored()["eurostat-de"].contents if info.kind == "annual"]
    assert all(min(info.years) >= 1991 for info in annual)
