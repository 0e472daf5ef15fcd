"""Settings, all from `LIFESHOCK_*` variables."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import cast, get_args

import platformdirs

from core.errors import LifeshockError
from data.files.inputs import Input
from data.options import CountedAt, ReadOptions


@dataclass(frozen=True)
class Settings:
    home: Path
    """Holds the library."""
    cache_dir: Path
    """Holds cached results and uploads."""
    redis_url: str = ""
    base_path: str = "/"
    data: tuple[Input, ...] = ()
    read_options: ReadOptions = ReadOptions()  # noqa: RUF009 (frozen)
    editable: bool = False
    """The page may change the library. Only `lifeshock serve` on loopback turns this on."""

    @classmethod
    def from_environment(cls) -> "Settings":
        home, base = setting("HOME"), setting("BASE_PATH").strip("/")
        cache = Path(home, "cache") if home else platformdirs.user_cache_path("lifeshock", False)
        counted = setting("POPULATION_DATE") or None
        if counted not in (None, *get_args(CountedAt)):
            raise LifeshockError("LIFESHOCK_POPULATION_DATE must be start, mid or end.")
        return cls(
            home=Path(home or platformdirs.user_data_path("lifeshock", False)).expanduser(),
            cache_dir=Path(setting("CACHE_DIR") or cache).expanduser(),
            redis_url=setting("REDIS_URL"),
            base_path=f"/{base}/" if base else "/",
            data=tuple(Path(path) for path in setting("DATA").split(os.pathsep) if path),
            read_options=ReadOptions(population_date=cast("CountedAt | None", counted)),
        )

    @property
    def uploads_dir(self) -> Path:
        return self.cache_dir / "uploads"

    @property
    def library_dir(self) -> Path:
        return self.home / "library"


def setting(name: str, default: str = "") -> str:
    return os.environ.get(f"LIFESHOCK_{name}", "").strip() or default


def seconds(name: str, default: float) -> float:
    text = setting(name, str(default))
    if not re.fullmatch(r"[0-9]{1,5}(\.[0-9]+)?", text):
        raise LifeshockError(f"LIFESHOCK_{name} must be a number of seconds.")
    return float(text)
