"""Each command against SciPy, on the real matrices in TESSERA_TEST_DATA.

SciPy takes many minutes over the larger ones, so each check has a limit on the size of a file.
TESSERA_TEST_THOROUGH=1 lifts the limits.
"""

import functools
import itertools
import json
import os
import tempfile
import unittest
from pathlib import Path

import numpy as np
from command import tessera
from markov import first_in_component, markov_clusters
from scipy import io, sparse
from scipy.sparse import csgraph

DATA = Path(os.environ.get("TESSERA_TEST_DATA", Path(__file__).parents[3] / "shared/data"))
SMALL = 830_000
MEDIUM = 3_000_000


class Graph:
    def __init__(self, file):
        self.file = file
        self.name = file.name
        self.matrix = io.mmread(str(file)).tocsr().astype(float)
        self.pattern = self.matrix.copy()
        self.pattern.data[:] = 1
        self.n = self.matrix.shape[0]
        self.hub = int(np.argmax(np.diff(self.matrix.indptr)))

        upper = sparse.triu(self.pattern + self.pattern.T, 1).sign()
        self.simple = (upper + upper.T).tocsr()

    def table(self, command, *options, columns=2):
        return np.array(tessera(command, self.file, *options).split(), float).reshape(-1, columns)

    def values(self, command, *options):
        """Infinite for a vertex that is left out."""
        table = self.table(command, *options)
        values = np.full(self.n, np.inf)
        values[table[:, 0].astype(int) - 1] = table[:, 1]
        return values


@functools.cache
def load(file):
    return Graph(file)


def dependencies(pattern, source):
    """Brandes's method, level by level."""
    levels = csgraph.dijkstra(pattern, indices=source)
    fronts = [np.flatnonzero(levels == k) for k in range(int(levels[levels < np.inf].max()) + 1)]
    steps = [(near, far, pattern[near][:, far]) for near, far in itertools.pairwise(fronts)]

    paths = (levels == 0).astype(float)
    for near, far, step in steps:
        paths[far] = step.T @ paths[near]

    shares = np.zeros_like(paths)
    for near, far, step in reversed(steps[1:]):
        shares[near] = paths[near] * (step @ ((1 + shares[far]) / paths[far]))
    return shares


def truss(simple, k):
    """Lists the three edges of each triangle, then drops triangles until each edge has enough."""
    ranks = np.argsort(np.argsort(np.diff(simple.indptr)))
    tails, heads = simple.nonzero()
    tails, heads = tails[ranks[tails] < ranks[heads]], heads[ranks[tails] < ranks[heads]]
    numbers = sparse.csr_matrix((np.arange(len(tails)) + 1, (tails, heads)), simple.shape)

    listed = []
    for edges in np.array_split(np.arange(len(tails)), 64):
        left, right = numbers[tails[edges]], numbers[heads[edges]]
        second, third = left.multiply(right != 0), right.multiply(left != 0)
        listed.append([edges[second.tocoo().row], second.data - 1, third.data - 1])

    triangles = np.hstack(listed)
    counts = np.bincount(triangles.ravel(), minlength=len(tails))
    of_edge = sparse.csr_matrix(
        (
            np.ones(triangles.size, bool),
            (triangles.ravel(), np.indices(triangles.shape)[1].ravel()),
        ),
        (len(tails), triangles.shape[1]),
    )
    is_left = np.ones(triangles.shape[1], bool)
    while (weak := np.flatnonzero((counts > 0) & (counts < k - 2))).size:
        dropped = np.unique(of_edge[weak].indices)
        np.subtract.at(counts, triangles[:, dropped[is_left[dropped]]], 1)
        is_left[dropped] = False

    ends = (np.minimum(tails, heads), np.maximum(tails, heads))
    return sparse.csr_matrix((counts, ends), simple.shape)


