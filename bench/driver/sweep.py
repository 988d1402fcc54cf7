"""Looks for a forced choice that beats the planner's.

A screening pass times each candidate briefly. The least of many noisy timings is too low, so the
best few then run in alternation with the planner, and only those timings are compared.
"""

import math
import time
from dataclasses import dataclass
from functools import partial
from itertools import product

from .errors import BenchError
from .groups import Job
from .libraries import Library
from .worker import Checksum, Launcher

Settings = dict[str, str]


def grid(**knobs: tuple[object, ...]) -> list[Settings]:
    return [dict(zip(knobs, map(str, values), strict=True)) for values in product(*knobs.values())]


METHODS = grid(form=("dot", "saxpy"), iteration=("longer", "hybrid", "scan", "coiterate", "merge"))
REFINEMENTS = [
    *grid(accumulator=("dense", "hash"), marker_bits=(8, 16, 32, 64)),
    *grid(accumulator=("dense",), marker_bits=(1,)),
    *grid(narrow=("never", "always")),
    *grid(kappa=(0.1, 1, 10)),
    *grid(merge_limit=(0, 4, 8, 32)),
    *grid(tiling=("uniform", "balanced")),
    *grid(tiles=(2, 8, 32, 128, 2048)),
    *grid(schedule=("static", "dynamic")),
    *grid(output=("aligned", "listed")),
]

# The iterations that read a knob; with any other, changing it only times the same code again.
READ_BY = {"kappa": ("hybrid", "longer"), "merge_limit": ("hybrid", "longer")}

HOPELESS = 3.0  # a candidate this many times slower than the planner is not run twice
SHORT_SECONDS = 0.01  # runs shorter than this are repeated to fill it
FINALISTS = 3
FINAL_ROUNDS = 5
FINAL_SECONDS = 1.0  # short cases are the noisiest, so they get more rounds


def describe(settings: Settings) -> str:
    return " ".join(f"{knob}={value}" for knob, value in settings.items()) or "the planner"


@dataclass(frozen=True)
class Trial:
    settings: Settings
    seconds: float  # infinite if it was given up


@dataclass(frozen=True)
class SweepResult:
    job: Job
    planner_seconds: float
    best: Trial
    screened: list[Trial]

    @property
    def ratio(self) -> float:
        """The planner's time over the best there is, which may be its own."""
        return max(1.0, self.planner_seconds / self.best.seconds)


class Sweep:
    """The search for one job. A running product cannot be interrupted, so to give up on a
    candidate is to replace the worker."""

    def __init__(self, launcher: Launcher, library: Library, job: Job) -> None:
        self._start_worker = partial(launcher.start, library, job)
        self._job = job
        self._worker = self._start_worker()
        self._forced: Settings = {}
        self._trials: list[Trial] = []
        self._planner_seconds = math.inf
        self._expected_checksum = Checksum()

    def run(self) -> SweepResult:
        try:
            self._planner_seconds = self._worker.best_time(3, SHORT_SECONDS)
            self._expected_checksum = self._worker.checksum()

            self._screen_methods()
            best_method = min(self._trials, key=lambda trial: trial.seconds).settings
            self._screen_refinements({})
            self._screen_refinements(best_method)
            return self._final()
        finally:
            self._worker.stop()

    def _screen_methods(self) -> None:
        may_be_symmetric = not self._job.input.directed and self._job.case != "triangles"
        for method in METHODS:
            if not may_be_symmetric:
                self._screen(method)
            # Using symmetry at worst doubles the time, so a hopeless method stays hopeless.
            elif self._screen({**method, "symmetry": "always"}) < HOPELESS * self._planner_seconds:
                self._screen({**method, "symmetry": "never"})

    def _screen_refinements(self, base: Settings) -> None:
        for refinement in REFINEMENTS:
            readers = next((READ_BY[knob] for knob in refinement if knob in READ_BY), None)
            if not base or readers is None or base["iteration"] in readers:
                self._screen(base | refinement)

    def _screen(self, settings: Settings) -> float:
        new_method = any(settings.get(k) != self._forced.get(k) for k in ("form", "iteration"))
        self._force(settings)

        # Waiting is cheaper than giving up until it has taken as long as a restart.
        limit = HOPELESS * self._planner_seconds + self._worker.start_seconds
        try:
            seconds = self._worker.best_time(limit=limit)
        except TimeoutError:
            self._replace_worker()
            seconds = math.inf
        else:
            # The first run of a method may include building a derived form, such as a transpose.
            promising = seconds < HOPELESS * self._planner_seconds
            if seconds < SHORT_SECONDS or (promising and new_method):
                seconds = min(seconds, self._worker.best_time(1, SHORT_SECONDS))
            self._check_result()

        self._trials.append(Trial(settings, seconds))
        return seconds

    def _final(self) -> SweepResult:
        finished = [trial for trial in self._trials if math.isfinite(trial.seconds)]
        if not finished:
            raise BenchError(f"{self._job.name}: no forced choice finished in time")

        finalists = sorted(finished, key=lambda trial: trial.seconds)[:FINALISTS]
        entrants = [{}, *(trial.settings for trial in finalists)]
        times = [math.inf] * len(entrants)
        rounds = 0
        deadline = time.monotonic() + FINAL_SECONDS
        while rounds < FINAL_ROUNDS or time.monotonic() < deadline:
            rounds += 1
            for k, settings in enumerate(entrants):
                self._force(settings)
                times[k] = min(times[k], self._worker.best_time(1, SHORT_SECONDS))

        planner, *forced = map(Trial, entrants, times)
        best = min(forced, key=lambda trial: trial.seconds)
        return SweepResult(self._job, planner.seconds, best, self._trials)

    def _force(self, settings: Settings) -> None:
        for knob in self._forced | settings:
            self._worker.force(knob, settings.get(knob, "auto"))
        self._forced = settings

    def _replace_worker(self) -> None:
        self._worker.stop()
        self._worker = self._start_worker()
        self._forced = {}
        self._worker.best_time()  # so that the next candidate's run is not a first run

    def _check_result(self) -> None:
        if not self._worker.checksum().agrees_with(self._expected_checksum):
            raise BenchError(f"{self._job.name}: {describe(self._forced)} changes the result")


def sweep_masked(launcher: Launcher, library: Library, job: Job) -> SweepResult:
    return Sweep(launcher, library, job).run()
