"""Certificates of kinds diagrams and classes: saved, reloaded, and tampered with."""

import random
import re

import pytest

KINDS = {"diagrams": "symbolic", "classes": "classes"}


@pytest.fixture
def parity(bimatch, data):
    return bimatch.write("parity.rule", (data / "parity.rule").read_bytes())


def saved(data, kind):
    return (data / f"parity-{kind}-version-1.cert").read_text()


@pytest.mark.parametrize("kind", KINDS)
def test_version_1_stays_readable(bimatch, data, parity, kind):
    assert f"\nkind {kind}\n" in saved(data, kind)
    answer = bimatch.json("verify", parity, "-", "--weight-counts", feed=saved(data, kind))
    assert (answer["pairs"], answer["weight"], answer["verified"]) == (127, 255, True)
    assert answer["weight_counts"] == [[1, 63], [3, 64]]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("sense", ["maximize", "minimize"])
@pytest.mark.parametrize("size", ["max", "any --threshold 2", "0", "123456789"])
def test_a_round_trip_at_forty_bits(bimatch, parity, kind, sense, size):
    query = ["--rows", "1000:1100"]
    solve = [sense, parity, "--engine", KINDS[kind], "--size", *size.split()]
    solved = bimatch.json(*solve, *query, "--certificate", "proof")
    loaded = bimatch.json("verify", parity, "proof", *query)
    assert loaded == solved | {"engine": "", "seconds": 0, "stats": {}}
    assert f"\nkind {kind}\n" in bimatch.read("proof")
    assert len(bimatch.read("proof")) < 50_000


def test_settings_are_recorded_and_the_command_line_overrides_them(bimatch, parity):
    bimatch("maximize", parity, "--set", "bits=3", "--set", "bits=4 + 5", "--certificate", "proof")
    assert "with bits=4 + 5" in bimatch("verify", parity, "proof").stderr
    assert bimatch.json("verify", parity, "proof")["settings"] == {"bits": "4 + 5"}
    assert bimatch.json("verify", parity, "proof")["pairs"] == 511
    bimatch("verify", parity, "proof", "--set", "bits=9")
    assert "another shape" in bimatch("verify", parity, "proof", "--set", "bits=8", status=1).stderr


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "change", [("1 + 2", "(x == 5 and y == 99) + 1 + 2"), ("x > 0", "x >= 0"), ("x > 0", "x > 1")]
)
def test_the_rule_is_compiled_afresh(bimatch, data, parity, kind, change):
    old, new = change
    other = bimatch.write("other.rule", bimatch.read(parity).replace(old, new))
    run = bimatch("verify", other, "-", "--rows", ":", feed=saved(data, kind), status=1)
    assert run.stdout == ""


def test_a_certificate_for_another_kind_of_graph(bimatch, data, parity, shifts):
    bimatch("minimize", shifts, "--certificate", "listed")
    assert "not a rule" in bimatch("verify", parity, "listed", status=1).stderr
    bimatch("minimize", parity, "--certificate", "proof")
    assert "for a rule" in bimatch("verify", shifts, "proof", status=1).stderr


