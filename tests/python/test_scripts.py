"""The tracking example, and the benchmarks from Python."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import bimatch

ROOT = Path(__file__).resolve().parents[2]


def run(script, *arguments):
    environment = os.environ | {"PYTHONPATH": str(Path(bimatch.__file__).parents[1])}
    command = [sys.executable, ROOT / script, *arguments]
    return subprocess.run(command, env=environment, capture_output=True, text=True)


@pytest.fixture
def track(tmp_path):
    def track_text(text, *options):
        (tmp_path / "det.txt").write_text(text)
        return run("examples/track.py", tmp_path / "det.txt", *options)

    return track_text


def detections(*places):
    """A 10 x 10 box for each (frame, left)."""
    return "".join(f"{frame},-1,{left},0,10,10,0.9,-1,-1,-1\n" for frame, left in places)


def numbers(done):
    assert done.returncode == 0, done.stderr
    return [int(line.split(",")[1]) for line in done.stdout.splitlines()]


def test_tracks_are_written_in_mot_form_and_frame_order(track):
    done = track(detections((2, 51), (2, 1), (1, 0), (1, 50)))
    assert done.stdout.splitlines() == [
        "1,1,0.0,0.0,10.0,10.0,0.9,-1,-1,-1",
        "1,2,50.0,0.0,10.0,10.0,0.9,-1,-1,-1",
        "2,2,51.0,0.0,10.0,10.0,0.9,-1,-1,-1",
        "2,1,1.0,0.0,10.0,10.0,0.9,-1,-1,-1",
    ]
    assert done.stderr == "4 boxes in 2 frames: 2 tracks\n"


def test_the_best_matching_beats_the_best_pair(track):
    """Joining 5 to 3 first, at an IoU of 2/3, would end track 1."""
    assert numbers(track(detections((1, 0), (1, 5), (2, 3), (2, 8)))) == [1, 2, 1, 2]


@pytest.mark.parametrize(("threshold", "expected"), [("0.33", [1, 1]), ("0.34", [1, 2])])
def test_an_overlap_below_the_threshold_starts_a_track(track, threshold, expected):
    assert numbers(track(detections((1, 0), (2, 5)), "--threshold", threshold)) == expected


def test_a_track_survives_the_gap_and_no_more(track):
    assert numbers(track(detections((1, 0), (4, 0), (8, 0)), "--max-gap", "2")) == [1, 1, 2]


def test_no_boxes_and_boxes_without_area(track):
    assert numbers(track("")) == []
    assert numbers(track("1,-1,0,0,0,0,1\n2,-1,0,0,0,0,1\n")) == [1, 2]


@pytest.mark.parametrize(
    "line",
    ["2,-1,0,0", "2.5,-1,0,0,1,1,1", "2,-1,x,0,1,1,1", "2,-1,nan,0,1,1,1", "2,-1,0,0,-1,1,1"],
)
def test_a_bad_detection_is_named(track, line):
    done = track(detections((1, 0)) + line)
    assert (done.returncode, done.stdout) == (1, "")
    assert re.fullmatch(r".*det\.txt:2: .+\n", done.stderr)


@pytest.mark.skipif(sys.platform != "linux", reason="reads memory from /proc")
def test_the_benchmark_of_calls_sees_a_copy():
    """SciPy converts float32 to float64, which adds twice the matrix."""
    done = run("bench/calls.py", "--side", "700", "--repeats", "1")
    assert done.returncode == 0, done.stderr
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in done.stdout.splitlines()]
    header = next(row for row in rows if "SciPy" in row)
    row = next(row for row in rows if row[:2] == ["700 x 700", "float32, C"])
    assert float(row[header.index("SciPy")].rstrip("%")) > 150


def test_the_benchmark_of_reading_compares_each_kind_of_cell():
    done = run("bench/reading.py", "--only", "pandas", "--side", "40", "--repeats", "1")
    assert done.returncode == 0, done.stderr
    assert len(re.findall(r"\| +(?:met|missed) \|", done.stdout)) == 3
