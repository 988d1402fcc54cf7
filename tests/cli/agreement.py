"""For tests that hold another way of running the command against the plain one."""

import math
import os
import unittest
from pathlib import Path

DATA = Path(os.environ.get("TESSERA_TEST_DATA", Path(__file__).parents[3] / "shared/data"))

QUESTIONS = ("triangles", "bfs", "pagerank")


class Agreement(unittest.TestCase):
    def assert_same_answer(self, question, actual, expected):
        self.assertEqual((expected.returncode, actual.returncode), (0, 0), actual.stderr[-2000:])

        # Sums that are added in another order may round to another tenth digit.
        lines = zip(actual.stdout.splitlines(), expected.stdout.splitlines(), strict=True)
        for line, wanted in lines:
            if line != wanted:
                self.assertEqual((question, line.split()[0]), ("pagerank", wanted.split()[0]))
                values = (float(each.split()[1].rstrip(",")) for each in (line, wanted))
                self.assertTrue(math.isclose(*values, rel_tol=1.1e-9), f"{line} is not {wanted}")

    def real_graphs(self):
        files = sorted(DATA.glob("*.mtx.gz"))
        if not files:
            self.skipTest(f"there are no real matrices in {DATA}")

        is_thorough = os.environ.get("TESSERA_TEST_THOROUGH") == "1"
        return [file for file in files if is_thorough or file.stat().st_size < 700_000]
