"""Times every method of SpMV or SpMM, forced: to train a chooser, and to judge it."""

import math
from dataclasses import dataclass
from itertools import groupby

from .errors import BenchError
from .groups import Job
from .libraries import Library
from .sweep import Settings, SweepResult, Trial, describe, grid
from .worker import Launcher, Worker

SECONDS = 0.05
ROUNDS = 4
FINALISTS = 2


@dataclass(frozen=True)
class Methods:
    """From the cheapest to build. The first is what the others' times are divided by."""

    listed: list[Settings]
    knobs_of_form: tuple[str, ...]  # those that decide what is built
    runs_to_settle: int  # after which the chooser has built what it wants

    def force(self, worker: Worker, method: Settings) -> None:
        for knob in {knob for known in self.listed for knob in known}:
            worker.force(knob, method.get(knob, "auto"))

    def time(self, worker: Worker, runs: int, seconds: float) -> list[float]:
        """Methods that share a form take turns with the first, to take out a machine's slow spells.

        The run that builds the form is never the best one.
        """
        ratios = []
        baseline = math.inf
        for _, same_form in groupby(self.listed, lambda m: [m.get(k) for k in self.knobs_of_form]):
            entrants = list(same_form)
            if entrants[0] != self.listed[0]:
                entrants.append(self.listed[0])

            best = [math.inf] * len(entrants)
            for _ in range(2):
                for k, method in enumerate(entrants):
                    self.force(worker, method)
                    best[k] = min(best[k], worker.best_time(runs, seconds / 2))

            beside = best[0] if entrants[0] == self.listed[0] else best.pop()
            ratios += [time / beside for time in best]
            baseline = min(baseline, beside)
        return [ratio * baseline for ratio in ratios]

    def sweep(self, launcher: Launcher, library: Library, job: Job) -> SweepResult:
        """The least of many noisy timings is too low, so the best few and the chooser run again."""
        with launcher.start(library, job) as worker:
            worker.best_time(self.runs_to_settle)
            expected = worker.checksum()
            screened = list(map(Trial, self.listed, self.time(worker, 1, SECONDS)))
            finalists = sorted(screened, key=lambda trial: trial.seconds)[:FINALISTS]

            entrants = [{}, *(trial.settings for trial in finalists)]
            times = [math.inf] * len(entrants)
            for turn in range(ROUNDS):
                for k, method in enumerate(entrants):
                    self.force(worker, method)
                    times[k] = min(times[k], worker.best_time(self.runs_to_settle, 2 * SECONDS))
                    if turn == 0 and not worker.checksum().agrees_with(expected):
                        raise BenchError(f"{job.name}: {describe(method)} changes the result")

        chooser, *forced = map(Trial, entrants, times)
        best = min(forced, key=lambda trial: trial.seconds)
        return SweepResult(job, chooser.seconds, best, screened)


SPMV = Methods(
    [
        *grid(format=("csr",), schedule=("dynamic", "static", "cyclic")),
        *grid(format=("sellpack",), schedule=("dynamic", "static")),
        *grid(format=("sell_sigma",), sigma=(256, 4096), schedule=("dynamic", "static")),
        *grid(format=("sell_r", "lav_1seg", "lav"), schedule=("dynamic",)),
    ],
    knobs_of_form=("format", "sigma"),
    runs_to_settle=5,
)

SPMM = Methods(
    [
        {"blocks": blocks, "order": order, "slice": columns}
        for blocks in ("csr", "ddb_mm", "ddb_hyb")
        for order, columns in (("c", "0"), ("a", "0"), ("c", "32"), ("c", "64"))
    ],
    knobs_of_form=("blocks",),
    runs_to_settle=8,
)
