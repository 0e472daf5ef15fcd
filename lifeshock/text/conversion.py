"""Sentences on converting between years of life lost and life expectancy."""

from core.provenance import Place
from core.scenarios.conversion import Converter
from lifeshock.studies.annual import Study
from lifeshock.text.words import number, percent, population, rough, the, years


def whose_rates(study: Study) -> str:
    return f"{population(study.place, study.selection.sex)}, death rates of {study.baseline.label}"


def equivalence(place: Place, converter: Converter, epsilon: float) -> str:
    total = converter.crude(epsilon).total
    return (
        f"In {the(place)}, {rough(total)} years of life {'lost' if total >= 0 else 'gained'} in a "
        f"year equal {years(float(converter.exact_e0_loss(epsilon)))} of life expectancy."
    )


def reason(converter: Converter, epsilon: float, to_age: int) -> str:
    return (
        f"Both follow when every death rate changes by {percent(epsilon)} (Brand and others "
        f"2019). One death costs {years(converter.e_dagger)} in the life table (e†); as a share of "
        f"life expectancy, the entropy, that is {number(converter.entropy, 3)}. Counting only the "
        f"years before age {to_age} (PYLL) gives "
        f"{rough(converter.potential_years_lost(epsilon, to_age))}."
    )
