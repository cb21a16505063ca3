"""Signals, the time limit and progress, while the command waits for a pipe."""

import json
import os
import select
import signal

import pytest

MORE_THAN_A_PIPE_HOLDS = b"1,2\n" * 300_000


def allow_interrupts():
    """A shell starts background jobs with Ctrl-C ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_while_waiting_for_input(bimatch, number):
    arguments = ["minimize", "-", "--json", "-o", "pairs.json"]
    with bimatch.start(*arguments, preexec_fn=allow_interrupts) as process:
        process.stdin.write(MORE_THAN_A_PIPE_HOLDS)
        process.stdin.flush()
        process.send_signal(number)
        assert process.wait(10) == 128 + number
        assert json.load(process.stdout)["status"] == "interrupted"
    assert bimatch.files() == []


def test_an_interrupt_while_nobody_reads_the_output(bimatch, long_answer):
    with bimatch.start("minimize", long_answer, preexec_fn=allow_interrupts) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(10) == 130
        assert process.stderr.read() == b"bimatch: interrupted while writing\n"


def test_the_time_limit_covers_reading(bimatch):
    with bimatch.start("minimize", "-", "--time-limit", "0.2") as process:
        assert process.wait(10) == 3
        assert b"time limit was reached while reading" in process.stderr.read()


def test_the_time_limit_covers_writing(bimatch, shifts):
    os.mkfifo(bimatch.folder / "unread")
    run = bimatch("minimize", shifts, "-o", "unread", "--time-limit", "0.5", status=3)
    assert "time limit was reached while writing" in run.stderr


def test_progress_shows_on_a_terminal_and_is_erased(bimatch):
    screen, terminal = os.openpty()
    with bimatch.start("minimize", "-", stderr=terminal, env=os.environ | {"TERM": "xterm"}) as run:
        assert select.select([screen], [], [], 10)[0]
        run.communicate(b"1,2\n3,5\n", 10)
    shown = b""
    while not shown.endswith(b"\n") and select.select([screen], [], [], 10)[0]:
        shown += os.read(screen, 1000)
    os.close(screen)
    os.close(terminal)
    *drawings, summary = shown.split(b"\r\x1b[K")
    assert drawings[1].startswith(b"reading: ")
    assert summary.startswith(b"minimize, size max: 2 pairs, weight 5")


def test_no_progress_elsewhere(bimatch):
    with bimatch.start("minimize", "-") as process:
        assert not select.select([process.stderr], [], [], 0.8)[0]


@pytest.fixture
def tangled(bimatch):
    """The middle bits of a product have no small diagram."""
    return bimatch.write(
        "tangled.rule", "rows = 2**30\ncolumns = 2**30\nweight = x * y >> 28 & 7\n"
    )


@pytest.mark.parametrize(("limit", "value"), [("time-limit", "0.5"), ("memory-limit", "20M")])
def test_a_rule_with_no_small_diagram_stops_at_a_limit(bimatch, tangled, limit, value):
    answer = bimatch.json("maximize", tangled, f"--{limit}", value, "--certificate", "c", status=3)
    assert answer["status"] == limit
    assert bimatch.files() == [tangled]


def test_an_interrupt_in_the_middle_of_a_solve(bimatch):
    """This rule compiles at once, and the diagram of its matching is huge."""
    weight = "weight = popcount(x) * popcount(y)\n"
    rule = bimatch.write("a.rule", "rows = 2**60\ncolumns = 2**60\n" + weight)
    arguments = ["maximize", rule, "--engine", "symbolic", "--json"]
    screen, terminal = os.openpty()
    settings = {"stderr": terminal, "env": os.environ | {"TERM": "xterm"}}
    with bimatch.start(*arguments, preexec_fn=allow_interrupts, **settings) as run:
        shown = os.read(screen, 1000) if select.select([screen], [], [], 20)[0] else b""
        run.send_signal(signal.SIGINT)
        assert run.wait(10) == 130
        assert "interrupted while" in json.load(run.stdout)["message"]
    os.close(screen)
    os.close(terminal)
    assert b" MB, " in shown
