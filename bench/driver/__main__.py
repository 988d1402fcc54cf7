"""Chooses the jobs, runs them, and writes the results."""

import sys
from argparse import Namespace
from dataclasses import replace
from fnmatch import fnmatchcase
from itertools import groupby
from pathlib import Path

from . import records, table
from .cliffs import cliff_records, report, sweep_cliffs
from .compare import Comparison, Effort, Machine, compare
from .devices import run_devices
from .distributed import run_distributed
from .errors import BenchError
from .families import sweep_families
from .groups import ALL_JOBS, Job
from .growth import growth_heading, growth_record, growth_row, larger_job, measure_growth
from .inputs import InputCache
from .libraries import (
    MKL,
    Library,
    compiling_peers,
    debian_peer,
    mkl_peers,
    peer_at,
    wheel_peer,
    with_lagraph,
)
from .methods import SPMM, SPMV
from .options import parse_options
from .paths import run_paths
from .plot import plot_comparisons
from .reading import run_reading
from .sweep import sweep_masked
from .worker import Launcher

FULL_EFFORT = Effort(rounds=3, runs=4, seconds=0.3)
QUICK_EFFORT = Effort(rounds=1, runs=1, seconds=0.1)
QUICK_INPUTS = ["rmat16", "mesh3?", "road?00", "circuit200000", "soc-Slashdot0902", "road-NY"]

SWEEPS = {"masked": sweep_masked, "spmv": SPMV.sweep, "spmm": SPMM.sweep, "widths": SPMM.sweep}
WITHOUT_PRODUCTS = ("rest", "latency", "writes", "small", "database")

# --quick leaves these out.
LONG_GROUPS = (
    "python",
    "widths",
    "products",
    "readers",
    "semirings",
    "users",
    "uncompiled",
    "offsets",
)


def matching(kind: str, patterns: list[str] | None, names: list[str]) -> set[str]:
    found: set[str] = set()
    for pattern in patterns or ["*"]:
        matches = [name for name in names if fnmatchcase(name, pattern)]
        if not matches:
            raise BenchError(f"no {kind} matches {pattern}: try {', '.join(dict.fromkeys(names))}")
        found.update(matches)
    return found


def chosen_jobs(options: Namespace) -> list[Job]:
    groups = matching("group", options.group, [job.section.group for job in ALL_JOBS])
    patterns = options.input or (QUICK_INPUTS if options.quick and not options.group else None)
    inputs = matching("input", patterns, [job.input.name for job in ALL_JOBS])
    cases = matching("case", options.case, [job.case for job in ALL_JOBS])
    return [
        job
        for job in ALL_JOBS
        if job.section.group in groups
        and job.input.name in inputs
        and job.case in cases
        and not (patterns is QUICK_INPUTS and job.section.group in LONG_GROUPS)
    ]


def chosen_effort(options: Namespace) -> Effort:
    usual = QUICK_EFFORT if options.quick else FULL_EFFORT
    seconds = usual.seconds if options.seconds is None else options.seconds
    return Effort(options.rounds or usual.rounds, options.runs or usual.runs, seconds)


def chosen_peers(options: Namespace) -> list[Library]:
    if options.reuse_peers:
        return []
    compiling = compiling_peers(options.cache)
    known = {peer.path: peer for peer in compiling}
    named = [known.get(path.resolve()) or peer_at(path) for path in options.peer or []]
    return named or [debian_peer(), wheel_peer(), *compiling, *mkl_peers()]


def graphblas_peers(options: Namespace) -> list[Library]:
    peers = [peer for peer in chosen_peers(options) if peer.name != MKL]
    if not peers:
        raise BenchError("--cliffs, --devices, --growth and --paths run the peers themselves")
    return peers


def run_comparison(
    options: Namespace, launcher: Launcher, ours: Library, jobs: list[Job], machine: Machine
) -> list[Comparison]:
    libraries = [ours, *(with_lagraph(peer, options.lagraph) for peer in chosen_peers(options))]
    effort = chosen_effort(options)

    reused = {}
    if options.reuse_peers:
        reused = records.load_peers(options.reuse_peers, options.threads)
        if lacking := [job.name for job in jobs if job.name not in reused]:
            raise BenchError(f"{options.reuse_peers} has no figures for {', '.join(lacking)}")
        print(f"The peers are not run: their figures are REUSED from {options.reuse_peers}")

    all_rows = []
    for section, section_jobs in groupby(jobs, lambda job: job.section):
        print(table.comparison_heading(section))
        rows = []
        for job in section_jobs:
            rows.append(compare(launcher, libraries, job, effort, reused.get(job.name, {})))
            print(table.comparison_row(rows[-1], machine), flush=True)
        print(table.comparison_summary(rows))
        all_rows += rows
    return all_rows


def run_sweep(
    launcher: Launcher, ours: Library, jobs: list[Job], across_families: bool = False
) -> dict[str, records.Record]:
    print(table.sweep_heading())
    rows = []
    for job in jobs:
        sweep = sweep_families if across_families else SWEEPS[job.section.group]
        rows.append(sweep(launcher, ours, job))
        print(table.sweep_row(rows[-1]), flush=True)
    print(table.sweep_summary(rows))
    return {row.job.name: records.sweep_record(row) for row in rows}


