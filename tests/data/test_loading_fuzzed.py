"""A damaged file gives data or a refusal in words, whatever its format."""

import gzip
import os
import random
import re
import tempfile
from pathlib import Path

import numpy as np
import pytest

from core import LifeshockError
from data.files.inputs import InputFile
from data.library.entries import info_of
from data.options import ReadOptions
from data.readback.preview import previewed
from tests.data.datasets.test_annual import SAME
from tests.made import LAND, days, hmd_text, read_all, text
from tests.providers import FIXED, eurostat
from tools import synthetic

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "40"))
JUNK = [
    *(
        "",
        "-",
        ".",
        ":",
        "NA",
        "nan",
        "inf",
        "-1",
        "0",
        "1e308",
        "1e-320",
        "9" * 30,
        "²",
        "٣",
        "\0",
    ),
    *('"', "Total", "UNK", "2020", "9999", "1600-01-01", "2020-W53", "2020-W99", "31/02/2020"),
    *("85+", "5-1", "Y_OPEN", "=1+1", "<b>", "deaths", "age", "year", "male", "\n", ",", "\t"),
]


def _un_file():
    with tempfile.TemporaryDirectory() as folder:
        path = synthetic.write_un_files(Path(folder), 1, 0, np.arange(2020, 2021))[0]
        return gzip.decompress(path.read_bytes())


FILES = {
    **FIXED,
    **{
        f"{n}.csv": SAME[n]
        for n in (
            "clean",
            "totals",
            "two rows of headings",
            "a column of measures",
            "xlsx",
            "zip",
            "gz",
        )
    },
    "Deaths_1x1.txt": "\n".join(hmd_text("Deaths", LAND.deaths).splitlines()[:205]),
    "un.csv": _un_file(),
    "mxF.txt": text(
        [[516, "Namibia", x, 0.02, 0.03] for x in (0, 1, 80)],
        ["country_code", "name", "age", "2010-2015", "2015-2020"],
    ),
    "weekly.csv": eurostat("demo_r_mwk_05", "EL"),
    "weekly.tsv": "sex,geo\\time\t2020W99\t2020W02\t2020W01\nT,EL\t1\t30 p\t10\nF,EL\t:\t3\t1\n",
    "dated.csv": text(
        [[d, d, "Oslo", d.day % 2, 3, 900] for d in days(12)],
        ["start", "end", "region", "deaths", "expected", "population"],
    ),
    "life.csv": text(
        [[2020, x, q, 9, 500] for x, q in (("0", 0.01), ("1-79", 0.4), ("80+", 1))],
        ["year", "age", "qx", "ex", "pop"],
    ),
    "input.csv": text(
        [["NOR", 2020, w, "b", a, n, 4] for w in (1, 2) for a, n in ((0, 65), (65, "+"))],
        ["PopCode", "Year", "Week", "Sex", "Age", "AgeInterval", "Deaths"],
    ),
    "extract.csv": text(
        [[516, "Namibia", "Medium", 2020, x, 9, 8] for x in (0, 1, "80+")],
        ["LocID", "Location", "Variant", "Time", "Age", "DeathMale", "DeathFemale"],
    ),
    "census.csv": text(
        [[40, "Ohio", 0, x, 50, 60] for x in (0, 1, 85, 999)],
        ["SUMLEV", "NAME", "SEX", "AGE", "POPEST2018_CIV", "POPEST2019_CIV"],
    ),
    "wonder.txt": text(
        [["", x, 2020, 20, 900] for x in ("< 1 year", "1-84 years", "85+ years")],
        ["Notes", "Age Group", "Year", "Deaths", "Population"],
        "\t",
    )
    + '"---"\n"Help: wonder.cdc.gov"\n',
    "who.csv": text(
        [[d, "NA", "x", d.day] for d in days(5)],
        ["Date_reported", "Country_code", "Country", "Cumulative_deaths"],
    ),
}


def damaged(content, rng):
    for _ in range(rng.choice([1, 1, 2, 6])):
        pieces = re.split(rb"([,;\t\n]| +)", content)
        lines, at = content.split(b"\n"), rng.randrange(len(content) + 1)
        line, junk = rng.randrange(len(lines)), rng.choice(JUNK).encode()
        match rng.randrange(7):
            case 0:
                content = content[:at]
            case 1:
                content = content[:at] + rng.randbytes(3) + content[at + 2 :]
            case 2:
                content = b"\n".join(lines[:line] + lines[line + rng.randint(1, 30) :])
            case 3:
                content = content.replace(rng.choice(pieces) or b"0", junk)
            case _:
                pieces[rng.randrange(min(len(pieces), rng.choice([60, 10**6])))] = junk
                content = b"".join(pieces)
    return content


@pytest.mark.parametrize("name", FILES)
def test_a_damaged_file_gives_data_or_a_refusal(name):
    rng, clean = random.Random(name), FILES[name]
    clean = clean if isinstance(clean, bytes) else clean.encode()
    assert read_all({name: clean})
    for _ in range(ROUNDS):
        content = damaged(clean, rng)
        try:
            assert all(info_of(dataset).checksum for dataset in read_all({name: content}))
        except LifeshockError as error:
            assert str(error).endswith(".")
            assert previewed([InputFile.of(name, content)], ReadOptions())[0]["problem"]
