"""The dashboard under gunicorn, or waitress on Windows."""

import errno
import socket
import sys
import threading
import webbrowser
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import typer

from cli.options import READING, Given, Option, command, settings_from
from core.errors import LifeshockError

_THREADS = 4  # a browser's idle connection would block a plain worker


def register(app: typer.Typer) -> None:
    command(
        app,
        "serve",
        "Open the dashboard (the default).",
        ("data", *READING),
        _serve,
        host=Option("HOST", "Default: 127.0.0.1."),
        port=Option("PORT", "Default: 8050."),
        workers=Option("N", "Default: 2."),
        no_browser=Option("", "Do not open a browser.", bool),
        read_only=Option("", "Never let the page change the library.", bool),
    )


def _whole_number(given: Given, key: str, default: int, highest: int) -> int:
    text = str(given.get(key, default))
    if not (text.isdecimal() and len(text) < 6 and 1 <= int(text) <= highest):
        raise LifeshockError(f"{text[:20]!r} is no value for --{key}: give 1 to {highest}.")
    return int(text)


def _serve(given: Given) -> None:
    from app import build
    from callbacks.security import is_loopback

    host = given.get("host", "127.0.0.1").strip("[]")
    port, workers = (
        _whole_number(given, "port", 8050, 65535),
        _whole_number(given, "workers", 2, 256),
    )
    settings = replace(
        settings_from(given), editable=is_loopback(host) and "read_only" not in given
    )
    listener = _listen(host, port)
    server = build(settings)
    shown = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
    url = f"http://{shown}:{port}{settings.base_path}"

    def ready() -> None:
        print(f"Lifeshock is at {url} (Ctrl+C stops it).", flush=True)
        if "no_browser" not in given:
            threading.Timer(0.5, webbrowser.open, [url]).start()

    if sys.platform == "win32":
        import waitress

        ready()
        waitress.serve(server, sockets=[listener], threads=_THREADS * workers)
    else:
        _gunicorn(server, listener, workers, ready)


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise LifeshockError(
                f"Port {port} is taken: stop what uses it, or add --port {port + 1}."
            ) from None
        raise LifeshockError(
            f"Lifeshock cannot listen on {host}:{port}: check --host and --port."
        ) from None


def _gunicorn(
    server: Any, listener: socket.socket, workers: int, ready: Callable[[], None]
) -> None:
    from gunicorn.app.base import BaseApplication

    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        "worker_class": "gthread",
        "threads": _THREADS,
        "timeout": 120,
        "graceful_timeout": 3,
        "loglevel": "warning",
        "limit_request_line": 8190,
        "control_socket_disable": True,
        "when_ready": lambda arbiter: ready(),
    }

    class Application(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for key, value in options.items():
                if key in self.cfg.settings:
                    self.cfg.set(key, value)

        def load(self) -> Any:
            return server

    Application().run()