def run_growth(
    options: Namespace, launcher: Launcher, ours: Library, jobs: list[Job]
) -> dict[str, records.Record]:
    pairs = [(job, larger) for job in jobs if (larger := larger_job(job))]
    if not pairs:
        raise BenchError("none of these inputs has a larger form")

    libraries = [ours, *graphblas_peers(options)]
    print(growth_heading())
    results = {}
    for job, larger in pairs:
        row = measure_growth(launcher, libraries, job, larger, chosen_effort(options))
        print(growth_row(row), flush=True)
        results[job.name] = growth_record(row)
    return results


def run_cliffs(options: Namespace, ours: Library) -> dict[str, records.Record]:
    program = options.build / "bin/bench_cliffs"
    libraries = [ours, *graphblas_peers(options)]
    results = sweep_cliffs(program, libraries, options.threads, options.cliffs or ["*"])
    print(report(results))
    return cliff_records(results)


def save_alone(
    name: str, results: dict[str, records.Record], options: Namespace, folder: Path
) -> None:
    records.save(folder / f"{name}.json", records.conditions(options.threads), results)
    print(f"\nWrote {folder / name}.json")


def main(options: Namespace) -> None:
    inputs = InputCache(options.build / "bin/bench_input", options.data, options.cache / "inputs")
    python = options.cache / "workloads/bin/python"
    launcher = Launcher(options.build / "bin/bench_worker", inputs, options.threads, python)
    library: Path = options.library or options.build / "lib/libgraphblas.so"
    kernels = options.cache / "kernels/tessera"
    ours = Library("Tessera", library.resolve(), is_peer=False, kernel_cache=kernels)
    ours = replace(with_lagraph(ours, options.lagraph), for_python=options.python_library)

    folder: Path = options.output or options.cache / "results"
    folder.mkdir(parents=True, exist_ok=True)
    if options.cliffs is not None:
        save_alone("cliffs", run_cliffs(options, ours), options, folder)
        return
    if options.paths:
        peers = [with_lagraph(peer, options.lagraph) for peer in graphblas_peers(options)]
        ours = replace(ours, lagraph=None)
        save_alone("paths", run_paths(options, launcher, ours, peers), options, folder)
        return
    if options.mpi is not None:
        save_alone("mpi", run_distributed(options, inputs), options, folder)
        return
    if options.devices:
        measured = run_devices(launcher, ours, graphblas_peers(options), chosen_effort(options))
        save_alone("devices", measured, options, folder)
        return
    if options.reading:
        save_alone("reading", run_reading(options, ours), options, folder)
        return

    wanted = chosen_jobs(options)
    if not ours.lagraph and any(job.section.group == "lagraph" for job in wanted):
        print("SKIPPED, without a --lagraph that was built on Tessera: the lagraph group")
        wanted = [job for job in wanted if job.section.group != "lagraph"]
    if not ours.for_python and any(job.section.group == "python" for job in wanted):
        print("SKIPPED, as it runs only when --group names it: the python group")
        wanted = [job for job in wanted if job.section.group != "python"]
    jobs = [job for job in wanted if inputs.available(job.input)]
    skipped = sorted({job.input.name for job in wanted if job not in jobs})
    if skipped:
        print(f"SKIPPED, not in {options.data}: {', '.join(skipped)}")
    if not jobs:
        raise BenchError("nothing is left to measure")

    header = records.conditions(options.threads) | {"library": str(ours.path), "skipped": skipped}
    title = f"{header['processor']}, {options.threads} threads"
    print(title)

    if options.families:
        jobs = [job for job in jobs if job.section.group not in WITHOUT_PRODUCTS]
        if not jobs:
            raise BenchError("none of these cases has a product")
        save_alone("families", run_sweep(launcher, ours, jobs, True), options, folder)
        return

    if options.sweep:
        jobs = [job for job in jobs if job.section.group in SWEEPS and "sddmm" not in job.case]
        if not jobs:
            raise BenchError(f"only these groups have a sweep: {', '.join(SWEEPS)}")
        records.save(folder / "sweep.json", header, run_sweep(launcher, ours, jobs))
        print(f"\nWrote {folder / 'sweep.json'}")
        return

    if options.growth:
        records.save(folder / "growth.json", header, run_growth(options, launcher, ours, jobs))
        print(f"\nWrote {folder / 'growth.json'}")
        return

    with launcher.start(ours, ALL_JOBS[0]) as worker:
        machine = Machine(worker.bandwidth(options.threads), worker.peak_flops(options.threads))
    header |= vars(machine)
    print(f"Memory is read at {machine.bandwidth / 1e9:.1f} GB/s")
    print(f"The peak is {machine.fp64_flops / 1e9:.0f} GFLOP/s in FP64, and twice that in FP32")

    rows = run_comparison(options, launcher, ours, jobs, machine)
    header["effort"] = vars(chosen_effort(options))

    # A run that reuses figures has its own name, so that it never replaces their source.
    name = "comparison"
    if options.reuse_peers:
        name += "-reused"
        title += " (the peers' figures are from an earlier run)"
        header["peers_reused_from"] = str(options.reuse_peers)

    results = {row.job.name: records.comparison_record(row) for row in rows}
    records.save(folder / f"{name}.json", header, results)
    plot_comparisons(rows, title, folder / f"{name}.png")
    print(f"\nWrote {folder / name}.json and .png")


if __name__ == "__main__":
    try:
        main(parse_options())
    except (BenchError, OSError) as error:
        sys.exit(f"bench: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
