"""libgraphblas_mpi: against the plain library, against CombBLAS, and against its cost models."""

import json
import math
import os
import subprocess
import sys
from argparse import Namespace
from dataclasses import dataclass
from pathlib import Path

from .cost_models import MODELS, Size
from .errors import BenchError
from .groups import Input
from .inputs import InputCache
from .records import Record

PARTS = ("overhead", "combblas", "costs")

SQUARES = ("rmat:14", "uniform:16", "road:1500", "mesh:20")
GRAPHS = ("rmat:20", "road:1500", "mesh:36")
OVERHEAD_CASES = {
    "square": SQUARES,
    "masked": ("rmat:16", "road:1500"),
    "bfs": GRAPHS,
    "pagerank": GRAPHS,
    **dict.fromkeys(("build", "transpose", "add", "spmm", "sddmm", "fusedmm"), ("rmat:18",)),
}
MOST_OVERHEAD = 1.15

# Each of our cases, with that of CombBLAS. Its search always finds the parents.
PEER_CASES = [
    *(("square", ["square"], source) for source in SQUARES),
    *(("parents", ["parents", "bfs"], source) for source in GRAPHS),
]
LEAST_GAIN = 2

COST_INPUT = "uniform:17"
COST_RANKS = (1, 4, 9, 16)
MOST_MODEL_ERROR = 1.35

TRILLION = Size(ranks=4096, vertices=6.25e10, edges=1e12, square_entries=1.6e13)

# For Open MPI: all ranks are on this machine, and may outnumber its cores.
MPI_ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
}

Figures = dict[str, float]


@dataclass(frozen=True)
class Ranks:
    count: int
    threads: int

    def __str__(self) -> str:
        return f"{self.count}x{self.threads}"

    def run(
        self, program: Path, arguments: list[object], settings: dict[str, str] | None = None
    ) -> dict[str, Figures]:
        """What the program reports of each of its variants."""
        command = ["mpirun", "-n", str(self.count), str(program), *map(str, arguments)]
        environment = os.environ | MPI_ENVIRONMENT | (settings or {})
        environment["OMP_NUM_THREADS"] = str(self.threads)

        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise BenchError(f"{' '.join(command)} failed: {done.stderr}")
        rows = [json.loads(line) for line in done.stdout.splitlines() if line.startswith("{")]
        return {row.pop("variant"): row for row in rows}


def check_same(what: str, ours: Figures, theirs: Figures) -> None:
    if ours["entries"] != theirs["entries"] or not math.isclose(ours["sum"], theirs["sum"]):
        raise BenchError(f"{what}: the results differ: {ours} and {theirs}")


def missed(is_met: bool) -> str:
    return "" if is_met else " MISSED"


