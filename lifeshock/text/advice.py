"""What to do about a note on a result, or about an error, by its kind."""

from core.errors import LifeshockError

_EARLIER_BASELINE = (
    "Give --baseline years before {before}, or auto.",
    "Under “Baseline”, choose years before {before}, or “Automatic”.",
)
_FOR_EVERY_READER = {
    "baseline too early": "Load the years between them.",
    "missing code": "Correct it, or leave it empty.",
    "odd figure": "Check it.",
    "more deaths than people": "Check both figures and their units.",
    "rate above one": "Check whether the rates are per 1,000 or per 100,000.",
    "sexes and total differ": "Check which is which.",
    "too few old deaths": "Check that deaths and population cover the same ages.",
    "impossible life expectancy": "Check the units, and that the deaths are from all causes and "
    "of the whole population.",
    "short year": "Check that it covers the whole year.",
    "jump": "Use one series of populations throughout.",
    "rebased": "Use one series of populations throughout.",
    "size of country": "If they are of a part of it, load them under that part's name; otherwise "
    "check the unit and what is summed.",
    "partial year": "Follow that year by week or month.",
    "seam": "Load all the years from one source.",
    "other causes listed": "Load all the years with one list of causes.",
    "coverage changes": "Check whether the series changed what it counts.",
    "part above whole": "Check that both count the same place, and by the same kind of date.",
}

ADVICE: dict[str, tuple[str, str]] = {
    "baseline after shock": _EARLIER_BASELINE,
    "baseline includes shock": _EARLIER_BASELINE,
    "baseline holds shock": (
        "Give --baseline other years, or auto.",
        "Under “Baseline”, choose other years, or “Automatic”.",
    ),
    "not all causes": (
        "Check its figures, or load it as one cause, as with --cause covid.",
        "Check its figures, or add the file again on the Data tab as the deaths of one cause.",
    ),
    "unfinished year": (
        "Follow it within the year (lifeshock rolling), or load newer data.",
        "Follow it on the tab “Within the year”, or load newer data.",
    ),
    "other data": (
        "The entry in use is {entry}; to use {other}, give --{key} {value}.",
        "To use the entry {other}, choose it under {control}.",
    ),
    "other place": ("If they are about {at}, say so with --place.",) * 2,
    "open group extended": (
        "Give --open-group given to turn this off.",
        "The setting “A last age group below 95” turns this off.",
    ),
    "unknown age pattern": (
        "Give --pattern or --payll if it strikes the young.",
        "If it strikes the young, type its “Years lost per death (PAYLL)” or give age:rate pairs.",
    ),
} | {kind: (advice, advice) for kind, advice in _FOR_EVERY_READER.items()}
"""For the command line, and for the page. Names in braces are the note's figures."""


def refusal(error: LifeshockError, *, on_page: bool = False) -> str:
    """The error's sentence, with the reader's own remedy where its kind has one."""
    wordings = ADVICE.get(error.kind)
    return f"{error.reason} {wordings[on_page]}" if wordings else str(error)
