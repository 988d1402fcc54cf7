"""Markov clustering in SciPy, as docs/command.md defines it. NetworkX has none."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph


def square_in_slabs(matrix, finish):
    """Stacks finish(some rows of the square), so that the whole square never exists."""
    terms = (matrix != 0) @ np.diff(matrix.indptr).astype(float)
    starts = np.unique(np.cumsum(terms) // 1e7, return_index=True)[1]
    slabs = map(slice, starts, [*starts[1:], None])
    return sparse.vstack([finish(matrix[rows] @ matrix) for rows in slabs], format="csr")


def row_maxima(matrix):
    return matrix.max(axis=1).toarray().ravel()


def stochastic(matrix):
    return (sparse.diags(1 / np.ravel(matrix.sum(axis=1))) @ matrix).tocsr()


def markov_clusters(weights, inflation=2.0, prune=0.001):
    """The first vertex of each vertex's cluster, for symmetric weights without loops."""

    def inflate(square):
        ratios = sparse.diags(1 / row_maxima(square)) @ square
        walk = stochastic(ratios.power(inflation).astype(np.float32).astype(float))
        least = np.minimum(prune, row_maxima(walk) / 2)
        walk.data[walk.data < np.repeat(least, np.diff(walk.indptr))] = 0
        walk.eliminate_zeros()
        return stochastic(walk)

    loops = row_maxima(weights)
    walk = stochastic(weights + sparse.diags(np.where(loops > 0, loops, 1)))
    change = 1
    while change > 1e-9:
        before, walk = walk, square_in_slabs(walk, inflate)
        change = abs(walk - before).max()

    n = walk.shape[0]
    ends = walk.sorted_indices().indices[walk.indptr[:-1]]
    return first_in_component(sparse.csr_matrix((np.ones(n), (np.arange(n), ends)), (n, n)))


def first_in_component(matrix):
    labels = csgraph.connected_components(matrix, directed=False)[1]
    return np.unique(labels, return_index=True)[1][labels]
