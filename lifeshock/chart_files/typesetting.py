"""PDF and PNG through Typst. Words reach a template as data, so they are never read as markup."""

import json
from functools import cache, lru_cache
from typing import Literal, cast

import typst

from lifeshock.chart_files.lettering import FONTS
from lifeshock.text.words import listed

_PNG_DOTS_PER_INCH = 192
_MOST_NAMED = 6
_PROBE = b"#set document(date: datetime.today())\n#json(bytes(sys.inputs.content))"


@cache
def _fonts(*, of_this_computer: bool) -> typst.Fonts:
    return typst.Fonts(include_system_fonts=of_this_computer, font_paths=[str(FONTS)])


def typeset(template: bytes, content: object, form: Literal["pdf", "png"] = "pdf") -> bytes:
    """The computer's own fonts are slow to list, so they join only for letters that need them."""
    data = json.dumps(content, ensure_ascii=False)
    fonts = _fonts(of_this_computer=not _can_set(_unusual(data), of_this_computer=False))
    compiler = typst.Compiler(template, FONTS, fonts, sys_inputs={"content": data})
    return cast("bytes", compiler.compile(format=form, ppi=_PNG_DOTS_PER_INCH))


def _unusual(text: str) -> str:
    return "".join(sorted(letter for letter in set(text) if not letter.isascii()))


@lru_cache(maxsize=1024)
def _can_set(letters: str, *, of_this_computer: bool) -> bool:
    """Typst draws an empty box in silence, except in an archival PDF, which it then refuses."""
    fonts = _fonts(of_this_computer=of_this_computer)
    probe = typst.Compiler(_PROBE, FONTS, fonts, sys_inputs={"content": json.dumps(letters)})
    try:
        probe.compile(format="pdf", pdf_standards="a-2b")
    except typst.TypstError:
        return False
    return True


def missing_letters_note(text: str) -> str:
    """A sentence on the letters that no font here has, or nothing."""
    letters = _unusual(text)
    if _can_set(letters, of_this_computer=False) or _can_set(letters, of_this_computer=True):
        return ""
    codes = [f"U+{ord(c):04X}" for c in letters if not _can_set(c, of_this_computer=True)]
    more = [f"{len(codes) - _MOST_NAMED} more"] if len(codes) > _MOST_NAMED else []
    if not codes:
        return ""
    return (
        "Empty boxes stand for letters that no font on the computer that made this file has "
        f"({listed([*codes[:_MOST_NAMED], *more])}). To show them, install a font that has them."
    )
