"""Readers, downloaders, the local library and the bundled sample.

The names in `__all__` are the public interface; the modules behind them may change.
"""

from data.loading import load
from data.parts import ReadOptions

__all__ = ["ReadOptions", "load"]
