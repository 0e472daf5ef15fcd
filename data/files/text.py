"""From bytes to text, in the one place that all readers share."""

import codecs
import re

from data.files.inputs import MEGABYTE, InputFile

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "mac_roman", "cp850", "cp932", "gb18030", "cp949"]


def decode(content: bytes) -> str:
    """Text with plain line ends. A code page affects names only, never numbers.

    >>> decode("Män;Kvinnor\\r\\n".encode("cp1252"))
    'Män;Kvinnor\\n'
    """
    text = content.decode(_encoding(content), errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def head_text(file: InputFile) -> str:
    return decode(file.head())


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    if content.isascii():
        return "ascii"
    # A stray byte, or a head that ends mid-letter, must not garble all the other letters.
    broken, beyond_ascii = -content.count("\ufffd".encode()), 0
    pieces = (content[at : at + MEGABYTE] for at in range(0, len(content), MEGABYTE))
    for text in codecs.iterdecode(pieces, "utf-8", errors="replace"):
        broken += text.count("\ufffd")
        beyond_ascii += len(text) - len(text.encode("ascii", errors="ignore"))
    return "utf-8" if broken <= beyond_ascii / 4 else _declared(content) or _code_page(content)


def _declared(content: bytes) -> str:
    """The code page that a PC-Axis file names, unless its bytes belie that."""
    if not (found := re.search(rb'CODEPAGE *= *"([\w-]{1,20})"', content)):
        return ""
    name = found[1].decode()
    try:
        text = content.decode(name)
    except (LookupError, ValueError):
        return ""
    return name if "CODEPAGE" in text and not re.search("[\x80-\x9f]", text) else ""


def _code_page(content: bytes) -> str:
    """Western European unless that reads as nonsense: a table has too few words to say more."""
    from charset_normalizer import from_bytes

    lines = dict.fromkeys(line for line in content[:1_000_000].splitlines() if not line.isascii())
    sample = b"\n".join(line[:200] for line in list(lines)[:200])
    odd = {c for c in sample.decode("cp1252", errors="replace") if not c.isascii()}
    western = all(c in "\u00a0–—’‘“”…©®°€·×±" or (c.isalpha() and c <= "ÿ") for c in odd)
    if western and not re.search(rb"[\x80-\xff]{4}", sample):
        return "cp1252"
    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
