import csv
import io
import subprocess
import sys

import pytest

from data.library.entries import entry_of
from data.library.folder import Library
from lifeshock.analyses import ANALYSES
from tests.made import LAND
from tools import synthetic
from tools.harness import ROOT

DENMARK = ["--country=dnk", "--shock=1996"]


@pytest.mark.parametrize("name", ANALYSES)
def test_every_answer_in_every_format(lifeshock, home, name):
    flags = {"trends": DENMARK[:1], "compare": DENMARK[1:]}.get(name, DENMARK)
    if name == "causes":  # the sample has none
        Library(home / "library").add(entry_of("land", "library", [LAND, synthetic.causes(LAND)]))
        flags = ["--country=XAA"]
    record = lifeshock.json(name, *flags)
    rows = list(csv.DictReader(io.StringIO(lifeshock(name, *flags, "--format=csv"))))
    assert len(rows) == len(record.get("rows", [record])) > 0
    assert all(row["source"] for row in rows)
    assert "Source: " in lifeshock(name, *flags)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("shock --country Denmrk", "did you mean Denmark?"),
        ("shock --country Sweden", "No data are loaded for Sweden"),
        ("shock --country hmd:USA", "No source 'hmd' holds United States"),
        ("shock --sex other", "give both, female or male"),
        ("shock --baseline 2019-2015", "runs backwards"),
        ("shock --baseline 2019 --trend", "at least 5 baseline years"),
        ("shock --shock 1940", "death rates but no counts"),
        ("baselines --country DNK --baseline 1950", "for 1950"),
        ("shock --format xml", "give table, csv or json"),
        ("shock --data absent.csv", "There is no file or folder"),
        ("shock --population-date noon", "give start, mid or end"),
        ("rolling", "No daily, weekly or monthly deaths"),
        ("rolling --country PRI --shock 2019", "choose dates in 2015–2018"),
        ("convert --yll 1 --e0-loss 1", "one figure at a time"),
        ("briefing --output absent/b.html", "cannot be written"),
        ("fetch moon", "There is no source 'moon'"),
        ("shock --contry USA", "There is no option --contry: did you mean --country?"),
        ("shok", "There is no command 'shok': did you mean shock?"),
        ("shock --country", "requires an argument"),
        ("--port 0", "give 1 to 65535"),
    ],
)
def test_a_mistake_gets_one_sentence(lifeshock, arguments, reason):
    said = lifeshock.refusal(*arguments.split())
    assert reason in said
    assert said.count("\n") == 1


def test_maria_is_no_artefact(lifeshock):
    found = lifeshock.json(
        "rolling", "--country=Puerto Rico", "--baseline=2015-2016", "--shock=2017"
    )
    week = next(row for row in found["rows"] if row["date"] == found["peak_date"])
    assert (found["peak_date"], week["deaths"], found["artefacts"]) == ("2017-09-30", 888, [])


def test_an_age_pattern_from_a_file_is_the_typed_one(lifeshock, tmp_path):
    (tmp_path / "p.csv").write_text("Age;Female;Male\n65+;20,5;30\n0-64;1;2\n")
    flags = ["quarters", "--country=PRI", "--shock=2017", "--pattern"]
    assert lifeshock.json(*flags, tmp_path / "p.csv") == lifeshock.json(*flags, "0:1/2,65:20.5/30")


def test_an_analysis_does_not_wait_for_dash():
    code = "import sys; from cli.commands import run; "
    code += "sys.exit(run(['shock']) or 'dash' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True).returncode == 0
    )
