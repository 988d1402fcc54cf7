"""Looks for another method, of any family, that beats the one that the planner chose."""

import math

from .errors import BenchError
from .groups import Job
from .libraries import Library
from .sweep import SweepResult, Trial
from .worker import Launcher, Worker

RUNS_TO_SETTLE = 3
ROUNDS = 5
SECONDS = 0.02
HOPELESS = 3.0  # a method this many times slower than the planner is not run again
NEVER_TRIED = 200.0  # nor is one run at all if it is modelled as this many times slower


def rivals(worker: Worker) -> list[str]:
    words = worker.ask("methods").split()
    chosen = [word.removeprefix("chose:") for word in words if word.startswith("chose:")]
    modelled = {k: float(v) for k, _, v in (word.partition("=") for word in words) if v}
    limit = NEVER_TRIED * max(modelled[method] for method in chosen)
    return [name for name, time in modelled.items() if [name] != chosen and time < limit]


def sweep_families(launcher: Launcher, library: Library, job: Job) -> SweepResult:
    with launcher.start(library, job) as worker:
        times = {"auto": worker.best_time(RUNS_TO_SETTLE)}
        expected = worker.checksum()

        for method in rivals(worker):
            worker.force("method", method)
            times[method] = worker.best_time()
            if times[method] < HOPELESS**2 * times["auto"]:
                times[method] = min(times[method], worker.best_time(RUNS_TO_SETTLE))
            if not worker.checksum().agrees_with(expected):
                raise BenchError(f"{job.name}: method={method} changes the result")

        finalists = [method for method, time in times.items() if time < HOPELESS * times["auto"]]
        for _ in range(ROUNDS if len(finalists) > 1 else 0):
            for method in finalists:
                worker.force("method", method)
                times[method] = min(times[method], worker.best_time(1, SECONDS))

    planner = times.pop("auto")
    trials = [Trial({"method": method}, time) for method, time in times.items()]
    best = min(trials, key=lambda trial: trial.seconds, default=Trial({}, math.inf))
    return SweepResult(job, planner, best, trials)
