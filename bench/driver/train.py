"""Trains a tree for each method of SpMV, which predicts log2 of its time over that of CSR."""

# The linters run without scikit-learn.
# mypy: disable-error-code="import-not-found"

import argparse
import json
import math
import os
import re
import sys
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory, TemporaryFile
from typing import TypedDict

from sklearn.model_selection import GroupKFold, cross_val_predict
from sklearn.tree import DecisionTreeRegressor

from .errors import BenchError
from .formats import METHODS, time_methods
from .inputs import REPOSITORY
from .libraries import Library
from .options import count
from .records import processor_name
from .training_set import training_matrices
from .worker import Worker

CASES = ("whole", "wide")
SECONDS = 0.02
FOLDS = 10


class Sample(TypedDict):
    matrix: str
    features: dict[str, float]
    seconds: list[float]


def measure(options: argparse.Namespace, name: str, edges: Path, case: str) -> Sample:
    """The features are those that the library itself explains, at its second product."""
    ours = Library("Tessera", options.build / "lib/libgraphblas.so", is_peer=False)
    command = [str(options.build / "bin/bench_worker"), str(ours.path), "single", case, str(edges)]

    with TemporaryFile("w+") as log, Worker(name, command, ours.environment(options.threads), log) as worker:
        worker.force("explain", "1")
        worker.best_time(2)
        worker.force("explain", "0")
        seconds = time_methods(worker, 2, SECONDS)

        log.seek(0)
        features = re.findall(r"feature (\w+) = (\S+)", log.read())
    return Sample(matrix=name, features={key: float(value) for key, value in features}, seconds=seconds)


def measure_all(options: argparse.Namespace) -> list[Sample]:
    samples = []
    with TemporaryDirectory() as folder:
        edges = Path(folder, "matrix.edges")
        for name in training_matrices(options.rounds, edges):
            samples += [measure(options, name, edges, case) for case in CASES]
            print(f"measured {name}", file=sys.stderr)
    return [sample for sample in samples if sample["features"]]


def new_tree() -> DecisionTreeRegressor:
    return DecisionTreeRegressor(max_depth=6, min_samples_leaf=8, random_state=0)


def nodes_of(model: DecisionTreeRegressor, names: list[str], method: int) -> list[object]:
    """In the form that src/plan/format_plan.cpp describes. The nodes are in that order already."""
    tree = model.tree_
    return [
        round(float(tree.value[k][method][0]), 3)
        if tree.children_left[k] < 0
        else [names[tree.feature[k]], round(float(tree.threshold[k]), 3), int(tree.children_right[k])]
        for k in range(tree.node_count)
    ]


def train(samples: list[Sample], threads: int) -> str:
    names = list(samples[0]["features"])
    features = [list(sample["features"].values()) for sample in samples]
    times = [[math.log2(t / s["seconds"][0]) for t in s["seconds"]] for s in samples]

    matrices = [sample["matrix"] for sample in samples]
    predicted = cross_val_predict(new_tree(), features, times, groups=matrices, cv=GroupKFold(FOLDS))
    shares = [2 ** (min(own) - own[guess.argmin()]) for own, guess in zip(times, predicted, strict=True)]
    print(f"Cross-validated, the trees reach {geometric_mean(shares):.1%} of the best method's speed")

    model = new_tree().fit(features, times)
    methods = [
        {key: int(value) if key == "sigma" else value for key, value in method.items()}
        | {"tree": nodes_of(model, names, k)}
        for k, method in enumerate(METHODS)
    ]
    header = {"format": 1, "trained_on": f"{processor_name()}, {threads} threads"}
    lines = ",\n".join(json.dumps(method, separators=(",", ":")) for method in methods)
    return f'{json.dumps(header)[:-1]}, "methods": [\n{lines}\n]}}\n'


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/train", description=__doc__)
    add = parser.add_argument
    add("--rounds", type=count, default=4, help="of 30 matrices each (default: %(default)s)")
    add("--threads", type=count, default=len(os.sched_getaffinity(0)))
    add("--reuse", action="store_true", help="fit the timings of the last run again")
    add("--output", type=Path, default=REPOSITORY / "src/plan/format_model.json")
    add("--build", type=Path, required=True, help=argparse.SUPPRESS)
    add("--cache", type=Path, required=True, help=argparse.SUPPRESS)
    return parser.parse_args()


def main(options: argparse.Namespace) -> None:
    timings: Path = options.cache / "training.json"
    if not options.reuse:
        timings.write_text(json.dumps(measure_all(options)))
    options.output.write_text(train(json.loads(timings.read_text()), options.threads))
    print(f"Wrote {options.output}")


if __name__ == "__main__":
    try:
        main(parse_options())
    except (BenchError, OSError) as error:
        sys.exit(f"train: {error}")