TAMPERINGS = [
    ("diagrams", r"weight 255", "weight 256", 1, "weigh 255, not 256"),
    ("classes", r"weight 255", "weight 254", 1, "weigh 255, not 254"),
    ("diagrams", r"pairs 127", "pairs 126", 1, "count of pairs"),
    ("classes", r"price \S+", "price -9", 1, "duals"),
    ("diagrams", r"price \S+", "price 0.5", 1, "integer"),
    ("diagrams", r"size max", "size any\nthreshold 0.5", 1, "threshold"),
    ("diagrams", r"status optimal", "status infeasible", 2, "expected 'set-nodes'"),
    ("diagrams", r"kind diagrams", "kind classes", 2, "expected 'dual-nodes'"),
    ("diagrams", r"matching \d+", "matching 0", 1, "count of pairs"),
    ("diagrams", r"matching \d+", "matching 99", 2, "an earlier node"),
    ("diagrams", r"branch 6 \d+", "branch 6 99", 2, "an earlier node"),
    ("diagrams", r"branch 6", "branch 5", 2, "a bit from 6"),
    ("diagrams", r"branch 6", "branch 7", 1, "a bit that no node has"),
    ("diagrams", r"branch 6 \d+", "branch 6", 2, "the line ends"),
    ("diagrams", r"leaf ", "leaf 64 0 ", 2, "a row in order"),
    ("diagrams", r"leaf ", "leaf 3 5 3 5 ", 2, "a column in order"),
    ("diagrams", r"leaf ", "leaf 0 0 ", 1, "not an edge"),
    ("diagrams", r"leaf ", "twig ", 2, "leaf or branch"),
    ("diagrams", r"pair-nodes \d+", "pair-nodes 3\nleaf 0 0\nbranch 6 1 0 0 0\nbranch 6 2 0 0 0", 2,
     "lower bit"),
    ("diagrams", r"(dual-nodes \d+\nleaf).*", r"\1 1 2", 2, "the line ends"),
    ("diagrams", r"(dual-nodes \d+\nleaf).*", rf"\1 {2**126}", 1, "too large"),
    ("diagrams", r"(dual-nodes \d+\nleaf).*", r"\1 -1", 1, "negative"),
    ("diagrams", r"row-cover \d+", "row-cover 0", 1, "neither end"),
    ("classes", r"leaf [0-9a-f]{16}", "leaf ff", 2, "hexadecimal"),
    ("classes", r"row-classes \d+", f"row-classes {2**40}", 2, "lines that follow"),
    ("classes", r"(transfers \d+\n)\d+", r"\g<1>77", 2, "number of a class"),
    ("classes", r"(transfers \d+\n\d+ \d+) \d+", r"\1 0", 2, "above 0"),
    ("classes", r"(transfers \d+\n\d+ \d+) \d+", rf"\1 {2**63 - 1}", 1, "fewer members"),
    ("classes", r"set bits=7", "set bits", 2, "NAME=VALUE"),
    ("classes", r"set bits=7", "set bots=7", 2, "bots"),
    ("classes", r"end\n", "", 2, "cut short"),
]  # fmt: skip


@pytest.mark.parametrize(("kind", "pattern", "replacement", "status", "cause"), TAMPERINGS)
def test_tampering(bimatch, data, parity, kind, pattern, replacement, status, cause):
    forged, changes = re.subn(pattern, replacement, saved(data, kind), count=1)
    assert changes == 1
    assert cause in bimatch("verify", parity, "-", feed=forged, status=status).stderr


@pytest.mark.parametrize("kind", KINDS)
def test_random_damage_never_proves_a_wrong_answer(bimatch, data, parity, kind):
    draw = random.Random(kind)
    lines = saved(data, kind).splitlines()
    for _ in range(150):
        damaged = [line.split() for line in lines]
        words = draw.choice(damaged[lines.index("status optimal") :])
        words[draw.randrange(len(words))] = str(draw.choice([*range(-1, 9), 63, 64, 2**62]))
        text = "".join(" ".join(words) + "\n" for words in damaged)
        with bimatch.start("verify", parity, "-", "--rows", ":") as process:
            output, errors = process.communicate(text.encode(), 20)
        if process.returncode != 0:
            assert process.returncode in (1, 2), text
            assert re.fullmatch(rb"bimatch: .*\n", errors), text
            continue
        pairs = [list(map(int, line.split(b","))) for line in output.splitlines()[1:]]
        assert [x for x, _, _ in pairs] == list(range(1, 128))
        assert len({y for _, y, _ in pairs}) == 127
        assert sum(1 + 2 * (x % 2) * (y % 2) for x, y, _ in pairs) == 255
