import shutil
import subprocess
import time
import tomllib
from contextlib import suppress
from dataclasses import replace
from itertools import count

import pytest
import redis
from flask import Flask

from callbacks import cache
from data.library.entries import entry_of
from data.library.folder import Library
from data.settings import Settings
from tools import synthetic
from tools.harness import ROOT, free_port


@pytest.fixture
def settings(home):
    return Settings(home, home / "cache")


@pytest.fixture
def redis_server(program, tmp_path):
    port = free_port()
    command = [program("redis-server"), "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL) as process:
        connection = redis.Redis("127.0.0.1", port)
        for _ in range(200):
            with suppress(redis.ConnectionError):
                if connection.ping():
                    break
            time.sleep(0.05)
        yield f"redis://127.0.0.1:{port}/0", connection, process
        process.kill()


def worker(settings):
    return cache.Answers(Flask("test"), settings)


def counter():
    numbers = count(1)
    return lambda: str(next(numbers)).encode()


def test_workers_share_a_private_folder(settings):
    compute = counter()
    assert [worker(settings).get("q", compute) for _ in range(2)] == [b"1", b"1"]
    folder = settings.cache_dir / "results"
    assert [path.stat().st_mode & 0o077 for path in (folder, *folder.iterdir())] == [0, 0]


def test_the_folder_is_bounded(settings, monkeypatch):
    monkeypatch.setattr(cache, "MOST_ENTRIES", 20)
    answers = worker(settings)
    for number in range(100):
        answers.get(str(number), counter())
    assert 10 < len(list((settings.cache_dir / "results").iterdir())) <= 20


@pytest.mark.parametrize(
    "damage", [lambda b: b[:-1], lambda b: b[:2], lambda b: b[:4] + b"\x80\x04junk"]
)
def test_a_corrupt_file_is_computed_again(settings, damage):
    answers, compute = worker(settings), counter()
    answers.get("q", compute)
    (path,) = (settings.cache_dir / "results").iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert answers.get("q", compute) == b"2"


def test_a_folder_that_cannot_be_made_costs_only_time(settings, tmp_path):
    (tmp_path / "file").touch()
    assert worker(replace(settings, cache_dir=tmp_path / "file")).get("q", counter()) == b"1"


def test_an_edit_to_any_part_of_the_wheel_meets_no_old_answer(settings, tmp_path, monkeypatch):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    parts = project["tool"]["hatch"]["build"]["targets"]["wheel"]["only-include"]
    copy, compute = tmp_path / "copy", counter()
    copy.mkdir()
    for part in parts:
        (shutil.copytree if (ROOT / part).is_dir() else shutil.copy)(ROOT / part, copy / part)
    monkeypatch.setattr(cache, "_ROOT", copy)
    assert [worker(settings).get("q", compute) for _ in range(2)] == [b"1", b"1"]
    for answers_so_far, part in enumerate(parts, start=2):
        files = [path for path in (copy / part, *(copy / part).rglob("*")) if path.is_file()]
        deepest = max(
            (p for p in files if "__pycache__" not in p.parts), key=lambda p: len(p.parts)
        )
        deepest.write_bytes(deepest.read_bytes() + b"\n")
        assert worker(settings).get("q", compute) == str(answers_so_far).encode(), part


def test_new_data_meet_no_old_answer(client, settings):
    answers = []
    for seed in (1, 2):
        entry = entry_of("land", "library", [synthetic.population("XAA", seed)])
        Library(settings.library_dir).add(entry, overwrite=True)
        answers.append(client.get("/api/v1/shock?country=XAA").json["mul"])
    assert answers[0] != answers[1]


def test_redis_shared_corrupt_full_and_down(settings, redis_server):
    url, connection, process = redis_server
    settings, compute = replace(settings, redis_url=url), counter()
    assert [worker(settings).get("q", compute) for _ in range(2)] == [b"1", b"1"]
    assert not settings.cache_dir.exists()
    (key,) = connection.keys()
    connection.set(key, connection.get(key)[:-1] + b"x")
    assert worker(settings).get("q", compute) == b"2"
    connection.config_set("maxmemory", 1)
    assert [worker(settings).get("new", compute) for _ in range(2)] == [b"3", b"4"]
    process.kill()
    process.wait()
    assert worker(settings).get("q", compute) == b"5"
