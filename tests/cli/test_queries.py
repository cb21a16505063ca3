"""Partners, ranges of rows and weight counts, against the full list of pairs and the formula."""

import random
from collections import Counter

import pytest

ENGINES = ["symbolic", "classes"]
HUGE = "bits = 40\nrows = 2**bits\ncolumns = 2**bits\n"
SMALL = [
    ("(x % 3) * (y % 5) - 2", "1"),
    ("popcount(x) * popcount(y)", "x % 7 != 3"),
    ("(x * 7 + y * 13) % 23 - 11", "abs(x - 2 * y) < 40"),
    ("x // 64 - y % 4", "x > 130 and (x ^ y) % 2 == 0"),
]


def popcount(number):
    return bin(number).count("1")


def records(run, header="row,column,weight"):
    first, *lines = run.stdout.splitlines()
    assert first == header
    return [[int(field) for field in line.split(",")] for line in lines]


@pytest.mark.parametrize("engine", [*ENGINES, "sparse"])
@pytest.mark.parametrize(("weight", "edge"), SMALL)
def test_queries_agree_with_the_whole_matching(bimatch, engine, weight, edge):
    rule = bimatch.write("a.rule", f"rows = 333\ncolumns = 200\nedge = {edge}\nweight = {weight}\n")
    solve = ["maximize", rule, "--engine", engine]
    pairs = records(bimatch(*solve, "--certificate", "proof"))
    answer = bimatch.json(*solve)
    assert "matching" not in answer
    assert [row for row, _, _ in pairs] == sorted({row for row, _, _ in pairs})
    assert len({column for _, column, _ in pairs}) == answer["pairs"] == len(pairs) > 0
    assert sum(value for _, _, value in pairs) == answer["weight"]
    for x, y, value in pairs:
        names = {"x": x, "y": y, "popcount": popcount}
        assert eval(edge, names)
        assert eval(weight, names) == value
    counts = sorted(map(list, Counter(value for _, _, value in pairs).items()))
    draw = random.Random(weight)
    for command in [solve, ["verify", rule, "proof"]]:
        assert records(bimatch(*command, "--weight-counts"), "weight,pairs") == counts
        assert bimatch.json(*command, "--weight-counts")["weight_counts"] == counts
        for _ in range(3):
            first, end = sorted(draw.choices(range(400), k=2))
            found = bimatch.json(*command, "--rows", f"{first}:{end}")["matching"]
            assert found == [pair for pair in pairs if first <= pair[0] < end]
            for side, name in enumerate(["row", "column"]):
                node = draw.randrange(200)
                found = records(bimatch(*command, f"--partner-of-{name}", str(node)))
                assert found == [pair for pair in pairs if pair[side] == node]


@pytest.mark.parametrize("engine", ENGINES)
def test_unmatched_stretches_cost_nothing(bimatch, engine):
    rule = bimatch.write("a.rule", HUGE + "edge = x % 2**38 == 5 and y >= 2**39\nweight = 7\n")
    pairs = records(bimatch("minimize", rule, "--engine", engine, "--rows", ":"))
    assert [row for row, _, _ in pairs] == [5 + step * 2**38 for step in range(4)]


@pytest.mark.parametrize("engine", ENGINES)
def test_the_largest_sides_and_weights(bimatch, engine):
    rule = bimatch.write("a.rule", HUGE + "weight = 2**62 if x % 2 == y % 2 == 1 else -1\n")
    solve = ["maximize", rule, "--engine", engine, "--set", "bits=62"]
    answer = bimatch.json(*solve, "--weight-counts", "--certificate", "proof")
    assert answer["weight"] == 2**123 - 2**61
    assert answer["weight_counts"] == [[-1, 2**61], [2**62, 2**61]]
    [last] = records(bimatch("verify", rule, "proof", "--rows", f"{2**62 - 1}:"))
    assert (last[0], last[1] % 2, last[2]) == (2**62 - 1, 1, 2**62)
    assert records(bimatch(*solve, "--partner-of-column", str(last[1]))) == [last]


