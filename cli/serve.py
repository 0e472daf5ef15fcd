"""The dashboard under gunicorn, or waitress on Windows."""

import errno
import socket
import sys
import threading
import webbrowser
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from cli.options import DATA, Given, command, settings_from, value_of
from core.errors import LifeshockError
from lifeshock.hosts import is_loopback
from lifeshock.keys.kinds import SWITCH, Key, free_text, number

_THREADS = 4  # a browser's idle connection would block a plain worker


_OPTIONS = {
    "host": Key(free_text("HOST"), "The address to listen on; 127.0.0.1 by default."),
    "port": Key(number(1, 65535, "PORT", int, "1 to 65535"), "The port; 8050 by default."),
    "workers": Key(number(1, 256, "N", int, "1 to 256"), "The server's processes; 2 by default."),
    "no_browser": Key(SWITCH, "Do not open a browser."),
    "read_only": Key(SWITCH, "Never let the page change the library."),
}


def _serve(given: Given) -> None:
    from app import build

    host = given.get("host", "127.0.0.1").strip("[]")
    port = value_of(given, _OPTIONS, "port", 8050)
    workers = value_of(given, _OPTIONS, "workers", 2)
    settings = replace(
        settings_from(given), editable=is_loopback(host) and "read_only" not in given
    )
    listener = _listen(host, port)
    server = build(settings)
    shown = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
    url = f"http://{shown}:{port}{settings.base_path}"

    def ready() -> None:
        print(f"Lifeshock is at {url} (Ctrl+C stops it).", flush=True)

    def open_browser() -> None:
        if "no_browser" not in given:  # in a thread, as a launcher may wait for the browser's end
            threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()

    if sys.platform == "win32":
        import waitress

        ready()
        open_browser()
        waitress.serve(server, sockets=[listener], threads=_THREADS * workers)
    else:
        _gunicorn(server, listener, workers, ready, open_browser)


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
    server: Any,
    listener: socket.socket,
    workers: int,
    ready: Callable[[], None],
    open_browser: Callable[[], None],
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
        # From the first worker: gunicorn 23 takes any child of its own for a worker, and shuts
        # down when a launcher fails.
        "post_worker_init": lambda worker: open_browser() if worker.age == 1 else None,
    }

    class Application(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for key, value in options.items():
                if key in self.cfg.settings:
                    self.cfg.set(key, value)

        def load(self) -> Any:
            return server

    Application().run()


COMMAND = command("serve", "Open the dashboard (the default).", _serve, _OPTIONS | DATA)
