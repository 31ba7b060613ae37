"""The benchmarks of signals, robust PCA and large files."""

import time
from pathlib import Path

import numpy as np
import scipy.fft

from measuring import Outcome, best_of, duration, heading, pdscope, row
from peers import Array, inexact_augmented_lagrangian, signal_error

PAPER_SIZES = (1000, 500, 20), (1500, 500, 20), (2000, 500, 50), (1000, 1000, 50), (2000, 1000, 50)


def signals(folder: Path) -> None:
    heading("Problem", "Status", "Epochs", "Whole command", "Peak memory", "Quality")

    def report(name: str, ours: Outcome, key: str) -> None:
        value = ours.report[key]
        quality = f"error {value:.0e}" if key == "signal_error" else f"{key.upper()} {value:.1f} dB"
        cost = duration(ours.wall_seconds), f"{ours.peak_megabytes:.0f} MB"
        row(name, ours.report["status"], ours.report["epochs"], *cost, quality)

    pdscope("generate", "dct", "--rows", 250_000, "--cols", 1_000_000, "-o", folder / "dct.npz")
    ours = pdscope("solve", folder / "dct.npz", "--method", "pda", "--max-epochs", 50, "--json")
    report("PDA, 250,000 rows of a DCT of a million", ours, "signal_error")

    random = np.random.default_rng(0)
    coefficients = np.zeros(1_000_000)
    coefficients[random.choice(len(coefficients), 2000, replace=False)] = random.normal(size=2000)
    np.save(folder / "long.npy", scipy.fft.idct(coefficients, norm="ortho"))
    report("A million samples, 2,000 cosines", pdscope("recover", folder / "long.npy", "--keep", 0.3, "--json"), "snr")


def baseline_seconds(m: Array, truth: Array) -> float:
    """Until the first iterate that is as near the truth as is asked; looking at the truth is not timed."""
    seconds, start = 0.0, time.perf_counter()
    for low_rank in inexact_augmented_lagrangian(m):
        seconds += time.perf_counter() - start
        if signal_error(low_rank, truth.ravel()) <= 1e-5:
            return seconds
        start = time.perf_counter()
    return np.inf


def robust_pca(folder: Path) -> None:
    heading("M", "Auto", "SVDs", "Error in L", "Copies of M", "Inexact ALM", "Ahead")
    path, alone = folder / "split.npz", folder / "alone.npz"
    idle = pdscope("--version").peak_megabytes
    for rows, cols, rank in *PAPER_SIZES, (200_000, 50, 2):
        pdscope("generate", "rpca", "--rows", rows, "--cols", cols, "--rank", rank, "-o", path)
        with np.load(path) as stored:
            theirs = baseline_seconds(np.ascontiguousarray(stored["M"]), np.ascontiguousarray(stored["L_true"]))
            np.savez(alone, M=stored["M"])
        ours = best_of(3 if cols > 50 else 1, "solve", path, "--time-limit", 60)
        copies = (pdscope("solve", alone, "-o", folder / "parts.npz").peak_megabytes - idle) / (8e-6 * rows * cols)
        figures = f"{ours.report['svds']:.0f}", f"{ours.report['signal_error']:.0e}", f"{copies:.1f}"
        against = (duration(theirs), f"{theirs / ours.seconds:.1f}×") if theirs < np.inf else ("misses 1e-5", "")
        row(f"{rows}×{cols}, rank {rank}", duration(ours.seconds), *figures, *against)


def large_files(folder: Path) -> None:
    heading("File", "pdscope inspect", "Peak memory", "NumPy")
    matrix = np.random.default_rng(0).normal(size=(2000, 5000))
    np.save(folder / "large.npy", matrix)
    pdscope("convert", folder / "large.npy", folder / "large.csv")
    for path in folder / "large.csv", folder / "large.npy":
        ours = pdscope("inspect", path)
        start = time.perf_counter()
        read = np.loadtxt(path, delimiter=",") if path.suffix == ".csv" else np.load(path)
        theirs = time.perf_counter() - start
        assert (read == matrix).all()
        name = f"`{path.suffix}`, {path.stat().st_size / 1e6:.0f} MB"
        row(name, duration(ours.wall_seconds), f"{ours.peak_megabytes:.0f} MB", duration(theirs))
