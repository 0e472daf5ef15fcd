"""Eurostat, a country at a time. It may queue any request, and refuse a large one for good."""

import re
import time
from collections.abc import Iterator
from datetime import date
from functools import partial

from data.dataset_info import Dataset
from data.downloads.failures import (
    BY_HAND,
    AbsentError,
    PageError,
    PassingError,
    TooLargeError,
    UnreachableError,
    shown,
)
from data.downloads.offers import EUROSTAT_CODES
from data.downloads.provider import Order, Piece, Provider
from data.files.inputs import InputFile
from data.settings import seconds

_ANNUAL, _WEEKLY = ("demo_magec", "demo_pjan"), "demo_r_mwk_05"
_FIRST_YEAR = 1960
_LONGEST_PAUSE = 30
_FRANCE = (
    "Eurostat's deaths for the whole of France start in 1998. Metropolitan France, which goes "
    "further back, is a place of its own: choose it on the Data tab, or run "
    "`lifeshock fetch eurostat --country FX`."
)


def _pieces(order: Order) -> Iterator[Piece]:
    codes = order.codes(EUROSTAT_CODES, "Eurostat")
    if "FR" in codes and "FX" not in codes:
        order.notes.append(_FRANCE)
    for code in codes:
        yield Piece(f"{code} (annual)", partial(_annual, order, code))
        if code != "FX":  # it has no weeks
            yield Piece(f"{code} (weekly)", partial(_read, order, (_WEEKLY,), code))


def _annual(order: Order, code: str) -> list[Dataset]:
    """In the annual tables DE is West Germany up to 1990."""
    if code == "DE":
        try:
            return _read(order, _ANNUAL, "DE_TOT")
        except AbsentError:
            order.notes.append("Eurostat did not have DE_TOT, so Germany starts in 1991.")
    return _read(order, _ANNUAL, code)


def _read(order: Order, tables: tuple[str, ...], geo: str) -> list[Dataset]:
    return order.read([_table(order, table, geo) for table in tables])


def _table(order: Order, table: str, geo: str) -> InputFile:
    # `geo` is the last of each table's five keys.
    url, name = f"{EUROSTAT.base}/{table}/....{geo}?format=SDMX-CSV", f"{table}.{geo}.csv"
    try:
        return _answer(order, url, name)
    except TooLargeError:
        years = range(_FIRST_YEAR, date.today().year + 1)
        parts = [part.read().splitlines() for part in _halves(order, url, name, years)]
    if not parts or len({lines[0] for lines in parts}) > 1:
        raise order.unusable(f"{name} was too large whole, and its parts do not fit together.")
    # The parts share their headings, and weekly ones a week.
    rows = dict.fromkeys(line for lines in parts for line in lines)
    return InputFile.of(name, b"\n".join(rows))


def _halves(order: Order, url: str, name: str, years: range) -> Iterator[InputFile]:
    for half in (years[: len(years) // 2], years[len(years) // 2 :]):
        first, last = str(half[0]), str(half[-1])
        if _WEEKLY in name:  # a year would leave it open to whom the week of New Year belongs
            first, last = f"{first}-W01", f"{half[-1] + 1}-W01"
        part = f"{url}&startPeriod={first}&endPeriod={last}"
        try:
            yield _answer(order, part, f"{half[0]}-{half[-1]}.{name}")
        except AbsentError:  # the table does not reach these years
            continue
        except TooLargeError:
            if len(half) == 1:
                raise
            yield from _halves(order, url, name, half)


def _answer(order: Order, url: str, name: str) -> InputFile:
    try:
        return order.client.download(url, name)
    except PageError as error:
        if _element("faultcode", error.page) == "413":
            raise TooLargeError(f"{shown(url)} is too large for Eurostat: {BY_HAND}.") from None
        if "queued" not in error.page or not (ticket := _element("id", error.page)):
            raise
    queue = EUROSTAT.base.removesuffix("/sdmx/2.1/data") + "/1.0/async"
    try:
        _wait_for(order, f"{queue}/status/{ticket}", url)
        return order.client.download(f"{queue}/data/{ticket}", name)
    except AbsentError:  # which must not pass for a table without these years
        raise PassingError(f"Eurostat queued {shown(url)} and lost it: try again.") from None


def _wait_for(order: Order, status_url: str, url: str) -> None:
    longest, pause = seconds("QUEUE_WAIT", 900), max(seconds("RETRY_WAIT", 2), 0.01)
    deadline = time.monotonic() + longest
    while (status := _element("status", order.client.page(status_url))) != "AVAILABLE":
        if status not in ("SUBMITTED", "PROCESSING"):
            raise PassingError(
                f"Eurostat queued {shown(url)}, and then called it {status or 'nothing'}: "
                f"try again later, or {BY_HAND}."
            )
        if time.monotonic() > deadline:
            raise UnreachableError(
                f"Eurostat has kept {shown(url)} in its queue for {longest:g} seconds: try again "
                "later, or raise LIFESHOCK_QUEUE_WAIT."
            )
        order.client.wait("Waiting in Eurostat's queue", pause)
        pause = min(pause * 1.5, _LONGEST_PAUSE)


def _element(name: str, xml: str) -> str:
    """The word in an element, whatever its namespace."""
    found = re.search(rf"<(?:\w+:)?{name}(?:\s[^>]*)?>\s*([\w-]+)\s*<", xml)
    return found[1] if found else ""


EUROSTAT = Provider(
    "eurostat",
    "Eurostat",
    "https://ec.europa.eu/eurostat/api/dissemination/sdmx/2.1/data",
    _pieces,
    probe="demo_pjan/....LI?format=SDMX-CSV&lastNObservations=1",
    by_country=True,
)
