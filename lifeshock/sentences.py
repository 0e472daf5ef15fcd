"""What a result says in words. Each sentence is true for a loss, a gain and no clear change."""

from collections.abc import Sequence

from core.averages import ThreeAverages
from core.rolling import Rolling
from core.shock import Shock
from lifeshock.words import PERSONS, capital, day, moved, number, percent, rough, span, the, years

MUL_MEANING = (
    "The Mean Unfulfilled Lifespan (MUL) is how much sooner a year's dead died, on average, than "
    "they would have at the baseline's death rates."
)
NOT_A_FORECAST = (
    "The MUL describes those who died. It is not a forecast for the living, and nor is a fall in "
    "life expectancy during a passing shock."
)
PRIOR_ILLNESS = (
    "Years lost assume that those who died had the average prospects of their age. Many were "
    "already ill, so this overstates the loss somewhat."
)
_SAME = 0.05  # years


def baseline_words(result: Shock) -> str:
    baseline, other = result.baseline, result.reference
    when = f"the {baseline.label}" if baseline.trend else baseline.label
    if other is None:
        return when
    return f"{PERSONS[other.sex]} in {the(other.place)} ({baseline.label})"


def headline(result: Shock) -> str:
    who = f"{PERSONS[result.sex]} who died in {the(result.place)} in {result.year}"
    rates = f" at the death rates of {baseline_words(result)}" if result.reference else ""
    if result.direction == "unclear":
        opening = "No clear gap" if result.reference else "No clear change"
        return f"{opening}: {who} lived about as long as expected{rates}."
    way = "less" if result.direction == "loss" else "longer"
    usual = ""
    if result.ordinary and result.ordinary.mul.holds(result.mul):
        usual = ", which is within the range of earlier years"
    return f"{capital(who)} lived on average {years(result.mul)} {way} than expected{rates}{usual}."


def certainty(result: Shock) -> str:
    text = (
        f"Against {baseline_words(result)}, the MUL is {number(result.mul)} years "
        f"(95\u00a0% interval {span(*result.intervals.mul)})"
    )
    if result.direction == "unclear":
        text += ", which chance alone could explain"
    text += "." if round(result.mul, 2) >= 0 else "; a negative MUL means years gained."
    if ordinary := result.ordinary:
        verdict = "is within that range" if ordinary.mul.holds(result.mul) else "lies outside it"
        text += (
            f" In {ordinary.years[0]}–{ordinary.years[-1]} the same measure ran from "
            f"{span(*ordinary.mul)}: {result.year} {verdict}."
        )
    return text


def totals(result: Shock) -> str:
    loss = result.loss
    days = abs(result.yll_per_person) * 365.25
    return (
        f"There were {rough(float(loss.deaths))} deaths, {rough(float(loss.excess_deaths))} "
        f"{'more' if loss.excess_deaths >= 0 else 'fewer'} than expected "
        f"(P-score {percent(float(loss.p_score))}). In all, {rough(float(loss.yll))} years of "
        f"life were {'lost' if loss.yll >= 0 else 'gained'}: {number(days, 1)} days for each "
        "person in the population."
    )


def twins(result: Shock, standardized: float, standard: str) -> str:
    """Why the MUL, the fall in e0 and the standardized MUL differ here."""
    fall = -result.e0_change
    ages = result.shock_table.age_at_death
    older = result.loss.deaths_by_age @ ages / result.loss.deaths - float(result.shock_table.e0)
    if abs(result.mul - fall) < _SAME:
        first = "The MUL and the fall in life expectancy nearly agree"
        cause = "the real age structure weighs this shock much as the life table's does"
    else:
        first = (
            f"The MUL is {'above' if result.mul > fall else 'below'} the fall in life expectancy"
        )
        cause = (
            "it weighs the same change in death rates by the real population, whose dead were on "
            f"average {years(float(older))} {'older' if older > 0 else 'younger'} than the life "
            "table's"
        )
    return (
        f"{first} ({number(result.mul)} and {number(fall)} years) because {cause}; with the "
        f"{standard} standard population it would be {number(standardized)}."
    )


def baseline_matters(results: Sequence[Shock]) -> str:
    values = [result.mul for result in results]
    if len(results) == 1:
        return "The data allow no other usual baseline"
    if min(values) < 0 < max(values):
        return f"The baseline decides the sign: the MUL runs from {span(min(values), max(values))}"
    return f"Across the usual baselines, the MUL runs from {span(min(values), max(values))} years"


def averages_finding(result: ThreeAverages) -> str:
    changes = result.changes
    e0 = changes["e0"].total
    if "mad" in changes:
        name, other = "the mean age at death", changes["mad"].total
    else:
        name, other = "the standardized mean age at death", changes["mad_st"].total
    link = "while" if round(e0, 2) * round(other, 2) < 0 else "and"
    return f"In {result.year}, life expectancy {moved(e0)} {link} {name} {moved(other)}."


def averages_reason(result: ThreeAverages) -> str:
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


def window_name(result: Rolling) -> str:
    step = result.series.step
    if step in ("month", "quarter"):
        return f"{step}ly"
    return "seven-day" if result.window == 7 else f"{result.window}-day"


def peak(result: Rolling) -> str:
    place, found = the(result.series.place), result.peak
    if found is None:
        return f"Every window in {place} holds a reporting artefact"
    when, mul = found
    if mul <= 0:
        return f"Deaths in {place} stayed at or below the expected throughout"
    step = result.series.step
    window = f"the {result.window} days to {day(when)}"
    if step in ("month", "quarter"):
        window = f"{when:%B %Y}" if step == "month" else f"the quarter to {when:%B %Y}"
    elif result.window == 7:
        window = f"the week to {day(when)}"
    return f"In {place}, the MUL peaked at {years(mul)} in {window}"


def rolling_method(result: Rolling) -> str:
    payll = f"{number(result.payll, 1)} years, {result.payll_method}"
    if result.shortcut is not None:
        how = f"Each age group loses its own years. The shortcut uses a PAYLL of {payll}."
    else:
        how = f"Years lost per death (PAYLL): {payll}."
    return f"{how} Expected deaths: {result.expected_method}."


def artefacts(result: Rolling) -> list[str]:
    notes = []
    if result.artefacts:
        first = "; ".join(
            f"a {a.kind} of {number(abs(a.deaths), 0)} on {day(a.date)}"
            for a in sorted(result.artefacts, key=lambda a: -abs(a.deaths))[:4]
        )
        more = f"; and {len(result.artefacts) - 4} more" if len(result.artefacts) > 4 else ""
        notes.append("Windows that hold a reporting artefact are dotted and cannot be the peak.")
        notes.append(f"In {the(result.series.place)}: {first}{more}.")
    if result.incomplete.any():
        notes.append("The last values (dotted) fall short and probably lack late registrations.")
    return notes
