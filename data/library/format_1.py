"""Format 1, which versions up to 1.1.0 wrote, is turned into format 2 as it is read.

The two differ in a source's notes, which were plain text. No more such text will be written, so
this is the one place that may tell a note's kind and weight from its words.
"""

import io
import json
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, permutations, product

from data.library.format_2 import Record, next_array

_CELL = re.compile(r" See (.+, cell [A-Z]+\d+)\.$")
_ADVICE = re.compile(
    r"[.;:] (if not, (?:set the|say so) .*|For 1 January or 31 December, set .*|--counts \w+ .*"
    r"|if it does count them all.*|If it is, add --place .*|load the WHO's file of country .*"
    r"|(?<=” are left out\. ).*)$"
)
_NAME = re.compile(r"“[^”]*”|(?<!\w)'.*?'(?!\w)")
_NUMBER = re.compile(r"-?\d[\d,.–]*")
_WARNING = re.compile(
    r"exceed the deaths from all causes|is limited to this group|NCHS's counts are provisional"
    r"|may show a change of list|far fewer deaths than the UN estimates|cumulative column ends"
)


def with_typed_notes(record: Record) -> Record:
    """A listing of the manifest, or the head of a dataset. Version 1.0.0 had no doubts."""
    source = {"doubts": [], "checked": False} | record["source"]
    notes = [_typed(text, "remark") for text in source["notes"]]
    notes += [
        _typed(doubt["text"], "doubt") | {"years": doubt["years"], "lasting": doubt["lasting"]}
        for doubt in source["doubts"]
    ]
    source["notes"] = [note for note in notes if note["weight"] != "doubt"]
    source["doubts"] = [note for note in notes if note["weight"] == "doubt"]
    return record | {"source": source}


def upgraded(content: bytes) -> bytes:
    head, _, arrays = content.partition(b"\n")
    return json.dumps(with_typed_notes(json.loads(head))).encode() + b"\n" + arrays


@lru_cache(maxsize=1000)
def _typed(text: str, weight: str) -> Record:
    """Notes that differ only in their numbers and quoted names are of one kind."""
    cell, figures = "", {}
    if found := _CELL.search(text):
        text, cell = text[: found.start()], found[1]
    if found := _ADVICE.search(text):
        text = f"{text[: found.start()]}."
        figures["remedy"] = re.sub("^if", "If", re.sub("^load", "Load", found[1]))
    if found := _NAME.search(text):
        figures["subject"] = found[0]
    return {
        "kind": _NUMBER.sub("…", _NAME.sub("…", text)).lower(),
        "text": text,
        "weight": "warning" if _WARNING.search(text) else weight,
        "cell": cell,
        "figures": figures,
    } | {"years": (), "lasting": False, "dates": None}


def in_other_orders(content: bytes) -> Iterator[bytes]:
    """The same figures, with the sexes of each table in every order.

    Version 1.1.0 wrote a kept upload anew, with its sexes sorted, under the checksum of its draft.
    One of these is then what that checksum was taken of. A draft of 1.0.0 also gained two fields.
    """
    stream = io.BytesIO(content)
    head, blocks, tables = json.loads(stream.readline()), {}, dict[str, list[str]]()
    for name in head["arrays"]:
        start = stream.tell()
        next_array(stream, content)
        blocks[name] = content[start : stream.tell()]
        tables.setdefault(name.partition(".")[0], []).append(name)
    if stream.read(1):
        return
    gained = [("doubts", []), ("checked", False)]
    older = dict(field for field in head["source"].items() if field not in gained)
    for source, *orders in product((head["source"], older), *map(permutations, tables.values())):
        names = list(chain(*orders))
        first_line = json.dumps(head | {"source": source, "arrays": names}).encode() + b"\n"
        yield b"".join([first_line, *(blocks[name] for name in names)])
