"""The JSON files: what was measured, and under which conditions."""

import json
import math
import os
import platform
from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from .compare import Comparison, Measurement
from .errors import BenchError
from .sweep import SweepResult, Trial
from .worker import Checksum

Record = dict[str, object]


def processor_name() -> str:
    for line in Path("/proc/cpuinfo").read_text().splitlines():
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.machine()


def conditions(threads: int) -> Record:
    return {
        "date": datetime.now(UTC).isoformat(timespec="seconds"),
        "processor": processor_name(),
        "threads": threads,
        "environment": {k: v for k, v in os.environ.items() if k.startswith(("TESSERA_", "OMP_"))},
    }


def comparison_record(row: Comparison) -> Record:
    return {
        "ours": asdict(row.ours),
        "peers": {name: asdict(peer) for name, peer in row.peers.items()},
        "mkl": row.mkl and asdict(row.mkl),
        "best_speedup": row.best_speedup,
        "first_speedup": row.first_speedup,
        "memory_ratio": row.memory_ratio,
    }


def sweep_record(row: SweepResult) -> Record:
    def trial_record(trial: Trial) -> Record:
        seconds = trial.seconds if math.isfinite(trial.seconds) else None
        return {"settings": trial.settings, "seconds": seconds}

    return {
        "planner_seconds": row.planner_seconds,
        "best": trial_record(row.best),
        "ratio": row.ratio,
        "screened": [trial_record(trial) for trial in row.screened],
    }


def save(path: Path, header: Record, results: dict[str, Record]) -> None:
    path.write_text(json.dumps({**header, "results": results}, indent=2) + "\n")


def measurement(figures: dict[str, Any]) -> Measurement:
    return Measurement(**figures | {"checksum": Checksum(**figures["checksum"])})


def load_peers(path: Path, threads: int) -> dict[str, dict[str, Measurement]]:
    """The peers' figures in an earlier run's file, by job and then by peer."""
    try:
        earlier = json.loads(path.read_text())
        if earlier["threads"] != threads:
            raise BenchError(f"{path} was measured on {earlier['threads']} threads, not {threads}")
        return {
            job: {name: measurement(figures) for name, figures in result["peers"].items()}
            for job, result in earlier["results"].items()
        }
    except (ValueError, KeyError, TypeError) as error:
        raise BenchError(f"{path} is not the JSON file of a comparison with the peers") from error
