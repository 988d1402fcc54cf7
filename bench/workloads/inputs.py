"""What the workloads start from, and how their results are compared."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import numpy as np
from graphblas import Matrix, Scalar, Vector


@dataclass(frozen=True)
class Edges:
    vertices: int
    rows: Any
    columns: Any

    @classmethod
    def load(cls, file: Path) -> Self:
        """From the format of bench/worker/edges.cpp."""
        words = np.fromfile(file, np.uint64)
        rows, columns = words[2:].reshape(2, -1)
        return cls(int(words[0]), rows, columns)

    @classmethod
    def band(cls) -> Self:
        """A small ring that is unrelated to any input."""
        vertices = 256
        rows = np.repeat(np.arange(vertices), 6)
        columns = (rows + np.tile([-37, -2, -1, 1, 2, 37], vertices)) % vertices
        return cls(vertices, rows.astype(np.uint64), columns.astype(np.uint64))

    @property
    def source(self) -> int:
        """It has an edge, and is likely to be in the largest component."""
        return int(self.rows[len(self.rows) // 2])

    def sources(self, count: int) -> Any:
        return np.unique(self.rows[:: max(1, len(self.rows) // count)][:count])

    def matrix(self, values: Any, dtype: Any = None) -> Matrix:
        size = self.vertices
        A = Matrix.from_coo(self.rows, self.columns, values, dtype, nrows=size, ncols=size)
        A.wait()
        return A

    def pattern(self) -> Matrix:
        return self.matrix(True)

    def weighted(self) -> Matrix:
        """From 1 to 8, and the same in both directions."""
        return self.matrix(1.0 + (self.rows * self.columns + self.rows + self.columns) % 17 % 8)


# It prepares the operands, and gives the function that is timed.
Run = Callable[[], Any]
Workload = Callable[[Edges], Run]


def by_name(*workloads: Workload) -> dict[str, Workload]:
    return {workload.__name__: workload for workload in workloads}


def parts_of(result: Any) -> list[Any]:
    """The back end of NetworkX wraps its matrices and vectors."""
    if isinstance(result, tuple | list):
        return [part for item in result for part in parts_of(item)]
    for wrapped in ("vector", "matrix"):
        if hasattr(result, wrapped):
            return [getattr(result, wrapped)]
    return [result]


def materialise(result: Any) -> None:
    for part in parts_of(result):
        if isinstance(part, Matrix | Vector | Scalar):
            part.wait()


def checksum(result: Any) -> tuple[int, float, float]:
    """The places exactly, the values to within round-off, and the tolerance for that."""
    exact, rounded = 0, 0.0
    for part in parts_of(result):
        if isinstance(part, Matrix | Vector):
            *indices, values = part.to_coo()
        else:
            values = np.ravel(part.value if isinstance(part, Scalar) else part)
            indices = [np.arange(len(values), dtype=np.uint64)]

        places = np.zeros(len(values), np.uint64)
        for index in indices:
            places = (places + index) * np.uint64(0x9E3779B97F4A7C15)
            places ^= places >> np.uint64(29)
        exact = (exact + int(places.sum())) % 2**64
        rounded += float(np.dot(np.abs(values.astype(float)), 1 + places % 1024))
    return exact, rounded, 1e-5
