"""The released version as a running server, taken from this repository's history."""

import os
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from zipfile import ZipFile

from tools.harness import ROOT, Server, free_port, running
from tools.reference import DATA

COMMIT = "5894a7f"
# Its command line needs a package that the project does not install, so its modules are called.
_FILL_LIBRARY = """import pathlib, sys
from tools.benchmark.measure import home_with_hmd
home_with_hmd(pathlib.Path(sys.argv[1]))"""


def under_gunicorn(
    application: str, environment: Mapping[str, str], folder: Path = ROOT
) -> AbstractContextManager[Server]:
    """With the workers and threads of `lifeshock serve`."""
    port = free_port()
    command = [sys.executable, "-m", "gunicorn", "-b", f"127.0.0.1:{port}", "-w2", "--threads", "4"]
    command += ["--preload", "--log-level", "warning", application]
    return running(command, port, environment, folder)


@contextmanager
def serving_released(folder: Path) -> Iterator[Server]:
    """With the HMD countries in a library of its own."""
    archive, code = folder / "released.zip", folder / "released"
    if subprocess.run(["git", "archive", "-o", archive, COMMIT], cwd=ROOT, check=False).returncode:
        raise SystemExit(f"This needs commit {COMMIT}: run it in a clone with the whole history.")
    with ZipFile(archive) as files:
        files.extractall(code)
    home = folder / "released-home"
    settings = {"LIFESHOCK_HOME": str(home), "LIFESHOCK_REFERENCE": str(DATA.parent)}
    settings |= {"PYTHONPATH": str(code), "OPENBLAS_NUM_THREADS": "1"}
    filling = [sys.executable, "-c", _FILL_LIBRARY, str(home)]
    subprocess.run(filling, cwd=code, env=os.environ | settings, check=True)
    with under_gunicorn("app:server", settings, code) as server:
        yield server
