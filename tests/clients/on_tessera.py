"""A pytest plug-in that runs a client's own tests, and shows that they ran on Tessera."""

import ctypes
import tomllib
from pathlib import Path

import pytest

NAME = "Tessera (SuiteSparse:GraphBLAS-compatible)"
EXCEPTIONS = tomllib.loads(Path(__file__).with_name("exceptions.toml").read_text())


def pytest_addoption(parser):
    parser.addoption("--blocking", action="store_true", default=False)

    # python-graphblas reads these, and picks at random those that are missing.
    parser.addoption("--backend", default="suitesparse")
    for flag in ("--randomly", "--record", "--mapnumpy", "--runslow"):
        parser.addoption(flag, action="store_true", default=False)


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config):
    config.addinivalue_line("markers", "slow: skipped without --runslow")

    # The tests of suitesparse-graphblas start the library with its defaults.
    import suitesparse_graphblas

    suitesparse_graphblas.initialize.__kwdefaults__["blocking"] = config.getoption("--blocking")


def pytest_collection_modifyitems(items):
    for group in EXCEPTIONS.values():
        for item in items:
            if f"{item.path.name}::{item.name}" in group["tests"]:
                item.add_marker(pytest.mark.xfail(reason=group["reason"], strict=True))


def loaded_library():
    paths = {line.split()[-1] for line in Path("/proc/self/maps").read_text().splitlines()}
    (path,) = (path for path in paths if "/tessera_graphblas/lib/libgraphblas.so" in path)
    return ctypes.CDLL(path)


def counter(library, name):
    count = ctypes.c_uint64()
    assert library.tessera_counter(name.encode(), ctypes.byref(count)) == 0
    return count.value


@pytest.fixture(scope="session", autouse=True)
def _ran_on_tessera(pytestconfig):
    yield
    from suitesparse_graphblas import ffi, lib

    name = ffi.new("char**")
    mode = ffi.new("int32_t*")
    lib.GxB_Global_Option_get_CHAR(lib.GxB_LIBRARY_NAME, name)
    lib.GxB_Global_Option_get_INT32(lib.GxB_MODE, mode)
    assert ffi.string(name[0]).decode() == NAME
    assert (mode[0] == lib.GrB_BLOCKING) == pytestconfig.getoption("--blocking")

    deferred = counter(loaded_library(), "deferred")
    pytestconfig.tessera_report = f"Ran on {NAME}, which deferred {deferred} operations"


def pytest_terminal_summary(terminalreporter, config):
    terminalreporter.write_line(getattr(config, "tessera_report", "Tessera was not seen"))
