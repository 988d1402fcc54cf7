"""The bytes that a rank of a square grid holds at its peak and sends; see docs/mpi.md."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

# bench/mpi/cases.cpp has the same.
DENSE_COLUMNS = 16


@dataclass(frozen=True)
class Size:
    """A graph on some ranks, and the entries of its square."""

    ranks: int
    vertices: float
    edges: float
    square_entries: float = 0

    @property
    def side(self) -> float:
        return math.sqrt(self.ranks)

    def sparse_tile(self, entries: float, bytes_each: int = 12) -> float:
        return bytes_each * entries / self.ranks + 4 * self.vertices / self.side

    @property
    def tile(self) -> float:
        return self.sparse_tile(self.edges)

    @property
    def square_tile(self) -> float:
        return self.sparse_tile(self.square_entries)

    @property
    def dense_tile(self) -> float:
        return 8 * self.vertices * DENSE_COLUMNS / self.ranks

    @property
    def strip(self) -> float:
        return self.dense_tile * self.side

    @property
    def vector_piece(self) -> float:
        return 8 * self.vertices / self.ranks


@dataclass(frozen=True)
class Model:
    """One rank holds only the inputs and the result. Several also hold what is in transit."""

    case: str
    resident: Callable[[Size], float]
    in_transit: Callable[[Size], float]
    sent: Callable[[Size], float]
    settings: dict[str, str] = field(default_factory=dict)
    is_layered: bool = False  # in as many layers as the grid has rows

    def peak_bytes(self, size: Size) -> float:
        return self.resident(size) + (self.in_transit(size) if size.ranks > 1 else 0)

    def bytes_sent(self, size: Size) -> float:
        return self.sent(size) if size.ranks > 1 else 0


MODELS = {
    "build": Model(
        "build",
        resident=lambda s: s.tile,
        in_transit=lambda s: 28 * s.edges / s.ranks,
        sent=lambda s: 16 * s.edges / s.ranks * (1 - 1 / s.ranks),
    ),
    "SpMV": Model(
        "spmv",
        resident=lambda s: s.tile + 2 * s.vector_piece,
        in_transit=lambda s: 2 * s.side * s.vector_piece,
        sent=lambda s: (2 * s.side - 1) * s.vector_piece,
    ),
    "BFS": Model(
        "bfs",
        resident=lambda s: s.sparse_tile(s.edges, 4) + s.vector_piece,
        in_transit=lambda s: 5 * s.vertices / s.side,
        sent=lambda s: 3 * (2 * s.side - 1) * s.vertices / s.ranks,
    ),
    "masked SpGEMM": Model(
        "masked",
        resident=lambda s: s.tile,
        in_transit=lambda s: 4 * s.tile,
        sent=lambda s: 2 * (s.side - 1) * s.tile,
    ),
    "SpGEMM 2D": Model(
        "square",
        resident=lambda s: s.tile + s.square_tile,
        in_transit=lambda s: min(2 * s.side * s.tile, 2 * s.square_tile),
        sent=lambda s: 2 * (s.side - 1) * s.tile,
    ),
    "SpGEMM 3D": Model(
        "square",
        resident=lambda s: s.tile + s.square_tile,
        in_transit=lambda s: 2 * s.tile + s.square_tile,
        sent=lambda s: 2 * math.sqrt(s.side) * s.tile + (1 - 1 / s.side) * s.square_tile,
        is_layered=True,
    ),
    "SpMM 1.5D": Model(
        "spmm",
        resident=lambda s: s.tile + 2 * s.dense_tile,
        in_transit=lambda s: 2.5 * s.strip,
        sent=lambda s: (2 * s.side - 1) * s.dense_tile,
        settings={"TESSERA_MPI_MXM": "1.5d"},
    ),
    "SpMM 2D": Model(
        "spmm",
        resident=lambda s: s.tile + 2 * s.dense_tile,
        in_transit=lambda s: 2 * s.tile + 3 * s.dense_tile,
        sent=lambda s: (s.side - 1) * (s.tile + s.dense_tile),
        settings={"TESSERA_MPI_MXM": "2d"},
    ),
    "SDDMM": Model(
        "sddmm",
        resident=lambda s: s.tile + 8 * s.edges / s.ranks + 2 * s.dense_tile,
        in_transit=lambda s: 3 * s.strip,
        sent=lambda s: (2 * s.side - 1) * s.dense_tile,
    ),
    "FusedMM": Model(
        "fusedmm",
        resident=lambda s: s.tile + 3 * s.dense_tile,
        in_transit=lambda s: 3 * s.strip,
        sent=lambda s: (3 * s.side - 2) * s.dense_tile,
    ),
}
