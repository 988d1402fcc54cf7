"""Matrices as tables of data: summing up, ranking, cutting and exchanging them."""

import multiprocessing
import pickle
from functools import cache
from multiprocessing.pool import Pool
from typing import Any

import numpy as np
from graphblas import Matrix, agg, binary, dtypes, io, monoid, semiring, unary

from .inputs import Edges, Run, by_name

SPAN = np.dtype([("low", np.float64), ("high", np.float64)], align=True)


def traffic(edges: Edges) -> Run:
    """Windows of packets between 32-bit addresses are summed, and each is described."""
    ends = [(end * 2654435761 + 12345) % 2**32 for end in (edges.rows, edges.columns)]
    packets = np.random.default_rng(4).integers(0, len(edges.rows), (8, len(edges.rows) // 4))
    windows = [(ends[0][window], ends[1][window]) for window in packets]
    ones = np.ones(packets.shape[1], np.int64)

    def run() -> object:
        total = Matrix(int, 2**32, 2**32)
        figures = []
        for sources, targets in windows:
            A = Matrix.from_coo(sources, targets, ones, nrows=2**32, ncols=2**32, dup_op="plus")
            figures.append(A.reduce_rowwise(monoid.plus).reduce(monoid.max).value)
            figures.append(unary.one(A).reduce_columnwise(monoid.plus).reduce(monoid.max).value)
            total(binary.plus) << A
        return total, np.array(figures)

    return run


def harmonic(x: float, y: float) -> float:
    return 2 * x * y / (x + y)


def wider(x: Any, y: Any) -> Any:
    return x if x["high"] - x["low"] > y["high"] - y["low"] else y


def width(x: Any) -> float:
    return float(x["high"] - x["low"])


def numba_operators(edges: Edges) -> Run:
    A = edges.weighted()
    if not hasattr(binary, "harmonic"):
        binary.register_new("harmonic", harmonic)
        semiring.register_new("plus_harmonic", monoid.plus, binary.harmonic)

    def run() -> object:
        x = A.reduce_rowwise(monoid.plus).new()
        for _ in range(5):
            x << semiring.plus_harmonic(A @ x)
        return x, binary.harmonic(A & A.T).new(), semiring.plus_harmonic(A @ A).new(mask=A.S)

    return run


def records(edges: Edges) -> Run:
    if not hasattr(binary, "wider"):
        dtypes.register_new("Span", SPAN)
        binary.register_new("wider", wider, is_udt=True)
        unary.register_new("width", width, is_udt=True)

    spans = np.zeros(len(edges.rows), SPAN)
    spans["low"], spans["high"] = edges.rows % 7, 7 + edges.columns % 5
    A = edges.matrix(spans, dtypes.Span)
    return lambda: unary.width(binary.wider(A | A.T)).new().reduce_rowwise(monoid.plus).new()


def aggregators(edges: Edges) -> Run:
    A = edges.weighted()
    some = (agg.mean, agg.varp, agg.hypot, agg.count, agg.peak_to_peak, agg.ss.argmax)
    return lambda: [A.reduce_rowwise(one).new() for one in some]


def scan(edges: Edges) -> Run:
    A = edges.weighted()
    return lambda: A.ss.scan(monoid.plus)


def selectk(edges: Edges) -> Run:
    A = edges.weighted()
    return lambda: (A.ss.selectk("first", 3), A.ss.compactify("largest", 3))


def sort(edges: Edges) -> Run:
    A = edges.weighted()
    return lambda: (A.ss.sort(binary.gt), A.ss.sort(binary.lt, order="columnwise"))


def slicing(edges: Edges) -> Run:
    A = edges.weighted()
    half = edges.vertices // 2
    some = np.random.default_rng(5).permutation(edges.vertices)[: half // 2]
    return lambda: [
        part.new()
        for part in (A[:half, :], A[:, half:], A[::2, ::3], A[some, :], A[some, some], A[:, half])
    ]


def round_trips(edges: Edges) -> Run:
    A = edges.weighted()

    def run() -> object:
        from_scipy = io.from_scipy_sparse(io.to_scipy_sparse(A))
        from_numpy = Matrix.from_coo(*A.to_coo(), nrows=A.nrows, ncols=A.ncols)
        from_csc = Matrix.from_csc(*A.to_csc(), nrows=A.nrows)
        return from_scipy, from_numpy, from_csc

    return run


def pickles(edges: Edges) -> Run:
    A = edges.weighted()
    return lambda: (pickle.loads(pickle.dumps(A)), Matrix.ss.deserialize(A.ss.serialize()))


def wedges(block: Matrix) -> float:
    return float(semiring.plus_pair(block @ block.T).reduce_scalar(monoid.plus).get(0))


@cache
def pool() -> Pool:
    """It starts before any threads do, as OpenMP needs."""
    return multiprocessing.get_context("fork").Pool(2)


def process_pool(edges: Edges) -> Run:
    processes = pool()
    A = edges.weighted()

    def run() -> object:
        blocks = [row[0] for row in A.ss.split((-(-A.nrows // 16), None))]
        return np.array(processes.map(wedges, blocks))

    return run


CASES = by_name(
    traffic,
    numba_operators,
    records,
    aggregators,
    scan,
    selectk,
    sort,
    slicing,
    round_trips,
    pickles,
    process_pool,
)
