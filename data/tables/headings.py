"""What a column's heading says that it holds."""

import re
from dataclasses import dataclass
from functools import lru_cache

from core.types import Sex
from data.options import CountedAt
from data.places import plain
from data.tables.dates import is_period
from data.tables.labels import SEX_WORDS, TOTALS

KEYS = ("place", "region", "year", "age", "sex", "date", "start", "end", "week", "month", "quarter")
MEASURES = ("deaths", "population", "exposure", "rates", "covid", "expected")
LIFE_TABLE = ("qx", "ax", "lx", "dx", "ex")

_KEY_NAMES = {
    "place": "place|country|country name|country region|location|entity|geo|nation|land|pays|pais|"
    "iso3|iso3c|iso|iso code|country code|code|pop code|pop name|name|area|geography",
    "region": "region|state|province|county|district|city|estado|provincia|ccaa|bundesland|"
    "entidad|jurisdiction|region name|state name|municipality",
    "year": "year|yr|years|calendar year|time|time period|period|jahr|annee|ano|anno|ar|jaar|"
    "year of death|reference year|yearly july 1 st estimates",
    "age": "age|ages|age group|age groups|age grp|agegroup|age class|age band|age range|x|"
    "age at death|age years|age in years|alter|altersgruppe|altersjahre|edad|eta|alder|leeftijd|"
    "idade|single year ages|five year age groups|ten year age groups|age x|age interval",
    "sex": "sex|gender|geschlecht|sexe|sexo|sesso|kon|geslacht",
    "date": "date|day|datum|fecha|data|jour|dato|date of death|date reported|report date",
    "start": "start|start date|date start|week start|week starting|week beginning|from|"
    "week start date",
    "end": "end|end date|date end|week end|week ending|week ended|week ending date|to|"
    "week end date",
    "week": "week|wk|iso week|week number|week no|kw|woche|semaine|semana|vecka|year week",
    "month": "month|monat|mois|mes|manad|year month",
    "quarter": "quarter|quartal|trimestre",
    "measure": "measure|variable|indicator|series|item",
    "ignore": "ignore",
}
_KEYS = {name: role for role, names in _KEY_NAMES.items() for name in names.split("|")}
_MEASURE_WORDS = {
    "rates": "rate rates mx nmx sterberate sterbeziffer taux tasa",
    "expected": "expected baseline",
    "covid": "covid coronavirus",
    "exposure": "exposure exposures py pyrs risk",
    "deaths": "deaths death died dead gestorbene sterbefalle sterbefaelle todesfalle deces "
    "defunciones muertes fallecidos decessi morti doda dodsfall dode obitos overledenen",
    "population": "population populations pop popest inhabitants residents bevolkerung "
    "bevoelkerung bevolkerungsstand einwohner poblacion popolazione befolkning folkmangd "
    "bevolking populacao nx",
}
_WORDS = {word: role for role, words in _MEASURE_WORDS.items() for word in words.split()}
_VALUE_WORDS = {"value", "values", "count", "counts", "number", "n", "obs", "anzahl", "wert"}
_CUMULATIVE = {"cumulative", "cum", "cumulated", "acumulados"}
_NEW = {"new", "daily", "weekly", "monthly"}
_FILLERS = frozenset(
    [
        "of",
        "no",
        "num",
        "nr",
        "in",
        "the",
        "at",
        "to",
        "on",
        "as",
        "per",
        "all",
        "cause",
        "causes",
        "both",
        "sexes",
        "sex",
        "persons",
        "person",
        "people",
        "year",
        "years",
        "mid",
        "midyear",
        "annual",
        "average",
        "mean",
        "resident",
        "registered",
        "observed",
        "reported",
        "size",
        "est",
        "estimate",
        "estimates",
        "civ",
        "mortality",
        "central",
        "specific",
        "age",
        "stichtag",
        "thousand",
        "thousands",
        "january",
        "jan",
        "july",
        "jul",
        "december",
        "dec",
        "st",
        "x",
    ]
)
_SINGLE_LETTERS: dict[str, Sex] = {"m": "male", "f": "female", "w": "female"}
_COUNTED_AT: dict[CountedAt, str] = {
    "start": r"\b(1(st)? jan(uary?|vier)?|jan(uary)? 1(st)?|start of (the )?year)\b",
    "end": r"\b(31(st)? de[cz](ember|embre)?|dec(ember)? 31(st)?|(end of (the )?year|year end))\b",
    "mid": r"\b(1(st)? july?|july? 1(st)?|30(th)? june?|mid ?year|popest|average|mean pop)",
}


