"""Real files give the same figures and results whether they are imported or uploaded."""

import csv
import io
import shlex
import shutil
from collections.abc import Mapping
from dataclasses import fields, is_dataclass

import numpy as np
import pytest

from app import build
from data.library.folder import Library
from data.settings import Settings
from tests.callbacks.test_data_tab import OWN, post
from tools.reference import DATA

pytestmark = pytest.mark.reference

SETS = [
    *("hmd/NOR.*", "hmd/BEL.*", "hmd-2022/CHE.*", "hmd-life-tables/SWE*"),
    *("hmd-other/LTU*", "hmd-other/ISL*", "hmd/NOR.Deaths* hmd-other/NOR*", "wpp/?250.csv"),
    *("agencies/BE0101* agencies/0000053A*", "agencies/*_total_*", "agencies/12*"),
    *(f"offices-annual/{office}/*" for office in ("statice", "bfs", "ine-spain", "statcan")),
    *(f"offices-annual/{office}/*" for office in ("jmd", "cbs", "cdc")),
    *(f"offices-dated/{office}/*" for office in ("abs", "bfs", "cbs", "destatis", "dpc-italy")),
    *(f"offices-dated/{office}/*" for office in ("eurostat", "nisra", "nyc", "ons")),
    *("offices-dated/economist/norway*", "offices-dated/economist/turkey*"),
    *("causes/who_*", "causes/wonder*", "causes/nchs*", "causes/mexico*", "groups/wonder*"),
    *("short-term/AUS*", "short-term/sweden*", "short-term/isciii*", "short-term/*_usa_rows.csv"),
    "events/chicago*",
]
"""One of each producer and layout, but for those that take several seconds to read."""
WORDS = ("notes", "source", "error")
"""They name the files, and the way that these came."""


def options_of(paths):
    """Those that the folders' `cases.csv` give for these files, as pairs of a flag and its text."""
    options = []
    for listing in DATA.glob("*/cases.csv"):
        for case in csv.DictReader(listing.read_text("utf-8").splitlines()):
            if (path := (listing.parent / case["file"]).resolve()) in paths:
                words = shlex.split(case["options"])
                for flag, text in zip(words[::2], words[1::2], strict=True):
                    is_for_one = flag == "--sheet" and len(paths) > 1
                    options.append((flag, f"{path.name}:{text}" if is_for_one else text))
    return list(dict.fromkeys(options))


def figures(value):
    """All of a dataset or of an answer but its `WORDS`."""
    if is_dataclass(value):
        value = {f.name: getattr(value, f.name) for f in fields(value)}
    if isinstance(value, Mapping):
        return {key: figures(part) for key, part in value.items() if key not in WORDS}
    return [figures(part) for part in value] if isinstance(value, list | tuple) else value


def stored(folder):
    (entry,), problems = Library(folder).scan()
    assert problems == []
    return [figures(info.load()) for info in entry.contents]


def answers(client, link):
    query = link.partition("&tab=")[0]
    asked = [f"{name}{query}" for name in ("shock", "trends", "causes")]
    if (
        "tab=within" in link
    ):  # a series may come with no life table, and with no year to compare with
        asked = [f"rolling{query}", f"rolling{query}&payll=10&expected_deaths=50000"]
    found = (client.get(f"/api/v1/{address}") for address in asked)
    return [(answer.status_code, figures(answer.json)) for answer in found]


@pytest.mark.parametrize("patterns", SETS)
def test_an_upload_is_kept_both_ways_and_answers_as_an_import_does(
    patterns, lifeshock, home, tmp_path
):
    paths = sorted(path for pattern in patterns.split() for path in DATA.glob(pattern))
    options = options_of(paths)
    lifeshock("import", *paths, *(word for option in options for word in option))
    imported = build(Settings(home, home / "cache")).test_client()

    settings = Settings(tmp_path / "server", tmp_path / "cache", editable=True)
    client = build(settings).test_client()
    files = [(io.BytesIO(path.read_bytes()), path.name) for path in paths]
    done = client.post("/uploads", data={"files": files}, headers=OWN)
    assert done.status_code == 200, done.text
    for flag, text in options:
        question = flag[2:].replace("-", "_")
        done = post(client, "uploads/answer", question=question, answer=text)
        assert done.status_code == 200, done.text
    (own,) = settings.uploads_dir.iterdir()
    shutil.copytree(own, tmp_path / "draft")  # spares reading the files again for the second way

    for route, folder in (("uploads/keep", own), ("library/keep", settings.library_dir)):
        kept = post(client, route)
        assert kept.status_code == 200, kept.text
        np.testing.assert_equal(stored(folder), stored(home / "library"))
        link = kept.json["link"]
        if ":" not in link:  # unless it is named, the library may give way to the sample
            link = link.replace("country=", f"country={Library(folder).scan()[0][0].id}:")
        found = answers(client, link)
        np.testing.assert_equal(found, answers(imported, link))
        assert 200 in dict(found)
        shutil.rmtree(own)
        shutil.copytree(tmp_path / "draft", own)
