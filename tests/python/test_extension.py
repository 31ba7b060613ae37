"""The module as a citizen of the interpreter: signals, exceptions, threads and forks."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.sparse.linalg import LinearOperator

import pdscope

PROBLEM = pdscope.generate("gaussian", rows=200, cols=3000, nonzeros=10)
A, b = PROBLEM["A"], PROBLEM["b"]


def solution(_=None):
    return pdscope.solve(A, b, threads=2).x


def test_a_callback_sees_each_epoch_and_can_end_the_run():
    seen = []
    result = pdscope.solve(A, b, method="pda", callback=lambda state: seen.append(state) or state.epoch < 5)
    assert (result.status, [state.epoch for state in seen]) == ("cancelled", [1, 2, 3, 4, 5])
    assert np.array_equal(seen[-1].x, result.x)
    assert seen[2].residual == pytest.approx(np.abs(A @ seen[2].x - b).max())


@pytest.mark.parametrize("fault", [ValueError("truth is b"), KeyError("mine")])
def test_an_exception_passes_through_as_it_is(fault):
    calls = iter(range(10**6))

    def fails_later(result):
        if next(calls) > 80:
            raise fault
        return result

    operator = LinearOperator(A.shape, lambda x: fails_later(A @ x), lambda y: A.T @ y, dtype=float)
    for arguments in {"callback": lambda _: fails_later(None)}, {"prox": lambda z, _: fails_later(z)}, {"A": operator}:
        with pytest.raises(type(fault)) as caught:
            pdscope.solve(**({"A": A, "b": b, "method": "pda", "sigma": 1e-12} | arguments))
        assert caught.value is fault


@pytest.mark.parametrize("command", [pdscope.solve, pdscope.race])
def test_ctrl_c_ends_a_run_that_would_not_end(command):
    # The timer's thread can only run if the solver has released the interpreter's lock.
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    method = {"method": "pda"} if command is pdscope.solve else {"methods": "pda"}
    with pytest.raises(KeyboardInterrupt):
        command(A, b, sigma=1e-30, max_epochs=10**12, history=False, **method)


def test_threads_and_forked_workers_get_the_same_answer():
    expected = solution()
    with ThreadPoolExecutor(3) as threads:
        assert all(np.array_equal(x, expected) for x in threads.map(solution, range(6)))
    with multiprocessing.get_context("fork").Pool(2) as workers:
        assert all(np.array_equal(x, expected) for x in workers.map_async(solution, range(2)).get(120))


def test_a_forked_process_exits_normally():
    script = """import os, pdscope
made = pdscope.generate("gaussian", rows=200, cols=3000, nonzeros=10, threads=2)
child = os.fork()
pdscope.solve(made["A"], made["b"], threads=2)
raise SystemExit(child and os.wait()[1] != 0)"""
    assert subprocess.run([sys.executable, "-c", script], timeout=120).returncode == 0
