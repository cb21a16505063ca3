"""Holds the source to the layers in the architecture page."""

import os
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ROWS = re.findall(r"^\| (\d+) \| (.*?) \|", (ROOT / "docs/architecture.md").read_text(), re.M)
LAYERS = {folder: int(layer) for layer, cell in ROWS for folder in re.findall(r"`(.*?)`", cell)}
FRONT_ENDS = {"src/cli", "python/src"}
CHECKER_MAY_USE = {"src/core", "src/dd"}
SOURCES = [
    path
    for top in ("src", "python/src")
    for path in (ROOT / top).rglob("*")
    if path.suffix in {".c", ".h", ".inc"}
]


def folder_of(path):
    return os.path.relpath(path.parent, ROOT)


def borrowings():
    """Each include from another folder of the source, as (file, its folder, the other folder)."""
    for source in SOURCES:
        for name in re.findall(r'^\s*#\s*include\s*["<](.*?)[">]', source.read_text(), re.M):
            for found in (source.parent / name, ROOT / "src" / name):
                if found.exists() and folder_of(found) != folder_of(source):
                    yield source.name, folder_of(source), folder_of(found)


def test_every_folder_has_a_layer():
    assert {folder_of(source) for source in SOURCES} == set(LAYERS)


def test_includes_go_down():
    found = list(borrowings())
    assert ("solve.c", "src/api", "src/dense") in found
    assert [(file, used) for file, own, used in found if LAYERS[used] >= LAYERS[own]] == []


def test_front_ends_use_the_public_header_alone():
    assert [(file, used) for file, own, used in borrowings() if own in FRONT_ENDS] == []


def test_the_checker_shares_no_solving_code():
    assert {used for _, own, used in borrowings() if own == "src/verify"} <= CHECKER_MAY_USE
