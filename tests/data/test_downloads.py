import pytest

from data.library.folder import Library
from tests.made import LAND, mul
from tests.providers import EMAIL, PASSWORD
from tools.synthetic import UN_FILES

JHU = "time_series_covid19_deaths_global.csv"


@pytest.fixture
def account(monkeypatch):
    monkeypatch.setenv("LIFESHOCK_HMD_EMAIL", EMAIL)
    monkeypatch.setenv("LIFESHOCK_HMD_PASSWORD", PASSWORD)


def stored(home):
    return {entry.id: entry for entry in Library(home / "library").scan()[0]}


def test_open_brings_three_sources_with_their_credit(lifeshock, provider, home):
    assert "Stored wpp" in lifeshock("fetch", "open")
    assert set(stored(home)) == {"wpp", "jhu", "wmd"}
    assert set(stored(home)["wpp"].inputs) == set(UN_FILES.values())
    assert lifeshock.json("shock", "--country=XAB")["licence"] == "CC BY 3.0 IGO"


@pytest.mark.parametrize(
    ("source", "place"), [("nyt", "Georgia"), ("stmf", "Norway"), ("wmd", "Namibia")]
)
def test_sources_without_an_account(lifeshock, provider, source, place):
    assert lifeshock("fetch", source) == f"Stored {source}: {place}.\n"


def test_the_hmd_logs_in_and_keeps_no_secret(lifeshock, provider, account, home):
    said = lifeshock("fetch", "hmd", "--country=France", "--country=swe", "--country=Norway")
    assert "France, Sweden" in said
    assert "Not there: NOR" in said
    assert lifeshock.json("shock", "--country=hmd:FRA")["mul"] == pytest.approx(mul(LAND))
    kept = b"".join(path.read_bytes() for path in home.rglob("*") if path.is_file()) + said.encode()
    assert PASSWORD.encode() not in kept
    assert EMAIL.encode() not in kept


def test_a_wrong_or_missing_password_is_named(lifeshock, provider, account, monkeypatch):
    monkeypatch.setenv("LIFESHOCK_HMD_PASSWORD", "guess")
    assert "refused the login" in lifeshock.refusal("fetch", "hmd")
    monkeypatch.delenv("LIFESHOCK_HMD_PASSWORD")
    assert "LIFESHOCK_HMD_PASSWORD" in lifeshock.refusal("fetch", "hmd")


def test_stmf_logs_in_if_it_must(lifeshock, provider, account):
    provider.stmf_needs_login = True
    assert "Stored stmf" in lifeshock("fetch", "stmf")


def test_eurostat_s_januaries_become_exposures(lifeshock, provider, home):
    lifeshock("fetch", "eurostat", "--country=Greece")
    assert lifeshock.json("shock", "--country=EL")["mul"] == pytest.approx(mul(LAND))
    annual, weekly = stored(home)["eurostat-greece"].contents
    assert (annual.counted_years, weekly.ages) == ((2019, 2020), "3 groups to 90+")


def test_passing_failures_are_retried(lifeshock, provider):
    provider.failures[JHU] = [503, "cut"]
    assert "Stored jhu" in lifeshock("fetch", "jhu")
    assert provider.requests == [JHU] * 3


@pytest.mark.parametrize(
    ("failure", "reason", "attempts"),
    [
        (500, "HTTP 500", 3),
        (404, "HTTP 404", 1),
        ("cut", "broke off", 3),
        ("slow", "no answer came in time", 3),
        ("page", "with a page, not with data", 1),
    ],
)
def test_a_failure_names_the_address_and_changes_nothing(
    lifeshock, provider, home, monkeypatch, failure, reason, attempts
):
    lifeshock("fetch", "wmd")
    before = {path: path.read_bytes() for path in home.rglob("*.*")}
    if failure == "slow":
        monkeypatch.setenv("LIFESHOCK_TIMEOUT", "0.5")
    provider.failures[JHU] = [failure] * 9
    said = lifeshock.refusal("fetch", "open")
    assert all(words in said for words in (reason, f"{provider.url}/{JHU}", "lifeshock import"))
    assert provider.requests.count(JHU) == attempts
    assert {path: path.read_bytes() for path in home.rglob("*.*")} == before


def test_another_table_at_the_address_is_not_taken_for_the_source(lifeshock, provider):
    provider.files[JHU] = provider.files["us-states.csv"]
    assert "not in that provider's format" in lifeshock.refusal("fetch", "jhu")


def test_an_interrupted_download_stores_nothing(provider, home):
    from data.downloads.fetch import fetch

    def interrupt(what, done, total):
        if what == JHU:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fetch("open", Library(home / "library"), interrupt)
    assert stored(home) == {}
