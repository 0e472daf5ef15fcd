"""What a user waits for in Chromium, in turns with the released version and an empty Dash app."""

from collections.abc import Iterator
from pathlib import Path
from statistics import median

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
    const plot = isEmptyApp ? ".js-plotly-plot" : "[data-chart=by-age] .js-plotly-plot";
    const values = () => JSON.stringify(document.querySelector(plot)?._fullData?.[0]?.y);
    const before = values(), start = performance.now(), ready = {DRAWN};
    document.querySelector(control).click();
    await until(() => (isEmptyApp || ready()) && values() && values() !== before);
    return (performance.now() - start) / 1000;
}}"""


def run(folder: Path) -> Iterator[Row]:
    with (
        serving(home_with_hmd(folder)) as ours,
        serving_released(folder) as released,
        under_gunicorn("tools.benchmark.empty_app:server", {}) as empty,
        chromium() as browser,
    ):
        yield from _changes(browser, ours.url, released.url, empty.url)
        yield _first_visits(browser, ours.url, empty.url)


def _changes(browser: Browser, ours: str, released: str, empty: str) -> Iterator[Row]:
    """The released page draws four charts; ours draws three for one year and four for two."""
    shocks = [(ours, "2020"), (ours, "2020-2021"), (released, "2020")]
    pages = [_opened(browser, url) for url, _ in shocks]
    floor, times = _opened(browser, empty), []
    for country in _COUNTRIES:
        for page, (_, shock) in zip(pages, shocks, strict=True):
            page.evaluate("(query) => lifeshock.go(query)", f"?country={country}&shock={shock}")
            drawn(page)
        for sex in ("female", "male"):
            turn = [_click(page, f"[data-control=sex] input[value={sex}]") for page in pages]
            times.append([*turn, _click(floor, "#change", is_empty_app=True)])
    for page in (*pages, floor):
        page.close()
    times = times[2:]  # the first country warms everything up
    one_year, two_years, before, least = map(median, zip(*times, strict=True))
    for what, taken in (("one year, three charts", one_year), ("two years, four", two_years)):
        yield Row(
            f"click to painted charts, {len(times)} new selections: {what}",
            f"{ms(taken)}, {taken / before:.2f}×",
            f"{COMMIT}: {ms(before)}; empty Dash app: {ms(least)}",
            "at most 0.75×",
            taken <= 0.75 * before,
        )


def _opened(browser: Browser, url: str) -> Page:
    page = browser.new_page(viewport=_WINDOW)
    page.goto(url)
    page.locator(".cartesianlayer .trace").first.wait_for(state="attached", timeout=90_000)
    return page


def _click(page: Page, control: str, *, is_empty_app: bool = False) -> float:
    page.wait_for_timeout(300)  # until the page before it has come to rest
    return float(page.evaluate(_CHANGE, [control, is_empty_app]))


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
