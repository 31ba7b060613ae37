"""The benchmarks where the lead is least: past the edge of recovery, transport, video, and blocks at once."""

import time
from pathlib import Path

import numpy as np
import ot
import scipy.io
from sklearn.linear_model import lars_path

from measuring import best_of, duration, heading, pdscope, row
from models import least_seconds
from peers import Array, inexact_augmented_lagrangian

VIDEO_GAP = 1e-3


def beside(name: str, ours: float, peer: str, theirs: float) -> None:
    row(name, duration(ours), peer, duration(theirs), f"{theirs / ours:.1f}×")


def past_the_edge(problem: Path, nonzeros: int, seed: int) -> None:
    random = np.random.default_rng(seed)
    a = np.asfortranarray(random.normal(size=(1000, 4000)))
    b = a[:, :nonzeros] @ random.uniform(-10, 10, nonzeros)
    np.savez(problem, A=a, b=b)
    theirs = least_seconds(lambda: lars_path(a, b, method="lasso", alpha_min=1e-9, max_iter=9000, return_path=False), 1)
    name = f"Basis pursuit, 1000×4000 with {nonzeros} non-zeros, draw {seed + 1}"
    beside(name, best_of(3, "solve", problem).seconds, "LARS", theirs)


def transport(problem: Path, count: int, is_even: bool) -> None:
    random = np.random.default_rng(0)
    cost = ot.dist(random.random((count, 2)), random.random((count, 2)) if is_even else random.normal(size=(count, 2)))
    source, target = np.full((2, count), 1 / count) if is_even else random.dirichlet(np.ones(count), 2)
    np.savez(problem, cost=cost, source=source, target=target)
    theirs = least_seconds(lambda: ot.emd(source, target, cost, numItermax=10**8))
    name = f"Transport, {count:,} points, {'equal masses in one square' if is_even else 'unequal masses and shapes'}"
    beside(name, best_of(3, "solve", problem).seconds, "POT", theirs)


def seconds_to_objective(m: Array, goal: float) -> float:
    """The peer is stopped by an optimum that it does not know; measuring its objective is not timed."""
    seconds, start = 0.0, time.perf_counter()
    for low_rank in inexact_augmented_lagrangian(m):
        seconds += time.perf_counter() - start
        nuclear = np.sqrt(np.linalg.eigvalsh(low_rank.T @ low_rank).clip(0)).sum()
        if nuclear + np.abs(m - low_rank).sum() / np.sqrt(max(m.shape)) <= goal:
            return seconds
        start = time.perf_counter()
    return np.inf


def video(problem: Path, location: str) -> None:
    file, name = location.rsplit(":", 1)
    m = np.asarray(scipy.io.loadmat(file)[name], dtype=float)
    np.savez(problem, M=m)
    optimum = pdscope("solve", problem, "--tol", VIDEO_GAP / 10, "--json").report["objective"]
    ours = best_of(2, "solve", problem, "--tol", VIDEO_GAP).seconds
    theirs = seconds_to_objective(m, (1 + VIDEO_GAP) * optimum)
    beside(f"Robust PCA of a video, {m.shape[0]}×{m.shape[1]}, to 1e-3", ours, "inexact ALM", theirs)


def weakest(folder: Path, videos: list[str]) -> None:
    problem = folder / "problem.npz"
    heading("Problem", "Auto", "Peer", "Its time", "Ahead")
    for nonzeros, seed in (400, 0), (400, 1), (400, 2), (300, 0), (260, 0), (260, 7):
        past_the_edge(problem, nonzeros, seed)
    for is_even in True, False:
        for count in 300, 1000, 2000:
            transport(problem, count, is_even)
    for location in videos:
        video(problem, location)


def blocks_at_once(folder: Path) -> None:
    problem = folder / "problem.npz"
    pdscope("generate", "gaussian", "--rows", 4000, "--cols", 16_000, "-o", problem)
    heading("Method", "At once", "Epochs", "Time", "Sooner")
    for method, count in ("coordinate", 512), ("block", 8):
        runs = [best_of(2, "solve", problem, "--method", method, "--blocks-per-step", q) for q in (1, count)]
        for q, run in zip((1, count), runs, strict=True):
            row(method.title(), q, run.report["epochs"], duration(run.seconds), f"{runs[0].seconds / run.seconds:.2f}×")