@dataclass(frozen=True)
class Heading:
    role: str = ""
    """One of the keys or measures, `value` for a figure of no stated measure, or ''."""
    sex: Sex | None = None
    period: str = ""
    scale: float = 1
    cumulative: bool | None = None

    @property
    def holds_figures(self) -> bool:
        return self.role in ("value", *MEASURES, *LIFE_TABLE)


@lru_cache(maxsize=4096)
def heading_of(text: str) -> Heading:
    """A heading with a word that is not understood gets no role: "infant deaths" are not deaths.

    >>> heading_of("DeathMale"), heading_of("Infant deaths").role
    (Heading(role='deaths', sex='male', period='', scale=1, cumulative=None), '')
    """
    if is_period(text):
        return Heading("value", period=text)
    text, period = text[:120], ""
    if (found := re.search(r"\d[\d./-]{5,}\d$", text)) and is_period(found[0]):
        text, period = text[: found.start()], found[0]
    key = _spaced(text)
    if not period and (role := _KEYS.get(key) or _KEYS.get(plain(text))):
        return Heading(role)
    if (column := plain(text).replace(" ", "").removeprefix("n")) in (*LIFE_TABLE, "mx"):
        return Heading("rates" if column == "mx" else column)
    scale: float = 1
    if per := re.search(r"per (1 ?0[0 ]*0)\b", key):
        key, scale = key.replace(per[0], ""), 1 / int(per[1].replace(" ", ""))
    elif re.search(r"thousand|\b1? ?000\b", key):
        key, scale = re.sub(r"\b1? ?000( s)?\b", "", key), 1000
    if not period and (year := re.search(r"\b\d{4}\b", key)) and is_period(year[0]):
        key, period = key.replace(year[0], ""), year[0]
    words = set(key.replace("person years", "exposure").split()) - {"1", "19", "31"}
    sexes = {(SEX_WORDS | _SINGLE_LETTERS).get(word) for word in words} - {None}
    roles = {_WORDS[word] for word in words if word in _WORDS}
    known = {*_WORDS, *SEX_WORDS, *_SINGLE_LETTERS, *_VALUE_WORDS, *_CUMULATIVE, *_NEW, *TOTALS}
    if not words <= known | _FILLERS or len(sexes) > 1 or roles == {"deaths", "population"}:
        return Heading()
    together = bool(words & {*TOTALS, "both"})
    if not (roles or sexes or together or period or words & _VALUE_WORDS):
        return Heading()
    return Heading(
        "rates" if per else next((role for role in _MEASURE_WORDS if role in roles), "value"),
        sexes.pop() if sexes else "both" if together else None,
        period,
        scale,
        True if words & _CUMULATIVE else False if words & _NEW else None,
    )


def _spaced(text: str) -> str:
    return plain(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=\D)(?=\d)|(?<=\d)(?=\D)", " ", text))


def measures_named(text: str) -> set[str]:
    """The measures that a title or a file name speaks of."""
    words = set(_spaced(text.replace("person-years", "exposure")).split())
    return {_WORDS[word] for word in words & set(_WORDS) - {"risk", "py", "baseline"}}


def counted_at(text: str) -> CountedAt | None:
    """When in the year a heading or a title says that the population was counted."""
    words = re.sub(r"(?<=popest)", " ", plain(text))
    found = [when for when, pattern in _COUNTED_AT.items() if re.search(pattern, words)]
    return found[0] if len(found) == 1 else None
