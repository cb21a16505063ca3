"""Input beyond the limits of docs/limits.md is refused, and input at them is read, in 500 MB."""

import gzip
import resource
import struct

import pytest
from workbooks import rows_of, workbook

CAP = 500 * 10**6
HUGE = 10**12
DEEP = 100_000
MIB = 1 << 20
MTX = "%%MatrixMarket matrix"
SIDES = "rows = 2; columns = 2\n"


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


@pytest.fixture
def refusal(bimatch):
    def run(content, *flags):
        graph = bimatch.write("graph", content)
        return bimatch("maximize", graph, *flags, status=2, preexec_fn=cap).stderr

    return run


@pytest.fixture
def weight(bimatch):
    def run(content, *flags):
        graph = bimatch.write("graph", content)
        return bimatch.json("maximize", graph, *flags, preexec_fn=cap)["weight"]

    return run


def npy(rows, columns):
    header = f"{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {columns})}}\n"
    return b"\x93NUMPY\1\0" + struct.pack("<H", len(header)) + header.encode()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (f"{MTX} coordinate real general\n2 2 {HUGE}\n1 1 1\n", f"after 1 of its {HUGE} entries"),
        (f"{MTX} coordinate real general\n{HUGE} 2 1\n1 1 1\n", "from 0 to 2000000000"),
        (f"{MTX} coordinate real general\n{10**9} 2 1\n1 1 1\n", "nodes are too many"),
        (f"{MTX} array real general\n1000000 1000000\n1\n", f"after 1 of its {HUGE} entries"),
        (f"p asn 2 {HUGE}\nn 1\na 1 2 1\n", f"after 1 of its {HUGE} arcs"),
        (f"p asn {HUGE} 1\nn 1\na 1 2 1\n", "from 0 to 2000000000"),
        (f"p asn {10**9} 1\nn 1\na 1 2 1\n", "nodes are too many"),
        ("1000000\n1 2 3 4\n", "after 4 of its 1000000 x 1000000 weights"),
        (f"{HUGE}\n1 2 3\n", "from 0 to 2000000000"),
        (npy(10**6, 10**6), "too few for 1000000 x 1000000 cells"),
        (npy(HUGE, 0), "nodes are too many"),
        pytest.param(workbook({"a": rows_of([[1]], top=HUGE)}), "off the sheet", id="workbook"),
    ],
)
def test_a_header_claims_too_much(refusal, content, message):
    assert message in refusal(content)


@pytest.mark.parametrize(
    ("graph", "name", "keys"),
    [
        ("shifts.csv", "shifts", "rows columns pairs row-duals column-duals row-cover"),
        ("seats.csv", "seats", "column-capacities pairs"),
        ("parity.rule", "parity-diagrams", "rows pairs pair-nodes dual-nodes set-nodes"),
        ("parity.rule", "parity-classes", "row-classes column-classes transfers"),
    ],
)
def test_a_certificate_claims_too_much(bimatch, data, shifts, graph, name, keys):
    path = shifts if graph == shifts else data / graph
    lines = (data / f"{name}-version-1.cert").read_text().splitlines(keepends=True)
    for key in keys.split():
        claim = [f"{key} {HUGE}\n" if line.startswith(f"{key} ") else line for line in lines]
        proof = bimatch.write("proof", "".join(claim))
        with bimatch.start("verify", path, proof, preexec_fn=cap) as process:
            errors = process.communicate()[1].decode()
        assert process.returncode in (1, 2), (key, errors)
        assert "proof:" in errors or "the certificate fails" in errors


@pytest.mark.parametrize(
    ("opening", "closing"),
    [
        ("(", ")"),
        ("-", ""),
        ("not ", ""),
        ("[", "][0]"),
        ("[1, 1][", "]"),
        ("abs(", ")"),
        ("1 ** ", ""),
        ("(1 if x else ", ")"),
    ],
)
def test_nesting(refusal, weight, opening, closing):
    def nested(depth):
        return f"{SIDES}weight = {opening * depth}1{closing * depth}"

    assert weight(nested(200)) == 2
    assert "nested more than 200 deep" in refusal(nested(201))
    assert "nested more than 200 deep" in refusal(nested(DEEP))


