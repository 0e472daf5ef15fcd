"""Run a parser in a process of its own, with limits on its memory and time.

A few bytes of a workbook, a Parquet file or a file of R can ask for terabytes, and a parser
written in Rust then aborts its process. That must not be the server's.
"""

import os
import pickle
import signal
import subprocess
import sys
from pathlib import Path
from typing import Any

from data.files.inputs import MEGABYTE, InputFile
from data.grids.grid import check_unfolded, most_cells

_SCRIPT = Path(__file__).with_name("parsers.py")
_ONE_THREAD = {"POLARS_MAX_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
_LONGEST_CAUSE = 160
_SMALLER = "delete any cells that lie far outside the table, or save the table as CSV"
_PROBLEMS = {
    "damaged": "it is damaged or cut short ({}): get the file again, or save it as CSV",
    "locked": "it is locked with a password: save it without one",
    "far cell": "the cell {} lies so far out that its sheet is too large to read: "
    "delete what lies outside the table",
    "memory": f"it takes too much memory to read: {_SMALLER}",
    "time": f"it takes too long to read: {_SMALLER}",
    "crash": "its reader crashed ({}): save it again, or save the table as CSV",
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
        raise refusal(file, "time") from None
    if b"ModuleNotFoundError" in done.stderr:
        raise file.error(f"the package {library} is needed to read it: install Lifeshock again")
    answer = pickle.loads(done.stdout) if done.returncode == 0 else _why_it_ended(done)
    if not isinstance(answer, tuple):
        return answer
    problem, detail = answer
    if problem == "cells":
        check_unfolded(file, len(content), 0, detail)
    raise refusal(file, problem, detail)


def _why_it_ended(done: subprocess.CompletedProcess[bytes]) -> tuple[str, str]:
    said = done.stderr.decode(errors="replace").strip()
    if sys.platform != "win32" and done.returncode == -signal.SIGXCPU:
        return "time", ""
    if "memory allocation of" in said or "MemoryError" in said:  # Rust's words, and Python's
        return "memory", ""
    ending = signal.strsignal(-done.returncode) if done.returncode < 0 else None
    causes = [ending or f"exit status {done.returncode}", *said.splitlines()[-1:]]
    return "crash", "; ".join(causes)


def refusal(file: InputFile, problem: str, detail: str = "") -> Exception:
    """A parser's own words may quote any amount of the file."""
    cause = "".join(c if c.isprintable() else " " for c in detail[:_LONGEST_CAUSE])
    return file.error(_PROBLEMS[problem].format(cause))


def _import_path() -> str:
    """This process's, less the working directory, whose files could shadow a library."""
    return os.pathsep.join(path for path in sys.path if Path(path).resolve() != Path.cwd())
