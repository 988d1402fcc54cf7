"""Measures one job on Tessera and on the peers, and checks that they agree."""

from dataclasses import dataclass, replace
from statistics import median_low

from .errors import BenchError
from .groups import Job
from .libraries import MKL, Library
from .worker import Checksum, Launcher, Worker

EXTRA_ROUNDS = 6


@dataclass(frozen=True)
class Effort:
    """Each round is a new process: one first run, then repeats that reach both minimums."""

    rounds: int
    runs: int
    seconds: float


@dataclass(frozen=True)
class Machine:
    """What all its threads reach in a second."""

    bandwidth: float
    fp64_flops: float


@dataclass(frozen=True)
class Measurement:
    best_seconds: float
    first_seconds: float
    peak_bytes: int
    checksum: Checksum
    streamed_bytes: int = 0  # by one run, where the library counts them
    flops: float = 0  # of one run, where they measure the work


@dataclass(frozen=True)
class Comparison:
    job: Job
    ours: Measurement
    peers: dict[str, Measurement]
    mkl: Measurement | None = None

    @property
    def peer_name(self) -> str:
        """The faster peer. Memory is compared with the same one."""
        return min(self.peers, key=lambda name: self.peers[name].best_seconds)

    @property
    def peer(self) -> Measurement:
        return self.peers[self.peer_name]

    @property
    def peer_first_seconds(self) -> float:
        return min(peer.first_seconds for peer in self.peers.values())

    @property
    def best_speedup(self) -> float:
        return self.peer.best_seconds / self.ours.best_seconds

    @property
    def first_speedup(self) -> float:
        return self.peer_first_seconds / self.ours.first_seconds

    @property
    def memory_ratio(self) -> float:
        """Ours over the peer's, so less is better."""
        return max(self.ours.peak_bytes, 1) / max(self.peer.peak_bytes, 1)


def streamed_bytes(worker: Worker) -> int:
    before = worker.counter("streamed_bytes")
    worker.best_time()
    return worker.counter("streamed_bytes") - before


def measure_round(launcher: Launcher, library: Library, job: Job, effort: Effort) -> Measurement:
    with launcher.start(library, job) as worker:
        first = worker.best_time()
        repeated = worker.best_time(effort.runs, effort.seconds)
        peak = worker.peak_bytes()
        streamed = 0 if library.is_peer or job.section.group != "spmv" else streamed_bytes(worker)
        best = min(first, repeated)
        return Measurement(best, first, peak, worker.checksum(), streamed, worker.flops())


def combine(rounds: list[Measurement]) -> Measurement:
    return Measurement(
        best_seconds=min(one.best_seconds for one in rounds),
        first_seconds=min(one.first_seconds for one in rounds),
        peak_bytes=median_low(one.peak_bytes for one in rounds),
        checksum=rounds[0].checksum,
        streamed_bytes=rounds[0].streamed_bytes,
        flops=rounds[0].flops,
    )


def is_doubtful(job: Job, rounds: dict[str, list[Measurement]]) -> bool:
    """The two modes often run the same code, and noise alone would then show many losses."""
    if not job.section.against_blocking:
        return False

    ours, blocking = (combine(several) for several in list(rounds.values())[-2:])
    slowest = max(
        ours.best_seconds / blocking.best_seconds, ours.first_seconds / blocking.first_seconds
    )
    return slowest > job.section.targets.noise


def compare(
    launcher: Launcher,
    libraries: list[Library],
    job: Job,
    effort: Effort,
    reused_peers: dict[str, Measurement],
) -> Comparison:
    """`libraries` starts with ours. They take turns, so that a noisy spell hits them all."""
    if job.section.against_blocking:
        libraries = [libraries[0], replace(libraries[0], name="blocking", is_blocking=True)]
    if job.section.wide_by:
        libraries = [replace(libraries[0], is_wide=True), replace(libraries[0], name="narrow")]

    if job.section.group == "lagraph":
        libraries = [library for library in libraries if library.lagraph]
    elif job.section.group == "python":
        libraries = [library for library in libraries if library.for_python]
    elif job.section.group == "large":
        libraries = [one for one in libraries if not one.is_peer or one.name.startswith("10.")]

    if job.section.group == "uncompiled":
        libraries = [replace(library, is_compiler_off=True) for library in libraries]
    elif job.section.group in ("semirings", "users", "python"):
        # A round that is not counted leaves the caches of compiled kernels warm.
        for library in libraries:
            if library.kernel_cache:
                measure_round(launcher, replace(library, compiles_at_once=True), job, effort)

    rounds = {name: [measurement] for name, measurement in reused_peers.items()}
    for turn in range(effort.rounds + EXTRA_ROUNDS):
        if turn >= effort.rounds and not is_doubtful(job, rounds):
            break
        for library in libraries:
            if library.name == MKL and not job.runs_on_mkl:
                continue
            measurement = measure_round(launcher, library, job, effort)
            rounds.setdefault(library.name, []).append(measurement)

    expected = rounds[libraries[0].name][0].checksum
    for name, several in rounds.items():
        for one in several:
            if not one.checksum.agrees_with(expected):
                raise BenchError(f"{job.name}: {name} gives {one.checksum}, not {expected}")

    combined = {name: combine(several) for name, several in rounds.items()}
    ours = combined.pop(libraries[0].name)
    mkl = combined.pop(MKL, None)
    return Comparison(job, ours, combined, mkl)
