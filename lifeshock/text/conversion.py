"""Sentences on converting between years of life lost and life expectancy."""

from lifeshock.studies.annual import Study
from lifeshock.text.baseline import baseline_name
from lifeshock.text.titles import as_sentence
from lifeshock.text.words import number, percent, population, rough, years


def _rates(study: Study) -> str:
    carried = f", carried to {study.year}" * study.baseline.method.foresees_progress
    return f"death rates of {baseline_name(study.baseline)}{carried}"


def whose_rates(study: Study) -> str:
    return f"{population(study.place, study.selection.sex)}, {_rates(study)}"


def equivalence(study: Study) -> str:
    converter, epsilon = study.converter, study.epsilon
    finding = (
        f"{_years_of_life(converter.crude(epsilon).total)} in a year equal "
        f"{years(float(converter.exact_e0_loss(epsilon)))} of life expectancy"
    )
    return as_sentence(finding, study.place, study.selection.sex, study.first_year_notes)


def _years_of_life(total: float) -> str:
    return f"{rough(total)} years of life {'lost' if total >= 0 else 'gained'}"


def reason(study: Study) -> str:
    converter, epsilon, to_age = study.converter, study.epsilon, study.selection.to_age
    return (
        f"Both follow when the {_rates(study)}{',' * study.baseline.trend} all "
        f"{'rise' if epsilon >= 0 else 'fall'} by {percent(abs(epsilon))} in the population of "
        f"{study.year} (Brand and others 2019). One death costs {years(converter.e_dagger)} in the "
        "life table (e†); as a share of life expectancy, the entropy, that is "
        f"{number(converter.entropy, 3)}. Counting only the years before age {to_age} (PYLL) gives "
        f"{_years_of_life(converter.potential_years_lost(epsilon, to_age))}."
    )
