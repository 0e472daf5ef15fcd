"""Lifeshock's floors `core` and `data` have names that users give to their own modules too."""

from importlib.util import find_spec
from pathlib import Path


def refuse_shadowed_floors() -> None:
    installed = Path(__file__).resolve().parents[1]
    for name in ("core", "data"):
        spec = find_spec(name)
        found = spec and (spec.origin or next(iter(spec.submodule_search_locations or ()), None))
        if found and Path(found).resolve().parent != installed / name:
            raise ImportError(
                f"Your own {found} hides Lifeshock's package {name!r}: rename it, or start Python "
                "in another folder."
            )
