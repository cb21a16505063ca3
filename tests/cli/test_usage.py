"""Arguments, the answer's shape and exit statuses."""

import os
import re
from pathlib import Path

import pytest

PAIRS = "row,column,weight\nAna,early,1\nCy,late,3\n"


def test_pairs_go_to_standard_output_and_one_line_to_standard_error(bimatch, shifts):
    run = bimatch("minimize", shifts)
    assert run.stdout == PAIRS
    assert re.fullmatch(
        r"minimize, size max: 2 pairs, weight 4, verified optimal; \w+ engine, .* s; read as .+\n",
        run.stderr,
    )


def test_quiet_and_standard_input(bimatch, shifts):
    run = bimatch("minimize", "-", "-q", feed=bimatch.read(shifts))
    assert (run.stdout, run.stderr) == (PAIRS, "")


def test_json(bimatch, shifts):
    answer = bimatch.json("maximize", shifts, "--engine", "sparse")
    assert answer.pop("seconds") >= 0
    assert all(isinstance(count, int) for count in answer.pop("stats").values())
    assert answer == {
        "status": "optimal",
        "sense": "maximize",
        "size": "max",
        "pairs": 2,
        "weight": 6,
        "gap": 0,
        "verified": True,
        "engine": "sparse",
        "matching": [["Ben", "early", 2], ["Cy", "night", 4]],
    }


@pytest.mark.parametrize(
    ("arguments", "pairs", "weight"),
    [
        ("maximize --size 1", 1, 5),
        ("maximize --size=0", 0, 0),
        ("minimize --size any", 0, 0),
        ("minimize --size any --threshold 2.5", 1, 1),
        ("--threshold -1 --size any maximize", 2, 6),
        ("minimize --threads 1 --time-limit 50 --memory-limit 200M --kernels portable", 2, 4),
        ("minimize --proximity datum", 2, 4),
    ],
)
def test_options_reach_the_solver(bimatch, shifts, arguments, pairs, weight):
    answer = bimatch.json(*arguments.split(), shifts)
    assert (answer["pairs"], answer["weight"]) == (pairs, weight)


def test_numbered_nodes_and_totals_past_64_bits(bimatch):
    top = 2**63 - 1
    answer = bimatch.json("maximize", "-", feed=f"{top},1\n1,{top}\n")
    assert answer["weight"] == 2 * top
    assert [weight for _, _, weight in answer["matching"]] == [top, top]
    assert all(isinstance(cell, int) for pair in answer["matching"] for cell in pair)


def test_a_total_that_overflows_is_null(bimatch):
    answer = bimatch.json("maximize", "-", feed="1e308,1.5\n1.5,1e308\n")
    assert (answer["weight"], answer["verified"], answer["pairs"]) == (None, True, 2)


def test_size_full_names_the_nodes_with_too_few_partners(bimatch, shifts):
    run = bimatch("minimize", shifts, "--size", "full", "--quiet", status=1)
    assert run.stdout == ""
    assert "rows Ana and Ben can be paired only with column early" in run.stderr
    answer = bimatch.json("minimize", shifts, "--size", "full", status=1)
    assert (answer["status"], answer["verified"]) == ("infeasible", True)
    assert answer["message"] in run.stderr
    assert answer["shortage"] == {"side": "rows", "nodes": ["Ana", "Ben"], "partners": ["early"]}


def test_shortage_of_columns(bimatch):
    table = "x,p,q\na,1,2\nb,-,-\nc,-,-\n"
    answer = bimatch.json("minimize", "-", "--size", "full", feed=table, status=1)
    assert answer["shortage"] == {"side": "columns", "nodes": ["p", "q"], "partners": ["a"]}


