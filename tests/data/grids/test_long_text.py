"""A long text is read in blocks, with the same cells and refusals as line by line."""

import random

import pytest

from core.errors import LifeshockError
from data.grids import delimited
from tests.data.grids.samples import grids

ODDITIES = [*'",;\t\n \0#\\é\u00a0\ufeff', '""', "\n\n", "\n \n", "NA", '"a,b"', '"a\nb"']


def outcome(text, block, monkeypatch):
    monkeypatch.setattr(delimited, "_BLOCK", block)
    try:
        return list(grids(text)[0].rows)
    except LifeshockError as error:
        return str(error)


@pytest.mark.parametrize("separator", ",;\t|")
def test_blocks_give_what_single_lines_give(separator, monkeypatch):
    monkeypatch.setattr(delimited, "_SAMPLE_LINES", 5)
    monkeypatch.setattr(delimited, "_BLOCK_PER_COLUMN", 0)
    rng = random.Random(separator)
    for oddity in ODDITIES * 2:
        lines = [separator.join([rng.choice(["a", '"b c"']), f"0{n}", "1.50"]) for n in range(24)]
        row, at = rng.randrange(6, 24), rng.randrange(10)
        lines[row] = lines[row][:at] + oddity + lines[row][at:]
        text = "\n".join(lines)
        assert outcome(text, 70, monkeypatch) == outcome(text, 10**9, monkeypatch), text
