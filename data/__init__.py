"""Readers, downloaders, the local library and the bundled sample.

The names in `__all__` are the public interface; the modules behind them may change.
"""

from typing import TYPE_CHECKING, Any

from data.options import ReadOptions

if TYPE_CHECKING:
    from data.loading import load

__all__ = ["ReadOptions", "load"]


def __getattr__(name: str) -> Any:
    """The readers need pandas, which an answer from the library does not wait for."""
    if name != "load":
        raise AttributeError(name)
    from data.loading import load

    return load
