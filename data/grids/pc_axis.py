"""PC-Axis (.px), the format of PxWeb: statements `KEYWORD[language]("dimension")=values;`.

The package pyaxis is not used: it does not read KEYS, and cannot be held to a size limit.
"""

import re
from collections.abc import Sequence
from itertools import product

from data.files.inputs import InputFile
from data.grids.grid import Dimension, Grid, figure_count, long_grid

_STATEMENT = re.compile(
    r'\s*+([A-Z][A-Z0-9-]*+)(?:\[([\w-]++)\])?(?:\(((?:"[^"]*+"|[^")])*+)\))?\s*+=\s*+'
)
_VALUES = re.compile(r'((?:"[^"]*+"|[^";]++)*+);')
_FIGURE = re.compile(r'"[^"]*"|[^\s,;"]+')
_ABOUT = ("TITLE", "CONTENTS", "UNITS", "SOURCE", "NOTE", "NOTEX")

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
        for value in statements.get((keyword, language, ""), ())
        for line in re.sub(r"<[^<>]*>", "", value).split("#")
    ]
    return [long_grid(file, "PC-Axis", stub + heading, [figures[t] for t in tokens], about)]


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
        if ("VALUES", language, name) not in statements:
            raise file.error(f"it lists no VALUES for {name[:40]!r}: download it again")
        dimensions.append(Dimension(name, statements["VALUES", language, name]))
    return dimensions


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
