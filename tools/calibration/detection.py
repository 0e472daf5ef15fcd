"""How often a real rise in mortality is found: planted ones, and the well-known events."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np

from core.annual.events import shock_name
from core.annual.shock_years import automatic_baseline, shock_years
from core.annual.verdict import Excess, assess
from core.annual.year_by_year import verdict_history
from core.mortality.population import Mortality
from core.span import Span

Finding: TypeAlias = Literal["loss", "leaning", "missed"]
FINDINGS: tuple[Finding, ...] = ("loss", "leaning", "missed")
YEARS = range(1996, 2020)


def finding(excess: Excess | None) -> Finding:
    if excess and excess.verdict == "loss":
        return "loss"
    return "leaning" if excess and excess.leaning == "loss" else "missed"


def _risen(mortality: Mortality, year: int, rise: float) -> Finding:
    factor = np.where(mortality.years == year, 1 + rise, 1)[:, None]
    table = replace(mortality, deaths=mortality.deaths * factor)
    (found,) = assess(table, automatic_baseline(table, year), [Span.of(year)], "exact")
    return finding(found.judgement.automatic)


def with_a_rise(
    histories: Iterable[Mortality], rise: float, years: Iterable[int] = YEARS
) -> Counter[Finding]:
    """Each ordinary year in turn has all its death rates raised by this share."""
    return Counter(
        _risen(history, year, rise)
        for history in histories
        for year in history.counted_years.intersection(years) - shock_years(history)
    )


def as_they_were(histories: Iterable[Mortality]) -> Counter[Finding]:
    """The same years with no rise."""
    found: Counter[Finding] = Counter()
    for history in histories:
        past, struck = verdict_history(history), shock_years(history)
        pairs = zip(past.years.tolist(), past.excesses, strict=True)
        found.update(finding(e) for year, e in pairs if year in YEARS and year not in struck)
    return found


def of_size(histories: Iterable[Mortality], least: float, below: float) -> list[Mortality]:
    """By the deaths of the last year tried."""
    return [h for h in histories if least <= h.deaths[h.row(YEARS[-1])].sum() < below]


def events(histories: Iterable[Mortality]) -> dict[str, dict[str, Finding]]:
    """Event → country → the clearest finding among its years. The earliest event comes first."""
    years = [
        (year, name, history.place.name, finding(excess))
        for history in histories
        for past in [verdict_history(history)]
        for year, excess in zip(past.years.tolist(), past.excesses, strict=True)
        if (name := shock_name(history.place, year))
    ]
    found: dict[str, dict[str, Finding]] = defaultdict(dict)
    for _, name, country, own in sorted(years):
        found[name][country] = min(own, found[name].get(country, own), key=FINDINGS.index)
    return found
