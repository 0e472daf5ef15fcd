"""The well-known events, as a sentence has them."""

from collections.abc import Sequence

from lifeshock.text.words import listed

_PHRASES = {
    "1918 influenza": "the 1918 influenza pandemic",
    "COVID-19": "the COVID-19 pandemic",
    "Cholera": "a cholera epidemic",
    "Cyclone Nargis": "Cyclone Nargis",
    "Hurricane Maria": "Hurricane Maria",
    "Khmer Rouge": "the rule of the Khmer Rouge",
    "Kobe earthquake": "the Kobe earthquake",
    "Measles": "a measles epidemic",
    "Post-Soviet crisis": "the post-Soviet crisis",
    "Smallpox": "a smallpox epidemic",
    "War": "war",
    "War and COVID-19": "war and COVID-19",
}


def events_in_words(names: Sequence[str]) -> str:
    """
    >>> events_in_words(["Heat wave", "Second World War", "Famine and dysentery"])
    'the heat wave, the Second World War, and famine and dysentery'
    """
    *others, last = phrases = [_PHRASES.get(name) or _phrase(name) for name in names]
    is_nested = others and any(" and " in phrase for phrase in phrases)
    return f"{', '.join(others)}, and {last}" if is_nested else listed(phrases)


def _phrase(name: str) -> str:
    if not name[1:].islower():
        return f"the {name}"
    return name.lower() if name.startswith(("Famine", "Civil war")) else f"the {name.lower()}"
