"""Which providers answer from here. Nothing is stored, and nobody is logged in."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from core.errors import LifeshockError
from data.downloads.client import Client, is_page
from data.downloads.connection import http_client
from data.downloads.failures import shown
from data.downloads.fetch import providers_of
from data.downloads.providers import PROVIDERS

_EXPECTED_PAGES = {
    b"__RequestVerificationToken": "It asks for a login.",
    b"queued": "It queues requests.",
}


@dataclass(frozen=True)
class Answer:
    source: str
    site: str
    address: str
    answers: bool
    remark: str


def check(source: str = "") -> list[Answer]:
    """Of one source or group, or of all; each one's copies follow it."""
    sites = []
    for provider in providers_of(source) if source else PROVIDERS.values():
        own = f"{provider.base}/{provider.file(provider.probe)}"
        sites.append((provider.key, provider.title, own))
        sites += [(provider.key, c.title, f"{c.base}/{c.probe}") for c in provider.copies_in_use]
    with ThreadPoolExecutor(len(sites)) as pool:
        return list(pool.map(lambda site: _asked(*site), sites))


def _asked(source: str, site: str, url: str) -> Answer:
    try:
        with http_client() as http:
            start = Client(http, Path(), lambda *_: None).peek(url)
    except LifeshockError as error:
        return Answer(source, site, shown(url), False, str(error))
    if not is_page(start):
        return Answer(source, site, shown(url), True, "")
    expected = next((remark for sign, remark in _EXPECTED_PAGES.items() if sign in start), "")
    remark = expected or f"{shown(url)} answered with a page, not with data."
    return Answer(source, site, shown(url), bool(expected), remark)
