"""Who may change what, and the headers that every response carries."""

from collections.abc import Sequence
from urllib.parse import urlsplit

from flask import Response, abort, request

from data.settings import Settings
from lifeshock.hosts import is_loopback

_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-IP")


def may_edit(settings: Settings) -> bool:
    """The Host keeps out a site whose name was pointed at this machine, and a proxy's visitors."""
    host = request.host if request.host.endswith("]") else request.host.rsplit(":", 1)[0]
    proxied = any(name in request.headers for name in _PROXY_HEADERS)
    return settings.editable and is_loopback(host) and not proxied


def require_own_page(settings: Settings, *, editing: bool) -> None:
    try:
        origin = urlsplit(request.origin or "").netloc
    except ValueError:
        origin = ""
    if not origin or origin not in (request.host, request.headers.get("X-Forwarded-Host")):
        abort(403, "Only Lifeshock's own page may do that; a proxy must pass the Host header on.")
    if editing and not may_edit(settings):
        abort(403, "The library of a shared server is changed from its command line only.")


def add_headers(response: Response, script_hashes: Sequence[str]) -> None:
    policy = (
        f"default-src 'self'; script-src 'self' {' '.join(script_hashes)}; "
        "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; object-src 'none'; "
        "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    )
    response.headers.update(
        {
            "Content-Security-Policy": policy,
            "X-Content-Type-Options": "nosniff",
            "X-Frame-Options": "DENY",
            "Referrer-Policy": "same-origin",
        }
    )
