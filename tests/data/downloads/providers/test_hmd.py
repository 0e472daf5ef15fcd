import pytest

from tests.made import LAND, mul
from tests.providers import EMAIL, PASSWORD

pytestmark = pytest.mark.usefixtures("account")
BOTH = ("fetch", "hmd", "--country=France", "--country=swe")


def test_it_logs_in_and_keeps_no_secret(lifeshock, provider, home):
    said = lifeshock(*BOTH, "--country=Norway")
    assert "France, Sweden" in said
    assert "Not there: NOR" in said
    assert lifeshock.json("shock", "--country=hmd:FRA")["mul"] == pytest.approx(mul(LAND))
    kept = b"".join(path.read_bytes() for path in home.rglob("*") if path.is_file()) + said.encode()
    assert PASSWORD.encode() not in kept
    assert EMAIL.encode() not in kept


@pytest.mark.parametrize("failure", [[500] * 3, ["page"]])
def test_a_country_that_fails_is_named_and_keeps_its_data(lifeshock, provider, stored, failure):
    provider.failures["Exposures_1x1.txt"] = list(failure)
    said = lifeshock(*BOTH)
    assert said.startswith("Stored hmd-france-swe: Sweden.\nLeft out: FRATNP: http")
    lifeshock(*BOTH)
    provider.failures["Exposures_1x1.txt"] = list(failure)
    assert "kept for France" in lifeshock(*BOTH)
    assert set(stored()["hmd-france-swe"].place_keys) == {"FRA", "SWE"}


def test_a_wrong_or_missing_password_is_named(lifeshock, provider, monkeypatch):
    monkeypatch.setenv("LIFESHOCK_HMD_PASSWORD", "guess")
    assert "refused the login" in lifeshock.refusal("fetch", "hmd")
    assert provider.requests.count("POST") == 1
    monkeypatch.delenv("LIFESHOCK_HMD_PASSWORD")
    assert "LIFESHOCK_HMD_PASSWORD" in lifeshock.refusal("fetch", "hmd")


@pytest.mark.parametrize("step", ["Login", "POST"])
def test_a_503_at_the_login_is_not_a_wrong_password(lifeshock, provider, step):
    provider.failures[step] = [503] * 4
    said = lifeshock.refusal(*BOTH)
    assert all(words in said for words in ("The HMD is not available", "HTTP 503"))
    assert "password" not in said
    assert "France, Sweden" in lifeshock(*BOTH)


def test_stmf_logs_in_if_it_must(lifeshock, provider):
    provider.stmf_needs_login = True
    assert "Stored stmf" in lifeshock("fetch", "stmf")
