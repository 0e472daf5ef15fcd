import os
import signal
import socket
import sys
import time

import httpx
import pytest

from tools.harness import LIFESHOCK, free_port, running, serving


def test_a_taken_port_is_named(lifeshock):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"Port {port} is taken" in lifeshock.refusal("--port", port, "--no-browser")


def test_answers_survive_killed_workers_and_sigterm_stops_cleanly(home, lifeshock):
    right = lifeshock.json("shock")
    with serving(home, "--workers", "2") as server:
        assert httpx.get(f"{server.url}/api/v1/shock").json() == right
        killed = server.workers()
        assert killed
        for worker in killed:
            os.kill(worker, signal.SIGKILL)
        for cached in (home / "cache/results").iterdir():
            cached.unlink()
        assert httpx.get(f"{server.url}/api/v1/shock", timeout=60).json() == right
        server.process.terminate()
        assert server.process.wait(30) == 0


@pytest.mark.skipif(sys.platform == "win32", reason="is about gunicorn")
def test_a_browser_that_fails_to_open_is_no_child_of_gunicorn(home, tmp_path):
    """Version 23 takes its status 3 for that of a worker that cannot start."""
    launcher, parent, port = tmp_path / "browser", tmp_path / "parent", free_port()
    launcher.write_text(f"#!/bin/sh\necho $PPID > {parent}.new; mv {parent}.new {parent}; exit 3\n")
    launcher.chmod(0o755)
    settings = {"BROWSER": str(launcher), "DISPLAY": "", "WAYLAND_DISPLAY": "", "TERM": ""}
    with running([*LIFESHOCK, "--port", str(port)], port, settings) as server:
        deadline = time.monotonic() + 60
        while not parent.exists() and time.monotonic() < deadline:
            time.sleep(0.02)
        assert int(parent.read_text()) in server.workers()
        assert httpx.get(f"{server.url}/healthz").is_success
