"""`import lifeshock`, as in a notebook."""

import io
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import lifeshock as package
from lifeshock.analyses import ANALYSES
from lifeshock.keys.selection import Selection
from tests.made import rows, text
from tools.generate import generated
from tools.harness import ROOT


def python(code, folder):
    """With the project after the working folder on the path, as an installed one is."""
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-c", code]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_the_generated_files_are_current():
    stale = [path.name for path, made in generated().items() if path.read_text("utf-8") != made]
    assert stale == [], "run `make generated`"


def test_the_help_of_each_function_explains_every_argument():
    for name, analysis in ANALYSES.items():
        said = " ".join(getattr(package, name).__doc__.split())
        assert all(f"{key} {Selection.table()[key].help}" in said for key in analysis.keys), name


def test_every_analysis_is_a_public_function():
    assert set(ANALYSES) <= set(package.__all__)


@pytest.mark.parametrize("baseline", [2019, "2019", np.int64(2019), 2019.0, range(2019, 2020)])
def test_python_answers_as_the_command_does(lifeshock, baseline):
    result = package.shock(country="USA", sex="male", baseline=baseline, shock=2021)
    flags = ["--country=USA", "--sex=male", "--baseline=2019", "--shock=2021"]
    assert result.to_dict() == lifeshock.json("shock", *flags)


def test_a_data_frame_answers_as_its_file_does(tmp_path):
    (tmp_path / "t.csv").write_text(text(rows()))
    frame = pd.read_csv(io.StringIO(text(rows())))
    found = [package.shock(data=[d], place="Testland").mul for d in (frame, tmp_path / "t.csv")]
    assert found[0] == pytest.approx(found[1], abs=1e-12)
    assert found[0] != pytest.approx(package.shock().mul)


def test_a_notebook_shows_the_sentence_and_a_small_table():
    result = package.trends(country="DNK")
    shown = result._repr_html_()
    assert result.sentence in shown
    assert shown.count("<tr>") == 11
    assert f"has all {len(result.to_frame())} rows" in shown


def test_a_mistake_is_a_lifeshock_error():
    with pytest.raises(package.NotFoundError, match="did you mean Denmark"):
        package.shock(country="Denmrk")
    with pytest.raises(package.LifeshockError, match=r"no parameter 'sexx': did you mean sex\?"):
        package.shock(sexx="male")
    with pytest.raises(AttributeError, match="This result has no 'mull'"):
        _ = package.shock().mull


def test_an_answer_needs_no_server_and_no_pandas(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/deaths.csv").touch()
    code = "import sys, lifeshock; lifeshock.shock(); print(*sys.modules)"
    loaded = python(code, tmp_path).stdout.split()
    assert "data.library.catalog" in loaded
    assert not {"dash", "flask", "pandas", "plotly"} & set(loaded)


@pytest.mark.parametrize("own", ["data.py", "core.py", "data/__init__.py"])
def test_a_module_of_the_users_that_hides_ours_is_named(tmp_path, own):
    (tmp_path / own).parent.mkdir(exist_ok=True)
    (tmp_path / own).write_text("raise SystemExit('the script of the user was run')")
    last_line = python("import lifeshock", tmp_path).stderr.splitlines()[-1]
    assert last_line.startswith(f"ImportError: Your own {tmp_path / own} hides Lifeshock's package")
