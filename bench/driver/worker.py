"""Talks to a worker process, whose requests bench/worker/main.cpp describes."""

import math
import mmap
import select
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Self

from .errors import BenchError
from .groups import Job
from .inputs import InputCache
from .libraries import Library


@dataclass(frozen=True)
class Checksum:
    exact: int = 0
    rounded: float = 0
    tolerance: float = 1e-11

    def agrees_with(self, other: "Checksum") -> bool:
        return self.exact == other.exact and math.isclose(
            self.rounded, other.rounded, rel_tol=self.tolerance
        )


def refresh_free_memory(size: int) -> None:
    """Touches some memory and frees it, so that the next process gets pages that are in use.

    A virtual machine gives idle pages back to its host. One of those takes 90 times as long to
    fault in, and chance would decide which library's run gets them.
    """
    with mmap.mmap(-1, size, mmap.MAP_PRIVATE | mmap.MAP_ANONYMOUS) as block:
        block.madvise(mmap.MADV_HUGEPAGE)
        block[:: mmap.PAGESIZE] = bytes(len(range(0, size, mmap.PAGESIZE)))


class Worker:
    """One library in a process of its own, holding the freshly built operands of one job."""

    def __init__(
        self,
        title: str,
        command: list[str],
        environment: dict[str, str],
        log: IO[str] | None = None,
    ) -> None:
        started = time.monotonic()
        self._title = title
        self._process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
            env=environment,
            text=True,
        )
        self._answer()
        self.start_seconds = time.monotonic() - started

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        self._process.kill()
        self._process.communicate()

    def best_time(self, runs: int = 1, seconds: float = 0, limit: float | None = None) -> float:
        """After `limit` seconds this raises TimeoutError, and the worker can only be stopped."""
        return float(self.ask(f"time {runs} {seconds}", limit))

    def peak_bytes(self) -> int:
        return int(self.ask("memory"))

    def checksum(self) -> Checksum:
        exact, rounded, tolerance = self.ask("checksum").split()
        return Checksum(int(exact), float(rounded), float(tolerance))

    def counter(self, name: str) -> int:
        return int(self.ask(f"counter {name}"))

    def bandwidth(self, threads: int) -> float:
        return float(self.ask(f"bandwidth {threads}"))

    def peak_flops(self, threads: int) -> float:
        return float(self.ask(f"peak {threads}"))

    def flops(self) -> float:
        return float(self.ask("flops"))

    def force(self, knob: str, value: str) -> None:
        self.ask(f"set {knob} {value}")

    def ask(self, request: str, limit: float | None = None) -> str:
        print(request, file=self._process.stdin, flush=True)
        return self._answer(limit)

    def _answer(self, limit: float | None = None) -> str:
        output = self._process.stdout
        assert output is not None
        if not select.select([output], [], [], limit)[0]:
            raise TimeoutError

        line: str = output.readline()
        if not line:
            raise BenchError(f"{self._title}: the worker ended with status {self._process.wait()}")
        return line.strip()


@dataclass(frozen=True)
class Launcher:
    """Starts workers that all have the same inputs and threads."""

    program: Path
    inputs: InputCache
    threads: int
    python: Path | None = None  # with the packages that bench/workloads needs

    def start(self, library: Library, job: Job) -> Worker:
        edges = self.inputs.file(job.input)
        command = [str(self.program), str(library.path), job.section.group, job.case, str(edges)]
        environment = library.environment(self.threads, job.section.group in ("lagraph", "python"))
        if job.section.group == "python":
            command = [str(self.python), "-P", "-m", "workloads", str(library.for_python)]
            command += [job.case, str(edges)]
        if library.lagraph and job.section.group in ("lagraph", "paths"):
            environment["BENCH_LAGRAPH"] = str(library.lagraph)
        if library.is_wide:
            # An edge takes 16 bytes, and each of three slabs gets a little over a third of them.
            slab = edges.stat().st_size // 16 * 35 // 100
            setting = job.section.wide_by
            environment[f"TESSERA_{setting.upper()}"] = str(
                slab if setting == "slab_entries" else 64
            )
        worker = Worker(f"{job.name} on {library.name}", command, environment)
        refresh_free_memory(max(edges.stat().st_size, 768 << 20))
        return worker
