"""The OpenCL path beside Tessera's own CPU path and the peers."""

from dataclasses import replace

from .compare import Effort, compare
from .errors import BenchError
from .groups import Job, Section, Targets, jobs, symmetric
from .libraries import Library
from .records import Record
from .worker import Launcher

MOST_TIMES_THE_PEERS = 3

GRAPHS = ("rmat:20", "road:1500", "mesh:36")
JOBS = [
    *jobs(
        Section("masked", "", Targets(1)),
        ["triangles"],
        symmetric("rmat:16", "road:1500", "mesh:30", "soc-Slashdot0902"),
    ),
    *jobs(Section("graphs", "", Targets(1)), ["pagerank", "bfs"], symmetric(*GRAPHS)),
]


def check_offloaded(launcher: Launcher, device: Library, job: Job) -> None:
    """It also builds the kernels, which the cache on disk then has for the timed runs."""
    with launcher.start(device, job) as worker:
        worker.best_time()
        if worker.counter("device_operations") == 0 or worker.counter("products") > 0:
            raise BenchError(f"{job.name}: its products did not run on the device")


def run_devices(
    launcher: Launcher, ours: Library, peers: list[Library], effort: Effort
) -> dict[str, Record]:
    device = replace(ours, name="device", uses_device=True)
    print(f"{'case':<11}{'input':<18} device ms    first   CPU ms  peer ms  ratio")

    results: dict[str, Record] = {}
    for job in JOBS:
        if not launcher.inputs.available(job.input):
            print(f"SKIPPED, as it is missing: {job.input.name}")
            continue

        check_offloaded(launcher, device, job)
        row = compare(launcher, [device, ours, *peers], job, effort, {})
        seconds = {name: each.best_seconds for name, each in row.peers.items()}
        cpu = seconds.pop(ours.name)
        peer = min(seconds.values())
        best, first = row.ours.best_seconds, row.ours.first_seconds

        is_missed = job.case != "bfs" and best > MOST_TIMES_THE_PEERS * peer
        print(
            f"{job.case:<11}{job.input.name:<18}{best * 1e3:10.1f}{first * 1e3:9.1f}"
            f"{cpu * 1e3:9.1f}{peer * 1e3:9.1f}{best / peer:7.2f}{' MISSED' if is_missed else ''}",
            flush=True,
        )
        results[job.name] = {"device": best, "first": first, "cpu": cpu, "peer": peer}
    return results
