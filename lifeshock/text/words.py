"""How numbers, places and people are written everywhere."""

import math
from collections.abc import Iterable, Sequence
from datetime import date
from statistics import median_low

from core.provenance import Place, Source
from core.types import Sex

SEX_LABELS: dict[Sex, str] = {"both": "Both sexes", "female": "Women", "male": "Men"}
PERSONS: dict[Sex, str] = {"both": "people", "female": "women", "male": "men"}
_WITH_ARTICLE = ("United ", "Netherlands", "Philippines", "Bahamas", "Gambia", "Maldives", "World")


def number(value: float, digits: int = 2, *, signed: bool = False) -> str:
    """With a true minus sign, and never "−0.00".

    >>> number(-1234.5, 1), number(-0.001), number(0.4, signed=True), number(float("nan"))
    ('−1,234.5', '0.00', '+0.40', '–')
    """
    if not math.isfinite(value):
        return "–"
    rounded = round(float(value), digits)
    sign = "−" if rounded < 0 else "+" if signed and rounded > 0 else ""
    return f"{sign}{abs(rounded):,.{digits}f}"


def percent(share: float, digits: int = 1) -> str:
    return f"{number(100 * share, digits)}\u00a0%"


def rough_percent(share: float) -> str:
    return percent(abs(share), 0 if abs(share) >= 0.095 else 1)


def years(value: float) -> str:
    """A size in years for a sentence, without its sign.

    >>> years(2.238), years(-0.17)
    ('2.2 years', '0.17 years')
    """
    return f"{number(abs(value), 1 if abs(value) >= 0.995 else 2)} years"


def rough(count: float, digits: int = 3) -> str:
    """A size to a few significant digits.

    >>> rough(7_572_548), rough(-491_763), rough(30.01), rough(1_384_044, 2)
    ('7.57 million', '492,000', '30', '1.4 million')
    >>> rough(2_960_000, 2), rough(55.46)
    ('3.0 million', '55')
    """
    size = abs(float(count))
    if size >= 10**digits:  # a smaller one would be rounded twice
        size = float(f"{size:.{digits}g}")
    if size < 1e6:
        return f"{size:,.0f}"
    millions = f"{size / 1e6:,g}"
    return f"{millions}{'.0' * (len(millions) == 1)} million"


def side(difference: float) -> str:
    return "above" if difference > 0 else "below"


def duration(size: float) -> str:
    """A size given in years, in the unit that suits it.

    >>> duration(2.24), duration(0.3), duration(-0.023), duration(1 / 365), duration(0.001)
    ('2.2 years', '4 months', '8 days', '1 day', 'less than a day')
    """
    days = abs(size) * 365.25
    if abs(size) >= 0.95:
        return years(size)
    if days >= 60:
        return f"{12 * abs(size):.0f} months"
    return "less than a day" if days < 0.95 else "1 day" if days < 1.5 else f"{days:.0f} days"


def span(low: float, high: float, digits: int = 2) -> str:
    return f"{number(low, digits)} to {number(high, digits)}"


def moved(change: float, digits: int = 2) -> str:
    """
    >>> moved(-1.892), moved(0.001)
    ('fell by 1.89 years', 'did not change')
    """
    if round(change, digits) == 0:
        return "did not change"
    return f"{'rose' if change > 0 else 'fell'} by {number(abs(change), digits)} years"


def the(place: Place) -> str:
    takes_article = place.name.startswith(_WITH_ARTICLE) or place.name.endswith(
        ("Islands", "Republic")
    )
    return f"the {place.name}" if takes_article and place.iso3 else place.name


def population(place: Place, sex: Sex) -> str:
    return f"{place.name}, {SEX_LABELS[sex].lower()}"


def people_in(place: Place, sex: Sex) -> str:
    """The place alone stands for both sexes."""
    return the(place) if sex == "both" else f"{PERSONS[sex]} in {the(place)}"


def among(sex: Sex) -> str:
    """With its leading space, since both sexes need no word."""
    return "" if sex == "both" else f" among {PERSONS[sex]}"


def day(when: date, *, year: bool = True) -> str:
    return f"{when.day} {when:%B}" + (f" {when.year}" if year else "")


def between(first: date, last: date) -> str:
    """
    >>> between(date(2020, 1, 1), date(2021, 12, 31)), between(date(2020, 3, 1), date(2020, 5, 9))
    ('in 2020–2021', 'from 1 March to 9 May 2020')
    """
    if (first.month, first.day, last.month, last.day) == (1, 1, 12, 31):
        return f"in {first.year}" + (f"–{last.year}" if last.year > first.year else "")
    if first == last:
        return f"on {day(first)}"
    if (first.year, first.month) == (last.year, last.month):
        return f"from {first.day} to {day(last)}"
    return f"from {day(first, year=first.year != last.year)} to {day(last)}"


def period_name(label: str, month: str = "%b") -> str:
    """
    >>> period_name("2020-Q2"), period_name("2020-04")
    ('Q2 2020', 'Apr 2020')
    """
    year, part = label.split("-")
    return f"{part} {year}" if "Q" in part else f"{date(int(year), int(part), 1):{month} %Y}"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def listed(items: Iterable[object]) -> str:
    """
    >>> listed([1773, 1918, 2020])
    '1773, 1918 and 2020'
    """
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last


def credit(*sources: Source) -> str:
    return "; ".join(dict.fromkeys(source.name for source in sources))


def citation(source: Source) -> str:
    return f"{source.citation or source.name} (licence: {source.licence})."


def marked_name(name: str, source: Source) -> str:
    return f"{name}*" if source.modelled else name


def modelled_note(sources: Iterable[Source]) -> str:
    modelled = any(source.modelled for source in sources)
    return "* Modelled or reconstructed counts, not registered ones." if modelled else ""


def cell(value: object) -> str:
    """A value of a record, as a table for people shows it.

    >>> cell(1234.5), cell(2.23849), cell(0.00123), cell(True), cell(None)
    ('1,234', '2.238', '0.001230', 'yes', '')
    """
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, float):
        return "" if value is None else str(value)
    return f"{value:,.{_digits(abs(value))}f}"


def cells(column: Sequence[object]) -> list[str]:
    """With the same decimals throughout, as suit the middle one of its figures.

    >>> cells([42582.4, -531.9, 9519.0])
    ['42,582', '-532', '9,519']
    """
    sizes = [abs(value) for value in column if isinstance(value, float) and value]
    digits = _digits(median_low(sizes)) if sizes else 0
    return [f"{v:z,.{digits}f}" if isinstance(v, float) else cell(v) for v in column]


def _digits(size: float) -> int:
    return 0 if size >= 1000 else 3 if size >= 1 else 6 if 0 < size < 0.01 else 4
