"""The libraries under test, and the environment that each runs in."""

import os
import sys
import sysconfig
from dataclasses import dataclass, replace
from importlib import metadata
from pathlib import Path

from .errors import BenchError

MKL = "MKL"


@dataclass(frozen=True)
class Library:
    name: str
    path: Path
    is_peer: bool
    is_blocking: bool = False
    is_wide: bool = False
    uses_device: bool = False
    kernel_cache: Path | None = None  # if it compiles kernels, where it keeps them
    is_compiler_off: bool = False
    compiles_at_once: bool = False  # as the peer always does
    lagraph: Path | None = None  # a build of LAGraph for this version of the interface
    for_python: Path | None = None  # the library as version 9, which python-graphblas takes

    def environment(self, threads: int, is_whole_program: bool = False) -> dict[str, str]:
        variables = {**os.environ, "OMP_NUM_THREADS": str(threads)}
        variables.setdefault("TESSERA_PROFILE", "none")
        variables.pop("GLIBC_TUNABLES", None)
        if self.is_peer or is_whole_program:
            # Tessera asks for huge pages itself. With them for the peers too, kernels decide.
            variables["GLIBC_TUNABLES"] = "glibc.malloc.hugetlb=1"
        if self.is_blocking:
            variables["BENCH_BLOCKING"] = "1"
        if self.kernel_cache:
            variables["BENCH_COMPILED_KERNELS"] = (
                "" if self.is_compiler_off else str(self.kernel_cache)
            )
        if self.compiles_at_once:
            variables["TESSERA_COMPILE"] = "always"
        if self.uses_device:
            variables |= {"TESSERA_DEVICE": "opencl", "POCL_MAX_PTHREAD_COUNT": str(threads)}
        return variables


def with_lagraph(library: Library, builds: list[Path]) -> Library:
    """Finds the build of LAGraph that was linked with the same major version."""
    major = library.path.name.partition(".so.")[2].partition(".")[0]
    needed = f"libgraphblas.so.{major}\0".encode()
    found = [path.resolve() for path in builds if needed in path.read_bytes()]
    return replace(library, lagraph=found[0] if found else None)


def debian_peer() -> Library:
    path = Path("/usr/lib", sysconfig.get_config_var("MULTIARCH") or "", "libgraphblas.so.7")
    if not path.exists():
        raise BenchError(f"{path} is missing: install libgraphblas-dev, or name peers with --peer")
    return peer_at(path)


def wheel_peer() -> Library:
    for wheel in metadata.distributions(name="suitesparse-graphblas"):
        for file in wheel.files or []:
            if file.name.startswith("libgraphblas"):
                return peer_at(Path(str(file.locate())))
    raise BenchError("the suitesparse-graphblas wheel is missing: run this through scripts/bench")


def compiling_peers(cache: Path) -> list[Library]:
    """The build from conda-forge, which alone has its JIT. scripts/bench installs it if it can."""
    path = cache / "conda/lib/libgraphblas.so"
    if not path.exists():
        print("SKIPPED, as micromamba has not installed it: the peer that compiles kernels")
        return []
    return [replace(peer_at(path), kernel_cache=cache / "kernels/peer", for_python=path)]


def mkl_peers() -> list[Library]:
    """Intel's library is a second peer for SpMV and SpMM, on the processors that it exists for."""
    found = sorted(Path(sys.prefix, "lib").glob("libmkl_rt.so*"))
    return [Library(MKL, path, is_peer=True) for path in found[:1]]


def peer_at(path: Path) -> Library:
    """Names a peer after the version in its file's name."""
    path = path.resolve()
    return Library(path.name.partition(".so.")[2] or path.name, path, is_peer=True)
