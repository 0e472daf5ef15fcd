"""A plugin, since the doctests outside `tests/` need it too."""

import os

import pytest

from data.downloads.providers import ADDRESSES
from tools.harness import free_port


@pytest.fixture(scope="session", autouse=True)
def _sealed_off(tmp_path_factory):
    """No test reads the user's settings or reaches a real provider."""
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith("LIFESHOCK_") and name[10:] not in ("REFERENCE", "NO_SKIPS"):
                patch.delenv(name)
        nowhere = f"http://127.0.0.1:{free_port()}"
        for source in ADDRESSES:
            patch.setenv(f"LIFESHOCK_{source.upper()}_URL", nowhere)
        patch.setenv("LIFESHOCK_HOME", str(tmp_path_factory.mktemp("home")))
        patch.setenv("LIFESHOCK_RETRY_WAIT", "0")
        patch.setenv("no_proxy", "127.0.0.1")
        yield
