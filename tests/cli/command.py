"""Runs the program that TESSERA_COMMAND names."""

import os
import subprocess


def tessera(*arguments):
    command = [os.environ["TESSERA_COMMAND"], *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise RuntimeError(f"{' '.join(command)}: {result.stderr}")
    return result.stdout
