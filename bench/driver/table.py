"""The tables on standard output. Rows are printed as they are measured."""

import math
from statistics import fmean, geometric_mean

from .compare import Comparison, Machine
from .groups import Section
from .sweep import SweepResult, describe

PLANNER_TARGET = 1.05


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def comparison_heading(section: Section) -> str:
    title = f"{section.group}, {section.title}"
    rate = {"spmv": "of bandwidth", "spgemm": ""}.get(section.group, "GFLOP/s, of peak")
    extra = f"{'over MKL':>10}{rate:>18}" if section.targets.mkl else ""
    columns = f"{'ours':>9}{'peer':>9}"
    return (
        f"\n{title:<45}{'best run, ms':>27}{'first run, ms':>27}{'peak memory, MB':>27}\n"
        f"{'input':<26}{'case':<26}{columns}{'speedup':>9}{columns}{'speedup':>9}"
        f"{columns}{'ratio':>9}{'peer':>9}{extra}"
    )


def rate_cells(row: Comparison, machine: Machine) -> str:
    """Above 100% of the memory's bandwidth, a cache holds some of what is read."""
    if row.job.section.targets.mkl is None:
        return ""
    over_mkl = f"{row.mkl.best_seconds / row.ours.best_seconds:.2f}" if row.mkl else "-"
    if row.job.section.group == "spgemm":
        return f"{over_mkl:>10}"
    if row.ours.flops == 0:
        share = row.ours.streamed_bytes / row.ours.best_seconds / machine.bandwidth
        return f"{over_mkl:>10}{share:18.0%}"

    rate = row.ours.flops / row.ours.best_seconds
    peak = machine.fp64_flops * (1 if row.job.case.startswith("fp64") else 2)
    return f"{over_mkl:>10}{rate / 1e9:12.1f}{rate / peak:6.0%}"


def mkl_summary(rows: list[Comparison]) -> str:
    target = rows[0].job.section.targets.mkl
    gains = [row.mkl.best_seconds / row.ours.best_seconds for row in rows if row.mkl]
    if target is None or not gains:
        return ""
    mean = geometric_mean(gains)
    return (
        f"\n  over MKL   {mean:5.2f}x  target {target:g}x: {verdict(mean >= target)}; "
        f"slower in {sum(gain < 1 for gain in gains)}"
    )


def comparison_row(row: Comparison, machine: Machine) -> str:
    def cells(ours: float, peer: float, ratio: float, lost: bool) -> str:
        return f"{ours:9.2f}{peer:9.2f}{ratio:8.2f}{'!' if lost else ' '}"

    noise = row.job.section.targets.noise

    def times(ours: float, peer: float) -> str:
        return cells(ours * 1e3, peer * 1e3, peer / ours, lost=ours > peer * noise)

    megabytes = row.ours.peak_bytes / 1e6, row.peer.peak_bytes / 1e6
    return (
        f"{row.job.input.name:<26}{row.job.case:<26}"
        + times(row.ours.best_seconds, row.peer.best_seconds)
        + times(row.ours.first_seconds, row.peer_first_seconds)
        + cells(
            *megabytes, row.memory_ratio, lost=row.memory_ratio > row.job.section.targets.memory
        )
        + f"{row.peer_name:>9}"
        + rate_cells(row, machine)
    )


def comparison_summary(rows: list[Comparison]) -> str:
    targets = rows[0].job.section.targets
    best = geometric_mean(row.best_speedup for row in rows)
    first = geometric_mean(row.first_speedup for row in rows)
    memory = geometric_mean(row.memory_ratio for row in rows)
    slower = sum(row.best_speedup * targets.noise < 1 for row in rows)
    larger = sum(row.memory_ratio > targets.memory for row in rows)
    return (
        f"\nGeometric means of {len(rows)} cases (! marks a loss)\n"
        f"  best run   {best:5.2f}x  target {targets.best:g}x: {verdict(best >= targets.best)}; "
        f"slower in {slower}: {verdict(slower == 0)}\n"
        f"  first run  {first:5.2f}x  target {targets.first:g}x: "
        f"{verdict(first >= targets.first)}\n"
        f"  memory     {memory:5.2f}x  above {targets.memory:g}x the peer's in {larger}: "
        f"{verdict(larger == 0)}"
    ) + mkl_summary(rows)


def sweep_heading() -> str:
    return (
        f"\n{'input':<26}{'case':<26}{'planner ms':>11}{'forced ms':>11}{'ratio':>8}"
        f"{'tried':>7}{'given up':>10}  best forced choice"
    )


def gain_of_blocks(row: SweepResult) -> str:
    def best(modes: set[str]) -> float:
        times = [trial.seconds for trial in row.screened if trial.settings.get("blocks") in modes]
        return min(times, default=0)

    blocked = best({"ddb_mm", "ddb_hyb"})
    return f"; DDB is {best({'csr'}) / blocked:.2f}x CSR" if blocked else ""


def sweep_row(row: SweepResult) -> str:
    given_up = sum(math.isinf(trial.seconds) for trial in row.screened)
    return (
        f"{row.job.input.name:<26}{row.job.case:<26}"
        f"{row.planner_seconds * 1e3:11.2f}{row.best.seconds * 1e3:11.2f}"
        f"{row.ratio:7.2f}{'!' if row.ratio > PLANNER_TARGET else ' '}"
        f"{len(row.screened):7}{given_up:10}  {describe(row.best.settings)}"
    ) + gain_of_blocks(row)


def sweep_summary(rows: list[SweepResult]) -> str:
    mean = fmean(row.ratio for row in rows)
    worst = max(rows, key=lambda row: row.ratio)
    return (
        f"\nThe planner's time over the best choice's, in {len(rows)} cases (never below 1)\n"
        f"  mean   {mean:.3f}  target {PLANNER_TARGET:.2f}: {verdict(mean <= PLANNER_TARGET)}\n"
        f"  worst  {worst.ratio:.3f}  {worst.job.name}"
    )
