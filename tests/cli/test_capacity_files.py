"""How a capacity file is matched with the graph. Its forms are in test_table_forms.py."""

from collections import Counter

import pytest
from workbooks import rows_of, workbook


def solve(bimatch, labels, capacities, *flags, **settings):
    lines = "".join(f"r{row},{label},1\n" for row in range(9) for label in labels)
    graph = bimatch.write("graph.csv", "row,column,weight\n" + lines)
    seats = bimatch.write("seats", capacities)
    return bimatch("maximize", graph, "--column-capacity", seats, *flags, **settings)


def loads(done):
    return Counter(line.split(",")[1] for line in done.stdout.splitlines()[1:])


@pytest.mark.parametrize(
    ("labels", "text"),
    [
        ("xy", "y,3\nx,2\n"),
        ("xy", ",0\nx,2\ny,3\n"),
        ("xy", "id,name,room,Seats\n7,x,A,2\n8,y,B,3\n"),
        ("xyz", "x,2\ny,3.0\nz,0\n"),
        (["1.0", "2.0"], "1,2\n2,3\n"),
        (["1", "2"], "project,n\n1.0,2\n02,3\n"),
        (["1", "1.0"], "1.0,3\n1,2\n"),
    ],
)
def test_labels_find_their_nodes(bimatch, labels, text):
    assert loads(solve(bimatch, labels, text)) == {labels[0]: 2, labels[1]: 3}


def test_a_graph_without_labels_is_numbered(bimatch):
    seats = bimatch.write("seats", "1,3\n0,1\n")
    done = bimatch("maximize", "-", "--column-capacity", seats, feed="5,6\n" * 9)
    assert loads(done) == {"0": 1, "1": 3}
    assert "column capacities from a table, separated by commas" in done.stderr


@pytest.mark.parametrize(
    ("labels", "text", "message"),
    [
        ("xy", "x,1\nq,1\n", 'seats:2: the graph has no column "q"'),
        ("xy", "x,1\ny,1\nx,2\n", 'seats:3: the column "x" was already given on line 1'),
        ("xyz", "y,1\n", 'no capacity for the column "x" and 1 more'),
        ("xy", "", 'no capacity for the column "x"'),
        ("xy", "x,1\ny,1,4\n", "seats:2: this line has 3 cells"),
        ("xy", "note,seats\nold,2\nnew,1,y\n", "seats:2: this line has 2 cells"),
        ("xy", "x,many\ny,1\n", 'seats:1: the capacity of "x" is "many"'),
        ("xy", "1\n2\n", "seats:1: a capacity file has a label and a number"),
        ("xy", "x;1.500\ny;1\n", "--decimal"),
        (["01", "1.0"], "1,2\n", 'seats:1: "1" can mean several columns'),
        *(
            ("xy", f"x,1\ny,{cell}\n", f'seats:2: the capacity of "y" is "{cell}"')
            for cell in ["", "-", "NA", "n/a", "-1", "\u22121", "(1)", "1.5", "inf"]
        ),
    ],
)
def test_faults_say_where(bimatch, labels, text, message):
    assert message in solve(bimatch, labels, text, status=2).stderr


def test_a_named_decimal_mark(bimatch):
    assert loads(solve(bimatch, "x", "x;2.000\n", "--decimal", "point")) == {"x": 2}
    assert loads(solve(bimatch, "x", "x;2.000\n", "--decimal", "comma")) == {"x": 9}


def test_a_sheet_of_capacities(bimatch):
    book = workbook({"Old": rows_of([["x", 1]]), "New": rows_of([["x", 4]])})
    assert loads(solve(bimatch, "x", book, "--column-capacity-sheet", "New")) == {"x": 4}
