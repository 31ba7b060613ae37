"""Prints the tables of docs/speed.md: Auto against its peers, and how its time and memory grow."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np
import scipy.sparse
from scipy.optimize import linprog
from threadpoolctl import threadpool_info

from applications import large_files, robust_pca, signals
from cluster import cluster
from frontier import blocks_at_once, weakest
from measuring import HERE, PROGRAM, Outcome, best_of, duration, heading, row
from models import large_models, lasso, linear_programs
from peers import WANTED_ERROR, Array
from python_calls import python_calls
from races import races
from repairs import calibration, repairs
from restoration import restoration
from studies import phase_trials
from tomography import tomography
from validation import cross_validation


def generate(folder: Path, kind: str, rows: int, *flags: str) -> Path:
    path = folder / "problem.npz"
    size = ["--rows", str(rows), "--cols", str(4 * rows)]
    subprocess.run([PROGRAM, "generate", kind, *size, *flags, "-o", path], check=True, stdout=subprocess.DEVNULL)
    os.sync()  # or the disk's work would fall into the first timings
    return path


def solve(problem: Path) -> Outcome:
    best = best_of(5, "solve", problem)
    assert best.report["status"] == "optimal" and (best.report["signal_error"] or 0) <= WANTED_ERROR, best.report
    return best


def time_peer(name: str, folder: Path, patience: float) -> tuple[float, str]:
    """A peer is given up once it is clearly slower than the best before it."""
    with subprocess.Popen([sys.executable, HERE / "peers.py", name, folder], stdout=subprocess.PIPE, text=True) as peer:
        assert peer.stdout is not None
        peer.stdout.readline()
        try:
            peer.wait(patience)
            failure = "misses 1e-6"
        except subprocess.TimeoutExpired:
            peer.kill()
            failure = "> " + duration(patience)
        times = [float(line) for line in peer.stdout]
    return (times[-1], duration(times[-1])) if times else (np.inf, failure)


def pass_seconds(a: Array | scipy.sparse.csc_array) -> float:
    y = np.ones(a.shape[0])
    return min(timeit.repeat(lambda: a.T @ y, number=1, repeat=15))


def stored_matrix(problem: Path) -> Array:
    with np.load(problem) as stored:
        return np.asfortranarray(stored["A"])


def against_peers(folder: Path, sizes: list[int]) -> None:
    heading("Problem", "Auto", "Passes", "celer", "LARS", "SPGL1", "Ahead of the best")
    for kind, label in ("gaussian", "Gaussian"), ("dct", "DCT"):
        for m in sizes:
            problem = generate(folder, kind, m, "--dense")
            ours, one_pass = solve(problem).seconds, pass_seconds(stored_matrix(problem))
            best, cells = np.inf, []
            for name in "celer", "LARS", "SPGL1":
                seconds, cell = time_peer(name, folder, min(600, max(4, 1.1 * best)))
                best = min(best, seconds)
                cells.append(cell)
            row(f"{label} {m}×{4 * m}", duration(ours), f"{ours / one_pass:.0f}", *cells, f"{best / ours:.1f}×")
            if kind == "dct":
                ours = solve(generate(folder, kind, m)).seconds
                seconds, cell = time_peer("SPGL1, FFT", folder, 60)
                ahead = f"{min(best, seconds) / ours:.1f}×"
                row("the same, matrix-free", duration(ours), f"{ours / one_pass:.1f}", "", "", cell, ahead)


def against_highs(folder: Path, tables: list[str]) -> None:
    heading("Table", "Auto", "Passes", "HiGHS", "Ahead", "Objectives differ by")
    for table in tables:
        file, column = table.rsplit(":", 1)
        subprocess.run([PROGRAM, "convert", file, folder / "table.npy"], check=True, stderr=subprocess.DEVNULL)
        cells = np.load(folder / "table.npy")
        a, b = np.delete(cells, int(column), axis=1), cells[:, int(column)]
        np.savez(folder / "problem.npz", A=a, b=b)
        ours, theirs, objective = solve(folder / "problem.npz"), np.inf, np.nan
        for method in "highs-ds", "highs-ipm", "highs-ds":
            start = time.perf_counter()
            answer = linprog(np.ones(2 * a.shape[1]), A_eq=np.c_[a, -a], b_eq=b, method=method)
            if answer.success:
                theirs, objective = min(theirs, time.perf_counter() - start), answer.fun
        name = f"{Path(file).stem} {a.shape[0]}×{a.shape[1]}"
        times = duration(ours.seconds), f"{ours.seconds / pass_seconds(a):.0f}", duration(theirs)
        row(name, *times, f"{theirs / ours.seconds:.1f}×", f"{abs(ours.report['objective'] / objective - 1):.0e}")


def sparse_problem(folder: Path, m: int) -> tuple[Path, scipy.sparse.csc_array]:
    """Twenty entries a column, and a signal with a tenth as many non-zeros as A has rows."""
    random, n = np.random.default_rng(0), 4 * m
    places = random.integers(m, size=20 * n), np.repeat(np.arange(n), 20)
    a = scipy.sparse.csc_array((random.normal(size=20 * n), places), shape=(m, n))
    x = np.zeros(n)
    x[random.choice(n, m // 10, replace=False)] = random.uniform(-10, 10, m // 10)
    path = folder / "problem.npz"
    np.savez(
        path, A_data=a.data, A_indices=a.indices, A_indptr=a.indptr, A_shape=a.shape, A_format="csc", b=a @ x, x_true=x
    )
    return path, a


def growth(folder: Path) -> None:
    heading("Problem", "Non-zeros of A", "Auto's time for each", "A", "Peak memory")

    def report(name: str, problem: Path, a: Array | scipy.sparse.csc_array, entry_bytes: int) -> None:
        ours = solve(problem)
        each = f"{1e9 * ours.seconds / a.size:.1f} ns"
        sizes = f"{entry_bytes * a.size / 1e6:.0f} MB", f"{ours.peak_megabytes:.0f} MB"
        row(f"{name} {a.shape[0]}×{a.shape[1]}", f"{a.size / 1e6:.1f} million", each, *sizes)

    for m in 1000, 3162, 4000:
        problem = generate(folder, "gaussian", m)
        report("Gaussian", problem, stored_matrix(problem), 8)
    for m in 10_000, 100_000:
        report("Sparse", *sparse_problem(folder, m), 12)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="FILE:COLUMN", help="a real table and its column b, from 0 or -1")
    parser.add_argument("--rows", type=int, nargs="*", default=[1000, 2000, 4000], help="the sizes against the peers")
    parser.add_argument("--mps", type=Path, nargs="*", default=[], help="linear programs to solve beside the peers")
    parser.add_argument("--sounds", type=Path, nargs="*", default=[], help="mono recordings to damage and restore")
    parser.add_argument("--k-space", type=Path, help="an array of coils, rows and columns, to reconstruct beside BART")
    parser.add_argument("--regressions", type=Path, nargs="*", default=[], help="archives of A and b, for fit")
    parser.add_argument("--videos", nargs="*", default=[], metavar="FILE.mat:NAME", help="with a column a frame")
    others = ["restore", "fit", "weakest", "python", "tomography", "repairs", "calibration"]
    parts = ["peers", "growth", "signals", "rpca", "files", "lasso", "models", "cluster", "phase", "blocks", "races"]
    parser.add_argument(
        "--only", nargs="*", choices=[*parts, *others], default=[*parts, *others], help="which tables to make"
    )
    arguments = parser.parse_args()
    kernels = {f"{pool['internal_api']} {pool['architecture']}" for pool in threadpool_info() if "architecture" in pool}
    print(f"{os.cpu_count()} cores; the peers' BLAS: {', '.join(sorted(kernels))}")
    with tempfile.TemporaryDirectory() as folder:
        if "peers" in arguments.only:
            against_peers(Path(folder), arguments.rows)
        if arguments.tables:
            against_highs(Path(folder), arguments.tables)
        if arguments.mps:
            linear_programs(Path(folder), arguments.mps)
        if "weakest" in arguments.only:
            weakest(Path(folder), arguments.videos)
        if "fit" in arguments.only:
            cross_validation(Path(folder), arguments.regressions)
        if "python" in arguments.only:
            python_calls(arguments.regressions)
        if "tomography" in arguments.only:
            tomography(Path(folder))
        if "repairs" in arguments.only:
            repairs(Path(folder), arguments.sounds)
        if "calibration" in arguments.only:
            calibration(Path(folder))
        if "restore" in arguments.only:
            restoration(Path(folder), arguments.sounds, arguments.k_space)
        tables = growth, signals, robust_pca, large_files, lasso, large_models, cluster, phase_trials, blocks_at_once
        for part, table in zip(parts[1:], (*tables, races), strict=True):
            if part in arguments.only:
                table(Path(folder))


if __name__ == "__main__":
    main()
