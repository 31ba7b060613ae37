"""The benchmark of the Python package, beside each peer in one process."""

import os
import signal
import subprocess
import sys
import threading
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path

import celer
import numpy as np
from sklearn import linear_model
from sklearn.model_selection import KFold

from measuring import HERE, duration, heading, row
from peers import Array

PACKAGE = HERE.parent.parent / "build" / "python"
sys.path.insert(0, str(PACKAGE))
import pdscope.sklearn  # noqa: E402

PEAK = """import re, numpy as np, pdscope
A = np.empty((4000, 16000), order="{order}")
np.random.default_rng(0).standard_normal(out=A)
pdscope.solve(A, A[:, :400].sum(axis=1))
print(int(re.search("VmHWM:(.*)kB", open("/proc/self/status").read())[1]) * 1024 / A.nbytes)"""


def least_seconds(call: Callable[[], object], times: int) -> float:
    def once() -> float:
        start = time.perf_counter()
        call()
        return time.perf_counter() - start

    return min(once() for _ in range(times))


def seconds_to_interrupt(call: Callable[[], object], after: float) -> float:
    start = time.perf_counter()
    threading.Timer(after, os.kill, [os.getpid(), signal.SIGINT]).start()
    try:
        call()
        time.sleep(after)
    except KeyboardInterrupt:
        pass
    return time.perf_counter() - start - after


def small_calls() -> None:
    heading("Lasso", "solve", "Of that, outside the solver", "pdscope.sklearn", "scikit-learn")
    for rows, cols in (10, 20), (100, 400), (300, 1000):
        made = pdscope.generate("lasso", rows=rows, cols=cols, nonzeros=rows // 10)
        A, b = made["A"], made["b"]
        lam = np.abs(A.T @ b).max() / 10
        solve = partial(pdscope.solve, A, b, model="lasso", lam=lam, history=False)
        whole = least_seconds(solve, 300)
        outside = whole - min(solve().seconds for _ in range(300))
        fits = (
            least_seconds(partial(module.Lasso(lam / rows, fit_intercept=False, tol=1e-8).fit, A, b), 100)
            for module in (pdscope.sklearn, linear_model)
        )
        row(f"{rows}×{cols}", *(f"{1e6 * seconds:,.0f} µs" for seconds in (whole, outside, *fits)))


def celer_cv(x: Array, y: Array) -> None:
    """The paths that celer's LassoCV solves. That class itself cannot be made with this scikit-learn."""
    largest = np.abs(x.T @ (y - y.mean())).max() / len(y)
    for rows, _ in KFold(5).split(x):
        centred = x[rows] - x[rows].mean(axis=0), y[rows] - y[rows].mean()
        celer.celer_path(*centred, "lasso", alphas=largest * np.geomspace(1, 1e-3, 100), tol=1e-4)


def python_calls(files: list[Path]) -> None:
    warnings.simplefilter("ignore")
    small_calls()
    heading("LassoCV", "pdscope", "scikit-learn", "celer", "Ahead of the quicker")
    for file in files:
        with np.load(file) as stored:
            x, y = stored["A"].astype(float), stored["b"].ravel().astype(float)
        ours = least_seconds(partial(pdscope.sklearn.LassoCV(cv=5).fit, x, y), 5)
        theirs = [least_seconds(partial(fit, x, y), 1) for fit in (linear_model.LassoCV(cv=5).fit, celer_cv)]
        row(f"{file.stem} {x.shape[0]}×{x.shape[1]}", *map(duration, (ours, *theirs)), f"{min(theirs) / ours:.1f}×")

    heading("4000×16000", "Peak memory over the matrix", "Longest wait for Ctrl+C")
    for order in "F", "C":
        script = [sys.executable, "-c", PEAK.format(order=order)]
        peak = float(subprocess.check_output(script, env=os.environ | {"PYTHONPATH": str(PACKAGE)}))
        A = np.random.default_rng(0).standard_normal((16000, 4000) if order == "F" else (4000, 16000))
        A = A.T if order == "F" else A
        solve = partial(pdscope.solve, A, A[:, :800].sum(axis=1))
        row(
            f"order {order}",
            f"{peak:.2f}",
            duration(max(seconds_to_interrupt(solve, 0.03 * k) for k in range(1, 12, 2))),
        )
