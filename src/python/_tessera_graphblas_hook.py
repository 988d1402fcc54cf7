"""Waits for suitesparse-graphblas to load its extension, and puts Tessera under it just before.

Every Python in the environment runs this when it starts, so it imports nothing until then.
"""

import sys


class Watcher:
    """A finder of modules that finds none."""

    has_acted = False

    def find_spec(self, name: str, path: object, target: object = None) -> None:
        if name == "suitesparse_graphblas._graphblas" and not self.has_acted:
            self.has_acted = True

            from tessera_graphblas._switch import switch

            switch(name, path)


sys.meta_path.insert(0, Watcher())
