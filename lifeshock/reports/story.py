"""From a mean age at death to the MUL, step by step, on the selected place's own data."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from core.span import Span
from lifeshock.charts import averages, learn, shock, trajectory
from lifeshock.charts.doubt import unless_doubted
from lifeshock.charts.plot import Chart
from lifeshock.results.summary import Summary
from lifeshock.studies.annual import Study
from lifeshock.text import words
from lifeshock.text.baseline import baseline_words, yardstick
from lifeshock.text.notes import worded


@dataclass(frozen=True)
class Step:
    title: str
    paragraphs: list[str]
    chart: Chart


def step(study: Study, number: int) -> Step:
    """Counted from 1. Of a shock of several years it tells the first."""
    study = study.changed(shock=Span.of(study.year))
    told = STEPS[number - 1](study)
    if STEPS[number - 1] not in _OF_THE_SHOCK:
        return told
    found = study.summary
    paragraphs = [*told.paragraphs, *_caveats(found)]
    return replace(told, paragraphs=paragraphs, chart=unless_doubted(told.chart, found.notes))


def _caveats(found: Summary) -> list[str]:
    """A lesson works on any year, but must not pass every year off as a shock."""
    said = worded(found.notes, "page", "doubt", "warning")
    if found.verdict == "ordinary" and not found.leaning:
        said.insert(0, f"{found.span.label} cannot be told from an ordinary year here.")
    return [" ".join([*said, "So take these figures as an illustration."])] if said else []


def _over_time(study: Study, *names: str) -> Chart:
    years = trajectory.year_range(study.trends, study.baseline, study.year, None)
    return trajectory.trajectory(study.trends, study.baseline, study.year, years, names=names)


def _mean(study: Study, name: str) -> str:
    means = {str(key): found.mean for key, found in study.averages.after.items()}
    return f"{words.number(means[name], 1)} years"


def _against_baseline(study: Study) -> str:
    change = study.shock.e0_change
    side = "higher" if change > 0 else "lower"
    return f"{words.years(change)} {side} than {yardstick(study.against)}"


def _mean_age(study: Study) -> Step:
    result, found = study.shock, study.averages
    paragraphs = [
        f"In {study.year}, {words.rough(float(result.loss.deaths))} {words.PERSONS[result.sex]} "
        f"died in {words.the(study.place)}. Add up their ages and divide by their number, and "
        f"you get {_mean(study, 'mad')}. That is the mean age at death, or MAD.",
        "It looks like a measure of how long people live. But a disease that kills the very old "
        "can push it up.",
    ]
    chart = averages.one_year(found, study.mortality)
    return Step("What is a mean age at death?", paragraphs, chart)


def _history(study: Study) -> Step:
    paragraphs = [
        "The mean age at death also depends on how many people there are at each age, and so on "
        "births and migration long ago.",
        "Imagine the same death rates in a country with the same number of births every year and "
        f"no migrants. Its mean age at death, called MADst, would be {_mean(study, 'mad_st')}. "
        "The death rates of the past still shape it.",
    ]
    return Step(
        "It carries the population's history", paragraphs, _over_time(study, "mad", "mad_st")
    )


def _life_expectancy(study: Study) -> Step:
    paragraphs = [
        f"Now remove the past as well, and let the death rates of {study.year} apply for ever. "
        "The result is called a stationary population. Its mean age at death, "
        f"{_mean(study, 'e0')}, is the life expectancy, written e0.",
        "Because it forgets every other year, life expectancy answers to a shock at once.",
    ]
    chart = _over_time(study, *trajectory.THREE)
    return Step("Life expectancy is a mean age at death too", paragraphs, chart)


def _not_everyone(study: Study) -> Step:
    result = study.shock
    size = words.years(result.e0_change)
    move, verb = ("rise", "gains") if result.e0_change > 0 else ("fall", "loses")
    paragraphs = [
        f"In {study.year}, life expectancy{words.among(result.sex)} was "
        f"{_against_baseline(study)}. That is what a newborn {verb} if every year of its life is "
        f"like {study.year}.",
        "A shock passes, so each person meets its death rates once, at one age. For the average "
        f"person that is a {'loss' if result.mul >= 0 else 'gain'} of "
        f"{words.duration(result.yll_per_person)}. If the old rates return, those who survive can "
        "expect to live as long as before.",
    ]
    title = f"A {move} of {size} does not mean that everyone {verb} {size}"
    return Step(title, paragraphs, learn.lasting_or_passing(result))


def _unfulfilled(study: Study) -> Step:
    result = study.shock
    paragraphs = [
        "Count the deaths beyond those that the baseline would have brought. Give each of them "
        "the years that a person of that age still had to live. Divide the sum by all deaths.",
        f"That is the Mean Unfulfilled Lifespan, or MUL: {words.number(result.mul)} years in "
        f"{study.year}. "
        + (
            "It says how much sooner those who died did so, on average."
            if result.mul >= 0
            else "It is below zero, because lives were longer than at the baseline's rates."
        ),
    ]
    chart = shock.by_age(result) if result.split_withheld else shock.area(result)
    return Step("Ask instead what those who died lost", paragraphs, chart)


def _stationary(study: Study) -> Step:
    result = study.shock
    paragraphs = [
        "Do the same sum in the stationary population in place of the real one. It gives "
        f"{words.number(result.mul_stationary)} years, and life expectancy was "
        f"{_against_baseline(study)}. The two always agree.",
        "So the fall in life expectancy is the MUL, standardized for age, just as life expectancy "
        "is the mean age at death, standardized for age.",
    ]
    title = "The fall in life expectancy is an MUL too"
    return Step(title, paragraphs, shock.weightings_by_age(result))


def _whose_years(study: Study) -> Step:
    result = study.shock
    verb = "lost" if result.mul >= 0 else "gained"
    paragraphs = [
        f"In {study.year}, {words.rough(float(result.loss.yll))} years of life were {verb}"
        f"{words.among(result.sex)} against {baseline_words(study.summary)}. How large that "
        "sounds depends on whom you divide it by.",
        "The MUL divides it by all who died, and the change in life expectancy does the same in "
        "a stationary population. Both describe the people who died. Neither is a forecast for "
        "the living.",
    ]
    return Step("Always ask: whose years?", paragraphs, learn.shared_out(result))


STEPS: tuple[Callable[[Study], Step], ...] = (
    _mean_age,
    _history,
    _life_expectancy,
    _not_everyone,
    _unfulfilled,
    _stationary,
    _whose_years,
)
_OF_THE_SHOCK = STEPS[STEPS.index(_not_everyone) :]
