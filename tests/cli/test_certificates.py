"""Saving a proof, and bimatch verify."""

import gzip
import re

import pytest


@pytest.fixture
def proof(data):
    return (data / "shifts-version-1.cert").read_text()


def test_a_version_1_file_still_verifies(bimatch, shifts, proof):
    run = bimatch("verify", shifts, "-", feed=proof)
    assert run.stdout == ""
    assert run.stderr.startswith("minimize, size max: 2 pairs, weight 4, verified optimal; read as")
    answer = bimatch.json("verify", shifts, "-", feed=proof)
    assert answer["verified"]
    assert answer["matching"] == [["Ana", "early", 1], ["Cy", "late", 3]]


def test_gzip_and_windows_line_ends(bimatch, shifts, proof):
    bimatch.write("proof.gz", gzip.compress(proof.replace("\n", "\r\n").encode()))
    assert bimatch.json("verify", shifts, "proof.gz")["weight"] == 4


@pytest.mark.parametrize("sense", ["maximize", "minimize"])
@pytest.mark.parametrize(
    "size",
    ["max", "1", "any", "any --threshold 2.5", f"any --threshold {-(2**63)}"],
)
@pytest.mark.parametrize(
    "table", ["1,-\n2,-\n5,3\n", "0.1,-\n0.7,-\n", "1e-300,3e-300\n2e-300,0\n"]
)
def test_what_is_saved_verifies_to_the_same_answer(bimatch, sense, size, table):
    graph = bimatch.write("graph.csv", table)
    solved = bimatch.json(sense, graph, "--certificate", "proof", "--size", *size.split())
    checked = bimatch.json("verify", graph, "proof")
    effort = {"engine": "", "seconds": 0, "stats": {}}
    assert checked == solved | effort


def test_the_format_is_remembered(bimatch):
    graph = bimatch.write("graph.csv", "1,1,5\n1,2,7\n2,1,9\n2,2,8\n")
    solved = bimatch.json("maximize", graph, "--format", "edges", "--certificate", "proof")
    assert bimatch.json("verify", graph, "proof")["weight"] == solved["weight"] == 16
    run = bimatch("verify", graph, "proof", "--format", "matrix-plain", status=1)
    assert "another shape" in run.stderr


def test_a_fault_in_the_graph_names_the_remembered_format(bimatch, shifts, proof):
    run = bimatch("verify", shifts, "-", feed=proof.replace("matrix-labelled", "npy"), status=2)
    assert "the certificate asks for format npy" in run.stderr


def test_a_proof_that_no_matching_exists(bimatch, shifts):
    bimatch("minimize", shifts, "--size", "full", "--certificate", "proof", status=1)
    assert "verified that no full matching exists" in bimatch("verify", shifts, "proof").stderr
    assert bimatch.json("verify", shifts, "proof")["status"] == "infeasible"
    bimatch.write(shifts, bimatch.read(shifts).replace("Ben,2,,", "Ben,2,9,"))
    run = bimatch("verify", shifts, "proof", status=1)
    assert "row Ben, column late: the cover misses this edge" in run.stderr


def test_a_changed_graph_is_noticed(bimatch, shifts, proof):
    bimatch.write(shifts, bimatch.read(shifts).replace("5,3,4", "5,3,2"))
    run = bimatch("verify", shifts, "-", feed=proof, status=1)
    assert "row Cy, column night: this edge is better than the duals allow" in run.stderr


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("minimize", "maximize", "do not meet"),
        ("size max", "size full", "asks for 3 pairs"),
        ("size max", "size any\nthreshold 9", "not the threshold"),
        ("rows 3", "rows 4", "another shape"),
        ("weight 4", "weight 3", "weigh 4, not 3"),
        ("weight 4", "weight nan", "weigh 4, not nan"),
        ("price 3", "price 4", "do not meet"),
        ("price 3", f"price {1 - 2**127}", "too large"),
        ("2 1\n", "2 2\n", "do not meet"),
        ("2 1\n", "1 1\n", "not an edge"),
        ("2 1\n", "2 0\n", "in two pairs"),
        ("2 1\n", f"2 {2**63 - 1}\n", "does not exist"),
        ("0 0\n2 1\n", "2 1\n0 0\n", "out of order"),
        ("pairs 2\n", "pairs 4\n0 0\n0 0\n", "more pairs"),
        ("0 2\n", "0 -2\n", "negative"),
        ("0 2\n", "0 2.5\n", "integer duals"),
        ("0 2\n", "7 2\n", "no such node"),
        ("row-duals 0", "row-duals 1\n1 1", "unmatched"),
        ("row-cover 1\n2", "row-cover 1\n1", "cover misses"),
        ("row-cover 1\n2", "row-cover 2\n1\n2", "at most 2"),
        ("row-cover 1\n2\ncolumn-cover 1\n0\n", "", "no cover"),
    ],
)
def test_a_wrong_certificate_exits_1(bimatch, shifts, proof, old, new, complaint):
    answer = bimatch.json("verify", shifts, "-", feed=proof.replace(old, new), status=1)
    assert answer["status"] == "rejected"
    assert complaint in answer["message"]


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("bimatch-certificate", "row,column", ":1: not a certificate"),
        ("certificate 1", "certificate 2", ":1: the certificate has version '2'"),
        ("listed", "sketched", ":2: the certificate has kind 'sketched'"),
        ("option format", "option output", ":3: the certificate has option 'output'"),
        ("matrix-labelled", "x" * 100, ":3: expected the name of a file format"),
        ("minimize", "either", ":4: expected maximize or minimize"),
        ("size max", "size most", ":5: expected max, full, any"),
        ("size max", "size any", ":6: expected 'threshold'"),
        ("size max", "size any\nthreshold inf", ":6: the threshold must be finite"),
        ("rows 3", "rows", ":6: the line ends before"),
        ("rows 3", "rows 4 4", ":6: expected the end of the line"),
        ("weight 4", "weight four", ":9: expected a number"),
        ("pairs 2", f"pairs {10**15}", ":14: expected a whole number"),
        ("2 1\n", "2 -1\n", ":13: expected a whole number"),
        ("column-duals 1", "column-duals 2\n0 2", ":17: node 0 follows node 0"),
        ("end\n", "", ":20: the certificate is cut short"),
        ("end\n", "end\nmore\n", ":22: expected nothing after 'end'"),
    ],
)
def test_a_malformed_certificate_exits_2(bimatch, shifts, proof, old, new, complaint):
    answer = bimatch.json("verify", shifts, "-", feed=proof.replace(old, new), status=2)
    assert "standard input" + complaint in answer["message"]


def test_every_truncation_is_malformed(bimatch, shifts, proof):
    for length in range(len(proof) - 1):
        run = bimatch("verify", shifts, "-", feed=proof[:length], status=2)
        assert re.match(r"bimatch: standard input:\d+: ", run.stderr)
