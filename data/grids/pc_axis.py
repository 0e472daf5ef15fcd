"""PC-Axis (.px), the format of PxWeb: statements `KEYWORD[language]("dimension")=values;`.

The package pyaxis is not used: it does not read KEYS, and cannot be held to a size limit.
"""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import product

from data.files.inputs import InputFile
from data.grids.cube import Dimension, figure_count, long_grid
from data.grids.grid import Grid

_STATEMENT = re.compile(
    r'\s*+([A-Z][A-Z0-9-]*+)(?:\[([\w-]++)\])?(?:\(((?:"[^"]*+"|[^")])*+)\))?\s*+=\s*+'
)
_VALUES = re.compile(r'((?:"[^"]*+"|[^";]++)*+);')
_FIGURE = re.compile(r'"[^"]*"|[^\s,;"]+')
_ABOUT = ("TITLE", "CONTENTS", "UNITS", "REFPERIOD", "SOURCE", "NOTE", "NOTEX")
_TIMES = re.compile(r"TLIST\(([AHQMW])1\)?,?([\d,]+|(\d+)-(\d+))\)?")
_PARTS_OF_A_YEAR = {"H": 2, "Q": 4, "M": 12}

Statements = dict[tuple[str, str, str], list[str]]
"""Values by keyword, language ('' for the file's main one) and dimension."""


def read(file: InputFile, text: str) -> list[Grid]:
    statements, data = _statements(file, text)
    language = "en" if ("STUB", "en", "") in statements else ""
    stub, heading = (_dimensions(file, statements, k, language) for k in ("STUB", "HEADING"))
    count = figure_count(file, len(text), stub + heading)
    file.check_extent(0, data.count(" "))
    tokens = _FIGURE.findall(data)
    if any(keyword == "KEYS" for keyword, _, _ in statements):
        tokens = _unkeyed(file, statements, tokens, count)
    figures = {token: _figure(token) for token in set(tokens)}
    about = [
        line
        for keyword in _ABOUT
        for value in _said(statements, keyword, language)
        for line in re.sub(r"<[^<>]*>", "", value).split("#")
    ]
    return [long_grid(file, "PC-Axis", stub + heading, [figures[t] for t in tokens], about)]


def _said(statements: Statements, keyword: str, language: str) -> list[str]:
    """A table of several contents gives units and days for each. They count where they agree."""
    (contents,) = statements.get(("CONTVARIABLE", language, ""), [""])[:1]
    names = statements.get(("VALUES", language, contents), [""])
    names = names if keyword in ("UNITS", "REFPERIOD") else [""]

    def of(keyword: str, name: str) -> list[str]:
        general = statements.get((keyword, language, ""), [])
        return statements.get((keyword, language, name), general)

    if keyword == "REFPERIOD":  # only a stock is counted on a day: no flow is, nor an average
        names = [name for name in names if of("STOCKFA", name) not in (["F"], ["A"])]
    said = {tuple(of(keyword, name)) for name in names}
    return list(said.pop()) if len(said) == 1 else []


def _statements(file: InputFile, text: str) -> tuple[Statements, str]:
    """All that stands before DATA, and the text after it."""
    statements: Statements = {}
    position = 0
    while key := _STATEMENT.match(text, position):
        if key[1] == "DATA":
            return statements, text[key.end() :]
        if not (values := _VALUES.match(text, key.end())):
            break
        statements[key[1], key[2] or "", ",".join(_texts(key[3] or ""))] = _texts(values[1])
        position = values.end()
    line = text.count("\n", 0, position + 1) + 1
    raise file.error("this PC-Axis file is damaged or cut short: download it again", line)


def _texts(values: str) -> list[str]:
    """Commas part the texts of a list; without one, a text goes on in the next line.

    >>> _texts('"a, b","long "\\n"one"'), _texts("CODES")
    (['a, b', 'long one'], ['CODES'])
    """
    texts = [""]
    for quoted, comma, bare in re.findall(r'"([^"]*)"|(,)|([^\s",]+)', values):
        if comma:
            texts.append("")
        texts[-1] += quoted + bare
    return texts


def _dimensions(
    file: InputFile, statements: Statements, side: str, language: str
) -> list[Dimension]:
    dimensions = []
    for name in statements.get((side, language, ""), ()):
        labels = statements.get(("VALUES", language, name), [])
        times = dict(_times(statements.get(("TIMEVAL", language, name), [])))
        if not labels and not times:
            raise file.error(f"it lists no VALUES for {name[:40]!r}: download it again")
        labels = [times.get(label, label) for label in labels or times]
        dimensions.append(Dimension(name, labels, statements.get(("CODES", language, name), ())))
    return dimensions


def _times(timeval: list[str]) -> Iterator[tuple[str, str]]:
    """Each period as TIMEVAL writes it, and spelled so that a month is not taken for a week.

    >>> dict(_times(_texts('TLIST(Q1, "20194"-"20201")')))
    {'20194': '2019Q4', '20201': '2020Q1'}
    """
    if not (found := _TIMES.fullmatch(",".join(timeval))):
        return
    step, listed, first, last = found.groups()
    stamps = listed.split(",")
    if first:
        low, high = sorted((first, last))
        years = range(max(int(low[:4]), 1), int(high[:4]) + 1)
        stamps = [stamp for year in years for stamp in _stamps(year, step) if low <= stamp <= high]
        stamps.sort(reverse=first > last)
    for stamp in stamps:
        yield stamp, stamp if step == "A" else f"{stamp[:4]}{step}{stamp[4:]}"


def _stamps(year: int, step: str) -> list[str]:
    if step == "A":
        return [str(year)]
    count = _PARTS_OF_A_YEAR.get(step) or date(year, 12, 28).isocalendar().week
    return [f"{year}{part:0{len(str(count))}}" for part in range(1, count + 1)]


def _unkeyed(
    file: InputFile, statements: Statements, tokens: Sequence[str], count: int
) -> list[str]:
    """With KEYS, each row starts with its labels or codes, and rows of zeros are left out."""
    keys = []
    for name in statements.get(("STUB", "", ""), ()):
        (listed_under, *_) = statements.get(("KEYS", "", name), ["VALUES"])
        keys.append([f'"{key}"' for key in statements.get((listed_under, "", name), ())])
    width = figure_count(file, count, _dimensions(file, statements, "HEADING", ""))
    figure_count(file, count, [Dimension("", own) for own in keys])
    step = len(keys) + width
    rows = {
        tuple(tokens[i : i + len(keys)]): tokens[i + len(keys) : i + step]
        for i in range(0, len(tokens), step)
    }
    zeros = ["0"] * width
    figures = [token for key in product(*keys) for token in rows.pop(key, zeros)]
    if rows:
        raise file.error("some of its rows have keys that it does not list: download it again")
    return figures


def _figure(token: str) -> object:
    """In this format a dash is nil, and dots are what is missing or secret."""
    text = token.strip('"')
    if text == "-":
        return 0
    if re.fullmatch(r"-?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", text):
        return float(text)
    return text if text.strip(".") else ""
