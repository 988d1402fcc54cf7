"""The plot: each case's speedups and memory, relative to the peer."""

# The linters run without matplotlib.
# mypy: disable-error-code="import-not-found"

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter

from .compare import Comparison


def plot_comparisons(rows: list[Comparison], title: str, path: Path) -> None:
    figure = Figure(figsize=(11, 1.8 + 0.22 * len(rows)), layout="constrained")
    figure.suptitle(title)
    grid = figure.add_gridspec(1, 2, width_ratios=(2, 1))
    speed = figure.add_subplot(grid[0])
    memory = figure.add_subplot(grid[1], sharey=speed)
    places = range(len(rows))

    speed.plot([row.best_speedup for row in rows], places, "o", label="best run")
    speed.plot([row.first_speedup for row in rows], places, "x", label="first run")
    speed.set_xlabel("the peer's time over Tessera's (more is better)")
    speed.set_yticks(places, [f"{row.job.input.name} {row.job.case}" for row in rows], fontsize=8)
    speed.set_ylim(len(rows) - 0.5, -0.5)
    speed.set_xscale("log", base=2)
    speed.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    speed.legend()

    memory.barh(places, [row.memory_ratio for row in rows], height=0.6, color="tab:gray")
    memory.set_xlabel("peak memory over the peer's")
    memory.tick_params(labelleft=False)

    for axes in (speed, memory):
        axes.axvline(1, color="black", linewidth=1)
        axes.grid(alpha=0.3)

    figure.savefig(path, dpi=120)
