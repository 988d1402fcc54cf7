"""Has the extension of suitesparse-graphblas take Tessera for the library that it names.

The loader reuses a library that it has already loaded under the name that is asked for. So Tessera
is loaded first; and if the binding bundles its library under a name of its own, so is an empty one
of that name, which depends on Tessera. No file changes.

RTLD_GLOBAL would do too, but it makes our dependencies global as well. Every extension that came
later would then get our Zstandard and our OpenMP, in place of its own.
"""

from __future__ import annotations

import contextlib
import ctypes
import os
import re
import warnings
from importlib import machinery, metadata
from pathlib import Path
from typing import Any

LIBRARIES = Path(__file__).parent / "lib"

# For each major version, the minor ones that have no call that Tessera lacks.
SERVED = {10: range(6), 9: range(5), 7: range(4, 5)}

loaded: ctypes.CDLL | None = None


class NotServedError(Exception):
    """The binding needs a library that Tessera cannot stand in for."""


def needed_library(extension: Path) -> tuple[str, int]:
    """The name that the extension loads it by, and its major version."""
    names = re.findall(rb"(?<=\0)(libgraphblas[-\w]*\.so\.(\d+)[.\d]*)\0", extension.read_bytes())
    if not names:
        raise NotServedError("it loads no shared libgraphblas")

    # A bundled library gets a longer name, and the plain one stays in the file unused.
    name, major = max(names, key=lambda found: len(found[0]))
    return name.decode(), int(major)


def check_version(major: int) -> None:
    version = metadata.version("suitesparse-graphblas")
    found = re.match(rf"{major}\.(\d+)", version)
    if found is None or int(found[1]) not in SERVED.get(major, ()):
        raise NotServedError(
            f"it is version {version}, on libgraphblas.so.{major}, "
            "and Tessera serves 7.4, 9.0 to 9.4 and 10.0 to 10.5"
        )


def load_alias(name: str, target: str) -> None:
    image = (LIBRARIES / "libtessera_alias.so").read_bytes()
    for blank, text in (b"?" * 200, name), (b"libgraphblas.so.10\0", target):
        image = image.replace(blank, text.encode().ljust(len(blank), b"\0"))

    # It stays open, or another library could be loaded by the same path and be taken for this one.
    descriptor = os.memfd_create("tessera-alias")
    os.write(descriptor, image)
    ctypes.CDLL(f"{os.path.realpath('/proc/self')}/fd/{descriptor}")


def load(extension: Path) -> ctypes.CDLL:
    name, major = needed_library(extension)
    check_version(major)

    path = LIBRARIES / f"libgraphblas.so.{major}"
    library = ctypes.CDLL(str(path))
    if name != path.name:
        try:
            load_alias(name, path.name)
        except (OSError, AttributeError):  # a system that runs no code from memory files
            ctypes.CDLL(str(path), mode=ctypes.RTLD_GLOBAL)
    return library


def switch(module: str, package_path: Any) -> None:
    global loaded

    spec = machinery.PathFinder.find_spec(module, package_path)
    is_off = os.environ.get("TESSERA_PYTHON", "").lower() in ("off", "0")
    if is_off or spec is None or spec.origin is None:
        return

    try:
        loaded = load(Path(spec.origin))
    except (NotServedError, OSError, metadata.PackageNotFoundError) as cause:
        warnings.warn(
            f"tessera-graphblas leaves suitesparse-graphblas on its own library: {cause}. "
            "TESSERA_PYTHON=off silences this.",
            RuntimeWarning,
            stacklevel=1,
        )
        return

    with contextlib.suppress(ImportError):  # threadpoolctl is missing, or older than 3.2
        from . import _threads  # noqa: F401
