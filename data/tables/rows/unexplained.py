"""Whether figures that no label explains could change the result, and what to ask if so."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from core.types import Array, Ints, Mask
from data.options import OpenQuestion, question
from data.tables.coded import Coded
from data.tables.labels.meanings import Meaning, meaning_of, read_phrase
from data.tables.labels.roles import MIXED, TIME_ROLES, may_be_places
from data.tables.labels.vocabulary import spellings
from data.tables.layout.corrections import IGNORED, UNEXPLAINED
from data.tables.layout.dimensions import SECTION, Dimension, Layout
from data.tables.rows.figures import Figures
from data.tables.tidy import ALL_AGES

_SAMPLED = 50_000
_GROUPED = re.compile(r"[1-9]\d{0,2}([., '’]\d{3})+")
_NEGLIGIBLE, _LIKE_A_PERIOD = 0.05, 2
_YOUNG, _OLD = 45, 65
_RISE_WITH_AGE, _MOST_DYING, _FLAT = 5, 0.04, 0.1
_RISE_OF_RATES = 2
_PEOPLE = {"population", "exposure"}
_OF_A_LIFE_TABLE = {"rates", "qx", "ex"}


class PartlyUnderstood(OpenQuestion):
    """What was understood could be read, but it may be only a part of the table."""


class Unexplained(NamedTuple):
    figures: Figures
    dimension: Dimension | None = None
    """None for figures that have no label to blame."""
    labels: Coded[str] | None = None


class _Sample(NamedTuple):
    figures: Figures
    sizes: Array

    @staticmethod
    def of(figures: Figures) -> "_Sample":
        if len(figures) > _SAMPLED:
            picked = np.sort(np.random.default_rng(0).integers(len(figures), size=_SAMPLED))
            figures = replace(figures, row=figures.row[picked], across=figures.across[picked])
        cells = figures.cells().compact()
        sizes = np.array([_size(cell) for cell in cells.values], dtype=float)[cells.codes]
        return _Sample(figures.where(np.isfinite(sizes)), sizes[np.isfinite(sizes)])

    def means(self, groups: Ints, count: int, where: Mask | None = None) -> Array:
        """NaN for a group without figures."""
        weights = np.ones(len(groups)) if where is None else where.astype(float)
        sums, counts = (np.bincount(groups, w, count) for w in (self.sizes * weights, weights))
        return np.asarray(sums / np.where(counts > 0, counts, np.nan))

    def old_and_young(self, groups: Ints, count: int) -> tuple[Array, Array]:
        ages = self.figures.said("age")
        is_old = ages.mask(lambda age: age and age.has_start and age.start >= _OLD)
        is_young = ages.mask(lambda age: age and age.has_start and age.start < _YOUNG)
        return self.means(groups, count, is_old), self.means(groups, count, is_young)


def _size(cell: Hashable) -> float:
    """Near enough to compare, and never a reason to refuse."""
    if isinstance(cell, int | float):
        return cell
    text = str(cell)
    try:
        return float(
            re.sub(r"\D", "", text) if _GROUPED.fullmatch(text) else text.replace(",", ".")
        )
    except ValueError:
        return np.nan


def check_cannot_matter(
    layout: Layout, read: Figures, measure: Coded[str], found: Sequence[Unexplained]
) -> None:
    """They matter if they are the measure that is lacking, or may be a missing part or a rival."""
    measures = set(measure.present())
    lacking = "" if not layout.has("age") else _lacking(measures)
    for figures, dimension, labels in found:
        is_whole = dimension is not None and _is_whole(dimension, read, measures)
        if is_whole and not lacking:
            continue
        known, unknown = _Sample.of(read), _Sample.of(figures)
        if dimension and labels:
            names = unknown.figures.spread(dimension, labels).compact()
        else:
            names = _places_of(unknown.figures, read)
        if lacking and (at_fault := _named(names, _are_lacking(lacking, known, unknown, names))):
            if lacking == "people":
                _check_are_counts(layout, known)
            meanings = ["deaths"] if lacking == "deaths" else sorted(_PEOPLE, reverse=True)
            raise _question(layout, read, at_fault, meanings, dimension)
        if is_whole:
            continue
        alike = _are_alike(known, unknown, names, dimension)
        if measures and measures <= _OF_A_LIFE_TABLE and dimension and dimension.role == MIXED:
            alike &= _may_be_rates(known, unknown, names)
        if at_fault := _named(names, alike):
            meanings = (dimension and _like_the_others(dimension, read)) or _offers(read, measures)
            raise _question(layout, read, at_fault, meanings, dimension)


def _check_are_counts(layout: Layout, deaths: _Sample) -> None:
    """Beside fractions, what looks like a population is a life table's survivors."""
    if (deaths.sizes <= 1).all() and (deaths.sizes % 1 != 0).any():
        name = layout.table.names[int(deaths.figures.column[0])]
        problem = (
            f"the figures under {name[:60]!r} are too small for counts of deaths: say whether "
            "they are probabilities of dying or rates"
        )
        choices = [f"{name}={measure}" for measure in ("qx", "rates")]
        raise question(layout.table.file, problem, "column", choices, kind=PartlyUnderstood)


