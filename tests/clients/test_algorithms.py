"""graphblas-algorithms gives the answers of NetworkX."""

import graphblas as gb
import networkx as nx
import pytest


@pytest.fixture(scope="module")
def ga(pytestconfig):
    gb.init("suitesparse", blocking=pytestconfig.getoption("--blocking"))
    import graphblas_algorithms.nxapi

    return graphblas_algorithms


def weighted(graph):
    for u, v, data in graph.edges(data=True):
        data["weight"] = 1 + (7 * u + 7 * v) % 5
    return graph


# The larger ones have enough entries to be deferred unasked.
UNDIRECTED = [
    weighted(nx.karate_club_graph()),
    weighted(nx.powerlaw_cluster_graph(700, 5, 0.4, seed=1)),
]
DIRECTED = [
    weighted(nx.gnp_random_graph(40, 0.06, seed=2, directed=True)),
    weighted(nx.gnp_random_graph(400, 0.02, seed=3, directed=True)),
]

EITHER_KIND = [
    ("pagerank", {"tol": 1e-10, "max_iter": 1000, "weight": "weight"}),
    ("clustering", {}),
    ("average_clustering", {}),
    ("transitivity", {}),
    ("degree_centrality", {}),
    ("single_source_shortest_path_length", {"source": 0}),
    ("single_source_bellman_ford_path_length", {"source": 0, "weight": "weight"}),
    ("descendants", {"source": 1}),
    ("has_path", {"source": 0, "target": 20}),
    ("number_of_isolates", {}),
]
# On directed graphs the package's Katz centrality is wrong, on SuiteSparse:GraphBLAS too.
ONLY_UNDIRECTED = [
    ("triangles", {}),
    ("square_clustering", {}),
    ("is_connected", {}),
    ("eigenvector_centrality", {"tol": 1e-10, "max_iter": 1000, "weight": "weight"}),
    ("katz_centrality", {"alpha": 0.005, "tol": 1e-10, "weight": "weight"}),
    ("k_truss", {"k": 4}),
]
ONLY_DIRECTED = [
    ("overall_reciprocity", {}),
    ("is_weakly_connected", {}),
    ("ancestors", {"source": 1}),
]

CASES = [(graph, *call) for graph in UNDIRECTED for call in EITHER_KIND + ONLY_UNDIRECTED]
CASES += [(graph, *call) for graph in DIRECTED for call in EITHER_KIND + ONLY_DIRECTED]


@pytest.mark.parametrize(
    ("graph", "name", "arguments"), CASES, ids=[f"{name}-{len(graph)}" for graph, name, _ in CASES]
)
def test_answer_is_that_of_networkx(ga, graph, name, arguments):
    expected = getattr(nx, name)(graph, **arguments)

    kind = ga.DiGraph if graph.is_directed() else ga.Graph
    converted = kind.from_networkx(graph, weight=arguments.get("weight"))
    actual = getattr(ga.nxapi, name)(converted, **arguments)

    if isinstance(expected, nx.Graph):
        edges = {frozenset(edge) for edge in actual.to_networkx().edges}
        assert edges == {frozenset(edge) for edge in expected.edges}
    elif isinstance(expected, dict):
        # Zeros are not stored, and square_clustering does not list them either.
        assert set(actual) <= set(expected)
        found = {node: actual.get(node, 0) for node in expected}
        assert found == pytest.approx(expected, abs=1e-7)
    elif isinstance(expected, set):
        assert set(actual) == expected
    else:
        assert actual == pytest.approx(expected)
