"""A real server and a real browser on loopback, for the tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import httpx
import psutil

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Page

ROOT = Path(__file__).parents[1]
LIFESHOCK = (sys.executable, "-m", "cli")
CHROMIUM_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
_QUIET_CHROMIUM = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_PROBE = httpx.Client(trust_env=False, headers={"Connection": "close"})
DRAWN = """() => document.querySelector("#bar .dash-dropdown")
    && !document.body.matches(".busy")
    && [...document.querySelectorAll("figure[data-csv]")].every((card) =>
        card.querySelector(".exports button") && (!card.dataset.chart
            || card.querySelector(".main-svg") && !card.querySelector("[aria-busy]")))"""


@dataclass(frozen=True)
class Server:
    url: str
    process: subprocess.Popen[bytes]

    def workers(self) -> list[int]:
        return [child.pid for child in psutil.Process(self.process.pid).children()]


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


@contextmanager
def running(
    command: Sequence[str], port: int, environment: Mapping[str, str], folder: Path = ROOT
) -> Iterator[Server]:
    """Start a server, wait until it answers, and stop it afterwards."""
    url = f"http://127.0.0.1:{port}"
    process = subprocess.Popen(
        command, cwd=folder, env={**os.environ, **environment}, stdout=subprocess.DEVNULL
    )
    try:
        deadline = time.monotonic() + 90
        while not _answers(f"{url}/healthz"):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"{' '.join(command)} did not start")
            time.sleep(0.02)
        yield Server(url, process)
    finally:
        process.terminate()
        process.wait(30)


def _answers(url: str) -> bool:
    try:
        return _PROBE.get(url).is_success
    except httpx.TransportError:
        return False


@contextmanager
def serving(home: Path, *arguments: str, **environment: str) -> Iterator[Server]:
    port = free_port()
    command = [*LIFESHOCK, "serve", "--no-browser", "--port", str(port), *arguments]
    with running(command, port, {"LIFESHOCK_HOME": str(home), **environment}) as server:
        yield server


@contextmanager
def chromium(*flags: str) -> Iterator["Browser"]:
    from playwright.sync_api import sync_playwright  # only the tests in a browser need it

    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=next(filter(None, map(shutil.which, CHROMIUM_NAMES)), None),
            args=[*_QUIET_CHROMIUM, *flags],
            chromium_sandbox=not as_root,
        )
        yield browser
        browser.close()


def drawn(page: "Page") -> None:
    """Wait until the last change has been answered and every chart is drawn."""
    page.evaluate(
        f"""async () => {{
            const frame = () => new Promise(requestAnimationFrame), ready = {DRAWN};
            const deadline = performance.now() + 60000;
            for (let calm = 0; calm < 4; calm = ready() ? calm + 1 : 0) {{
                if (performance.now() > deadline) throw new Error("the page was never drawn");
                await frame();
            }}
        }}"""
    )
