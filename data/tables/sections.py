"""Lines without figures that name the rows beneath them, such as "Females" or "2020"."""

from collections import Counter
from collections.abc import Hashable, Sequence

from data.tables.meanings import meaning_of
from data.tables.vocabulary import says_only, senses_of

Lines = tuple[Hashable, ...]


def nested(captions: Sequence[Lines]) -> list[Lines]:
    """For each caption, the lines that are in force beneath it.

    >>> nested([("Men", "Urban"), ("Rural",), ("Women", "Urban"), ("By region",)])
    [('Men', 'Urban'), ('Men', 'Rural'), ('Women', 'Urban'), ('By region',)]
    """
    counts = Counter(line for caption in captions for line in caption)
    stack: list[tuple[str, Hashable]] = []
    found = []
    for caption in captions:
        kinds = [kind for kind, _ in stack]
        new = [(kinds[0] if kinds and _is_total(line) else _kind(line), line) for line in caption]
        kept = min([kinds.index(kind) for kind, _ in new if kind in kinds], default=len(stack))
        if any(counts[line] == 1 and _opens_another_table(line) for line in caption):
            kept = 0
        stack = [*stack[:kept], *new]
        found.append(tuple(line for _, line in stack))
    return found


def _is_total(line: Hashable) -> bool:
    return says_only(str(line), "total")


def _opens_another_table(line: Hashable) -> bool:
    return not _kind(line) and bool(senses_of(str(line)) & {"region", "place"})


def _kind(line: Hashable) -> str:
    meaning = meaning_of(line)
    if meaning is None:
        return "sex" if senses_of(str(line)) & {"female", "male"} else ""
    return next((kind for kind in ("sex", "age", "time") if getattr(meaning, kind)), "")
