"""The benchmark of pdscope-mpi: time and memory on one rank and on two."""

import subprocess
from pathlib import Path
from typing import NamedTuple

import numpy as np

from measuring import PROGRAM, duration, heading, pdscope, row

EPOCHS = 40
ROUNDS = 5
METHODS = {"PDA": ["--method", "pda"], "Block, one at a time": ["--method", "block"], "The default": []}


class Cost(NamedTuple):
    epoch_seconds: float
    setup_seconds: float
    peak_megabytes: float  # of the largest rank


def on_ranks(folder: Path, ranks: int, flags: list[str]) -> Cost:
    peaks, result = folder / "peaks.txt", folder / "result.npz"
    peaks.write_text("")
    result.unlink(missing_ok=True)
    launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader", "-n", ranks]
    meter = ["/usr/bin/time", "--quiet", "--append", "-o", peaks, "-f", "%M"]
    job = [f"{PROGRAM}-mpi", "solve", "-A", folder / "A.npy", "-b", folder / "b.npy", "-o", result, *flags]
    # A run that ends at its limit exits with 1, on which mpirun would kill the meters.
    command = [*launcher, "sh", "-c", '"$@"; true', "sh", *meter, *job, "--max-epochs", EPOCHS]
    subprocess.run(list(map(str, command)), capture_output=True, check=True)
    with np.load(result) as stored:
        setup, whole = stored["history"][[0, -1], 1]
    return Cost((whole - setup) / EPOCHS, setup, max(map(int, peaks.read_text().split())) * 1024 / 1e6)


def cluster(folder: Path) -> None:
    pdscope("generate", "gaussian", "--rows", 8000, "--cols", 32_000, "-o", folder / "problem.npz")
    for name in "A", "b":
        pdscope("convert", f"{folder}/problem.npz:{name}", folder / f"{name}.npy")
    heading(
        "Method", "Ranks", "Set-up", "An epoch", "Speed-up of an epoch", "In single rounds", "Peak memory of a rank"
    )
    for method, flags in METHODS.items():
        # In turn, since the free share of the memory bus changes within a minute.
        rounds = [(on_ranks(folder, 1, flags), on_ranks(folder, 2, flags)) for _ in range(ROUNDS)]
        gains = [one.epoch_seconds / two.epoch_seconds for one, two in rounds]
        one, two = map(min, zip(*rounds, strict=True))
        gain = f"{one.epoch_seconds / two.epoch_seconds:.2f}×", f"{min(gains):.2f} to {max(gains):.2f}"
        for ranks, best, cells in (1, one, ("", "")), (2, two, gain):
            times = duration(best.setup_seconds), duration(best.epoch_seconds)
            row(method, ranks, *times, *cells, f"{best.peak_megabytes:.0f} MB")
