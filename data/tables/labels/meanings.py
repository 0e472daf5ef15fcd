"""What a heading or a label says about the figures that it stands over or beside."""

import re
from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple

from core.provenance import Place
from data.causes.labels import affirmed, label_of, names_cause
from data.options import CountedAt
from data.tables.labels.ages import age_group
from data.tables.labels.times import Time, time_of
from data.tables.labels.units import without_scale
from data.tables.labels.vocabulary import Term, any_of, senses_of, spellings, terms_of
from data.tables.tidy import ALL_CAUSES, COVID, AgeGroup, SexLabel

MEASURES = ("qx", "ex", "rates", "expected", "exposure", "deaths", "population")
"""In order of precedence: a "death rate" is a rate."""

_LIFE_TABLE_SIGNS = {"mx": "rates", "qx": "qx", "ex": "ex", "dx": "dx", "lx": "lx", "ax": "lx"}
_LIFE_TABLE_SIGNS |= {"tx": "lx", "px": "lx"}
_DAYS: dict[str, CountedAt] = {"year_start": "start", "mid_year": "mid", "year_end": "end"}
_SAYING = {*MEASURES, *_DAYS, "covid", "male", "female", "both", "total", "value", "all_causes"}
_SAYING |= {"cumulative", "new", "thousands", "millions"}
_HARMLESS = {"filler", "mortality", "per", "age", "sex", "year", "week", "day", "month", "unit"}
_HARMLESS |= {"age_unit", "date"}
_COVID = re.compile(r"(?i)covid[-_ ]?19\d?")
_N = r"\d{1,3}"
_AGE = re.compile(
    rf"(?i)(?<![\d.,/-])(?:{_N} ?(?:[-–_]|{any_of('age_range')}) ?{_N}"
    rf"|{_N}[ _]?(?:\+|{any_of('plus')})|(?:< ?|{any_of('under')}[ _])\d\d?"
    rf"|{_N}(?: {any_of('years')})?[ _]{any_of('and')}[ _]{any_of('over')}"
    rf"|(?<![a-z]){any_of('age')}[ _]?{_N}(?![ _]?(?:[-–+_]|{any_of('age_goes_on')})))"
    r"(?!\d|[.,/-]\d)"
)
_DATE = re.compile(r"\d[\d./-]{5,}\d$")
_NOTE_MARK = re.compile(r"(?i)\[[^\]]*\]")


class Meaning(NamedTuple):
    """None wherever the label does not say."""

    measure: str | None = None
    sex: SexLabel | None = None
    age: AgeGroup | None = None
    time: Time | None = None
    place: str | Place | None = None
    region: str | Place | None = None
    cause: str | None = None
    scale: float | None = None
    cumulative: bool | None = None
    counted_at: CountedAt | None = None
    unused: str | None = None
    """The label itself, if its figures are to be left out."""

    def joined(self, other: "Meaning") -> "Meaning":
        """What this one leaves open is taken from the other."""
        return Meaning(*(a if a is not None else b for a, b in zip(self, other, strict=True)))  # type: ignore[arg-type]


NOTHING = Meaning()


@lru_cache(maxsize=20_000, typed=True)
def meaning_of(label: Hashable) -> Meaning | None:
    """None if a word is not understood: "infant deaths" are not deaths.

    >>> said = meaning_of("DeathMale_2019")
    >>> said.measure, said.sex, said.time.year, meaning_of("Infant deaths")
    ('deaths', 'male', 2019, None)
    """
    if isinstance(label, Meaning):
        return label
    if (time := time_of(label)) and not (time.total or time.unknown):
        return Meaning(time=time, counted_at=counted_at(senses_of(str(label))))
    text = _NOTE_MARK.sub("", str(label))
    if "%" in text:
        return None
    sign = re.sub(r"[\W_]", "", text).casefold().removeprefix("n")
    if sign in _LIFE_TABLE_SIGNS:
        return Meaning(_LIFE_TABLE_SIGNS[sign])
    age = age_group(text) if re.search(r"\D", text) else None
    if age and age.kind != "total" and not (age.kind == "unknown" and _is_title_of_cause(text)):
        return Meaning(age=age)
    meaning, unknown = read_phrase(text)
    if not unknown:
        return meaning
    if names_cause(text) and not senses_of(affirmed(text)) & {"narrowing", "average", "cases"}:
        is_total = label_of(text).kind == "total"
        return Meaning("deaths", cause=ALL_CAUSES if is_total else text)
    return None


