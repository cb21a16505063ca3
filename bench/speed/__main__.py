"""bimatch beside other exact solvers, on dense, sparse and small problems."""

import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import report
from families import DENSE, SPARSE
from speed import large, scaling, small, variants
from speed.plan import Plan
from speed.solvers import PEERS, load

QUICK_SHRINK = 20
PARTS: dict[str, Callable[[Plan], None]] = {
    "dense": partial(large.run, large.DENSE_SUITE),
    "sparse": partial(large.run, large.SPARSE_SUITE),
    "small": small.run,
    "dense-variants": partial(variants.run_large, large.DENSE_SUITE),
    "sparse-variants": partial(variants.run_large, large.SPARSE_SUITE),
    "small-variants": variants.run_small,
    "threads": scaling.threads,
    "growth": scaling.growth,
    "memory": scaling.memory,
}


def main() -> None:
    parser = report.argument_parser(__doc__)
    add, count = parser.add_argument, report.positive
    add("--quick", action="store_true", help=f"divide the sizes by {QUICK_SHRINK}")
    add("--only", nargs="+", choices=PARTS, default=list(PARTS), help="run these parts")
    add("--families", nargs="+", choices=[*DENSE, *SPARSE], default=[], help="run these families")
    add("--repeats", type=count, default=5, help="most runs of a fast solver")
    add("--patience", type=count, default=25, help="a peer's time-out, in bimatch's times")
    add("--floor", type=count, default=1, help="the shortest time-out, in seconds")
    add("--family-seconds", type=count, default=15, help="for all the peers on one family")
    add("--no-install", action="store_true", help="run only the peers that are present")
    add("--folder", type=Path, default=report.BUILD / "bench", help="for results and plots")
    options = parser.parse_args()
    if options.quick and options.update_docs:
        parser.error("the manual takes only full sizes: drop --quick or --update-docs")

    faults = {peer.name: load(peer, install=not options.no_install) for peer in PEERS}
    options.folder.mkdir(parents=True, exist_ok=True)
    plan = Plan(
        peers=[peer for peer in PEERS if faults[peer.name] is None],
        absent={name: fault for name, fault in faults.items() if fault is not None},
        families=options.families,
        shrink=QUICK_SHRINK if options.quick else 1,
        repeats=options.repeats,
        patience=options.patience,
        floor=options.floor / (5 if options.quick else 1),
        family_seconds=options.family_seconds,
        folder=options.folder,
        update_docs=options.update_docs,
    )
    if options.quick:
        print("Quick mode: the targets are set for larger sizes than these.\n", flush=True)
    for part in options.only:
        started = time.perf_counter()
        PARTS[part](plan)
        print(f"{part} took {time.perf_counter() - started:.0f} s", file=sys.stderr)


if __name__ == "__main__":
    main()
