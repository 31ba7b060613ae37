"""The benchmark of pdscope-mpi: time and memory on one rank and on two."""

import json
import subprocess
from pathlib import Path

from measuring import PROGRAM, duration, heading, pdscope, row

EPOCHS = 40
METHODS = {"PDA": ["--method", "pda"], "Block, one at a time": ["--method", "block"], "The default": []}


def on_ranks(folder: Path, ranks: int, *flags: object) -> tuple[float, float]:
    """The solver's seconds, and the megabytes of the largest rank at its peak."""
    peaks = folder / "peaks.txt"
    peaks.write_text("")
    launcher = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader", "-n", ranks]
    meter = ["/usr/bin/time", "--quiet", "--append", "-o", peaks, "-f", "%M"]
    job = [f"{PROGRAM}-mpi", "solve", "-A", folder / "A.npy", "-b", folder / "b.npy", "--json", *flags]
    # A run that ends at its limit exits with 1, on which mpirun would kill the meters.
    command = [*launcher, "sh", "-c", '"$@"; true', "sh", *meter, *job]
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True)
    return json.loads(done.stdout)["seconds"], max(map(int, peaks.read_text().split())) * 1024 / 1e6


def cluster(folder: Path) -> None:
    pdscope("generate", "gaussian", "--rows", 8000, "--cols", 32_000, "-o", folder / "problem.npz")
    for name in "A", "b":
        pdscope("convert", f"{folder}/problem.npz:{name}", folder / f"{name}.npy")
    heading("Method", "Ranks", "Set-up", "An epoch", "Speed-up of an epoch", "Peak memory of a rank")
    for method, flags in METHODS.items():
        epochs = []
        for ranks in 1, 2:
            setup, _ = min(on_ranks(folder, ranks, *flags, "--max-epochs", 0) for _ in range(2))
            whole, peak = min(on_ranks(folder, ranks, *flags, "--max-epochs", EPOCHS) for _ in range(2))
            epochs.append((whole - setup) / EPOCHS)
            row(
                method, ranks, duration(setup), duration(epochs[-1]), f"{epochs[0] / epochs[-1]:.2f}×", f"{peak:.0f} MB"
            )
