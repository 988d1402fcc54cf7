"""Blobs go both ways between Tessera and each SuiteSparse:GraphBLAS in $TESSERA_TEST_PEERS."""

import ctypes
import os
import re

import pytest
import suitesparse_graphblas as ssgb
from on_tessera import loaded_library

HANDLE = ctypes.c_void_p
INDEX = ctypes.c_uint64
NONE, DEFAULT, LZ4, LZ4HC = -1, 0, 1000, 2000
HYPERSPARSE, SPARSE, BITMAP, FULL = 1, 2, 4, 8
N = 60

# GxB_FORMAT, GxB_SPARSITY_CONTROL and GxB_COMPRESSION, in version 7 and after it.
FIELDS = [(1, 32, 36), (7002, 7036, 7092)]


class Library:
    def __init__(self, path):
        self.lib = ctypes.CDLL(path, mode=ctypes.RTLD_LOCAL)
        self.lib.GrB_init(0)
        self.major = int(re.search(r"\.so\.(\d+)", path)[1])
        self.format, self.control, self.compression = FIELDS[self.major > 7]

    def call(self, name, *arguments):
        assert getattr(self.lib, name)(*arguments) == 0, name

    def blob_of(self, entries, layout, by_column, compression):
        matrix, desc, blob, size = HANDLE(), HANDLE(), HANDLE(), INDEX()
        fp64 = HANDLE.in_dll(self.lib, "GrB_FP64")
        self.call("GrB_Matrix_new", ctypes.byref(matrix), fp64, INDEX(N), INDEX(N))
        for (i, j), x in entries.items():
            self.call("GrB_Matrix_setElement_FP64", matrix, ctypes.c_double(x), INDEX(i), INDEX(j))
        self.call("GxB_Matrix_Option_set_INT32", matrix, self.format, by_column)
        self.call("GxB_Matrix_Option_set_INT32", matrix, self.control, layout)

        self.call("GrB_Descriptor_new", ctypes.byref(desc))
        self.call("GxB_Desc_set_INT32", desc, self.compression, compression)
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

    peers = [Library(path) for path in os.environ["TESSERA_TEST_PEERS"].split()]
    assert [peer.major for peer in peers] == [7, 9, 10]
    assert not any(hasattr(peer.lib, "tessera_set") for peer in peers)
    return Library(loaded_library()._name), peers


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
    ours, peers = libraries
    form = entries, layout, by_column, compression
    for peer in peers:
        assert ours.entries_in(peer.blob_of(*form)) == entries

        # Before version 10 they know no 32-bit indices, and cannot open its own blobs either.
        if ours.major < 10 or peer.major == 10:
            assert peer.entries_in(ours.blob_of(*form)) == entries
