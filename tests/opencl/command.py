"""The tessera command with a device against the same on the CPU."""

import math
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

DATA = Path(os.environ.get("TESSERA_TEST_DATA", Path(__file__).parents[3] / "shared/data"))


def run(*arguments, **variables):
    words = [os.environ["TESSERA_COMMAND"], *map(str, arguments)]
    return subprocess.run(
        words, env=os.environ | variables, capture_output=True, text=True, check=False
    )


class Command(unittest.TestCase):
    def assert_same(self, question, graph):
        expected = run(question, graph)
        actual = run(question, graph, "--explain", TESSERA_DEVICE="opencl")
        self.assertEqual((expected.returncode, actual.returncode), (0, 0), actual.stderr[-2000:])

        # Sums that are added in another order may round to another tenth digit.
        lines = zip(actual.stdout.splitlines(), expected.stdout.splitlines(), strict=True)
        for line, wanted in lines:
            if line != wanted:
                self.assertEqual((question, line.split()[0]), ("pagerank", wanted.split()[0]))
                values = (float(each.split()[1]) for each in (line, wanted))
                self.assertTrue(math.isclose(*values, rel_tol=1.1e-9), f"{line} is not {wanted}")

        self.assertIn("the product ran there", actual.stderr)
        self.assertNotIn("the product runs on the CPU", actual.stderr)
        uploads = re.findall(r"uploaded the (\w+) of a (\d+)x\2 matrix", actual.stderr)
        self.assertIn([part for part, _ in uploads], (["pattern"], ["pattern", "values"]))

    def test_a_generated_graph_is_uploaded_once_and_gives_the_same_answers(self):
        for question in ("triangles", "bfs", "pagerank"):
            self.assert_same(question, "mesh:8")

    def test_real_graphs_do_too(self):
        files = sorted(DATA.glob("*.mtx.gz"))
        if not files:
            self.skipTest(f"there are no real matrices in {DATA}")

        is_thorough = os.environ.get("TESSERA_TEST_THOROUGH") == "1"
        for file in files:
            if is_thorough or file.stat().st_size < 700_000:
                for question in ("triangles", "bfs", "pagerank"):
                    with self.subTest(file=file.name, question=question):
                        self.assert_same(question, file)

    def test_it_lists_the_devices(self):
        listed = run("devices", POCL_DEVICES="pthread pthread")
        self.assertRegex(listed.stdout, r"(?m)^0\t.*compute units.*\n1\t.*FP64$")

    def test_a_device_that_is_not_there_is_named(self):
        with tempfile.TemporaryDirectory() as empty:
            for arguments in (["devices"], ["triangles", "mesh:2"]):
                refused = run(*arguments, TESSERA_DEVICE="opencl", OCL_ICD_VENDORS=empty)
                self.assertEqual((refused.returncode, refused.stdout), (1, ""))
                self.assertIn("there is no OpenCL device", refused.stderr)

        refused = run("triangles", "mesh:2", TESSERA_DEVICE="opencl", TESSERA_DEVICE_NUMBER="99")
        self.assertIn("there is no OpenCL device 99", refused.stderr)

    def test_kernels_are_kept_on_disk_and_a_damaged_one_is_built_again(self):
        with tempfile.TemporaryDirectory() as folder:

            def count():
                variables = {"TESSERA_DEVICE": "opencl", "TESSERA_KERNEL_CACHE": folder}
                done = run("triangles", "mesh:8", "--explain", **variables)
                return done.stdout, done.stderr.count("built a program")

            triangles, built = count()
            files = sorted(Path(folder).iterdir())
            self.assertEqual((len(files), count()), (built, (triangles, 0)))

            files[0].write_bytes(files[0].read_bytes()[:-100])
            self.assertEqual(count(), (triangles, 1))


if __name__ == "__main__":
    unittest.main()
