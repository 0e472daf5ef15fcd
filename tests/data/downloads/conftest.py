import pytest

from data.library.folder import Library
from tests.providers import EMAIL, PASSWORD


@pytest.fixture
def account(monkeypatch):
    monkeypatch.setenv("LIFESHOCK_HMD_EMAIL", EMAIL)
    monkeypatch.setenv("LIFESHOCK_HMD_PASSWORD", PASSWORD)


@pytest.fixture
def stored(home):
    return lambda: {entry.id: entry for entry in Library(home / "library").scan()[0]}


@pytest.fixture
def waits(monkeypatch):
    """The pauses that were asked for, none of which is made."""
    asked = []
    monkeypatch.setattr("data.downloads.client.Client.wait", lambda _, why, s: asked.append(s))
    return asked
