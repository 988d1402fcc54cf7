"""What installing the wheel does to the programs of an environment. check.sh sets that up."""

import os
import re
import signal
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest
import tessera_graphblas

TESSERA = "Tessera (SuiteSparse:GraphBLAS-compatible)"
PRINT_NAME = """
from suitesparse_graphblas import ffi, initialize, lib
initialize()
name = ffi.new("char**")
lib.GxB_Global_Option_get_CHAR(lib.GxB_LIBRARY_NAME, name)
print(ffi.string(name[0]).decode())
"""


def run(program, **variables):
    result = subprocess.run(
        [sys.executable, "-c", program], env=os.environ | variables, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr
    return result.stdout.strip(), result.stderr


@pytest.mark.parametrize("binding", ["", "binding-10"])
def test_the_binding_runs_on_tessera_unless_that_is_turned_off(binding):
    assert run(PRINT_NAME, PYTHONPATH=binding) == (TESSERA, "")
    assert run(PRINT_NAME, PYTHONPATH=binding, TESSERA_PYTHON="off") == (
        "SuiteSparse:GraphBLAS",
        "",
    )


# python-graphblas 2025.2 asks for a constant that later bindings lack.
@pytest.mark.parametrize("binding", ["", "binding-10.1"])
def test_networkx_counts_triangles_on_tessera(binding):
    program = """
import networkx as nx, tessera_graphblas as tessera
G = nx.karate_club_graph()
assert nx.triangles(G, backend="graphblas") == nx.triangles(G)
print(tessera.counter("products") + tessera.counter("fused") > 0)
"""
    assert run(program, PYTHONPATH=binding)[0] == "True"


def test_a_binding_that_is_not_served_is_left_alone_with_one_warning():
    name, messages = run(PRINT_NAME, PYTHONPATH="binding-8")
    assert name == "SuiteSparse:GraphBLAS"
    assert messages.count("RuntimeWarning") == 1
    assert "version 8.2.1.0" in messages


def test_other_programs_load_only_the_hook():
    program = (
        "import sys; print([name for name in sys.modules if 'tessera' in name or name == 'ctypes'])"
    )
    assert run(program)[0] == "['_tessera_graphblas_hook']"


def test_other_extensions_cannot_see_our_symbols_or_those_of_our_libraries():
    program = """
import ctypes, suitesparse_graphblas
names = "GrB_init", "ZSTD_compress", "GOMP_parallel"
print(any(hasattr(ctypes.CDLL(None), name) for name in names))
"""
    assert run(program)[0] == "False"


def test_it_also_switches_where_there_are_no_memory_files():
    assert run("import os; del os.memfd_create" + PRINT_NAME) == (TESSERA, "")


def test_the_wheel_carries_its_libraries():
    maps, _ = run("import suitesparse_graphblas; print(open('/proc/self/maps').read())")
    paths = set(re.findall(r"\S+/lib(?:hwloc|cjson|deflate|lz4|zstd)[-.]\S+", maps))
    assert len(paths) == 5
    assert all(path.startswith(sys.prefix) for path in paths)


def test_the_command_runs_and_has_the_version_of_the_package():
    assert subprocess.check_output(["tessera", "triangles", "mesh:2"]) == b"2024\n"

    version = metadata.version("tessera-graphblas")
    assert subprocess.check_output(["tessera", "--version"], text=True) == f"tessera {version}\n"
    assert tessera_graphblas.__version__ == version
    assert Path(tessera_graphblas.__file__).with_name("py.typed").exists()


def test_the_command_ends_quietly_when_its_reader_has_gone():
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run(
        ["tessera", "pagerank", "rmat:10"], stdout=writer, stderr=subprocess.PIPE
    )
    assert (result.returncode, result.stderr) == (-signal.SIGPIPE, b"")


@pytest.mark.parametrize("user_api", [None, "openmp"])
def test_threadpoolctl_limits_the_threads(user_api):
    program = f"""
import graphblas as gb, threadpoolctl, tessera_graphblas as tessera
gb.ss.config["nthreads"] = 3
tessera.set_setting("parallel", "always")

def regions():
    before = tessera.counter("parallel_regions")
    A = gb.Matrix.from_coo(range(999), range(1, 1000), range(999), nrows=1000)
    (A @ A).new().wait()
    return tessera.counter("parallel_regions") - before

with threadpoolctl.threadpool_limits(1, user_api={user_api!r}):
    print(regions(), end=" ")
pools = threadpoolctl.threadpool_info()
listed = [pool["num_threads"] for pool in pools if pool["internal_api"] == "tessera"]
print(regions() > 0, listed)
"""
    assert run(program)[0] == "0 True [3]"
