"""A cause of death in a sentence."""

from core.causes.table import Cause
from data.causes.folding import is_standard, lower_first


def in_words(cause: Cause) -> str:
    """
    >>> [in_words(Cause(name)) for name in ("Cancer", "COVID-19", "Alzheimer disease")]
    ['cancer', 'COVID-19', '“Alzheimer disease”']
    """
    return lower_first(cause.name) if is_standard(cause) else f"“{cause.name}”"
