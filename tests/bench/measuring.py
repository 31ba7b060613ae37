"""Runs pdscope under a memory meter, and prints Markdown tables."""

import json
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
PROGRAM = HERE.parent.parent / "build" / "bin" / "pdscope"


@dataclass
class Outcome:
    report: dict[str, Any]
    wall_seconds: float
    peak_megabytes: float

    @property
    def seconds(self) -> float:
        return float(self.report["seconds"])


def pdscope(*arguments: object) -> Outcome:
    command = ["/usr/bin/time", "-f", "%M", str(PROGRAM), *map(str, arguments)]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True)
    seconds = time.perf_counter() - start
    assert done.returncode in (0, 1), done.stderr
    report = json.loads(done.stdout) if "--json" in arguments else {}
    return Outcome(report, seconds, int(done.stderr.split()[-1]) * 1024 / 1e6)


def best_of(runs: int, *arguments: object) -> Outcome:
    """Each run is a new process, with all set-up."""
    return min((pdscope(*arguments, "--json") for _ in range(runs)), key=lambda outcome: outcome.seconds)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1e3 * seconds:.3g} ms"
