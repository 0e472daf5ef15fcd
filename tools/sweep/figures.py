"""The figures of a result's JSON or a chart's table that a sentence may be quoting."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations
from typing import Any

from tools.sweep.claims import MONTH, MONTHS, Unit
from tools.sweep.passages import Row

_LIFE = "life expectancy|e0"
_KINDS: list[tuple[str, Unit, int | None, str]] = [
    # The key, its unit, the sign that means harm, and what a sentence that quotes it must say.
    (r"band_(mul_)?(low|high)", "years", 1, "ordinary|band"),
    (r"inner_(low|high)", "years", 1, "four in five"),
    (r"mul_(low|high)", "years", 1, "interval|chance"),
    (r"yll_per_excess_death_(low|high)", "years", None, "interval|chance"),
    (r"yll_per_excess_death", "years", 1, "each|death"),
    (r"p?ayll|e_dagger", "years", None, "each|death"),
    (r"automatic_mul", "years", 1, "automatic|largest"),
    (r"annual_mul", "years", 1, "annual"),
    (r"peak_mul", "years", 1, "peak|highest"),
    (r"mul_standardized", "years", 1, "standard"),
    (r"mul_stationary|e0_loss|e0_lost", "years", 1, f"{_LIFE}|same change"),
    (r"(total_|cause_)?mul", "years", 1, ""),
    (r"e0_change", "years", -1, _LIFE),
    (r"e0_gain_if_deleted", "years", -1, "without"),
    (r"change|from_rates|from_structure", "years", -1, ""),
    (r"(old_)?e0(_baseline|_shock|_expected)?", "years", None, _LIFE),
    (r"baseline|shock|mad|mad_st|cal", "years", None, f"{_LIFE}|mean age|mad|cal"),
    (r"entropy", "years", None, "entropy"),
    (r"(total_)?p_score", "share", 1, r"more|fewer|above|below|\bp\b"),
    (r"excess_share", "share", 1, "share|of (all |the )?deaths"),
    (r"growth", "share", 1, "although"),
    (r"epsilon", "share", 1, "rate|ε"),
    (r"(total_|cumulative_)?excess_deaths", "excess", 1, ""),
    (r"(total_)?(expected_)?deaths", "deaths", None, ""),
    (r"(total_|cumulative_|cause_|p)?yll", "yll", 1, ""),
    (r"total_days", "tally", None, "days"),
]
_TIMES = ("year", "shock", "date", "month", "quarter")
_LABELS = (*_TIMES, "ages", "cause", "name", "place", "sex", "measure")
_SPOKEN = {
    "female": r"women",
    "male": r"\bmen",
    "both": "",
    "e0": f"{_LIFE}|life table",
    "mad": r"mean age|\bmad\b",
    "mad_st": "standardized|madst",
}
_EXTREME = r"\b(most|highest|largest|lowest|from|between|within|finished)\b"


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: Unit
    harm: int | None = None
    """The sign that means life lost. None for a level, which has no direction."""


@cache
def _kind(name: str) -> tuple[Unit, int | None, re.Pattern[str]] | None:
    found = next((kind for kind in _KINDS if re.fullmatch(kind[0], name)), None)
    return found and (found[1], found[2], re.compile(found[3]))


def _own(row: Mapping[str, Any], said: str) -> Iterator[Figure]:
    for name, value in row.items():
        if isinstance(value, float | int) and (kind := _kind(name)) and kind[2].search(said):
            is_saved = name == "yll_per_excess_death" and row.get("mul", 0) < 0
            yield Figure(name, -value if is_saved else value, *kind[:2])


def times_in(text: str) -> set[object]:
    """The years, months, quarters and days that a text names, as the keys of rows have them."""
    found: set[object] = {int(year) for year in re.findall(r"\b(?:1[789]|20)\d\d\b", text)}
    for day, month, year in re.findall(rf"(?:(\d\d?) )?({MONTH}) (\d{{4}})", text, re.IGNORECASE):
        label = f"{year}-{MONTHS.index(month.title()) + 1:02}"
        found.add(f"{label}-{int(day):02}" if day else label)
    for at, name in enumerate(("first", "second", "third", "(?:last|fourth)"), 1):
        quarters = re.findall(rf"(?:q{at}|{name} quarter of) (\d{{4}})", text, re.IGNORECASE)
        found.update(f"{year}-Q{at}" for year in quarters)
    return found


def _alone(label: str) -> str:
    return rf"(?<!\w){re.escape(label)}(?!\w)"


def named(rows: Sequence[Row], said: str) -> list[Row]:
    """The rows that a sentence names, by the first of their labels that tells them apart."""
    labels = [name for name in _LABELS if rows and isinstance(rows[0].get(name), str | int)]
    label = next((name for name in labels if rows[0][name] != rows[-1][name]), None)
    if label is None:
        return list(rows) if len(rows) == 1 else []
    if label in _TIMES:
        times = times_in(said)
        return [r for r in rows if r[label] in times or str(r[label])[:-3] in times]
    words = ((row, str(row[label]).lower().rstrip("*")) for row in rows)
    return [row for row, word in words if re.search(_SPOKEN.get(word, _alone(word)), said)]


def column(rows: Sequence[Row], name: str) -> list[float]:
    return [row[name] for row in rows if isinstance(row.get(name), float | int)]


def figures(record: Mapping[str, Any], said: str) -> Iterator[Figure]:
    """A row's figures count only if `said`, in lower case, names the row or speaks of extremes."""
    rows = record.get("rows") or record.get("years") or []
    yield from _own(record, said)
    for row in named(rows, said):
        yield from _own(row, said)
    for group in _groups(rows, said) if rows and re.search(_EXTREME, said) else ():
        names = [name for name in rows[0] if _kind(name)]
        for extreme in (min, max):
            yield from _own(
                {name: extreme(column(group, name), default=None) for name in names}, said
            )


def _groups(rows: Sequence[Row], said: str) -> list[Sequence[Row]]:
    """The rows that an extreme is taken over."""
    if "past" in said:
        return [rows[:-1]]
    if "baseline" in said and "runs from" in said:  # the chosen baseline may be none of them
        return [rows, *combinations(rows, len(rows) - 1)]
    return [[row for row in rows if not row.get("unfinished")]]
