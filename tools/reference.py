"""Real files and right answers, which are not part of the project: see docs/development.md."""

import csv
import os
from functools import cache
from pathlib import Path

from core.mortality.population import Mortality
from core.types import Sex
from data.library.catalog import Catalog
from data.library.entries import LibraryEntry, entry_of
from data.loading import load
from lifeshock.keys.selection import Selection
from lifeshock.studies.annual import Study

_BESIDE = Path(__file__).parents[2] / "shared"
REFERENCE = Path(os.environ.get("LIFESHOCK_REFERENCE") or _BESIDE).resolve()
DATA = REFERENCE / "data"


def require_reference() -> None:
    if not (DATA / "hmd").is_dir():
        raise SystemExit("Set LIFESHOCK_REFERENCE to the folder of reference files.")


@cache
def _entry(pattern: str) -> LibraryEntry:
    return entry_of(pattern, "data", load(*sorted(DATA.glob(pattern))))


def catalog(*patterns: str) -> Catalog:
    """Of the files or folders under `data` that match; the first pattern wins."""
    return Catalog(map(_entry, patterns))


def results(*patterns: str, **params: object) -> Study:
    return Study(catalog(*patterns), Selection.parse({k: str(v) for k, v in params.items()}))


def mortality(code: str, sex: Sex | str = "both", folder: str = "hmd") -> Mortality:
    return results(f"{folder}/{code}.*", sex=sex).mortality


def expected(name: str) -> list[dict[str, str]]:
    with (REFERENCE / "expected" / name).open(encoding="utf-8") as rows:
        return list(csv.DictReader(rows))


@cache
def histories(sex: Sex = "both") -> tuple[Mortality, ...]:
    """Every country of the HMD."""
    return tuple(
        held.annual[0].population().mortality(sex) for held in catalog("hmd").places if held.annual
    )
