"""tessera_read against SciPy's mmread, on the real matrices, plain and gzipped."""

# The linters run without SciPy.
# mypy: disable-error-code="import-not-found"

import ctypes
import gzip
import math
import statistics
import tempfile
import time
from argparse import Namespace
from collections.abc import Callable
from fnmatch import fnmatchcase
from pathlib import Path

import numpy as np
import scipy
import threadpoolctl

from .errors import BenchError
from .groups import REAL_MATRICES
from .libraries import Library
from .records import Record

ROUNDS = 7

# Lets the idle threads of one library go to sleep before the other runs.
PAUSE = 0.05


class Tessera:
    def __init__(self, library: Library) -> None:
        self._library = ctypes.CDLL(str(library.path))
        self._call("GrB_init", 1)  # in blocking mode, so that nothing is left pending

    def _call(self, name: str, *arguments: object) -> None:
        if (code := getattr(self._library, name)(*arguments)) != 0:
            raise BenchError(f"{name} failed with code {code}")

    def read(self, path: Path) -> ctypes.c_void_p:
        matrix = ctypes.c_void_p()
        self._call("tessera_read", ctypes.byref(matrix), bytes(path))
        return matrix

    def free(self, matrix: ctypes.c_void_p) -> None:
        self._call("GrB_Matrix_free", ctypes.byref(matrix))

    def check(self, path: Path) -> None:
        expected = scipy.io.mmread(path, spmatrix=False).tocsr().sorted_indices().tocoo()
        arrays = [np.empty(expected.nnz, kind) for kind in (np.uint64, np.uint64, np.float64)]
        count = ctypes.c_uint64(expected.nnz)

        matrix = self.read(path)
        places = [ctypes.c_void_p(array.ctypes.data) for array in arrays]
        self._call("GrB_Matrix_extractTuples_FP64", *places, ctypes.byref(count), matrix)
        self.free(matrix)

        if not all(map(np.array_equal, arrays, (expected.row, expected.col, expected.data))):
            raise BenchError(f"{path.name}: SciPy reads another matrix")


def timed(read: Callable[[], object]) -> tuple[float, object]:
    time.sleep(PAUSE)
    start = time.perf_counter()
    result = read()
    return time.perf_counter() - start, result


def measure(ours: Tessera, path: Path) -> dict[str, float]:
    """mmread stops at a list of entries, while tessera_read also sorts them into rows."""
    ours.check(path)
    best = dict.fromkeys(("ours", "mmread", "to_csr"), math.inf)
    for _ in range(ROUNDS):
        own, matrix = timed(lambda: ours.read(path))
        assert isinstance(matrix, ctypes.c_void_p)
        ours.free(matrix)

        listed, _ = timed(lambda: scipy.io.mmread(path, spmatrix=False))
        built, _ = timed(lambda: scipy.io.mmread(path, spmatrix=False).tocsr())
        for name, seconds in zip(best, (own, listed, built), strict=True):
            best[name] = min(best[name], seconds)
    return best


def run_reading(options: Namespace, library: Library) -> dict[str, Record]:
    ours = Tessera(library)
    names = [n for n in REAL_MATRICES if any(fnmatchcase(n, p) for p in options.input or ["*"])]
    files = [file for name in names if (file := options.data / f"{name}.mtx.gz").exists()]
    if not files:
        raise BenchError(f"none of the real matrices is in {options.data}")

    # That loads its reader, so that the limit on threads reaches it too.
    scipy.io.mminfo(files[0])
    threadpoolctl.threadpool_limits(options.threads)

    print(f"SciPy {scipy.__version__}'s time over ours")
    print(f"{'file':<26}{'ours ms':>9}{'mmread':>9}{'to CSR':>9}")
    results: dict[str, Record] = {}
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        for packed in files:
            plain = Path(folder, packed.stem)
            plain.write_bytes(gzip.decompress(packed.read_bytes()))

            for path in (plain, packed):
                best = measure(ours, path)
                ratios.append(best["mmread"] / best["ours"])
                print(
                    f"{path.name:<26}{best['ours'] * 1e3:9.1f}{ratios[-1]:9.2f}"
                    f"{best['to_csr'] / best['ours']:9.2f}{' MISSED' * (ratios[-1] < 1)}",
                    flush=True,
                )
                results[path.name] = {**best}

    print(f"{'geometric mean':<35}{statistics.geometric_mean(ratios):9.2f}")
    return results
