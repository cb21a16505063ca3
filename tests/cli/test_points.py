"""--points: its answers against SciPy, the forms of its files, and its errors."""

import gzip
import io
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist
from workbooks import rows_of, workbook

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
METRICS = ["euclidean", "sqeuclidean", "manhattan", "cosine", "dot"]
# Under dot with these, the pairs' weights give away both coordinates of a point.
PROBES = "x,y\n1,1000\n1,1000\n1,1000\n"
WEIGHTS = [2001.5, 4253, 6005.5]
NUMBERS, NAMES = [0, 1, 2], ["A", "B", "C"]


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def points(bimatch, rows, columns=PROBES, metric="dot"):
    return "--points", bimatch.write("a", rows), bimatch.write("b", columns), "--metric", metric


def best(matrix, maximize=False):
    return pytest.approx(matrix[linear_sum_assignment(matrix, maximize)].sum(), abs=1e-9)


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("shape", [(120, 190, 2), (90, 40, 8)])
def test_agrees_with_scipy(bimatch, metric, shape):
    rng = np.random.default_rng(shape)
    pool = rng.normal(size=(80, shape[2]))
    a, b = (pool[rng.integers(0, len(pool), count)] for count in shape[:2])
    text = "".join(",".join(map(repr, point)) + "\n" for point in a.tolist())
    words = points(bimatch, text, npy(b), metric)
    matrix = a @ b.T if metric == "dot" else cdist(a, b, metric.replace("manhattan", "cityblock"))
    assert bimatch.json("minimize", *words)["weight"] == best(matrix)
    assert bimatch.json("maximize", *words)["weight"] == best(matrix, True)
    threshold = float(np.quantile(matrix, 0.05))
    answer = bimatch.json("minimize", *words, "--size=any", f"--threshold={threshold!r}")
    assert answer["weight"] - threshold * answer["pairs"] == best(np.minimum(matrix - threshold, 0))


def test_the_example(bimatch):
    files = EXAMPLES / "depots.csv", EXAMPLES / "shops.csv"
    done = bimatch("minimize", "--points", *files, "--metric", "manhattan")
    assert done.stdout.splitlines()[1:] == [
        "North,Bakery,4.5",
        "Harbour,Florist,2.75",
        "Station,Café,2",
        "Airport,Pharmacy,3.5",
    ]
    assert "4 in 2-D (x, y) labelled by depot" in done.stderr


TABLE = [["name", "x", "y"], ["A", 1.5, 2], ["B", 3, 4.25], ["C", 5.5, 6]]
CELLS = np.array([row[1:] for row in TABLE[1:]])
FORMS = [
    ("1.5,2\n3,4.25\n5.5,6\n", NUMBERS, ""),
    ("# x y\n1.5 2\n3   4.25\n5.5 6", NUMBERS, ""),
    ("x,y,\r\n1.5,2,\r\n,,\r\n3,4.25,\r\n5.5,6,\r\n", NUMBERS, ""),
    ("A,1.5,2\nB,3,4.25\nC,5.5,6\n", NAMES, ""),
    ("1.5,2,A\n3,4.25,B\n5.5,6,C\n", NAMES, ""),
    ("Depots;;\nOrt;X;Y\nA;1,5;2\nB;3;4,25\nC;5,5;6\n", NAMES, ""),
    ("name\tx\ty\nA\t1.5\t2\nB\t3\t4.25\nC\t5.5\t6\n".encode("utf-16"), NAMES, ""),
    ("name,x,y\né,1.5,2\nB,3,4.25\nC,5.5,6\n".encode("cp1252"), ["é", "B", "C"], ""),
    (gzip.compress(b"1.5,2\n3,4.25\n5.5,6\n", mtime=0), NUMBERS, ""),
    (",0,1\nA,1.5,2\nB,3,4.25\nC,5.5,6\n", NAMES, ""),
    (",x,y\n7,1.5,2\n8,3,4.25\n9,5.5,6\n", ["7", "8", "9"], ""),
    ('"x" "y"\n"7" 1.5 2\n"8" 3 4.25\n"9" 5.5 6\n', ["7", "8", "9"], ""),
    ("x,y,shop_id\n1.5,2,70\n3,4.25,8\n5.5,6,9\n", ["70", "8", "9"], ""),
    ("name,town,x,y\nA,Ely,1.5,2\nB,Ely,3,4.25\nC,Rye,5.5,6\n", NAMES, ""),
    ("ShopID,a,b\n70,1.5,2\n8,3,4.25\n9,5.5,6\n", ["70", "8", "9"], ""),
    ("x,y,status\n1.5,2,open\n3,4.25,open\n5.5,6,shut\n", NUMBERS, ""),
    ("shop,x,y\n7,1.5,2\n8,3,4.25\n8b,5.5,6\n", ["7", "8", "8b"], "--fields x,y"),
    ("Y,X\n2,1.5\n4.25,3\n6,5.5\n", NUMBERS, "--fields x,y"),
    ("shop,x,y,sales\n70,1.5,2,9\n8,3,4.25,\n9,5.5,6,1\n", ["70", "8", "9"], "--fields x,y"),
    (
        "kind,x,y\nA,1.5,2\nA,3,4.25\nA,5.5,6\n",
        NUMBERS,
        "--fields x,y --format matrix-column-labels",
    ),
    (workbook({"Sheet": rows_of(TABLE, 3, "C")}), NAMES, ""),
    (workbook({"Notes": rows_of([["none"]]), "Data": rows_of(TABLE)}), NAMES, "--sheet Data"),
    (npy(CELLS.astype(">f8")), NUMBERS, ""),
    (npy(np.asfortranarray(CELLS, np.float16)), NUMBERS, ""),
    (gzip.compress(npy(CELLS.astype(np.longdouble)), mtime=0), NUMBERS, ""),
]


