"""Shortest paths by PMOD, against the best fixed merge factor and the peers at their best delta."""

import math
import re
import statistics
import subprocess
import tempfile
from argparse import Namespace
from collections.abc import Callable
from dataclasses import asdict, dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from .errors import BenchError
from .groups import Input, Job, Section, Targets
from .libraries import Library
from .records import Record
from .worker import Checksum, Launcher, Worker

SECTION = Section("paths", "shortest paths", Targets(5.0))
INPUTS = (Input("road-NY"), Input("road:1500"), Input("rmat:20"))
HEAVIEST_WEIGHTS = (8, 1000, 1_000_000)

MOST_OVER_FIXED = 1.1
ROUNDS = 21
SECONDS = 0.05
FINALISTS = 3
HOPELESS = 1.5  # a sweep goes no further once it is this much slower than its best


@dataclass(frozen=True)
class Tuned:
    """A contender at the width of level or bucket that suits it best."""

    width: int
    seconds: float


@dataclass(frozen=True)
class Result:
    first_seconds: float
    seconds: float
    fixed: Tuned
    gap: Tuned | None
    lagraph: Tuned | None


def sweep(time_at: Callable[[int], float], start: int, step: int = 1) -> list[Tuned]:
    """Powers of two in both directions from `start`, the fastest first."""
    first = start.bit_length() - 1
    times = {first: time_at(1 << first)}
    for direction in (range(first + step, 30, step), range(first - step, -1, -step)):
        for shift in direction:
            times[shift] = time_at(1 << shift)
            if times[shift] > HOPELESS * min(times.values()):
                break
    return [Tuned(1 << shift, times[shift]) for shift in sorted(times, key=times.__getitem__)]


@dataclass(frozen=True)
class Gap:
    """The GAP suite's program, which times its search alone."""

    command: list[str]
    environment: dict[str, str]

    def output(self, delta: int, *options: str) -> str:
        command = [*self.command, "-d", str(delta), *options]
        return subprocess.check_output(command, env=self.environment, text=True)

    def time(self, delta: int) -> float:
        trials = re.findall(r"Trial Time:\s*(\S+)", self.output(delta, "-n", "4"))
        return min(map(float, trials))

    def check(self, delta: int, reached: int) -> None:
        """It prints no distances, but checks them against its own serial search."""
        output = self.output(delta, "-n", "1", "-a", "-v")
        if "PASS" not in output or f"reaches {reached} nodes" not in output:
            raise BenchError(f"the GAP suite does not agree that {reached} are reached:\n{output}")


def time_ours(worker: Worker, factor: int | None) -> float:
    worker.force("merge_factor", str(factor or "auto"))
    return worker.best_time(2, SECONDS)


def best_lagraph(
    launcher: Launcher, peer: Library, job: Job, start: int, expected: Checksum
) -> Tuned:
    fastest = math.inf

    def time_at(delta: int) -> float:
        nonlocal fastest
        with launcher.start(peer, job) as worker:
            worker.ask(f"delta {delta}")
            try:
                seconds = worker.best_time(1, 1, limit=min(2 + 2 * fastest, 600))
            except TimeoutError:
                return math.inf
            if worker.checksum() != expected:
                raise BenchError(f"{job.name}: LAGraph on {peer.name} gives other distances")
        fastest = min(fastest, seconds)
        return seconds

    return sweep(time_at, start, step=2)[0]


def measure(
    launcher: Launcher, ours: Library, peers: list[Library], job: Job, gap_program: Path | None
) -> Result:
    """The least of many noisy timings is too low, so the best few run again, in turn."""
    start = int(job.case) // (64 if job.input.source.startswith("rmat") else 1) or 1

    with launcher.start(ours, job) as worker, tempfile.TemporaryDirectory() as folder:
        first = worker.best_time()
        expected = worker.checksum()
        factors = [t.width for t in sweep(lambda f: time_ours(worker, f), start)[:FINALISTS]]
        if worker.checksum() != expected:
            raise BenchError(f"{job.name}: a fixed merge factor changes the distances")

        gap, deltas = None, []
        if gap_program:
            file = f"{folder}/graph.wsg"
            command = [str(gap_program), "-f", file, "-r", worker.ask(f"export {file}")]
            gap = Gap(command, peers[0].environment(launcher.threads))
            deltas = [tuned.width for tuned in sweep(gap.time, start)[:2]]
            gap.check(deltas[0], int(worker.ask("reached")))

        own: dict[int | None, list[float]] = {factor: [] for factor in (None, *factors)}
        theirs: dict[int, list[float]] = {delta: [] for delta in deltas}
        for _ in range(ROUNDS):
            for factor, times in own.items():
                times.append(time_ours(worker, factor))
            for delta, times in theirs.items():
                times.append(gap.time(delta) if gap else math.inf)

    def fastest(tuned: list[Tuned]) -> Tuned | None:
        return min(tuned, key=lambda t: t.seconds) if tuned else None

    fixed = fastest([Tuned(factor, statistics.median(own[factor])) for factor in factors])
    assert fixed is not None
    wide = 16 * fixed.width
    return Result(
        first,
        statistics.median(own[None]),
        fixed,
        fastest([Tuned(delta, statistics.median(times)) for delta, times in theirs.items()]),
        fastest([best_lagraph(launcher, p, job, wide, expected) for p in peers if p.lagraph]),
    )


def row(job: Job, result: Result) -> str:
    def beside(peer: Tuned | None, target: float) -> str:
        if peer is None:
            return f"{'-':>24}"
        ratio = peer.seconds / result.seconds
        mark = "" if ratio >= target else "MISSED"
        return f"{f'2^{peer.width.bit_length() - 1}':>9}{ratio:8.2f} {mark:<6}"

    return (
        f"{job.input.name:<10}{'1-' + job.case:<11}{result.first_seconds * 1e3:9.2f}"
        f"{result.seconds * 1e3:9.2f}{beside(result.fixed, 1 / MOST_OVER_FIXED)}"
        f"{beside(result.gap, 1)}{beside(result.lagraph, SECTION.targets.best)}"
    )


def run_paths(
    options: Namespace, launcher: Launcher, ours: Library, peers: list[Library]
) -> dict[str, Record]:
    if not options.gap:
        print("SKIPPED, without --gap: the GAP suite")
    if not any(peer.lagraph for peer in peers):
        print("SKIPPED, without a --lagraph for a peer: LAGraph")

    print("Each contender's best width, and its time over PMOD's")
    contenders = "".join(f"{name:>17}{'':7}" for name in ("fixed factor", "GAP", "LAGraph"))
    print(f"{'input':<10}{'weights':<11}{'first ms':>9}{'ms':>9}{contenders}")

    results = {}
    for graph in INPUTS:
        if not any(fnmatchcase(graph.name, pattern) for pattern in options.input or ["*"]):
            continue
        if not launcher.inputs.available(graph):
            print(f"SKIPPED, not in {options.data}: {graph.name}")
            continue

        for job in (Job(SECTION, str(heaviest), graph) for heaviest in HEAVIEST_WEIGHTS):
            result = measure(launcher, ours, peers, job, options.gap)
            print(row(job, result), flush=True)
            results[job.name] = asdict(result)
    return results
