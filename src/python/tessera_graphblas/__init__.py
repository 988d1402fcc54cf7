"""Tessera's own calls, from tessera.h, on the matrices and vectors of python-graphblas.

Installing this package is enough for python-graphblas to run on Tessera; nothing need import it.
A wrong value raises ValueError and a wrong type TypeError, with the library's text of the cause.
"""

from __future__ import annotations

import contextlib
import ctypes
import operator
import os
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Literal

from ._calls import adopt, call, function, handle, is_active, predefined, text

if TYPE_CHECKING:
    from graphblas import Matrix, Vector

__version__ = "0.2.0"
__all__ = [
    "counter",
    "explain",
    "get_setting",
    "is_active",
    "read_graph",
    "read_matrix",
    "set_setting",
    "settings",
    "shortest_paths",
    "write_matrix",
]


def _matrix(A: Matrix) -> Matrix:
    """A itself, or the value of a transpose or of an expression."""
    from graphblas import Matrix

    matrix = A.new() if not isinstance(A, Matrix) and hasattr(A, "new") else A
    if not isinstance(matrix, Matrix):
        raise TypeError(f"expected a graphblas.Matrix, but got {type(A).__name__}")
    return matrix


def _vertex(vertex: int, A: Matrix) -> int:
    if not 0 <= operator.index(vertex) < A.nrows:
        raise ValueError(f"there is no vertex {vertex} among {A.nrows}")
    return operator.index(vertex)


def shortest_paths(
    A: Matrix, source: int, *, target: int | None = None, heuristic: Vector | None = None
) -> Vector:
    """The distance from `source` to each vertex that it reaches. A[i, j] is an edge from i to j.

    Distances are FP64 if the weights are floating-point, and otherwise INT64. With a target, only
    its distance is sure to be final, and a heuristic that never overestimates may lead the search.
    """
    from graphblas import Vector

    graph = _matrix(A)
    if heuristic is not None and not isinstance(heuristic, Vector):
        raise TypeError(f"expected a graphblas.Vector, but got {type(heuristic).__name__}")

    dtype = "FP64" if graph.dtype.np_type.kind == "f" else "INT64"
    distances = Vector(dtype, graph.nrows)
    distances[_vertex(source, graph)] = 0

    call(
        "tessera_fixed_point",
        handle(distances),
        predefined(f"GrB_MIN_PLUS_SEMIRING_{dtype}"),
        handle(graph),
        ctypes.c_uint64(2**64 - 1 if target is None else _vertex(target, graph)),
        handle(heuristic),
        None,
    )
    return distances


def read_matrix(path: str | os.PathLike[str]) -> Matrix:
    """Reads Matrix Market, a blob, or an edge list whose vertices are indices; plain or gzipped."""
    made = ctypes.c_void_p()
    call("tessera_read", ctypes.byref(made), text(path))
    return adopt(made)


def read_graph(
    path: str | os.PathLike[str],
    *,
    header: bool | None = None,
    columns: Sequence[int] | None = None,
    text_names: bool = False,
    repeats: Literal["sum", "min", "max"] | None = None,
) -> tuple[Matrix, list[str]]:
    """Reads a graph whose vertices may be any text, and gives the name of each with the matrix.

    For an edge list, the options say whether it has a header; which columns, counted from 1, have
    the two vertices and perhaps the weight; that numbers are names too; and how the weights of a
    repeated edge combine.
    """
    options = []
    if header is not None:
        options.append("header=yes" if header else "header=no")
    if columns is not None:
        options.append("columns=" + ",".join(str(operator.index(column)) for column in columns))
    if text_names:
        options.append("names=text")
    if repeats is not None:
        if repeats not in ("sum", "min", "max"):
            raise ValueError(f"repeats is {repeats!r}, but must be sum, min or max")
        options.append(f"repeats={repeats}")

    made, names, name = ctypes.c_void_p(), ctypes.c_void_p(), ctypes.c_char_p()
    call(
        "tessera_read_graph",
        ctypes.byref(made),
        ctypes.byref(names),
        text(path),
        text(" ".join(options)),
    )

    find = function("tessera_vertex_name")

    def name_of(vertex: int) -> str:
        find(ctypes.byref(name), names, ctypes.c_uint64(vertex))
        return (name.value or b"").decode(errors="surrogateescape")

    try:
        A = adopt(made)
        return A, [name_of(vertex) for vertex in range(max(A.shape))]
    finally:
        call("tessera_free_names", ctypes.byref(names))


def write_matrix(A: Matrix, path: str | os.PathLike[str]) -> None:
    """Writes Matrix Market that reads back exactly; gzipped, if the path ends in .gz."""
    matrix = _matrix(A)
    call("tessera_write", handle(matrix), text(path))


def get_setting(name: str) -> str:
    value = ctypes.create_string_buffer(32)
    call("tessera_get", text(name), value, ctypes.c_size_t(len(value)))
    return value.value.decode()


def set_setting(name: str, value: str | float) -> None:
    """Forces one of the library's choices for the whole process; "auto" hands it back."""
    call("tessera_set", text(name), text(str(int(value) if isinstance(value, bool) else value)))


@contextlib.contextmanager
def settings(**values: str | float) -> Iterator[None]:
    """The same for a block, as in `with settings(explain=True)`.

    An operation that waits in the queue follows the settings of the time when its result is read.
    """
    with contextlib.ExitStack() as restoring:
        for name, value in values.items():
            restoring.callback(set_setting, name, get_setting(name))
            set_setting(name, value)
        yield


def counter(name: str) -> int:
    """How often something has happened since the library was started, such as "fused"."""
    count = ctypes.c_uint64()
    call("tessera_counter", text(name), ctypes.byref(count))
    return count.value


def explain(A: Matrix) -> str:
    """How products with this matrix would run, and why. It computes none of them."""
    matrix = _matrix(A)
    lines: list[bytes] = []
    take = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_void_p)(
        lambda line, _: lines.append(line)
    )
    call("tessera_plans", handle(matrix), take, None)
    return b"\n".join(lines).decode()
