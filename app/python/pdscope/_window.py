"""Opens the window on a script's problem. The two talk through files in a temporary folder."""

import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._commands import solve
from ._inputs import array_of, dense_of, is_sparse
from ._recorder import Recorder

_HOW_TO_GET_IT = (
    "show() needs the pdscope application, which is not on the PATH. Install its Debian package, or run ./run build "
    "in a checkout of pdscope and set PDSCOPE_PROGRAM to its build/bin/pdscope."
)
# A shell removes the folder once the window has closed, which may be long after the script has ended.
_WINDOW_THEN_CLEAN_UP = 'trap \'rm -rf "$1"\' EXIT; trap exit TERM; "$0" "$1/problem.npz" --overlay "$1/curves"'
_SECONDS_TO_START = 0.8


class Window:
    """The window on one problem, in a process of its own. It stays open when the script ends."""

    def __init__(self, A: Any, b: ArrayLike, truth: ArrayLike | None = None) -> None:
        program = shutil.which(os.environ.get("PDSCOPE_PROGRAM", "pdscope"))
        if program is None:
            raise FileNotFoundError(_HOW_TO_GET_IT)
        self._problem = A, b, truth
        members = _members_of(A, b, truth)
        self._folder = Path(tempfile.mkdtemp(prefix="pdscope-"))
        (self._folder / "curves").mkdir()
        np.savez(self._folder / "problem.npz", **members)
        with tempfile.TemporaryFile("w+") as errors:
            self._process = subprocess.Popen(
                ["sh", "-c", _WINDOW_THEN_CLEAN_UP, program, self._folder],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=errors,
                start_new_session=True,  # Ctrl+C in the script leaves it open
            )
            try:
                self._process.wait(_SECONDS_TO_START)
            except subprocess.TimeoutExpired:
                return
            errors.seek(0)
            raise RuntimeError(f"The window did not open. {errors.read().strip()}")

    @property
    def is_open(self) -> bool:
        return self._process.poll() is None

    def curve(self, name: str, *, lam: float | None = None) -> Recorder:
        """A Recorder whose curve joins the race under this name, with its latest x as the reconstruction."""
        if not name or name.startswith(".") or "/" in name or "\0" in name:
            raise ValueError(f"the name of a curve cannot be empty, start with a dot or hold a slash: {name!r}")
        if not self.is_open:
            raise RuntimeError("The window has been closed. Call show() again.")
        return Recorder(self._folder / "curves" / f"{name}.csv", *self._problem, lam=lam)

    def wait(self) -> None:
        """Returns once the user has closed the window."""
        self._process.wait()

    def close(self) -> None:
        """Closes the window, without asking about unsaved work."""
        if self.is_open:
            os.killpg(self._process.pid, signal.SIGTERM)
        self.wait()

    def __repr__(self) -> str:
        return f"<pdscope window, {'open' if self.is_open else 'closed'}>"


def _members_of(A: Any, b: ArrayLike, truth: ArrayLike | None) -> dict[str, Any]:
    # Faulty data then raises its error here, and not in a dialog of the window.
    solve(A, b, truth=truth, method="pda", callback=lambda _: False, history=False)
    members: dict[str, Any] = {"b": array_of("b", b)} | ({} if truth is None else {"x_true": array_of("truth", truth)})
    if not is_sparse(A) or A.dtype.kind == "c":
        return members | {"A": dense_of("A", A)}
    columns = A.tocsc().astype(np.float64)
    parts = {name: getattr(columns, name) for name in ("data", "indices", "indptr", "shape")} | {"format": "csc"}
    return members | {f"A_{name}": part for name, part in parts.items()}


def show(A: Any, b: ArrayLike, truth: ArrayLike | None = None) -> Window:
    """Opens the window on this problem, and starts a race of its methods. `curve(name)` adds your own algorithm."""
    return Window(A, b, truth)
