"""Five steps from a mean age at death to the MUL, told on the selected place's own data."""

from lifeshock import words
from lifeshock.charts import averages, shock, trajectory
from lifeshock.charts.plot import Chart
from lifeshock.sentences.averages import finding
from lifeshock.study import Study

TITLES = (
    "What is a mean age at death?",
    "It carries the population's history",
    "Life expectancy is a mean age at death too",
    "Ask instead what the dead lost",
    "The fall in e0 is the MUL of a stationary population",
)


def step(study: Study, number: int) -> tuple[str, Chart]:
    """The text and the chart of a step, counted from 1."""
    result, mortality = study.shock, study.mortality
    found = study.averages
    years = trajectory.year_range(study.trends, study.baseline, study.year, None)
    means = {name: words.number(d.mean, 1) for name, d in found.after.items()}

    def over_time(*names: str) -> Chart:
        return trajectory.trajectory(study.trends, study.baseline, study.year, years, names=names)

    if number == 1:
        return (
            f"In {study.year}, {words.rough(float(result.loss.deaths))} "
            f"{words.PERSONS[result.sex]} died in {words.the(study.place)}. Add up their ages "
            f"and divide by their number: {means['mad']} years. That is the mean age at death, "
            "MAD. It looks like a measure of how long people live, but a disease that kills the "
            "very old can push it up."
        ), averages.distribution(found, "mad", mortality) if "mad" in found.before else over_time(
            "mad"
        )
    if number == 2:
        return (
            "MAD also depends on how many people there are at each age, and so on births and "
            "migration long ago. Imagine the same death rates in a country with the same number "
            f"of births every year and no migrants. Its mean age at death, MADst, is "
            f"{means['mad_st']}. Past mortality still shapes it."
        ), over_time("mad", "mad_st")
    if number == 3:
        return (
            "Now remove the past as well: let this year's death rates apply for ever. The result "
            f"is a stationary population, and its mean age at death, {means['e0']}, is life "
            f"expectancy. It answers to a shock at once. {finding(found)}"
        ), over_time(*trajectory.THREE)
    if number == 4:
        return (
            "Nobody will live a whole life under one year's shock, so a change in life expectancy "
            "is no forecast. Count the deaths beyond the expected, give each the years that a "
            "person of that age still had to live, and divide by all deaths. That is the Mean "
            f"Unfulfilled Lifespan: {words.number(result.mul)} years."
        ), shock.by_age(result) if result.split_withheld else shock.area(result)
    return (
        "Do the same sum in the stationary population in place of the real one. It gives "
        f"{words.number(float(result.stationary.mul))} years, and life expectancy "
        f"{words.moved(result.e0_change)}. They always agree: the fall in life expectancy is the "
        "MUL, standardized for age, just as life expectancy is the mean age at death, "
        "standardized for age."
    ), shock.weightings_by_age(result)
