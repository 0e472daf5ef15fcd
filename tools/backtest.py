"""How well each kind of baseline foretells e0: `python -m tools.backtest`."""

from collections.abc import Callable, Iterable
from itertools import product

import numpy as np

from core.annual.shock import expected_e0
from core.baselines.years import Baseline
from core.types import Array
from tools import reference

KINDS: dict[str, Callable[[int], Baseline]] = {
    "last year": lambda last: Baseline(last, last),
    "five years pooled": lambda last: Baseline(last - 4, last),
    "five-year trend": lambda last: Baseline(last - 4, last, trend=True),
    "ten-year trend": lambda last: Baseline(last - 9, last, trend=True),
}
TUNED_ON = range(2004, 2017)
HELD_OUT = range(1984, 2001)


def errors(kind: str, last_years: Iterable[int] = TUNED_ON) -> dict[str, Array]:
    """By country: expected minus observed e0 of both sexes, one to three years ahead."""
    found = {}
    for place_data in reference.catalog("hmd").places:
        mortality = place_data.annual[0].population().mortality()
        found[place_data.place.name] = np.concatenate(
            [
                expected_e0(mortality, KINDS[kind](last), ahead := [last + 1, last + 2, last + 3])
                - mortality.tables.e0[[mortality.row(year) for year in ahead]]
                for last in last_years
            ]
        )
    return found


ACROSS_A_GAP: dict[str, Callable[[int], Baseline]] = {
    "trend across the gap": lambda year: Baseline.over(
        [*range(year - 14, year - 5), year - 1], "trend"
    ),
    "last year": lambda year: Baseline(year - 1, year - 1),
    "trend from before the gap": lambda year: Baseline(year - 15, year - 6, trend=True),
}
"""For a year like 2025: four years are masked, and one is known after them."""


def masked_errors(kind: str, years: Iterable[int] = range(2000, 2020)) -> Array:
    """Expected minus observed e0 of both sexes, in every country."""
    return np.array(
        [
            expected_e0(table, ACROSS_A_GAP[kind](year), [year])[0]
            - table.tables.e0[table.row(year)]
            for table, year in product(reference.histories(), years)
        ]
    )


def main() -> None:
    reference.require_reference()
    print("| baseline | error | bias | Iceland | USA | error, 1984–2000 | bias, 1984–2000 |")
    print("| --- " * 7 + "|")
    for kind in KINDS:
        by_country = errors(kind)
        tuned, held_out = (
            np.concatenate(list(e.values())) for e in (by_country, errors(kind, HELD_OUT))
        )
        own = [f"{np.abs(by_country[name]).mean():.3f}" for name in ("Iceland", "United States")]
        first, second = (f"{np.abs(e).mean():.3f} | {e.mean():+.3f}" for e in (tuned, held_out))
        print(f"| {kind} | {first} | {' | '.join(own)} | {second} |")
    print("\n| baseline | error | bias |\n| --- | --- | --- |")
    for kind in ACROSS_A_GAP:
        missed = masked_errors(kind)
        print(f"| {kind} | {np.abs(missed).mean():.2f} | {missed.mean():+.2f} |")


if __name__ == "__main__":
    main()
