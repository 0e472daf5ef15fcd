"""Each source stands alone, and nothing that is stored is lost."""

import os
import subprocess
import time
from email.utils import formatdate

import pytest

from tests.providers import FIXED
from tools.harness import LIFESHOCK, ROOT
from tools.synthetic import UN_FILES

JHU, WMD, DEATHS = "time_series_covid19_deaths_global.csv", "world_mortality.csv", UN_FILES["Death"]
FILES = {"jhu": JHU, "wmd": WMD, "wpp": DEATHS}


def test_open_brings_the_small_sources_first_and_keeps_no_file(
    lifeshock, provider, stored, home, monkeypatch
):
    monkeypatch.setattr("data.downloads.fetch._HEAD_START", 600)
    *said, note = lifeshock("fetch", "open").splitlines()
    assert note.startswith("Note: Many of the UN's figures are modelled")
    assert [line.split(":")[0] for line in said] == ["Stored jhu", "Stored wmd", "Stored wpp"]
    assert set(stored()["wpp"].inputs) == set(UN_FILES.values())
    assert lifeshock.json("shock", "--country=XAB")["licence"] == "CC BY 3.0 IGO"
    assert {path.suffix for path in (home / "cache").rglob("*.*")} <= {".lock"}


def test_small_gives_a_curve_without_the_un(lifeshock, provider, stored):
    lifeshock("fetch", "small")
    assert set(stored()) == {"jhu", "wmd"}
    curve = lifeshock.json("rolling", "--country=Canada", "--baseline=2019", "--shock=2020")
    assert curve["payll"] > 5
    assert "approximate" in str(curve["notes"])


@pytest.mark.parametrize(("source", "place"), [("nyt", "Georgia"), ("stmf", "Norway")])
def test_sources_without_an_account(lifeshock, provider, source, place):
    assert lifeshock("fetch", source) == f"Stored {source}: {place}.\n"


@pytest.mark.parametrize("source", FILES)
@pytest.mark.parametrize(
    ("failure", "words", "attempts"),
    [
        (500, "HTTP 500): try again later", 3),
        (404, "If it has moved, set LIFESHOCK_", 1),
        ("page", "with a page, not with data", 1),
        ("garbled", "is not usable", 1),
    ],
)
def test_with_one_provider_failing_the_others_are_stored(
    lifeshock, provider, stored, source, failure, words, attempts
):
    name = FILES[source]
    if failure == "garbled":
        provider.files[name] = bytes(range(256)) + provider.files[name][::-1]
    else:
        provider.failures[name] = [failure] * 9
    said = lifeshock.refusal("fetch", "open")
    assert set(stored()) == set(FILES) - {source}
    for part in (words, name[:20], "lifeshock import", f"only `lifeshock fetch {source}` is left"):
        assert part in said
    assert provider.requests.count(name) == attempts


