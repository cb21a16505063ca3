"""Pictures mean what the graph says: each is read back, and evaluated on every pair."""

import csv
import json
import random
import re
import subprocess

import pytest


class Diagram:
    def __init__(self, text, rows, columns):
        self.bits = {"x": (rows - 1).bit_length(), "y": (columns - 1).bit_length()}
        self.labels = dict(re.findall(r'(n\d+) \[label="([^"]*)"', text))
        self.leaves = set(re.findall(r"(n\d+) \[[^\]]*shape=box", text))
        self.children = {node: [None, None] for node in self.labels.keys() - self.leaves}
        for node, child, style in re.findall(r"(n\d+) -> (n\d+) \[style=(\w+)", text):
            self.children[node][["dashed", "solid"].index(style)] = child
        reached = {child for both in self.children.values() for child in both}
        assert (None in reached) == ("left out" in text)
        (self.root,) = self.labels.keys() - reached
        self.check_reduced_and_ordered()

    def variable(self, node):
        letter, number = self.labels[node][0], int(self.labels[node][1:])
        assert 1 <= number <= self.bits[letter]
        return letter, self.bits[letter] - number

    def height(self, node):
        if node not in self.children:
            return -1
        letter, bit = self.variable(node)
        return 2 * bit + (letter == "x")

    def check_reduced_and_ordered(self):
        shapes = {(label, *self.children.get(node, ())) for node, label in self.labels.items()}
        assert len(shapes) == len(self.labels)
        for node, (low, high) in self.children.items():
            assert low != high
            assert self.height(node) > max(self.height(low), self.height(high))

    def __call__(self, x, y):
        """The leaf's label, or None for a leaf that is left out."""
        node = self.root
        while node in self.children:
            letter, bit = self.variable(node)
            node = self.children[node][(x if letter == "x" else y) >> bit & 1]
        return self.labels.get(node)

    def cells(self, empty):
        pairs = ((x, y) for x in range(1 << self.bits["x"]) for y in range(1 << self.bits["y"]))
        return {pair: self(*pair) for pair in pairs if self(*pair) not in (None, empty)}


def write_listed(bimatch, form, rows, columns, cells):
    if form == "matrix":
        lines = [
            ",".join(cells.get((x, y), "NA") for y in range(columns)) + "\n" for x in range(rows)
        ]
        return bimatch.write("graph.csv", "".join(lines))
    kind = "real" if any("." in weight for weight in cells.values()) else "integer"
    head = f"%%MatrixMarket matrix coordinate {kind} general\n{rows} {columns} {len(cells)}\n"
    lines = [f"{x + 1} {y + 1} {weight}\n" for (x, y), weight in cells.items()]
    return bimatch.write("graph.mtx", head + "".join(lines))


def printed_pairs(text, first=0):
    return {(int(x) - first, int(y) - first) for x, y, _ in list(csv.reader(text.splitlines()))[1:]}


def render(text):
    done = subprocess.run(["dot", "-Tjson"], input=text.encode(), capture_output=True, check=True)
    assert done.stderr == b""
    return json.loads(done.stdout)


def shown_texts(text):
    steps = (step for node in render(text)["objects"] for step in node.get("_ldraw_", []))
    return [step["text"] for step in steps if step["op"] == "T"]


WEIGHTS = [
    ["0", "-1", "7"],
    ["0", "9223372036854775807", "9223372036854775806"],
    ["0.1", "-2.5", "0.10000000000000002"],
]


@pytest.mark.parametrize("form", ["matrix", "edges"])
@pytest.mark.parametrize("shape", [(2, 2), (4, 4), (3, 9), (13, 2), (16, 16), (70, 5), (3, 130)])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_diagrams_of_listed_graphs(bimatch, form, shape, weights):
    chance = random.Random(str((shape, weights)))
    pairs = [(x, y) for x in range(shape[0]) for y in range(shape[1])]
    cells = {pair: chance.choice(weights) for pair in pairs if 0 in pair or chance.random() < 0.6}
    name = write_listed(bimatch, form, *shape, cells)
    assert Diagram(bimatch("draw", "weights", name).stdout, *shape).cells("none") == cells
    edges = Diagram(bimatch("draw", "edges", name).stdout, *shape)
    assert edges.cells("0") == dict.fromkeys(cells, "1")
    for engine in ("auto", "symbolic"):
        answer = bimatch("minimize", name, "--engine", engine).stdout
        text = bimatch("draw", "matching", name, "--sense=minimize", "--engine", engine).stdout
        first = 0 if form == "matrix" else 1
        assert Diagram(text, *shape).cells("0").keys() == printed_pairs(answer, first)


def test_a_constant_matrix_is_one_leaf(bimatch):
    text = bimatch("draw", "weights", "-", feed="0.0,-0.0,0.0,0.0\n" * 4).stdout
    assert len(Diagram(text, 4, 4).labels) == 1


def test_each_variable_has_one_rank_in_order(bimatch):
    chance = random.Random(1)
    cells = {(x, y): chance.choice("12") for x in range(8) for y in range(8)}
    text = bimatch("draw", "weights", write_listed(bimatch, "matrix", 8, 8, cells)).stdout
    nodes = [node for node in render(text)["objects"] if "pos" in node]
    ranks = {(float(node["pos"].split(",")[1]), node["label"]) for node in nodes}
    labels = [label for _, label in sorted(ranks, reverse=True)]
    assert labels == ["x1", "y1", "x2", "y2", "x3", "y3", "2", "1"]


