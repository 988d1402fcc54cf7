"""Blobs go both ways between Tessera and the SuiteSparse:GraphBLAS that the wheel bundles."""

import ctypes
from pathlib import Path

import pytest
import suitesparse_graphblas as ssgb

HANDLE = ctypes.c_void_p
INDEX = ctypes.c_uint64
NONE, DEFAULT, LZ4, LZ4HC = -1, 0, 1000, 2000
HYPERSPARSE, SPARSE, BITMAP, FULL = 1, 2, 4, 8
N = 60


class Library:
    def __init__(self, path):
        self.lib = ctypes.CDLL(str(path), mode=ctypes.RTLD_LOCAL)
        self.lib.GrB_init(0)

    def call(self, name, *arguments):
        assert getattr(self.lib, name)(*arguments) == 0, name

    def blob_of(self, entries, layout, by_column, compression):
        matrix, desc, blob, size = HANDLE(), HANDLE(), HANDLE(), INDEX()
        fp64 = HANDLE.in_dll(self.lib, "GrB_FP64")
        self.call("GrB_Matrix_new", ctypes.byref(matrix), fp64, INDEX(N), INDEX(N))
        for (i, j), x in entries.items():
            self.call("GrB_Matrix_setElement_FP64", matrix, ctypes.c_double(x), INDEX(i), INDEX(j))
        self.call("GxB_Matrix_Option_set_INT32", matrix, ssgb.lib.GxB_FORMAT, by_column)
        self.call("GxB_Matrix_Option_set_INT32", matrix, ssgb.lib.GxB_SPARSITY_CONTROL, layout)

        self.call("GrB_Descriptor_new", ctypes.byref(desc))
        self.call("GxB_Desc_set_INT32", desc, ssgb.lib.GxB_COMPRESSION, compression)
        self.call("GxB_Matrix_serialize", ctypes.byref(blob), ctypes.byref(size), matrix, desc)
        return ctypes.string_at(blob, size.value)

    def entries_in(self, blob):
        matrix, count = HANDLE(), INDEX(N * N)
        rows, columns, values = (INDEX * N**2)(), (INDEX * N**2)(), (ctypes.c_double * N**2)()
        self.call("GrB_Matrix_deserialize", ctypes.byref(matrix), None, blob, INDEX(len(blob)))
        self.call(
            "GrB_Matrix_extractTuples_FP64", rows, columns, values, ctypes.byref(count), matrix
        )
        return {(rows[k], columns[k]): values[k] for k in range(count.value)}


@pytest.fixture(scope="module")
def libraries(pytestconfig):
    if not ssgb.is_initialized():
        ssgb.initialize(blocking=pytestconfig.getoption("--blocking"))

    (saved,) = Path(ssgb.__file__).parent.with_suffix(".libs").glob("*.suitesparse")
    ours, peer = Library(saved.with_suffix("")), Library(saved)
    assert hasattr(ours.lib, "tessera_set")
    assert not hasattr(peer.lib, "tessera_set")
    return ours, peer


@pytest.mark.parametrize("compression", [NONE, DEFAULT, LZ4, LZ4HC])
@pytest.mark.parametrize("layout", [HYPERSPARSE, SPARSE, BITMAP, FULL])
@pytest.mark.parametrize(("by_column", "iso"), [(0, False), (1, False), (1, True)])
def test_each_library_opens_the_blob_of_the_other(libraries, compression, layout, by_column, iso):
    entries = {
        (i, j): 2.5 if iso else i - j / 4
        for i in range(N)
        for j in range(N)
        if layout == FULL or (i % 3 and (i * j) % 7 < 2)
    }
    for writer, reader in (libraries, libraries[::-1]):
        blob = writer.blob_of(entries, layout, by_column, compression)
        assert reader.entries_in(blob) == entries
