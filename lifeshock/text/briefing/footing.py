"""What a figure rests on, said where it stands: a reader quotes one figure or one chart alone."""

from lifeshock.results.summary import Basis, Summary
from lifeshock.text import dated, words
from lifeshock.text.baseline import baseline_words

_IN_A_WORD: dict[Basis, str] = {
    "provisional": "provisional",
    "modelled": "modelled",
    "estimated": "estimated from the deaths of both sexes",
    "approximate": "by an approximate life table",
    "borrowed": "by a borrowed life table",
}
_OF_THE_LIFE_TABLE = {"approximate", "borrowed"}


def _basis(found: Summary, *, of_years: bool) -> str:
    """A series' deaths owe nothing to its life table, and its totals leave unfinished days out."""
    beside_the_point = {"provisional", *(() if of_years else _OF_THE_LIFE_TABLE)}
    basis = found.basis - beside_the_point if found.windows else found.basis
    return ", ".join(word for name, word in _IN_A_WORD.items() if name in basis)


def qualified(meaning: str, found: Summary, *, of_years: bool = True) -> str:
    """The words beneath a large figure, which is one `of_years` of life, or else of deaths."""
    said = "; ".join(filter(None, [_short_of_clear(found), _basis(found, of_years=of_years)]))
    return f"{meaning} ({said})" if said else meaning


def _short_of_clear(found: Summary) -> str:
    if found.windows:
        return "no clear peak" * (found.verdict == "ordinary")
    if found.is_clear:
        return ""
    is_judged = found.verdict and found.against.is_expectation
    return "not beyond ordinary years" if is_judged else "may be chance"


def against(found: Summary) -> str:
    """It follows a figure, and names any baseline but the automatic one."""
    return "" if found.against.is_plain else f" against {baseline_words(found)}"


def caption(shows: str, found: Summary, *, of_years: bool = True) -> str:
    """A series' baseline is always named, as it need not be that of the annual deaths."""
    baseline = against(found)
    if found.windows:
        baseline = f" against {baseline_words(found)}" * (not dated.is_standing(found))
    who = "" if found.sex == "both" else f"for {words.PERSONS[found.sex]}"
    said = ", ".join(filter(None, [who, baseline.strip(), _basis(found, of_years=of_years)]))
    return f"{shows} {words.capital(said)}." if said else shows
