"""Tracks boxes from frame to frame in a MOT detection file, and prints the tracks in MOT form.

A detection is a line `frame,id,left,top,width,height,confidence,...`; its id is ignored.
In each frame, the best matching by overlap joins the detections to the living tracks.
A detection left over starts a track, and a track left over for too long ends.

    python examples/track.py det.txt > tracks.txt
"""

import argparse
import math
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import bimatch


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float
    confidence: float


@dataclass(frozen=True)
class Sighting:
    frame: int
    track: int
    box: Box


def parse_detection(line: str) -> tuple[int, Box]:
    fields = line.split(",")
    if len(fields) < 7:
        raise ValueError("expected frame,id,left,top,width,height,confidence")
    frame, box = float(fields[0]), Box(*map(float, fields[2:7]))
    if not frame.is_integer():
        raise ValueError("the frame must be a whole number")
    if not all(map(math.isfinite, box)) or min(box.width, box.height) < 0:
        raise ValueError("a box needs finite numbers, and a width and height of at least 0")
    return int(frame), box


def read_frames(path: Path) -> dict[int, list[Box]]:
    frames = defaultdict(list)
    for number, line in enumerate(path.read_text("utf-8-sig", "replace").splitlines(), 1):
        if line.strip():
            try:
                frame, box = parse_detection(line)
            except ValueError as error:
                raise ValueError(f"{path}:{number}: {error}") from None
            frames[frame].append(box)
    return frames


def overlaps(old: list[Box], new: list[Box]) -> NDArray[np.float64]:
    """Intersection over union (IoU), with a row for each old box and a column for each new one."""
    a = np.array(old, dtype=float).reshape(-1, 1, 5)
    b = np.array(new, dtype=float).reshape(1, -1, 5)
    start = np.maximum(a[..., :2], b[..., :2])
    end = np.minimum(a[..., :2] + a[..., 2:4], b[..., :2] + b[..., 2:4])
    shared = (end - start).clip(min=0).prod(axis=-1)
    union = a[..., 2] * a[..., 3] + b[..., 2] * b[..., 3] - shared
    ratios: NDArray[np.float64] = shared / np.where(union > 0, union, 1)
    return ratios


def track(frames: dict[int, list[Box]], threshold: float, max_gap: int) -> Iterator[Sighting]:
    latest: dict[int, Sighting] = {}
    births = 0
    for frame, boxes in sorted(frames.items()):
        living = [seen for seen in latest.values() if frame - seen.frame - 1 <= max_gap]
        latest = {seen.track: seen for seen in living}

        # Size "any" leaves out every pair below the threshold, so the matrix needs no padding.
        weights = overlaps([seen.box for seen in living], boxes)
        matching = bimatch.maximize(weights, size="any", threshold=threshold)
        row_of = dict(zip(matching.columns.tolist(), matching.rows.tolist(), strict=True))

        for column, box in enumerate(boxes):
            if column in row_of:
                number = living[row_of[column]].track
            else:
                number = births = births + 1
            latest[number] = Sighting(frame, number, box)
            yield latest[number]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("detections", type=Path, help="a MOT detection file")
    parser.add_argument(
        "--threshold", type=float, default=0.3, help="the IoU that a pair needs (default 0.3)"
    )
    parser.add_argument(
        "--max-gap", type=int, default=5, help="frames a track may go unseen (default 5)"
    )
    options = parser.parse_args()
    if not 0 < options.threshold < 1:
        parser.error("--threshold must be between 0 and 1")
    if options.max_gap < 0:
        parser.error("--max-gap must be at least 0")
    return options


def main() -> None:
    options = parse_arguments()
    try:
        frames = read_frames(options.detections)
    except (OSError, ValueError) as error:
        sys.exit(str(error))
    sightings = list(track(frames, options.threshold, options.max_gap))
    for seen in sightings:
        print(seen.frame, seen.track, *seen.box, -1, -1, -1, sep=",")
    tracks = len({seen.track for seen in sightings})
    print(f"{len(sightings)} boxes in {len(frames)} frames: {tracks} tracks", file=sys.stderr)


if __name__ == "__main__":
    main()
