"""Which columns of a table hold labels, and which may hold figures."""

from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np

from data.causes.icd import Codes
from data.causes.labels import are_codes_of_icd9, icd9_among, is_code, label_of
from data.grids.grid import column_letters
from data.options import LABEL_ROLES, ROLES, FileOptions
from data.tables.cells import BLANK, NUMBER, TEXT, kind_of
from data.tables.labels.meanings import NOTHING, Meaning, meaning_of
from data.tables.labels.places import are_places
from data.tables.labels.roles import (
    EXTRA,
    MIXED,
    PARTS,
    TIME_ROLES,
    may_be_places,
    names_role_only,
    role_from_labels,
    roles_named,
    share_fitting,
    speaks_of_figures,
)
from data.tables.labels.times import time_of
from data.tables.labels.vocabulary import senses_of
from data.tables.locate.row_kinds import label_kind
from data.tables.table import Table, letters
from data.tables.tidy import ALL_CAUSES

ALL_FIGURES = "*"
"""In place of a heading: all columns that hold figures of no stated measure."""

_LABELS_SAMPLED, _MOST_CODES = 300, 4
_MANY_TO_A_TABLE = (EXTRA, PARTS, MIXED, "unit", "cause", "ignore")


@dataclass
class Columns:
    labels: dict[int, str] = field(default_factory=dict)
    """Position → role."""
    figures: list[int] = field(default_factory=list)
    meanings: dict[int, Meaning] = field(default_factory=dict)
    """What the format or the user says that a column of figures holds."""
    chosen: set[int] = field(default_factory=set)
    """By the user."""


def columns_of(table: Table, options: FileOptions) -> Columns:
    columns = Columns()
    kinds = table.body.kinds()
    filled = (kinds != BLANK).sum(axis=0)
    is_numeric = (kinds == TEXT).sum(axis=0) <= filled / 2
    is_numeric[0] &= (kinds[:, 0] == TEXT).sum() < max(filled[0] / 2, 1)  # labels come first
    chosen, preset = _said(table, dict(options.columns)), _said(table, dict(options.format_columns))
    columns.chosen = set(chosen)
    for at, name in enumerate(table.names):
        said = chosen.get(at) or table.meanings.get(letters(name)) or preset.get(at)
        if isinstance(said, Meaning):
            columns.meanings[at] = said
        if isinstance(said, str):
            columns.labels[at] = said
        elif said or (is_numeric[at] and _is_headed_by_label(table, at)):
            columns.figures.append(at)
        elif filled[at] and (role := _label_role(table, at, bool(is_numeric[at]), columns)):
            columns.labels[at] = role
        elif filled[at]:
            columns.figures.append(at)
    _keep_one_of_each_role(table, columns, {*chosen, *preset})
    _take_first_column_for_places(table, columns)
    _let_headings_name_measures(table, columns)
    return columns


def role_said(table: Table, text: str) -> str | Meaning:
    """What `--column` says after its `=`."""
    if text.casefold() in LABEL_ROLES:
        return text.casefold()
    if (meaning := meaning_of(text)) is None:
        roles = ", ".join(ROLES)
        raise table.file.error(f"{text[:30]!r} is no role for a column: choose from {roles}")
    return meaning


