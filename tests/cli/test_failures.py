"""A full disk, a closed pipe, a cut gzip file and Ctrl-C: a clear end, and no damaged file."""

import gzip
import itertools
import os
import resource
import signal
import subprocess
from pathlib import Path

import pytest

# Each writes to the path that follows it.
WRITERS = [
    "minimize shifts.csv -o",
    "minimize shifts.csv --json -o",
    "minimize shifts.csv --certificate",
    "minimize shifts.csv --report",
    "minimize shifts.csv --size full --certificate",
    "minimize shifts.csv --partner-of-row Ana -o",
    "minimize shifts.csv --weight-counts -o",
    "minimize shifts.csv --unmatched -o",
    "verify shifts.csv shifts.cert --json -o",
    "verify shifts.csv shifts.cert --report",
    "maximize parity.rule --rows 0:9 -o",
    "maximize parity.rule --certificate",
    "draw graph shifts.csv -o",
    "draw weights parity.rule -o",
]


@pytest.fixture(params=WRITERS)
def writer(request, bimatch, data, shifts):
    bimatch.write("shifts.cert", (data / "shifts-version-1.cert").read_bytes())
    bimatch.write("parity.rule", (data / "parity.rule").read_bytes())
    assert shifts in bimatch.files()
    return request.param.split()


@pytest.mark.parametrize("room", [0, 10])
@pytest.mark.parametrize("exists", [True, False])
def test_a_disk_that_fills_leaves_the_folder_as_it_was(bimatch, writer, room, exists):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    if exists:
        bimatch.write("out", "old")
    before = {name: bimatch.read(name) for name in bimatch.files()}
    run = bimatch(*writer, "out", preexec_fn=limit_file_size, status=2)
    assert run.stderr == "bimatch: cannot write out: File too large\n"
    assert {name: bimatch.read(name) for name in bimatch.files()} == before


@pytest.mark.skipif(not Path("/dev/full").is_char_device(), reason="needs /dev/full")
def test_a_device_with_no_space(bimatch, writer):
    run = bimatch(*writer, "/dev/full", status=2)
    assert run.stderr == "bimatch: cannot write /dev/full: No space left on device\n"


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


def test_a_pipe_with_no_reader_ends_the_command_quietly(bimatch, writer, closed_pipe):
    run = bimatch(*writer, f"/dev/fd/{closed_pipe}", pass_fds=[closed_pipe], status=141)
    assert run.stderr == ""


def test_the_answer_is_whole_when_nobody_reads_the_summary(bimatch, shifts, closed_pipe):
    answer = bimatch("minimize", shifts).stdout
    assert bimatch("minimize", shifts, stderr=closed_pipe).stdout == answer


def test_a_gzip_file_cut_at_any_byte(bimatch):
    """Most beginnings of this text are graphs too, and must not be taken for it."""
    packed = gzip.compress(b"1,2\n3,5\n8,13\n21,34\n")
    assert bimatch.json("maximize", bimatch.write("cut.gz", packed))["weight"] == 42
    for size in range(len(packed)):
        run = bimatch("maximize", bimatch.write("cut.gz", packed[:size]), status=2)
        assert run.stdout == ""
        assert run.stderr.startswith("bimatch: cut.gz")
        assert size < 2 or run.stderr.endswith(": the gzip data is cut short\n")


@pytest.fixture(scope="module")
def interrupting_clock(tmp_path_factory):
    library = tmp_path_factory.mktemp("clock") / "clock.so"
    source = Path(__file__).with_name("interrupting_clock.c")
    subprocess.run(["cc", "-shared", "-fPIC", "-o", library, source], check=True)
    return library


def interrupted_stages(bimatch, clock, *arguments):
    """Presses Ctrl-C at each reading of the clock in turn, and returns what the command said."""

    def run(reading):
        for name in outputs:
            bimatch.write(name, "old")
        with bimatch.start(
            *arguments,
            *("--quiet", "--certificate", "proof", "-o", "answer"),
            env=os.environ | {"LD_PRELOAD": str(clock), "INTERRUPT_AT": str(reading)},
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process:
            errors = process.communicate(timeout=60)[1].decode()
        return process.returncode, errors, [bimatch.read(name) for name in outputs]

    outputs = ["proof", "answer"]
    status, _, whole = run(0)
    assert status == 0
    files = bimatch.files()
    messages = set()
    # The first reading comes before the command catches signals.
    for reading in itertools.count(2):
        status, errors, written = run(reading)
        assert bimatch.files() == files
        if status == 0:
            break
        assert status == 130
        assert written in (["old", "old"], [whole[0], "old"])
        messages.add(errors.removeprefix("bimatch: interrupted ").rstrip())
    assert written == whole
    return messages


def test_ctrl_c_at_each_stage_of_a_matrix(bimatch, interrupting_clock):
    lines = (",".join(str((row + 7) * column % 11) for column in range(300)) for row in range(300))
    graph = bimatch.write("matrix.csv", "\n".join(lines))
    stages = interrupted_stages(bimatch, interrupting_clock, "minimize", graph)
    assert stages >= {"while reading", "while solving", "while checking", "while writing"}


def test_ctrl_c_at_each_stage_of_a_rule(bimatch, interrupting_clock):
    rule = bimatch.write("a.rule", "rows = 2**9\ncolumns = 2**9\nweight = x * y >> 7 & 1\n")
    stages = interrupted_stages(bimatch, interrupting_clock, "maximize", rule)
    assert stages >= {"while compiling the rule", "while writing"}
