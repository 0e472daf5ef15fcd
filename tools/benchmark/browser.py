"""What a user waits for in Chromium, in turns with the released version and an empty Dash app."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median

import numpy as np
from playwright.sync_api import Browser, Page, ViewportSize

from tools.benchmark.measure import Row, home_with_hmd, ms
from tools.benchmark.released import COMMIT, serving_released, under_gunicorn
from tools.harness import DRAWN, chromium, drawn, serving

_COUNTRIES = (
    *("AUS", "USA", "SWE", "ITA", "ESP", "BEL", "BGR", "GBR"),
    *("FRA", "CHE", "CAN", "NLD", "AUT", "PRT", "CZE", "JPN"),
)
_VISITS = 11
_WINDOW: ViewportSize = {"width": 1440, "height": 900}
_UNTIL = """const frame = () => new Promise(requestAnimationFrame);
    const until = async (ready) => { do await frame(); while (!ready()); await frame(); };"""
_FIRST_VISIT = f"""async (isEmptyApp) => {{ {_UNTIL}
    await until(() => document.querySelector(".cartesianlayer .trace")
        && (isEmptyApp || ({DRAWN})()));
    return performance.now() / 1000;
}}"""
_CHANGE = f"""async ([control, isEmptyApp]) => {{ {_UNTIL}
    const values = () => JSON.stringify(
        document.querySelector(".js-plotly-plot")?._fullData?.map((trace) => trace.y));
    const inView = [...document.querySelectorAll("[data-figure]")]
        .filter((place) => place.getBoundingClientRect().top < innerHeight);
    const before = values(), start = performance.now(), allDrawn = {DRAWN};
    const answered = () => !document.body.matches(".busy") && values() !== before;
    const timed = (ready) => until(ready).then(() => (performance.now() - start) / 1000);
    document.querySelector(control).click();
    return Promise.all([
        timed(() => answered() && !inView.some((place) => place.ariaBusy)),
        timed(() => answered() && (isEmptyApp || allDrawn())),
    ]);
}}"""


def run(folder: Path) -> Iterator[Row]:
    with (
        serving(home_with_hmd(folder)) as ours,
        serving(folder) as second,  # so that neither shock finds the other's work cached
        serving_released(folder) as released,
        under_gunicorn("tools.benchmark.empty_app:server", {}) as empty,
        chromium() as browser,
    ):
        yield from _changes(browser, (ours.url, second.url, released.url), empty.url)
        yield _first_visits(browser, ours.url, empty.url)


def _changes(browser: Browser, urls: Sequence[str], empty: str) -> Iterator[Row]:
    """The released page draws four charts; ours draws three for one year and four for two."""
    shocks = ("2020", "2020-2021", "2020")
    pages = [_opened(browser, url) for url in urls]
    floor, times = _opened(browser, empty), []
    for country in _COUNTRIES:
        for page, shock in zip(pages, shocks, strict=True):
            page.evaluate("(query) => lifeshock.go(query)", f"?country={country}&shock={shock}")
            drawn(page)
        for sex in ("female", "male"):
            turn = [_click(page, f"[data-control=sex] input[value={sex}]") for page in pages]
            times.append([*turn, _click(floor, "#change", is_empty_app=True)])
    for page in (*pages, floor):
        page.close()
    # The first country warms everything up.
    *results, before, least = np.median(times[2:], axis=0)
    for shock, taken in zip(("one year, three charts", "two years, four"), results, strict=True):
        for which, part in (("the charts in view", 0), ("all charts", 1)):
            yield Row(
                f"click to {which} painted, {len(times) - 2} new selections: {shock}",
                f"{ms(taken[part])}, {taken[part] / before[part]:.2f}×",
                f"{COMMIT}: {ms(before[part])}; empty Dash app: {ms(least[part])}",
                "at most 0.75×",
                taken[part] <= 0.75 * before[part],
            )


def _opened(browser: Browser, url: str) -> Page:
    page = browser.new_page(viewport=_WINDOW)
    page.goto(url)
    page.locator(".cartesianlayer .trace").first.wait_for(state="attached", timeout=90_000)
    return page


def _click(page: Page, control: str, *, is_empty_app: bool = False) -> list[float]:
    """Seconds until the charts in view are painted, and until all are."""
    page.wait_for_timeout(300)  # until the page before it has come to rest
    return list(page.evaluate(_CHANGE, [control, is_empty_app]))


def _first_visits(browser: Browser, ours: str, empty: str) -> Row:
    visits = [
        (_visit(browser, ours), _visit(browser, empty, is_empty_app=True))
        for _ in range(_VISITS + 1)
    ]
    full, bare = (median(column[1:]) for column in zip(*visits, strict=True))
    return Row(
        "first visit, to all charts drawn",
        f"{ms(full)}, {full / bare:.2f}×",
        f"empty Dash app: {ms(bare)}",
        "at most 1.3×",
        full <= 1.3 * bare,
    )


def _visit(browser: Browser, url: str, *, is_empty_app: bool = False) -> float:
    """With an empty browser cache."""
    with browser.new_context(viewport=_WINDOW) as context:
        page = context.new_page()
        page.wait_for_timeout(1000)  # until the last visit's process has gone
        page.goto(url, wait_until="commit")
        return float(page.evaluate(_FIRST_VISIT, is_empty_app))