def test_a_huge_matching_is_printed_only_on_request(bimatch):
    rule = bimatch.write("a.rule", HUGE + "weight = 1\n")
    for flags in [[], ["--quiet"]]:
        run = bimatch("maximize", rule, *flags)
        assert run.stdout == ""
        assert "--rows A:B" in run.stderr
    assert "--rows A:B" in bimatch("maximize", rule, "--json").stderr
    assert "--rows A:B" in bimatch("maximize", rule, "-o", "pairs.csv", status=2).stderr
    assert bimatch.files() == [rule]
    with bimatch.start("maximize", rule, "--rows", ":") as process:
        assert process.stdout.readline() == b"row,column,weight\n"
        process.stdout.close()
        assert process.wait(10) == 141


@pytest.mark.parametrize("engine", ENGINES)
def test_a_huge_shortage(bimatch, engine):
    rule = bimatch.write("a.rule", HUGE + "edge = x < 2**39 or y == 2**40 - 1\nweight = 1\n")
    solve = ["maximize", rule, "--engine", engine, "--size"]
    answer = bimatch.json(*solve, "full", "--certificate", "proof", status=1)
    assert answer["shortage"] == {
        "side": "rows",
        "node_count": 2**39,
        "nodes": list(range(2**39, 2**39 + 1000)),
        "partner_count": 1,
        "partners": [2**40 - 1],
    }
    assert f"{2**39 - 5} more can be paired only with column {2**40 - 1}" in answer["message"]
    assert bimatch.json("verify", rule, "proof")["shortage"] == answer["shortage"]
    assert bimatch("verify", rule, "proof", "--rows", ":", status=1).stdout == ""
    assert f"at most {2**39 + 1}" in bimatch(*solve, str(2**40), status=1).stderr


def test_queries_use_the_names_of_a_listed_graph(bimatch, shifts):
    def matching(*query):
        return bimatch.json("minimize", shifts, *query)["matching"]

    assert matching("--partner-of-row", "Cy") == [["Cy", "late", 3]]
    assert matching("--partner-of-column", "early") == [["Ana", "early", 1]]
    assert matching("--partner-of-row", "Ben") == []
    assert matching("--rows", "1:") == [["Cy", "late", 3]]
    banner = "%%MatrixMarket matrix coordinate real general\n"
    graph = bimatch.write("a.mtx", banner + "4 4 4\n1 2 -0.5\n2 1 2.5\n3 3 -0.5\n4 4 -7\n")
    assert bimatch.json("maximize", graph, "--partner-of-row", "1")["matching"] == [[1, 2, -0.5]]
    bimatch("maximize", graph, "--partner-of-row", "0", status=2)
    counts = bimatch("maximize", graph, "--weight-counts").stdout
    assert counts == "weight,pairs\n-7,1\n-0.5,2\n2.5,1\n"


def test_verify_writes_a_query_to_a_file_but_not_over_its_inputs(bimatch, shifts):
    bimatch("minimize", shifts, "--certificate", "proof")
    bimatch("verify", shifts, "proof", "--rows", "2:", "-o", "part.csv")
    assert bimatch.read("part.csv") == "row,column,weight\nCy,late,3\n"
    for name in [shifts, "proof"]:
        run = bimatch("verify", shifts, "proof", "--rows", ":", "-o", name, status=2)
        assert "it is the input" in run.stderr


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--rows 5", "must be a range"),
        ("--rows -1:2", "must be a range"),
        ("--rows 1:2:3", "must be a range"),
        ("--rows 0:99999999999999999999", "must be a range"),
        ("--rows 2:1", "ends before it starts"),
        ("--rows : --weight-counts", "one thing at a time"),
        ("--partner-of-row Dee", "no row 'Dee'"),
        ("--partner-of-column Ana", "no column 'Ana'"),
    ],
)
def test_bad_queries(bimatch, shifts, flags, cause):
    assert cause in bimatch("minimize", shifts, *flags.split(), status=2).stderr