def labels_in(table: Table, at: int) -> list[Hashable]:
    """The distinct labels of a column, or a spread of them."""
    labels = table.body.filled_in(at)
    return labels[:: len(labels) // _LABELS_SAMPLED + 1]


def numbers_groups(table: Table, at: int) -> bool:
    """Small numbers under a heading of their own, left of the ages or the dates, are labels."""
    name, following = table.names[at], range(at + 1, min(at + 4, table.body.width))
    if not _headings_of(table, at) or meaning_of(name) or speaks_of_figures(name):
        return False
    if any(_is_headed_by_label(table, other) for other in range(at + 1)):
        return False
    if sum(_is_headed_by_label(table, other) for other in following) < 2:
        return False
    labels = {str(label) for label in labels_in(table, at) if kind_of(label) == NUMBER}
    return len(labels) > 1 and labels == {str(number + 1) for number in range(len(labels))}


def _said(table: Table, roles: dict[str, str]) -> dict[int, str | Meaning]:
    wanted = {letters(heading): role for heading, role in roles.items()}
    found = {}
    for at, number in enumerate(table.body.column_numbers.tolist() if wanted else ()):
        names = [table.names[at], f"column {column_letters(number)}", f"column {number + 1}"]
        names += [str(row.cells[at]) for row in reversed(table.headings) if row.cells[at] != ""]
        if role := next((wanted[key] for key in map(letters, names) if key in wanted), None):
            found[at] = role_said(table, role)
    return found


def _headings_of(table: Table, at: int) -> list[Hashable]:
    return [row.cells[at] for row in table.headings if row.cells[at] != ""]


def _is_headed_by_label(table: Table, at: int) -> bool:
    lowest = _headings_of(table, at)[-1:]
    return any(kind_of(cell) == NUMBER or label_kind(cell) for cell in lowest)


def _label_role(table: Table, at: int, is_numeric: bool, columns: Columns) -> str:
    """'' for a column of figures."""
    headings = [str(cell) for cell in _headings_of(table, at)]
    name, labels = " ".join(headings), labels_in(table, at)
    if is_numeric and headings and _is_about_an_age(headings):
        return ""
    role = _role_from_heading([*headings[-1:], name], labels, is_numeric)
    if role and not _is_role_of_the_row(table, at, role, labels):
        return role
    if is_numeric and numbers_groups(table, at):
        return role_from_labels(labels) or EXTRA
    is_understood = bool(headings) and meaning_of(headings[-1]) is not None
    if is_numeric:
        is_stub = not any(_is_understood(table, other) for other in columns.figures)
        role = role_from_labels(labels) if is_stub and not is_understood else ""
        if role and not speaks_of_figures(name):
            return role
    elif is_understood and speaks_of_figures(name) and NUMBER in map(kind_of, labels):
        return ""
    elif role := role_from_labels(labels):
        return role
    if headings and names_role_only(headings[-1]) and not _names_the_row(table, at):
        role = roles_named(headings[-1])[0]  # so that the refusal names the label at fault
        if role in ("age", "sex") or (role in TIME_ROLES and not is_numeric):
            return role
    return "" if is_numeric and (headings or columns.figures) else EXTRA


def _is_about_an_age(headings: list[str]) -> bool:
    """Some 2,000 deaths under "60-64 years" are no years."""
    said = [meaning_of(heading) for heading in headings]
    return any(meaning and meaning.age and meaning.age.kind != "total" for meaning in said)


def _role_from_heading(headings: list[str], labels: list[Hashable], is_numeric: bool) -> str:
    for heading in headings:
        for role in roles_named(heading):
            if is_numeric and role != "year" and speaks_of_figures(heading):
                continue
            if is_numeric and role in ("place", "region", "unit") and not names_role_only(heading):
                continue
            if is_numeric and _is_one_part(heading, labels):
                continue
            if is_numeric and role == "cause" and not are_codes_of_icd9(list(map(str, labels))):
                continue
            if share_fitting(role, labels) >= (
                0.9 if is_numeric and not names_role_only(heading) else 0.5
            ):
                return role
    return ""


def _is_one_part(heading: str, labels: list[Hashable]) -> bool:
    """Under "Urban" are counts, unless they are the few codes of a yes or a no."""
    return "part" in senses_of(heading) and len(labels) > _MOST_CODES


def _is_understood(table: Table, at: int) -> bool:
    return _is_headed_by_label(table, at) or meaning_of(table.names[at]) is not None


def _is_role_of_the_row(table: Table, at: int, role: str, labels: list[Hashable]) -> bool:
    """Beneath "Age" in the corner of a row of ages, "Total" is no age."""
    if role not in ("age", "week") or any(label_kind(x) == "age" for x in labels):
        return False
    if role == "age" and label_kind(table.headings[-1].cells[-1]) == "time":
        return False
    if role == "week" and any((time := time_of(x, role)) and time.week for x in labels):
        return False
    return roles_named(str(_headings_of(table, at)[-1]))[:1] == [role] and _names_the_row(table, at)


def _names_the_row(table: Table, at: int) -> bool:
    """As "Week ended" does in the corner of a row of dates."""
    row = next(row for row in reversed(table.headings) if row.cells[at] != "")
    others = [cell for cell in row.cells[at + 1 :] if cell != ""]
    return share_fitting(roles_named(str(row.cells[at]))[0], others[:_LABELS_SAMPLED]) > 0.5


def _keep_one_of_each_role(table: Table, columns: Columns, said: set[int]) -> None:
    """Of a code and a name the name is read, and of two dates the one that varies."""

    def rank(at: int) -> tuple[bool, ...]:
        name, labels = table.names[at], labels_in(table, at)
        is_text = TEXT in map(kind_of, labels)
        is_name = "code" not in senses_of(name) and not name.casefold().startswith("iso")
        is_country = (
            columns.labels[at] == "place" and is_text and are_places(list(map(str, labels)))
        )
        return at in columns.chosen, at in said, is_country, len(labels) > 1, is_name, is_text

    def count(at: int) -> int:
        return len(np.unique(table.body.codes[:, at]))

    def is_town(at: int) -> bool:
        """Towns that share names may be no more than their states."""
        return columns.labels[at] == "region" and not are_places([*map(str, labels_in(table, at))])

    for role in set(columns.labels.values()) - set(_MANY_TO_A_TABLE):
        rivals = [at for at, own in columns.labels.items() if own == role]
        if len(rivals) == 1:
            continue
        ranks = {at: (rank(at), bool(roles_named(table.names[at])), count(at)) for at in rivals}
        tied = [at for at in rivals if ranks[at] == max(ranks.values())]
        best = max(tied, key=is_town) if tied[1:] else tied[0]
        columns.labels |= {at: EXTRA for at in rivals if at != best}
    at_of = {role: at for at, role in columns.labels.items() if at not in said}
    if {"place", "region"} <= set(at_of) and count(at_of["region"]) < count(at_of["place"]):
        columns.labels[at_of["region"]] = EXTRA  # a group of countries
    varies = {role: count(at) > 1 for role, at in at_of.items() if role in TIME_ROLES}
    if varies.get("date") is False and (any(varies.values()) or "year" in varies):
        columns.labels[at_of["date"]] = EXTRA  # the day of publication


def _let_headings_name_measures(table: Table, columns: Columns) -> None:
    """Beside a column headed "deaths", the label "Residents" does not make them a population."""
    said = [meaning_of(table.names[at]) for at in columns.figures[:_LABELS_SAMPLED]]
    measures = {meaning.measure for meaning in said if meaning}
    for at, role in columns.labels.items():
        if role == MIXED and at not in columns.chosen and measures and None not in measures:
            labels = [meaning for label in labels_in(table, at) if (meaning := meaning_of(label))]
            if not any(m.measure in (*measures, "expected") or m.age or m.sex for m in labels):
                columns.labels[at] = EXTRA


def _take_first_column_for_places(table: Table, columns: Columns) -> None:
    """Where dates run across the top, rows that nothing else tells apart are places."""
    if set(columns.labels.values()) != {EXTRA} or not columns.figures:
        return
    lowest = table.headings[-1].cells
    dates = [lowest[at] for at in columns.figures[-_LABELS_SAMPLED:]]
    is_dated = len(columns.labels) == 1 and share_fitting("start", dates) > 0.5
    if is_dated and may_be_places(labels_in(table, min(columns.labels))):
        columns.labels[min(columns.labels)] = "place"


def with_causes_across(table: Table) -> Table:
    if table.meanings or len(table.headings) != 1:
        return table
    names = dict(enumerate(table.names))
    coded = [at for at, name in names.items() if Codes.parse(name) and not time_of(name[1:])]
    # Weeks and ages look like codes, but keep to one letter.
    coded = coded if len({names[at][0] for at in coded}) > 1 else []
    older = icd9_among(names.values())
    coded += [at for at, name in names.items() if name in older and is_code(name)]
    coded += [at for at, name in names.items() if coded and len(name) == 1 and name.isupper()]
    sure = sorted({*coded, *(at for at, name in names.items() if _names_a_cause(name))})
    if len(sure) < 2:
        return table
    has_numbers = (table.body.kinds() == NUMBER).any(axis=0)
    meanings = {}
    for at, name in names.items():
        if not has_numbers[at] or (at not in coded and not _says_nothing_else(name)):
            continue
        label = label_of(name)
        is_between = sure[0] < at < sure[-1] and not roles_named(name)
        if label.kind == "total":
            meanings[name] = Meaning("deaths", cause=ALL_CAUSES)
        elif at in sure or label.kind in ("whole", "rest") or is_between:
            meanings[name] = Meaning("deaths", cause=name)
    return table.headed(meanings)


def _names_a_cause(heading: str) -> bool:
    meaning = meaning_of(heading)
    return bool(meaning and meaning.cause) and label_of(heading).kind == "whole"


def _says_nothing_else(heading: str) -> bool:
    """As "Total" does, and "Total men" or "Cases" do not."""
    said = meaning_of(heading) or NOTHING
    if said.measure not in (None, "deaths") or senses_of(heading) & {"cases", "average"}:
        return False
    return said._replace(cause=None, measure=None) == NOTHING or label_of(heading).kind in (
        "total",
        "rest",
    )
