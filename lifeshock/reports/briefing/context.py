"""The second page of an annual briefing: other years, recovery, causes and the weeks."""

import math
from dataclasses import replace

from core.annual.shock import Shock
from core.errors import LifeshockError
from lifeshock.charts import history, recovery, trajectory
from lifeshock.charts.bands import BAND_NOTE
from lifeshock.keys.selection import AUTO
from lifeshock.reports.briefing import weeks
from lifeshock.reports.briefing.content import Finding
from lifeshock.studies.annual import Study
from lifeshock.studies.dated import curve
from lifeshock.text import recovery as comebacks
from lifeshock.text import words
from lifeshock.text.headline import is_expectation

_YEARS_BEFORE, _YEARS_AFTER = 40, 10
_MOST_YEARS_LISTED = 6


def among_other_years(study: Study) -> Finding:
    result = study.shock
    shown = result.year - _YEARS_BEFORE, result.span.last + _YEARS_AFTER
    chart = history.history(study, shown)
    subtitle = "Years lost per death, each year against its own automatic baseline."
    text = (
        "Even without a shock, a year lies a little above or below what was expected. "
        f"{BAND_NOTE} Red is a clear loss and blue a clear gain."
    )
    return Finding(
        "Among other years",
        f"{_each_year(result)} {text}".strip(),
        replace(chart, subtitle=subtitle),
    )


def _each_year(result: Shock) -> str:
    """Against the automatic baseline, as the chart is."""
    years = [(year.year, year.judgement.automatic) for year in result.each_year]
    parts = [
        f"{'gained' if found.mul < 0 else 'lost'} {words.years(found.mul)} in {year}"
        + (" (no clear change)" if found.verdict == "ordinary" else "")
        for year, found in years
        if found
    ]
    if not parts or len(parts) < len(years) or len(parts) > _MOST_YEARS_LISTED:
        return ""
    opening = "Those" if result.judgement.is_automatic else "Against the automatic baseline, those"
    return f"{opening} who died {words.listed(parts)}."


def _as_expected(study: Study) -> tuple[Study, str]:
    """A baseline that is no expectation can date no peak or recovery, so the automatic one does.

    With the words that then open the finding.
    """
    if is_expectation(study.shock):
        return study, ""
    automatic = study.changed(baseline=AUTO, trend=False)
    return automatic, "This is measured against the automatic baseline. "


def comeback(chosen: Study) -> Finding:
    study, opening = _as_expected(chosen)
    text = comebacks.comeback(study.recovery, study.shock)
    if study.recovery.left_band and study.recovery.rows[-1].year > study.span.last:
        text += f" {comebacks.cumulative_excess(study.recovery)}"
    subtitle = f"Life expectancy at birth, in years. {BAND_NOTE}"
    chart = replace(recovery.life_expectancy(study), subtitle=subtitle)
    return Finding("Recovery", opening + text, chart)


def through_the_year(chosen: Study) -> Finding:
    study, opening = _as_expected(chosen)
    finding = weeks.through_the_year(curve(study, all_causes_first=True))
    return replace(finding, text=opening + finding.text)


def gap_over_time(study: Study) -> Finding:
    chosen, result = study.selection, study.shock
    other = study.changed(
        country=chosen.against or chosen.country, sex=chosen.against_sex or chosen.sex
    )
    sides = study.trends, other.trends
    if sides[0].place.key == sides[1].place.key:
        names = [words.SEX_LABELS[side.sex] for side in sides]
    else:
        names = [side.place.name for side in sides]
    e0 = [dict(zip(side.years.tolist(), side.e0.tolist(), strict=True)) for side in sides]
    after = 0 if any(side.source.interpolated for side in sides) else _YEARS_AFTER  # projections
    near = range(result.year - _YEARS_BEFORE, result.span.last + after + 1)
    gaps = {y: e0[0][y] - e0[1][y] for y in near if y in e0[0] and y in e0[1]}
    gaps = {year: gap for year, gap in gaps.items() if math.isfinite(gap)}
    if len(gaps) < 2:
        raise LifeshockError("The two populations have fewer than two years in common.")
    named = {
        str(number): replace(side, place=replace(side.place, name=name))
        for number, (side, name) in enumerate(zip(sides, names, strict=True))
    }
    first, last = min(gaps), max(gaps)
    then, now = (f"{words.years(gaps[y])} {words.side(gaps[y])}" for y in (first, last))
    who, whom = (f"{words.PERSONS[side.sex]} in {words.the(side.place)}" for side in sides)
    chart = replace(
        trajectory.countries(named, result.year, (first, last)),
        title=f"In {last}, the gap in life expectancy was {words.years(gaps[last])}",
        subtitle="Life expectancy at birth, in years.",
    )
    return Finding(
        "The gap over time",
        f"In {first}, the life expectancy of {who} was {then} that of {whom}. In {last}, it was "
        f"{now} it.",
        chart,
    )
