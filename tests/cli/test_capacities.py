"""Capacities on the command line, and the checker's answer to proofs that were tampered with."""

import pytest


@pytest.fixture
def seats(bimatch, data):
    """With two places a row, two early and three late, the best is Ana twice and Ben."""
    bimatch.write("places.csv", "shift,places\nlate,3\nearly,2\n")
    return bimatch.write("seats.csv", (data / "seats.csv").read_bytes())


@pytest.fixture
def proof(data):
    return (data / "seats-version-1.cert").read_text()


FLAGS = ("--row-capacity", "2", "--column-capacity", "places.csv")
PAIRS = [["Ana", "early", 9], ["Ana", "late", 4], ["Ben", "early", 7]]


def test_a_version_1_file_verifies_alone_and_states_its_capacities(bimatch, seats, proof):
    run = bimatch("verify", seats, "-", feed=proof)
    assert "row capacity 2 each, column capacity 5 in all: 3 pairs, weight 20" in run.stderr
    answer = bimatch.json("verify", seats, "-", feed=proof)
    assert (answer["row_capacity"], answer["column_capacity"]) == (2, [2, 3])
    assert answer["matching"] == PAIRS


def test_verify_holds_a_certificate_to_the_capacities_given(bimatch, seats, proof):
    bimatch("verify", seats, "-", *FLAGS, feed=proof)
    run = bimatch("verify", seats, "-", "--column-capacity", "2", feed=proof, status=1)
    assert "column late a capacity of 3, not 2" in run.stderr


@pytest.mark.parametrize("reals", [False, True])
@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("0 0\n0 1\n", "0 0\n0 0\n", "used twice"),
        ("0 0\n0 1\n", "0 1\n0 0\n", "out of order"),
        ("0 1\n1 0\n", "1 0\n2 0\n", "column early is in more pairs than its capacity"),
        ("row-capacity 2", "row-capacity 1", "row Ana is in two pairs"),
        ("1 0\nrow-duals", "1 1\nrow-duals", "not an edge"),
        ("row-duals 0", "row-duals 1\n1 1", "row Ben is not filled"),
        ("row-duals 0", "row-duals 1\n2 1", "row Cy is unmatched"),
        ("row-duals 0", "row-duals 1\n0 -1", "negative dual"),
        ("0 3\n", "0 0\n", "row Cy, column early: this edge is better"),
        ("0 3\n", "0 7\n", "row Ben, column early: the duals do not meet"),
        ("price 1", "price 5", "the duals do not meet"),
        ("weight 20", "weight 21", "the pairs weigh"),
        ("column-cover 1\n0", "column-cover 2\n0\n1", "the cover has 5 places"),
        ("column-cover 1\n0", "column-cover 0", "the cover misses"),
        ("row-cover 0\ncolumn-cover 1\n0\n", "", "no cover"),
        ("size max", "size full", "asks for 5 pairs"),
        ("capacities 2\n2\n", "capacities 2\n3\n", "the cover misses"),
        ("capacities 2\n2\n", "capacities 1\n", "another shape"),
        ("row-capacity 2\ncolumn-capacities 2\n2\n3\n", "", "more pairs than"),
    ],
)
def test_tampering_is_rejected(bimatch, seats, proof, old, new, fault, reals):
    if reals:
        bimatch.write(seats, bimatch.read(seats).replace("Cy,2", "Cy,2.5"))
    assert old in proof
    bimatch("verify", seats, "-", feed=proof)
    assert fault in bimatch("verify", seats, "-", feed=proof.replace(old, new), status=1).stderr


def test_a_huge_count_is_malformed_and_not_allocated(bimatch, seats, proof):
    proof = proof.replace("capacities 2\n2\n3", f"capacity {2**60}")
    proof = proof.replace("capacity 2\n", f"capacity {2**60}\n").replace(
        "pairs 3", f"pairs {2**59}"
    )
    bimatch("verify", seats, "-", feed=proof, status=2)


