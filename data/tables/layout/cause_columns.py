"""A table with a column for each cause. Among causes, "Total", "Other" and "C34" are causes too."""

from data.causes.icd import Codes
from data.causes.labels import label_of
from data.tables.cells import NUMBER
from data.tables.labels.meanings import NOTHING, Meaning, meaning_of
from data.tables.labels.roles import roles_named
from data.tables.labels.vocabulary import senses_of
from data.tables.table import Table
from data.tables.tidy import ALL_CAUSES


def with_causes_across(table: Table) -> Table:
    if table.meanings or len(table.headings) != 1:
        return table
    names = dict(enumerate(table.names))
    coded = [at for at, name in names.items() if Codes.parse(name)]
    # Weeks and ages look like codes, but keep to one letter.
    coded = coded if len({names[at][0] for at in coded}) > 1 else []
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
