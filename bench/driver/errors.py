"""The failure that ends a run."""


class BenchError(Exception):
    """Its text is meant for the user."""