def test_the_gap_covers_every_edge_that_a_rival_could_add(bimatch):
    better = 1 + 2**-32
    graph = bimatch.write("graph.csv", f"1,1,1,{better},{better},{better}\n")
    proof = (
        "bimatch-certificate 1\nkind listed\nsense maximize\nsize max\nrows 1\ncolumns 6\n"
        "row-capacity 3\nstatus optimal\nweight 3\nprice 1\npairs 3\n0 0\n0 1\n0 2\n"
        "row-duals 0\ncolumn-duals 0\nend\n"
    )
    assert 3 * 2**-32 <= bimatch.json("verify", graph, "-", feed=proof)["gap"] < 4 * 2**-32


@pytest.mark.parametrize("size", ["max", "2", "any"])
def test_what_is_saved_verifies_to_the_same_answer(bimatch, seats, size):
    solved = bimatch.json("maximize", seats, *FLAGS, "--size", size, "--certificate", "proof")
    assert solved["weight"] == (16 if size == "2" else 20)
    effort = {"engine": "", "seconds": 0, "stats": {}}
    assert bimatch.json("verify", seats, "proof") == solved | effort


def test_queries_and_pictures_show_every_partner(bimatch, seats):
    def ask(*query):
        return bimatch.json("maximize", seats, *FLAGS, *query)

    assert ask("--partner-of-row", "Ana")["matching"] == PAIRS[:2]
    assert ask("--partner-of-column", "early")["matching"] == PAIRS[::2]
    assert ask("--rows", "1:")["matching"] == PAIRS[2:]
    assert ask("--weight-counts")["weight_counts"] == [[4, 1], [7, 1], [9, 1]]
    assert ask("--unmatched")["unmatched_rows"] == ["Cy"]
    picture = bimatch("draw", "graph", seats, "--sense", "maximize", *FLAGS).stdout
    assert picture.count("style=bold") == 3


def test_a_shortage_is_explained_in_places(bimatch, seats):
    full = ("maximize", seats, *FLAGS, "--size", "full")
    answer = bimatch.json(*full, "--certificate", "proof", status=1)
    assert answer["message"] == (
        "no full matching exists: column late needs 3 pairs but can have only 1 pair, "
        "as no more are allowed"
    )
    assert answer["shortage"] == {
        "side": "columns",
        "nodes": ["late"],
        "partners": [],
        "needed": 3,
        "places": 0,
        "other_edges": 1,
    }
    assert "verified that no full matching" in bimatch("verify", seats, "proof").stderr
    false_claim = bimatch.read("proof").replace("size full", "size 3")
    bimatch("verify", seats, "-", feed=false_claim, status=1)
    assert "at most 3" in bimatch("maximize", seats, *FLAGS, "--size", "4", status=1).stderr


@pytest.mark.parametrize("value", ["-1", "2.5", "2,5", str(2**63)])
def test_a_number_that_is_no_capacity(bimatch, seats, value):
    assert "whole number" in bimatch("maximize", seats, "--row-capacity", value, status=2).stderr


@pytest.mark.parametrize("flag", ["-o", "--report", "--certificate"])
@pytest.mark.parametrize("target", ["places.csv", "seats.csv", "link"])
def test_no_output_replaces_an_input(bimatch, seats, flag, target):
    (bimatch.folder / "link").symlink_to("places.csv")
    before = bimatch.read(target)
    assert "it is the input" in bimatch("maximize", seats, *FLAGS, flag, target, status=2).stderr
    assert bimatch.read(target) == before


def test_standard_input_serves_one_file(bimatch, seats):
    places = bimatch.read("places.csv")
    assert bimatch.json("maximize", seats, "--column-capacity", "-", feed=places)["pairs"] == 3
    assert "cannot both" in bimatch("maximize", "-", "--row-capacity", "-", status=2).stderr
