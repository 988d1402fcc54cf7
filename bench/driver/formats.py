"""Times every method of SpMV, forced: to train the chooser, and to judge it."""

import math
from itertools import groupby

from .errors import BenchError
from .groups import Job
from .libraries import Library
from .sweep import Settings, SweepResult, Trial, describe, grid
from .worker import Launcher, Worker

# From the cheapest to build. The first is what the others' times are divided by.
METHODS = [
    *grid(format=("csr",), schedule=("dynamic", "static", "cyclic")),
    *grid(format=("sellpack",), schedule=("dynamic", "static")),
    *grid(format=("sell_sigma",), sigma=(256, 4096), schedule=("dynamic", "static")),
    *grid(format=("sell_r", "lav_1seg", "lav"), schedule=("dynamic",)),
]
KNOBS = ("format", "sigma", "schedule")

SECONDS = 0.05
ROUNDS = 3
PRODUCTS_TO_SETTLE = 200
FINALISTS = 2


def force(worker: Worker, method: Settings) -> None:
    for knob in KNOBS:
        worker.force(knob, method.get(knob, "auto"))


def time_methods(worker: Worker, runs: int, seconds: float) -> list[float]:
    """Methods that share a pack take turns with the first, which takes out a machine's slow spells.

    The run that builds the pack is never the best one.
    """
    ratios = []
    baseline = math.inf
    for _, same_pack in groupby(METHODS, lambda method: (method["format"], method.get("sigma"))):
        entrants = list(same_pack)
        if entrants[0] != METHODS[0]:
            entrants.append(METHODS[0])

        best = [math.inf] * len(entrants)
        for _ in range(2):
            for k, method in enumerate(entrants):
                force(worker, method)
                best[k] = min(best[k], worker.best_time(runs, seconds / 2))

        beside = best[0] if entrants[0] == METHODS[0] else best.pop()
        ratios += [time / beside for time in best]
        baseline = min(baseline, beside)
    return [ratio * baseline for ratio in ratios]


def sweep_formats(launcher: Launcher, library: Library, job: Job) -> SweepResult:
    """The least of many noisy timings is too low, so the best few run again beside the chooser."""
    with launcher.start(library, job) as worker:
        worker.best_time(PRODUCTS_TO_SETTLE // 20)
        expected = worker.checksum()
        screened = list(map(Trial, METHODS, time_methods(worker, 1, SECONDS)))
        finalists = sorted(screened, key=lambda trial: trial.seconds)[:FINALISTS]

        entrants = [{}, *(trial.settings for trial in finalists)]
        times = [math.inf] * len(entrants)
        for _ in range(ROUNDS):
            for k, method in enumerate(entrants):
                force(worker, method)
                if not method:
                    worker.best_time(PRODUCTS_TO_SETTLE // 20)
                times[k] = min(times[k], worker.best_time(3, 2 * SECONDS))
                if not worker.checksum().agrees_with(expected):
                    raise BenchError(f"{job.name}: {describe(method)} changes the result")

    chooser, *forced = map(Trial, entrants, times)
    return SweepResult(job, chooser.seconds, min(forced, key=lambda trial: trial.seconds), screened)
