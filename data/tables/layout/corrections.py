"""Apply `--where` and `--value` to a table before anything is read from it."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import replace

from core.types import Mask
from data.files.inputs import InputFile
from data.options import FileOptions, pair, question
from data.tables.cells import NUMBER, kind_of
from data.tables.coded import Coded
from data.tables.table import Table

IGNORED = "ignore"
"""As the meaning of a label: its figures are left out."""
UNEXPLAINED = "unexplained"
"""In place of a label: all the figures that no label explains."""


def filters(options: FileOptions) -> dict[str, list[str]]:
    """The values to keep under each heading."""
    wanted = defaultdict(list)
    for heading, value in (pair("where", text) for text in options.where):
        wanted[heading].append(value)
    return wanted


def ignores_unexplained(options: FileOptions) -> bool:
    return (UNEXPLAINED, IGNORED) in (pair("value", text.casefold()) for text in options.value)


def filtered(table: Table, options: FileOptions) -> tuple[Table, set[int]]:
    """With the columns in which one label is left."""
    narrowed = set()
    for heading, values in filters(options).items():
        if (at := table.position(heading)) is not None:
            options.matched.add(heading)
            table = table.where(matching(table.file, heading, table.body.column(at), values))
            narrowed |= {at} if len(values) == 1 else set()
    return table, narrowed


def matching(file: InputFile, heading: str, labels: Coded[Hashable], values: list[str]) -> Mask:
    """Of a label such as "1: Males", either side will do."""
    keys = {x: {_key(x), *map(_key, str(x).split(": ", 1))} for x in labels.present()}
    for value in values:
        if not any(_key(value) in own for own in keys.values()):
            choices = [f"{heading}={label}" for label in keys]
            raise question(file, f"no row has {value[:40]!r} under {heading!r}", "where", choices)
    wanted = set(map(_key, values))
    return labels.mask(lambda label: keys[label] & wanted)


def relabelled(table: Table, options: FileOptions) -> Table:
    for text, meaning in (pair("value", text) for text in options.value):
        table = _replaced(table, _key(text), "" if meaning == "missing" else meaning)
    return table


def with_caption_relabelled(table: Table, options: FileOptions) -> Table:
    """The title holds the first table's caption, which then speaks for that table alone."""
    meanings = {_key(text): meaning for text, meaning in (pair("value", x) for x in options.value)}
    caption = (meanings.get(_key(line), line) for line in table.caption.splitlines())
    title = (line for line in table.title.splitlines() if _key(line) not in meanings)
    return replace(table, caption="\n".join(caption), title="\n".join(title))


def _replaced(table: Table, key: str, meaning: str) -> Table:
    def changed(cells: Iterable[Hashable]) -> list[Hashable]:
        return [meaning if _key(cell) == key else cell for cell in cells]

    body = table.body
    columns = {i: body.column(i).compact() for i in range(body.width)}
    found = [i for i, column in columns.items() if key in map(_key, column.values)]
    is_number = kind_of(key) == NUMBER
    if is_number and meaning and found:
        # A code such as 1 is also an age and a count, but those columns have more values.
        found = [min(found, key=lambda i: len(columns[i].values))]
    for i in found:
        body = body.with_column(i, Coded(changed(columns[i].values), columns[i].codes))
    if is_number and found:
        return replace(table, body=body)
    headings = [row._replace(cells=changed(row.cells)) for row in table.headings]
    sections = table.sections.map(lambda lines: tuple(changed(lines)))
    return replace(table, body=body, headings=headings, sections=sections)


def _key(label: Hashable) -> str:
    text = " ".join(str(label).casefold().split()).removesuffix(".0")
    return (text.lstrip("0") or "0") if text.isdecimal() else text
