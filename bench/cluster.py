"""Dask arrays: the passes that a solve takes and the bytes that it moves. Nothing is timed."""

import math
from typing import Any

import dask.array as da

import bimatch
import families
import report

MEGABYTE, GIGABYTE = 1e6, 1e9
BLOCKS_A_SIDE = 4
MILLION, MILLION_BLOCKS_A_SIDE = 10**6, 100


def count(name: str, n: int) -> dict[str, Any]:
    matrix = families.instance(name, n)
    chunks = tuple(math.ceil(side / BLOCKS_A_SIDE) for side in matrix.shape)
    array = da.from_array(matrix, chunks=chunks, name=False)
    found = bimatch.minimize(array)
    found.verify()
    expected = bimatch.minimize(matrix).weight
    if not math.isclose(found.weight, expected, rel_tol=1e-9):
        raise SystemExit(f"{name}: the optimum is {found.weight}, but the local one is {expected}")
    return {**found.stats, "name": name, "n": n, "nodes": sum(matrix.shape)}


def measured_row(run: dict[str, Any]) -> dict[str, str]:
    return {
        "family": run["name"],
        "n": f"{run['n']:,}",
        "passes": str(run["passes"]),
        "duals MB": f"{run['dual_bytes'] / MEGABYTE:.2f}",
        "merged MB": f"{run['merged_bytes'] / MEGABYTE:.1f}",
        "to client MB": f"{run['candidate_bytes'] / MEGABYTE:.1f}",
        "matrix MB": f"{8 * run['n'] ** 2 / MEGABYTE:.0f}",
        "core edges a node": f"{run['core_edges'] / run['nodes']:.0f}",
    }


def million_row(small: dict[str, Any], large: dict[str, Any]) -> dict[str, str]:
    """Passes grow by their measured rise for each doubling, and bytes a node and pass stay."""
    rise = max(large["passes"] - small["passes"], 0) / math.log2(large["n"] / small["n"])
    passes = math.ceil(large["passes"] + rise * math.log2(MILLION / large["n"]))
    growth = MILLION / large["n"] * passes / large["passes"]
    by_block = growth * MILLION_BLOCKS_A_SIDE / BLOCKS_A_SIDE
    return {
        "family": large["name"],
        "passes": str(passes),
        "read TB": f"{passes * 8 * MILLION**2 / 1e12:.0f}",
        "duals GB": f"{large['dual_bytes'] * by_block / GIGABYTE:.0f}",
        "merged GB": f"{large['merged_bytes'] * by_block / GIGABYTE:.0f}",
        "to client GB": f"{large['candidate_bytes'] * growth / GIGABYTE:.1f}",
        "core, million edges": f"{large['core_edges'] / large['n']:.0f}",
    }


def main() -> None:
    parser = report.argument_parser(__doc__)
    names = list(families.DENSE)
    parser.add_argument("--only", nargs="+", choices=names, default=names, help="these families")
    parser.add_argument(
        "--sizes", nargs=2, type=report.positive, default=[500, 2000], help="two values of n"
    )
    options = parser.parse_args()
    if not BLOCKS_A_SIDE * 2 <= options.sizes[0] < options.sizes[1]:
        parser.error(f"the sizes must ascend, from at least {BLOCKS_A_SIDE * 2}")
    runs = [[count(name, n) for n in options.sizes] for name in options.only]
    measured = report.table([measured_row(run) for pair in runs for run in pair])
    sections = {
        "measured": f"{measured}\n\n{report.machine('NumPy', 'Dask')}",
        "million": report.table([million_row(*pair) for pair in runs]),
    }
    for name, text in sections.items():
        report.publish(f"dask-{name}", text, update_docs=options.update_docs, page="dask.md")


if __name__ == "__main__":
    main()