@pytest.mark.parametrize(
    ("arguments", "status", "name", "complaint"),
    [
        ("", 2, "bad-input", "say what to do"),
        ("shifts.csv", 2, "bad-input", "must be maximize, minimize, verify or draw"),
        ("minimize", 2, "bad-input", "needs a FILE"),
        ("minimize shifts.csv more", 2, "bad-input", "'more' is one argument too many"),
        ("minimize shifts.csv --siz 1", 2, "bad-input", "no option '--siz'"),
        ("minimize shifts.csv -x", 2, "bad-input", "no option '-x'"),
        ("minimize shifts.csv --size", 2, "bad-input", "--size needs a value"),
        ("minimize shifts.csv -o", 2, "bad-input", "--output needs a value"),
        ("minimize shifts.csv --size -1", 2, "bad-input", "size must be"),
        ("minimize shifts.csv --quiet=yes", 2, "bad-input", "takes no value"),
        ("minimize shifts.csv --threshold 1", 2, "bad-input", "needs size any"),
        ("minimize shifts.csv --engine fast", 2, "bad-input", "engine must be"),
        ("minimize shifts.csv --time-limit 0", 2, "bad-input", "time-limit must be"),
        ("verify shifts.csv", 2, "bad-input", "needs a FILE and a CERTIFICATE"),
        ("verify shifts.csv proof --size 1", 2, "bad-input", "verify does not take --size"),
        ("verify - -", 2, "bad-input", "cannot both be standard input"),
        ("minimize absent.csv", 2, "io-error", "absent.csv: No such file"),
        ("minimize infinite.csv", 2, "bad-weight", "-inf"),
        ("minimize shifts.csv --size 3", 1, "infeasible", "at most 2"),
        ("minimize shifts.csv --time-limit 1e-9", 3, "time-limit", "time limit"),
        ("minimize shifts.csv --memory-limit 100", 3, "memory-limit", "memory limit"),
    ],
)
@pytest.mark.usefixtures("shifts")
def test_failures(bimatch, arguments, status, name, complaint):
    bimatch.write("infinite.csv", "1,-inf\n3,4\n")
    run = bimatch(*arguments.split(), status=status)
    assert run.stdout == ""
    assert complaint in run.stderr
    answer = bimatch.json(*arguments.split(), status=status)
    assert answer["status"] == name
    assert run.stderr == f"bimatch: {answer['message']}\n"


def test_a_file_named_like_a_flag(bimatch, shifts):
    bimatch.write("--json", bimatch.read(shifts))
    assert bimatch("minimize", "--", "--json").stdout == PAIRS


def test_the_kernels_flag_overrides_the_environment(bimatch, shifts):
    wrong = os.environ | {"BIMATCH_KERNELS": "abacus"}
    assert "BIMATCH_KERNELS" in bimatch("minimize", shifts, env=wrong, status=2).stderr
    assert bimatch("minimize", shifts, "--kernels", "portable", env=wrong).stdout == PAIRS
    right = os.environ | {"BIMATCH_KERNELS": "portable"}
    assert bimatch("minimize", shifts, env=right).stdout == PAIRS


def test_version(bimatch):
    assert re.fullmatch(r"bimatch \d+\.\d+\.\d+\n", bimatch("--version").stdout)


def test_help_and_manual_list_the_same_flags(bimatch):
    text = bimatch("minimize", "--nonsense", "--help").stdout
    assert max(map(len, text.splitlines())) <= 80
    manual = (Path(__file__).parents[2] / "docs" / "command-line.md").read_text()
    flags = re.findall(r"^  (?:-\w, )?(--[a-z-]+)", text, re.MULTILINE)
    assert "--size" in flags
    assert flags == re.findall(r"^\| (?:`-\w`, )?`(--[a-z-]+)", manual, re.MULTILINE)


def test_the_examples_in_the_help_run(bimatch):
    examples = re.findall(r"^  bimatch (.*)", bimatch("--help").stdout, re.MULTILINE)
    assert examples
    for name in ["scores.csv", "costs.csv", "distances.npy", "depots.csv", "shops.csv"]:
        bimatch.write(name, "0.5,2\n3,0.25\n")
    bimatch.write("seats.csv", "column,seats\n0,2\n1,1\n")
    for example in examples:
        assert "verified optimal" in bimatch(*example.split()).stderr
