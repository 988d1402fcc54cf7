"""Trains a tree for each method of SpMV or SpMM, which predicts log2 of its time over CSR's."""

# The linters run without scikit-learn.
# mypy: disable-error-code="import-not-found"

import argparse
import json
import math
import os
import random
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory, TemporaryFile
from typing import TypedDict

from sklearn.model_selection import GroupKFold, cross_val_predict
from sklearn.tree import DecisionTreeRegressor

from .errors import BenchError
from .inputs import REPOSITORY
from .libraries import Library
from .methods import SPMM, SPMV, Methods
from .options import count
from .records import processor_name
from .sweep import Settings
from .training_set import (
    FAMILIES,
    LARGE_SIZES,
    SIZES,
    Family,
    coupled,
    crawled,
    graph500,
    skewed,
    stencil,
    training_matrices,
)
from .worker import Worker

SECONDS = 0.02
FOLDS = 10

# How badly a method loses does not matter, so it should not decide where the trees split.
WORST_LOG_RATIO = 0.5


@dataclass(frozen=True)
class Model:
    file: str
    methods: Methods
    families: list[Family]
    sizes: tuple[float, ...]
    group: str
    cases: Callable[[str, int], list[str]]  # for a matrix's name and its number of rows
    large_sizes: tuple[float, ...] = ()


def dense_cases(name: str, rows: int) -> list[str]:
    """A few types and widths, of those that keep the dense matrices under 256 MB."""
    cases = [
        f"fp{bits}x{width}"
        for bits in (32, 64)
        for width in (8, 16, 32, 64, 128, 256)
        if rows * width * bits // 8 < 2**28
    ]
    return random.Random(name).sample(cases, min(5, len(cases)))


MODELS = {
    "spmv": Model(
        "spmv/format_model.json",
        SPMV,
        FAMILIES,
        SIZES,
        "single",
        lambda *_: ["whole", "wide"],
        LARGE_SIZES,
    ),
    "spmm": Model(
        "spmm/block_model.json",
        SPMM,
        [skewed, stencil, crawled, coupled, coupled],
        (18.5, 20.5, 22.5),
        "spmm",
        dense_cases,
    ),
}


class Sample(TypedDict):
    matrix: str
    features: dict[str, float]
    seconds: list[float]


def measure(options: argparse.Namespace, name: str, edges: Path, case: str) -> Sample:
    """The features are those that the library itself explains."""
    model = MODELS[options.model]
    ours = Library("Tessera", options.build / "lib/libgraphblas.so", is_peer=False)
    program = options.build / "bin/bench_worker"
    command = [str(program), str(ours.path), model.group, case, str(edges)]

    with (
        TemporaryFile("w+") as log,
        Worker(name, command, ours.environment(options.threads), log) as worker,
    ):
        for explain, pack in (("1", "always"), ("0", "auto")):
            worker.force("explain", explain)
            worker.force("pack", pack)
            worker.best_time()
        seconds = model.methods.time(worker, 2, SECONDS)

        log.seek(0)
        found = re.findall(r"feature (\w+) = (\S+)", log.read())
    return Sample(matrix=name, features={key: float(x) for key, x in found}, seconds=seconds)


def measure_all(options: argparse.Namespace) -> list[Sample]:
    model = MODELS[options.model]
    samples = []
    with TemporaryDirectory() as folder:
        edges = Path(folder, "matrix.edges")
        for name, rows in training_matrices(options.rounds, model.sizes, model.families, edges):
            samples += [measure(options, name, edges, case) for case in model.cases(name, rows)]
            print(f"measured {name}", file=sys.stderr)

        for name, _ in training_matrices(options.rounds, model.large_sizes, [graph500], edges):
            samples.append(measure(options, name, edges, "whole"))
            print(f"measured {name}", file=sys.stderr)
    return [sample for sample in samples if sample["features"]]


def new_tree() -> DecisionTreeRegressor:
    return DecisionTreeRegressor(max_depth=6, min_samples_leaf=8, random_state=0)


def nodes_of(model: DecisionTreeRegressor, names: list[str], method: int) -> list[object]:
    """In the form that src/plan/model/trees.cpp describes. The nodes are in that order already."""
    tree = model.tree_
    return [
        round(float(tree.value[k][method][0]), 3)
        if tree.children_left[k] < 0
        else [
            names[tree.feature[k]],
            round(float(tree.threshold[k]), 3),
            int(tree.children_right[k]),
        ]
        for k in range(tree.node_count)
    ]


def train(samples: list[Sample], listed: list[Settings], threads: int) -> str:
    names = list(samples[0]["features"])
    features = [list(sample["features"].values()) for sample in samples]
    times = [[math.log2(t / s["seconds"][0]) for t in s["seconds"]] for s in samples]
    targets = [[min(time, WORST_LOG_RATIO) for time in own] for own in times]

    matrices = [sample["matrix"] for sample in samples]
    predicted = cross_val_predict(
        new_tree(), features, targets, groups=matrices, cv=GroupKFold(FOLDS)
    )
    shares = [
        2 ** (min(own) - own[guess.argmin()]) for own, guess in zip(times, predicted, strict=True)
    ]
    print(
        f"Cross-validated, the trees reach {geometric_mean(shares):.1%} of the best method's speed"
    )

    model = new_tree().fit(features, targets)
    methods = [
        {key: int(value) if value.isdigit() else value for key, value in method.items()}
        | {"tree": nodes_of(model, names, k)}
        for k, method in enumerate(listed)
    ]
    header = {"format": 1, "trained_on": f"{processor_name()}, {threads} threads"}
    lines = ",\n".join(json.dumps(method, separators=(",", ":")) for method in methods)
    return f'{json.dumps(header)[:-1]}, "methods": [\n{lines}\n]}}\n'


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/train", description=__doc__)
    add = parser.add_argument
    add("model", choices=MODELS)
    add("--rounds", type=count, default=3, help="of each size and family (default: %(default)s)")
    add("--threads", type=count, default=len(os.sched_getaffinity(0)))
    add("--reuse", action="store_true", help="fit the timings of the last run again")
    add("--output", type=Path, help="in place of the model in src/plan")
    add("--build", type=Path, required=True, help=argparse.SUPPRESS)
    add("--cache", type=Path, required=True, help=argparse.SUPPRESS)
    return parser.parse_args()


def file_of(model: Model) -> Path:
    """AVX-512 may have a model of its own."""
    usual = REPOSITORY / "src/plan" / model.file
    own = usual.with_stem(f"{usual.stem}_avx512")
    has_avx512 = "avx512vl" in Path("/proc/cpuinfo").read_text()
    is_in_use = has_avx512 and os.environ.get("TESSERA_ISA", "avx512") == "avx512"
    return own if is_in_use and own.exists() else usual


def main(options: argparse.Namespace) -> None:
    timings: Path = options.cache / f"training-{options.model}.json"
    if not options.reuse:
        timings.write_text(json.dumps(measure_all(options)))

    model = MODELS[options.model]
    output: Path = options.output or file_of(model)
    output.write_text(train(json.loads(timings.read_text()), model.methods.listed, options.threads))
    print(f"Wrote {output}")


if __name__ == "__main__":
    try:
        main(parse_options())
    except (BenchError, OSError) as error:
        sys.exit(f"train: {error}")
