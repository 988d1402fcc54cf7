"""Lets threadpoolctl list Tessera, and limit its threads."""

import ctypes

from threadpoolctl import LibController, register

from . import __version__


class Controller(LibController):  # type: ignore[misc]
    user_api = "openmp"
    internal_api = "tessera"
    filename_prefixes = ("libgraphblas",)
    check_symbols = ("tessera_set",)

    @property
    def field(self) -> int:
        """GxB_NTHREADS"""
        return 5 if self.filepath.endswith(".so.7") else 7086

    # Until the library has been started both calls do nothing, and 0 stands for its default.
    def get_num_threads(self) -> int:
        threads = ctypes.c_int32(0)
        self.dynlib.GxB_Global_Option_get_INT32(self.field, ctypes.byref(threads))
        return threads.value

    def set_num_threads(self, num_threads: int) -> None:
        self.dynlib.GxB_Global_Option_set_INT32(self.field, num_threads)

    def get_version(self) -> str:
        return __version__


register(Controller)
