"""What each label of a dimension means, in that dimension's role."""

import re
from collections.abc import Hashable, Mapping

import numpy as np

from core.notes import Note
from core.provenance import Place
from data.causes.labels import label_of
from data.options import question
from data.tables.coded import Coded, zipped
from data.tables.labels.ages import age_groups, without_sort_keys
from data.tables.labels.covid import names_time_of_covid
from data.tables.labels.meanings import NOTHING, Meaning, meaning_of, read_phrase
from data.tables.labels.places import is_summary
from data.tables.labels.roles import MIXED, TIME_ROLES, names_role_only, speaks_of_figures
from data.tables.labels.sexes import sex_in_words, sex_labels
from data.tables.labels.times import Order, are_split_years, time_of, units_left_open
from data.tables.labels.vocabulary import senses_of, spellings, words_of
from data.tables.layout.corrections import IGNORED
from data.tables.layout.dimensions import Dimension
from data.tables.locate.row_kinds import label_kind
from data.tables.table import Table
from data.tables.tidy import ALL_AGES, ALL_CAUSES

_CODE = re.compile(r"[A-Z]{1,3}\d{3,}")
_LETTER_AND_YEAR = re.compile(r"(?i)[a-z][ _.]?(19|20)\d\d|(19|20)\d\d[ _.]?[a-z]")
_MEASURES = ("deaths", "population")
_NOT_ALL = {"narrowing", "average", "cases", "population", "per"}
_FORMS = {
    "age": ("an age", ["0", "1-4", "85+"]),
    "sex": ("a sex", ["female", "male", "both"]),
    "time": ("a year or a date of the calendar", ["2020", "2020-03-31", "2020-W14"]),
}
Found = Mapping[Hashable, Meaning | None]


def meanings_of(
    table: Table, dimension: Dimension, order: Order, notes: list[Note]
) -> Coded[Meaning]:
    labels = [label for label in dimension.labels.present() if label not in ("", IGNORED)]
    role = dimension.role
    if role == "date":
        role = _unit_of(table, dimension, labels)
    if role == MIXED:
        return _mixed(table, dimension, labels, notes)
    found: Found
    if role in TIME_ROLES:
        found = {x: Meaning(time=t) if (t := time_of(x, role, order)) else None for x in labels}
        found = {**found, **_letters_beside_years(table, labels, notes)}
    elif role == "age":
        found = _ages(labels)
    elif role == "sex":
        found = {x: Meaning(sex=sex) if sex else None for x, sex in sex_labels(labels).items()}
    else:
        found = {label: _other(role, label) for label in labels}
    known = {x: m or _odd(table, dimension, x, found) for x, m in found.items()}
    meanings = dimension.labels.map(lambda label: known.get(label) or _blank(label))
    return _under_subtotals(dimension, meanings) if role == "age" else meanings


def _unit_of(table: Table, dimension: Dimension, labels: list[Hashable]) -> str:
    """T04 is a quarter in French and a week in Polish: all the labels decide, or else the title."""
    if are_split_years(labels):
        return "year"
    about = (dimension.name, table.caption, table.title, table.file.name)
    units = units_left_open(labels, "\n".join(about))
    if len(units) > 1:
        problem = f"labels such as {str(labels[0])[:30]!r} may count {'s or '.join(units)}s"
        choices = [f"{dimension.name}={unit}" for unit in units]
        raise question(table.file, f"{problem}: say which", "column", choices)
    return units[0] if units else dimension.role


def _ages(labels: list[Hashable]) -> dict[Hashable, Meaning | None]:
    """With the measure and the sex of a label such as `deaths_male_0_4`."""
    found: dict[Hashable, Meaning | None] = dict.fromkeys(labels)
    texts = without_sort_keys(labels)
    for label, age in age_groups(labels).items():
        if age:
            said = read_phrase(str(texts[label]))[0] if isinstance(label, str) else NOTHING
            is_age_at_death = said.measure == "deaths" and not speaks_of_figures(str(label))
            found[label] = Meaning(None if is_age_at_death else said.measure, said.sex, age)
    return found


