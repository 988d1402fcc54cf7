"""Linear algebra and learning."""

import numpy as np
from graphblas import Matrix, Vector, binary, monoid, select, semiring

from .inputs import Edges, Run, by_name


def sparse_dnn(edges: Edges) -> Run:
    """Eight layers of 1,024 neurons, each with 32 weights of a sixteenth."""
    random = np.random.default_rng(1)
    neurons = 1024

    def scattered(nrows: int, per_row: int, value: float) -> Matrix:
        rows = np.repeat(np.arange(nrows), per_row)
        columns = random.integers(0, neurons, len(rows))
        return Matrix.from_coo(rows, columns, value, "FP32", nrows=nrows, ncols=neurons)

    images = scattered(min(edges.vertices, 2000), 100, 1)
    layers = [scattered(neurons, 32, 1 / 16) for _ in range(8)]

    def run() -> object:
        Y = images.dup()
        for W in layers:
            Y << Y @ W
            Y << binary.plus(Y, np.float32(-0.3125))
            Y << select.valuegt(Y, 0)
            Y << binary.min(Y, np.float32(32))
        return Y

    return run


def gcn(edges: Edges) -> Run:
    """Two layers of a graph convolution."""
    random = np.random.default_rng(2)
    A = edges.matrix(1, "FP32")
    X, W1, W2 = (
        Matrix.from_dense(random.random(shape, np.float32) - np.float32(0.3))
        for shape in ((edges.vertices, 64), (64, 32), (32, 8))
    )

    def run() -> object:
        loops = A.dup()
        loops.setdiag(1)
        scale = binary.pow(loops.reduce_rowwise(monoid.plus), np.float32(-0.5)).new().diag()
        normalised = (scale @ loops @ scale).new()
        hidden = binary.max(normalised @ (X @ W1), np.float32(0)).new()
        return (normalised @ (hidden @ W2)).new()

    return run


def conjugate_gradients(edges: Edges) -> Run:
    """Forty steps on the Laplacian plus the identity."""
    A = edges.weighted()
    diagonal = Vector.from_scalar(1.0, edges.vertices)
    diagonal(binary.plus) << A.reduce_rowwise(monoid.plus)
    L = diagonal.diag().ewise_union(A, binary.minus, 0, 0).new()
    L.wait()
    b = Vector.from_dense(np.random.default_rng(3).random(edges.vertices))

    def run() -> object:
        x = Vector.from_scalar(0.0, b.size)
        r, p = b.dup(), b.dup()
        norm = r.inner(r).value
        for _ in range(40):
            q = (L @ p).new()
            step = norm / p.inner(q).value
            x(binary.plus) << step * p
            r(binary.minus) << step * q
            before, norm = norm, r.inner(r).value
            p << r + (norm / before) * p
        return x

    return run


def tiny_loops(edges: Edges) -> Run:
    first = edges.weighted()[:24, :24].new()
    A = first.ewise_add(Vector.from_scalar(1.0, 24).diag()).new()

    def run() -> object:
        x = Vector.from_scalar(1.0, 24)
        B = A.dup()
        for _ in range(300):
            x << A @ x
            x << x / x.reduce(monoid.max).value
            B << semiring.min_plus(B @ A)
        return x, B

    return run


CASES = by_name(sparse_dnn, gcn, conjugate_gradients, tiny_loops)
