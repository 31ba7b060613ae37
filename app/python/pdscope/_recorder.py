"""Writes the measures of a user's own algorithm as an overlay."""

import os
import time
from pathlib import Path
from types import TracebackType
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ._inputs import Array, array_of, is_operator, is_sparse

# The window looks ten times a second, so writing x more often would only slow the loop.
_SECONDS_BETWEEN_ITERATES = 0.05


class Recorder:
    """Appends a row of measures to a CSV file for each iterate. Use it in a with statement.

    `pdscope PROBLEM --overlay mine.csv` draws that file beside its own runs, and follows it as it grows. The latest x
    is kept beside it, as mine.x.npy. The objective is ‖x‖₁ or, with `lam`, the lasso's ½‖Ax − b‖² + λ‖x‖₁. The seconds
    leave out the time that the recording takes.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        A: Any,
        b: ArrayLike,
        truth: ArrayLike | None = None,
        *,
        lam: float | None = None,
    ) -> None:
        self.path = Path(path)
        self._A: Any = A if is_sparse(A) or is_operator(A) else array_of("A", A)
        self._b = array_of("b", b)
        if len(self._A.shape) != 2 or self._b.shape[:1] != self._A.shape[:1]:
            raise ValueError(f"A has the shape {self._A.shape}, which does not fit the shape {self._b.shape} of b")
        self._truth = None if truth is None else self._shaped("truth", truth)
        self._lam = lam
        self._passes = self._seconds = 0.0
        self._unsaved: Array | None = None
        self._saved_at = -np.inf

        self._x_path = self.path.with_suffix(".x.npy")
        self._x_path.unlink(missing_ok=True)
        self._file = self.path.open("w", buffering=1)
        measures = "feasibility_gap,residual,objective,nonzeros" + ("" if truth is None else ",signal_error")
        self._file.write(f"passes,seconds,{measures}\n")
        self._resumed_at = time.perf_counter()

    def _shaped(self, name: str, x: ArrayLike) -> Array:
        shape = (self._A.shape[1], *self._b.shape[1:])
        array = array_of(name, x)
        if array.size != np.prod(shape):
            raise ValueError(f"{name} must have the shape {shape}, not {array.shape}")
        return array.reshape(shape)

    def record(self, x: ArrayLike, passes: float = 1) -> None:
        """`passes` is the work since the last row. One pass is one product with A and one with Aᵀ."""
        now = time.perf_counter()
        if not 0 <= passes < np.inf:
            raise ValueError(f"passes must be 0 or more, not {passes}")
        iterate = self._shaped("x", x)
        self._passes += passes
        self._seconds += now - self._resumed_at
        self._unsaved = iterate.copy()
        if now > self._saved_at + _SECONDS_BETWEEN_ITERATES:
            self._save_iterate()
        row = [self._passes, self._seconds, *self._measures(iterate)]
        self._file.write(",".join(f"{value:.12g}" for value in row) + "\n")
        self._resumed_at = time.perf_counter()

    def _measures(self, x: Array) -> list[Any]:
        residual = self._A @ x - self._b
        gradient = self._A.H @ residual if is_operator(self._A) else (self._A.T @ residual.conj()).conj()
        size = np.abs(x).sum()
        objective = size if self._lam is None else np.linalg.norm(residual) ** 2 / 2 + self._lam * size
        measures = [np.linalg.norm(gradient), np.abs(residual).max(), objective, np.count_nonzero(x)]
        if self._truth is not None:
            measures.append(np.linalg.norm(x - self._truth) / (np.linalg.norm(self._truth) or 1))
        return measures

    def _save_iterate(self) -> None:
        # The folder of a window goes when the window closes, and the script may go on.
        if self._unsaved is None or not self.path.parent.exists():
            return
        draft = self._x_path.with_suffix(".draft")
        try:
            with draft.open("wb") as file:
                np.save(file, self._unsaved)
            draft.replace(self._x_path)
        except FileNotFoundError:
            return
        self._unsaved, self._saved_at = None, time.perf_counter()

    def close(self) -> None:
        if self._file.closed:
            return
        self._save_iterate()
        os.utime(self._file.fileno())  # so that the window reads the last x
        self._file.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, fault: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()
