"""Installed outside the checkout, the command serves the styled page with the sample."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys

import httpx
import pytest

from tools.harness import ROOT, free_port, running

DOCKERFILE = (ROOT / "Dockerfile").read_text()
# The dependencies are those of the running tests, so nothing is downloaded.
OFFLINE = ["--no-deps", "--no-build-isolation", "--no-index", "--quiet"]
EXAMPLE = """
import lifeshock
r = lifeshock.shock(country="USA", sex="male", baseline="2015-2019", shock=2020)
print(lifeshock.__path__[0], round(r.to_dict()["mul"], 1), len(r.to_frame()), bool(r.figure().data))
"""


def instruction(name):
    return re.findall(rf"^{name} (.*)", DOCKERFILE, re.M)


@pytest.fixture
def source(tmp_path):
    """Exactly the files that the Dockerfile copies."""
    folder = tmp_path / "source"
    folder.mkdir()
    for line in instruction("COPY"):
        for name in line.split()[:-1]:
            (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / name)
    return folder


def pip(*arguments, folder=None):
    subprocess.run([sys.executable, "-m", "pip", *arguments, *OFFLINE], cwd=folder, check=True)


def from_wheel(source, program):
    pip("wheel", source, "--wheel-dir", source.parent)
    return ["install", next(source.parent.glob("*.whl"))]


def from_git(source, program):
    git = [program("git"), "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for command in ("init -q", "add .", "commit -q --no-gpg-sign -m Test"):
        subprocess.run([*git, *command.split()], cwd=source, check=True)
    return ["install", f"git+{source.as_uri()}"]


def as_in_docker(source, program):
    return shlex.split(instruction("RUN")[0].removeprefix("python -m pip"))


@pytest.mark.parametrize("way", [from_wheel, from_git, as_in_docker])
def test_an_installed_copy_serves_the_page_and_python(way, source, program, tmp_path):
    target, port = tmp_path / "installed", free_port()
    pip(*way(source, program), "--no-compile", "--target", target, folder=source)
    assert {"app.py", "assets", "callbacks", "cli", "components", "core", "data", "lifeshock"} <= {
        path.name for path in target.iterdir()
    }

    def here(command):
        return json.loads(command.replace("8050", str(port)).replace("0.0.0.0", "127.0.0.1"))

    name, *arguments = here(instruction("CMD")[0])
    environment = {"PYTHONPATH": os.fspath(target), "LIFESHOCK_HOME": os.fspath(tmp_path)}
    check = [sys.executable, *here(instruction("HEALTHCHECK CMD")[0])[1:]]
    with running([str(target / "bin" / name), *arguments], port, environment, tmp_path) as server:
        assert subprocess.run(check).returncode == 0
        with httpx.Client(base_url=server.url) as client:
            assert "assets/css/page.css" in client.get("/").text
            for path in ("assets/css/page.css", "assets/topojson/world_110m.json", "briefing"):
                assert client.get(path).status_code == 200
            shown = client.post("_page", data={"query": "", "changed": ""}).text
            assert "2.1 years less than expected" in shown
    assert subprocess.run(check, capture_output=True).returncode != 0

    (tmp_path / "data").mkdir()  # as beside many a notebook
    example = subprocess.run(
        [sys.executable, "-c", EXAMPLE],
        cwd=tmp_path,
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    assert example.stdout.split() == [str(target / "lifeshock"), "2.3", "1", "True"], example.stderr
    assert (target / "lifeshock/py.typed").exists()


def test_the_tests_of_core_need_neither_a_browser_nor_the_app():
    without = "import sys, pytest; sys.modules.update(playwright=None, dash=None, flask=None)"
    command = [sys.executable, "-c", f"{without}; sys.exit(pytest.main())", "--setup-only", "-q"]
    command += ["--disable-plugin-autoload", "tests/core"]  # Dash brings a plugin
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