def _may_be_rates(known: _Sample, unknown: _Sample, names: Coded[str]) -> Mask:
    """A life table's other columns do not rise with age, or are far larger."""
    groups, count = names.codes, len(names.values)
    old, young = unknown.old_and_young(groups, count)
    is_larger = _NEGLIGIBLE * unknown.means(groups, count) > known.sizes.max(initial=0)
    is_width = np.array([name.casefold() in spellings("age_width") for name in names.values], bool)
    return np.asarray(~((old <= _RISE_OF_RATES * young) | is_larger | is_width))


def _named(names: Coded[str], where: Mask) -> list[str]:
    return list(compress(names.values, where))


def _lacking(measures: set[str]) -> str:
    return "people" if measures == {"deaths"} else "deaths" if measures <= _PEOPLE else ""


def _said_by(dimension: Dimension, read: Figures) -> list[tuple[Hashable, Meaning]]:
    """The labels of a dimension under which figures were read, each with its meaning."""
    meanings = next(own for other, own in read.meanings if other is dimension)
    lines = np.flatnonzero(np.bincount(read.across if dimension.runs_across else read.row))
    firsts = lines[np.unique(dimension.labels.codes[lines], return_index=True)[1]].tolist()
    return [(dimension.labels[line], meanings[line]) for line in firsts]


def _is_understood(label: Hashable) -> bool:
    lines = label if isinstance(label, tuple) else (label,)
    return all(line != "" and meaning_of(line) is not None for line in lines)


def _is_whole(dimension: Dimension, read: Figures, measures: set[str]) -> bool:
    """What was read leaves no room for more: a count or a total by name, both sexes, all ages."""
    if dimension.role not in (MIXED, SECTION, "age", "sex", *TIME_ROLES):
        return True
    is_mixed = dimension.role in (MIXED, SECTION)
    said = [m for x, m in _said_by(dimension, read) if not is_mixed or _is_understood(x)]
    said = [meaning for meaning in said if not meaning.time]
    if "deaths" in measures or not measures & _PEOPLE:
        said = [m for m in said if m.measure in (None, "deaths") and (m.scale or 1) >= 1]
    of_all_ages = [meaning for meaning in said if meaning.age in (None, ALL_AGES)]
    sexes = {meaning.sex or "both" for meaning in of_all_ages}
    ages = [meaning.age for meaning in said if meaning.age and meaning.age != ALL_AGES]
    if ages:
        has_top = any(age.kind in ("open", "over", "rest") for age in ages)
        if has_top and any(age.has_start and age.start == 0 for age in ages):
            return True
    is_by_age = dimension.role == "age"
    return not is_by_age and ("both" in sexes or {"female", "male"} <= sexes)


def _places_of(figures: Figures, read: Figures) -> Coded[str]:
    """Figures without a label go by their column, or else by their row."""
    table, is_read = figures.table, np.isin(figures.across, read.across)
    lines = np.where(is_read, table.body.row_numbers[figures.row], -1 - figures.column)
    distinct, codes = np.unique(lines, return_inverse=True)
    return Coded([f"row {n}" if n >= 0 else table.names[-1 - n] for n in distinct.tolist()], codes)


def _are_lacking(lacking: str, known: _Sample, unknown: _Sample, names: Coded[str]) -> Mask:
    """Deaths are a small share of the people, and one that rises steeply with age."""
    groups, count = names.codes, len(names.values)
    together = np.zeros(len(known.sizes), dtype=np.int64)
    own = (*unknown.old_and_young(groups, count), unknown.means(groups, count))
    read = (*known.old_and_young(together, 1), known.means(together, 1))
    deaths, people = (own, read) if lacking == "deaths" else (read, own)
    rises = deaths[0] * people[1] > _RISE_WITH_AGE * deaths[1] * people[0]
    is_code = np.abs(own[0] - own[1]) <= _FLAT * own[1]
    return np.asarray(rises & (deaths[2] < _MOST_DYING * people[2]) & ~is_code)


def _are_alike(
    known: _Sample, unknown: _Sample, names: Coded[str], dimension: Dimension | None
) -> Mask:
    """Counts as those that were read are, and of a size that a further row or column could have."""
    read, groups, count = known.figures, names.codes, len(names.values)
    if not len(read):
        return np.ones(count, dtype=bool)
    is_odd = (unknown.sizes < 0) | ((unknown.sizes % 1 != 0) & (known.sizes % 1 == 0).all())
    is_count = np.bincount(groups, is_odd, count) <= np.bincount(groups, minlength=count) / 2
    is_column = np.bincount(groups, np.isin(unknown.figures.across, read.across), count) == 0
    sizes, alike = unknown.means(groups, count), np.zeros(count, dtype=bool)
    for across, lines in ((True, read.across), (False, read.row)):
        means = known.means(lines, 0)
        least, most = _NEGLIGIBLE * np.nanmin(means), np.inf
        if _runs_over_time(read, across, dimension):
            least, most = np.nanmin(means) / _LIKE_A_PERIOD, np.nanmax(means) * _LIKE_A_PERIOD
        alike |= (is_column == across) & (sizes > least) & (sizes <= most)
    if dimension and _runs_over_time(read, dimension.runs_across, dimension):
        times = {meaning.time for _, meaning in _said_by(dimension, read)} - {None}
        alike &= [read_phrase(name)[0].time not in times for name in names.values]
    is_stub = np.bincount(groups, unknown.figures.across > read.across.min(), count) == 0
    if dimension and dimension.runs_across and dimension.role != MIXED:
        alike &= ~is_stub | np.array([bool(re.search(r"\d", name)) for name in names.values])
    return np.asarray(alike & is_count & ~_are_totals(known, unknown, groups, count, is_column))


