"""Where the answer goes, and how labels are written."""

import csv
import io
import os
import resource
import stat
import subprocess
import threading
from pathlib import Path

import pytest

HEADER = "row,column,weight\n"


def graph_with_label(bimatch, label):
    quoted = label.replace('"', '""')
    return bimatch.write("label.csv", f'{HEADER}"{quoted}",x,1\nother,y,2\n')


@pytest.mark.parametrize(
    "label",
    ["a,b", 'say "hi"', "two\nlines", "a;b", "Zoë 🙂", "back\\slash", "a\x1b[2Jb", "-3", "+1.5"],
)
def test_labels_survive_csv_and_json(bimatch, label):
    graph = graph_with_label(bimatch, label)
    rows = csv.reader(io.StringIO(bimatch("maximize", graph).stdout))
    assert [label, "x", "1"] in list(rows)
    assert [label, "x", 1] in bimatch.json("maximize", graph)["matching"]


@pytest.mark.parametrize("label", ["=1+1", "+A1", "-2+3", "@SUM(A1,A2)", '=LEN("a")', "-inf"])
def test_no_label_becomes_a_formula(bimatch, label):
    graph = graph_with_label(bimatch, label)
    rows = csv.reader(io.StringIO(bimatch("maximize", graph).stdout))
    assert ["'" + label, "x", "1"] in list(rows)
    assert [label, "x", 1] in bimatch.json("maximize", graph)["matching"]


def test_no_control_character_reaches_a_terminal(bimatch):
    graph = graph_with_label(bimatch, "a\x1b[2J\x9b\x07b")
    screen, terminal = os.openpty()
    bimatch("maximize", graph, stdout=terminal)
    shown = os.read(screen, 1000).decode()
    os.close(screen)
    os.close(terminal)
    assert "a\\u001b[2J\\u009b\\u0007b,x,1" in shown


def test_messages_are_printable_utf8(bimatch):
    name = b'\x1b[2J"\\\xff\xc2\x9b\xed\xa0\x80\n' + "é🙂".encode()
    assert bimatch("minimize", name, status=2).stderr.startswith('bimatch: ?[2J"\\???????é🙂:')
    assert bimatch.json("minimize", name, status=2)["message"].startswith('?[2J"\\???????é🙂:')
    assert bimatch.json("é" * 600, status=2)["status"] == "bad-input"


def test_a_file_is_replaced_through_its_link_and_keeps_its_mode(bimatch, shifts):
    target = bimatch.folder / bimatch.write("old.csv", "old")
    target.chmod(0o660)
    (bimatch.folder / "link.csv").symlink_to("old.csv")
    with target.open() as earlier:
        assert bimatch("minimize", shifts, "-o", "link.csv").stdout == ""
        assert earlier.read() == "old"
    assert bimatch.read("old.csv") == bimatch("minimize", shifts).stdout
    assert stat.S_IMODE(target.stat().st_mode) == 0o660
    assert (bimatch.folder / "link.csv").is_symlink()
    assert bimatch.files() == ["link.csv", "old.csv", shifts]


@pytest.mark.parametrize("flag", ["-o", "--certificate"])
@pytest.mark.parametrize("name", ["shifts.csv", "./shifts.csv", "soft", "hard"])
def test_the_input_is_never_overwritten(bimatch, shifts, flag, name):
    graph = bimatch.folder / shifts
    before = graph.read_bytes()
    (bimatch.folder / "soft").symlink_to(graph)
    (bimatch.folder / "hard").hardlink_to(graph)
    assert "it is the input" in bimatch("minimize", shifts, flag, name, status=2).stderr
    with graph.open() as redirected:
        bimatch("minimize", "-", flag, name, stdin=redirected, status=2)
    assert graph.read_bytes() == before


@pytest.mark.parametrize(("answer", "proof"), [("new", "./new"), ("-", "-"), ("-", "/dev/stdout")])
def test_answer_and_certificate_need_different_places(bimatch, shifts, answer, proof):
    run = bimatch("minimize", shifts, "-o", answer, "--certificate", proof, status=2)
    assert "different places" in run.stderr


@pytest.mark.parametrize("path", ["absent/pairs.csv", "."])
def test_a_bad_destination_is_refused_before_reading(bimatch, path):
    assert f"cannot write {path}" in bimatch("minimize", "absent.csv", "-o", path, status=2).stderr


def test_a_failure_leaves_the_earlier_answer(bimatch, shifts):
    bimatch.write("pairs.csv", "old")
    answer = bimatch.json("minimize", shifts, "--size", "full", "-o", "pairs.csv", status=1)
    assert (answer["status"], bimatch.read("pairs.csv")) == ("infeasible", "old")


def test_a_write_that_fails_halfway_leaves_the_earlier_answer(bimatch, long_answer):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    bimatch.write("pairs.csv", "old")
    answer = bimatch.json(
        "minimize", long_answer, "-o", "pairs.csv", preexec_fn=limit_file_size, status=2
    )
    assert answer == {"status": "io-error", "message": "cannot write pairs.csv: File too large"}
    assert bimatch.read("pairs.csv") == "old"
    assert bimatch.files() == [long_answer, "pairs.csv"]


@pytest.mark.skipif(not Path("/dev/full").is_char_device(), reason="needs /dev/full")
@pytest.mark.parametrize("arguments", ["minimize shifts.csv", "--version"])
@pytest.mark.usefixtures("shifts")
def test_a_full_disk(bimatch, arguments):
    with Path("/dev/full").open("w") as full:
        assert "No space left" in bimatch(*arguments.split(), stdout=full, status=2).stderr


@pytest.mark.parametrize("path", ["/dev/stdout", "/dev/fd/1"])
def test_a_redirection_is_respected(bimatch, shifts, path):
    with (bimatch.folder / bimatch.write("log", "earlier\n")).open("a") as log:
        bimatch("minimize", shifts, "-o", path, stdout=log)
    assert bimatch.read("log").startswith("earlier\n" + HEADER)


def test_a_named_pipe_is_written_in_place(bimatch, long_answer):
    os.mkfifo(bimatch.folder / "pipe")
    received = []
    reader = threading.Thread(target=lambda: received.append(bimatch.read("pipe")), daemon=True)
    reader.start()
    bimatch("minimize", long_answer, "-o", "pipe")
    reader.join(10)
    assert received == [bimatch.read(long_answer)]
    assert (bimatch.folder / "pipe").is_fifo()


def test_a_closed_pipe_ends_the_command_quietly(bimatch, long_answer):
    with bimatch.start("minimize", long_answer, stdin=subprocess.DEVNULL) as process:
        assert process.stdout.readline().decode() == HEADER
        process.stdout.close()
        assert (process.wait(30), process.stderr.read()) == (141, b"")
