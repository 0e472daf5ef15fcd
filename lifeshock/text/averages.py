"""Sentences on the three mean ages at death."""

from core.mean_ages.decomposition import ThreeAverages
from lifeshock.text.words import moved, number


def finding(result: ThreeAverages) -> str:
    changes = result.changes
    e0 = changes["e0"].total
    if "mad" in changes:
        name, other = "the mean age at death", changes["mad"].total
    else:
        name, other = "the standardized mean age at death", changes["mad_st"].total
    link = "while" if round(e0, 2) * round(other, 2) < 0 else "and"
    baseline = result.baseline
    is_forecast = baseline.method.foresees_progress
    said = _against_forecast if is_forecast else moved
    is_plain = is_forecast or baseline.first == baseline.last == result.year - 1
    against = "" if is_plain else f", against {baseline.label}"
    return f"In {result.year}, life expectancy {said(e0)} {link} {name} {said(other)}{against}."


def _against_forecast(gap: float) -> str:
    if round(gap, 2) == 0:
        return "was as expected"
    return f"was {number(abs(gap))} years {'higher' if gap > 0 else 'lower'} than expected"


def reason(result: ThreeAverages) -> str:
    changes = result.changes
    e0, other = changes["e0"], changes.get("mad", changes["mad_st"])
    real = "real" if "mad" in changes else "constant-birth"
    return (
        "Each average is death rates applied to an age structure. The change in rates alone moved "
        f"life expectancy by {number(e0.rates, signed=True)} years. But the life table's "
        "population is rebuilt from each year's rates, as if they had always applied, and that "
        f"moved it by {number(e0.structure, signed=True)}. The {real} population changes slowly: "
        f"its structure moved the mean age at death by {number(other.structure, signed=True)}, "
        f"beside {number(other.rates, signed=True)} from the rates."
    )


def life_expectancies(result: ThreeAverages) -> str:
    return (
        f"Life expectancy was {number(float(result.shock_table.e0))} years in {result.year}, "
        f"against {number(float(result.baseline_table.e0))} at the rates of "
        f"{result.baseline.label}."
    )
