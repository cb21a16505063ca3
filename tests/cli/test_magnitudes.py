"""--weights abs and log-abs in every listed format, against SciPy."""

import numpy as np
import pytest
from scipy.io import mmwrite
from scipy.optimize import linear_sum_assignment
from scipy.sparse import coo_array

SIDE = 6


def lines(matrix, pattern, shift=0):
    return "".join(
        pattern.format(i + 1, j + 1 + shift, w) for (i, j), w in np.ndenumerate(matrix)
    ).encode()


def save(path, form, matrix):
    with path.open("wb") as file:
        if form == "matrix":
            np.savetxt(file, matrix, "%d", ",")
        elif form == "edges":
            file.write(b"row,column,weight\n" + lines(matrix, "{},{},{}\n"))
        elif form == "orlib":
            np.savetxt(file, matrix, "%d", header=str(SIDE), comments="")
        elif form == "dimacs":
            nodes = "".join(f"n {row + 1}\n" for row in range(SIDE))
            file.write(f"p asn {2 * SIDE} {SIDE**2}\n{nodes}".encode())
            file.write(lines(matrix, "a {} {} {}\n", SIDE))
        elif form in ("array", "coordinate"):
            mmwrite(file, matrix if form == "array" else coo_array(matrix))
        else:
            np.save(file, np.asfortranarray(matrix.astype(form)))


def check(bimatch, form, matrix, weights):
    save(bimatch.folder / "graph", form, matrix)
    with np.errstate(divide="ignore"):
        gains = np.log(abs(matrix)) if weights == "log-abs" else abs(matrix).astype(float)
    if form == "coordinate":
        gains[matrix == 0] = -np.inf
    for sense, costs in (
        ("maximize", -gains),
        ("minimize", np.where(np.isinf(gains), np.inf, gains)),
    ):
        best = gains[linear_sum_assignment(costs)].sum()
        answer = bimatch.json(sense, "graph", "--weights", weights, "--certificate", "proof")
        assert answer["weight"] == pytest.approx(best, rel=1e-12)
    assert bimatch.json("verify", "graph", "proof")["weight"] == answer["weight"]


def random_matrix(seed):
    matrix = np.random.default_rng(seed).integers(-50, 50, (SIDE, SIDE))
    matrix[0, 1:4] = matrix[1:4, 0] = 0
    return matrix


@pytest.mark.parametrize("weights", ["abs", "log-abs"])
@pytest.mark.parametrize(
    "form", ["matrix", "edges", "orlib", "dimacs", "array", "coordinate", "i1", "f4", "f8"]
)
def test_real(bimatch, form, weights):
    check(bimatch, form, random_matrix(1), weights)


@pytest.mark.parametrize("weights", ["abs", "log-abs"])
@pytest.mark.parametrize("form", ["array", "coordinate", "c8", ">c16", "clongdouble"])
def test_complex(bimatch, form, weights):
    matrix = random_matrix(2) + 1j * random_matrix(3)
    for variant in matrix, matrix + matrix.conj().T:
        check(bimatch, form, variant, weights)
    assert "--weights abs" in bimatch("maximize", "graph", status=2).stderr


def test_integers_stay_exact(bimatch):
    flags = "maximize", "-", "--weights", "abs"
    assert bimatch.json(*flags, feed=f"{1 - 2**63},1\n")["weight"] == 2**63 - 1
    assert "does not fit" in bimatch(*flags, feed=f"{-(2**63)},1\n", status=2).stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("%%MatrixMarket matrix array complex general\n1 1\n3\n", ":3: the weight is missing"),
        ("%%MatrixMarket matrix array complex general\n1 1\ninf nan\n", "is NaN"),
        ("rows = 2\ncolumns = 2\nweight = x\n", "--weights is for listed weights"),
    ],
)
def test_faults(bimatch, text, message):
    assert message in bimatch("maximize", "-", "--weights", "abs", feed=text, status=2).stderr
