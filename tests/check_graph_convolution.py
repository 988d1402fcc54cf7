"""Runs examples/graph_convolution.c, whose program is the argument, and checks it against NumPy."""

import subprocess
import sys

import numpy as np

VERTICES = 30


def made_up(nrows, ncols, seed):
    i, j = np.indices((nrows, ncols))
    return ((seed + 7 * i + 3 * j + i * j) % 11 - 5) / 4


def normalised_graph():
    graph = np.eye(VERTICES)
    for v in range(VERTICES):
        for u in ((v + 1) % VERTICES, v * v % VERTICES):
            graph[u, v] = graph[v, u] = 1
    degrees = graph.sum(axis=1)
    return graph / np.sqrt(np.outer(degrees, degrees))


graph = normalised_graph()
hidden = np.maximum(graph @ made_up(VERTICES, 12, 0) @ made_up(12, 16, 1), 0)
expected = graph @ hidden @ made_up(16, 3, 2)

output = subprocess.run(sys.argv[1], check=True, capture_output=True, text=True).stdout
np.testing.assert_allclose(np.loadtxt(output.splitlines()), expected, atol=1e-4)
