"""Measures one Python workload, on one input, on any libgraphblas of version 9:

    python -m workloads LIBRARY CASE INPUT

It answers the requests of bench/worker/main.cpp that a comparison makes.
"""

import ctypes
import gc
import math
import os
import sys
import time
from pathlib import Path
from typing import Any


def load_library(path: str) -> None:
    """The binding then finds this library's symbols before those of the one that it bundles."""
    library = ctypes.CDLL(path, os.RTLD_GLOBAL | os.RTLD_NOW)

    import graphblas as gb

    gb.init("suitesparse", blocking=False)
    cache = os.environ.get("BENCH_COMPILED_KERNELS")
    gb.ss.config["jit_c_control"] = "on" if cache else "off"
    if not cache:
        return

    gb.ss.config["jit_cache_path"] = cache
    if not hasattr(library, "tessera_set"):
        gb.ss.config["jit_c_compiler_name"] = "cc"
        gb.ss.config["jit_c_compiler_flags"] = "-O3 -DNDEBUG -std=c11 -fPIC -fopenmp -fwrapv"
        gb.ss.config["jit_c_linker_flags"] = "-shared"
        gb.ss.config["jit_c_libraries"] = "-lm"


def peak_memory() -> int:
    status = Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024


def reset_peak_memory() -> None:
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")


def serve(name: str, file: Path) -> None:
    from . import dense, graphs, networkx_backend, tables
    from .inputs import Edges, checksum, materialise

    modules = (networkx_backend, graphs, dense, tables)
    workload = next(module.CASES[name] for module in modules if name in module.CASES)

    # Python imports, and Numba compiles, on first use. That is no library's time.
    materialise(workload(Edges.band())())
    gc.collect()
    gc.freeze()

    reset_peak_memory()
    memory_before = peak_memory()
    run = workload(Edges.load(file))
    reset_peak_memory()
    result: Any = None

    def best_time(least_runs: int, least_seconds: float) -> float:
        nonlocal result
        best, spent, runs = math.inf, 0.0, 0
        while runs < least_runs or spent < least_seconds:
            # The binding's objects form cycles, so a library that runs more often would keep more.
            result = None
            gc.collect()
            start = time.perf_counter()
            result = run()
            materialise(result)
            seconds = time.perf_counter() - start
            best, spent, runs = min(best, seconds), spent + seconds, runs + 1
        return best

    print("ready", flush=True)
    for request in sys.stdin:
        match request.split():
            case ["time", runs, seconds]:
                print(best_time(int(runs), float(seconds)), flush=True)
            case ["memory"]:
                print(peak_memory() - memory_before, flush=True)
            case ["checksum"]:
                print(*checksum(result), flush=True)
            case ["flops"]:
                print(0, flush=True)
            case _:
                sys.exit(f"workloads: cannot understand the request: {request}")


if __name__ == "__main__":
    load_library(sys.argv[1])
    serve(sys.argv[2], Path(sys.argv[3]))