@pytest.mark.parametrize(
    ("sense", "bold"),
    [([], set()), (["--sense=maximize"], {"00", "12"}), (["--sense=minimize"], {"01", "10"})],
)
def test_graph_shows_every_edge_and_the_pairs_in_bold(bimatch, sense, bold):
    text = bimatch("draw", "graph", "-", *sense, feed="9,1,NA,NA\n2,5,7.5,NA\n").stdout
    edges = {x + y: "bold" in rest for x, y, rest in re.findall(r"x(\d) -- y(\d)(.*)", text)}
    weights = {x + y: w for x, y, w in re.findall(r'weight_(\d)_(\d) \[label="(.*?)"', text)}
    assert {pair: float(weight) for pair, weight in weights.items()} == {
        "00": 9, "01": 1, "10": 2, "11": 5, "12": 7.5,
    }  # fmt: skip
    assert edges == {pair: pair in bold for pair in weights}


def test_labels_stay_text(bimatch):
    labels = [
        'a"]; z [label="b',
        "back\\",
        "\\N\\n",
        "<b>&amp;</b>",
        "Zoë",
        "two\nlines",
        "w" * 999,
    ]
    quoted = (label.replace('"', '""') for label in labels)
    feed = "row,column,weight\n" + "".join(f'"{label}",job,1\n' for label in quoted)
    shown = shown_texts(bimatch("draw", "graph", "-", feed=feed).stdout)
    assert shown == [*labels[:5], "two\ufffdlines", "w" * 40 + "...", "job", *"1" * len(labels)]


@pytest.mark.parametrize(
    ("picture", "side", "size"),
    [("graph", 33, "33 rows and 33 columns"), ("graph", 13, "169 edges"), ("weights", 32, "2047")],
)
def test_a_large_picture_is_refused_with_its_size(bimatch, picture, side, size):
    cells = {(x, y): str(x * side + y) for x in range(side) for y in range(side)}
    name = write_listed(bimatch, "matrix", side, side, cells)
    assert size in bimatch("draw", picture, name, "-o", "out.dot", status=2).stderr
    assert bimatch.files() == [name]


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ("draw matching shifts.csv", 2, "add --sense"),
        ("draw graph shifts.csv --size 1", 2, "add --sense"),
        ("draw graph shifts.csv --sense best", 2, "not 'best'"),
        ("draw edges shifts.csv --sense minimize", 2, "does not take --sense"),
        ("draw graph shifts.csv --certificate proof", 2, "does not take --certificate"),
        ("draw duals shifts.csv", 2, "not 'duals'"),
        ("draw shifts.csv", 2, "and a FILE"),
        ("draw edges shifts.csv -o shifts.csv", 2, "it is the input"),
        ("maximize shifts.csv --sense minimize", 2, "does not take --sense"),
        ("draw graph shifts.csv --sense minimize --size 3", 1, "3 pairs"),
    ],
)
def test_refusals(bimatch, shifts, arguments, status, cause):
    done = bimatch(*arguments.split(), status=status)
    assert cause in done.stderr
    assert done.stdout == ""


@pytest.mark.parametrize("shape", [(1, 1), (5, 3), (64, 64), (150, 9), (20, 300), (130, 200)])
def test_diagrams_of_rules(bimatch, shape):
    rule = "rows = {}\ncolumns = {}\nedge = x + 2 >= y\nweight = x % 2 - y // 64\n"
    name = bimatch.write("graph.rule", rule.format(*shape))
    pairs = [(x, y) for x in range(shape[0]) for y in range(shape[1]) if x + 2 >= y]
    weights = Diagram(bimatch("draw", "weights", name).stdout, *shape)
    assert weights.cells("none") == {(x, y): str(x % 2 - y // 64) for x, y in pairs}
    edges = Diagram(bimatch("draw", "edges", name).stdout, *shape)
    assert edges.cells("0") == dict.fromkeys(pairs, "1")
    for engine in ("auto", "symbolic", "classes", "sparse"):
        answer = bimatch("maximize", name, "--engine", engine).stdout
        text = bimatch("draw", "matching", name, "--sense=maximize", "--engine", engine).stdout
        assert Diagram(text, *shape).cells("0").keys() == printed_pairs(answer)


def test_a_huge_rule_with_small_diagrams(bimatch):
    side = 2**40
    rule = f"rows = {side}\ncolumns = {side}\nedge = abs(x - y) <= 1\nweight = x % 2 * (y % 2)\n"
    name = bimatch.write("band.rule", rule)
    weights = Diagram(bimatch("draw", "weights", name).stdout, side, side)
    for x in [2, 63, 64, 2**39, side - 3, *random.Random(1).sample(range(2, side - 2), 50)]:
        expected = [None, "0", str(x % 2), "0", None]
        assert [weights(x, y) for y in range(x - 2, x + 3)] == expected


def test_a_huge_matching_by_classes_is_drawn_by_the_symbolic_engine(bimatch):
    side = 2**40
    name = bimatch.write("odd.rule", f"rows = {side}\ncolumns = {side}\nweight = x % 2 * (y % 2)\n")
    command = ("draw", "matching", name, "--sense=maximize")
    assert str(side) in bimatch(*command, "--engine=classes", status=2).stderr
    matching = Diagram(bimatch(*command).stdout, side, side)
    for x in (0, 1, 2**39 + 77):
        answer = bimatch("maximize", name, "--engine=symbolic", f"--partner-of-row={x}").stdout
        ((_, y),) = printed_pairs(answer)
        assert [matching(x, y), matching(x, y ^ 2)] == ["1", None]
