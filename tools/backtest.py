"""How well each kind of baseline foretells e0: `python -m tools.backtest`."""

from collections.abc import Callable, Iterable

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


if __name__ == "__main__":
    main()