@unittest.skipUnless(DATA.is_dir(), f"there is no folder {DATA}; TESSERA_TEST_DATA names another")
class Answers(unittest.TestCase):
    def graphs(self, most_bytes):
        files = [
            file
            for file in sorted(DATA.glob("*.mtx.gz"))
            if file.stat().st_size <= most_bytes or os.environ.get("TESSERA_TEST_THOROUGH") == "1"
        ]
        self.assertTrue(files)
        return map(load, files)

    def test_bfs(self):
        for graph in self.graphs(MEDIUM):
            expected = csgraph.dijkstra(graph.pattern, indices=graph.hub)
            np.testing.assert_equal(graph.values("bfs", "-s", graph.hub + 1), expected, graph.name)

    def test_sssp(self):
        for graph in self.graphs(MEDIUM):
            if graph.matrix.data.min() < 0:
                self.assertRaisesRegex(RuntimeError, "has the weight -", graph.values, "sssp")
                continue
            expected = csgraph.dijkstra(graph.matrix, indices=graph.hub)
            np.testing.assert_equal(graph.values("sssp", "-s", graph.hub + 1), expected, graph.name)

    def test_pagerank(self):
        for graph in self.graphs(MEDIUM):
            degrees = np.maximum(np.diff(graph.pattern.indptr), 1)
            ranks = np.full(graph.n, 1 / graph.n)
            for _ in range(160):
                ranks = graph.pattern.T @ (0.85 * ranks / degrees)
                ranks += (1 - ranks.sum()) / graph.n
            self.assertLess(np.abs(graph.values("pagerank") - ranks).sum(), 1e-9, graph.name)

    def test_components(self):
        for graph in self.graphs(MEDIUM):
            expected = first_in_component(graph.pattern) + 1
            np.testing.assert_equal(graph.values("components"), expected, graph.name)

    def test_betweenness(self):
        for graph in self.graphs(MEDIUM):
            expected = dependencies(graph.pattern, graph.hub)
            if (graph.pattern != graph.pattern.T).nnz == 0:
                expected /= 2
            actual = graph.values("betweenness", "-s", graph.hub + 1)
            np.testing.assert_allclose(actual, expected, 1e-8, err_msg=graph.name)

    def test_ktruss(self):
        for graph in self.graphs(MEDIUM):
            tails, heads, counts = graph.table("ktruss", "-k", 4, columns=3).astype(int).T
            actual = sparse.csr_matrix((counts, (tails - 1, heads - 1)), graph.matrix.shape)
            self.assertEqual((actual != truss(graph.simple, 4)).nnz, 0, graph.name)

    def test_cluster(self):
        for graph in self.graphs(SMALL // 4):
            expected = markov_clusters(graph.simple) + 1
            np.testing.assert_equal(graph.values("cluster"), expected, graph.name)

    def test_mst(self):
        """SciPy drops zeros, so it gets the weights' ranks."""
        for graph in self.graphs(MEDIUM):
            ranked = graph.matrix.copy()
            weights, ranks = np.unique(ranked.data, return_inverse=True)
            ranked.data = ranks + 1.0
            expected = weights[csgraph.minimum_spanning_tree(ranked).data.astype(int) - 1]

            tails, heads, actual = graph.table("mst", columns=3).T
            np.testing.assert_equal(np.sort(actual), np.sort(expected), graph.name)
            ends = (tails.astype(int) - 1, heads.astype(int) - 1)
            forest = sparse.csr_matrix((np.ones(len(actual)), ends), graph.matrix.shape)
            np.testing.assert_equal(first_in_component(forest), first_in_component(graph.pattern))

    def test_info(self):
        for graph in self.graphs(MEDIUM):
            facts = json.loads(tessera("info", graph.file, "--json"))
            degrees = np.diff(graph.matrix.indptr)
            self.assertEqual(
                [
                    facts[name]
                    for name in ("rows", "entries", "out_degree_median", "out_degree_max")
                ],
                [graph.n, graph.matrix.nnz, np.median(degrees), degrees.max()],
            )

    def test_convert(self):
        for graph in self.graphs(SMALL):
            with tempfile.TemporaryDirectory() as folder:
                tessera("convert", graph.file, f"{folder}/copy.grb")
                tessera("convert", f"{folder}/copy.grb", f"{folder}/copy.mtx.gz")
                copy = Graph(Path(folder, "copy.mtx.gz"))

            for part in ("indptr", "indices", "data"):
                np.testing.assert_equal(getattr(copy.matrix, part), getattr(graph.matrix, part))


if __name__ == "__main__":
    unittest.main()
