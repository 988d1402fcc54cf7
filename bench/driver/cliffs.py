"""The sweep for cliffs: each operation, with each kind of operand and of write, beside the peer."""

import math
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from itertools import groupby, product
from pathlib import Path
from statistics import geometric_mean

from .errors import BenchError
from .libraries import Library
from .records import Record
from .worker import Checksum, Worker

FLOORS = {"small": 0.9, "medium": 0.8, "large": 0.8}
BLOCKING = "blocking"

# Two runs of one cell on one library differ by this much on a shared machine.
NOISE = 1.25
RETRIES = 3
ROWS_SHOWN = 40

# The layout's bit, the entries in a row, and otherwise the share of places that have one.
OPERANDS = {
    "hyper-3": (1, 3, 0.0),
    "sparse-3": (2, 3, 0.0),
    "sparse-32": (2, 32, 0.0),
    "sparse-30%": (2, 0, 0.3),
    "bitmap-5%": (4, 0, 0.05),
    "bitmap-50%": (4, 0, 0.5),
    "full": (8, 0, 1.0),
}
SIZES = {"small": 200, "medium": 10_000, "large": 100_000}
MASKS = ("none", "structure", "values", "complement")
ORIENTATIONS = ("row", "column", "transposed")
WRITING = (
    *("mxm", "mxv", "vxm", "add", "mult", "apply", "select", "tril", "transpose"),
    *("extract", "assign", "fill", "reduce", "kronecker"),
)
PLAIN = ("sum", "build", "tuples", "serialize")


@dataclass(frozen=True)
class Cell:
    operation: str
    operands: str
    size: str
    orientation: str
    mask: str = "none"
    accumulates: bool = False

    @property
    def name(self) -> str:
        write = "accum" if self.accumulates else "plain"
        return "/".join(
            (self.operation, self.operands, self.size, self.orientation, self.mask, write)
        )

    @property
    def family(self) -> str:
        """What the worker makes its operands from. A product of matrices gets smaller ones."""
        layout, per_row, density = OPERANDS[self.operands]
        entries = SIZES[self.size]
        if self.operation == "mxm" and per_row != 3:
            entries = min(entries, 40_000)
        return f"{layout} {per_row} {density} {entries} {self.orientation == 'column':d}"

    def request(self, runs: int, seconds: float) -> str:
        flags = f"{self.accumulates:d} {self.orientation == 'transposed':d}"
        return f"{self.family} {self.operation} {self.mask} {flags} {runs} {seconds}"


@dataclass
class Result:
    """The best seconds so far: ours first, then ours in blocking mode, then the peers'."""

    cell: Cell
    seconds: dict[str, float] = field(default_factory=dict)
    checksum: Checksum | None = None

    @property
    def speedup(self) -> float:
        ours, _, *peers = self.seconds.values()
        return min(peers) / ours

    @property
    def over_blocking(self) -> float:
        ours, blocking, *_ = self.seconds.values()
        return ours / blocking

    @property
    def is_loss(self) -> bool:
        return self.speedup < FLOORS[self.cell.size]

    @property
    def is_suspect(self) -> bool:
        return self.is_loss or self.over_blocking > NOISE

    def add(self, library: str, answer: str) -> None:
        seconds, exact, rounded = answer.split()
        self.seconds[library] = min(self.seconds.get(library, math.inf), float(seconds))

        checksum = Checksum(int(exact), float(rounded))
        self.checksum = self.checksum or checksum
        if not checksum.agrees_with(self.checksum):
            raise BenchError(f"{self.cell.name}: {library} gives {checksum}, not {self.checksum}")


def all_cells() -> Iterator[Cell]:
    for size, operands, orientation in product(SIZES, OPERANDS, ORIENTATIONS):
        for operation, mask, accumulates in product(WRITING, MASKS, (False, True)):
            if not (operation == "fill" and orientation == "transposed"):
                yield Cell(operation, operands, size, orientation, mask, accumulates)
        if orientation != "transposed":
            yield from (Cell(operation, operands, size, orientation) for operation in PLAIN)


def measure(workers: dict[str, Worker], results: list[Result], runs: int, seconds: float) -> None:
    """A library takes several cells at a turn, as the one before keeps its threads spinning."""
    for _, turn in groupby(results, lambda result: (result.cell.family, result.cell.operation)):
        several = list(turn)
        for library, worker in workers.items():
            for result in several:
                result.add(library, worker.ask(result.cell.request(runs, seconds)))


def sweep_cliffs(
    program: Path, libraries: list[Library], threads: int, patterns: list[str]
) -> list[Result]:
    """`libraries` starts with ours. The worst cell comes first."""
    cells = [cell for cell in all_cells() if any(fnmatchcase(cell.name, one) for one in patterns)]
    if not cells:
        raise BenchError(f"no cell matches: they have names like {next(all_cells()).name}")
    results = [Result(cell) for cell in sorted(cells, key=lambda cell: cell.family)]

    ours, *peers = libraries
    with ExitStack() as stack:
        workers = {
            library.name: stack.enter_context(
                Worker(
                    library.name, [str(program), str(library.path)], library.environment(threads)
                )
            )
            for library in (ours, replace(ours, name=BLOCKING, is_blocking=True), *peers)
        }
        measure(workers, results, runs=2, seconds=3e-4)
        for _ in range(RETRIES):
            measure(workers, [one for one in results if one.is_suspect], runs=4, seconds=1e-3)

    return sorted(results, key=lambda result: result.speedup)


def report(results: list[Result]) -> str:
    def row(result: Result) -> str:
        ours, blocking, *peers = (seconds * 1e6 for seconds in result.seconds.values())
        return (
            f"{result.cell.name:<58}{ours:11.1f}{blocking:11.1f}{min(peers):11.1f}"
            f"{result.speedup:9.2f}"
        )

    def summary(title: str, some: list[Result]) -> str:
        mean = geometric_mean(result.speedup for result in some)
        under = sum(result.is_loss for result in some)
        return f"{title:<12}{len(some):7}{mean:8.2f}{some[0].speedup:8.2f}{under:12}"

    slower = [result for result in results if result.over_blocking > NOISE]
    operations = dict.fromkeys(result.cell.operation for result in results)
    return "\n".join(
        (
            f"\n{'worst cells, microseconds':<58}{'ours':>11}{BLOCKING:>11}{'peer':>11}  speedup",
            *map(row, results[:ROWS_SHOWN]),
            f"\n{'operation':<12}{'cells':>7}{'mean':>8}{'worst':>8}{'losses':>12}",
            *(
                summary(name, [result for result in results if result.cell.operation == name])
                for name in operations
            ),
            summary("all", results),
            "A loss is a speedup under "
            + ", ".join(f"{floor} if {size}" for size, floor in FLOORS.items()),
            "\nNon-blocking mode takes "
            f"{geometric_mean(result.over_blocking for result in results):.3f} of blocking mode's "
            f"time, and over {NOISE} of it in {len(slower)} cells",
            *map(row, slower[:ROWS_SHOWN]),
        )
    )


def cliff_records(results: list[Result]) -> dict[str, Record]:
    return {one.cell.name: {"speedup": one.speedup, "seconds": one.seconds} for one in results}
