"""Why a curve's total differs from the MUL that the annual data give for the same people."""

from core.dated.rolling import Rolling
from lifeshock.results.summary import Summary
from lifeshock.text import baseline
from lifeshock.text.dated import counted_deaths
from lifeshock.text.words import number, rough

_MAIN = 2  # times the other part, for one part to be called the reason
_OTHER_DEATHS = 0.1  # by which all deaths must differ to be worth a sentence


def difference(own: Summary, annual: Summary, curve: Rolling) -> str:
    """One sentence, with the reason that explains most. Empty where the two agree as printed."""
    ours, theirs = number(own.totals.mul), number(annual.totals.mul)
    if ours == theirs or not own.agrees_with(annual):
        return ""
    name = "the estimate from this series" if "estimated" in own.basis else "this series"
    reason = _of_all_causes(own, annual, curve) if own.cause == "all" else _of_one(own, annual)
    return (
        f"The annual data ({annual.sources[0].name}) give {theirs} years for {annual.span.label} "
        f"and {name} gives {ours}{reason}."
    )


def _subject(own: Summary) -> str:
    return "the estimate" if "estimated" in own.basis else "the series"


def _of_one(own: Summary, annual: Summary) -> str:
    """The two measure different things, so it only says what each one counts."""
    ours, excess = own.totals, annual.totals.excess_deaths
    whole = f"all {rough(excess)} excess deaths at their real ages"
    if excess < 0.5:
        whole = f"all causes, with no more deaths than {baseline.yardstick(annual.against)}"
    counted = f"{number(ours.excess_deaths, 0)} {counted_deaths(own)}"
    if ours.excess_deaths >= 1:
        each = number(ours.yll / ours.excess_deaths, 1)
        counted = f"{rough(ours.excess_deaths)} {counted_deaths(own)} at {each} years each"
    said = f": {_subject(own)} has {counted}, and the annual data count {whole}"
    if abs(ours.deaths / annual.totals.deaths - 1) > _OTHER_DEATHS:
        said += (
            f". The first averages over {rough(ours.deaths)} deaths in all, and the second over "
            f"{rough(annual.totals.deaths)}"
        )
    return said


def _of_all_causes(own: Summary, annual: Summary, curve: Rolling) -> str:
    """MUL = (1 − expected / deaths) × years each. Each of the three has its part of the gap."""
    ours, theirs, subject = own.totals, annual.totals, _subject(own)
    of_deaths = curve.payll * theirs.expected_deaths * (1 / theirs.deaths - 1 / ours.deaths)
    of_expected = curve.payll * (theirs.expected_deaths - ours.expected_deaths) / ours.deaths
    of_ages = ours.mul - theirs.mul - of_deaths - of_expected
    deaths, expected = (
        [number(getattr(totals, name), 0) for totals in (ours, theirs)]
        for name in ("deaths", "expected_deaths")
    )
    if abs(of_ages) > abs(of_deaths + of_expected):
        reason = _ages(own, curve)
    elif abs(of_deaths) > _MAIN * abs(of_expected):
        reason = f"{subject} has {deaths[0]} deaths and the annual data {deaths[1]}"
    elif abs(of_expected) > _MAIN * abs(of_deaths):
        names = [f" ({baseline.name(found.against)})" for found in (own, annual)]
        if own.against.label == annual.against.label:
            names = ["", ""]
        reason = (
            f"the baseline of {subject}{names[0]} has {expected[0]} deaths and that of the annual "
            f"data{names[1]} {expected[1]}"
        )
    else:
        reason = (
            f"{subject} sets {deaths[0]} deaths against a baseline of {expected[0]}, and the "
            f"annual data {deaths[1]} against {expected[1]}"
        )
    return f", mainly because {reason}"


def _ages(own: Summary, curve: Rolling) -> str:
    if curve.shortcut is not None:
        return (
            f"the two spread the excess differently over the ages, of which the series has "
            f"{len(curve.series.ages)} groups"
        )
    if len({year.payll for year in curve.by_year}) > 1:
        return (
            f"{_subject(own)} gives every excess death of a year the same cost, while the "
            "annual data weigh each by its age"
        )
    return (
        f"{_subject(own)} takes {number(curve.payll, 1)} years for an excess death "
        f"({curve.payll_method}), while the annual data weigh each by its age"
    )
