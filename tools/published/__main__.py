"""Prints docs/validation.md."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from tools import reference
from tools.published import others, sauerberg_luy
from tools.published.check import Check

_PAGE = """# Published and computed values

Made by `python -m tools.published > docs/validation.md`, from the [reference files](development.md#reference-files). The tests assert every comparison on this page.

## Sauerberg and Luy (2024)

Denmark, France, Sweden and Switzerland, from the HMD's 2022 release. Each line gives the value that is farthest from the published one.

{sauerberg_luy}

- The paper's CAL matches the plain sum of cohort survival over exact ages (`cal_left_sum`). Lifeshock's `cal` counts the years lived within each age. It is 0.3–0.4 lower, and equals e0 under constant mortality.
- The paper's e0 lies a little below the HMD's published one, which Lifeshock matches. The paper also used a later release of the data.
- A gap in Table 2 is compared with the difference of the two printed levels. For French women in 1990 that is −3.68, but the paper prints −3.67, which Lifeshock misses by {gap:.3f}.
- Lifeshock reads cohort survival for LCLE along the diagonals of period tables, and has no cohort life tables.
- Table 4 uses geometric-mean weights; Lifeshock uses the logarithmic mean, so that the two terms add up exactly.

## Life expectancy

{life_expectancies}

The HMD smooths the oldest ages, and Lifeshock pools them. The UN's e0 is from its 2024 revision, and the French deaths and population from that of 2022.

## Heuveline (2021, preprint) and Brand and others (2019)

{single}

The preprint used earlier versions of the reported deaths, and regional life tables. Here New York and Madrid borrow their country's table and age structure. The three PAYLLs use the UN's 2019 revision. For Baja California (published peak: 9.15 years) only the day is compared; reported deaths were {baja:.3f} of all deaths in that week. The quarters of Peru and Ecuador cannot be matched, because their reported deaths have since been revised.

Heuveline (2023) gives "at least 1.73" years for the USA in 2021. That is a lower bound, 14.8 % × 11.7; deaths by age give {usa:.2f}.

## An independent implementation

Reported COVID-19 deaths (JHU) with HMD life tables, 2020 against 2019. Each cell is Lifeshock's value, then the reference value; the tolerance is 0.01.

{within_year}

From Belgium's weekly deaths by age (STMF), 2020 as a whole has an MUL of {weekly:.2f}; the annual data give {annual:.2f}."""


def _table(headings: str, rows: Iterable[Iterable[object]]) -> str:
    lines = [headings.split(", "), ["---"] * len(headings.split(", ")), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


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
    return _table(
        "figures, count, farthest, published, computed, difference, tolerance",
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


def main() -> None:
    reference.require_reference()
    tables = (
        sauerberg_luy.levels,
        sauerberg_luy.gaps,
        sauerberg_luy.changes,
        sauerberg_luy.cohorts,
        sauerberg_luy.ratios,
    )
    baja = others.baja_california()
    single = [*others.within_the_year(), *others.conversions()]
    print(
        _PAGE.format(
            sauerberg_luy=_worst(check for table in tables for check in table()),
            life_expectancies=_worst(others.life_expectancies()),
            single=_table(
                "figure, published, computed, difference, tolerance", map(_cells, single)
            ),
            within_year=_table(
                "country, day of the peak, PAYLL, peak, Q1, Q2, Q3, Q4", _within_year()
            ),
            gap=abs(
                min(c.computed for c in sauerberg_luy.gaps() if "female 1990" in c.what) + 3.67
            ),
            baja=float(np.nanmax(baja.mul[~baja.flagged])) / baja.payll,
            usa=reference.results("hmd/USA.*", baseline=2019, shock=2021).shock.mul,
            weekly=others.rolling("hmd/BEL.*", "short-term/BELstmf.csv").total_mul,
            annual=reference.results("hmd/BEL.*").shock.mul,
        )
    )


main()
