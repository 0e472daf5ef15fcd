"""Folders, archives and pipes as people hand them over."""

import io
import os

import pytest

from data.files import inputs
from data.files.archives import unpacked
from data.files.inputs import InputFile, files_at
from data.grids.reading import grids_of
from tests.data.grids.samples import zipped

LITTER = [".DS_Store", "Thumbs.db", "~$deaths.xlsx", ".git/config", ".git/HEAD", "__MACOSX/._a"]


def test_litter_is_named_once_and_never_opened(tmp_path):
    contents = {**dict.fromkeys(LITTER, b"PK\x03\x04 broken"), "deaths.csv": b"a,1"}
    for name, content in contents.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(content)
    for given in (files_at([tmp_path]), [InputFile.of("all.zip", zipped(contents))]):
        table, *litter = unpacked(given)
        assert table.name == "deaths.csv"
        assert sorted(file.name for file in litter) == sorted({n.split("/")[0] for n in LITTER})
        for file in litter:
            with pytest.raises(inputs.UnknownFormatError, match="operating system or an editor"):
                grids_of(file)


@pytest.mark.parametrize("name", ["döda.csv".encode("cp1252"), "do\u0308da.csv".encode()])
def test_names_in_any_code_page_are_legible(tmp_path, name):
    (tmp_path / os.fsdecode(name)).write_text("a,1")
    assert [(file.name, file.read()) for file in files_at([tmp_path])] == [("döda.csv", b"a,1")]


def test_standard_input_can_be_read_more_than_once(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"a,1")))
    inputs._piped.cache_clear()
    assert [file.read() for file in files_at(["-", "-"])] == [b"a,1", b"a,1"]
    inputs._piped.cache_clear()
