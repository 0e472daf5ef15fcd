"""Rewrites the tables of docs/validation.md: `python -m tools.published`."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from pathlib import Path

from tools import reference
from tools.published import dated, others, sauerberg_luy, verdict_tables
from tools.published.check import Check
from tools.published.markdown import table

_PAGE = Path(__file__).parents[2] / "docs" / "validation.md"


def _cells(check: Check) -> list[str]:
    digits = (
        0
        if check.published > 1000 or not check.tolerance
        else 4
        if check.tolerance < 0.01
        else 3
        if check.tolerance < 0.05
        else 2
    )
    figures = (check.published, check.computed, check.difference, check.tolerance)
    return [check.what, *(f"{round(value, digits) + 0:,.{digits}f}" for value in figures)]


def _worst(checks: Iterable[Check]) -> str:
    groups = defaultdict(list)
    for check in checks:
        groups[check.group].append(check)
    return table(
        "figures; count; farthest; published; computed; difference; tolerance",
        (
            [name, len(own), *_cells(max(own, key=lambda c: abs(c.difference)))]
            for name, own in sorted(groups.items())
        ),
    )


def _within_year() -> Iterable[list[str]]:
    for row in reference.expected("within-year.csv"):
        found = others.rolling(f"hmd/{row['country']}.*", others.JHU, country=row["country"])
        when, peak = found.peak or ("", 0.0)
        ours = [found.payll, peak, *(quarter.mul for quarter in found.quarters)]
        theirs = [row[key] for key in ("payll", "peak_mul", "mul_q1", "mul_q2", "mul_q3", "mul_q4")]
        pairs = [f"{a:.3f} / {float(b):.3f}" for a, b in zip(ours, theirs, strict=True)]
        yield [found.series.place.name, f"{when} / {row['peak_date']}", *pairs]


def _sauerberg_luy() -> str:
    paper = sauerberg_luy
    tables = (paper.levels, paper.gaps, paper.changes, paper.cohorts, paper.ratios)
    return _worst(check for checks in tables for check in checks())


_TABLES: dict[str, Callable[[], str]] = {
    "sauerberg_luy": _sauerberg_luy,
    "life_expectancies": lambda: _worst(others.life_expectancies()),
    "single": lambda: table(
        "figure; published; computed; difference; tolerance",
        map(_cells, [*others.within_the_year(), *others.conversions()]),
    ),
    "within_year": lambda: table(
        "country; day of the peak; PAYLL; peak; Q1; Q2; Q3; Q4", _within_year()
    ),
    "excess_summary": dated.excess_summary,
    "excess_by_country": dated.excess_by_country,
    "band_calibration": dated.band_calibration,
    "calibration": verdict_tables.calibration,
    "rises": verdict_tables.rises,
    "leanings": verdict_tables.leanings,
    "events": verdict_tables.events,
    "open_group": verdict_tables.open_group,
    "pandemic_summary": verdict_tables.pandemic_summary,
    "pandemic_farthest": verdict_tables.pandemic_farthest,
    "pandemic_by_country": verdict_tables.pandemic_by_country,
}


def main() -> None:
    reference.require_reference()
    page = re.sub(
        r"(<!-- table: (\w+) -->\n).*?(<!-- end -->)",
        lambda found: f"{found[1]}{_TABLES[found[2]]()}\n{found[3]}",
        _PAGE.read_text(encoding="utf-8"),
        flags=re.DOTALL,
    )
    _PAGE.write_text(page, encoding="utf-8")
    print(page)


main()
