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

from measuring import HERE, duration, heading, row

PACKAGE = HERE.parent.parent / "build" / "python"
sys.path.insert(0, str(PACKAGE))
import pdscope.sklearn  # noqa: E402

PEAK = """import resource, numpy as np, pdscope
A = np.empty((4000, 16000), order="{order}")
np.random.default_rng(0).standard_normal(out=A)
pdscope.solve(A, A[:, :400].sum(axis=1))
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / A.nbytes)"""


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


def python_calls(files: list[Path]) -> None:
    warnings.simplefilter("ignore")
    small_calls()
    heading("LassoCV", "pdscope", "scikit-learn", "celer", "Ahead of the quicker")
    for file in files:
        with np.load(file) as stored:
            x, y = stored["A"].astype(float), stored["b"].ravel().astype(float)
        ours, *theirs = (
            least_seconds(partial(module.LassoCV(cv=5).fit, x, y), 5 if module is pdscope.sklearn else 1)
            for module in (pdscope.sklearn, linear_model, celer)
        )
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