@pytest.mark.parametrize(("content", "labels", "flags"), FORMS, ids=range(len(FORMS)))
def test_forms(bimatch, content, labels, flags):
    pairs = bimatch.json("minimize", *points(bimatch, content), *flags.split())["matching"]
    assert [(row, weight) for row, _, weight in pairs] == list(zip(labels, WEIGHTS, strict=True))


@pytest.mark.parametrize("dtype", ["?", "i1", ">u2", "i4", "u4", "i8", "u8", "f4"])
def test_vectors_of_any_type(bimatch, dtype):
    vector = np.array([-3, 0, 1]).astype(dtype)
    pairs = bimatch.json("minimize", *points(bimatch, npy(vector), "1\n1\n1\n"))["matching"]
    assert [weight for _, _, weight in pairs] == vector.astype(float).tolist()


def test_coordinates_are_paired_by_heading(bimatch):
    words = points(bimatch, "lat,lon\n1,2\n", "Longitude,Latitude\n1000,1\n")
    assert "weight 2001, " in bimatch("minimize", *words).stderr


def test_a_format_settles_a_doubt(bimatch):
    numbered = "1 1.5 2.0\n2 3.0 4.25\n3 5.5 6.0\n"
    words = points(bimatch, numbered, "p 1 1000\nq 1 1000\nr 1 1000\n")
    assert "--format matrix-row-labels" in bimatch("minimize", *words, status=2).stderr
    assert bimatch.json("minimize", *words, "--format=matrix-row-labels")["weight"] == sum(WEIGHTS)


def test_two_sheets_of_one_workbook(bimatch):
    book = workbook({"a": rows_of(TABLE), "b": rows_of([[1, 1000]] * 3)})
    answer = bimatch.json("minimize", *points(bimatch, book, book), "--column-sheet", "b")
    assert answer["weight"] == sum(WEIGHTS)


