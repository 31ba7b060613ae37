"""The peers of the speed benchmark. As a program, `peers.py NAME FOLDER` times one and prints its seconds."""

import sys
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import scipy.fft
import spgl1
from celer import celer_path
from numpy.typing import NDArray
from scipy.sparse.linalg import LinearOperator
from sklearn.linear_model import lars_path

Array = NDArray[np.float64]
WANTED_ERROR = 1e-6


def signal_error(x: Array, truth: Array) -> float:
    return float(np.linalg.norm(x.ravel() - truth) / np.linalg.norm(truth))


def celer(a: Array, b: Array) -> Array:
    penalties = np.abs(b @ a).max() / len(b) * np.geomspace(0.3, 1e-8, 12)
    return np.asarray(celer_path(a, b, "lasso", alphas=penalties, tol=1e-14, max_iter=20, max_epochs=1000)[1][:, -1])


def lars(a: Array, b: Array) -> Array:
    return np.asarray(lars_path(a, b, method="lasso", alpha_min=1e-9, max_iter=5000, return_path=False)[2])


def spg(a: Array | LinearOperator, b: Array) -> Array:
    return np.asarray(spgl1.spg_bp(a, b, opt_tol=1e-7, bp_tol=1e-8, iter_lim=5000)[0])


def dct_rows(rows: NDArray[np.int64], size: int) -> LinearOperator:
    def adjoint(y: Array) -> Array:
        spectrum = np.zeros(size)
        spectrum[rows] = y
        spectrum[0] *= 2
        return np.asarray(scipy.fft.dct(spectrum, type=3))

    return LinearOperator((len(rows), size), lambda x: scipy.fft.dct(x)[rows], adjoint, dtype=float)


def inexact_augmented_lagrangian(m: Array) -> Iterator[Array]:
    """The iterates L of Lin, Chen and Ma's method, with their constants, and NumPy's thin SVD."""
    price, norm = 1 / np.sqrt(max(m.shape)), np.linalg.norm(m, 2)
    dual, low_rank = m / max(norm, np.abs(m).max() / price), np.zeros_like(m)
    for penalty in 1.25 / norm * 1.5 ** np.arange(40):
        target = m + dual / penalty
        inliers = np.clip(target - low_rank, -price / penalty, price / penalty)
        left, values, right = np.linalg.svd(low_rank + inliers, full_matrices=False)
        rank = np.count_nonzero(values > 1 / penalty)
        before, low_rank = low_rank, left[:, :rank] * (values[:rank] - 1 / penalty) @ right[:rank]
        dual = penalty * (before + inliers - low_rank)
        yield low_rank


PEERS: dict[str, Callable[[Array, Array], Array]] = {"celer": celer, "LARS": lars, "SPGL1": spg, "SPGL1, FFT": spg}


def main(name: str, folder: Path) -> None:
    warnings.simplefilter("ignore")
    with np.load(folder / "problem.npz") as stored:
        b, truth = stored["b"].ravel(), stored["x_true"].ravel()
        a = dct_rows(stored["A_dct_rows"], len(truth)) if "FFT" in name else np.asfortranarray(stored["A"])
    print("loaded", flush=True)
    best, spent = np.inf, 0.0
    for _ in range(5):
        start = time.perf_counter()
        x = PEERS[name](a, b)
        seconds = time.perf_counter() - start
        if signal_error(x, truth) > WANTED_ERROR:
            break
        best, spent = min(best, seconds), spent + seconds
        print(best, flush=True)
        if spent > 3:
            break


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
