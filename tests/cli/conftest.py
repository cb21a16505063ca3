"""Runs the program named by BIMATCH, in a folder of its own for each test."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("BIMATCH", ROOT / "build" / "bimatch")).resolve()
SECONDS = 60


def refuse_constant(name):
    raise ValueError(f"{name} is not JSON")


class Command:
    def __init__(self, folder):
        self.folder = folder
        self.program = PROGRAM

    def write(self, name, content):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def read(self, name):
        return (self.folder / name).read_bytes().decode()

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())

    def start(self, *arguments, **settings):
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        return subprocess.Popen([PROGRAM, *arguments], cwd=self.folder, **(pipes | settings))

    def __call__(self, *arguments, status=0, feed="", **settings):
        """Checks the exit status, and returns the run with its output as strict UTF-8."""
        with self.start(*arguments, **settings) as process:
            try:
                streams = process.communicate(feed.encode() if process.stdin else None, SECONDS)
            finally:
                process.kill()
        output, errors = ((stream or b"").decode() for stream in streams)
        assert process.returncode == status, errors
        return subprocess.CompletedProcess(arguments, status, output, errors)

    def json(self, *arguments, **settings):
        output = self(*arguments, "--json", **settings).stdout
        return json.loads(output, parse_constant=refuse_constant)


@pytest.fixture
def bimatch(tmp_path):
    return Command(tmp_path)


@pytest.fixture
def data():
    return Path(__file__).parent / "data"


@pytest.fixture
def shifts(bimatch):
    """Ana and Ben can only work early. The least for two pairs is 4."""
    return bimatch.write("shifts.csv", (ROOT / "examples" / "shifts.csv").read_bytes())


@pytest.fixture
def long_answer(bimatch):
    """A graph whose pairs fill a pipe many times over."""
    lines = (f"row{node},column{node},{node}\n" for node in range(30000))
    return bimatch.write("long.csv", "row,column,weight\n" + "".join(lines))
