"""Real files and right answers, which are not part of the project: see docs/development.md."""

import csv
import os
from functools import cache
from pathlib import Path

from callbacks.survey import Survey
from core.population import Mortality
from core.selection import Selection
from core.types import Sex
from data.catalog import Catalog
from data.entries import Entry, entry_of
from data.loading import load

_BESIDE = Path(__file__).parents[2] / "shared"
REFERENCE = Path(os.environ.get("LIFESHOCK_REFERENCE") or _BESIDE).resolve()
DATA = REFERENCE / "data"


def require_reference() -> None:
    if not (DATA / "hmd").is_dir():
        raise SystemExit("Set LIFESHOCK_REFERENCE to the folder of reference files.")


@cache
def _entry(pattern: str) -> Entry:
    return entry_of(pattern, "data", load(*sorted(DATA.glob(pattern))))


def catalog(*patterns: str) -> Catalog:
    """Of the files or folders under `data` that match; the first pattern wins."""
    return Catalog(map(_entry, patterns))


def results(*patterns: str, **params: object) -> Survey:
    return Survey(catalog(*patterns), Selection.parse({k: str(v) for k, v in params.items()}))


def mortality(code: str, sex: Sex | str = "both", folder: str = "hmd") -> Mortality:
    return results(f"{folder}/{code}.*", sex=sex).mortality


def expected(name: str) -> list[dict[str, str]]:
    with (REFERENCE / "expected" / name).open(encoding="utf-8") as rows:
        return list(csv.DictReader(rows))