def _is_title_of_cause(text: str) -> bool:
    """As "Pneumonia, organism unspecified" is, and "deaths_unknown" is not."""
    return names_cause(text) and "age" not in senses_of(text) and len(read_phrase(text)[1]) > 1


def read_phrase(text: str) -> tuple[Meaning, list[str]]:
    """What the known words say, and the other words."""
    text, scale = without_scale(_COVID.sub("covid", text))
    text, time = _without_time(text)
    text, age = _without_age(text)
    terms = terms_of(text)
    senses = {sense for term in terms for sense in term.senses}
    measure = _measure(senses, scale)
    if scale is None and senses & {"thousands", "millions"}:
        scale = 1e3 if "thousands" in senses else 1e6
    meaning = Meaning(
        measure,
        _sex(terms, senses),
        age,
        time,
        cause=COVID if "covid" in senses else ALL_CAUSES if "all_causes" in senses else None,
        scale=scale,
        cumulative=True if "cumulative" in senses else False if "new" in senses else None,
        counted_at=counted_at(senses) if measure in (None, "population") else None,
    )
    unknown = [term.text for term in terms if not _is_known(term, measure)]
    if {"deaths", "population"} <= senses and measure == "deaths":
        unknown.append("population")
    if "per" in senses and "population" in senses and scale is None:
        unknown.append("per")
    if meaning == NOTHING and not senses & _SAYING:
        unknown.append(text)
    return meaning, unknown


def counted_at(senses: set[str] | frozenset[str]) -> CountedAt | None:
    days = {day for sense, day in _DAYS.items() if sense in senses}
    if {"average", "population"} <= senses:
        return "mid"
    return days.pop() if len(days) == 1 else None


def _is_known(term: Term, measure: str | None) -> bool:
    if term.text.isdecimal():
        return len(term.text) < 3  # a footnote mark
    if term.senses & {"average", "above"} and not term.senses & _SAYING:
        return measure == "expected" or (measure == "population" and "average" in term.senses)
    is_sex = term.text in spellings("male_in_heading", "female_in_heading")
    return is_sex or bool(term.senses & (_SAYING | _HARMLESS))


def _measure(senses: set[str], scale: float | None) -> str | None:
    named = next((measure for measure in MEASURES if measure in senses), None)
    if scale is not None and scale < 1:
        return named if named == "qx" else "rates" if named or "mortality" in senses else None
    return named or ("deaths" if "covid" in senses else None)


def _sex(terms: tuple[Term, ...], senses: set[str]) -> SexLabel | None:
    words = {term.text for term in terms}
    male, female = (
        s in senses or bool(words & spellings(f"{s}_in_heading")) for s in ("male", "female")
    )
    if male != female:
        return "male" if male else "female"
    return "both" if male or "both" in senses else None


def _without_time(text: str) -> tuple[str, Time | None]:
    if (day := _DATE.search(text)) and (time := time_of(day[0])):
        return text[: day.start()], time
    years = [found for found in re.findall(r"\d+", text) if len(found) == 4 and time_of(found)]
    if not years:
        return text, None
    for year in years:
        text = text.replace(year, " ")
    return text, Time(int(years[0]), last_year=int(years[-1]) if len(set(years)) > 1 else None)


def _without_age(text: str) -> tuple[str, AgeGroup | None]:
    if (found := _AGE.search(text)) and (age := age_group(found[0])):
        return text.replace(found[0], " ", 1), age
    return text, None
