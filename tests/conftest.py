import json
import os
import shutil

import pytest
from hypothesis import settings as hypothesis_settings

from data.downloads.providers import ADDRESSES
from data.settings import Settings
from tests.providers import Provider
from tools.reference import DATA

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")


def need(available, reason):
    if not available:
        (pytest.fail if os.environ.get("LIFESHOCK_NO_SKIPS") else pytest.skip)(reason)


def pytest_runtest_setup(item):
    if item.get_closest_marker("reference"):
        need(DATA.is_dir(), "needs the reference files: set LIFESHOCK_REFERENCE")


@pytest.fixture(scope="session")
def program():
    def find(*names):
        found = next(filter(None, map(shutil.which, names)), None)
        need(found, f"needs {names[0]} on PATH")
        return found

    return find


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("LIFESHOCK_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def client(home):
    from app import build  # here, so that the tests of `core` need no Dash

    return build(Settings(home, home / "cache", editable=True)).test_client()


class Command:
    def __init__(self, capsys):
        self._capsys = capsys

    def __call__(self, *arguments, status=0):
        from cli.commands import run

        found = run([str(argument) for argument in arguments])
        out, err = self._capsys.readouterr()
        assert found == status, err
        return err if status else out

    def json(self, *arguments):
        return json.loads(self(*arguments, "--format", "json"))

    def refusal(self, *arguments):
        return self(*arguments, status=2)


@pytest.fixture
def lifeshock(home, capsys):
    return Command(capsys)


@pytest.fixture
def provider(monkeypatch, tmp_path):
    with Provider(tmp_path) as playing:
        for source in ADDRESSES:
            monkeypatch.setenv(f"LIFESHOCK_{source.upper()}_URL", playing.url)
        yield playing
