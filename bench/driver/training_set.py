"""Seeded matrices that span the sizes, skews and localities that the chooser has to tell apart."""

# The linters run without NumPy.
# mypy: disable-error-code="import-not-found"

from collections.abc import Callable, Iterator
from itertools import product
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.random import Generator

Indices: TypeAlias = np.ndarray
Edges = tuple[Indices, Indices]

# log2 of the most entries. A matrix has at least half as many, before duplicates are dropped.
SIZES = (17, 18.5, 20, 21, 22.5, 24)

# These have vectors far beyond the cache, and take long, so they are only of the skewed kind.
LARGE_SIZES = (24.5, 25.5, 26.5)


def recursive(random: Generator, n: int, m: int, a: float, b: float) -> Edges:
    """R-MAT, with quadrants of probability a, b, b and the rest."""
    rows, columns = np.zeros(m, np.int64), np.zeros(m, np.int64)
    for _ in range(n.bit_length()):
        draw = random.random(m, np.float32)
        rows = 2 * rows + (draw >= a + b)
        columns = 2 * columns + (((draw >= a) & (draw < a + b)) | (draw >= a + 2 * b))
    return rows * n >> n.bit_length(), columns * n >> n.bit_length()


def skewed(random: Generator, n: int, m: int) -> Edges:
    a, b = [(0.57, 0.19), (0.57, 0.19), (0.46, 0.22), (0.35, 0.25)][random.integers(4)]
    rows, columns = recursive(random, n, m, a, b)
    labels = random.permutation(n) if random.random() < 0.7 else np.arange(n)
    return labels[rows], labels[columns]


def graph500(random: Generator, n: int, m: int) -> Edges:
    """The skew for which LAV is meant, which the trees need to see often enough for a leaf."""
    rows, columns = recursive(random, n, m, 0.57, 0.19)
    labels = random.permutation(n)
    return labels[rows], labels[columns]


def clustered(random: Generator, n: int, m: int) -> Edges:
    a = random.choice([0.25, 0.35, 0.45])
    return recursive(random, n, m, a, 0.5 - a)


def banded(random: Generator, n: int, m: int) -> Edges:
    """Links of any length up to a reach, and sometimes a few rails that many rows touch."""
    reach = min(n, m // n * 2 ** random.integers(2, 14))
    rows = random.integers(n, size=m)
    columns = (rows + random.integers(reach, size=m)) % n
    rails = random.random(m) < random.choice([0, 0.01, 0.1])
    return rows, np.where(rails, random.integers(8, size=m), columns)


def stencil(random: Generator, n: int, m: int) -> Edges:
    """The same offsets in every row, as on a grid. Some grids have gaps."""
    kept = random.choice([1, 1, 0.98, 0.7])
    side = int(n ** (1 / random.integers(2, 4)))
    offsets = [1 + k // 3 + (0, side, side * side % n)[k % 3] for k in range(max(2, m // n))]
    rows = np.repeat(np.arange(n), len(offsets))
    columns = rows + np.tile(offsets, n)
    chosen = (columns < n) & (random.random(len(rows)) < kept)
    return rows[chosen], columns[chosen]


def crawled(random: Generator, n: int, m: int) -> Edges:
    """Pages link to the first few of their site, whose sizes follow a power law."""
    firsts = np.cumsum(np.minimum(4 * random.pareto(0.9, n) + 1, n / 16).astype(np.int64))
    firsts = np.concatenate(([0], firsts[firsts < n]))
    rows = random.integers(n, size=m)
    home = firsts[np.searchsorted(firsts, rows, side="right") - 1]
    columns = (home + random.geometric(min(1, n / m / 2), m) - 1) % n
    return rows, np.where(random.random(m) < 0.05, random.integers(n, size=m), columns)


def coupled(random: Generator, n: int, m: int) -> Edges:
    """A stencil or a band with several unknowns at each node, as finite elements give."""
    unknowns = int(random.choice([2, 3, 3, 4, 6]))
    family = stencil if random.random() < 0.7 else banded
    nodes = n // unknowns
    rows, columns = family(random, nodes, max(m // unknowns**2, nodes))

    below, beside = np.divmod(np.arange(unknowns**2), unknowns)
    rows = (unknowns * rows[:, None] + below).ravel()
    columns = (unknowns * columns[:, None] + beside).ravel()
    kept = random.random(len(rows)) < random.choice([1, 1, 0.9, 0.7])
    return rows[kept], columns[kept]


Family = Callable[[Generator, int, int], Edges]
FAMILIES: list[Family] = [skewed, graph500, clustered, banded, stencil, crawled]


def write(path: Path, n: int, rows: Indices, columns: Indices) -> None:
    """Symmetrised and by row, in the layout that bench/worker/edges.hpp gives."""
    keys = np.sort(np.concatenate((rows * n + columns, columns * n + rows)))
    keys = keys[np.concatenate(([True], keys[1:] != keys[:-1]))]
    with path.open("wb") as file:
        for words in ([n, len(keys)], keys // n, keys % n):
            np.asarray(words, np.uint64).tofile(file)


def training_matrices(
    rounds: int, sizes: tuple[float, ...], families: list[Family], path: Path
) -> Iterator[tuple[str, int]]:
    """Writes one matrix after another to the file, and yields its name and its number of rows."""
    for seed, (_, size, family) in enumerate(product(range(rounds), sizes, families)):
        random = np.random.default_rng(seed)
        entries = int(2 ** (size - random.random()))
        shortest = 4.3 if family is coupled else 3.5 if size in LARGE_SIZES else 1.3
        n = max(1000, int(entries / 2 ** random.uniform(shortest, 6.3 + (family is coupled))))
        write(path, n, *family(random, n, entries // 2))
        yield f"{family.__name__}-{size}-{seed}", n
