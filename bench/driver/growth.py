"""How time and memory grow with the input, and what more threads gain."""

from dataclasses import dataclass, replace

from .compare import Comparison, Effort, compare
from .groups import Input, Job
from .libraries import Library
from .records import Record, comparison_record
from .worker import Launcher

# Inputs with about ten times the entries, or eight where the size is a power of two.
LARGER = {
    "road:700": "road:2214",
    "road:1500": "road:4743",
    "mesh:20": "mesh:43",
    "mesh:30": "mesh:64",
    "uniform:16": "uniform:19",
    "rmat:17": "rmat:20",
    "rmat:19": "rmat:22",
}


@dataclass(frozen=True)
class Growth:
    """One job as usual, on one thread, and on a larger input."""

    usual: Comparison
    one_thread: Comparison
    larger: Comparison
    size: float  # the larger input's entries over the usual one's

    @property
    def work(self) -> float:
        """The small steps are as many on any graph. All other work follows the entries."""
        return 1 if self.usual.job.section.group == "latency" else self.size


def larger_job(job: Job) -> Job | None:
    source = LARGER.get(job.input.source)
    return None if source is None or job.input.directed else replace(job, input=Input(source))


def measure_growth(
    launcher: Launcher, libraries: list[Library], job: Job, larger: Job, effort: Effort
) -> Growth:
    return Growth(
        usual=compare(launcher, libraries, job, effort, {}),
        one_thread=compare(replace(launcher, threads=1), libraries, job, effort, {}),
        larger=compare(launcher, libraries, larger, effort, {}),
        size=launcher.inputs.entries(larger.input) / launcher.inputs.entries(job.input),
    )


def growth_heading() -> str:
    pair = f"{'ours':>10}{'peer':>8}"
    return (
        f"\n{'':<32}{'':>6}{'time per unit':>18}{'memory per entry':>18}{'over one thread':>18}"
        f"{'larger input':>14}\n{'job':<32}{'size':>6}{pair * 3}{'speedup':>14}"
    )


def growth_row(row: Growth) -> str:
    def time(slower: Comparison, scale: float) -> str:
        ours = slower.ours.best_seconds / row.usual.ours.best_seconds
        peer = slower.peer.best_seconds / row.usual.peer.best_seconds
        return f"{ours / scale:10.2f}{peer / scale:8.2f}"

    ours = row.larger.ours.peak_bytes / row.usual.ours.peak_bytes
    peer = row.larger.peer.peak_bytes / row.usual.peer.peak_bytes
    return (
        f"{row.usual.job.name:<32}{row.size:6.1f}{time(row.larger, row.work)}"
        f"{ours / row.size:10.2f}{peer / row.size:8.2f}{time(row.one_thread, 1)}"
        f"{row.larger.best_speedup:14.2f}"
    )


def growth_record(row: Growth) -> Record:
    return {
        "size": row.size,
        "usual": comparison_record(row.usual),
        "one_thread": comparison_record(row.one_thread),
        "larger": comparison_record(row.larger),
    }
