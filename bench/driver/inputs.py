"""Keeps each input as a binary file, so that every library reads the same edges quickly."""

import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from .errors import BenchError
from .groups import Input

REPOSITORY = Path(__file__).resolve().parents[2]

# A cached input is made again when one of these is newer.
INPUT_CODE = (REPOSITORY / "bench/make_input.cpp", *REPOSITORY.glob("src/io/*/*.cpp"))


@dataclass(frozen=True)
class InputCache:
    program: Path
    data: Path
    folder: Path

    def available(self, graph: Input) -> bool:
        return graph.generated or self._matrix_file(graph).exists()

    def file(self, graph: Input) -> Path:
        """The cached edges of `graph`, written now if they are missing or stale."""
        if graph.generated:
            source, origins = ["generate", graph.source], INPUT_CODE
        else:
            matrix = self._matrix_file(graph)
            source, origins = ["read", str(matrix)], (matrix, *INPUT_CODE)

        cached = self.folder / f"{graph.name}.edges"
        if cached.exists() and all(cached.stat().st_mtime > o.stat().st_mtime for o in origins):
            return cached

        self.folder.mkdir(parents=True, exist_ok=True)
        command = [str(self.program), *source, graph.shape, str(cached)]
        if subprocess.run(command, check=False).returncode != 0:
            raise BenchError(f"could not make the input {graph.name}")
        return cached

    def entries(self, graph: Input) -> int:
        """They are the file's second word."""
        with self.file(graph).open("rb") as edges:
            return int.from_bytes(edges.read(16)[8:], sys.byteorder)

    def _matrix_file(self, graph: Input) -> Path:
        plain = self.data / f"{graph.source}.mtx"
        return plain if plain.exists() else self.data / f"{graph.source}.mtx.gz"