@pytest.mark.parametrize("failure", ["slow", "trickle"])
def test_a_slow_provider_is_given_up(lifeshock, provider, monkeypatch, failure):
    monkeypatch.setenv("LIFESHOCK_TIMEOUT", "0.2")
    provider.failures[JHU], provider.resumes = [failure] * 99, False
    assert "no answer came in time" in lifeshock.refusal("fetch", "jhu")


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_a_hanging_provider_is_named_and_holds_up_no_other(provider, stored):
    provider.failures[JHU] = ["hang"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen([*LIFESHOCK, "fetch", "small"], cwd=ROOT, **pipes) as process:
        missing = {"Stored wmd", "Waiting for Johns Hopkins University. Ctrl+C cancels"}
        for line in process.stdout:
            if not (missing := {words for words in missing if words not in line}):
                break
        process.send_signal(2)
        assert process.stdout.read().endswith("Stopped.\n")
    assert (process.returncode, missing, list(stored())) == (130, set(), ["wmd"])
    assert provider.requests.count(JHU) == 1  # it was still in its first read


def test_a_failure_leaves_the_old_entry_as_it_is(lifeshock, provider, home):
    lifeshock("fetch", "jhu")
    before = (home / "library/jhu.sqlite").read_bytes()
    provider.files[JHU] = provider.files["us-states.csv"]
    assert "not in that provider's format" in lifeshock.refusal("fetch", "jhu")
    assert (home / "library/jhu.sqlite").read_bytes() == before


def test_a_country_that_did_not_come_keeps_its_old_data(lifeshock, provider, stored):
    lifeshock("fetch", "jhu")
    head, namibia, *_ = FIXED[JHU].splitlines()
    provider.files[JHU] = f"{head}\n{namibia.replace(',1521', ',1600')}\n".encode()
    assert "kept for Canada, Yukon, Quebec, as none came" in lifeshock("fetch", "jhu")
    totals = {i.place.name: i.load().of("both").sum() for i in stored()["jhu"].contents}
    assert (totals["Namibia"], totals["Canada"]) == (1600, 2 * 1521)


def test_a_file_that_ends_earlier_replaces_nothing(lifeshock, provider, stored):
    lifeshock("fetch", "wmd")
    before = stored()["wmd"].checksum
    provider.files[WMD] = b"".join(provider.files[WMD].splitlines(keepends=True)[:15])
    assert "kept for Namibia, as the new ones end earlier" in lifeshock("fetch", "wmd")
    assert stored()["wmd"].checksum == before


def test_fetching_again_mends_a_damaged_entry(lifeshock, provider, stored, home):
    lifeshock("fetch", "wmd")
    (home / "library/wmd.sqlite").write_bytes(b"junk")
    lifeshock("fetch", "wmd")
    assert (list(stored()), lifeshock.json("list")["problems"]) == (["wmd"], [])


def test_retry_after_is_honoured_as_seconds_and_as_a_date(lifeshock, provider, waits):
    provider.failures[JHU] = [(429, "17"), (503, formatdate(time.time() + 100, usegmt=True))]
    assert "Stored jhu" in lifeshock("fetch", "jhu")
    assert waits[0] == 17
    assert 40 < waits[1] <= 100


def test_a_long_pause_is_told_and_not_sat_out(lifeshock, provider, waits):
    provider.failures[JHU] = [(429, "3600")]
    assert "asks for a pause of 60 minutes" in lifeshock.refusal("fetch", "jhu")
    assert (waits, provider.requests) == ([], [JHU])


@pytest.mark.parametrize("resumes", [True, False])
def test_a_broken_download_goes_on_where_it_stopped(lifeshock, provider, stored, resumes):
    lifeshock("fetch", "wpp")
    whole = stored()["wpp"].inputs
    provider.failures[DEATHS], provider.resumes = ["cut"] * (5 if resumes else 2), resumes
    lifeshock("fetch", "wpp")
    assert stored()["wpp"].inputs == whole
    assert len(set(provider.ranges)) == (5 if resumes else 0)


def test_half_of_an_older_file_is_not_joined_to_a_newer_one(lifeshock, provider, stored):
    provider.failures[JHU] = ["cut", 500, 500, 500]
    lifeshock.refusal("fetch", "jhu")
    provider.files[JHU] = provider.files[JHU].replace(b"Namibia", b"Armenia")
    assert "Armenia" in lifeshock("fetch", "jhu")
    assert provider.ranges == []


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize(("signal", "status"), [(9, -9), (2, 130)])
def test_a_killed_download_loses_nothing(lifeshock, provider, stored, home, signal, status):
    lifeshock("fetch", "wpp")
    before, half = stored()["wpp"].checksum, len(provider.files[DEATHS]) // 2
    provider.failures[DEATHS] = ["stall"]
    partial, deadline = home / "cache/downloads/wpp" / DEATHS, time.monotonic() + 120
    command = [*LIFESHOCK, "fetch", "open"]
    with subprocess.Popen(command, cwd=ROOT, stderr=subprocess.PIPE, text=True) as process:
        while not (partial.exists() and partial.stat().st_size == half and len(stored()) == 3):
            assert process.poll() is None
            assert time.monotonic() < deadline
            time.sleep(0.02)
        process.send_signal(signal)
        assert "Traceback" not in process.communicate()[1]
    assert (process.returncode, set(stored())) == (status, set(FILES))
    assert stored()["wpp"].checksum == before
    assert "Stored wpp" in lifeshock("fetch", "wpp")
    assert (provider.ranges, stored()["wpp"].checksum) == ([half], before)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")  # noqa: PTH110
def test_a_full_disk_is_named(lifeshock, provider, home):
    (home / "cache/downloads/jhu").mkdir(parents=True)
    (home / "cache/downloads/jhu" / JHU).symlink_to("/dev/full")
    assert "it could not be saved" in lifeshock.refusal("fetch", "jhu")


def test_check_says_who_answers_and_stores_nothing(lifeshock, provider, home):
    provider.geos.add("LI")
    rows = lifeshock.json("fetch", "--check", "open")["rows"]
    assert [(row["source"], row["answers"]) for row in rows] == [
        ("jhu", True),
        ("wmd", True),
        ("wmd", False),
        ("wpp", True),
        ("wpp", False),
        ("wpp", False),
    ]
    assert "Database: answers. It asks for a login." in lifeshock("fetch", "hmd", "--check")
    provider.failures[JHU] = [503]
    said = lifeshock.refusal("fetch", "--check")
    assert said.startswith("No address answers for jhu")
    assert "eurostat" not in said
    assert "POST" not in provider.requests
    assert not home.exists()


def test_mistakes_are_named(lifeshock, provider, monkeypatch):
    assert "Name a source" in lifeshock.refusal("fetch")
    assert "There is no source 'un'" in lifeshock.refusal("fetch", "un")
    assert "comes whole" in lifeshock.refusal("fetch", "open", "--country=SWE")
    assert "Eurostat has no 'Peru'" in lifeshock.refusal("fetch", "eurostat", "--country=Peru")
    monkeypatch.setenv("LIFESHOCK_JHU_URL", "/not/an/address")
    assert "that is not a web address" in lifeshock.refusal("fetch", "jhu")


def test_a_shared_server_neither_downloads_nor_tells_of_downloads(client):
    assert client.get("/library/progress").json["editable"] is True
    proxied = {"X-Forwarded-For": "127.0.0.2", "Origin": "http://localhost"}
    assert client.get("/library/progress", headers=proxied).json["editable"] is False
    assert client.post("/library/fetch", headers=proxied).status_code == 403
    assert client.post("/library/cancel", headers=proxied).status_code == 403
    refused = client.post(
        "/library/fetch", data={"id": "hmd"}, headers={"Origin": "http://localhost"}
    )
    assert refused.json["error"] == "The page has no such download: reload it."
