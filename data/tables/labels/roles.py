"""What a column or a row of labels holds, from its heading and from the labels themselves."""

from collections.abc import Collection, Hashable, Sequence

from core.provenance import Place
from data.causes.labels import are_causes, heads_causes
from data.tables.cells import NUMBER, TEXT, kind_of
from data.tables.labels.ages import OLDEST, age_groups
from data.tables.labels.meanings import MEASURES, meaning_of
from data.tables.labels.places import are_places
from data.tables.labels.sexes import sex_labels
from data.tables.labels.times import time_of
from data.tables.labels.vocabulary import says_only, senses_of, terms_of

TIME_ROLES = ("start", "end", "date", "week", "month", "quarter", "day", "year")
MIXED = "measure"
"""Each label says for itself what its figures are."""
EXTRA, PARTS = "extra", "sum"

_NAMED_ROLES = ("start", "end", "age", "sex", "week", "month", "quarter", "date", "day", "year")
_NAMED_ROLES += ("time", "region", "place", "measure", "unit")  # type: ignore[assignment]
_BESIDE_A_ROLE = {*_NAMED_ROLES, "filler", "code", "value", "year_end"}
_NO_PLACE = {*MEASURES, "average", "earlier", "narrowing", "cases", "part", "female", "male"}
_NO_PLACE |= {"ethnic_group"}
_FEWEST_PLACES = 3
_MOSTLY = 0.8
_YEARS = range(1750, 2101)
_MOST_MEASURES, _MOST_SEX_LABELS = 60, 12


def roles_named(heading: str) -> list[str]:
    """
    >>> roles_named("Week ending (Friday)"), roles_named("Year of birth")
    (['end', 'week'], ['sum'])
    """
    senses = senses_of(heading)
    if senses & {"parts", "quantile"}:
        return ["age", PARTS] if "age" in senses and "quantile" not in senses else [PARTS]
    named = [role for role in _NAMED_ROLES if role in senses and role != "time"]
    if "time" in senses:
        named += ["date", "month", "week"]
    return ["cause", *named] if heads_causes(heading) else named


def names_role_only(heading: str) -> bool:
    terms = [term for term in terms_of(heading) if not term.text.isdecimal()]
    return bool(roles_named(heading)) and all(term.senses & _BESIDE_A_ROLE for term in terms)


def speaks_of_figures(heading: str) -> bool:
    """As "deaths in the week" does, and "age at death" does not."""
    for term in terms_of(heading):
        if term.senses & {*MEASURES, "covid", "cases", "narrowing", "average"}:
            return True
        if term.senses & set(_NAMED_ROLES):
            return False
    return False


def share_fitting(role: str, labels: Sequence[Hashable]) -> float:
    """The share of the labels that can be read in this role."""
    if not labels:
        return 0
    if role in TIME_ROLES:
        times = [time_of(x, role) or time_of(x, role, "mdy") for x in labels]
        needs_date = role in ("start", "end")
        dated = [t for t in times if t and (t.is_date or t.period or not needs_date)]
        return len(dated) / len(labels) if any(not (t.total or t.unknown) for t in dated) else 0
    if role == "age":
        return sum(group is not None for group in age_groups(labels).values()) / len(labels)
    if role == "sex":
        return sum(sex is not None for sex in sex_labels(labels).values()) / len(labels)
    if role == MIXED:
        return float(any(_measure_of(label) for label in labels))
    return 0 if role in ("place", "region") and _are_parts(labels) else 1


def role_from_labels(labels: Sequence[Hashable]) -> str:
    """Only labels that can mean nothing else decide."""
    if any(isinstance(label, Place) for label in labels):
        return "place"
    texts = [str(label) for label in labels if kind_of(label) == TEXT]
    if not texts:
        return _role_of_numbers(labels)
    if _are_parts(texts):
        return PARTS
    if _are_nested_codes(texts):
        return ""
    sexes = set(sex_labels(labels).values())
    in_words = any(len(text) > 1 for text in texts)
    is_few = len(labels) <= _MOST_SEX_LABELS  # in "Males 5", "Males 6" the numbers are ages
    if is_few and None not in sexes and len(sexes & {"female", "male"}) >= 2 - in_words:
        return "sex"
    groups = [group for group in age_groups(labels).values() if group]
    ages = sum(group.kind not in ("total", "unknown") for group in groups)
    if share_fitting("date", labels) >= _MOSTLY and len(groups) < _MOSTLY * len(labels):
        return "date"
    if ages > 1 and len(groups) >= _MOSTLY * len(labels):
        return "age"
    if ages > 3 or (len(labels) < _MOST_MEASURES and any(map(_measure_of, labels))):
        return "cause" if ages < 2 and _are_causes(texts) else MIXED
    if _are_causes(texts):
        return "cause"
    return "place" if are_places(texts) else ""


def role_of_heading_numbers(labels: Collection[Hashable], title: str) -> str:
    """Bare numbers across the top that are neither years nor ages."""
    numbers = _whole_numbers(labels)
    if len(numbers) < max(3, len(labels) / 2) or max(numbers) > 53:
        return ""
    if max(numbers) > 51 or "week" in senses_of(title):
        return "week"
    return "month" if "month" in senses_of(title) and max(numbers) <= 12 else ""


def may_be_places(labels: Collection[Hashable]) -> bool:
    """Two unknown names are as likely a count and its mean, or the sexes in another language."""
    names = [str(label) for label in labels if not says_only(str(label), "total")]
    is_plain = [not (senses_of(x) & _NO_PLACE or "%" in x or kind_of(x) == NUMBER) for x in names]
    return len(names) >= _FEWEST_PLACES and sum(is_plain) > _MOSTLY * len(names)


def _role_of_numbers(labels: Sequence[Hashable]) -> str:
    numbers = _whole_numbers(labels)
    if len(numbers) < len(labels) or not numbers:
        return ""
    steps = {b - a for a, b in zip(numbers, numbers[1:], strict=False)}  # noqa: RUF007
    if numbers[0] in _YEARS and numbers[-1] in _YEARS and steps <= {1, 5, 10}:
        return "year"
    if numbers[0] == 0 and 60 <= numbers[-1] <= OLDEST and steps <= {1, 4, 5, 10}:
        return "age"
    return ""


def _whole_numbers(labels: Collection[Hashable]) -> list[int]:
    texts = (str(label).removesuffix(".0") for label in labels if kind_of(label) == NUMBER)
    return sorted(int(text) for text in texts if text.isdecimal())


def _are_parts(labels: Sequence[Hashable]) -> bool:
    return sum("part" in senses_of(str(label)) for label in labels) > max(1, len(labels) / 3)


def _are_nested_codes(texts: list[str]) -> bool:
    """As PL, PL2 and PL21 are, whose letters would pass for "plus"."""
    stem = min(texts, key=len)
    is_code = len(texts) > 2 and stem.isalpha() and stem.isupper()
    return is_code and all(text.startswith(stem) and text.isalnum() for text in texts)


def _measure_of(label: Hashable) -> str | None:
    meaning = meaning_of(label)
    return meaning.measure if meaning else None


def _are_causes(texts: list[str]) -> bool:
    plain_measures = (m for m in map(meaning_of, texts) if m and m.measure and m.cause is None)
    return are_causes(texts) and all(m.measure == "deaths" for m in plain_measures)
