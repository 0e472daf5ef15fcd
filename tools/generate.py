"""Write all that follows from the tables of keys and analyses: `make generated`."""

import re
import subprocess
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from textwrap import fill, indent

from lifeshock.analyses import ANALYSES
from lifeshock.analyses.analysis import Analysis
from lifeshock.keys.kinds import Key
from lifeshock.keys.reading import READING
from lifeshock.keys.selection import Selection

ROOT = Path(__file__).parents[1]
_KEYS = Selection.table()
_HEAD = '''"""One function for each analysis. `make generated` writes this file: do not edit it."""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Literal, TypedDict, Unpack

from lifeshock.calls import Data, call, documented
from lifeshock.results.result import Result
'''


def _parameter(name: str) -> str:
    default, annotation = getattr(Selection(), name), _KEYS[name].kind.annotation
    if default in (None, "", ()) and default is not False:
        return f"{name}: {annotation} | None = None"
    return f"{name}: {annotation} = {default!r}"


def _function(analysis: Analysis) -> str:
    signature = ", ".join(map(_parameter, analysis.keys))
    summary = indent(fill(analysis.summary, 90), "    ").lstrip()
    return (
        f"@documented\ndef {analysis.name}(*, {signature}, data: Data = None, "
        f'**reading: Unpack[Reading]) -> Result:\n    """{summary}"""\n'
        f'    return call("{analysis.name}", **locals())\n'
    )


def _reading_type() -> str:
    lines = ["class Reading(TypedDict, total=False):", '    """What a file leaves open."""', ""]
    for name, key in READING.items():
        several = "str | int | Sequence[str] | Mapping[str, str]"
        lines.append(f"    {name}: {several if key.repeatable else key.kind.annotation}")
        lines.append(f'    """{key.help}"""')
    return "\n".join(lines)


def _formatted(code: str, path: Path) -> str:
    for step in (["check", "--fix-only", "--quiet"], ["format"]):
        command = [sys.executable, "-m", "ruff", *step, "--stdin-filename", str(path)]
        code = subprocess.check_output(command, input=code, encoding="utf-8", cwd=ROOT)
    return code


def _table(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    headings = list(headings)
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _key_rows(keys: Mapping[str, Key]) -> list[list[str]]:
    return [
        [f"`{name}`", _code(filter(None, key.kind.placeholder.split("|"))), key.help]
        for name, key in keys.items()
    ]


def _manual_tables() -> dict[str, str]:
    analyses = ANALYSES.values()
    return {
        "analyses": _table(
            ["analysis", "gives", "keys"],
            ([f"`{a.name}`", a.summary, _code(a.keys)] for a in analyses),
        ),
        "keys": _table(["key", "value", "meaning"], _key_rows(_KEYS)),
        "reading": _table(["option", "value", "meaning"], _key_rows(READING)),
        "attributes": _table(
            ["analysis", "key", "meaning"],
            (
                [f"`{a.name}`", _code(names.split(", ")), meaning]
                for a in analyses
                for names, meaning in a.attributes.items()
            ),
        ),
    }


def generated() -> dict[Path, str]:
    """Each file that holds generated text → what it should hold."""
    functions, manual = ROOT / "lifeshock/functions.py", ROOT / "docs/commands.md"
    code = "\n\n".join([_HEAD, _reading_type(), *map(_function, ANALYSES.values())])
    tables = _manual_tables()
    page = re.sub(
        r"(<!-- table: (\w+) -->\n).*?(<!-- end -->)",
        lambda found: f"{found[1]}{tables[found[2]]}\n{found[3]}",
        manual.read_text(encoding="utf-8"),
        flags=re.DOTALL,
    )
    return {functions: _formatted(code, functions), manual: page}


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, encoding="utf-8")
