"""The benchmark of the phase transition."""

import time
from pathlib import Path

import numpy as np
import scipy.fft
from scipy.optimize import linprog

from measuring import best_of, duration, heading, row

SAMPLED_TRIALS = 60


def highs_trial(random: np.random.Generator, matrix: str, signed: bool, rows: int, cols: int, nonzeros: int) -> float:
    """The seconds of the solve alone."""
    dct = scipy.fft.dct(np.eye(cols), axis=0)
    a = random.normal(size=(rows, cols)) if matrix == "gaussian" else dct[random.choice(cols, rows, replace=False)]
    x = np.zeros(cols)
    x[random.choice(cols, nonzeros, replace=False)] = random.uniform(-10 if signed else 0, 10, nonzeros)
    parts = np.hstack([a, -a]) if signed else a
    start = time.perf_counter()
    linprog(np.ones(parts.shape[1]), A_eq=parts, b_eq=a @ x, method="highs")
    return time.perf_counter() - start


def phase_trials(_folder: Path) -> None:
    """Both on one core. HiGHS gets a sample of the cells, each as often as pdscope tried it."""
    heading("Map", "Trials", "pdscope, a trial", "HiGHS", "Ahead")
    random = np.random.default_rng(0)
    maps = [(matrix, signed, 200, 12) for matrix in ("gaussian", "dct") for signed in (True, False)]
    for matrix, signed, cols, trials in *maps, ("gaussian", True, 600, 2):
        flags = "--matrix", matrix, "--cols", cols, "--trials", trials, *([] if signed else ["--nonnegative"])
        report = best_of(1, "phase", *flags, "--threads", 1).report
        shares = np.array([cell["trials"] for cell in report["runs"]]) / report["trials"]
        cells = [report["runs"][i] for i in random.choice(len(shares), SAMPLED_TRIALS * 200 // cols, p=shares)]
        theirs = float(np.mean([highs_trial(random, matrix, signed, c["rows"], cols, c["nonzeros"]) for c in cells]))
        ours = report["seconds"] / report["trials"]
        name = f"{'Gaussian' if matrix == 'gaussian' else 'DCT'}, n = {cols}{'' if signed else ', x ≥ 0'}"
        row(name, f"{report['trials']:,}", duration(ours), duration(theirs), f"{theirs / ours:.0f}×")
