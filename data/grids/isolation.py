"""Run a parser in a process of its own, with limits on its memory and time.

A few bytes of a workbook, a Parquet file or a file of R can ask for terabytes, and a parser
written in Rust then aborts its process. That must not be the server's.
"""

import os
import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any

from data.files.inputs import MEGABYTE, InputFile
from data.grids.grid import check_unfolded, most_cells

_SCRIPT = Path(__file__).with_name("parsers.py")
_ONE_THREAD = {"POLARS_MAX_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
_PROBLEMS = {
    "damaged": "it is damaged or cut short: get the file again, or save it as CSV",
    "locked": "it is locked with a password: save it without one",
    "far cell": "the cell {} lies so far out that its sheet is too large to read: "
    "delete what lies outside the table",
    "too large": "it takes too much memory or time to read: delete any cells that lie far outside "
    "the table, or save the table as CSV",
}


def parsed(file: InputFile, content: bytes, parser: str, library: str) -> Any:
    """What the function `parser` of `parsers.py` makes of the content."""
    cpu_seconds = 2 + 4 * len(content) // MEGABYTE
    arguments = [parser, library, str(most_cells(file, len(content))), str(cpu_seconds)]
    try:
        done = subprocess.run(
            [sys.executable, "-P", str(_SCRIPT), *arguments],
            input=content,
            capture_output=True,
            env=os.environ | _ONE_THREAD | {"PYTHONPATH": _import_path()},
            timeout=60 + 5 * cpu_seconds,  # for a busy machine, and one without limits on CPU time
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise refusal(file, "too large") from None
    if b"ModuleNotFoundError" in done.stderr:
        raise file.error(f"the package {library} is needed to read it: install Lifeshock again")
    answer = pickle.loads(done.stdout) if done.returncode == 0 else ("too large", "")
    if not isinstance(answer, tuple):
        return answer
    problem, detail = answer
    if problem == "cells":
        check_unfolded(file, len(content), 0, detail)
    raise refusal(file, problem, detail)


def refusal(file: InputFile, problem: str, detail: str = "") -> Exception:
    return file.error(_PROBLEMS[problem].format(detail))


def _import_path() -> str:
    """This process's, less the working directory, whose files could shadow a library."""
    return os.pathsep.join(path for path in sys.path if Path(path).resolve() != Path.cwd())
