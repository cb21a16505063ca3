"""Runs every example in the README and the manual, and follows every link.

A page's blocks run in order, in one folder that holds a copy of `examples`. A block's language says
what is done with it. A second word after the language is a file name: the block is saved under it,
or must equal that file if an earlier block wrote it.
"""

import doctest
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import bimatch

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\S*) ?(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
# These change the machine or the checkout. test_install.py and test_packaging.py do the same in
# folders of their own.
INSTALLS = ("sudo cmake --install build", "pip install ")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def shell(command):
    """Standard output and standard error, in that order."""
    path = f"{ROOT / 'build'}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", command],
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
        timeout=60,
    )
    return done.returncode, done.stdout + done.stderr


def without_time(text):
    return re.sub(r"[\d.]+ s\b", "", text)


class Reader:
    """Has a method for each language."""

    def __init__(self):
        self.names = {}

    def console(self, text):
        steps = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE)
        assert steps
        for command, shown in steps:
            assert without_time(shell(command)[1]) == without_time(shown), command

    def sh(self, text):
        for line in text.replace("\\\n", "").splitlines():
            if line.split()[0] == "make":
                line = f"make --dry-run --directory '{ROOT}' {line.removeprefix('make')}"
            if not line.startswith(INSTALLS):
                status, output = shell(line)
                assert status == 0, f"{line}\n{output}"

    def pycon(self, text):
        test = doctest.DocTestParser().get_doctest(text, self.names, "page", None, 0)
        failed, attempted = doctest.DocTestRunner().run(test, clear_globs=False)
        assert attempted > failed == 0
        self.names = test.globs

    def python(self, text):
        exec(text, self.names)

    def c(self, text):
        """test_install.py compiles and runs the programs that these are cut from."""
        programs = ["".join(path.read_text().split()) for path in ROOT.glob("examples/*.c")]
        for piece in text.split("\n\n"):
            assert any("".join(piece.split()) in program for program in programs), piece

    def csv(self, text):
        Path("shown.csv").write_text(text)
        assert bimatch.minimize(bimatch.read("shown.csv")).verify()

    def text(self, text):
        """A synopsis or a formula, which must not be a session in disguise."""
        assert not text.startswith(("$ ", ">>> "))


@each_page
def test_examples_do_what_the_page_shows(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "examples", "examples")
    Path("build").symlink_to(ROOT / "build")
    reader = Reader()
    for language, name, text in BLOCK.findall(page.read_text()):
        if not name:
            assert hasattr(reader, language), f"no way to run this block:\n{text}"
            getattr(reader, language)(text)
        elif Path(name).exists():
            assert Path(name).read_text() == text
        else:
            Path(name).write_text(text)


def prose(page):
    return BLOCK.sub("", page.read_text())


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    return re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", re.sub(r"`.*?`", "", prose(page)))


@each_page
def test_links_lead_somewhere(page):
    for path, anchor in links(page):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    listed = {ROOT / path for path, _ in links(PAGES[0])}
    assert [page.name for page in PAGES[1:] if page not in listed] == []
