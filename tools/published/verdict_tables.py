"""The tables of docs/validation.md on baselines, verdicts and the open group."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from core.annual.verdict import Verdict
from core.mortality.population import PEOPLE, Mortality
from core.types import SEXES
from tools import reference
from tools.calibration import detection, shares
from tools.calibration.open_group import errors_when_cut
from tools.published import pandemic
from tools.published.markdown import table

_FARTHEST = 3
_RISES = (0.03, 0.05, 0.1)
_SIZES = {
    "over 200,000": (2e5, np.inf),
    "50,000 to 200,000": (5e4, 2e5),
    "10,000 to 50,000": (1e4, 5e4),
    "under 10,000": (0, 1e4),
}
_MOST_LISTED = 6


def _samples() -> Iterator[tuple[str, Counter[Verdict]]]:
    for sex in SEXES:
        yield f"whole histories, {PEOPLE[sex]}", shares.with_whole_history(reference.histories(sex))
    for sex in SEXES:
        found = shares.with_whole_history(shares.smallest(reference.histories(sex)))
        yield f"the four smallest countries, {PEOPLE[sex]}", found
    for sex in SEXES:
        found = shares.with_few_years(reference.histories(sex), 10)
        yield f"tables of ten years, {PEOPLE[sex]}", found
    yield (
        "tables of two years, both sexes together",
        shares.with_few_years(reference.histories(), 2),
    )
    for deaths in (1000, 100):
        found = shares.with_whole_history(shares.shrunk(reference.histories(), deaths))
        yield f"copies shrunk to {deaths:,} deaths a year", found


def calibration() -> str:
    verdicts: tuple[Verdict, ...] = ("ordinary", "loss", "gain")
    return table(
        "data; years; ordinary; loss; gain",
        (
            [name, found.total(), *(f"{100 * found[v] / found.total():.1f} %" for v in verdicts)]
            for name, found in _samples()
        ),
    )


def _share_found(found: Counter[detection.Finding]) -> str:
    loss, leaning = (100 * found[one] / found.total() for one in detection.FINDINGS[:2])
    return f"{loss:.0f} % / {loss + leaning:.0f} %"


def rises() -> str:
    whole = reference.histories()
    samples = {name: detection.of_size(whole, *sizes) for name, sizes in _SIZES.items()}
    samples["copies shrunk to 1,000"] = shares.shrunk(whole, 1000)
    return table(
        "deaths a year; countries; no rise; 3 %; 5 %; 10 %",
        (
            [name, len(own), _share_found(detection.as_they_were(own))]
            + [_share_found(detection.with_a_rise(own, rise)) for rise in _RISES]
            for name, own in samples.items()
        ),
    )


def leanings() -> str:
    samples = {
        "ordinary years, 1996–2019": detection.as_they_were(reference.histories()),
        "deficits that Schöley and others find significant": pandemic.significant_deficits(),
    }
    return table(
        "years; count; a loss; lean to a loss; either",
        (
            [
                name,
                n.total(),
                n["loss"],
                n["leaning"],
                f"{100 - 100 * n['missed'] / n.total():.1f} %",
            ]
            for name, n in samples.items()
        ),
    )


def events() -> str:
    def countries(found: dict[str, detection.Finding], wanted: detection.Finding) -> str:
        names = sorted(name for name, own in found.items() if own == wanted)
        return ", ".join(names) if len(names) <= _MOST_LISTED else f"{len(names)} countries"

    return table(
        "event; a loss; leans to a loss; not found",
        (
            [name, *(countries(found, wanted) for wanted in detection.FINDINGS)]
            for name, found in detection.events(reference.histories()).items()
        ),
    )


def open_group() -> str:
    whole = reference.histories()
    two_years = tuple(shares.cut(history, 2019, 2020) for history in whole)
    cases = [(age, five_years, whole, "") for five_years in (False, True) for age in (90, 85, 80)]
    cases.append((85, True, two_years, ", 2019 and 2020 only"))

    def row(
        open_age: int, five_years: bool, histories: Sequence[Mortality], note: str
    ) -> list[str]:
        given, extended = (
            errors_when_cut(histories, open_age, five_years, e) for e in (False, True)
        )
        misses = (abs(given.mul).mean(), abs(extended.mul).mean(), abs(extended.mul).max())
        return [
            f"{'five-year groups' if five_years else 'single ages'} to {open_age}+{note}",
            *(f"{100 * miss:.1f} %" for miss in misses),
            *(f"{abs(found.mad_st).max():.2f}" for found in (given, extended)),
        ]

    return table(
        "table; MUL as given, mean miss; extended, mean miss; extended, worst; "
        "MADst as given, worst; extended, worst",
        (row(*case) for case in cases),
    )


def _sources() -> Iterator[tuple[str, str, str, list[pandemic.Estimate]]]:
    """Name, format of a figure, unit of a difference, estimates."""
    yield "Schöley and others, e0 against expected", "+.2f", "years", list(pandemic.e0_deficits())
    yield "WHO, excess deaths", ",.0f", "%", list(pandemic.who_excess_deaths())
    found = list(pandemic.karlinsky_kobak_excess_deaths())
    yield "Karlinsky and Kobak, excess deaths", ",.0f", "%", found


def pandemic_summary() -> str:
    return table(
        "source; estimates; mean difference; mean absolute difference; inside their 95 % interval",
        (
            [
                name,
                len(found),
                f"{np.mean([e.difference for e in found]):+.2f} {unit}",
                f"{np.mean([abs(e.difference) for e in found]):.2f} {unit}",
                sum(estimate.inside for estimate in found),
            ]
            for name, _, unit, found in _sources()
        ),
    )


def pandemic_farthest() -> str:
    return table(
        "source; place; published; Lifeshock; difference",
        (
            [
                name,
                e.what,
                f"{e.published:{form}}",
                f"{e.computed:{form}}",
                f"{e.difference:+.2f} {unit}",
            ]
            for name, form, unit, found in _sources()
            for e in sorted(found, key=lambda e: -abs(e.difference))[:_FARTHEST]
        ),
    )


def pandemic_by_country() -> str:
    deficits, who, karlinsky = ({e.what: e for e in found} for *_, found in _sources())

    def e0(what: str) -> str:
        found = deficits.get(what)
        return f"{found.computed:+.2f} / {found.published:+.2f}" if found else ""

    return table(
        "country; e0 in 2020; e0 in 2021; excess deaths; WHO; Karlinsky and Kobak",
        (
            [name, e0(f"{name} 2020"), e0(f"{name} 2021")]
            + [
                f"{n:,.0f}"
                for n in (who[name].computed, who[name].published, karlinsky[name].published)
            ]
            for name in sorted(who)
        ),
    )
