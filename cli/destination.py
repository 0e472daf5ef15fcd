"""A file that a command writes: never one of its inputs, and never left half written."""

import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from cli.options import Given
from core.errors import LifeshockError
from data.settings import Settings
from lifeshock.keys.kinds import flag_of


@dataclass(frozen=True)
class Destination:
    name: str
    flag: str

    def write(self, content: bytes) -> None:
        if self.name == "-":
            sys.stdout.buffer.write(content)
            return
        try:
            _replace(Path(self.name).expanduser(), content)
        except OSError as error:
            raise LifeshockError(
                f"{self.name} cannot be written ({error.strerror}): choose another {self.flag}."
            ) from error
        # The chart's notice must not end up in the CSV or JSON beside it.
        print(f"Wrote {self.name}", file=sys.stderr if self.flag == "--chart" else sys.stdout)


def destination(given: Given, option: str, settings: Settings, default: str = "") -> Destination:
    name, flag = given.get(option, default), flag_of(option)
    paths = [source for source in settings.data if isinstance(source, Path)]
    inputs = [*paths, settings.library_dir, Path(given.get("pattern") or os.devnull)]
    if name != "-" and any(_is_read_with(source, Path(name).expanduser()) for source in inputs):
        raise LifeshockError(
            f"{name} is one of the inputs, and writing would destroy it: choose another {flag}."
        )
    return Destination(name, flag)


def _is_read_with(source: Path, target: Path) -> bool:
    try:
        holders = [target, *target.resolve().parents] if target.is_file() else []
        return any(holder.samefile(source) for holder in holders)
    except OSError:  # one of them cannot be reached, which reading or writing it will report
        return False


def _replace(path: Path, content: bytes) -> None:
    if path.exists() and not (path.is_file() and os.access(path.resolve().parent, os.W_OK)):
        path.write_bytes(content)  # a device, a pipe, or a file that can have none beside it
        return
    path = path.resolve()
    partial = path.with_name(f".lifeshock-{os.getpid()}.partial")
    try:
        partial.write_bytes(content)
        if path.exists():
            path.open("ab").close()  # a file that is read-only stays
            shutil.copymode(path, partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
