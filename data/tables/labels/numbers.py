"""Numbers with any decimal mark and thousands separator, settled for a whole table."""

import re
from collections.abc import Callable, Collection, Hashable
from itertools import compress, repeat

import numpy as np

from core.notes import Note
from core.types import Array, Ints, Mask
from data.files.inputs import InputFile
from data.options import question
from data.tables.cells import FLAGGED_NUMBER, is_sign
from data.tables.coded import Coded
from data.tables.tidy import is_absurd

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
    file: InputFile,
    cells: Coded[Hashable],
    columns: Ints,
    counts_people: Mask,
    decimal: str | None,
    row_and_heading: Callable[[int], tuple[int, str]],
) -> tuple[Array, list[Note]]:
    """NaN for a blank or a sign, with the notes on what was assumed.

    `row_and_heading` gives the row number and the heading of a cell.
    """
    cells = cells.compact()
    is_number = list(map(isinstance, cells.values, repeat((int, float))))
    is_text = ~np.array(is_number, dtype=bool)
    codes = np.flatnonzero(is_text)
    texts = list(map(str, compress(cells.values, is_text.tolist())))
    values = np.zeros(len(is_text))
    values[~is_text] = np.array(list(compress(cells.values, is_number)), dtype=float)

    def about(code: int) -> tuple[str, int]:
        row, heading = row_and_heading(int((cells.codes == code).argmax()))
        return f"{str(cells.values[code])[:30]!r} under {heading[:30]!r}", row

    notes: list[Note] = []
    if decimal != "comma" and (plain := _plain_numbers(texts)) is not None:
        values[codes] = plain
    else:
        texts, counts = [_digits(text) for text in texts], np.bincount(cells.codes)
        mark = {"point": ".", "comma": ","}.get(decimal or "") or _proven_mark(texts)
        mark = mark or _implied_mark(file, cells, columns, counts_people, notes)
        for code, text in zip(codes.tolist(), texts, strict=True):
            if not mark and _EITHER.fullmatch(text):
                cell, row = about(code)
                problem = f"{cell} may hold a decimal mark or a thousands mark: say which it uses"
                raise question(file, problem, "decimal", ["point", "comma"], row)
            number = _number(text, mark or ".")
            if number is None and counts[code] >= _ENOUGH and not re.search(r"\d", text):
                said = f"In {file.name}, {text[:30]!r} is read as a missing figure."
                notes.append(file.note("read as missing", said))
            elif number is None:
                cell, row = about(code)
                raise file.error(f"{cell} is not a number: correct it or leave it empty", row)
            values[code] = np.nan if number is None else number
    if (absurd := is_absurd(values)).any():
        cell, row = about(int(absurd.argmax()))
        raise file.error(f"{cell} is too large or too small for a count or a rate", row)
    return cells.looked_up(values), notes


def _number(text: str, mark: str) -> float | None:
    if not text or is_sign(text):
        return np.nan
    if not _FORMS[mark].fullmatch(text):
        return None
    return float(text.replace("," if mark == "." else ".", "").replace(",", "."))


def _plain_numbers(texts: Collection[str]) -> Array | None:
    """The quick way, for a table that a program wrote; None if any cell needs a closer look."""
    joined = "\n".join(texts)
    if not _PLAIN.fullmatch(joined) or ("." in joined and not _SURELY_DECIMAL.search(joined)):
        return None
    try:
        return np.array([text or "nan" for text in texts], dtype=float)
    except ValueError:
        return None


def _digits(text: str) -> str:
    """Without its flag or footnote mark, and without spaces between thousands.

    >>> _digits("1 234 p"), _digits("(17)"), _digits("12,5*")
    ('1234', '17', '12,5')
    """
    if flagged := FLAGGED_NUMBER.fullmatch(text[:60]):
        text = flagged[1].replace("−", "-")
    return re.sub(r"[ '’]", "", text) if _SPACED.fullmatch(text) else text


def _proven_mark(texts: Collection[str]) -> str:
    """'' where no cell tells. With proof for both marks, the rarer form is then refused."""
    marked = [text for text in texts if "." in text or "," in text]
    doubtful = sum(bool(_EITHER.fullmatch(text)) for text in marked)
    votes = {mark: sum(bool(form.fullmatch(t)) for t in marked) for mark, form in _FORMS.items()}
    proven = max(votes.values()) > doubtful or not doubtful
    return max(votes, key=lambda mark: votes[mark]) if proven else ""


def _implied_mark(
    file: InputFile, cells: Coded[Hashable], columns: Ints, counts_people: Mask, notes: list[Note]
) -> str:
    """Where every mark has three digits after it, it separates thousands if the columns agree.

    Fixed decimals would show on small numbers too, trimmed ones would not all be three long, and
    people come whole.
    """
    texts = cells.map(lambda cell: _digits(cell) if isinstance(cell, str) else "")
    is_doubtful = texts.mask(_EITHER.fullmatch)
    is_long = texts.mask(lambda text: text.isdecimal() and len(text) > 3)
    is_short = texts.mask(lambda text: text.isdecimal() and len(text) <= 3)
    doubtful = sorted(texts.where(is_doubtful).present())
    signs = {text[-4] for text in doubtful}
    is_mixed = np.isin(columns[is_doubtful], columns[is_long]).any()
    is_shown = np.isin(columns, columns[is_short]) | counts_people
    # In a table of one measure, a column without small counts is like the columns with them.
    is_alike = len(np.unique(columns)) > _ENOUGH and is_short.any() and not is_long.any()
    if len(signs) != 1 or len(doubtful) < _ENOUGH or is_mixed:
        return ""
    if not (is_shown[is_doubtful].all() or is_alike):
        return ""
    whole = re.sub("[.,]", "", doubtful[0])
    notes.append(file.note("decimal mark", f"In {file.name}, {doubtful[0]} is read as {whole}."))
    return "," if signs == {"."} else "."