FAULTS = [
    ("x,y\n1,2\n3\n", "a:3: this line has 1 cell"),
    ("1,2\n3,4,5\n6,7\n", "a:2: this line has 3 cells"),
    ("1,2\n" * 70 + "3,4,5\n", "a:71: this line has 3 cells"),
    ("1,2,3\n", "b: its points have 2 coordinates, but those of a have 3"),
    ("x,y\n1,2\n3,\n", "a:3: a coordinate is missing (cell 2"),
    ("A,,\nB,1,2\nC,3,5\n", 'a:1: the point "A" has no coordinates'),
    ("x,y\n1,NA\n", 'a:2: the coordinate "NA" is not a number'),
    ("oops,2\n1,2\n3,4\n", 'a:1: the coordinate "oops" is not a number'),
    ("x,y\n1,2\n-inf,2\n", 'a:3: the coordinate "-inf" is not finite'),
    ("x,y\nnan,2\n", 'a:2: the coordinate "nan" is not finite'),
    ("x,y\n1e200,2\n", 'a:2: the coordinate "1e200" is beyond 1e130'),
    ("x,y\n1,2\n0,0\n", "a:3: this point is the origin"),
    ("A,1,2\nB,1,2\nA,3,4\n", 'a:3: the row label "A" was already used on line 1'),
    ("A,1,2\nB,1,2\nTotal,2,4\n", 'a:3: the last point, "Total", looks like a sum'),
    ("shop,x,y\n17,1,2\n", 'a:1: the column "shop" may not be a coordinate'),
    ("shop,size\n17,1.5\n4,2.5\n9,0.5\n", "a:1: the first column can be labels or coordinates"),
    ("0,1\n1.5,2.5\n", "a:1: the first row can be headings or a point"),
    ("x\n1,5\n2,5\n", "a:1: one heading stands above several cells"),
    ("y,z\n1,2\n", 'b:1: the coordinate "y" has another place in a'),
    ("A,?,?\nB,1,2\nC,3,4\n", 'a:1: the coordinate "?" is not a number'),
    ("shop,x,y\n", "a: there are no points"),
    ("", "a: there are no points"),
    (npy([[1, 2], [3, np.nan]]), "a: coordinate 1 of point 1 is not finite"),
    (npy([[1, 2], [0, 0]]), "a: point 1 is the origin"),
    (npy([[1j, 2]]), "a: coordinates must be real"),
    (npy(np.ones((2, 0))), "a: the points have no coordinates"),
    (npy(np.ones((2, 2, 2))), "a: the array is 3-dimensional"),
]


@pytest.mark.parametrize(("content", "message"), FAULTS, ids=[fault[1] for fault in FAULTS])
def test_faults_name_their_place(bimatch, content, message):
    done = bimatch("minimize", *points(bimatch, content, metric="cosine"), status=2)
    assert message in done.stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("minimize --points a b", "need --metric euclidean"),
        ("minimize --points a b --metric taxi", "metric must be euclidean"),
        ("minimize --points a --metric dot", "needs two files"),
        ("minimize --points a b c --metric dot", "'c' is one argument too many"),
        ("minimize a --metric dot", "two files of --points"),
        ("minimize --points - - --metric dot", "ROWS and COLUMNS cannot both be standard input"),
        ("minimize --points a b --metric dot -o a", "it is the input"),
        ("minimize --points a b --metric dot --certificate ./b", "it is the input"),
        ("minimize --points a b --metric dot --fields x,q", 'a:1: "q" of --fields is not a head'),
        ("minimize --points a b --metric dot --fields x,x", "is given twice"),
        ("minimize --points a b --metric dot --weights abs", "not for points"),
        ("minimize --points a b --metric dot --format mtx", "the format of points is"),
        ("minimize --points a b --metric dot --row-capacity 2", "capacities"),
        ("verify --points a b", "and a CERTIFICATE"),
        ("draw graph --points a b --metric dot", "draw does not take --points"),
    ],
)
def test_misuse(bimatch, words, message):
    points(bimatch, PROBES)
    assert message in bimatch(*words.split(), status=2).stderr
    assert bimatch.read("a") == bimatch.read("b") == PROBES


def test_a_certificate_records_how_the_points_were_read(bimatch):
    words = points(bimatch, "x,y,load\n0,0,5\n9,4,7\n", "x,y\n9,0\n3,4\n", "euclidean")
    bimatch("minimize", *words, "--fields", "x,y", "--certificate", "proof")
    verify = "verify", "--points", "a", "b", "proof"
    assert bimatch.json(*verify)["weight"] == 9
    assert bimatch.json(*verify, "--metric", "euclidean")["weight"] == 9
    bimatch(*verify, "--metric", "sqeuclidean", status=1)
    bimatch.write("b", "x,y\n0,1\n9,5\n")
    bimatch(*verify, status=1)


def test_a_npy_matrix_is_read_in_place(bimatch):
    matrix = np.random.default_rng(3).random((1200, 1200))
    flags = "--threads", "1", "--memory-limit", str(matrix.nbytes // 4)
    bimatch.write("native.npy", npy(matrix))
    assert bimatch.json("minimize", "native.npy", *flags)["weight"] == best(matrix)
    # One that must be converted shows that the limit would catch a copy.
    bimatch.write("swapped.npy", npy(matrix.astype(matrix.dtype.newbyteorder())))
    assert bimatch.json("minimize", "swapped.npy", *flags, status=3)["status"] == "memory-limit"
