"""tessera-mpi against tessera."""

import os
import random
import subprocess
import tempfile
import unittest
from pathlib import Path

from agreement import QUESTIONS, Agreement


def run(command, arguments, text):
    words = [*command, *map(str, arguments)]
    return subprocess.run(words, input=text, capture_output=True, text=True, check=False)


def alone(*arguments, text=""):
    return run([os.environ["TESSERA_COMMAND"]], arguments, text)


def on_ranks(ranks, *arguments, text=""):
    command = [os.environ["MPIEXEC"], "-n", str(ranks), os.environ["TESSERA_MPI_COMMAND"]]
    # After a failure, Open MPI would wait a second for ranks that have ended already.
    os.environ.update(OMPI_MCA_odls_base_sigkill_timeout="0")
    return run(command, arguments, text)


class Command(Agreement):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def weighted_file(self):
        draw = random.Random(1)
        edges = {(draw.randint(1, 50), draw.randint(1, 50)) for _ in range(300)}
        lines = "".join(f"{i} {j} {draw.randint(0, 9)}\n" for i, j in sorted(edges))
        header = f"%%MatrixMarket matrix coordinate integer general\n53 53 {len(edges)}\n"
        return self.write("weighted.mtx", header + lines)

    def assert_same(self, ranks, *arguments, more=(), text=""):
        expected = alone(*arguments, text=text)
        actual = on_ranks(ranks, *arguments, *more, text=text)
        self.assert_same_answer(arguments[0], actual, expected)

    def assert_same_refusal(self, ranks, *arguments):
        expected = alone(*arguments)
        actual = on_ranks(ranks, *arguments)
        self.assertEqual((actual.returncode, actual.stdout), (expected.returncode, ""))
        self.assertNotEqual(actual.returncode, 0)

        cause = expected.stderr.splitlines()[0].removeprefix("tessera: ")
        self.assertEqual(actual.stderr.count(cause), 1, actual.stderr)

    def test_any_number_of_ranks_gives_the_same_answers(self):
        file = self.weighted_file()
        for ranks in (1, 2, 3, 4, 6):
            more = ["--relabel"] if ranks in (3, 4) else []
            self.assert_same(ranks, "triangles", file, more=more)
            self.assert_same(ranks, "bfs", file, "--source", 7, more=more)
            self.assert_same(ranks, "pagerank", file, more=more)

    def test_the_options_mean_the_same(self):
        file = self.weighted_file()
        self.assert_same(4, "triangles", file, "--json")
        self.assert_same(4, "bfs", file, "--undirected", "--json", "--threads", 2)
        self.assert_same(4, "pagerank", file, "--weighted", "--undirected", "--damping", 0.5)

        output = self.folder / "levels.tsv"
        self.assertEqual(on_ranks(2, "bfs", file, "-o", output).stdout, "")
        self.assertEqual(output.read_text(), alone("bfs", file).stdout)

    def test_other_kinds_of_graph_are_loaded_by_the_first_rank(self):
        edges = "from,to\nann,bob\nbob,cy\ncy,ann\ncy,dee\n"
        self.assert_same(6, "pagerank", self.write("friends.csv", edges))
        self.assert_same(2, "bfs", "-", "--source", "bob", text=edges)
        self.assert_same(4, "triangles", "rmat:10", "--seed", 3)

    def test_a_failure_is_told_once(self):
        banner = "%%MatrixMarket matrix coordinate real general\n"
        negative = self.write("negative.mtx", banner + "4 4 3\n1 2 1\n4 1 -1\n3 4 -2\n")
        self.assert_same_refusal(4, "pagerank", negative, "--weighted")
        self.assert_same_refusal(2, "bfs", negative, "--source", 5)
        self.assert_same_refusal(2, "bfs", negative, "--sauce", 1)
        self.assert_same_refusal(3, "bfs", self.write("wide.mtx", banner + "2 3 0\n"))
        self.assert_same_refusal(3, "triangles", self.write("bad.mtx", banner + "2 2 1\n1 x 1\n"))
        self.assert_same_refusal(2, "triangles", self.folder / "none.mtx")
        self.assert_same_refusal(2, "triangles", negative, "-o", self.folder / "none" / "count")

    def test_real_graphs_give_the_same_answers(self):
        for file in self.real_graphs():
            for question in QUESTIONS:
                self.assert_same(4, question, file)


if __name__ == "__main__":
    unittest.main()