def names(first, step):
    return f"a0 = {first}\n" + "".join(
        f"a{at + 1} = {step.format(f'a{at}')}\n" for at in range(DEEP)
    )


CHAINS = {
    "operators": (lambda: "weight = x" + " ^ y" * DEEP, 1),
    "else": (lambda: "weight = " + "9 if x > 1 else " * DEEP + "y", 1),
    "names": (lambda: names("x", "{} + 1") + f"weight = a{DEEP}", 2 * DEEP + 1),
    "tables": (lambda: names("3", "[{}]") + f"weight = a{DEEP}" + "[0]" * DEEP, 6),
}


@pytest.mark.parametrize("chain", CHAINS)
def test_chains_are_no_nesting(weight, chain):
    text, expected = CHAINS[chain]
    assert weight(SIDES + text()) == expected


@pytest.mark.parametrize(
    "value",
    ["2**2**40", "1 << 2**40", "x << 2**40", "(x + 2)**2**40", "1 << (x << 40)", "9" * 200],
)
def test_a_value_is_too_wide(refusal, value):
    assert "more than 512 bits" in refusal(f"{SIDES}weight = {value}")


def test_the_size_of_a_rule(refusal):
    assert "from 0 to 2**62" in refusal("rows = 2**62 + 1; columns = 1; weight = 1")
    assert "at most 1000000 lines" in refusal(SIDES + "\n" * 10**6 + "weight = 1")
    assert "at most 64 MiB" in refusal(SIDES + "weight = 1" + " " * 64 * MIB)


def test_settings(refusal, weight):
    rule = f"{SIDES}n = 1; weight = n"
    assert weight(rule, *["--set=n=4"] * 1000) == 8
    assert "at most 1000 settings" in refusal(rule, *["--set=n=4"] * 1001)


def test_the_extremes_of_a_table_are_built_once(weight):
    uses = "".join(f"a{at} = max(t) - min(t)\n" for at in range(10_000))
    table = ", ".join(f"x + {item}" for item in range(10_000))
    assert weight(f"{SIDES}t = [{table}]\n{uses}weight = a0 + a9999 + min(t)") == 4 * 9999 + 1


@pytest.mark.parametrize("start", [b"", b"1,2\n"])
def test_a_gzip_bomb(refusal, start):
    ten_gigabytes = gzip.compress(start) + gzip.compress(b"\n" * 10**7) * 1000
    assert "unpacks to over 128 MiB plus 400 times its size" in refusal(ten_gigabytes)


def test_gzip_may_grow_freely_at_first(weight):
    assert weight(gzip.compress(b"1,2\n3,5\n") + gzip.compress(b"\n" * MIB) * 20) == 6


def test_a_line_has_too_many_cells(refusal):
    assert "graph:1: a line has at most 8388608 cells" in refusal("1," * 8 * MIB + "1")


def test_labels(refusal, weight):
    edges = "row,column,weight\n{},job,7\n".format
    assert weight(edges("a" * MIB)) == 7
    assert "longer than 1048576 bytes" in refusal(edges("a" * (MIB + 1)))


def test_the_xml_of_a_workbook(refusal, weight):
    def book(extra):
        return workbook({"a": rows_of([[7]]) + extra})

    assert weight(book("<a>" * 98 + "</a>" * 98)) == 7
    assert "nested more than 100 deep" in refusal(book("<a>" * 10**7))
    assert weight(book(f'<a b="{"c" * (4 * MIB - 9)}"/>')) == 7
    assert "a tag of over 4 MiB" in refusal(book(f'<a b="{"c" * 20 * MIB}"/>'))


def test_a_workbook_bomb(refusal):
    assert "the limit for a workbook" in refusal(workbook({"One": " " * 90_000_000}))
