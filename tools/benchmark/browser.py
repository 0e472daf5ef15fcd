"""What a user waits for, in Chromium."""

import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser

from tools.benchmark.measure import Row, home_with_hmd, ms
from tools.harness import DRAWN, chromium, drawn, free_port, running, serving

_VISITS = 15
_UNTIL = """const frame = () => new Promise(requestAnimationFrame);
    const until = async (ready) => { do await frame(); while (!ready()); await frame(); };"""
_FIRST_VISIT = f"""async (charts) => {{ {_UNTIL}
    await until(() => document.querySelectorAll(".js-plotly-plot .cartesianlayer .trace").length
        && [...document.querySelectorAll(".js-plotly-plot")]
            .filter((p) => p._fullData?.length).length >= charts);
    return performance.now() / 1000;
}}"""
_CHANGE = f"""async (sex) => {{ {_UNTIL}
    const values = () => JSON.stringify(
        document.querySelector("[data-chart=by-age] .js-plotly-plot")?._fullData?.[0]?.y);
    const before = values(), start = performance.now(), ready = {DRAWN};
    document.querySelector(`[data-control=sex] input[value=${{sex}}]`).click();
    await until(() => ready() && values() && values() !== before);
    return (performance.now() - start) / 1000;
}}"""


def run(folder: Path) -> Iterator[Row]:
    port = free_port()
    command = [sys.executable, "-m", "gunicorn", "-b", f"127.0.0.1:{port}", "-w2", "--threads", "4"]
    command += ["--log-level", "warning", "tools.benchmark.empty_app:server"]
    with (
        serving(home_with_hmd(folder)) as ours,
        running(command, port, {}) as empty,
        chromium() as browser,
    ):
        page, times = browser.new_page(viewport={"width": 1440, "height": 900}), []
        page.goto(ours.url)
        drawn(page)
        for country in ("USA", "SWE", "ITA", "ESP", "BEL", "BGR", "GBR", "FRA", "CHE", "CAN"):
            page.evaluate("(query) => lifeshock.go(query)", f"?country={country}")
            for sex in ("female", "male"):
                drawn(page)
                page.wait_for_timeout(300)
                times.append(page.evaluate(_CHANGE, sex))
        page.close()
        middle = median(times)
        what = f"browser: {len(times)} new selections, from click to painted charts"
        yield Row(
            what, f"median {ms(middle)}", f"slowest: {ms(max(times))}", "under 300 ms", middle < 0.3
        )

        visits = [
            (_visit(browser, ours.url, 4), _visit(browser, empty.url, 1))
            for _ in range(_VISITS + 1)
        ]
        full, bare = (median(column[1:]) for column in zip(*visits, strict=True))
        measured = f"{ms(full)}, {full / bare:.2f}×"
        yield Row(
            "first visit, to four drawn charts",
            measured,
            f"empty Dash app: {ms(bare)}",
            "at most 1.3×",
            full <= 1.3 * bare,
        )


def _visit(browser: Browser, url: str, charts: int) -> float:
    """With an empty browser cache."""
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        page = context.new_page()
        page.wait_for_timeout(1000)  # until the last visit's process has gone
        page.goto(url, wait_until="commit")
        return float(page.evaluate(_FIRST_VISIT, charts))
