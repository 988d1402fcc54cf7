"""The tessera command with a device against the same on the CPU."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from agreement import QUESTIONS, Agreement


def run(*arguments, **variables):
    words = [os.environ["TESSERA_COMMAND"], *map(str, arguments)]
    return subprocess.run(
        words, env=os.environ | variables, capture_output=True, text=True, check=False
    )


class Command(Agreement):
    def assert_same(self, question, graph):
        expected = run(question, graph)
        actual = run(question, graph, "--explain", TESSERA_DEVICE="opencl")
        self.assert_same_answer(question, actual, expected)

        self.assertIn("the product ran there", actual.stderr)
        self.assertNotIn("the product runs on the CPU", actual.stderr)
        uploads = re.findall(r"uploaded the (\w+) of a (\d+)x\2 matrix", actual.stderr)
        self.assertIn([part for part, _ in uploads], (["pattern"], ["pattern", "values"]))

    def test_a_generated_graph_is_uploaded_once_and_gives_the_same_answers(self):
        for question in QUESTIONS:
            self.assert_same(question, "mesh:8")

    def test_real_graphs_do_too(self):
        for file in self.real_graphs():
            for question in QUESTIONS:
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
