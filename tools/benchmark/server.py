"""The server's answers, alone and under a classroom's load."""

import json
import random
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import httpx
import numpy as np

from data.library.workspace import Workspace
from data.settings import Settings
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study
from lifeshock.text.headline import headline
from tools.benchmark.measure import HMD, Row, home_with_hmd, ms, seconds
from tools.harness import serving

_USERS, _SECONDS, _PAUSE = 50, 60, 3


def selections(count: int) -> list[str]:
    """All different, so that none is cached: half have the automatic baseline."""
    rng = random.Random(7)
    countries = sorted({path.name.split(".")[0] for path in HMD.glob("*.txt")})
    found: dict[str, None] = {}
    while len(found) < count:
        year = rng.randint(1975, 2020)
        named = [str(year - 1), f"{year - 5}-{year - 1}", f"{year - 10}-{year - 1}&trend=1"]
        baselines = ["auto"] * len(named) + named
        sex = rng.choice(["both", "female", "male"])
        found[
            f"country={rng.choice(countries)}&sex={sex}&shock={year}&baseline={rng.choice(baselines)}"
        ] = None
    return list(found)


def ask(client: httpx.Client, query: str) -> str:
    return client.post("/_page", data={"query": query, "changed": ""}).raise_for_status().text


def run(folder: Path) -> Iterator[Row]:
    home = home_with_hmd(folder)
    alone, *queries = np.array_split(selections(300 + _USERS * _SECONDS // _PAUSE), [300])
    with serving(home, "--workers", "2") as server:
        with httpx.Client(base_url=server.url, trust_env=False) as client:
            times = [seconds(partial(ask, client, query)) for query in alone]
            again = [seconds(partial(ask, client, query)) for query in alone]
        p95 = float(np.quantile(times, 0.95))
        measured = f"p95 {ms(p95)}, median {ms(float(np.median(times)))}"
        compared = f"cached: p95 {ms(float(np.quantile(again, 0.95)))}"
        yield Row(
            "server: the Shock tab for 300 new selections, band included",
            measured,
            compared,
            "p95 under 100 ms",
            p95 < 0.1,
        )

        with ThreadPoolExecutor(_USERS) as pool:
            start = time.perf_counter() + 2
            users = pool.map(
                partial(_user, server.url, start), enumerate(np.array_split(queries[0], _USERS))
            )
            answers = [answer for user in users for answer in user]
    catalog = Workspace(Settings(home, home)).catalog()
    errors = sum(text is None for _, text, _ in answers)
    wrong = 0
    for query, text, _ in answers:
        chosen = Selection.parse(dict(pair.split("=") for pair in query.split("&")))
        right = headline(Study(catalog, chosen).summary)
        wrong += text is not None and right not in json.dumps(json.loads(text), ensure_ascii=False)
    p95 = float(np.quantile([duration for *_, duration in answers], 0.95))
    yield Row(
        f"{_USERS} users for {_SECONDS} s on two workers: {len(answers):,} new selections",
        f"p95 {ms(p95)}, {errors} errors, {wrong} wrong",
        "each answer computed again",
        "p95 under 1 s, none, none",
        p95 < 1 and not errors + wrong,
    )


def _user(
    url: str, start: float, own: tuple[int, list[str]]
) -> list[tuple[str, str | None, float]]:
    """Timed from when each change was due, so that a slow server cannot slow the load."""
    number, queries = own
    rng, answers = random.Random(number), []
    with httpx.Client(
        base_url=url, trust_env=False, timeout=30, limits=httpx.Limits(keepalive_expiry=1)
    ) as client:
        for turn, query in enumerate(queries):
            due = start + _PAUSE * (turn + rng.random())
            time.sleep(max(0, due - time.perf_counter()))
            try:
                text: str | None = ask(client, query)
            except httpx.HTTPError:
                text = None
            answers.append((query, text, time.perf_counter() - due))
    return answers
