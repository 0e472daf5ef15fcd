"""What a briefing says from daily, weekly or monthly deaths, with annual data or without."""

from dataclasses import replace
from datetime import date

import numpy as np

from core.rolling import Rolling
from lifeshock import words
from lifeshock.charts import within
from lifeshock.charts.plot import Chart
from lifeshock.reports.briefing.content import Finding

_CALM = np.timedelta64(28, "D")  # for how long deaths must stay in the band to be back in it


def window(result: Rolling, last_day: date) -> str:
    step = result.series.step
    if step in ("month", "quarter"):
        return f"{last_day:%B %Y}" if step == "month" else f"the quarter to {last_day:%B %Y}"
    length = "week" if result.window == 7 else f"{result.window} days"
    return words.day(last_day) if result.window == 1 else f"the {length} to {words.day(last_day)}"


def unit(result: Rolling) -> str:
    if result.series.step in ("month", "quarter"):
        return result.series.step
    return {1: "day", 7: "week"}.get(result.window, f"period of {result.window} days")


def curve_chart(result: Rolling) -> Chart:
    title = f"No {unit(result)} stands out from the ordinary"
    if result.peak and result.peak_verdict != "ordinary":
        when, mul = result.peak
        title = f"The loss peaked at {words.years(mul)} in {window(result, when)}"
    subtitle = f"Years lost per death in each {unit(result)}, from {result.series.description}."
    chart = within.curves([replace(result, shortcut=None)])
    return replace(chart, title=title, subtitle=subtitle)


def comeback(result: Rolling) -> str:
    """When deaths were back in the ordinary band after the peak, and whether they stayed there."""
    if result.band is None:
        return "Deaths of one cause cannot show when mortality was ordinary again."
    if result.peak is None or result.peak_verdict != "loss":
        return f"No {unit(result)} was a clear loss, so there is no recovery to date."
    dates, after = result.dates[result.firm], np.datetime64(result.peak[0])
    above = dates[(result.mul > result.band.mul_high)[result.firm]]
    for day in dates[(dates > after) & (dates <= dates[-1] - _CALM)]:
        if not ((above >= day) & (above < day + _CALM)).any():
            again = result.dates[result.standing_out & (result.dates > day)]
            back = f"Deaths were back within the ordinary band in {window(result, day.item())}"
            if len(again):
                return f"{back}, but rose far above it again in {window(result, again[0].item())}."
            return f"{back}, and stayed there for at least four weeks."
    return (
        f"By {words.day(dates[-1].item())}, the last date shown, deaths had not stayed within the "
        "ordinary band for four weeks in a row."
    )


def through_the_year(result: Rolling) -> Finding:
    """Beside an annual result."""
    text = f"The chart follows the loss from {unit(result)} to {unit(result)}. "
    if result.band is None:
        text += "It counts the reported deaths of one cause only, so it differs from the total."
    elif result.peak_verdict == "loss":
        text += comeback(result)
    else:
        text += "None lies far enough above the grey band of ordinary values to be called a peak."
    return Finding("Through the year", " ".join([text, *result.warnings[:1]]), curve_chart(result))
