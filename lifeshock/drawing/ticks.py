"""Round numbers and dates along an axis. A date is a number of days since 1970."""

import math
import re
from datetime import date, timedelta

from lifeshock import words

Tick = tuple[float, str]
EPOCH = date(1970, 1, 1)
_MONTH_STEPS = (1, 2, 3, 6, 12, 24, 60, 120, 240)
_FORMAT = re.compile(r"(?P<sign>\+?)(?P<comma>,?)(?:\.(?P<digits>\d))?~?(?P<kind>[a-z%]?)")


def round_step(span: float, most: float) -> float:
    """
    >>> round_step(7.3, 5), round_step(0.4, 5)
    (2.0, 0.1)
    """
    rough = span / max(most, 1)
    unit = 10.0 ** math.floor(math.log10(rough))
    return next(factor * unit for factor in (1, 2, 5, 10) if factor * unit >= rough * 0.999)


def written(value: float, step: float, form: str) -> str:
    """In one of the d3 formats that the charts use. Thousands are written out, with no k or M.

    >>> written(2020, 5, "d"), written(0.25, 0.05, "+.0%"), written(-15000, 5000, "")
    ('2020', '+25\\xa0%', '−15,000')
    """
    found = _FORMAT.fullmatch(form)
    sign, comma, digits, kind = found.groups() if found else ("", "", None, "")
    scale = 100 if kind == "%" else 1
    needed = len(f"{step * scale:.8f}".rstrip("0").partition(".")[2])
    places = max(needed, int(digits) if digits and kind in ("f", "%") else 0)
    text = words.number(value * scale, places, signed=bool(sign))
    if not comma and (kind in ("d", "f") or (step < 100 and 1500 < value < 2500)):
        text = text.replace(",", "")  # years
    return f"{text}\u00a0%" if kind == "%" else text


def numbers(low: float, high: float, step: float, form: str) -> list[Tick]:
    start, end = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    values = [count * step for count in range(start, end + 1)]
    return [(value, written(value, step, form)) for value in values]


def dates(low: float, high: float, most: float) -> list[Tick]:
    """The year stands under the first tick that it has.

    >>> [text for _, text in dates(18262, 18700, 5)]
    ['Jan<br>2020', 'Apr', 'Jul', 'Oct', 'Jan<br>2021']
    """
    first, last = (EPOCH + timedelta(days) for days in (math.ceil(low), math.floor(high)))
    months = (high - low) / 30.44
    if months < 3:
        step = max(1, math.ceil((high - low) / max(most, 1)))
        days = [first + timedelta(count) for count in range(0, (last - first).days + 1, step)]
        named = [(day, f"{day.day} {day:%b}") for day in days]
    else:
        step = next((s for s in _MONTH_STEPS if months / s <= most), _MONTH_STEPS[-1])
        counts = range(12 * first.year, 12 * last.year + 12)
        days = [date(count // 12, count % 12 + 1, 1) for count in counts if count % step == 0]
        named = [(day, f"{day:%b}" if step < 12 else "") for day in days if first <= day <= last]
    ticks, year = [], None
    for day, name in named:
        lines = [name, str(day.year) if day.year != year else ""]
        ticks.append((float((day - EPOCH).days), "<br>".join(filter(None, lines))))
        year = day.year
    return ticks
