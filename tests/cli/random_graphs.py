"""Each command against NetworkX, on small random edge lists with numbers or words as names."""

import json
import random
import tempfile
import unittest
from pathlib import Path

import networkx as nx
from command import tessera
from markov import markov_clusters


class Answers(unittest.TestCase):
    def each_graph(self):
        """The vertices of `self.graph` are in the order of their names."""
        cases = [(40, 0.03, str), (30, 0.25, lambda v: f"town {v:09}"), (80, 0.08, str)]
        for seed, (size, density, name_of) in enumerate(cases):
            draw = random.Random(seed)
            names = [name_of(v) for v in sorted(draw.sample(range(10**9), size))]
            edges = [
                (tail, head, draw.uniform(0.1, 9) if seed % 2 else draw.randint(1, 9))
                for tail in names
                for head in names
                if draw.random() < density
            ]
            draw.shuffle(edges)

            self.graph = nx.DiGraph()
            self.graph.add_nodes_from(v for v in names if any(v in edge for edge in edges))
            self.graph.add_weighted_edges_from(edges)
            self.source = max(self.graph, key=self.graph.out_degree)

            with tempfile.TemporaryDirectory() as folder:
                self.file = Path(folder, "graph.csv")
                self.file.write_text("".join(f"{a},{b},{weight}\n" for a, b, weight in edges))
                yield self.graph

    def undirected(self, combine=min):
        graph = nx.Graph()
        graph.add_nodes_from(self.graph)
        for a, b, weight in self.graph.edges(data="weight"):
            other = graph[a][b]["weight"] if graph.has_edge(a, b) else weight
            graph.add_edge(a, b, weight=combine(weight, other))
        return graph

    def simple(self, combine=min):
        graph = self.undirected(combine)
        graph.remove_edges_from(list(nx.selfloop_edges(graph)))
        return graph

    def answer(self, command, *options):
        """From the JSON, once the plain output is seen to say the same."""
        text = tessera(command, self.file, *options, "--json")
        (result,) = json.loads(text, parse_int=str, parse_float=str).values()
        rows = result.items() if isinstance(result, dict) else result
        lines = [result] if isinstance(result, str) else ["\t".join(row) for row in rows]
        self.assertEqual(tessera(command, self.file, *options).splitlines(), lines)

        (result,) = json.loads(text).values()
        return result

    def assert_close(self, actual, expected):
        self.assertEqual(list(actual), [v for v in self.graph if v in expected])
        for vertex, value in expected.items():
            self.assertAlmostEqual(actual[vertex], value, delta=1e-9 * max(value, 1))

    def test_triangles(self):
        for _ in self.each_graph():
            corners = sum(nx.triangles(self.simple()).values())
            self.assertEqual(self.answer("triangles"), corners // 3)

    def test_bfs(self):
        for graph in self.each_graph():
            levels = nx.single_source_shortest_path_length
            self.assert_close(self.answer("bfs", "-s", self.source), levels(graph, self.source))
            self.assert_close(
                self.answer("bfs", "--undirected"), levels(self.undirected(), next(iter(graph)))
            )

    def test_sssp(self):
        for graph in self.each_graph():
            for reference, options in ((graph, []), (self.undirected(), ["--undirected"])):
                expected = nx.single_source_dijkstra_path_length(reference, self.source)
                self.assertEqual(self.answer("sssp", "--source", self.source, *options), expected)

            target = list(expected)[-1]
            self.assertEqual(
                self.answer("sssp", "--source", self.source, "--undirected", "--target", target),
                {target: expected[target]},
            )

    def test_pagerank(self):
        for graph in self.each_graph():
            exact = {"tol": 1e-15, "max_iter": 1000}
            self.assert_close(self.answer("pagerank"), nx.pagerank(graph, weight=None, **exact))
            self.assert_close(
                self.answer("pagerank", "--weighted", "--damping", 0.6),
                nx.pagerank(graph, alpha=0.6, **exact),
            )

    def test_components(self):
        for graph in self.each_graph():
            parts = list(nx.weakly_connected_components(graph))
            firsts = {v: next(u for u in graph if u in part) for part in parts for v in part}
            self.assertEqual(self.answer("components"), firsts)
            self.assertEqual(self.answer("components", "--count"), len(parts))

    def test_betweenness(self):
        for graph in self.each_graph():
            for reference, options in ((graph, []), (self.undirected(), ["--undirected"])):
                self.assert_close(
                    self.answer("betweenness", *options),
                    nx.betweenness_centrality(reference, normalized=False),
                )
                self.assert_close(
                    self.answer("betweenness", "--normalize", *options),
                    nx.betweenness_centrality(reference),
                )

            sources = [self.source, next(v for v in graph if v != self.source)]
            self.assert_close(
                self.answer("betweenness", "-s", sources[0], "-s", sources[1]),
                nx.betweenness_centrality_subset(graph, sources, list(graph)),
            )

    def test_a_sample_of_sources_estimates_betweenness(self):
        for graph in self.each_graph():
            exact = sum(nx.betweenness_centrality(graph, normalized=False).values())
            estimate = sum(self.answer("betweenness", "--samples", len(graph) - 5).values())
            self.assertNotEqual(estimate, exact)
            self.assertAlmostEqual(estimate, exact, delta=0.3 * exact)

    def test_ktruss(self):
        for _ in self.each_graph():
            for k in (3, 4, 5):
                truss = nx.k_truss(self.simple(), k)
                expected = {
                    frozenset((a, b)): len(set(truss[a]) & set(truss[b])) for a, b in truss.edges
                }
                edges = self.answer("ktruss", "-k", k)
                self.assertEqual({frozenset((a, b)): count for a, b, count in edges}, expected)
                self.assertEqual(self.answer("ktruss", "-k", k, "--count"), len(expected))

    def test_cluster(self):
        for graph in self.each_graph():
            names = list(graph)
            for weight, inflation in ((None, 2), ("weight", 1.6)):
                weights = nx.to_scipy_sparse_array(self.simple(max), weight=weight, dtype=float)
                firsts = markov_clusters(weights, inflation)
                options = ["--inflation", inflation, *(["--weighted"] if weight else [])]
                self.assertEqual(
                    self.answer("cluster", *options),
                    {name: names[first] for name, first in zip(names, firsts, strict=True)},
                )

    def test_mst(self):
        for _ in self.each_graph():
            graph = self.simple()
            expected = nx.minimum_spanning_tree(graph)
            edges = self.answer("mst")

            self.assertTrue(nx.is_forest(nx.MultiGraph([(a, b) for a, b, _ in edges])))
            self.assertTrue(all(graph[a][b]["weight"] == weight for a, b, weight in edges))
            self.assertEqual(len(edges), expected.size())
            self.assertAlmostEqual(sum(edge[2] for edge in edges), expected.size("weight"))
            self.assertAlmostEqual(self.answer("mst", "--total"), expected.size("weight"))

    def test_info(self):
        for graph in self.each_graph():
            facts = json.loads(tessera("info", self.file, "--json"))
            self.assertEqual((facts["rows"], facts["entries"]), (len(graph), graph.size()))
            self.assertEqual(facts["self_loops"], nx.number_of_selfloops(graph))

            for side, listed in (("out", graph.out_degree), ("in", graph.in_degree)):
                degrees = [degree for _, degree in listed]
                gaps = sum(abs(a - b) for a in degrees for b in degrees)
                gini = gaps / (2 * len(degrees) * sum(degrees))
                self.assertEqual(facts[f"{side}_degree_max"], max(degrees))
                self.assertEqual(facts[f"{side}_degree_zeros"], degrees.count(0))
                self.assertAlmostEqual(facts[f"{side}_degree_skew"], gini, delta=0.001)


if __name__ == "__main__":
    unittest.main(warnings="ignore")
