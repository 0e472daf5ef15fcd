import os
import signal
import socket

import httpx

from tools.harness import serving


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
