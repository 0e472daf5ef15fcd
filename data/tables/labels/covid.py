"""Whether a title says that it counts COVID-19 deaths, or only mentions the disease."""

import re
from itertools import takewhile

from data.tables.labels.vocabulary import Term, senses_of, terms_of

_NUMBER_OF_THE_NAME = re.compile(r"(?i)(covid|cov)[-–‑_ ]?(19|2)(?!\d\d)")
_CLAUSE_END = re.compile(r"[:;|.] | [-–—] ")
_LINKS = {"covid_link", "new", "cumulative", "value", "cases"}
_QUALIFIERS = {"era", "narrowing", "all_causes"}


def counts_covid_deaths(line: str) -> bool:
    """
    >>> [counts_covid_deaths(line) for line in ("Décès liés à la Covid-19", "covid19_deaths_mx")]
    [True, True]
    >>> [counts_covid_deaths(line) for line in ("Deaths in the COVID era", "COVID-19: deaths")]
    [False, False]
    """
    if "other_causes" in senses_of(line):
        return False
    clauses = _CLAUSE_END.split(_NUMBER_OF_THE_NAME.sub(r"\1 ", line))
    return any(_links_deaths_to_covid(terms_of(clause)) for clause in clauses)


def names_time_of_covid(heading: str) -> bool:
    """As "Deaths during COVID-19" does, which need not be deaths from it."""
    senses = senses_of(heading)
    is_timed = {"covid", "deaths"} <= senses and bool(senses & {"era", "during"})
    return is_timed and not senses & {"narrowing", "average"} and not counts_covid_deaths(heading)


def _links_deaths_to_covid(terms: tuple[Term, ...]) -> bool:
    deaths = [at for at, term in enumerate(terms) if term.senses & {"deaths", "mortality"}]
    covid = [at for at, term in enumerate(terms) if "covid" in term.senses]
    if len(deaths) != 1 or not covid:  # as in "Total deaths and COVID-19 deaths"
        return False
    first, last = min(*deaths, *covid), max(*deaths, *covid)
    between = terms[first + 1 : last]
    # "Cases and deaths" share their disease; "deaths and COVID-19" do not.
    links = (
        _LINKS | {"covid"} | ({"onward"} if any("cases" in t.senses for t in between) else set())
    )
    before = takewhile(lambda term: "onward" not in term.senses, reversed(terms[:first]))
    is_qualified = any(term.senses & {*_QUALIFIERS, "during"} for term in before) or any(
        term.senses & _QUALIFIERS for term in terms[last + 1 : last + 2]
    )
    return all(term.senses & links for term in between) and not is_qualified