def _runs_over_time(read: Figures, across: bool, dimension: Dimension | None) -> bool:
    if dimension is None:
        is_dated = any(d.role in TIME_ROLES and d.runs_across == across for d, _ in read.meanings)
        return is_dated and not _assumed(read)
    said = _said_by(dimension, read)
    return dimension.role in TIME_ROLES or all(m.time and _is_understood(x) for x, m in said)


def _are_totals(
    known: _Sample, unknown: _Sample, groups: Ints, count: int, is_column: Mask
) -> Mask:
    """Each is the sum of those beside it, or else as large as no part of them could be."""
    found = np.zeros(count, dtype=bool)
    for across, name in ((True, "row"), (False, "across")):
        theirs, own = getattr(known.figures, name), getattr(unknown.figures, name)
        size = int(max(theirs.max(), own.max(initial=0))) + 1
        sums, parts = (np.bincount(theirs, w, size)[own] for w in (known.sizes, None))
        is_sum = (parts > 1) & (np.abs(sums - unknown.sizes) <= 0.002 * sums)
        found |= (is_column == across) & (np.bincount(groups, ~is_sum, count) == 0)
    return found


def _offers(read: Figures, measures: set[str]) -> list[str]:
    """What the label may mean, to judge by what is missing."""
    sexes = set(read.said("sex").present())
    missing = [sex for sex in ("female", "male") if sex not in sexes and sexes - {None, "both"}]
    return missing or sorted(measures & {"deaths", *_PEOPLE})[:1] or ["deaths"]


def _question(
    layout: Layout,
    read: Figures,
    at_fault: list[str],
    meanings: list[str],
    dimension: Dimension | None,
) -> OpenQuestion:
    first, choices, otherwise = at_fault[0], list[str](), list[tuple[str, str]]()
    more = f" and {len(at_fault) - 1:,} more" if len(at_fault) > 1 else ""
    if dimension:
        problem = f"the figures under {first[:60]!r}{more} are not understood"
        remedy = "say what the label means"
        choices = [f"{first}={meaning}" for meaning in meanings]
        if dimension.role == MIXED and may_be_places(at_fault):
            otherwise = [("column", f"{dimension.name}=region")]
    else:
        problem = f"nothing says what the figures in {first[:60]}{more} are"
        remedy, choices = "give them a label", _as_mere_years(read)
        otherwise = [("column", f"{first}={m}") for m in meanings if first in layout.table.names]
    years = {time.year for time in read.times().present() if time} - {None}
    if years and (titled := layout.context().time()) and titled.year not in years:
        otherwise.append(("year", str(titled.year)))
    choices += [f"{label}={IGNORED}" for label in (*_assumed(read), UNEXPLAINED)]
    problem += f", and they could change the result: {remedy}, or leave them out"
    return question(layout.table.file, problem, "value", choices, None, PartlyUnderstood, otherwise)


def _like_the_others(dimension: Dimension, read: Figures) -> list[str]:
    said = [meaning for _, meaning in _said_by(dimension, read)]
    if dimension.role in TIME_ROLES or all(m.time and not m.measure for m in said):
        return ["YYYY-MM-DD" if any(m.time and m.time.is_date for m in said) else "YYYY"]
    return ["AGE"] if all(meaning.age for meaning in said) else []


def _as_mere_years(read: Figures) -> list[str]:
    """With "Deaths 2019" as a mere year, the title's measure holds for the other years too."""
    return [
        f"{label}={meaning.time.year}"
        for label, meaning in _with_measures(read)
        if meaning.time and meaning.time.year
    ][:1]


def _with_measures(read: Figures) -> list[tuple[Hashable, Meaning]]:
    """The labels that say what the figures that were read are."""
    return [
        (label[-1] if isinstance(label, tuple) else label, meaning)
        for dimension, _ in read.meanings
        if dimension.name and dimension.role in (MIXED, SECTION)
        for label, meaning in _said_by(dimension, read)
        if meaning.measure and label
    ]


def _assumed(read: Figures) -> list[str]:
    """The labels that were read in spite of a word that is not known."""
    return [str(label) for label, _ in _with_measures(read) if not _is_understood(label)][:1]
