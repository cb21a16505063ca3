"""How the command's time and memory grow from a usual file to one of ten times the size."""

import os
import resource
import subprocess
import tempfile
from pathlib import Path

import report
from file_shapes import SHAPES, Job


def processor_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def cost_of(job: Job, repeats: int) -> tuple[int, float, int]:
    """The bytes of the files, the least processor time of the command, and its peak memory."""
    program = Path(os.environ.get("BIMATCH", report.BUILD / "bimatch")).resolve()
    launcher = ["time", "--format=%M", "--output=peak"]
    command = [*launcher, str(program), *job.command.split(), "--threads", "1", "--quiet"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        size = sum(
            (folder / file).write_bytes(content.encode() if isinstance(content, str) else content)
            for file, content in job.files.items()
        )
        seconds = []
        for _ in range(repeats):
            before = processor_seconds()
            subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL, check=True)
            seconds.append(processor_seconds() - before)
        return size, min(seconds), int((folder / "peak").read_text()) * 1024


def measure_growth(shape: str, items: int, repeats: int) -> dict[str, str]:
    usual, large = (cost_of(SHAPES[shape](count), repeats) for count in (items, 10 * items))
    row = {"file": shape}
    for at, (unit, scale) in enumerate([("file MB", 1e-6), ("ms", 1e3), ("peak MB", 1e-6)]):
        row[unit] = f"{large[at] * scale:,.0f} ({large[at] / usual[at]:.1f}x)"
    return row
