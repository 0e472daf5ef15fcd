"""Figures that a reader could work out from a result: differences, shares and tallies."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from tools.sweep.figures import Figure, column, named, times_in
from tools.sweep.passages import Row

Record = Mapping[str, Any]


def _of_totals(record: Record, rows: Sequence[Row], said: str) -> Iterator[Figure]:
    if "yll_per_person" in record:
        yield Figure("expected deaths", record["deaths"] - record["excess_deaths"], "deaths")
        yield Figure("days a person", record["yll_per_person"] * 365.25, "days", 1)
    if record.get("total_deaths"):
        excess = record["total_excess_deaths"]
        if "of all deaths" in said:
            yield Figure("share of deaths", excess / record["total_deaths"], "share", 1)
        if "each" in said and excess:
            yield Figure("years each", record["total_yll"] / excess, "years")
    if record.get("mul") and "made up" in said:
        for row in named(rows, said):
            yield Figure("share of the MUL", row.get("mul", 0) / record["mul"], "share")


def _differences(record: Record, rows: Sequence[Row], said: str) -> Iterator[Figure]:
    chosen = named(rows, said)
    for row in chosen:
        levels: Row = {"old_e0": record.get("old_e0"), **row}
        for one, other, cue in (
            ("e0", "e0_expected", ""),
            ("e0", "old_e0", ""),
            ("cal", "e0", "cal"),
        ):
            if levels.get(one) and levels.get(other) and cue in said:
                yield Figure(f"{one} − {other}", levels[one] - levels[other], "years", -1)
    if len(chosen) == 2 and "year" in chosen[0]:
        for name in chosen[0]:
            if len(ends := column(chosen, name)) == 2 and (name == "e0" or name.lower() in said):
                yield Figure(f"change in {name}", ends[1] - ends[0], "years", -1)
                yield from (Figure(name, end, "years") for end in ends)
    if "gap" in said and rows and {"place", "year", "e0"} <= rows[0].keys():
        for year in times_in(said):
            if len(sides := column([row for row in rows if row["year"] == year], "e0")) == 2:
                yield Figure("gap in e0", sides[0] - sides[1], "years", -1)
    for row in rows if "peak" in said and record.get("peak_date") else ():
        if row.get("date") == record["peak_date"]:
            ratio = row["deaths"] / row["expected_deaths"]
            yield Figure("ratio at the peak", ratio, "ratio")
            yield Figure("P at the peak", ratio - 1, "share", 1)
    if rows and "fitted" in rows[0]:
        misses = [abs(row["e0"] - row["e0_expected"]) for row in rows if row["fitted"]]
        yield Figure("largest miss", max(misses, default=0), "years")


def _of_tables(record: Record, rows: Sequence[Row], said: str) -> Iterator[Figure]:
    """Life tables, and the converter's scales."""
    yield from (Figure("e0", row["ex"], "years") for row in rows if "ex" in row and not row["age"])
    scales = [row for row in rows if "standardization" in row]
    yield from (Figure("yll", row["yll"], "yll", 1) for row in scales[:1] if "yll" in row)
    if own := [row for row in scales if row["standardization"] == "Life table"]:
        misses = (abs(row["yll_per_person_from_e0"] / row["yll_per_person"] - 1) for row in own)
        yield Figure("largest miss", max(misses), "share")
        yield Figure("places", len(own), "tally")


def _by_age(record: Record, rows: Sequence[Row], said: str) -> Iterator[Figure]:
    """Of the table by age. Gains and losses are summed apart, as they are set side by side."""
    if rows and "share_e0" in rows[0] and (old := re.search(r"(?:over-|aged )(\d+)", said)):
        for name in rows[0]:
            younger = column([row for row in rows if row["age"] < int(old[1])], name)
            yield Figure(name, 1 - sum(younger), "share")
    if not (rows and {"ages", "yll"} <= rows[0].keys()):
        return
    ranges = re.findall(r"age[sd]? (\d+)(?:–(\d+)|( and over))?", said)
    parts: dict[str, tuple[str, Callable[[float], float]]] = {
        "years lost": ("yll", lambda value: max(value, 0)),
        "years gained": ("yll", lambda value: min(value, 0)),
        "years": ("yll", float),
        "deaths": ("excess_deaths", float),
    }
    for label, (name, part) in parts.items():
        values = {int(re.split(r"\D", str(row["ages"]))[0]): part(row[name]) for row in rows}
        if name == "yll":
            yield Figure(label, sum(values.values()), "yll", 1)
        for first, last, is_open in ranges if sum(values.values()) else ():
            ages = range(int(first), 200 if is_open else int(last or first) + 1)
            share = sum(v for age, v in values.items() if age in ages) / sum(values.values())
            yield Figure(f"share of {label}", share, "share")


_UNSOUND = ("doubtful", "flagged", "incomplete")
_COUNTED: dict[str, Callable[[Row], object]] = {
    "rows": lambda row: True,
    "losses": lambda row: row.get("verdict") == "loss",
    "judged": lambda row: row.get("verdict"),
    "above the band": lambda row: row["mul"] > row["band_high"],
    "below the band": lambda row: row["mul"] < row["band_low"],
    "over a year": lambda row: row["mul"] >= 1,
    "above the fall in e0": lambda row: row["mul"] > row["mul_stationary"],
    "with a ratio": lambda row: row["ratio"] is not None,
    "higher rates": lambda row: row["ratio"] > 1,
    "lower rates": lambda row: row["ratio"] < 1,
    "approximate": lambda row: row["approximate"],
}


def _tallies(record: Record, rows: Sequence[Row], said: str) -> Iterator[Figure]:
    own = [row for row in rows if row.get("cause") == rows[0].get("cause")] or rows
    firm = [r for r in own if "date" not in r or not any(map(r.get, _UNSOUND))]
    counts = Counter[str]()
    for name, holds in _COUNTED.items():
        for row in firm:
            try:
                counts[name] += bool(holds(row))
            except (KeyError, TypeError):  # the row has no such figure
                continue
    for name, count in counts.items():
        yield Figure(name, count, "tally")
        if "band" in name and "band" in said:
            yield Figure(name, count / len(firm), "share")
    yield Figure("all rows", len(rows[:-1] if "past" in said else rows), "tally")
    yield Figure("places in all", len(rows) + len(record.get("left_out", [])), "tally")
    for baseline, count in Counter(str(row.get("baseline")) for row in rows).items():
        if times_in(baseline) <= times_in(said):
            yield Figure("places with that baseline", count, "tally")
    for group in record.get("left_out", []), *_alike(rows):
        unnamed = [one for one in group if one["name"].lower() not in said]
        yield Figure("places that are not named", len(unnamed), "tally")


def _alike(rows: Sequence[Row]) -> Iterable[list[Row]]:
    """The places with one verdict, and those without the usual baseline."""
    places = defaultdict[object, list[Row]](list)
    baselines = Counter(row.get("baseline") for row in rows)
    for row in rows:
        if "name" in row and "doubts" in row:
            places[row["verdict"], row["leaning"], bool(row["doubts"])].append(row)
            if row["baseline"] != baselines.most_common(1)[0][0]:
                places["other baseline"].append(row)
    return places.values()


def derived(record: Record, said: str) -> Iterator[Figure]:
    rows = record.get("rows") or record.get("years") or []
    for derive in (_of_totals, _differences, _of_tables, _by_age, _tallies):
        yield from derive(record, rows, said)
