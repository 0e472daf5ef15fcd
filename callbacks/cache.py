"""Finished answers, shared between workers. A failing cache costs time and nothing else."""

import hashlib
import logging
import os
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any

from cachelib.serializers import BaseSerializer
from flask import Flask
from flask_caching import Cache

from core.errors import LifeshockError
from data.settings import Settings

PROJECT_PARTS = ("app.py", "assets", "callbacks", "cli", "components", "core", "data", "lifeshock")
"""All that the wheel holds. They are named, since other packages are installed beside them."""
_ROOT = Path(__file__).parents[1]
MOST_ENTRIES = 1000
_LARGEST_ENTRY = 400_000
_KEPT_SECONDS = 24 * 3600
_REST_AFTER_FAILURE = 10
_log = logging.getLogger(__name__)


class _NoPickles(BaseSerializer):
    """Whoever can write to the cache must not be able to run code."""

    def dumps(self, value: Any, protocol: int = 0) -> bytes:
        return bytes(value)

    def loads(self, bvalue: bytes | None) -> Any:
        return bvalue

    def dump(self, value: Any, f: IO[bytes], protocol: int = 0) -> None:
        f.write(self.dumps(value))

    def load(self, f: IO[bytes]) -> Any:
        return self.loads(f.read())


class Answers:
    def __init__(self, server: Flask, settings: Settings) -> None:
        self._code = _code_fingerprint()
        self._resting_until = 0.0
        self._cache: Cache | None = None
        self._folder = None if settings.redis_url else settings.cache_dir / "results"
        try:
            self._cache = Cache(server, with_jinja2_ext=False, config=self._config(settings))
        except OSError as error:
            _log.warning("Results are not cached: %s", error)
        except ValueError:
            raise LifeshockError(
                "LIFESHOCK_REDIS_URL must look like redis://host:6379/0."
            ) from None

    def _config(self, settings: Settings) -> dict[str, Any]:
        shared = {"CACHE_DEFAULT_TIMEOUT": _KEPT_SECONDS, "CACHE_SERIALIZER": _NoPickles}
        if self._folder is None:
            return shared | {
                "CACHE_TYPE": "RedisCache",
                "CACHE_REDIS_URL": settings.redis_url,
                "CACHE_KEY_PREFIX": "lifeshock:",
                "CACHE_OPTIONS": {"socket_timeout": 0.3, "socket_connect_timeout": 0.3},
            }
        self._folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        self._folder.chmod(0o700)
        # The bound is kept by `_trim`: the library's own count drifts when workers share it.
        return shared | {
            "CACHE_TYPE": "FileSystemCache",
            "CACHE_DIR": str(self._folder),
            "CACHE_THRESHOLD": 0,
        }

    def get(self, question: str, compute: Callable[[], bytes]) -> bytes:
        """`question` must name everything that the answer depends on, besides the code."""
        key = hashlib.sha256(f"{self._code}\n{question}".encode(errors="replace")).hexdigest()
        stored = self._try(lambda cache: cache.get(key))
        if isinstance(stored, bytes) and stored[:32] == _seal(key, stored[32:]):
            return zlib.decompress(stored[32:])
        answer = compute()
        if len(packed := zlib.compress(answer, 1)) <= _LARGEST_ENTRY:
            self._try(lambda cache: cache.set(key, _seal(key, packed) + packed))
            self._try(lambda cache: self._trim())
        return answer

    def _try(self, action: Callable[[Cache], Any]) -> Any:
        if self._cache is None or time.monotonic() < self._resting_until:
            return None
        try:
            return action(self._cache)
        except Exception as error:  # each backend fails in ways of its own
            self._resting_until = time.monotonic() + _REST_AFTER_FAILURE
            _log.warning(
                "The cache failed (%s); answers are computed afresh.", type(error).__name__
            )
            return None

    def _trim(self) -> None:
        if self._folder is None or len(entries := list(os.scandir(self._folder))) <= MOST_ENTRIES:
            return
        with suppress(FileNotFoundError):  # another worker is trimming too
            entries.sort(key=lambda entry: entry.stat().st_mtime_ns)
            for entry in entries[: len(entries) - MOST_ENTRIES * 3 // 4]:
                Path(entry.path).unlink(missing_ok=True)


def _seal(key: str, content: bytes) -> bytes:
    return hashlib.sha256(key.encode() + content).digest()


def _code_fingerprint() -> str:
    """Changes with any edit, so that a new version never meets an old answer."""
    digest = hashlib.sha256(f"{version('numpy')} {version('dash')}".encode())
    for part in PROJECT_PARTS:
        for path in (_ROOT / part, *sorted((_ROOT / part).rglob("*"))):
            if path.is_file() and "__pycache__" not in path.parts:
                digest.update(path.read_bytes())
    return digest.hexdigest()
