"""Sentences on the three mean ages at death."""

from collections.abc import Sequence

from core.dated.provisional import PROVISIONAL
from core.mean_ages.decomposition import Average, ThreeAverages
from core.mortality.population import Mortality
from core.notes import Note, weighing
from lifeshock.results.summary import Against
from lifeshock.text.baseline import baseline_name, comparison, yardstick
from lifeshock.text.words import PERSONS, moved, number, the

_NAMES: dict[Average, tuple[str, str]] = {
    "mad": ("the mean age at death", "the real population"),
    "mad_st": ("the standardized mean age at death", "the population with constant births"),
}


def _beside_e0(result: ThreeAverages) -> Average:
    return "mad" if "mad" in result.changes else "mad_st"


def finding(
    result: ThreeAverages, mortality: Mortality, against: Against, notes: Sequence[Note]
) -> str:
    who = f"{PERSONS[mortality.sex]} in {the(mortality.place)}"
    if weighing(notes, "doubt"):
        return (
            f"The figures behind the averages of {who} in {result.year} are in doubt, so no result "
            "can be stated."
        )
    opening = "For"
    if mortality.source.interpolated:
        opening = "By approximate life tables, which hold no year's shock, for"
    elif any(note.kind == PROVISIONAL and note.touches([result.year]) for note in notes):
        opening = "By provisional figures for"
    return _compared(result, f"{opening} {who}", against)


def _compared(result: ThreeAverages, who: str, against: Against) -> str:
    changes, baseline, second = result.changes, result.baseline, _beside_e0(result)
    e0, other, name = changes["e0"].total, changes[second].total, _NAMES[second][0]
    link = "while" if round(e0, 2) * round(other, 2) < 0 else "and"
    if baseline.first == baseline.last == result.year - 1:
        since = f"{baseline.last}{', itself a shock year,' * bool(against.shock_years)}"
        return (
            f"{who}, from {since} to {result.year}, life expectancy {moved(e0)} {link} {name} "
            f"{moved(other)}."
        )
    # Only a trend's rates are applied to the same people. Other baselines keep their own.
    is_carried = baseline.method.foresees_progress
    basis = yardstick(against) if is_carried else comparison(against, as_observed=True)
    return (
        f"{who} in {result.year}, life expectancy was {beside(e0, basis)}, {link} {name} was "
        f"{beside(other)}."
    )


def beside(difference: float, basis: str = "") -> str:
    """
    >>> beside(-1.892, "in 2019"), beside(0.001, "expected"), beside(0.3)
    ('1.89 years lower than in 2019', 'the same as expected', '0.30 years higher')
    """
    if round(difference, 2) == 0:
        return f"the same as {basis}" if basis else "the same"
    size = f"{number(abs(difference))} years {'higher' if difference > 0 else 'lower'}"
    return f"{size} than {basis}" if basis else size


def at_baseline(result: ThreeAverages) -> str:
    """As it follows "than" in a title."""
    baseline = result.baseline
    return f"{'on' if baseline.method.foresees_progress else 'in'} {baseline_name(baseline)}"


def reason(result: ThreeAverages) -> str:
    changes, second = result.changes, _beside_e0(result)
    e0, other, (name, people) = changes["e0"], changes[second], _NAMES[second]
    text = (
        "Each average comes from death rates that act on an age structure. Of the difference in "
        f"life expectancy, {number(e0.rates, signed=True)} years come from the rates alone and "
        f"{number(e0.structure, signed=True)} from the life table's population, which is rebuilt "
        "from the rates as if they had always applied."
    )
    if result.baseline.method.foresees_progress:
        return (
            f"{text} For {name}, both sets of rates act on {people} of {result.year}, so all of "
            "its difference comes from the rates."
        )
    return (
        f"{text} Of that in {name}, {number(other.rates, signed=True)} years come from the rates "
        f"and {number(other.structure, signed=True)} from the age structure of {people}."
    )


def life_expectancies(result: ThreeAverages) -> str:
    return (
        f"Life expectancy was {number(float(result.shock_table.e0))} years in {result.year}, "
        f"against {number(float(result.baseline_table.e0))} at the rates of "
        f"{baseline_name(result.baseline)}."
    )
