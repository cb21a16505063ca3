"""Files for every reader, in the shapes that could make one slow. Each grows in step with n."""

import gzip
import io
import math
import zipfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Job:
    """The files by name, and the command that reads them. No pairs leave little to solve."""

    files: dict[str, str | bytes]
    command: str = "maximize graph --size 0"


def graph(*parts: str | Iterable[str]) -> Job:
    return Job({"graph": "".join("".join(part) for part in parts)})


def each(pattern: str, n: int) -> str:
    """The pattern for i from 1 to n; j is the number before."""
    return "".join(pattern.format(i=i, j=i - 1) for i in range(1, n + 1))


def square(cell: str, separator: str, n: int) -> str:
    side = math.isqrt(n)
    return (separator.join([cell] * side) + "\n") * side


def edges(n: int) -> str:
    return "row,column,weight\n" + each("worker{i},task{i},{i}\n", n)


def capacities(table: str, n: int) -> Job:
    command = "maximize graph --size 0 --column-capacity seats"
    return Job({"graph": edges(n), "seats": table}, command)


def points(rows: str, columns: str) -> Job:
    command = "minimize --points rows columns --metric euclidean --size 0"
    return Job({"rows": rows, "columns": columns}, command)


def npy(n: int) -> Job:
    packed = io.BytesIO()
    np.save(packed, np.ones((math.isqrt(n),) * 2, ">f8"))
    return Job({"graph": packed.getvalue()})


def workbook(n: int) -> Job:
    row = '<row><c t="s"><v>{j}</v></c><c><v>0.5</v></c></row>'
    links = (
        '<Relationship Id="1" Target="a.xml"/><Relationship Type="/sharedStrings" Target="s.xml"/>'
    )
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", '<workbook><sheet name="a" id="1"/></workbook>')
        archive.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        archive.writestr("xl/s.xml", f"<sst>{each('<si><t>worker{i}</t></si>', n)}</sst>")
        archive.writestr("xl/a.xml", f"<worksheet>{each(row, n)}</worksheet>")
    return Job({"graph": packed.getvalue()})


def rule(definitions: str, weight: str, rows: int = 8) -> Job:
    return graph(f"rows = {rows}\ncolumns = 8\n{definitions}\nweight = {weight}\n")


def certificate(graph_text: str, kind: str, nodes: int, proof: str) -> Job:
    head = f"bimatch-certificate 1\nkind {kind}\nsense maximize\nsize max\n"
    sides = f"rows {nodes}\ncolumns {nodes}\nstatus optimal\n"
    return Job({"graph": graph_text, "proof": f"{head}{sides}{proof}end\n"}, "verify graph proof")


def listed_certificate(n: int) -> Job:
    totals = f"weight {n * (n + 1) // 2}\nprice 0\npairs {n}\n"
    lines = each("{j} {j}\n", n) + f"row-duals {n}\n" + each("{j} {i}\n", n) + "column-duals 0\n"
    return certificate(edges(n), "listed", n, totals + lines)


def rule_certificate(n: int) -> Job:
    matching = "weight 1\nprice 1\npairs 1\npair-nodes 1\nleaf 0 0\nmatching 1\n"
    duals = f"dual-nodes {n}\n" + each("leaf {i}\n", n) + "row-duals 0\ncolumn-duals 0\n"
    proof = matching + duals + "set-nodes 0\n"
    return certificate("rows = 1; columns = 1; weight = 1", "diagrams", 1, proof)


MTX = "%%MatrixMarket matrix coordinate real general\n"

SHAPES: dict[str, Callable[[int], Job]] = {
    "table, square": lambda n: graph(square("0.25", ",", 10 * n)),
    "table, one line": lambda n: graph("0.25," * 10 * n, "1\n"),
    "table, many column labels": lambda n: graph(each(",c{i}", n), "\nr", ",1" * n, "\n"),
    "table, many row labels": lambda n: graph(",a,b\n", each("r{i},1,0.5\n", n)),
    "table, formatted numbers": lambda n: graph(square("1.234,5 €", ";", 4 * n)),
    "table, many comments": lambda n: graph("# a note\n" * 10 * n, "1,2\n3,4\n"),
    "table, one long cell": lambda n: graph(
        'row,column,note,weight\na,b,"', 'a""\n' * 40 * n, '",1'
    ),
    "edge list": lambda n: graph(edges(n)),
    "edge list, UTF-16": lambda n: Job({"graph": edges(n).encode("utf-16")}),
    "edge list, gzip": lambda n: Job({"graph": gzip.compress(edges(n).encode(), 1)}),
    "capacities": lambda n: capacities(each("task{i},2\n", n), n),
    "capacities, many fields": lambda n: capacities(
        "task,capacity" + each(",note{i}", n) + "\ntask1,2" + ",a" * n, 1
    ),
    "workbook": workbook,
    "Matrix Market": lambda n: graph(MTX, f"{n} {n} {n}\n", each("% a note\n{i} {i} 0.5\n", n)),
    "Matrix Market, one row": lambda n: graph(
        MTX, f"1 {n} {n}\n", (f"1 {n - i} 0.5\n" for i in range(n))
    ),
    "DIMACS": lambda n: graph(
        f"p asn {2 * n} {n}\n",
        each("c a note\nn {i}\n", n),
        (f"a {i} {n + i} 5\n" for i in range(1, n + 1)),
    ),
    "OR-Library, one line": lambda n: graph(
        f"{math.isqrt(10 * n)}\n", square("25", " ", 10 * n).replace("\n", " ")
    ),
    "OR-Library, sparse": lambda n: graph(f"{n}\n", each("{i} {i} 5\n", n)),
    ".npy, big-endian": lambda n: npy(10 * n),
    "points": lambda n: points("name,x,y\n" + each("depot{i},{i}.5,2\n", n), "x,y\n0.5,1\n"),
    "points, many coordinates": lambda n: points(
        "name" + each(",c{i}", n) + "\na" + ",0.5" * n,
        "name" + "".join(f",c{n - i}" for i in range(n)) + "\na" + ",0.5" * n,
    ),
    "points, many remarks": lambda n: points(
        "x,y" + each(",note{i}", n) + ("\n0.5,1" + ",a" * n) * 2, "x,y\n0.5,1\n"
    ),
    "rule, many constants": lambda n: rule("a0 = 0\n" + each("a{i} = a{j} + 1\n", n // 4), "a1"),
    "rule, chain of names": lambda n: rule(
        "a0 = x\n" + each("a{i} = a{j} ^ y\n", n // 10), f"a{n // 10}"
    ),
    "rule, chain of else": lambda n: rule("", each("1 if x == -{i} else ", n // 10) + "y"),
    "rule, large table": lambda n: rule(f"t = [{each('{i}, ', n)}]", "t[x] + y", n),
    "rule, max of a table": lambda n: rule(
        f"t = [{each('{i}, ', n // 4)}]\n" + each("a{i} = max(t)\n", n // 4), "a1"
    ),
    "certificate, listed": listed_certificate,
    "certificate, rule": rule_certificate,
}
