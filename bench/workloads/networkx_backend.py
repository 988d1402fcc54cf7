"""The functions that NetworkX calls in its back end, graphblas-algorithms."""

import graphblas_algorithms as ga

from .inputs import Edges, Run, by_name

# A graph caches degrees and triangles, which are results. So each run wraps the matrix anew.


def pagerank(edges: Edges) -> Run:
    A = edges.weighted()
    return lambda: ga.pagerank(ga.DiGraph(A), tol=1e-12, max_iter=200)


def eigenvector(edges: Edges) -> Run:
    A = edges.weighted()
    return lambda: ga.eigenvector_centrality(ga.Graph(A), tol=1e-8, max_iter=1000)


def katz(edges: Edges) -> Run:
    A = edges.matrix(1.0)
    alpha = 0.5 / A.reduce_rowwise("plus").reduce("max").value
    return lambda: ga.katz_centrality(ga.Graph(A), alpha=alpha, tol=1e-12)


def hits(edges: Edges) -> Run:
    A = edges.weighted()
    return lambda: ga.hits(ga.DiGraph(A), tol=1e-6, max_iter=1000)


def clustering(edges: Edges) -> Run:
    A = edges.pattern()
    return lambda: ga.clustering(ga.Graph(A))


def squares(edges: Edges) -> Run:
    A = edges.pattern()
    return lambda: ga.square_clustering(ga.Graph(A))


def truss(edges: Edges) -> Run:
    A = edges.pattern()
    return lambda: ga.k_truss(ga.Graph(A), 5)


def bellman_ford(edges: Edges) -> Run:
    A = edges.weighted()
    return lambda: ga.single_source_bellman_ford_path_length(ga.Graph(A), edges.source)


def floyd_warshall(edges: Edges) -> Run:
    first = min(edges.vertices, 700)
    A = edges.weighted()[:first, :first].new()
    A.wait()
    return lambda: ga.floyd_warshall(ga.Graph(A))


def operators(edges: Edges) -> Run:
    A = edges.weighted()
    B = Edges(edges.vertices, edges.rows, (edges.columns + edges.rows % 2) % edges.vertices)
    other = B.matrix(2.0)

    def run() -> object:
        G, H = ga.DiGraph(A), ga.DiGraph(other)
        return ga.compose(G, H), ga.difference(G, H), ga.symmetric_difference(G, H)

    return run


CASES = by_name(
    pagerank,
    eigenvector,
    katz,
    hits,
    clustering,
    squares,
    truss,
    bellman_ford,
    floyd_warshall,
    operators,
)
