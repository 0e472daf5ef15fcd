"""Which providers answer from here. Nothing is stored, and nobody is logged in."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from core.errors import LifeshockError
from data.downloads.client import Client, is_page
from data.downloads.connection import http_client
from data.downloads.crew import Crew, Watch
from data.downloads.failures import shown
from data.downloads.fetch import providers_of
from data.downloads.progress import Progress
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


def check(source: str, watch: Watch) -> list[Answer]:
    """Of one source or group, or of all; each one's copies follow it."""
    sites = []
    for provider in providers_of(source) if source else PROVIDERS.values():
        own = f"{provider.base}/{provider.file(provider.probe)}"
        sites.append((provider.key, provider.title, own))
        sites += [(provider.key, c.title, f"{c.base}/{c.probe}") for c in provider.copies_in_use]
    tasks = [(p := Progress(site), partial(_asked, key, p, url)) for key, site, url in sites]
    answers = {(answer.source, answer.site): answer for answer in Crew(watch).run(tasks)}
    return [answers[key, site] for key, site, _ in sites]


def _asked(source: str, progress: Progress, url: str) -> Answer:
    site = progress.title
    try:
        with http_client() as http:
            start = Client(http, Path(), progress, site).peek(url)
    except LifeshockError as error:
        return Answer(source, site, shown(url), False, str(error))
    if not is_page(start):
        return Answer(source, site, shown(url), True, "")
    expected = next((remark for sign, remark in _EXPECTED_PAGES.items() if sign in start), "")
    remark = expected or f"{shown(url)} answered with a page, not with data."
    return Answer(source, site, shown(url), bool(expected), remark)
