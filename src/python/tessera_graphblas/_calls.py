"""Calling the library on python-graphblas's objects."""

from __future__ import annotations

import ctypes
import importlib
import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from . import _switch

if TYPE_CHECKING:
    from graphblas import Matrix

GrB_DOMAIN_MISMATCH = -5
GrB_OUT_OF_MEMORY = -102
EXCEPTIONS = {GrB_DOMAIN_MISMATCH: TypeError, GrB_OUT_OF_MEMORY: MemoryError}


def binding() -> Any:
    return importlib.import_module("suitesparse_graphblas")


def address(pointer: Any) -> int:
    return int(binding().ffi.cast("uintptr_t", pointer))


def is_active() -> bool:
    """Whether suitesparse-graphblas is installed, and runs on the library that came with this."""
    try:
        theirs = address(binding().lib.GrB_BOOL)
    except ImportError:
        return False
    ours = _switch.loaded
    return ours is not None and ctypes.c_void_p.in_dll(ours, "GrB_BOOL").value == theirs


def library() -> ctypes.CDLL:
    """Started as python-graphblas starts it, unless the program has done so."""
    if not binding().is_initialized():
        importlib.import_module("graphblas").Matrix  # noqa: B018

    if not is_active() or _switch.loaded is None:
        raise RuntimeError("suitesparse-graphblas is not running on Tessera")
    return _switch.loaded


def function(name: str) -> Callable[..., None]:
    """One of the library's, which raises an exception where that gives an error code."""
    loaded = library()
    unchecked = getattr(loaded, name)

    def checked(*arguments: object) -> None:
        info = unchecked(*arguments)
        if info < 0:
            loaded.tessera_last_error.restype = ctypes.c_char_p
            cause = loaded.tessera_last_error().decode(errors="replace")
            raise EXCEPTIONS.get(info, ValueError)(cause)

    return checked


def call(name: str, *arguments: object) -> None:
    function(name)(*arguments)


def text(value: str | os.PathLike[str]) -> bytes:
    encoded = os.fsencode(value)
    if b"\0" in encoded:
        raise ValueError(f"{value!r} has a null character")
    return encoded


def predefined(name: str) -> ctypes.c_void_p:
    return ctypes.c_void_p.in_dll(library(), name)


def handle(collection: Any) -> ctypes.c_void_p:
    return ctypes.c_void_p(None if collection is None else address(collection.gb_obj[0]))


def adopt(made: ctypes.c_void_p) -> Matrix:
    """A python-graphblas matrix that owns one which the library has made."""
    from graphblas import Matrix, dtypes

    try:
        nrows, ncols, element = ctypes.c_uint64(), ctypes.c_uint64(), ctypes.c_void_p()
        call("GrB_Matrix_nrows", ctypes.byref(nrows), made)
        call("GrB_Matrix_ncols", ctypes.byref(ncols), made)
        call("GxB_Matrix_type", ctypes.byref(element), made)

        ffi = binding().ffi
        matrix = Matrix(
            dtypes.lookup_dtype(ffi.cast("GrB_Type", element.value)), nrows.value, ncols.value
        )
        empty = handle(matrix)
        matrix.gb_obj[0] = ffi.cast("GrB_Matrix", made.value)
        made = empty
        return matrix
    finally:
        call("GrB_Matrix_free", ctypes.byref(made))