def _under_subtotals(dimension: Dimension, meanings: Coded[Meaning]) -> Coded[Meaning]:
    """Among ages, a row that names only a sex, a year or a measure also names those beneath it."""
    heads = meanings.mask(lambda m: not m.age and (m.sex or m.time))
    is_age = meanings.mask(lambda m: m.age)
    measured = meanings.mask(lambda m: m.measure and not (m.age or m.cause)) & np.roll(is_age, -1)
    if dimension.runs_across or not (heads | measured).any() or not is_age.any():
        return meanings
    found, above = [], NOTHING
    for position in range(len(meanings)):
        own = meanings[position]
        if measured[position]:
            above = Meaning(own.measure, own.sex, time=own.time or above.time, scale=own.scale)
        elif heads[position]:
            above = Meaning(sex=own.sex or above.sex, time=own.time or above.time)
        elif own in (NOTHING, Meaning(age=ALL_AGES)):
            above = Meaning(time=above.time) if above.sex else NOTHING
        elif not own.age:
            above = above._replace(measure=None, scale=None)
        found.append(own.joined(above))
    return Coded.of(found)


def _blank(label: Hashable) -> Meaning:
    return Meaning(unused="the labels set to ignore") if label == IGNORED else NOTHING


def _other(role: str, label: Hashable) -> Meaning:
    text = str(label)
    if role in ("place", "region"):
        if (sex := sex_in_words(text)) and senses_of(text) & {"female", "male", "both"}:
            return Meaning(sex=sex)
        if isinstance(label, str) and is_summary(label):
            return Meaning(unused=text)
        name = label if isinstance(label, Place) else text
        return Meaning(place=name) if role == "place" else Meaning(region=name)
    if role == "cause":
        return Meaning(cause=ALL_CAUSES if label_of(text).kind == "total" else text)
    if role == "unit":
        said = read_phrase(text)[0]
        if "narrowing" in senses_of(text) or "%" in text:
            return Meaning(unused=text)
        return Meaning("rates" if said.measure == "rates" else None, scale=said.scale)
    return NOTHING


def _odd(table: Table, dimension: Dimension, label: Hashable, found: Found) -> Meaning:
    """A label that does not fit its role: a summary is left out, and anything else refused."""
    text = str(label)
    if dimension.is_narrowed:
        return NOTHING
    if dimension.runs_across:
        return meaning_of(label) or Meaning(unused=text)
    if dimension.role == "age" and label_kind(label) in ("sex", "time"):
        return meaning_of(label) or Meaning(unused=text)
    if dimension.role == "age" and "short_unit" in senses_of(text) and _lacks_infants(found):
        problem = f"its infants are split by days or months, as in {text[:30]!r}"
        raise table.file.error(f"{problem}: add those rows up to one for age 0")
    if senses_of(text) & {"narrowing", "average", "short_unit", "total"} and len(text) > 3:
        return Meaning(unused=text)
    if dimension.role == "age" and _is_beside_whole_ages(dimension, found):
        return Meaning(unused=text)
    what, examples = _FORMS.get(dimension.role, _FORMS["time"])
    problem = f"{text[:30]!r} is not {what}: correct it, or say what it means"
    if dimension.role == "sex" and {str(x) for x in found} == {"0", "1"}:
        problem = "sexes coded 0 and 1 could be either: say which is which"
    row = table.body.row_numbers[dimension.labels.mask(lambda other: other == label).argmax()]
    choices = [f"{text}={meaning}" for meaning in (*examples, IGNORED)]
    raise question(table.file, problem, "value", choices, int(row))


def _lacks_infants(found: Found) -> bool:
    starts = {m.age.start for m in found.values() if m and m.age and m.age.has_start}
    return bool(starts) and 0 not in starts


def _is_beside_whole_ages(dimension: Dimension, found: Found) -> bool:
    """The other labels run from 0 to an open group and come equally often: none lost a row."""
    own = dimension.labels.compact()
    counts = np.bincount(own.codes)
    ages = {m.age: counts[i] for i, x in enumerate(own.values) if (m := found.get(x)) and m.age}
    is_open = any(age.kind in ("open", "over", "rest") for age in ages)
    groups = {age: n for age, n in ages.items() if age.kind not in ("total", "unknown")}
    return is_open and min(age.start for age in groups) == 0 and len(set(groups.values())) == 1


