"""What a briefing says from daily, weekly or monthly deaths, with annual data or without."""

from dataclasses import replace
from datetime import date

import numpy as np

from core.dated.rolling import Rolling
from lifeshock.charts import dated
from lifeshock.charts.plot import Chart
from lifeshock.reports.briefing.content import Finding
from lifeshock.text import dated as sentences
from lifeshock.text import words

_CALM = np.timedelta64(28, "D")  # for how long deaths must stay in the band to be back in it


def curve_chart(result: Rolling) -> Chart:
    chart = dated.curves([result])
    subtitle = f"Years lost per death in each {sentences.window_noun(result)}."
    if result.band:
        subtitle += " Ordinary ones lie in the grey band."
    if (result.flagged | result.incomplete).any():
        subtitle += " Dotted parts are doubtful."
    return replace(chart, subtitle=subtitle)


def back_in_band(result: Rolling) -> date | None:
    """The first window after the peak from which deaths stay in the band for four weeks."""
    if not (result.band and result.peak):
        return None
    dates = result.dates[result.firm]
    above = dates[(result.mul > result.band.mul_high)[result.firm]]
    later = dates[(dates > np.datetime64(result.peak[0])) & (dates <= dates[-1] - _CALM)]
    calm = (day for day in later if not ((above >= day) & (above < day + _CALM)).any())
    return next((day.item() for day in calm), None)


def comeback(result: Rolling) -> str:
    if result.band is None:
        return "Deaths of one cause cannot show when mortality was ordinary again."
    if result.peak_verdict != "loss":
        return "There was no peak, so there is no recovery to date."
    if (back := back_in_band(result)) is None:
        return (
            "After the peak, deaths were not back within the ordinary band for four weeks in a "
            f"row by {words.day(result.dates[result.firm][-1].item())}, the last date that counts."
        )
    text = f"Deaths were back within the ordinary band in {sentences.window_to(result, back)}"
    again = result.dates[result.standing_out & (result.dates > np.datetime64(back))]
    if len(again):
        when = sentences.window_to(result, again[0].item())
        return f"{text}, but rose far above it again in {when}."
    return f"{text}, and stayed there for at least four weeks."


def through_the_year(result: Rolling) -> Finding:
    """Beside an annual result."""
    noun = sentences.window_noun(result)
    if result.band is None:
        said = [f"This counts only {sentences.counted_deaths(result)}, and differs from the total."]
    elif result.peak_verdict == "loss":
        said = [comeback(result)]
    else:
        said = [
            f"No {noun} lies far enough above the band of ordinary {noun}s to be called a peak."
        ]
    said += [sentences.qualification(result), *result.warnings[:1]]
    return Finding(
        "Through the year",
        " ".join(filter(None, said)),
        curve_chart(result),
        sources=[result.series.source],
        notes=[*sentences.unfinished(result), *result.warnings[1:]],
    )
