"""Graph algorithms, as a user of python-graphblas writes them."""

import numpy as np
from graphblas import Matrix, Vector, binary, monoid, select, semiring, unary

from .inputs import Edges, Run, by_name


def indicator(labels: Vector) -> Matrix:
    """Has an entry at (i, labels[i])."""
    vertices, values = labels.to_coo()
    return Matrix.from_coo(vertices, values, 1.0, nrows=labels.size, ncols=labels.size)


def best_columns(scores: Matrix) -> Vector:
    """The first column in which each row has its largest value."""
    largest = scores.reduce_rowwise(monoid.max).new().diag()
    is_best = semiring.any_eq(largest @ scores).new()
    return unary.ss.positionj(is_best).new(mask=is_best.V).reduce_rowwise(monoid.min).new()


def louvain(edges: Edges) -> Run:
    """Three rounds in which every other vertex moves, and then the graph of the communities."""
    A = edges.weighted()

    def run() -> object:
        degrees = A.reduce_rowwise(monoid.plus).new()
        total = degrees.reduce(monoid.plus).value
        labels = Vector.from_dense(np.arange(A.nrows))
        for step in range(3):
            S = indicator(labels)
            links = (A @ S).new()
            volumes = (degrees @ S).new()
            expected = semiring.any_second(links @ volumes.diag()).new()
            expected << degrees.diag() @ expected
            moves = best_columns((total * links).ewise_mult(expected, binary.minus).new())
            labels[step % 2 :: 2](binary.second) << moves[step % 2 :: 2]
        S = indicator(labels)
        return (S.T @ A @ S).new()

    return run


def label_propagation(edges: Edges) -> Run:
    A = edges.matrix(1.0)

    def run() -> object:
        labels = Vector.from_dense(np.arange(A.nrows))
        for _ in range(5):
            labels(binary.second) << best_columns((A @ indicator(labels)).new())
        return labels

    return run


def fastsv(edges: Edges) -> Run:
    A = edges.pattern()
    n = edges.vertices

    def run() -> object:
        parents = Vector.from_dense(np.arange(n))
        grandparents, least = parents.dup(), parents.dup()
        while True:
            least(binary.min) << semiring.min_second(A @ grandparents)
            hooks = Matrix.from_coo(parents.to_dense(), np.arange(n), True, nrows=n, ncols=n)
            parents(binary.min) << semiring.min_second(hooks @ least)
            parents(binary.min) << binary.min(least | grandparents)

            before, grandparents = grandparents, parents[parents.to_dense()].new()
            if grandparents.isequal(before):
                return parents

    return run


def jaccard(edges: Edges) -> Run:
    A = edges.matrix(1.0)

    def run() -> object:
        degrees = A.reduce_rowwise(monoid.plus).new().diag()
        both = semiring.plus_pair(A @ A.T).new(float, mask=A.S)
        either = semiring.any_first(degrees @ both).new()
        either(binary.plus) << semiring.any_second(both @ degrees)
        either(binary.minus) << both
        return (both / either).new()

    return run


def multi_source_bfs(edges: Edges) -> Run:
    A = edges.pattern()
    sources = edges.sources(8)

    def run() -> object:
        shape = {"nrows": len(sources), "ncols": edges.vertices}
        frontier = Matrix.from_coo(np.arange(len(sources)), sources, True, **shape)
        levels = Matrix(int, **shape)
        level = 0
        while frontier.nvals > 0:
            levels(frontier.S) << level
            frontier(~levels.S, replace=True) << semiring.any_pair(frontier @ A)
            level += 1
        return levels

    return run


def closure(edges: Edges) -> Run:
    """Of the acyclic graph that the heavy edges make."""
    A = select.triu(select.valuegt(edges.weighted(), 5), 1).new(bool)
    A.wait()

    def run() -> object:
        reached, fresh = A.dup(), A.dup()
        while fresh.nvals > 0:
            fresh(~reached.S, replace=True) << semiring.any_pair(fresh @ A)
            reached(binary.lor) << fresh
        return reached

    return run


def path_query(edges: Edges) -> Run:
    """The paths a b+ c from some vertices, where an edge's weight gives its label."""
    A = edges.weighted()
    sources = edges.sources(64)

    def run() -> object:
        a, b, c = (select.valueeq(A, weight).new(bool) for weight in (1, 2, 3))
        frontier = semiring.lor_land(a[sources, :].new() @ b).new()
        reached = frontier.dup()
        while frontier.nvals > 0:
            frontier(~reached.S, replace=True) << semiring.lor_land(frontier @ b)
            reached << binary.lor(reached | frontier)
        return semiring.lor_land(reached @ c).new()

    return run


CASES = by_name(louvain, label_propagation, fastsv, jaccard, multi_source_bfs, closure, path_query)
