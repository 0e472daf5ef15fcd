"""The page's downloads. Each `Job` here stands for another worker."""

import time

import psutil
import pytest

from core.errors import LifeshockError
from data.downloads.job import Job
from data.downloads.offers import DOWNLOADS, countries_of
from data.downloads.providers import GROUPS, PROVIDERS
from data.library.folder import Library
from tools import synthetic
from tools.synthetic_who import write_who_files

JHU = "time_series_covid19_deaths_global.csv"
OWN_PAGE = {"Origin": "http://localhost"}


@pytest.fixture
def worker(home, provider):
    """No download outlives the test."""
    yield lambda: Job(home / "library", home / "cache")
    for download in DOWNLOADS:
        Job(home / "library", home / "cache").cancel(download)


def until(worker, download, reached):
    deadline = time.monotonic() + 120
    while not reached(status := worker().status(download)):
        assert time.monotonic() < deadline, status
        time.sleep(0.05)
    return status


def ended(worker, download):
    return until(worker, download, lambda status: status.state != "running")


def test_a_hanging_provider_is_named_holds_up_nothing_and_is_cancelled(
    worker, provider, stored, client, home
):
    provider.failures[JHU] = ["hang"]
    worker().start("small")
    until(worker, "small", lambda status: status.stored)
    worker().start("nyt")
    assert ended(worker, "nyt").message == "Added data for Georgia."

    told = client.get("/library/progress").json
    assert (told["state"], told["download"], told["stored"]) == ("running", "small", 1)
    assert told["message"].startswith("Waiting for Johns Hopkins University")
    assert [source["state"] for source in told["sources"]] == ["running", "done"]
    assert [job["download"] for job in told["jobs"]] == ["small", "nyt"]

    client.post("/library/cancel", data={"id": "small"}, headers=OWN_PAGE)
    assert ended(worker, "small").state == "cancelled"
    assert provider.requests.count(JHU) == 1  # it was still in its first read
    assert (set(stored()), Library(home / "library").damage()) == ({"wmd", "nyt"}, {})


def test_one_that_is_cancelled_before_it_is_up_does_not_cancel_the_next(worker, stored):
    worker().start("eurostat", "DEU")
    with pytest.raises(LifeshockError, match="being downloaded for Germany: let that finish"):
        worker().start("eurostat", "GRC")
    worker().cancel("eurostat")
    assert ended(worker, "eurostat").state == "cancelled"
    worker().start("eurostat", "FX")
    assert ended(worker, "eurostat").message == "Added data for Metropolitan France."
    assert "eurostat-fx" in stored()


def test_the_who_s_causes_do_not_wait_for_the_un_and_outlive_a_crash(
    worker, provider, stored, tmp_path
):
    lands = {"Sweden": synthetic.population("SWE", 6, synthetic.UN_YEARS[-3:])}
    for path in write_who_files(tmp_path, lands, without_population=lands):
        provider.files[path.name] = path.read_bytes()
    provider.failures[synthetic.UN_FILES["Death"]] = ["hang"]
    worker().start("who", "SWE")
    status = until(worker, "who", lambda status: "Waiting for UN World" in status.message)
    assert status.stored == 1
    for process in psutil.Process().children():
        if process.status() != psutil.STATUS_ZOMBIE and str(status.started) in process.cmdline():
            process.kill()
    assert ended(worker, "who").message.startswith("The download was stopped.")
    assert [info.kind for info in stored()["who-swe"].contents] == ["causes"]


def test_the_page_offers_every_source_that_needs_no_account():
    offered = {key for download in DOWNLOADS for key in GROUPS.get(download, [download])}
    assert set(PROVIDERS) - offered == {"hmd", "stmf"}
    by_country = {key for key in offered if PROVIDERS[key].by_country}
    assert set(filter(countries_of, DOWNLOADS)) == by_country


@pytest.mark.parametrize("form", [{"id": "cdc", "country": "USA"}, {"id": "who", "country": "x"}])
def test_a_country_that_is_not_offered_is_refused(client, form):
    refused = client.post("/library/fetch", data=form, headers=OWN_PAGE)
    assert refused.json["error"] == "The page has no such download: reload it."
