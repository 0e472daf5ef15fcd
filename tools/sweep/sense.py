"""What must hold among a result's figures, whatever is said about them."""

import math
from collections.abc import Iterator
from datetime import date, timedelta

from tools.sweep.doors import Json
from tools.sweep.evidence import Evidence
from tools.sweep.outcome import Outcome

_LONGEST_LIFE = 100
_MOST_TIMES_THE_DEATHS = 3  # to be expected without a warning, as from a baseline of long ago
_TINY = 1e-9


def _absurdities(record: Json) -> Iterator[str]:
    def value(name: str) -> float:
        return record.get(name) or record.get(f"total_{name}") or 0

    deaths, excess, e0 = value("deaths"), value("excess_deaths"), value("e0_baseline")
    most = math.inf if record["warnings"] else _MOST_TIMES_THE_DEATHS * deaths
    if deaths > 100 and not 0 < deaths - excess < most:
        yield f"{deaths - excess:,.0f} deaths are expected, against {deaths:,.0f} that happened"
    if value("yll_per_person") and abs(excess) > value("yll") / value("yll_per_person"):
        yield "the excess deaths outnumber the people"
    if max(abs(value("mul")), value("peak_mul")) > (e0 or _LONGEST_LIFE):
        yield "the MUL exceeds a lifetime"
    if e0 and not 5 < e0 < _LONGEST_LIFE:
        yield f"a life expectancy of {e0:.0f} is expected"
    if e0 and not record["split_withheld"] and not 0 < value("yll_per_excess_death") <= e0:
        yield "an excess death costs more than a lifetime, or nothing"
    if "payll" in record and not 0 < value("payll") < _LONGEST_LIFE:
        yield "a death costs more than a lifetime, or nothing"


def check_figures(record: Json, outcome: Outcome) -> None:
    for one in (record, *(row for row in record.get("rows", []) if "doubts" in row)):
        if not one["doubts"]:
            why = ", ".join(_absurdities(one))
            outcome.expect(not why, "absurd", why, one.get("headline", ""))
        elif "headline" in one:
            verdict = one.get("verdict") or one.get("leaning")
            outcome.expect(not verdict, "doubt", "there is a verdict in spite of it")
    peak, mean = record.get("peak_mul"), record.get("total_mul")
    if peak is not None and mean is not None:
        why = f"the peak is {peak:.3f} and the mean {mean:.3f}"
        outcome.expect(peak >= mean - _TINY, "peak", why, record["headline"])


def check_other_dates(evidence: Evidence, outcome: Outcome) -> None:
    """A window's MUL is the same when the dates are moved on, and reach into the next year."""
    own = evidence.record("rolling")
    if not own:
        return
    first, last = (date.fromisoformat(own[name]) for name in ("start", "end"))
    start, end = first + (last - first) / 3, last + timedelta(200)
    shock = f"{own['shock']}"[:4] + f"-{max(end.year, evidence.question.years[-1] + 1)}"
    other = evidence.record("rolling", start=f"{start}", end=f"{end}", shock=shock)
    muls = {row["date"]: row["mul"] for row in other.get("rows", [])}
    pairs = [(row["date"], row["mul"], muls.get(row["date"])) for row in own["rows"]]
    shared = [(day, a, b) for day, a, b in pairs if a is not None and b is not None]
    if shared:
        moved = [
            f"{day}: {a:.4f}, {b:.4f}"
            for day, a, b in shared
            if not math.isclose(a, b, abs_tol=1e-6)
        ]
        outcome.expect(not moved, "dates", f"it differs for {start} to {end}", "".join(moved[:1]))
