"""Numbers with any decimal mark and thousands separator, settled for a whole table."""

import re
from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from core.types import Array
from data.age_table import is_absurd
from data.grids.sheet import EXACT
from data.options import ReadOptions
from data.tables.table import Table

DASHES = ("-", "–", "—")
_MISSING = frozenset(
    [
        "",
        ".",
        "..",
        "...",
        "…",
        ":",
        "x",
        "na",
        "n/a",
        "n.a.",
        "#n/a",
        "nan",
        "null",
        "none",
        "missing",
        "suppressed",
        "not applicable",
        "not available",
    ]
)
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_SPACED = re.compile(r"[-+]?\d{1,3}([ '’]\d{3})+([.,]\d+)?")
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:\{other}\d{{2,3}})*\{other}\d{{3}})(?:\{mark}\d*)?"
        rf"|\{mark}\d+)(?:[eE][-+]?\d{{1,3}})?",
        re.ASCII,
    )
    for mark, other in (".,", ",.")
}
_PLAIN = re.compile(r"[0-9.e\n-]*")
_SURELY_DECIMAL = re.compile(r"^-?(0\.\d+|\d+\.(\d{1,2}|\d{4,})|\d{4,}\.\d+)$", re.M)
_ENOUGH = 3


def numbers_of(
    table: Table, columns: Sequence[int], options: ReadOptions, people: Collection[int] = ()
) -> Array:
    """Rows × `columns`; NaN for a blank, a dash or a sign for "missing".

    `people` are the columns that count a population in persons.
    """
    codes, distinct = pd.factorize(table.cells[:, columns].ravel())
    if options.decimal != "comma" and (plain := _plain_numbers(distinct)) is not None:
        return np.asarray(plain[codes].reshape(len(table.cells), len(columns)))
    texts = [_unspaced(text) for text in distinct]

    def refuse(code: int, problem: str) -> Exception:
        row, column = divmod(int((codes == code).argmax()), len(columns))
        heading = table.headings[columns[column]][:30]
        return table.error(f"{distinct[code][:30]!r} under {heading!r} {problem}", row)

    mark = {"point": ".", "comma": ",", None: ""}[options.decimal] or _proven_mark(texts)
    mark = mark or _implied_mark(table, columns, people)
    if not mark:
        code = next(i for i, text in enumerate(texts) if _EITHER.fullmatch(text))
        raise refuse(code, "may hold a decimal mark or a thousands mark: set --decimal")
    values = np.full(len(texts), np.nan)
    for code, text in enumerate(texts):
        if text.casefold() in _MISSING or text in DASHES:
            continue
        own = "." if text.endswith(EXACT) else mark
        if not _FORMS[own].fullmatch(text):
            raise refuse(code, "is not a number: correct it or leave it empty")
        values[code] = float(text.replace("," if own == "." else ".", "").replace(",", "."))
    if (absurd := is_absurd(values)).any():
        raise refuse(int(absurd.argmax()), "is too large or too small for a count or a rate")
    return np.asarray(values[codes].reshape(len(table.cells), len(columns)))


def _plain_numbers(texts: Collection[str]) -> Array | None:
    """The quick way, for a table that a program wrote; None if any cell needs a closer look."""
    joined = "\n".join(texts)
    if not _PLAIN.fullmatch(joined) or ("." in joined and not _SURELY_DECIMAL.search(joined)):
        return None
    try:
        values = np.array([text or "nan" for text in texts], dtype=float)
    except ValueError:
        return None
    return None if is_absurd(values).any() else values


def _unspaced(text: str) -> str:
    text = text.replace("−", "-")
    return re.sub(r"[ '’]", "", text) if _SPACED.fullmatch(text) else text


def _proven_mark(texts: Collection[str]) -> str:
    """'' where no cell tells. With proof for both marks, the rarer form is then refused."""
    marked = [t for t in texts if ("." in t or "," in t) and not t.endswith(EXACT)]
    doubtful = sum(bool(_EITHER.fullmatch(text)) for text in marked)
    votes = {mark: sum(bool(form.fullmatch(t)) for t in marked) for mark, form in _FORMS.items()}
    proven = max(votes.values()) > doubtful or not doubtful
    return max(votes, key=lambda mark: votes[mark]) if proven else ""


def _implied_mark(table: Table, columns: Sequence[int], people: Collection[int]) -> str:
    """Where every mark has three digits after it, it separates thousands if the columns agree.

    Fixed decimals would show on small numbers too, trimmed ones would not all be three long, and
    people come whole.
    """
    doubtful = []
    for column in columns:
        texts = set(table.cells[:, column])
        own = sorted(text for text in texts if _EITHER.fullmatch(text))
        lengths = [len(text) for text in texts if text.isdecimal()]
        if own and not (max(lengths) <= 3 if lengths else column in people):
            return ""
        doubtful += own
    signs = {text[-4] for text in doubtful}
    if len(signs) != 1 or len(doubtful) < _ENOUGH:
        return ""
    whole = re.sub("[.,]", "", doubtful[0])
    table.note(
        f"In {table.file.name}, {doubtful[0]} is read as {whole}; if not, set the decimal mark."
    )
    return "," if signs == {"."} else "."