def _mixed(
    table: Table, dimension: Dimension, labels: list[Hashable], notes: list[Note]
) -> Coded[Meaning]:
    found = {label: _meaning(label) for label in labels}
    if sum(bool(meaning and meaning.age) for meaning in found.values()) > 1:
        found |= {label: meaning for label, meaning in _ages(labels).items() if not found[label]}
    found |= _letters_beside_years(table, labels, notes)
    found |= _despite_unknown_words(table, found, notes)
    if dimension.runs_across and len(table.headings) == 1:
        found |= _only_column(table, found, notes)
    narrowed = set[tuple[Hashable, ...]]()  # "Deaths by location" over "Hospital" names no regions

    def read(label: Hashable, lines: tuple[Hashable, ...] = ()) -> Meaning:
        text = str(label)
        if label not in found:
            return _blank(label)
        if meaning := found[label]:
            return meaning
        if (names_role_only(text) and len(table.headings) > 1) or dimension.is_narrowed:
            return NOTHING
        if _CODE.fullmatch(text) and not dimension.runs_across:
            return NOTHING
        is_place = any(senses_of(str(line)) & {"place", "region"} for line in lines)
        return Meaning(region=text) if is_place and lines not in narrowed else Meaning(unused=text)

    if dimension.runs_across:
        return dimension.labels.map(read)
    pairs = zipped(dimension.labels, table.sections)
    narrowed |= {lines for label, lines in pairs.values if "narrowing" in senses_of(str(label))}
    meanings = pairs.map(lambda pair: read(*pair))
    return _under_subtotals(dimension, meanings)


def _meaning(label: Hashable) -> Meaning | None:
    if isinstance(label, str) and names_time_of_covid(label):
        return read_phrase(label)[0]._replace(cause=None)
    return meaning_of(label)


def _letters_beside_years(table: Table, labels: list[Hashable], notes: list[Note]) -> Found:
    """In H2019 and F2019 the letters are sexes, and in d2019 and p2019 they are measures."""
    parts = {x: words_of(x) for x in labels if isinstance(x, str) and _LETTER_AND_YEAR.fullmatch(x)}
    letters = {max(words) for words in parts.values()}
    sexes = sex_labels(letters)
    measures = {x: m for x in letters for m in _MEASURES if x in spellings(f"{m}_letter")}
    if {"female", "male"} <= set(sexes.values()):
        said = {letter: Meaning(sex=sex) for letter, sex in sexes.items() if sex}
    elif set(measures.values()) == set(_MEASURES):
        said = {letter: Meaning(measure) for letter, measure in measures.items()}
        read = " and ".join(f"{x.upper()} for {measures[x]}" for x in sorted(measures))
        text = f"The headings of {table.file.name} are taken to have {read}."
        notes.append(table.file.note("measure assumed", text))
    else:
        return {}
    return {
        label: said[max(words)]._replace(time=time_of(min(words)))
        for label, words in parts.items()
        if max(words) in said
    }


def _despite_unknown_words(table: Table, found: Found, notes: list[Note]) -> Found:
    """Deaths "in Fife" are deaths where no other label could be, and no word makes them a part."""
    accepted: dict[Hashable, Meaning] = {}
    unread = (label for label, meaning in found.items() if meaning is None)
    readings = {label: read_phrase(str(label)) for label in unread if "%" not in str(label)}
    for measure in ("deaths", "population", "rates"):
        own = {
            label: (meaning, frozenset(unknown))
            for label, (meaning, unknown) in readings.items()
            if meaning.measure == measure and not senses_of(" ".join(unknown)) & _NOT_ALL
        }
        is_missing = not any(meaning and meaning.measure == measure for meaning in found.values())
        if is_missing and len({unknown for _, unknown in own.values()}) == 1:
            accepted |= {label: meaning for label, (meaning, _) in own.items()}
            label = str(next(iter(own)))[:80]
            text = f"In {table.file.name}, {label!r} is read as {measure}."
            notes.append(table.file.note("measure assumed", text))
    return accepted


def _only_column(table: Table, found: Found, notes: list[Note]) -> Found:
    """The only column of figures holds what the title or the user says, whatever its heading."""
    if len(found) != 1 or any(found.values()):
        return {}
    text = str(*found)
    if "%" in text or senses_of(text) & _NOT_ALL:
        return {}
    said = f"In {table.file.name}, the figures are those under {text[:80]!r}."
    notes.append(table.file.note("only column", said))
    return dict.fromkeys(found, NOTHING)
