"""The command line."""

import argparse
import math
import os
from pathlib import Path

from .distributed import PARTS
from .inputs import REPOSITORY


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def duration(text: str) -> float:
    if not 0 <= float(text) < math.inf:
        raise argparse.ArgumentTypeError("must be a number of seconds from 0 up")
    return float(text)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/bench",
        description="Measures Tessera beside SuiteSparse:GraphBLAS, and checks that they agree.",
        epilog="example: scripts/bench --quick --input 'rmat*' cnr-2000 --case triangles",
    )

    add = parser.add_argument_group("what to measure").add_argument
    for kind in ("group", "input", "case"):
        add(
            f"--{kind}",
            nargs="+",
            action="extend",
            metavar="NAME",
            help=f"only these {kind}s; * is a wildcard",
        )
    add("--sweep", action="store_true", help="compare the planner with forced choices instead")
    add("--families", action="store_true", help="the same, forcing each other method that applies")
    add(
        "--cliffs",
        nargs="*",
        metavar="CELL",
        help="sweep every operation, layout, mask and size instead, or cells like 'add/full/*'",
    )
    add(
        "--growth",
        action="store_true",
        help="compare the usual run with one on ten times the input, and with one thread, instead",
    )
    add(
        "--paths",
        action="store_true",
        help="compare tessera_fixed_point with fixed merge factors, GAP and LAGraph instead",
    )
    add("--reading", action="store_true", help="compare tessera_read with SciPy's mmread instead")
    add(
        "--mpi",
        nargs="*",
        choices=PARTS,
        metavar="PART",
        help=f"measure libgraphblas_mpi instead, or some of: {', '.join(PARTS)}",
    )
    add("--devices", action="store_true", help="measure the OpenCL path instead")
    add("--gap", type=Path, metavar="FILE", help="the sssp program of the GAP suite, for --paths")
    add("--library", type=Path, metavar="FILE", help="measure this in place of the built library")
    add("--peer", type=Path, action="append", metavar="FILE", help="replaces the usual peers")
    add(
        "--lagraph",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="a liblagraph.so; it runs on the libraries of the major version that it was built on",
    )
    add("--reuse-peers", type=Path, metavar="JSON", help="take their figures from an earlier run")

    add = parser.add_argument_group("how").add_argument
    cores = len(os.sched_getaffinity(0))
    add("--threads", type=count, default=cores, help="for every library (default: %(default)s)")
    add(
        "--quick",
        action="store_true",
        help="one round, and a few inputs unless some or a group are named",
    )
    add("--rounds", type=count, help="fresh processes for each library (default: 3; quick: 1)")
    add("--runs", type=count, help="least repeats in a round (default: 4; quick: 1)")
    add("--seconds", type=duration, help="least time of those repeats (default: 0.3; quick: 0.1)")

    add = parser.add_argument_group("folders").add_argument
    data = REPOSITORY.parent / "shared/data"
    add("--data", type=Path, default=data, help="the real matrices (default: ../shared/data)")
    add("--output", type=Path, help="for the JSON and the plot (default: results/ in the cache)")

    # scripts/bench gives these.
    add("--build", type=Path, required=True, help=argparse.SUPPRESS)
    add("--cache", type=Path, required=True, help=argparse.SUPPRESS)
    add("--python-library", type=Path, help=argparse.SUPPRESS)
    return parser.parse_args()