class DistributedBench:
    def __init__(self, options: Namespace, inputs: InputCache) -> None:
        self.ours: Path = options.build / "bin/bench_mpi"
        self.peer: Path = options.build / "bin/bench_combblas"
        self.inputs = inputs
        self.cores: int = options.threads
        self.rounds: int = options.rounds or (1 if options.quick else 3)
        self.runs: int = options.runs or 8
        self.results: dict[str, Record] = {}

    def overhead(self) -> None:
        print("\nOne rank's time over the plain library's")
        print(f"{'case':<11}{'input':<11}{'plain ms':>10}{'ratio':>8}")
        for case, sources in OVERHEAD_CASES.items():
            for graph in map(Input, sources):
                best = dict.fromkeys(("plain", "distributed"), math.inf)
                for _ in range(self.rounds):
                    arguments = ["time", case, self.inputs.file(graph), self.runs]
                    found = Ranks(1, self.cores).run(self.ours, arguments)
                    check_same(f"{case} on {graph.name}", found["distributed"], found["plain"])
                    best = {name: min(best[name], found[name]["best"]) for name in best}

                ratio = best["distributed"] / best["plain"]
                row = f"{case:<11}{graph.name:<11}{best['plain'] * 1e3:10.1f}{ratio:8.2f}"
                print(row + missed(ratio <= MOST_OVERHEAD), flush=True)
                self.results[f"overhead/{graph.name}/{case}"] = {**best}

    def fastest_peer(self, case: str, graph: Input) -> tuple[str, Figures]:
        """CombBLAS refuses a grid that is not square, so it gets the same cores in other ways."""
        side = math.isqrt(self.cores - 1) + 1
        huge_pages = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}
        found = {}
        for ranks in dict.fromkeys((Ranks(1, self.cores), Ranks(side * side, 1))):
            arguments = ["time", case, self.inputs.file(graph), self.runs]
            for variant, figures in ranks.run(self.peer, arguments, huge_pages).items():
                found[f"{ranks} {variant}"] = figures
        return min(found.items(), key=lambda item: item[1]["best"])

    def combblas(self) -> None:
        print(f"\nCombBLAS's time over ours on {self.cores} ranks of one thread")
        print(f"{'case':<9}{'input':<11}{'ours ms':>9}{'best':>7}{'first':>7}  its ranks x threads")
        for peer_case, cases, source in PEER_CASES:
            graph = Input(source)
            peers = []
            ours: dict[str, list[Figures]] = {case: [] for case in cases}
            for _ in range(self.rounds):
                peers.append(self.fastest_peer(peer_case, graph))
                for case in cases:
                    arguments = ["time", case, self.inputs.file(graph), self.runs]
                    found = Ranks(self.cores, 1).run(self.ours, arguments)["distributed"]
                    check_same(f"{case} on {graph.name}", found, peers[-1][1])
                    ours[case].append(found)

            how, peer = min(peers, key=lambda item: item[1]["best"])
            for case, rounds in ours.items():
                best = min(each["best"] for each in rounds)
                gain = peer["best"] / best
                first = min(p["first"] for _, p in peers) / min(each["first"] for each in rounds)
                row = f"{case:<9}{graph.name:<11}{best * 1e3:9.1f}{gain:7.2f}{first:7.2f}  {how}"
                print(row + missed(gain >= LEAST_GAIN), flush=True)
                self.results[f"combblas/{graph.name}/{case}"] = {"ours": rounds, how: peer}

    def costs(self) -> None:
        graph = Input(COST_INPUT)
        file = self.inputs.file(graph)
        with file.open("rb") as edges:
            vertices = int.from_bytes(edges.read(8), sys.byteorder)

        print(f"\nMB for each rank on {graph.name}, relabelled, and that over the model's")
        print(f"{'case':<15}{'ranks':>6}{'peak':>9}{'':7}{'sent':>9}{'':7}{'most sent':>10}")
        for name, model in MODELS.items():
            alone = None
            for ranks in COST_RANKS:
                layers = math.isqrt(ranks) if model.is_layered else 1
                settings = {"TESSERA_MPI_RELABEL": "1", "TESSERA_MPI_LAYERS": str(layers)}
                arguments = ["cost", model.case, file]
                found = Ranks(ranks, 1).run(self.ours, arguments, settings | model.settings)
                figures = found["distributed"]
                alone = alone or figures
                check_same(f"{name} on {ranks} ranks", figures, alone)

                size = Size(ranks, vertices, self.inputs.entries(graph), figures["entries"])
                held = figures["peak_bytes"] / model.peak_bytes(size)
                sent = figures["mean_sent"] / model.bytes_sent(size) if ranks > 1 else 1
                print(
                    f"{name:<15}{ranks:6}{figures['peak_bytes'] / 1e6:9.1f}{held:7.2f}"
                    f"{figures['mean_sent'] / 1e6:9.2f}{sent:7.2f}"
                    f"{figures['most_sent'] / 1e6:10.2f}"
                    + missed(max(held, 1 / held, sent, 1 / sent) <= MOST_MODEL_ERROR),
                    flush=True,
                )
                self.results[f"costs/{name}/{ranks}"] = {**figures, "held": held, "sent": sent}

        print(f"\nPREDICTED, not measured: GB for each of {TRILLION.ranks} ranks, at 10^12 edges")
        for name, model in MODELS.items():
            held, sent = model.peak_bytes(TRILLION) / 1e9, model.bytes_sent(TRILLION) / 1e9
            print(f"{name:<15}{held:15.1f}{sent:16.1f}")


def run_distributed(options: Namespace, inputs: InputCache) -> dict[str, Record]:
    bench = DistributedBench(options, inputs)
    for part in options.mpi or PARTS:
        getattr(bench, part)()
    return bench.results
